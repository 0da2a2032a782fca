"""The normal intervals as a signal over time: resampled, detrended, and with its long gaps known."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Floats, Mask
from ...errors import NotComputableError
from ...messages import Message
from ...profile.settings.spectrum import SpectrumSettings
from ..detrending import smooth_trend
from ..intervals import end_times, intervals_and_mask, require_count, require_variation

_FEWEST_INTERVALS = 10
# A wrong date in a file can make a gap of years, which must not be resampled.
_MOST_SAMPLES = 16_000_000
# The spline is read in pieces that fit the processor's cache.
_PIECE = 16_384
# A system of up to this many equations is solved as a full matrix.
_SOLVED_WHOLE = 48


@dataclass(frozen=True, eq=False)
class Tachogram:
    """Normal intervals at strictly rising times. Each form of it is made when first asked for."""

    time_s: Floats
    nn_ms: Floats
    #: For each interval but the last: a long gap follows it.
    long_gap_after: Mask
    settings: SpectrumSettings

    @property
    def span_s(self) -> float:
        return float(self.time_s[-1] - self.time_s[0])

    @property
    def n_samples(self) -> int:
        return int(self.span_s * self.settings.resampling_hz + 1e-6) + 1

    @property
    def grid_s(self) -> Floats:
        """The times of the evenly spaced samples."""
        return self.time_s[0] + np.arange(self.n_samples) / self.settings.resampling_hz

    @cached_property
    def gaps_s(self) -> tuple[Floats, Floats]:
        """When each long gap opens, and when it closes."""
        return self.time_s[:-1][self.long_gap_after], self.time_s[1:][self.long_gap_after]

    @cached_property
    def trend_ms(self) -> Floats:
        """What detrending removes at each beat: the mean, where it is off."""
        if not self.settings.detrend_lambda:
            return np.full(self.nn_ms.size, self.nn_ms.mean())
        if self.settings.detrend_on == "beats":
            return smooth_trend(self.nn_ms, self.settings.detrend_lambda, self.long_gap_after)
        return np.interp(self.time_s, self.grid_s, self._resampled_with_trend[1])

    @cached_property
    def beats_ms(self) -> Floats:
        """The intervals less their trend."""
        return self.nn_ms - self.trend_ms

    @cached_property
    def samples_ms(self) -> Floats:
        """The detrended intervals, evenly sampled: with a mean of 0 outside long gaps, and straight across them."""
        if self.settings.detrend_lambda and self.settings.detrend_on == "resampled":
            samples = np.subtract(*self._resampled_with_trend)
        else:
            samples = self._resample(self.beats_ms)
        samples -= samples[~self._in_gap].mean() if self.long_gap_after.any() else samples.mean()
        return samples

    @cached_property
    def _in_gap(self) -> Mask:
        opens, closes = ((edge_s - self.time_s[0]) * self.settings.resampling_hz for edge_s in self.gaps_s)
        inside = np.zeros(self.n_samples, dtype=bool)
        for first, stop in zip(opens.astype(int) + 1, np.ceil(closes).astype(int), strict=True):
            inside[first:stop] = True
        return inside

    @cached_property
    def _resampled_with_trend(self) -> tuple[Floats, Floats]:
        samples = self._resample(self.nn_ms)
        breaks = self._in_gap[:-1] | self._in_gap[1:]
        return samples, smooth_trend(samples, self.settings.detrend_lambda, breaks)

    def _resample(self, values: Floats) -> Floats:
        knots = (self.time_s - self.time_s[0]) * self.settings.resampling_hz
        return _spline_samples(knots, values, self.long_gap_after, self.n_samples)


def tachogram(
    rr_ms: ArrayLike,
    is_nn: ArrayLike | None,
    time_s: ArrayLike | None,
    settings: SpectrumSettings,
    long_gap_s: float,
) -> Tachogram:
    """The NN intervals over time. A long gap is more than `long_gap_s` that none of them covers."""
    intervals, normal = intervals_and_mask(rr_ms, is_nn)
    times, nn_ms = end_times(intervals, time_s)[normal], intervals[normal]
    later = np.diff(times, prepend=-np.inf) > 0
    if not later.all():
        times, nn_ms = times[later], nn_ms[later]
    require_count(nn_ms.size, _FEWEST_INTERVALS)
    require_variation(nn_ms)
    # An interval that is itself so long can only be a pause in a series that was not cleaned.
    own_s = np.where(nn_ms[1:] > 1000 * long_gap_s, 0, nn_ms[1:] / 1000)
    signal = Tachogram(times, nn_ms, np.diff(times) - own_s > long_gap_s + 1e-6, settings)
    if signal.n_samples > _MOST_SAMPLES:
        raise NotComputableError(
            Message("The recording spans too long a time for a spectrum. Analyse a part of it.")
        )
    return signal


def _spline_samples(knots: Floats, values: Floats, straight: Mask, count: int) -> Floats:
    """A cubic spline read at 0, 1, 2…, with the `straight` pieces as lines.

    scipy's CubicSpline gives the same numbers, but importing it takes longer than analysing a day.
    """
    widths = np.diff(knots)
    slopes = np.diff(values) / widths
    curvature = _curvatures(widths, slopes)
    left, right = curvature[:-1].copy(), curvature[1:]
    left[straight] = right[straight] = 0
    cubic, square, linear = (right - left) / (6 * widths), left / 2, slopes - widths * (2 * left + right) / 6
    knots_passed = np.bincount(np.ceil(knots[1:-1]).astype(np.int64), minlength=count)[:count]
    pieces = np.cumsum(knots_passed, out=knots_passed)
    samples = np.empty(count)
    for first in range(0, count, _PIECE):
        piece = pieces[first : first + _PIECE]
        x = np.arange(first, first + piece.size, dtype=float) - knots[piece]
        total = cubic[piece]
        for coefficient in square, linear, values:
            total *= x
            total += coefficient[piece]
        samples[first : first + _PIECE] = total
    return samples


def _curvatures(widths: Floats, slopes: Floats) -> Floats:
    """The spline's second derivative at each knot."""
    lower, diagonal, upper = widths[1:-1].copy(), 2 * (widths[:-1] + widths[1:]), widths[1:-1].copy()
    first, last = _end_weights(widths[0], widths[1]), _end_weights(widths[-1], widths[-2])
    diagonal[0] += widths[0] * first[0]
    upper[0] += widths[0] * first[1]
    diagonal[-1] += widths[-1] * last[0]
    lower[-1] += widths[-1] * last[1]
    inner = solve_tridiagonal(lower, diagonal, upper, 6 * np.diff(slopes))
    return np.concatenate([[first @ inner[:2]], inner, [last @ inner[:-3:-1]]])


def solve_tridiagonal(lower: Floats, diagonal: Floats, upper: Floats, right: Floats) -> Floats:
    """Solve a system whose diagonal dominates, by cyclic reduction: the odd rows are folded into the even ones.

    For a day this is quicker than LAPACK, which goes row by row, and it needs no import of scipy.
    """
    if diagonal.size <= _SOLVED_WHOLE:
        matrix = np.diag(diagonal) + np.diag(lower, -1) + np.diag(upper, 1)
        return np.linalg.solve(matrix, right).astype(np.float64)
    # An odd unknown is `own`, less `back` times the one before it and `on` times the one after it, if any.
    odd, inner = diagonal.size // 2, (diagonal.size - 1) // 2
    own, back, on = right[1::2] / diagonal[1::2], lower[::2] / diagonal[1::2], upper[1::2] / diagonal[1:-1:2]
    to_next, to_previous = upper[::2], lower[1::2]
    even_diagonal, even_right = diagonal[::2].copy(), right[::2].copy()
    even_diagonal[:odd] -= to_next * back
    even_diagonal[1:] -= to_previous * on
    even_right[:odd] -= to_next * own
    even_right[1:] -= to_previous * own[:inner]
    even = solve_tridiagonal(-to_previous * back[:inner], even_diagonal, -to_next[:inner] * on, even_right)
    solution = np.empty(diagonal.size)
    solution[::2], solution[1::2] = even, own - back * even[:odd]
    solution[1:-1:2] -= on * even[1:]
    return solution


def _end_weights(outer_width: float, inner_width: float) -> Floats:
    """An end's second derivative from the two next to it: the last two pieces are one cubic, as in Kubios.

    Carried across missing beats that cubic would swing wildly, so there the spline runs out straight.
    """
    ratio = outer_width / inner_width
    return np.array([1 + ratio, -ratio]) if ratio < 1.75 else np.zeros(2)
