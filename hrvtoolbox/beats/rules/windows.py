"""What is usual around each interval: medians, spreads and means of a moving window."""

from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...arrays import Floats, Mask, running_sums

#: Windows are sorted this many values at a time, which fits the processor's cache and bounds the memory.
_CHUNK = 1 << 16
#: Up to this many comparisons a window are quicker than sorting it.
_MOST_COMPARISONS = 150


def running_quantiles(values: Floats, width: int, shares: Sequence[float], step: int = 1) -> list[Floats]:
    """Quantiles of the `width` values around each one. Near an end, the window stops at that end.

    With a `step`, one window serves that many values in a row, which is as good for a slowly changing spread.
    """
    width = min(width, values.size)
    # Single precision sorts twice as fast, and keeps intervals to a ten-thousandth of a millisecond.
    singles = np.clip(values, -1e30, 1e30).astype(np.float32)
    places = np.asarray(shares) * (width - 1)
    if places.size == 1 and places[0].is_integer() and width * (width - places[0]) <= _MOST_COMPARISONS:
        found = _ranked_from_top(singles, width, step, width - int(places[0]))[None].astype(float)
    else:
        found = _by_sorting(sliding_window_view(singles, width)[::step], places)
    counts = np.full(found.shape[1], step)
    counts[0] += width // 2 - step // 2
    counts[-1] += values.size - counts.sum()
    return [np.repeat(row, counts) for row in found]


def _by_sorting(windows: np.ndarray, places: Floats) -> Floats:
    """One row for each place in the order of a window, which may lie between two values."""
    below, above = np.floor(places).astype(int), np.ceil(places).astype(int)
    found = np.empty((places.size, len(windows)))
    rows = max(_CHUNK // windows.shape[1], 1)
    for first in range(0, len(windows), rows):
        ordered = np.sort(windows[first : first + rows]).T
        low = ordered[below]
        found[:, first : first + rows] = low + (ordered[above] - low) * (places - below)[:, None]
    return found


def _ranked_from_top(values: np.ndarray, width: int, step: int, rank: int) -> np.ndarray:
    """The `rank`-th largest of each window. Its values drop one by one through a list of the largest so far."""
    largest: list[np.ndarray] = []
    for place in range(width):
        falling = values[place : values.size - width + place + 1 : step].copy()
        for at, held in enumerate(largest):
            largest[at] = np.maximum(held, falling)
            np.minimum(held, falling, out=falling)
        largest = [*largest, falling][:rank]
    return largest[-1]


def running_median(values: Floats, width: int, step: int = 1) -> Floats:
    return running_quantiles(values, width, [0.5], step)[0]


def quartile_deviation(values: Floats, width: int, step: int = 1) -> Floats:
    """Half the distance between the quartiles of a moving window."""
    lower, upper = running_quantiles(values, width, [0.25, 0.75], step)
    return (upper - lower) / 2


def neighbour_mean(values: Floats, each_side: int, starts: Mask | None = None) -> Floats:
    """The mean of up to `each_side` values before and after each one; itself only if it has no neighbour.

    `starts` is true where a new stretch begins. Neighbours are then of the same stretch.
    """
    sums = running_sums(values)
    if starts is None or not starts.any():
        width, edge = 2 * each_side + 1, min(each_side, values.size)
        sums = np.pad(sums, each_side, mode="edge")
        totals = sums[width:] - sums[:-width]
        count, short = np.full(values.size, 2.0 * each_side), each_side - np.arange(edge)
        count[:edge] -= short
        count[::-1][:edge] -= short
    else:
        rows = np.arange(values.size)
        borders = np.concatenate([[0], np.flatnonzero(starts), [values.size]])
        lengths = np.diff(borders)
        first = np.maximum(rows - each_side, np.repeat(borders[:-1], lengths))
        stop = np.minimum(rows + each_side + 1, np.repeat(borders[1:], lengths))
        totals, count = sums[stop] - sums[first], stop - first - 1.0
    return np.divide(totals - values, count, out=values.copy(), where=count > 0)


def forward_fill(values: Floats, known: Mask) -> Floats:
    """`values` has one entry for each true of `known`; every other place takes the last one before it."""
    return values.take(np.cumsum(known, dtype=np.int64) - 1, mode="clip")


def shifted(values: np.ndarray, by: int) -> np.ndarray:
    """Entry `j` is `values[j + by]`, or zero past an end."""
    moved = np.zeros_like(values)
    if by > 0:
        moved[:-by] = values[by:]
    else:
        moved[-by:] = values[:by]
    return moved


def differences_from_previous(rr_ms: Floats, gap_before: Mask) -> Floats:
    """Successive differences: each interval minus the one before it; zero for the first, and after a gap."""
    differences_ms = np.diff(rr_ms, prepend=rr_ms[:1])
    differences_ms[gap_before] = 0
    return differences_ms
