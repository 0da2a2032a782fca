"""What the measures start from: the NN intervals, and the pairs of them that are neighbours."""

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, Mask
from ..errors import DataError, NotComputableError
from ..messages import Message

#: Intervals that differ by less than this are equal: the rest is floating-point error.
ROUNDING_MS = 1e-6


def intervals_and_mask(rr_ms: ArrayLike, is_nn: ArrayLike | None = None) -> tuple[Floats, Mask]:
    """The intervals as an array, and which are normal. One that is not a positive number never is."""
    intervals = np.asarray(rr_ms, dtype=np.float64)
    if intervals.ndim != 1:
        raise DataError(Message("The intervals must be one row of numbers."))
    normal = (intervals > 0) & (intervals < np.inf)
    if np.count_nonzero(normal) < normal.size:
        intervals = np.where(normal, intervals, 0.0)
    if is_nn is not None:
        normal &= checked_length(np.asarray(is_nn, dtype=bool), intervals)
    return intervals, normal


def end_times(rr_ms: Floats, time_s: ArrayLike | None) -> Floats:
    """When each interval ends; without `time_s`, they follow one another from 0 s."""
    if time_s is None:
        return np.cumsum(rr_ms) / 1000
    times = checked_length(np.asarray(time_s, dtype=np.float64), rr_ms)
    if not (np.isfinite(times).all() and (times[1:] >= times[:-1]).all()):
        raise DataError(Message("The times of the intervals must be numbers that never decrease."))
    return times


def normal_intervals(rr_ms: ArrayLike, is_nn: ArrayLike | None = None, *, at_least: int = 1) -> Floats:
    """The NN intervals alone, of which there must be `at_least` so many."""
    intervals, normal = intervals_and_mask(rr_ms, is_nn)
    nn_ms = intervals if np.count_nonzero(normal) == normal.size else intervals[normal]
    require_count(nn_ms.size, at_least)
    return nn_ms


def successive_nn_mask(is_nn: Mask, gap_before: ArrayLike | None) -> Mask:
    """For each interval but the last: it and the next are normal, and no gap lies between them."""
    both = is_nn[:-1] & is_nn[1:]
    if gap_before is not None:
        both &= ~checked_length(np.asarray(gap_before, dtype=bool), is_nn)[1:]
    return both


def unbroken_run_mask(links: Mask, count: int) -> Mask:
    """For each place at which `count` links in a row could start: all of them hold."""
    whole = np.ones(max(links.size - count + 1, 0), dtype=bool)
    for offset in range(count):
        whole &= links[offset : offset + whole.size]
    return whole


def adjacent_pairs(
    rr_ms: ArrayLike,
    is_nn: ArrayLike | None = None,
    gap_before: ArrayLike | None = None,
    *,
    at_least: int = 1,
) -> tuple[Floats, Floats]:
    """The earlier and the later interval of every pair of normal neighbours."""
    intervals, links = _linked_intervals(rr_ms, is_nn, gap_before, at_least)
    return intervals[:-1][links], intervals[1:][links]


def successive_differences(
    rr_ms: ArrayLike,
    is_nn: ArrayLike | None = None,
    gap_before: ArrayLike | None = None,
    *,
    at_least: int = 1,
) -> Floats:
    """The difference from each NN interval to the next, where no gap or marked interval lies between."""
    intervals, links = _linked_intervals(rr_ms, is_nn, gap_before, at_least)
    return (intervals[1:] - intervals[:-1])[links]


def _linked_intervals(
    rr_ms: ArrayLike, is_nn: ArrayLike | None, gap_before: ArrayLike | None, at_least: int
) -> tuple[Floats, Mask]:
    """The intervals, and their `successive_nn_mask`, which must hold `at_least` so many pairs."""
    intervals, normal = intervals_and_mask(rr_ms, is_nn)
    links = successive_nn_mask(normal, gap_before)
    require_count(np.count_nonzero(normal), at_least + 1)
    if np.count_nonzero(links) < at_least:
        raise NotComputableError(Message("Too few normal intervals follow one another."))
    return intervals, links


def require_count(count: int | np.integer, at_least: int) -> None:
    if count == 0:
        raise NotComputableError(Message("There is no normal interval."))
    if count < at_least:
        raise NotComputableError(Message("It needs at least {count} normal intervals.", count=at_least))


def require_variation(nn_ms: Floats) -> None:
    if np.ptp(nn_ms) < ROUNDING_MS:
        raise NotComputableError(Message("The intervals do not vary."))


def sample_sd(values: Floats) -> float:
    """The SD with n − 1, and exactly 0 for equal values, whose mean may be off by a rounding error."""
    centred = values - values[0]
    centred -= centred.mean()
    return float(np.sqrt(centred @ centred / (values.size - 1)))


def checked_length(values: np.ndarray, intervals: np.ndarray) -> np.ndarray:
    if values.shape != intervals.shape:
        raise DataError(Message("Every array needs one entry an interval."))
    return values
