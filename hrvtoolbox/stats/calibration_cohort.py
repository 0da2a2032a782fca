"""Whom a calibration is made on: the clinics' results pooled, their ages, and who is left out."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path

import numpy as np
import pandas as pd

from ..analysis import Result, Source
from ..batch.cache import settings_key
from ..errors import DataError
from ..messages import Message, listed
from ..patients.case import Case
from ..patients.findings import score_doubt
from ..patients.typed import parse_pacemaker
from ..profile import Profile, profile_label
from ..score.inputs import CRITERIA
from ..system.number_text import column_numbers
from ..system.paths import short_names
from ..tables.matching import column_texts
from ..tables.people import with_people
from ..tables.reading import TableLike
from ..tables.results import known_subjects, profile_named_in, read_results, usable_rows

_DOUBT_COLUMNS = ("sinus_pct", "sdnn_ms", "premature_pct", "premature_beats")


def pooled_results(
    results: TableLike | Sequence[TableLike],
) -> tuple[pd.DataFrame, Profile | None, list[Message]]:
    """The usable rows, the first table's profile, and notes. Of several tables, each is a `clinic`."""
    results = [results] if isinstance(results, str | PathLike | pd.DataFrame) else results
    tables = [read_results(each) for each in results]
    parts, remarks = zip(*map(usable_rows, tables), strict=True)
    origin, notes = profile_named_in(tables[0]), [note for own in remarks for note in own]
    if len(tables) == 1:
        return parts[0], origin, notes
    paths = [
        str(each.attrs.get("clinic", at + 1) if isinstance(each, pd.DataFrame) else each)
        for at, each in enumerate(results)
    ]
    names = [Path(path).stem for path in paths]
    if len(set(names)) < len(names):
        names = list(map(short_names(paths).__getitem__, paths))
    if len(set(names)) < len(names):
        raise DataError(Message("The same results were given twice."))
    made_with = [_measuring_key(table) for table in tables]
    if len(set(made_with) - {""}) > 1:
        sentence = Message(
            "These results were measured under different settings, and cannot be pooled: {names}.",
            names=listed(names),
        )
        raise DataError(sentence)
    if not all(key.startswith("#") for key in made_with):
        notes.append(Message("Not every table holds its settings. Make sure that all were measured alike."))
    rows = pd.concat(
        [part.assign(clinic=name) for part, name in zip(parts, names, strict=True)], ignore_index=True
    )
    if _shares_recordings(rows):
        raise DataError(Message("The same results were given twice."))
    # One clinic's `1.txt` would also name another's `ward/1.txt`.
    endings = rows["file"].map(lambda file: file.replace("\\", "/").rpartition("/")[2].casefold())
    if (rows["clinic"].groupby(endings).nunique() > 1).any():
        rows["file"] = rows["clinic"] + "/" + rows["file"]
    return rows, origin, notes


def _shares_recordings(rows: pd.DataFrame) -> bool:
    """Whether two clinics have a file of the same name and measures, which would help to predict itself."""
    measures = {name: column_numbers(rows, name).round(2) for name in CRITERIA.values()}
    known = rows[["clinic", "file"]].assign(**measures).dropna().drop_duplicates()
    return bool(known.drop(columns="clinic").duplicated().any())


def _measuring_key(table: pd.DataFrame) -> str:
    """`#` and a digest of the settings that decide the measures; only the profile's label where they are unknown."""
    label, profile = next(iter(column_texts(table, "profile")), ""), profile_named_in(table)
    if profile is None or label not in ("", profile_label(profile)):
        return label
    return "#" + settings_key(profile.model_copy(update={"input": Profile().input}), ())


def with_patient_facts(
    rows: pd.DataFrame, people: TableLike, profile: Profile
) -> tuple[pd.DataFrame, list[Message]]:
    """The rows with the ages, sexes, subjects and pacemakers that a table gives. No recording is read."""
    sources = [Source(file, subject=subject) for file, subject in known_subjects(rows).items()]
    starts = zip(rows["file"], column_texts(rows, "start"), strict=True)
    found, notes = with_people(
        sources, people, profile, {file: Result("ok", start=at) for file, at in starts}
    )
    by_file = {source.path: source for source in found}
    told = [by_file[file] for file in rows["file"]]
    ages = np.array([source.record.age for source in told], dtype=float)
    return rows.assign(
        age=np.where(np.isnan(ages), column_numbers(rows, "age"), ages),
        sex=[source.record.sex or own for source, own in zip(told, column_texts(rows, "sex"), strict=True)],
        subject=[source.subject for source in told],
        pacemaker=[
            own if source.record.pacemaker is None else source.record.pacemaker
            for source, own in zip(told, column_texts(rows, "pacemaker"), strict=True)
        ],
    ), notes


def score_doubts(rows: pd.DataFrame) -> dict[str, Message]:
    """What speaks against each recording's SCOREs, by file. A table without the rhythm shows nothing."""
    numbers = np.transpose([column_numbers(rows, column) for column in _DOUBT_COLUMNS]).tolist()
    paced = (column_numbers(rows, "paced_pct") > 0).tolist()
    doubts = {}
    for file, own, is_paced, stated in zip(
        rows["file"], numbers, paced, column_texts(rows, "pacemaker"), strict=True
    ):
        known = {column: value for column, value in zip(_DOUBT_COLUMNS, own, strict=True) if value == value}
        if doubt := score_doubt(
            Case({"sinus_pct": 100} | known, pacemaker=is_paced or _says_pacemaker(stated))
        ):
            doubts[file] = doubt
    return doubts


def _says_pacemaker(cell: str) -> bool:
    try:
        return bool(parse_pacemaker(cell))
    except DataError:
        return False
