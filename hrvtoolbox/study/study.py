"""A study: recordings, what the user has said about each, the profile, and the results."""

import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np
import pandas as pd

from ..analysis import Result, Source
from ..batch.patient_columns import add_patient_columns, case_of, patient_of
from ..batch.results_table import add_scores, measures_table
from ..errors import DataError
from ..measures.catalogue import DEFAULT_FAMILIES
from ..messages import Message, encoded, loads
from ..patients.columns import PATIENT_COLUMNS
from ..patients.findings import Finding, attention_key, findings
from ..patients.norms import norms_of
from ..patients.typed import parse_age, parse_sex
from ..profile import Profile, load_profile

NOT_ANALYSED = Result("skipped", (Message("This file has not been analysed yet."),))


@dataclass(frozen=True)
class Entry(Source):
    """One recording of a study. Its `path` identifies it."""

    #: The score that calibration aims at, from 1 to 10.
    target: float | None = None
    group: str = ""
    #: Imported columns, such as weight.
    columns: Mapping[str, float | str] = field(default_factory=dict)
    #: Printed in the patient's report.
    comment: str = ""

    def __post_init__(self) -> None:
        """An age or a sex among the columns, where release 1.0.0 kept them, fills a blank in the record."""
        facts = _facts_in(self.columns).items()
        if blanks := {fact: value for fact, value in facts if getattr(self.record, fact) in (None, "")}:
            object.__setattr__(self, "record", replace(self.record, **blanks))


def _facts_in(columns: Mapping[str, float | str]) -> dict[str, Any]:
    """The age and the sex in imported columns, where they can be read as such."""
    facts = {}
    for name, cell in columns.items():
        if parse := {"age": parse_age, "sex": parse_sex}.get(name.casefold()):
            with suppress(DataError):
                if (value := parse(str(cell))) not in (None, ""):
                    facts[name.casefold()] = value
    return facts


def with_columns_in_record(entry: Entry) -> Entry:
    """The entry with an imported age and sex moved into its record. A cell that is neither stays where it is."""
    facts = _facts_in(entry.columns)
    columns = {name: cell for name, cell in entry.columns.items() if name not in facts}
    return replace(entry, columns=columns, record=replace(entry.record, **facts))


def _repeats_record(entry: Entry, name: str) -> bool:
    """Whether an imported column says no more of this entry than its record does."""
    facts = _facts_in(entry.columns)
    return name not in entry.columns or (name in facts and facts[name] == getattr(entry.record, name))


def as_entry(source: Source) -> Entry:
    return source if isinstance(source, Entry) else Entry(**vars(source))


@dataclass(frozen=True)
class Study:
    """Recordings, with their profile and results. A change makes a new study, and undo goes back to the old one."""

    entries: tuple[Entry, ...] = ()
    profile: Profile = field(default_factory=load_profile)
    families: tuple[str, ...] = DEFAULT_FAMILIES
    #: The user has asked for patients' names to go into the study file and into exports.
    keep_names: bool = False
    #: The last outcome of each study-wide analysis, as JSON values: "calibration", "comparison" and so on.
    notes: Mapping[str, Any] = field(default_factory=dict)
    #: By path, for the entries that have been analysed under this profile.
    results: Mapping[str, Result] = field(default_factory=dict)

    @classmethod
    def of(
        cls,
        sources: Sequence[Source],
        results: Sequence[Result],
        profile: Profile,
        families: Sequence[str],
        *,
        keep_names: bool = False,
    ) -> Self:
        """The study that a finished batch makes."""
        entries = tuple(map(as_entry, sources))
        by_path = {source.path: result for source, result in zip(sources, results, strict=True)}
        return cls(entries, profile, tuple(families), keep_names, results=by_path)

    def with_entries_changed(self, changes: Mapping[str, Mapping[str, Any]]) -> Self:
        """A copy in which some entries, by path, have new values for some of their fields."""
        entries = (replace(e, **changes[e.path]) if e.path in changes else e for e in self.entries)
        return replace(self, entries=tuple(entries))

    def with_entries(self, entries: Sequence[Entry]) -> Self:
        """A copy with other entries, and without the results that their changes outdate."""
        before = {entry.path: entry.choices for entry in self.entries}
        same = {entry.path for entry in entries if before.get(entry.path) == entry.choices}
        results = {path: result for path, result in self.results.items() if path in same}
        return replace(self, entries=tuple(entries), results=results)

    def with_note(self, name: str, value: Any) -> Self:
        """A copy with one note replaced, or removed if `value` is None."""
        notes = {key: note for key, note in self.notes.items() if key != name}
        # Through JSON now, so that a note reads the same before and after the study is saved.
        return replace(
            self, notes=notes if value is None else notes | {name: loads(json.dumps(encoded(value)))}
        )

    def ordered_results(self) -> list[Result]:
        return [self.results.get(entry.path, NOT_ANALYSED) for entry in self.entries]

    def table(self) -> pd.DataFrame:
        """The table of `analyze`, followed by the subjects, groups, targets and imported columns in use."""
        return without_unused_columns(self.finished_table(self.unscored_table()))

    def finished_table(self, unscored: pd.DataFrame) -> pd.DataFrame:
        """`unscored_table` with the scores, the patients' records, the findings and the centiles."""
        scored, results = add_scores(unscored, self.profile), self.ordered_results()
        table = add_patient_columns(scored, self.entries, results, self.profile)
        return with_pacemaker_column(table, self.entries, results)

    def findings(self) -> dict[str, tuple[Finding, ...]]:
        """The findings of each recording by path, beginning with the recording that most needs attention."""
        pairs = zip(self.entries, self.ordered_results(), strict=True)
        norms = norms_of(self.profile)  # Once, since it hashes the whole profile.
        found = {
            entry.path: findings(case_of(entry, result, self.profile), norms)
            for entry, result in pairs
            if result.status != "skipped"
        }
        return dict(sorted(found.items(), key=lambda item: attention_key(item[1])))

    def unscored_table(self) -> pd.DataFrame:
        """One row an entry. It always has `subject`, `group`, `target` and `comment`."""
        table = measures_table(
            self.entries, self.ordered_results(), self.profile, self.families, names=self.keep_names
        )
        own: dict[str, object] = {
            name: pd.Series([getattr(entry, name) for entry in self.entries], dtype=object)
            for name in ("subject", "group", "comment")
        }
        own["target"] = np.array([entry.target for entry in self.entries], dtype=np.float64)
        for name in self.imported_columns():
            if name in PATIENT_COLUMNS and all(_repeats_record(entry, name) for entry in self.entries):
                continue
            if name not in table and name not in own:
                # What an earlier version imported under the name of a patient's column is kept beside that.
                own[f"{name} (imported)" if name in PATIENT_COLUMNS else name] = pd.Series(
                    [entry.columns.get(name, np.nan) for entry in self.entries]
                )
        return pd.concat([table, pd.DataFrame(own)], axis=1)

    def people_columns(self) -> list[str]:
        """The columns that describe the people: age and sex where any is known, and the imported ones."""
        patients = list(map(patient_of, self.entries, self.ordered_results()))
        known = [name for name in ("age", "sex") if any(getattr(patient, name) for patient in patients)]
        return list(dict.fromkeys([*known, *self.imported_columns()]))

    def imported_columns(self) -> list[str]:
        return list(dict.fromkeys(name for entry in self.entries for name in entry.columns))


def without_unused_columns(table: pd.DataFrame) -> pd.DataFrame:
    """A study's table without those of the user's own columns that nobody has filled."""
    own = [name for name in ("subject", "group", "comment", "target") if name in table]
    return table.drop(columns=[name for name in own if (table[name].isna() | (table[name] == "")).all()])


def with_pacemaker_column(
    table: pd.DataFrame, sources: Sequence[Source], results: Sequence[Result]
) -> pd.DataFrame:
    """The table with `yes` in a column `pacemaker` where the record or the file says so, if any does.

    A calibration has only the table to go by, and no measure shows a pacemaker.
    """
    is_paced = [bool(patient.pacemaker) for patient in map(patient_of, sources, results)]
    if not any(is_paced):
        return table
    imported = table.get("pacemaker", [""] * len(table))
    return table.assign(
        pacemaker=["yes" if paced else own for paced, own in zip(is_paced, imported, strict=True)]
    )
