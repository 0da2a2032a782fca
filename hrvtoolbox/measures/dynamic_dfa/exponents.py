"""Dynamic detrended fluctuation analysis: the scaling exponent by time and scale (Pukkila 2021).

The residual of a box does not depend on the segment that it lies in, so it is worked out once, for every
starting place together, and grown by one point from each scale to the next.
"""

import math
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Floats, Ints
from ...beats.series import CleanSeries
from ...docstrings import documented
from ...errors import DataError
from ...messages import Message

#: The smallest scale, and the length of a segment in boxes (Pukkila 2021).
SMALLEST_SCALE = 5
SEGMENT_BOXES = 5

# A fluctuation under a nanosecond is the rounding of time stamps, not variation.
_FLAT_MS2 = 1e-12
# Segments worked on together: few enough to stay in the processor's cache, so that time grows with length.
_BLOCK = 12_000
# Scales done while a block is in that cache. More would hold more rows of a long record in memory.
_SCALES_AT_ONCE = 8


@dataclass(frozen=True, eq=False)
class NormalIntervals:
    """The normal intervals of a series, joined end to end."""

    nn_ms: Floats
    time_s: Floats
    #: The intervals that come directly after a long gap.
    breaks: Ints

    @classmethod
    def of(cls, series: CleanSeries, long_gap_s: float) -> Self:
        nn_ms, time_s = series.rr_ms[series.is_nn], series.time_s[series.is_nn]
        silence_s = np.diff(time_s) - nn_ms[1:] / 1000
        return cls(nn_ms, time_s, np.flatnonzero(silence_s > long_gap_s) + 1)

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        """Several stretches as one, with a break between each and the next so that no segment spans two."""
        firsts = np.cumsum([0, *map(len, parts)])
        breaks = np.concatenate(
            [[first, *(first + part.breaks)] for first, part in zip(firsts, parts, strict=False)]
        )
        return cls(
            np.concatenate([part.nn_ms for part in parts]),
            np.concatenate([part.time_s for part in parts]),
            np.unique(breaks[(breaks > 0) & (breaks < firsts[-1])]),
        )

    def __len__(self) -> int:
        return self.nn_ms.size

    def part(self, first: int, stop: int) -> Self:
        inside = self.breaks[(self.breaks > first) & (self.breaks < stop)]
        return type(self)(self.nn_ms[first:stop], self.time_s[first:stop], inside - first)

    def between(self, start_s: float, end_s: float) -> Self:
        first, stop = np.searchsorted(self.time_s, [start_s, end_s])
        return self.part(int(first), int(stop))

    @property
    def longest_run(self) -> int:
        """The most intervals in a row with no long gap among them."""
        return int(np.diff([0, *self.breaks, len(self)]).max())


@documented
def dynamic_exponents(
    nn_ms: ArrayLike,
    scales: Iterable[int],
    segment_boxes: int = SEGMENT_BOXES,
    breaks: Iterable[int] = (),
) -> Iterator[tuple[int, Floats]]:
    """The DFA exponent α at each scale, in a segment that moves on beat by beat (Pukkila 2021).

    Parameters:
        scales: The box sizes in beats, from 5 up.

    Returns:
        Pairs of a scale, in rising order, and its α for the segment that starts at each interval. α is NaN
        where the segment does not vary or spans a break. A scale too large for the series has no values.

    Example:
        >>> noise = np.random.default_rng(0).normal(800, 20, 5000)
        >>> [(scale, f"{alpha.mean():.1f}") for scale, alpha in dynamic_exponents(noise, [30])]
        [(30, '0.5')]
    """
    values = np.asarray(nn_ms, dtype=np.float64)
    rising = sorted({int(scale) for scale in scales})
    if values.ndim != 1 or not np.isfinite(values).all():
        raise DataError(Message("Dynamic DFA needs one row of intervals, with no value missing."))
    if not rising or rising[0] < SMALLEST_SCALE or segment_boxes < 2:
        raise DataError(Message("Dynamic DFA needs scales of 5 or more, and segments of at least two boxes."))
    return _exponents(values, rising, segment_boxes, list(breaks))


@documented
def range_exponents(
    nn_ms: Floats, low: int, high: int, segment_boxes: int = SEGMENT_BOXES, breaks: Iterable[int] = ()
) -> Floats:
    """The DFA exponent α over a range of scales, in a segment that moves on beat by beat (Pukkila 2021).

    Parameters:
        low: The smallest scale, in beats.
        high: The largest scale, which also sets the segment's length.

    Returns:
        The slope of ln F on ln scale for the segment that starts at each interval: 0.5 for white noise.

    Example:
        >>> print(range_exponents(np.random.default_rng(0).normal(800, 20, 5000), 20, 40).mean().round(1))
        0.5
    """
    length = segment_boxes * high
    if nn_ms.size < length:
        return np.empty(0)
    centred = np.log(np.arange(low, high + 1))
    centred -= centred.mean()
    weights = centred / (2 * centred @ centred)  # Halved, because the logarithms are of F squared.
    slopes = np.zeros(nn_ms.size - length + 1)
    for first in range(0, slopes.size, _BLOCK):
        for size, residuals in _box_residuals(nn_ms[first : first + _BLOCK + length - 1], high):
            if size >= low:
                squared = _mean_squares(residuals, size, length)
                slopes[first : first + _BLOCK] += weights[size - low] * np.log(squared)
    return _without_breaks(slopes, length, breaks)


def _exponents(
    values: Floats, scales: list[int], boxes: int, breaks: list[int]
) -> Iterator[tuple[int, Floats]]:
    fitting = [scale for scale in scales if boxes * scale <= values.size]
    overlap = boxes * max(fitting, default=0)
    block = max(_BLOCK, 4 * overlap)
    blocks = {
        first: _block_exponents(values[first : first + block + overlap], fitting, boxes)
        for first in range(0, values.size, block)
    }
    for place in range(0, len(scales), _SCALES_AT_ONCE):
        group = scales[place : place + _SCALES_AT_ONCE]
        alphas = [np.empty(max(values.size - boxes * scale + 1, 0)) for scale in group]
        for first, block_alphas in blocks.items():
            for alpha in alphas:
                if first < alpha.size:
                    alpha[first : first + block] = next(block_alphas)[:block]
        for scale in group:
            yield scale, _without_breaks(alphas.pop(0), boxes * scale, breaks)


def _block_exponents(values: Floats, scales: list[int], boxes: int) -> Iterator[Floats]:
    wanted = set(scales)
    latest: deque[Floats] = deque(maxlen=3)
    for size, residuals in _box_residuals(values, scales[-1] + 1):
        latest.append(residuals)
        if size - 1 in wanted:
            yield _local_slope(latest, size - 1, boxes * (size - 1))


def _local_slope(residuals: Iterable[Floats], scale: int, length: int) -> Floats:
    """The three-point derivative of ln F by ln s, from the boxes of `scale` - 1, `scale` and `scale` + 1."""
    below, at, above = (_mean_squares(each, size, length) for size, each in enumerate(residuals, scale - 1))
    down, up = math.log(scale / (scale - 1)), math.log((scale + 1) / scale)
    spread = 2 * down * up * (down + up)  # Doubled, because the logarithms are of F squared.
    return down**2 / spread * np.log(above / at) - up**2 / spread * np.log(below / at)


def _box_residuals(values: Floats, largest: int) -> Iterator[tuple[int, Floats]]:
    """Each box size from 3 up, with the sum of squares about a fitted line of the box at every start.

    This is recursive least squares on the cumulated series, written in terms of the successive differences.
    The cumulated series itself is never formed: on a long record its size would swamp the residuals.
    """
    differences = np.diff(values)[1:]
    # Of the line so far: how far its slope is above the last value, and how far it ends under the last point.
    lead, miss, squares = np.zeros((3, differences.size))
    for size in range(3, min(largest, values.size) + 1):
        count = values.size - size + 1
        surprise = differences[size - 3 :] - lead[:count]
        error = surprise + miss[:count]
        miss = error * ((size - 1) * (size - 2) / (size * (size + 1)))
        lead = error * (6 / (size * (size + 1))) - surprise
        squares = squares[:count] + error * miss
        yield size, squares


def _mean_squares(residuals: Floats, size: int, length: int) -> Floats:
    """F squared for boxes of `size` in every segment of `length`; NaN where there is no variation."""
    boxes = length - size + 1
    squared = _sliding_sums(residuals, boxes) * (1 / (boxes * size))
    if squared.min() < _FLAT_MS2:
        squared[squared < _FLAT_MS2] = np.nan
    return squared


def _sliding_sums(values: Floats, width: int) -> Floats:
    """Sums of every `width` values in a row, built by doubling.

    Differences of a running total would be quicker, but lose a quiet stretch that follows an artefact.
    """
    sums, held = values, 1
    for digit in f"{width:b}"[1:]:
        sums, held = sums[:-held] + sums[held:], 2 * held
        if digit == "1":
            sums = sums[:-1]
            sums += values[held:]
            held += 1
    return sums


def _without_breaks(alpha: Floats, length: int, breaks: Iterable[int]) -> Floats:
    for after in breaks:
        alpha[max(after - length + 1, 0) : after] = np.nan
    return alpha
