"""Replace short runs of marked intervals by what the sinus rhythm would have been."""

from dataclasses import replace

import numpy as np

from ..arrays import Ints, running_sums, true_runs
from .series import CleanSeries

#: A run is cut into equal parts only if they come this near to the intervals around it.
_FIT = 0.2


def repair(series: CleanSeries, longest: int) -> CleanSeries:
    """Merge extra beats, split missed ones, and interpolate the rest. Repaired intervals keep their reason.

    Only runs of up to `longest` intervals, before and after, with a normal interval on each side are repaired,
    and under `auto` only in sinus rhythm.
    """
    first, stop = _repairable_runs(series, longest)
    if not first.size:
        return series
    rr_ms, count = series.rr_ms, stop - first
    before_ms, after_ms = rr_ms[first - 1], rr_ms[stop]
    usual_ms = (before_ms + after_ms) / 2
    sums_ms = running_sums(np.where(rr_ms > 0, rr_ms, 0))
    total_ms = sums_ms[stop] - sums_ms[first]
    parts = np.clip(np.round(total_ms / usual_ms), 1, longest + 1).astype(np.int64)
    recut = (parts != count) & (parts <= longest) & (np.abs(total_ms / parts - usual_ms) <= _FIT * usual_ms)
    # A run that holds another number of beats, and cannot be cut evenly, stays marked.
    chosen = recut | (parts == count)

    # The first row of a run is copied once for each of its parts, and its other rows are dropped.
    copies = np.ones(len(series), dtype=np.int64)
    copies[np.repeat(first[recut], count[recut]) + _places_in_runs(count[recut])] = 0
    copies[first[recut]] = parts[recut]
    source = np.repeat(np.arange(len(series)), copies)
    run = np.repeat(np.flatnonzero(chosen), parts[chosen])
    place = _places_in_runs(parts[chosen])
    rows = np.searchsorted(source, first[run]) + place

    new_ms, time_s, is_nn = rr_ms[source], series.time_s[source], series.is_nn[source]
    line_ms = before_ms[run] + (after_ms - before_ms)[run] * (place + 1) / (parts[run] + 1)
    new_ms[rows] = np.where(recut[run], (total_ms / parts)[run], line_ms)
    opening_s, closing_s = series.time_s[first - 1][run], series.time_s[stop - 1][run]
    even_s = closing_s - (closing_s - opening_s) * (1 - (place + 1) / parts[run])
    time_s[rows] = np.where(recut[run], even_s, time_s[rows])
    is_nn[rows] = True
    ventricular = series.is_ventricular
    return replace(
        series,
        rr_ms=new_ms,
        time_s=time_s,
        gap_before=series.gap_before[source],
        is_nn=is_nn,
        reasons=series.reasons[source],
        is_ventricular=None if ventricular is None else ventricular[source] & ~is_nn,
        is_sinus=None if series.is_sinus is None else series.is_sinus[source],
    )


def _repairable_runs(series: CleanSeries, longest: int) -> tuple[Ints, Ints]:
    """The first row of each run that may be repaired, and the row after its last."""
    first, stop = true_runs(~series.is_nn).T
    inner = (first > 0) & (stop < len(series)) & (stop - first <= longest)
    first, stop = first[inner], stop[inner]
    gaps = np.cumsum(series.gap_before if series.is_sinus is None else series.gap_before | ~series.is_sinus)
    unbroken = gaps[stop] == gaps[first - 1]
    return first[unbroken], stop[unbroken]


def _places_in_runs(lengths: Ints) -> Ints:
    """0, 1, 2 … within each run: lengths 2, 3 give 0, 1, 0, 1, 2."""
    return np.arange(lengths.sum()) - np.repeat(np.cumsum(lengths) - lengths, lengths)
