"""ECG samples written as a table, with a column of times or a given sampling rate."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats, Ints, running_sums
from ...errors import AmbiguousTableError, ReadError
from ...messages import Message
from ...profile.settings.input import InputSettings
from ...recording import Ecg, Header
from ..binary import check_ecg_size
from ..ecg_channels import find_channel
from ..limits import check_ecg_span
from ..remarks import NEEDS_SAMPLING_RATE, skipped_line_warnings
from ..stored_signal import MILLIVOLTS_IN, millivolts_by_size
from .clock import unwrap_steps
from .column_names import Role
from .fields import Field, fields_of
from .headings import Table
from .times import Stamps, in_seconds, sample_times
from .units import rate_conflict

Singles = NDArray[np.float32]

_LEAP_S = 2.0


def read_ecg(
    path: Path,
    fields: list[Field],
    leads: Sequence[Field],
    blocks: Iterable[Table],
    settings: InputSettings,
    header: Header,
) -> Ecg:
    """The ECG in a table that comes in `blocks`. `fields`, with the `leads` among them, are from its top.

    The user's rate comes first, then that of the times, which is the recorder's true one, then the preamble's.
    """
    stated_hz = leads[0].preamble.rate_hz
    stamps = sample_times([field for field in fields if field not in leads])
    if not (stamps or settings.sampling_rate or stated_hz):
        raise AmbiguousTableError(path, NEEDS_SAMPLING_RATE)
    samples, steps, skipped = _read_samples(blocks, leads, stamps, settings.date_order)
    timed_hz, firsts, places = _rate_and_runs(path, steps) or (None, np.array([0]), np.array([0]))
    rate_hz = settings.sampling_rate or timed_hz or stated_hz
    if rate_hz is None:
        raise _uneven_error(path)
    conflicts = rate_conflict(rate_hz, timed_hz) or rate_conflict(rate_hz, stated_hz)
    note = Message("The values were read as an ECG at {rate} Hz.", rate=f"{rate_hz:g}")
    if stamps and timed_hz and not settings.sampling_rate:
        note = Message(
            "The ECG's rate, {rate} Hz, comes from the times in column {number}.",
            rate=f"{rate_hz:.6g}",
            number=stamps.field.index + 1,
        )
    for row, lead in zip(samples, leads, strict=True):
        row *= _millivolts(lead)
    signal = _Signal(samples, firsts, places)
    check_ecg_size(path, rate_hz, signal.length)
    clock = next((in_seconds(field, 1.0) for field in fields if field.is_clock and field.known.size), stamps)
    start, date_notes = clock.start(fields, settings.date_order) if clock else (None, ())
    header = replace(header, start=start).with_remarks(
        [*date_notes, note], [*skipped_line_warnings(skipped), *conflicts]
    )
    return Ecg(rate_hz, signal.length, _channel_names(leads, settings.channel), signal, header)


def _read_samples(
    blocks: Iterable[Table], leads: Sequence[Field], stamps: Stamps | None, date_order: str
) -> tuple[Singles, Singles, Ints]:
    """The samples, the seconds from each to the next, and the lines that hold none. Singles halve the memory."""
    samples, steps, skipped = [], [np.empty(0, np.float32)], []
    latest = np.empty(0)
    for table in blocks:
        fields = fields_of(table, date_order)
        values = np.array([fields[lead.index].values for lead in leads]).clip(-1e20, 1e20).astype(np.float32)
        skipped.append(table.body.lines[np.isnan(values).all(axis=0)])
        if stamps:
            seconds = fields[stamps.field.index].values * stamps.scale
            values = values[:, ~np.isnan(seconds)]
            seconds = np.concatenate([latest, seconds[~np.isnan(seconds)]])
            is_time_of_day = stamps.clock is not None and not stamps.clock.dated
            moved = np.diff(seconds).clip(-1e20, 1e20)
            steps.append((unwrap_steps(moved) if is_time_of_day else moved).astype(np.float32))
            latest = seconds[-1:]
        samples.append(values)
    return np.concatenate(samples, axis=1), np.concatenate(steps), np.concatenate(skipped)


class _Signal:
    """Runs of samples with gaps between them, which take no memory."""

    def __init__(self, samples: Singles, firsts: Ints, places: Ints) -> None:
        self._samples, self._firsts, self._places = samples, firsts, places
        self._ends = places + np.diff(firsts, append=samples.shape[1])
        self.length = int(self._ends[-1])

    def __call__(self, channel: int, start: int, stop: int) -> Floats:
        wanted = np.arange(start, stop)
        run = np.searchsorted(self._places, wanted, side="right") - 1
        values = self._samples[channel].take(wanted - self._places[run] + self._firsts[run], mode="clip")
        return np.where((wanted >= 0) & (wanted < self._ends[run]), values, np.nan).astype(np.float64)


def _rate_and_runs(path: Path, steps: Singles) -> tuple[float, Ints, Ints] | None:
    """The true rate; and for each unbroken run of samples, its first row and its place in the signal.

    None if the times are too uneven to tell.
    """
    if steps.size < 8:
        return None
    reach = min(2000, steps.size // 4)
    step = float(np.median(steps[: steps.size // reach * reach].reshape(-1, reach).mean(axis=1, dtype=float)))
    # One corrupt stamp leaps away and back again, or stands at either end.
    leaps = np.abs(steps) > _LEAP_S
    wild = np.flatnonzero(leaps[:-1] & leaps[1:] & ((steps[:-1] > 0) != (steps[1:] > 0)))
    steps[np.concatenate([wild, wild + 1, np.array([0, -1])[leaps[[0, -1]]]])] = step
    # Rounded stamps move in ticks, and coarse ones stand still between them. A gap is longer than a tick.
    is_coarse = np.mean(steps[:100_000] < step / 4) > 0.2
    tick = max(step, float(np.quantile(steps[:100_000], 0.999 if is_coarse else 0.9, method="lower")))
    gaps = np.flatnonzero(steps > 1.6 * tick)
    if 0 < gaps.size < 10_000:
        gaps = gaps[[_is_lasting_gap(steps[gap : gap + 500], step, tick) for gap in gaps]]
    is_plain = steps > -tick
    is_plain[gaps] = False
    # From the first tick to the last: the samples outside them fill an unknown part of one.
    ticks = steps > 0
    is_plain[: np.argmax(ticks) + 1] = is_plain[ticks.size - np.argmax(ticks[::-1]) :] = False
    rate_hz = float(f"{is_plain.sum() / max(steps.sum(where=is_plain, dtype=float), 1e-9):.7g}")
    if abs(rate_hz * step - 1) > 0.2:
        return None
    check_ecg_span(path, float(steps[gaps].sum(dtype=float)))
    firsts = np.concatenate([[0], gaps + 1])
    lost = np.maximum(np.round(steps[gaps].astype(float) * rate_hz) - 1, 0).astype(np.int64)
    return rate_hz, firsts, firsts + running_sums(lost)


def _is_lasting_gap(steps: Singles, step: float, tick: float) -> bool:
    """Samples that only arrived late are caught up with; lost ones are not."""
    return bool(np.cumsum(steps - step, dtype=float).min() + step > 1.5 * tick)


def _uneven_error(path: Path) -> ReadError:
    cause = Message("The times of the ECG's samples are too uneven to give a rate. Export it again.")
    return ReadError(path, cause)


def _millivolts(lead: Field) -> float:
    """The millivolts in one unit of a lead: as its heading or the preamble says, or else by its size."""
    if (unit := lead.heading.unit or lead.preamble.unit) in MILLIVOLTS_IN:
        return MILLIVOLTS_IN[unit]
    return millivolts_by_size(lead.known[:50_000])


def _channel_names(leads: Sequence[Field], wanted: str | None) -> tuple[str, ...]:
    """An unknown heading over a single column may be a title with a name in it."""
    is_name = len(leads) > 1 or (wanted and find_channel([leads[0].name], wanted) is not None)
    names = [
        lead.name.replace("'", "").split(",")[-1] if is_name or lead.role is Role.ECG else ""
        for lead in leads
    ]
    return tuple(
        name if name and names.count(name) == 1 else f"ECG {lead.index + 1}"
        for name, lead in zip(names, leads, strict=True)
    )
