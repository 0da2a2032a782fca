"""One recording, from its file to its measures."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from datetime import datetime, time
from functools import cache, cached_property, lru_cache
from typing import Any, Literal

import numpy as np
from pydantic import TypeAdapter

from . import formats
from .arrays import Floats, reuse_freed_memory
from .beats.edits import BeatEdits
from .beats.series import CleanSeries
from .docstrings import documented
from .errors import DataError, ReadError
from .measures.catalogue import CATALOGUE, Value, measure_recording
from .measures.catalogue.score import NOT_CALIBRATED
from .messages import Message, about, encoded, joined
from .patients.record import PatientRecord, with_record
from .profile import Profile, ProfileLike, load_profile
from .recording import Ecg, Recording, Section, Sex
from .rhythm import cleaning

Status = Literal["ok", "warning", "error", "skipped"]

#: The columns that `Result.numbers` holds, in order.
NUMBER_COLUMNS = tuple(column for column, measure in CATALOGUE.items() if measure.decimals is not None)


@dataclass(frozen=True)
class Source:
    """A file to analyse, with what the user has said about it."""

    path: str
    #: False for a file that was merely found in a folder: if it is no recording, it is skipped.
    named: bool = True
    #: Settings for this file alone, by dotted name, such as `{"input.unit": "s"}`.
    reading: Mapping[str, str | int | float | bool | None] = field(default_factory=dict)
    edits: BeatEdits = field(default_factory=BeatEdits)
    sections: tuple[Section, ...] = ()
    subject: str = ""
    #: The idle-mode class that the user chose in place of the computed one.
    idle_modes: str | None = None
    record: PatientRecord = field(default_factory=PatientRecord)

    @property
    def choices(self) -> tuple[object, ...]:
        """All that the user has said of the file which changes its measures."""
        return dict(self.reading), self.edits, self.record.measured_with


@dataclass(frozen=True, eq=False)
class Loaded:
    """A file in memory: as it was read, and after cleaning and the user's edits."""

    recording: Recording
    series: CleanSeries
    #: The ECG in which the beats were found; None where the file holds intervals.
    ecg: Ecg | None = None


@dataclass(frozen=True)
class Result:
    """The measures of one file before scoring."""

    status: Status
    #: The cause of an error, or the warnings.
    problems: tuple[Message, ...] = ()
    #: What was assumed in reading the file.
    notes: tuple[Message, ...] = ()
    values: dict[str, Value] = field(default_factory=dict)
    #: Why a column has no value.
    missing: dict[str, Message] = field(default_factory=dict)
    hours: list[dict[str, Value | None]] = field(default_factory=list)
    #: In ISO 8601: a date and time, a time of day alone, or empty.
    start: str = ""
    format: str = ""
    content_hash: str = ""
    #: The user has to say which column, unit or sheet to read.
    needs_choice: bool = False
    patient: str = field(default="", repr=False)
    #: As the file's header gives them.
    age: float | None = None
    sex: Sex = ""
    pacemaker: bool = False

    @cached_property
    def message(self) -> Message:
        return joined((*self.problems, *self.notes))

    @cached_property
    def numbers(self) -> Floats:
        """The values as one row, from which a table of thousands is stacked in a moment."""
        return np.array([self.values.get(column, np.nan) for column in NUMBER_COLUMNS], dtype=np.float64)

    def to_json(self) -> dict[str, Any]:
        """The result as a study and the cache store it."""
        stored = {member.name: getattr(self, member.name) for member in fields(self)}
        return stored | {name: encoded(stored[name]) for name in ("problems", "notes", "missing")}

    @staticmethod
    def from_json(stored: Mapping[str, Any]) -> "Result":
        """Check what `messages.loads` has parsed. Raises `ValueError` if it is damaged."""
        result = _result_adapter().validate_python(stored)
        _ = result.numbers  # This raises where text stands for a number.
        return result


@cache
def _result_adapter() -> TypeAdapter[Result]:
    return TypeAdapter(Result)


def describe_missing(missing: Mapping[str, Message], profile: Profile) -> Message:
    """The column `missing`: each reason once, after the columns that it explains."""
    return _describe_missing(tuple(missing.items()), profile.score.brack_survey is not None)


@lru_cache(maxsize=256)
def _describe_missing(missing: tuple[tuple[str, Message], ...], calibrated: bool) -> Message:
    columns: dict[Message, list[str]] = {}
    for column, reason in missing:
        # Results do not depend on the score's settings, so each says that the survey's constants are lacking.
        if not (calibrated and reason.identifier == NOT_CALIBRATED.identifier):
            columns.setdefault(reason, []).append(column)
    return joined(about(", ".join(names), reason) for reason, names in columns.items())


@documented
def read(
    path: str | os.PathLike[str], profile: ProfileLike = None, settings: Mapping[str, object] | None = None
) -> Recording:
    """Read the intervals between beats from a file of any known format. In an ECG, the beats are found first.

    Returns:
        The recording, before any cleaning.

    Example:
        >>> round(hrvtoolbox.read("demo/demo-01.txt").duration_s / 3600)
        24
    """
    return read_source(Source(os.fspath(path)), load_profile(profile, settings))[0]


@documented
def clean(
    recording: Recording, profile: ProfileLike = None, settings: Mapping[str, object] | None = None
) -> CleanSeries:
    """Find the rhythm, the artefacts and the ectopic beats of a recording, by the profile's cleaning method.

    Parameters:
        recording: What `read` or `simulate_day` gave.

    Returns:
        The intervals, with `is_nn` saying which of them are normal-to-normal (NN). Under `auto` these are all
        in sinus rhythm. `rhythm` has the `classes` of the beats, the `kinds` of rhythm and the `episodes`.

    Example:
        >>> steady = hrvtoolbox.Recording.from_intervals([800] * 20 + [1600] + [800] * 20)
        >>> int(hrvtoolbox.clean(steady).is_nn.sum())
        40
    """
    chosen = load_profile(profile, settings)
    return cleaning.clean(recording, chosen.cleaning, rhythm_settings=chosen.rhythm)


def read_source(source: Source, profile: Profile) -> tuple[Recording, Ecg | None]:
    """The intervals of a file, and the ECG in which they were found if it is one."""
    reuse_freed_memory()
    if source.reading:
        profile = profile.with_settings(source.reading)
    content = formats.read(source.path, profile.input)
    if isinstance(content, Recording):
        return with_record(content, source.record), None
    from .beats.detection import detect
    from .rhythm.ecg import examine_ecg

    try:
        recording = detect(content, profile.detection, profile.input.channel)
    except DataError as error:
        raise ReadError(source.path, error.message) from None
    beats = examine_ecg(content, recording, profile.rhythm.pause_s, profile.detection.flat_s)
    recording = replace(recording, ecg_beats=beats, header=recording.header.with_remarks(beats.notes))
    return with_record(recording, source.record), content


def load(source: Source | str | os.PathLike[str], profile: Profile) -> Loaded:
    """Read a file, clean it and apply the user's edits."""
    if not isinstance(source, Source):
        source = Source(os.fspath(source))
    return clean_source(source, *read_source(source, profile), profile)


def clean_source(source: Source, recording: Recording, ecg: Ecg | None, profile: Profile) -> Loaded:
    """Clean a file that has been read, and apply the user's edits."""
    series = cleaning.clean(recording, profile.cleaning, source.edits, profile.rhythm)
    if ecg and recording.header.channel in ecg.channels:
        series = replace(series, ecg_lead=(ecg, ecg.channels.index(recording.header.channel)))
    return Loaded(recording, series, ecg)


def measure_source(source: Source, profile: Profile, families: Iterable[str]) -> Result:
    """Read, clean and measure one file. A file that cannot be read raises its error."""
    return measure_loaded(load(source, profile), profile, families)


def measure_loaded(loaded: Loaded, profile: Profile, families: Iterable[str]) -> Result:
    """The measures of a file that is in memory."""
    header = loaded.recording.header
    sheet = measure_recording(loaded.series, profile, families)
    warnings = tuple(dict.fromkeys((*header.warnings, *loaded.series.warnings, *sheet.warnings)))
    return Result(
        status="warning" if warnings else "ok",
        problems=warnings,
        notes=(*loaded.series.notes, *header.notes),
        values=sheet.values,
        missing=sheet.missing,
        hours=sheet.hours,
        start=_iso(header.start),
        format=header.format,
        age=header.age,
        sex=header.sex,
        pacemaker=header.pacemaker,
    )


def _iso(start: datetime | time | None) -> str:
    if start is None:
        return ""
    return start.isoformat(timespec="milliseconds" if start.microsecond else "seconds")
