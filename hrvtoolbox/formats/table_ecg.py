"""ECG samples written as a table, with a column of times or a given sampling rate."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Ints
from ..errors import AmbiguousTableError, ReadError
from ..language import tr
from ..profile.settings.input import InputSettings
from ..recording import Ecg, Header
from .clock import past_midnight
from .column_names import Role
from .fields import Field, fields_of
from .limits import check_ecg_span
from .remarks import skipped_lines
from .table import Table
from .table_times import ECG_RATE_HZ, Stamps, in_seconds, sample_times

_MILLIVOLTS_IN = {"uv": 1e-3, "mv": 1.0, "v": 1e3}


def read_ecg(
    path: Path, blocks: Iterable[Table], leads: Sequence[Field], settings: InputSettings, header: Header
) -> Ecg:
    """`blocks` are the parts of one table in turn, and `leads` are columns of the first."""
    parts, times, skipped = [], [], []
    stamps: Stamps | None = None
    for number, table in enumerate(blocks):
        fields = fields_of(table, settings.date_order)
        if number == 0:
            stamps = sample_times(
                [field for field in fields if all(field.index != lead.index for lead in leads)]
            )
            header = _with_start(header, fields, stamps, settings.date_order)
            if stamps is None and settings.sampling_rate is None:
                raise _needs_rate(path)
        values = np.array([fields[lead.index].values for lead in leads]).clip(-1e30, 1e30).astype(np.float32)
        seconds = fields[stamps.field.index].values * stamps.scale if stamps else None
        unreadable = np.isnan(values).all(axis=0)
        skipped.append(table.body.lines[unreadable])
        kept = ~unreadable if seconds is None else ~np.isnan(seconds)
        parts.append(values if seconds is None else values[:, kept])
        if seconds is not None:
            times.append(seconds[kept])
    samples = np.concatenate(parts, axis=1)
    if stamps:
        seconds = np.concatenate(times)
        rate_hz, firsts, places = _runs(
            path, past_midnight(seconds) if len(times) > 1 and stamps.field.is_clock else seconds
        )
        note = tr(
            "The ECG's rate, {rate} Hz, comes from the times in column {number}.",
            rate=f"{rate_hz:.6g}",
            number=stamps.field.index + 1,
        )
    else:
        rate_hz, firsts, places = settings.sampling_rate or 0.0, np.array([0]), np.array([0])
        note = tr("The values were read as an ECG at {rate} Hz.", rate=f"{rate_hz:g}")
    for row, lead in zip(samples, leads, strict=True):
        row *= _millivolts(lead)
    signal = _Signal(samples, firsts, places)
    check_ecg_span(path, signal.length / rate_hz)
    header = replace(header, notes=(*header.notes, note), warnings=skipped_lines(np.concatenate(skipped)))
    return Ecg(rate_hz, signal.length, _channel_names(leads), signal, header)


class _Signal:
    """Runs of samples with gaps between them, which take no memory."""

    def __init__(self, samples: NDArray[np.float32], firsts: Ints, places: Ints) -> None:
        self._samples, self._firsts, self._places = samples, firsts, places
        self._ends = places + np.diff(firsts, append=samples.shape[1])
        self.length = int(self._ends[-1])

    def __call__(self, channel: int, start: int, stop: int) -> Floats:
        wanted = np.arange(max(start, 0), min(stop, self.length))
        run = np.searchsorted(self._places, wanted, side="right") - 1
        values = self._samples[channel].take(wanted - self._places[run] + self._firsts[run], mode="clip")
        return np.where(wanted < self._ends[run], values, np.nan).astype(np.float64)


def _runs(path: Path, seconds: Floats) -> tuple[float, Ints, Ints]:
    """The true rate; and for each unbroken run of samples, its first row and its place in the signal."""
    steps = np.nan_to_num(np.diff(seconds))
    reach = max(1, min(2000, steps.size // 4))
    spans = seconds[reach::reach] - seconds[:-reach:reach]
    step = float(np.median(spans[spans > 0])) / reach if (spans > 0).any() else np.inf
    # Coarse stamps stand still and then tick; a gap is longer than such a tick.
    tick = max(
        step,
        float(np.quantile(steps[:100_000], 0.999, method="lower"))
        if np.mean(steps[:100_000] < step / 4) > 0.2
        else 0,
    )
    gaps = np.flatnonzero(steps > 1.6 * tick)
    gaps = gaps[[_lasts(seconds, gap, step, tick) for gap in gaps]] if 0 < gaps.size < 10_000 else gaps
    is_plain = steps > -tick
    is_plain[gaps] = False
    # From the first tick to the last: the samples outside them fill an unknown part of one.
    ticks = steps > 0
    is_plain[: np.argmax(ticks) + 1] = is_plain[ticks.size - np.argmax(ticks[::-1]) :] = False
    rate_hz = is_plain.sum() / max(float(steps.sum(where=is_plain)), 1e-9)
    if not ECG_RATE_HZ[0] <= rate_hz <= ECG_RATE_HZ[1] or abs(rate_hz * step - 1) > 0.2:
        raise ReadError(
            path, tr("The times of the ECG's samples are too uneven to give a rate. Export it again.")
        )
    check_ecg_span(path, float(steps[gaps].sum()))
    firsts = np.concatenate([[0], gaps + 1])
    lost = np.maximum(np.round(steps[gaps] * rate_hz) - 1, 0).astype(np.int64)
    return round(float(rate_hz), 6), firsts, firsts + np.concatenate([[0], np.cumsum(lost)])


def _lasts(seconds: Floats, gap: int, step: float, tick: float) -> bool:
    """Samples that only arrived late are caught up with; lost ones are not."""
    after = seconds[gap + 1 : gap + 500]
    return bool(np.fmin.reduce(after - step * np.arange(after.size)) - seconds[gap] > 1.5 * tick)


def _with_start(header: Header, fields: list[Field], stamps: Stamps | None, date_order: str) -> Header:
    clock = next((in_seconds(field, 1.0) for field in fields if field.is_clock and field.known.size), stamps)
    start, notes = clock.start(fields, date_order) if clock else (None, ())
    return replace(header, start=start, notes=(*header.notes, *notes))


def _millivolts(lead: Field) -> float:
    """Without a unit, the power of a thousand that brings the peaks nearest to a millivolt."""
    if lead.heading.unit in _MILLIVOLTS_IN:
        return _MILLIVOLTS_IN[lead.heading.unit]
    height = np.ptp(np.quantile(lead.known[:50_000], [0.002, 0.998])) if lead.known.size else 0.0
    return float(1000.0 ** -np.clip(np.round(np.log10(height) / 3), -2, 3)) if height > 0 else 1.0


def _channel_names(leads: Sequence[Field]) -> tuple[str, ...]:
    """An unknown heading over a single column may be a title with a name in it."""
    names = [lead.name.replace("'", "") if lead.role is Role.ECG or len(leads) > 1 else "" for lead in leads]
    return tuple(
        name if name and names.count(name) == 1 else f"ECG {lead.index + 1}"
        for name, lead in zip(names, leads, strict=True)
    )


def _needs_rate(path: Path) -> AmbiguousTableError:
    return AmbiguousTableError(
        path,
        tr(
            "The values seem to be an ECG without times. Give its sampling rate in the preview, or set input.sampling_rate."
        ),
    )
