"""Statistics of the NN intervals and of their successive differences (Task Force 1996)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, Ints, running_sums
from ..docstrings import documented
from ..errors import NotComputableError
from ..messages import Message
from .intervals import (
    ROUNDING_MS,
    end_times,
    intervals_and_mask,
    normal_intervals,
    require_count,
    sample_sd,
    successive_differences,
    successive_nn_mask,
    unbroken_run_mask,
)

_ROUNDING_S = 1e-6


@documented
def mean_nn_ms(rr_ms: ArrayLike, is_nn: ArrayLike | None = None) -> float:
    """Mean of the NN intervals (Task Force 1996).

    Returns:
        Mean NN in milliseconds.

    Example:
        >>> mean_nn_ms([800, 900, 400], is_nn=[True, True, False])
        850.0
    """
    return float(normal_intervals(rr_ms, is_nn).mean())


@documented
def sdnn_ms(rr_ms: ArrayLike, is_nn: ArrayLike | None = None) -> float:
    """Standard deviation of the NN intervals, with n − 1 (Task Force 1996).

    Returns:
        SDNN in milliseconds.

    Example:
        >>> sdnn_ms([790, 800, 810])
        10.0
    """
    return sample_sd(normal_intervals(rr_ms, is_nn, at_least=2))


@documented
def mean_hr_bpm(rr_ms: ArrayLike, is_nn: ArrayLike | None = None) -> float:
    """Mean heart rate, as 60,000 over the mean NN interval (Task Force 1996).

    Returns:
        The rate in beats per minute.

    Example:
        >>> mean_hr_bpm([700, 800])
        80.0
    """
    return 60_000 / mean_nn_ms(rr_ms, is_nn)


@documented
def sd_hr_bpm(rr_ms: ArrayLike, is_nn: ArrayLike | None = None) -> float:
    """Standard deviation of the beat-to-beat heart rate (Task Force 1996).

    Returns:
        The standard deviation in beats per minute.

    Example:
        >>> sd_hr_bpm([1000, 750, 600])  # 60, 80 and 100 bpm
        20.0
    """
    return sample_sd(60_000 / normal_intervals(rr_ms, is_nn, at_least=2))


@documented
def hr_extremes_bpm(
    rr_ms: ArrayLike, is_nn: ArrayLike | None = None, gap_before: ArrayLike | None = None, *, beats: int = 5
) -> tuple[float, float]:
    """Lowest and highest heart rate over a few NN intervals in a row, as in Kubios.

    Parameters:
        beats: How many intervals each rate is taken over.

    Returns:
        The lowest and the highest rate, in beats per minute.

    Example:
        >>> hr_extremes_bpm([1000, 1000, 500, 500], beats=2)
        (60.0, 120.0)
    """
    intervals, normal = intervals_and_mask(rr_ms, is_nn)
    require_count(np.count_nonzero(normal), beats)
    whole = unbroken_run_mask(successive_nn_mask(normal, gap_before), beats - 1) if beats > 1 else normal
    if not whole.any():
        raise NotComputableError(Message("Too few normal intervals follow one another."))
    sums_ms = sum((intervals[k : k + whole.size] for k in range(beats)), np.zeros(whole.size))[whole]
    return float(60_000 * beats / sums_ms.max()), float(60_000 * beats / sums_ms.min())


@documented
def rmssd_ms(rr_ms: ArrayLike, is_nn: ArrayLike | None = None, gap_before: ArrayLike | None = None) -> float:
    """Root mean square of successive NN differences (Task Force 1996).

    Returns:
        RMSSD in milliseconds.

    Example:
        >>> rmssd_ms([800, 810, 800])
        10.0
    """
    return root_mean_square(successive_differences(rr_ms, is_nn, gap_before))


@documented
def sdsd_ms(rr_ms: ArrayLike, is_nn: ArrayLike | None = None, gap_before: ArrayLike | None = None) -> float:
    """Standard deviation of successive NN differences (Task Force 1996).

    Returns:
        SDSD in milliseconds.

    Example:
        >>> sdsd_ms([800, 800, 810, 830])  # The differences are 0, 10 and 20.
        10.0
    """
    return sample_sd(successive_differences(rr_ms, is_nn, gap_before, at_least=2))


@documented
def nn50(rr_ms: ArrayLike, is_nn: ArrayLike | None = None, gap_before: ArrayLike | None = None) -> int:
    """Number of successive NN differences of more than 50 ms (Task Force 1996).

    Returns:
        The count. A difference of exactly 50 ms is not in it.

    Example:
        >>> nn50([800, 850, 910])
        1
    """
    return count_over(successive_differences(rr_ms, is_nn, gap_before), 50)


@documented
def pnn50_pct(rr_ms: ArrayLike, is_nn: ArrayLike | None = None, gap_before: ArrayLike | None = None) -> float:
    """Share of successive NN differences of more than 50 ms (Task Force 1996).

    Returns:
        pNN50 as a percentage.

    Example:
        >>> pnn50_pct([800, 850, 910])
        50.0
    """
    return share_over_pct(successive_differences(rr_ms, is_nn, gap_before), 50)


@documented
def pnn20_pct(rr_ms: ArrayLike, is_nn: ArrayLike | None = None, gap_before: ArrayLike | None = None) -> float:
    """Share of successive NN differences of more than 20 ms (Mietus 2002).

    Returns:
        pNN20 as a percentage.

    Example:
        >>> pnn20_pct([800, 820, 850])
        50.0
    """
    return share_over_pct(successive_differences(rr_ms, is_nn, gap_before), 20)


def root_mean_square(differences_ms: Floats) -> float:
    return float(np.sqrt(differences_ms @ differences_ms / differences_ms.size))


def count_over(differences_ms: Floats, limit_ms: float) -> int:
    return int(np.count_nonzero(np.abs(differences_ms) > limit_ms + ROUNDING_MS))


def share_over_pct(differences_ms: Floats, limit_ms: float) -> float:
    return 100 * count_over(differences_ms, limit_ms) / differences_ms.size


@dataclass(frozen=True, eq=False)
class Blocks:
    """The mean and SD of the normal intervals in each block of time that they fill at least half."""

    length_s: float
    mean_ms: Floats
    sd_ms: Floats

    @property
    def sdann_ms(self) -> float:
        if self.mean_ms.size < 2:
            reason = Message(
                "It needs two blocks of {length:g} s, each at least half normal.", length=self.length_s
            )
            raise NotComputableError(reason)
        return sample_sd(self.mean_ms)

    @property
    def sdnn_index_ms(self) -> float:
        if not self.sd_ms.size:
            reason = Message(
                "It needs a block of {length:g} s that is at least half normal.", length=self.length_s
            )
            raise NotComputableError(reason)
        return float(self.sd_ms.mean())


def blocks(
    rr_ms: ArrayLike, is_nn: ArrayLike | None = None, time_s: ArrayLike | None = None, *, block_s: float = 300
) -> Blocks:
    """Cut the series into blocks of time, counted from the end of its first interval."""
    intervals, normal = intervals_and_mask(rr_ms, is_nn)
    require_count(np.count_nonzero(normal), 2)
    times = end_times(intervals, time_s)
    nn_ms = intervals[normal]
    block = np.floor((times[normal] - times[0] + _ROUNDING_S) / block_s)
    firsts = np.concatenate([[0], np.flatnonzero(block[1:] != block[:-1]) + 1])
    counts = np.diff(firsts, append=nn_ms.size)
    offsets = nn_ms - np.repeat(nn_ms[firsts], counts)
    sums, squares = np.add.reduceat(offsets, firsts), np.add.reduceat(offsets**2, firsts)
    mean_ms = nn_ms[firsts] + sums / counts
    kept = (mean_ms * counts >= 500 * block_s - ROUNDING_MS) & (counts > 1)
    variance = (squares - sums**2 / counts)[kept] / (counts[kept] - 1)
    return Blocks(block_s, mean_ms[kept], np.sqrt(np.maximum(variance, 0)))


@documented
def sdann_ms(
    rr_ms: ArrayLike, is_nn: ArrayLike | None = None, time_s: ArrayLike | None = None, *, block_s: float = 300
) -> float:
    """Standard deviation of the mean NN interval of each five-minute block (Task Force 1996).

    Returns:
        SDANN in milliseconds.

    Example:
        >>> round(sdann_ms([1000] * 300 + [750] * 400 + [500] * 600))  # Five minutes of each.
        250
    """
    return blocks(rr_ms, is_nn, time_s, block_s=block_s).sdann_ms


@documented
def sdnn_index_ms(
    rr_ms: ArrayLike, is_nn: ArrayLike | None = None, time_s: ArrayLike | None = None, *, block_s: float = 300
) -> float:
    """Mean of the SDNN of each five-minute block (Task Force 1996).

    Returns:
        The SDNN index in milliseconds.

    Example:
        >>> round(sdnn_index_ms([990, 1010] * 600))
        10
    """
    return blocks(rr_ms, is_nn, time_s, block_s=block_s).sdnn_index_ms


@documented
def breath_cycle_ms(
    rr_ms: ArrayLike, is_nn: ArrayLike | None = None, time_s: ArrayLike | None = None, *, window_s: float = 10
) -> float:
    """Estimated breath cycle: the mean range of NN in a window that moves beat by beat (Forcolin 2015).

    Parameters:
        window_s: The window's length. It counts if it lies within the series and NN intervals fill half of it.

    Returns:
        The mean range in milliseconds.

    Example:
        >>> breath_cycle_ms([950, 1050] * 30)
        100.0
    """
    intervals, normal = intervals_and_mask(rr_ms, is_nn)
    require_count(np.count_nonzero(normal), 2)
    nn_ms, times = intervals[normal], end_times(intervals, time_s)[normal]
    opens_s = times - window_s + _ROUNDING_S
    # np.interp follows sorted queries from one to the next, where searchsorted starts afresh for each.
    firsts = np.interp(opens_s, times, np.arange(1.0, times.size + 1), left=0).astype(np.int64)
    counts = np.arange(1, times.size + 1) - firsts
    total_ms = running_sums(nn_ms)
    filled = total_ms[1:] - total_ms[firsts] >= 500 * window_s
    kept = filled & (counts > 1) & (opens_s >= times[0] - nn_ms[0] / 1000)
    if not kept.any():
        reason = Message("It needs {length:g} s that are at least half normal.", length=window_s)
        raise NotComputableError(reason)
    return _mean_range(nn_ms, firsts[kept], counts[kept])


def _mean_range(values: Floats, firsts: Ints, counts: Ints) -> float:
    """Two runs whose length is a power of two cover any window, so each doubling serves many windows."""
    high, low, width, total = values, values, 1, 0.0
    while 2 * width <= counts.max():
        high, low = np.maximum(high[:-width], high[width:]), np.minimum(low[:-width], low[width:])
        width *= 2
        served = (counts >= width) & (counts < 2 * width)
        left = firsts[served]
        right = left + counts[served] - width
        total += np.maximum(high[left], high[right]).sum() - np.minimum(low[left], low[right]).sum()
    return float(total / counts.size)
