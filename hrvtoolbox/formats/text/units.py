"""The unit of a column of intervals or beat times: from the user, the heading or the size of the values."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...errors import AmbiguousTableError, ReadError
from ...messages import Message, as_message
from ...profile.settings.input import InputSettings
from ..remarks import SAMPLING_RATE_UNUSED
from .beat_rows import no_intervals
from .column_names import Role
from .fields import FASTEST_RATE_BPM, INTERVAL_RANGE_S, SLOWEST_RATE_BPM, Field, positive_median, unit_by_size
from .times import SECONDS_IN

#: Whole beat times this far apart are a resting pulse in ms, and at no common sampling rate but 1,000 Hz.
_LIKELY_MS = (520, 1400)
_RATE_TOLERANCE = 0.003
#: Bluetooth straps count in `1/1024 s`, and Hexoskin in `s/256`.
_TICKS = re.compile(r"\b1 ?/ ?([1-9]\d{1,4}) ?s|\bs ?/ ?([1-9]\d{1,4})\b")


@dataclass(frozen=True)
class Unit:
    name: str
    seconds: float
    warnings: tuple[Message, ...] = ()

    @property
    def text(self) -> Message:
        if self.name == "samples":
            return Message("samples at {rate} Hz", rate=f"{1 / self.seconds:g}")
        return {"ms": Message("milliseconds"), "s": Message("seconds")}.get(self.name, as_message(self.name))


def interval_unit(path: Path, field: Field, settings: InputSettings) -> Unit:
    """A rate in the preamble is mostly the recorder's, so it does not by itself make the values samples."""
    typical = positive_median(field.known)
    if stated := _stated_unit(path, field, typical, settings):
        return stated
    rate = settings.sampling_rate
    if by_size := unit_by_size(typical):
        could_count = rate not in (None, 1000) or _could_be_samples(field, typical)
        rate_unused = could_count and field.is_whole and field.role is not Role.INTERVAL
        return Unit(by_size, SECONDS_IN[by_size], (SAMPLING_RATE_UNUSED,) if rate_unused else ())
    if rate and _is_believable(typical / rate):
        return Unit("samples", 1 / rate)
    if SLOWEST_RATE_BPM <= typical <= FASTEST_RATE_BPM:
        cause = Message(
            "The values, near {value}, look like heart rates, from which variability cannot be worked out. "
            "Export the RR intervals instead. If they are intervals, choose their unit in the preview, "
            "or set input.unit.",
            value=f"{typical:.0f}",
        )
        raise AmbiguousTableError(path, cause)
    raise _unknown_unit_error(path, typical)


def beat_time_unit(path: Path, field: Field, settings: InputSettings) -> Unit:
    if field.is_clock:
        return Unit("s", 1.0)
    typical = positive_median(np.diff(field.known))
    if stated := _stated_unit(path, field, typical, settings):
        return stated
    rate = settings.sampling_rate or field.preamble.rate_hz
    if rate and field.is_whole and field.known[0] < 1e12 and _is_believable(typical / rate):
        return Unit("samples", 1 / rate, rate_conflict(rate, field.preamble.rate_hz))
    by_size = unit_by_size(typical)
    if by_size == "s" or (by_size and (not field.is_whole or field.known[0] > 1e12)):
        return Unit(by_size, SECONDS_IN[by_size])
    if _LIKELY_MS[0] <= typical <= _LIKELY_MS[1] and "sample" not in field.heading.words:
        doubt = Message(
            "The beat times were taken as milliseconds. If they are sample numbers, set input.sampling_rate."
        )
        return Unit("ms", 1e-3, (doubt,))
    raise _no_rate_error(path) if field.is_whole else _unknown_unit_error(path, typical)


def rate_conflict(used_hz: float, other_hz: float | None) -> tuple[Message, ...]:
    """A warning if the file gives another sampling rate than the one that was used."""
    if other_hz is None or abs(used_hz / other_hz - 1) < _RATE_TOLERANCE:
        return ()
    warning = Message(
        "A sampling rate of {used} Hz was used, but the file also points to {other} Hz. Check which is right.",
        used=f"{used_hz:.5g}",
        other=f"{other_hz:.5g}",
    )
    return (warning,)


def _could_be_samples(field: Field, typical: float) -> bool:
    """Milliseconds from a slower recorder move in steps of more than one."""
    rate_hz = field.preamble.rate_hz
    if rate_hz is None or rate_hz == 1000 or not _is_believable(typical / rate_hz):
        return False
    return rate_hz > 500 or bool(np.median(np.diff(np.unique(field.known), prepend=0)) == 1)


def _stated_unit(path: Path, field: Field, typical: float, settings: InputSettings) -> Unit | None:
    """The unit that the user or the file gives. A heading gives way to values that it cannot be true of."""
    if settings.unit == "auto" and (ticks := _TICKS.search(field.name)):
        tick_s = 1 / int(ticks[1] or ticks[2])
        if _is_believable(typical * tick_s):
            return Unit("samples", tick_s)
    written = field.heading.unit or field.preamble.unit
    name = written if settings.unit == "auto" else settings.unit
    seconds = SECONDS_IN.get(name)
    conflicts: tuple[Message, ...] = ()
    if name != written and written in (*SECONDS_IN, "samples"):
        conflicts = (Message("The chosen unit was used, but the file states another. Check which is right."),)
    if name == "samples":
        if not (rate := settings.sampling_rate or field.preamble.rate_hz):
            raise _no_rate_error(path)
        seconds, conflicts = 1 / rate, conflicts + rate_conflict(rate, field.preamble.rate_hz)
    if seconds is None:
        return None
    if _is_believable(typical * seconds) or np.isnan(typical):
        return Unit(name, seconds, conflicts)
    if settings.unit != "auto":
        doubt = Message(
            "In the chosen unit a typical interval lasts {value} ms. Check the unit.",
            value=f"{typical * seconds * 1000:.4g}",
        )
        return Unit(name, seconds, (doubt,))
    if by_size := unit_by_size(typical):
        doubt = Message("The values do not fit the unit in their heading, so their size decided the unit.")
        return Unit(by_size, SECONDS_IN[by_size], (doubt,))
    return None


def _is_believable(interval_s: float) -> bool:
    return INTERVAL_RANGE_S[0] <= interval_s <= INTERVAL_RANGE_S[1]


def _no_rate_error(path: Path) -> AmbiguousTableError:
    cause = Message(
        "The values seem to be sample numbers. Give the sampling rate in the preview, or set "
        "input.sampling_rate. If they are milliseconds, set input.unit."
    )
    return AmbiguousTableError(path, cause)


def _unknown_unit_error(path: Path, typical: float) -> ReadError:
    if np.isnan(typical):
        return no_intervals(path)
    cause = Message(
        "A typical interval of {value} is neither seconds nor milliseconds. Choose the column and unit in the "
        "preview, or set input.column and input.unit.",
        value=f"{typical:.4g}",
    )
    return AmbiguousTableError(path, cause)
