"""One row of measures for each stretch of equal length in each recording."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from ..analysis import Source, describe_missing, load
from ..arrays import Floats
from ..batch import Paths, Problem, Work, map_sources
from ..batch.results_table import add_scores, record_profile
from ..beats.series import CleanSeries
from ..docstrings import documented
from ..measures.catalogue import family_names, measure_series, measures_of
from ..measures.clock import clock_text
from ..messages import Message, joined
from ..profile import Profile, ProfileLike
from ..study.inputs import open_inputs
from ..tables.reading import TableLike
from .attaching import attach_sections, source_subjects
from .epoch_cutting import ROUNDING_S, epoch_starts_s, label_epochs, no_whole_epoch
from .section_checks import check_sections

#: The scores and the whole-day measures need more than an epoch usually holds.
DEFAULT_FAMILIES = ("time", "frequency", "nonlinear")
_FIRST_COLUMNS = ("file", "start_s", "end_s", "label")
_LAST_COLUMNS = ("subject", "clock", "status", "message", "missing")
_SHORTEST_RATE_S, _MOST_RATES = 3.0, 1500

_Row = dict[str, object]


@dataclass(frozen=True, eq=False)
class HeartRate:
    """The mean heart rate of short stretches, to plot the epochs under. NaN where no interval is normal."""

    time_s: Floats
    bpm: Floats
    start_clock_s: float | None

    @classmethod
    def of(cls, series: CleanSeries) -> Self:
        time_s, nn_ms = series.time_s[series.is_nn], series.rr_ms[series.is_nn]
        bins = int(np.clip(series.duration_s / _SHORTEST_RATE_S, 1, _MOST_RATES))
        beats, edges_s = np.histogram(time_s, bins)
        total_ms = np.histogram(time_s, edges_s, weights=nn_ms)[0]
        bpm = 60_000 * beats / np.where(beats, total_ms, np.nan)
        return cls((edges_s[1:] + edges_s[:-1]) / 2, bpm, series.start_clock_s)


@dataclass(frozen=True, eq=False)
class Epochs:
    table: pd.DataFrame
    #: What is wrong with whole recordings, and how many of their epochs were left out.
    problems: tuple[Problem, ...]
    #: Sentences about the labels that matched no recording, and the reverse.
    notes: tuple[Message, ...]
    #: Of each file that was measured.
    heart_rates: dict[str, HeartRate]


@documented
def epochs(
    paths: Paths,
    length_s: float | None = None,
    profile: ProfileLike = None,
    *,
    step_s: float | None = None,
    labels: TableLike | None = None,
    settings: Mapping[str, object] | None = None,
    measures: str | Iterable[str] | None = None,
    jobs: int | None = None,
) -> pd.DataFrame:
    """Compute the measures over epochs: successive stretches of equal length.

    Parameters:
        length_s: The length of an epoch in seconds; by default the profile's.
        step_s: The seconds from one epoch's start to the next. Less than the length gives sliding windows.
        measures: The families of measures; by default `time`, `frequency` and `nonlinear`.

    Returns:
        One row an epoch: `file`, `start_s`, `end_s`, `label`, then its measures. A bad file gets a row that says
        why. Warnings about whole recordings and about the labels are in `attrs["notes"]`.

    Example:
        >>> len(hrvtoolbox.epochs("demo/demo-01.txt", 7 * 3600, measures="time"))
        3
    """
    sources, chosen = open_inputs(paths, profile, settings)
    chosen, families = (
        with_length(chosen, length_s, step_s),
        family_names(DEFAULT_FAMILIES if measures is None else measures),
    )
    found = measure_epochs(sources, chosen, families, Work(jobs), labels=labels)
    found.table.attrs["notes"] = [*found.notes, *(each.with_name for each in found.problems)]
    return record_profile(found.table, chosen)


def with_length(profile: Profile, length_s: float | None, step_s: float | None = None) -> Profile:
    """The length and step go into the profile, which checks them and which exports record."""
    given = {"epochs.length_s": length_s, "epochs.step_s": step_s}
    changes = {name: value for name, value in given.items() if value is not None}
    return profile.with_settings(changes) if changes else profile


def measure_epochs(
    sources: Sequence[Source],
    profile: Profile,
    families: Sequence[str],
    work: Work,
    *,
    labels: TableLike | None = None,
) -> Epochs:
    """Measure every epoch of the recordings. Without `labels`, each source's own sections label its epochs."""
    given = attach_sections(sources, labels, profile, epoch_s=profile.epochs.length_s, keep_unnamed=True)
    outcomes = map_sources(
        _measure_file_epochs, given.sources, profile, tuple(families), given.by_middle, work=work
    )
    by_file = {problem.file: problem for problem in given.problems} | {
        source.path: outcome for source, outcome in zip(given.sources, outcomes, strict=True)
    }
    subjects = dict(
        zip((source.path for source in given.sources), source_subjects(given.sources), strict=True)
    )
    tables, problems, heart_rates = [], [], {}
    for file in (source.path for source in sources if source.path in by_file):
        if isinstance(outcome := by_file[file], Problem):
            problems.append(outcome)
            table = _as_table([outcome.as_row()] if outcome.status == "error" else [], families)
        else:
            table, warnings, heart_rates[file] = outcome
            problems += [Problem(file, "warning", joined(warnings))] if warnings else []
        if len(table):
            tables.append(table.assign(file=file, subject=subjects.get(file, "")))
    whole = pd.concat(tables, ignore_index=True) if tables else _as_table([], families)
    whole = add_scores(whole, profile)
    whole.attrs["problems"] = problems
    return Epochs(whole, tuple(problems), given.notes, heart_rates)


def _measure_file_epochs(
    source: Source, profile: Profile, families: tuple[str, ...], by_middle: bool
) -> tuple[pd.DataFrame, list[Message], HeartRate]:
    loaded = load(source, profile)
    series, length_s, limit_pct = loaded.series, profile.epochs.length_s, profile.epochs.max_marked_pct
    warnings = [*loaded.recording.header.warnings, *series.warnings]
    if not by_middle:
        warnings += check_sections(source.sections, loaded.recording.time_s[-1])
    starts_s = epoch_starts_s(series.time_s, length_s, profile.epochs.step_s)
    labels = label_epochs(source.sections, starts_s, starts_s + length_s, by_middle=by_middle)
    rows = []
    for start_s, label in zip(starts_s.tolist(), labels, strict=True):
        part = series.between(start_s + ROUNDING_S, start_s + length_s + ROUNDING_S)
        if 100 * np.count_nonzero(~part.is_nn) <= limit_pct * len(part):
            rows.append({"label": label} | _row(part, start_s, profile, families))
    if not starts_s.size:
        warnings.append(no_whole_epoch(length_s))
    elif len(rows) < starts_s.size:
        warnings.append(
            Message(
                "Epochs left out because over {limit:g} % is rejected: {count} of {total}.",
                limit=limit_pct,
                count=starts_s.size - len(rows),
                total=starts_s.size,
            )
        )
    return _as_table(rows, families), warnings, HeartRate.of(series)


def _row(part: CleanSeries, start_s: float, profile: Profile, families: Sequence[str]) -> _Row:
    length_s = profile.epochs.length_s
    sheet = measure_series(part, profile, families)
    normal_s = part.rr_ms[part.is_nn].sum() / 1000
    if reason := part.why_no_variability:
        sheet.warnings = [reason]
    elif not normal_s:
        sheet.warnings = [Message("The epoch holds no normal interval.")]
        sheet.missing = dict.fromkeys(sheet.missing, Message("There is no normal interval."))
    elif normal_s < length_s / 2:
        sheet.warnings.append(
            Message("Normal intervals fill only {length:.0f} s of the epoch.", length=normal_s)
        )
    about: _Row = {
        "start_s": start_s,
        "end_s": start_s + length_s,
        "clock": "" if part.start_clock_s is None else clock_text(part.start_clock_s + start_s),
        "status": "warning" if sheet.warnings else "ok",
        "message": joined(sheet.warnings),
        "missing": describe_missing(sheet.missing, profile),
    }
    return about | sheet.values


def _as_table(rows: Sequence[Mapping[str, object]], families: Sequence[str]) -> pd.DataFrame:
    """Every column has the same type whatever the rows hold, so that tables can be stacked."""
    measures = measures_of(families)
    numeric = {"start_s", "end_s", *(each.column for each in measures if each.decimals is not None)}
    return pd.DataFrame(
        {
            column: np.array([row.get(column, np.nan) for row in rows], dtype=np.float64)
            if column in numeric
            else pd.Series([row.get(column, "") for row in rows], dtype=object)
            for column in (*_FIRST_COLUMNS, *(each.column for each in measures), *_LAST_COLUMNS)
        }
    )
