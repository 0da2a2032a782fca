"""Measures of the shape of a histogram: triangular index, TINN, logarithmic index, stress index."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, running_sums
from ..docstrings import documented
from ..errors import NotComputableError
from ..messages import Message
from .intervals import ROUNDING_MS, normal_intervals, require_variation, successive_differences

#: 1/128 s, the sampling step of the recorders on which the norms were made (Task Force 1996).
STANDARD_BIN_MS = 7.8125
#: The shape of a histogram of fewer intervals is chance (own rule).
FEWEST_INTERVALS = 20
# Repaired and hand-placed beats lie between a recorder's steps, so not every interval need be on one.
_ON_STEP_SHARE = 0.9
# Sampling rates coarse enough to beat against the bins.
_COARSE_RATES_HZ = (100, 120, 125, 128, 200, 250, 256)
# Uncleaned series may hold a pause of hours, which would need millions of empty bins.
_LONGEST_BINNED_MS = 60_000


@dataclass(frozen=True, eq=False)
class Histogram:
    """Counts in equal bins from 0 ms. They are fractions where a sampling step straddles two bins."""

    bin_ms: float
    counts: Floats

    @property
    def edges_ms(self) -> Floats:
        return np.arange(self.counts.size + 1.0) * self.bin_ms

    @property
    def centres_ms(self) -> Floats:
        return (np.arange(self.counts.size) + 0.5) * self.bin_ms

    @property
    def triangular_index(self) -> float:
        return float(self.counts.sum() / self.counts.max())


@dataclass(frozen=True)
class Triangle:
    """The least-squares triangle whose apex is the top of the tallest bin."""

    left_ms: float
    apex_ms: float
    right_ms: float
    height: float

    @property
    def tinn_ms(self) -> float:
        return self.right_ms - self.left_ms

    def height_at(self, interval_ms: Floats) -> Floats:
        return np.interp(interval_ms, [self.left_ms, self.apex_ms, self.right_ms], [0, self.height, 0])


@dataclass(frozen=True, eq=False)
class Decay:
    """The curve `height · exp(−rate · d)`, fitted to the histogram of absolute successive differences d."""

    histogram: Histogram
    height: float
    rate_per_ms: float

    def height_at(self, difference_ms: Floats) -> Floats:
        return self.height * np.exp(-self.rate_per_ms * difference_ms)


def nn_histogram(
    rr_ms: ArrayLike,
    is_nn: ArrayLike | None = None,
    *,
    bin_ms: float = STANDARD_BIN_MS,
    prevent_aliasing: bool = True,
) -> Histogram:
    """The histogram of the NN intervals."""
    nn_ms = normal_intervals(rr_ms, is_nn, at_least=FEWEST_INTERVALS)
    return _histogram(nn_ms, bin_ms, _sampling_step_ms(nn_ms) if prevent_aliasing else None, centred=False)


@documented
def triangular_index(
    rr_ms: ArrayLike, is_nn: ArrayLike | None = None, *, bin_ms: float = STANDARD_BIN_MS
) -> float:
    """Number of NN intervals over the height of their histogram (Task Force 1996).

    Returns:
        The index, which has no unit.

    Example:
        >>> triangular_index([800] * 10 + [900] * 10)
        2.0
    """
    return nn_histogram(rr_ms, is_nn, bin_ms=bin_ms).triangular_index


@documented
def tinn_ms(rr_ms: ArrayLike, is_nn: ArrayLike | None = None, *, bin_ms: float = STANDARD_BIN_MS) -> float:
    """Base of the triangle that best fits the histogram of NN intervals (Task Force 1996).

    Returns:
        TINN in milliseconds.

    Example:
        >>> tinn_ms([795] * 10 + [805] * 20 + [815] * 10, bin_ms=10)  # From 785 to 825.
        40.0
    """
    return fit_triangle(nn_histogram(rr_ms, is_nn, bin_ms=bin_ms)).tinn_ms


def fit_triangle(histogram: Histogram) -> Triangle:
    """With the apex fixed, each side is a fit of its own. The corners lie on bin centres."""
    _require_shape(histogram)
    peak = int(histogram.counts.argmax())
    apex_ms = (peak + 0.5) * histogram.bin_ms
    left_ms = apex_ms - histogram.bin_ms * _best_reach(histogram.counts[peak::-1])
    right_ms = apex_ms + histogram.bin_ms * _best_reach(histogram.counts[peak:])
    return Triangle(left_ms, apex_ms, right_ms, float(histogram.counts[peak]))


@documented
def log_index_per_ms(
    rr_ms: ArrayLike,
    is_nn: ArrayLike | None = None,
    gap_before: ArrayLike | None = None,
    *,
    bin_ms: float = STANDARD_BIN_MS,
) -> float:
    """Logarithmic index: how fast the histogram of absolute successive differences falls (Task Force 1996).

    Returns:
        The k of the `A · exp(−k · difference)` that fits best, in 1/ms.

    Example:
        >>> differences = np.repeat([1, 11, 21, 31, 41], [64, 32, 16, 8, 4])
        >>> round(log_index_per_ms(800 + differences.cumsum(), bin_ms=10), 2)  # ln 2 / 10
        0.07
    """
    return fit_difference_decay(rr_ms, is_nn, gap_before, bin_ms=bin_ms).rate_per_ms


def fit_difference_decay(
    rr_ms: ArrayLike,
    is_nn: ArrayLike | None = None,
    gap_before: ArrayLike | None = None,
    *,
    bin_ms: float = STANDARD_BIN_MS,
    prevent_aliasing: bool = True,
) -> Decay:
    """The least-squares exponential whose rate is the logarithmic index (Task Force 1996)."""
    nn_ms = normal_intervals(rr_ms, is_nn, at_least=FEWEST_INTERVALS)
    require_variation(nn_ms)
    differences_ms = np.abs(successive_differences(rr_ms, is_nn, gap_before, at_least=FEWEST_INTERVALS - 1))
    histogram = _histogram(
        differences_ms, bin_ms, _sampling_step_ms(nn_ms) if prevent_aliasing else None, centred=True
    )
    _require_shape(histogram)
    bins = np.flatnonzero(histogram.counts)
    # For a given rate the best height has a closed form, which leaves a search in one dimension.
    low, high = np.log(1e-3), np.log(10.0)
    for _ in range(4):
        log_rates = np.linspace(low, high, 33)
        rates = np.exp(log_rates)
        overlap = np.exp(-np.outer(rates, bins)) @ histogram.counts[bins]
        heights = overlap * -np.expm1(-2 * rates)  # The curve's squares, summed over all bins for ever.
        best = int(np.argmax(overlap * heights))
        low, high = log_rates[max(best - 1, 0)], log_rates[min(best + 1, 32)]
    return Decay(histogram, float(heights[best] * np.exp(rates[best] / 2)), float(rates[best] / bin_ms))


@documented
def stress_index(rr_ms: ArrayLike, is_nn: ArrayLike | None = None, *, bin_ms: float = 50) -> float:
    """Square root of Baevsky's stress index, AMo / (2 · Mo · MxDMn) (Baevsky 2008).

    Returns:
        The index, which is high when the histogram of NN intervals is tall and narrow.

    Example:
        >>> round(stress_index([625] * 16 + [825] * 9))  # √(64 % / (2 · 0.625 s · 0.2 s))
        16
    """
    nn_ms = normal_intervals(rr_ms, is_nn, at_least=FEWEST_INTERVALS)
    require_variation(nn_ms)
    histogram = _histogram(nn_ms, bin_ms, None, centred=False)
    mode_s = histogram.centres_ms[histogram.counts.argmax()] / 1000
    amplitude_pct = 100 * histogram.counts.max() / nn_ms.size
    return float(np.sqrt(amplitude_pct / (2 * mode_s * np.ptp(nn_ms) / 1000)))


def _histogram(values_ms: Floats, bin_ms: float, step_ms: float | None, *, centred: bool) -> Histogram:
    """With a sampling step, each value is put back on its step and spread over the width of one.

    Intervals spread upwards, so that at 128 Hz each standard bin is exactly one step. Absolute differences
    spread both ways (`centred`), because a difference of 0 stands for half as wide a range as the others.
    """
    values_ms = np.minimum(values_ms, _LONGEST_BINNED_MS)
    if step_ms is None:
        return Histogram(
            bin_ms, np.bincount(((values_ms + ROUNDING_MS) / bin_ms).astype(np.int64)).astype(float)
        )
    per_step = np.bincount((values_ms / step_ms + 0.5).astype(np.int64))
    borders_ms = np.maximum(np.arange(per_step.size + 1) - 0.5 * centred, 0) * step_ms
    edges_ms = np.arange(np.ceil(borders_ms[-1] / bin_ms) + 1) * bin_ms
    return Histogram(bin_ms, np.diff(np.interp(edges_ms, borders_ms, running_sums(per_step))))


def _sampling_step_ms(nn_ms: Floats) -> float | None:
    """The recorder's sampling step if it is coarse, even after rounding to whole milliseconds."""
    sample = nn_ms[:: nn_ms.size // 500 | 1]
    rates_hz = np.array(_COARSE_RATES_HZ)[:, np.newaxis]
    steps = np.rint(sample * rates_hz / 1000)
    off_ms = np.abs(sample - steps * 1000 / rates_hz)
    whole_ms = np.mean(np.abs(sample - np.rint(sample)) < 0.01) >= _ON_STEP_SHARE
    on_step = (off_ms < (0.99 if whole_ms else 0.1)).mean(axis=1) >= _ON_STEP_SHARE
    for row in sorted(np.flatnonzero(on_step), key=lambda row: off_ms[row].mean()):
        # A few round numbers, such as 750 and 1,000, lie on many grids without filling any.
        if np.count_nonzero(np.diff(np.unique(steps[row])) == 1) >= 2:
            return 1000 / _COARSE_RATES_HZ[row]
    return None


def _best_reach(side: Floats) -> int:
    """How many bins from the apex, `side[0]`, the triangle should come down to 0."""
    counts = np.pad(side, (0, side.size))
    distance = np.arange(counts.size)
    reach = distance + 1
    overlap = np.cumsum(counts) - np.cumsum(counts * distance) / reach
    own_squares = (reach + 1) * (2 * reach + 1) / (6 * reach)
    return int(reach[np.argmin(side[0] * own_squares - 2 * overlap)])


def _require_shape(histogram: Histogram) -> None:
    if np.count_nonzero(histogram.counts) < 3:
        raise NotComputableError(Message("The histogram has too few bins to fit a shape to."))
