"""A clinic's table of patients: ages or dates of birth, sexes, starts, pacemakers, names and subjects."""

import os
import re
import warnings
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime, time
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

from .. import formats
from ..analysis import Result, Source
from ..errors import DataError, HrvError
from ..formats.patient_facts import age_at
from ..formats.text.clock import READ_DAY_FIRST
from ..messages import Message, about, listed
from ..patients import typed
from ..patients.record import split_start
from ..profile import Profile
from .matched_table import MatchedTable, matched_table
from .matching import cell_text
from .reading import TableLike
from .vocabulary import plain_words

if TYPE_CHECKING:
    from pandas import DataFrame

S = TypeVar("S", bound=Source)

#: The headings of each fact, as `plain_words` gives them.
_HEADINGS = {
    "age": "age( years)?|wiek|alter|edad",
    "born": "dob|born|birth ?(date|day)?|date of birth|(date de )?naissance|ddn|data urodzenia|geburtsdatum",
    "sex": "sexe?|gender|genre|plec|geschlecht|sexo",
    "start": "start|start ?time|time|debut|heure|heure de debut|poczatek|godzina|beginn",
    "day": "date|start date|recording date|date d enregistrement|data|data badania|datum",
    "pacemaker": "pacemaker|paced|stimulateur( cardiaque)?|stymulator|rozrusznik|(herz)?schrittmacher",
    "name": "(patient |full |last )?name|surname|nom|(imie i )?nazwisko",
    "first_name": "first name|given name|prenom|imie|vorname",
}


def with_people(
    sources: Sequence[S], people: TableLike, profile: Profile, results: Mapping[str, Result] | None = None
) -> tuple[list[S], list[Message]]:
    """The sources with what a table says of their patients, and notes on what could not be used.

    A date of birth needs the date of the recording. Failing the table and `results`, the file is read for it.
    """
    with matched_table(people, {source.path: source.subject for source in sources}) as matched:
        # A folder also holds files that are no recordings, such as this table.
        absent = set(matched.matches.without_row)
        lacking = tuple(
            s.path for s in sources if s.path in absent and _is_recording(s, people, results or {})
        )
        notes = replace(matched.matches, without_row=lacking).problems()
        facts = _facts(matched, profile.input.date_order, notes)
    changed, undated = [], []
    for source in sources:
        own = {fact: values[source.path] for fact, values in facts.items() if source.path in values}
        subject, born = own.pop("subject", source.subject), own.pop("born", None)
        record = replace(source.record, **_with_halves_joined(own))
        if born and "age" not in own:
            day = split_start(record.start)[0] or split_start(_file_start(source, profile, results or {}))[0]
            if (age := _age_on(day, born)) is None:
                undated.append(source.path)
            else:
                record = replace(record, age=age)
        changed.append(replace(source, subject=subject, record=record))
    if undated:
        sentence = Message(
            "A date of birth gives an age only with a later date of recording. Give a start or an age for: {names}.",
            names=matched.names(undated),
        )
        notes.append(sentence)
    return changed, notes


def _facts(matched: MatchedTable, order: str, notes: list[Message]) -> dict[str, dict[str, Any]]:
    """Each fact by file. What is wrong with the cells is added to `notes`."""
    columns = _columns(matched.table)
    subjects = matched.subjects()
    if not columns and not any(subjects.values()):
        raise DataError(
            Message(
                "The table has none of the columns age, date of birth, sex, start, pacemaker and subject. "
                "Its columns are: {names}.",
                names=listed(map(str, matched.table.columns)),
            )
        )
    cells = {fact: [cell_text(cell) for cell in matched.table[name]] for fact, name in columns.items()}
    dates = [cell for fact in ("born", "start", "day") for cell in cells.get(fact, ())]
    if order == "auto" and not (order := typed.date_order(dates) or ""):
        notes.append(READ_DAY_FIRST)
    start = partial(typed.parse_start, order=order or "day-first")
    parsers: dict[str, Callable[[str], Any]] = {
        "age": typed.parse_age,
        "born": partial(typed.parse_date, order=order or "day-first"),
        "sex": typed.parse_sex,
        "start": start,
        "day": start,
        "pacemaker": typed.parse_pacemaker,
    }
    facts = {"subject": matched.single_values(subjects, "subject", notes)}
    for fact, texts in cells.items():
        values: dict[str, list[Any]] = {}
        refused: dict[str, Message] = {}
        for file, own in matched.values_by_file(texts).items():
            try:
                parsed = dict.fromkeys(map(parsers.get(fact, str), own))
                values[file] = [value for value in parsed if value not in (None, "")]
            except DataError as error:
                refused[file] = error.message
        if refused:
            notes.append(
                about(matched.names(list(refused)), about(columns[fact], next(iter(refused.values()))))
            )
        facts[fact] = matched.single_values(values, columns[fact], notes)
    return facts


def fact_of(heading: str) -> str:
    """Which fact of a patient a column of this heading holds; empty if none. A unit in brackets does not count."""
    words = plain_words(re.sub(r"[(\[].*", "", heading))
    return next((fact for fact, pattern in _HEADINGS.items() if re.fullmatch(pattern, words)), "")


def _columns(table: "DataFrame") -> dict[str, str]:
    """The first column that holds each fact."""
    facts = {fact_of(str(name)): name for name in reversed(table.columns)}
    return {fact: facts[fact] for fact in _HEADINGS if fact in facts}


def _with_halves_joined(own: dict[str, Any]) -> dict[str, Any]:
    """A start and a name may each stand in two columns."""
    (day, clock), (other_day, other_clock) = (split_start(own.pop(fact, "")) for fact in ("start", "day"))
    halves = {
        "start": "T".join(part.isoformat() for part in (day or other_day, clock or other_clock) if part),
        "name": " ".join(own.pop(fact) for fact in ("first_name", "name") if fact in own),
    }
    return own | {fact: text for fact, text in halves.items() if text}


def _age_on(day: date | None, born: date) -> float | None:
    if day is None:
        return None
    if born > day and born.year >= 2000:  # 04/03/50 was read as 2050.
        born = born.replace(year=born.year - 100, day=min(born.day, 28) if born.month == 2 else born.day)
    return age_at(datetime.combine(day, time()), born)


def _is_recording(source: Source, people: TableLike, results: Mapping[str, Result]) -> bool:
    if source.path in results:
        return results[source.path].status != "skipped"
    return not isinstance(people, str | os.PathLike) or os.path.realpath(people) != os.path.realpath(
        source.path
    )


def _file_start(source: Source, profile: Profile, results: Mapping[str, Result]) -> str:
    if source.path in results:
        return results[source.path].start
    with suppress(HrvError):
        if start := formats.read(source.path, profile.with_settings(source.reading).input).header.start:
            return start.isoformat()
    return ""


def apply_people(sources: Sequence[S], people: TableLike | None, profile: Profile) -> list[S]:
    """`with_people` for a public function: the table is optional, and its notes are warnings."""
    changed, notes = (list(sources), []) if people is None else with_people(sources, people, profile)
    for note in notes:
        warnings.warn(note, stacklevel=3)
    return changed
