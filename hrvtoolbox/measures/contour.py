"""The contour of a set of normal densities: at each heart rate, the highest of them.

The contour is found exactly, as the pieces on which one curve stays on top. On a grid, curves as narrow
as 0.3 bpm would need thousands of points each, for sixty window offsets.
"""

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats

#: A contour runs to the published 250 bpm, or further if a curve does: to this many SDs above its mean.
_LEAST_END_BPM, _TAIL_SDS = 250.0, 8.0

# A curve takes over once it is higher by this share, so that equal or touching curves cannot stall the sweep.
_LEAD = 1e-9
# Rows are swept in batches of about this many curves, which stay in the processor's cache.
_CURVES_A_BATCH = 20_000


@dataclass(frozen=True, eq=False)
class Contour:
    """Piece `k` is the density with `mean_bpm[k]` and `sd_bpm[k]`, between borders `k` and `k + 1`."""

    borders_bpm: Floats
    mean_bpm: Floats
    sd_bpm: Floats

    def at(self, bpm: Floats) -> Floats:
        piece = np.searchsorted(self.borders_bpm[1:-1], bpm)
        return density(bpm, self.mean_bpm[piece], self.sd_bpm[piece])

    def area(self) -> float:
        scale_bpm = self.sd_bpm * math.sqrt(2)
        low, high = (
            sum(map(math.erf, ((ends_bpm - self.mean_bpm) / scale_bpm).tolist()))
            for ends_bpm in (self.borders_bpm[:-1], self.borders_bpm[1:])
        )
        return (high - low) / 2


def density(bpm: Floats, mean_bpm: Floats, sd_bpm: Floats) -> Floats:
    """The normal density, per bpm."""
    return np.exp(-0.5 * ((bpm - mean_bpm) / sd_bpm) ** 2) / (sd_bpm * math.sqrt(2 * math.pi))


def contours(mean_bpm: Floats, sd_bpm: Floats) -> list[Contour]:
    """The contour from 0 bpm up of each row of curves. A curve may be repeated to fill its row."""
    rows = max(1, _CURVES_A_BATCH // mean_bpm.shape[1])
    return [
        contour
        for first in range(0, len(mean_bpm), rows)
        for contour in _sweep(mean_bpm[first : first + rows], sd_bpm[first : first + rows])
    ]


@np.errstate(invalid="ignore", divide="ignore")
def _sweep(mean_bpm: Floats, sd_bpm: Floats) -> list[Contour]:
    """Walk up the rates in all rows at once, from each crossing to the next. Log densities are parabolas."""
    end_bpm = max(_LEAST_END_BPM, float(np.ceil((mean_bpm + _TAIL_SDS * sd_bpm).max())))
    middle, peak, bend = mean_bpm, -np.log(sd_bpm), -0.5 / sd_bpm**2
    rows, here = np.arange(len(middle)), np.zeros((len(middle), 1))
    row_starts = rows[:, None] * middle.shape[1]
    pieces = []
    while rows.size:
        height = here - middle
        half_slope = bend * height
        height *= half_slope
        height += peak
        leader = height.argmax(axis=1, keepdims=True)
        pieces.append((rows, here, leader))
        top = row_starts[: rows.size] + leader
        lag = np.subtract(height.take(top), height, out=height)
        lag += _LEAD
        half_slope -= half_slope.take(top)
        here = here + _first_overtaking(bend - bend.take(top), half_slope, lag)
        if here.max() >= end_bpm:
            going = here[:, 0] < end_bpm
            rows, here, middle, peak, bend = rows[going], here[going], middle[going], peak[going], bend[going]
    owners, starts_bpm, leaders = (np.concatenate(part, axis=None) for part in zip(*pieces, strict=True))
    by_row = np.split(np.argsort(owners, kind="stable"), np.cumsum(np.bincount(owners))[:-1])
    return [
        Contour(np.append(starts_bpm[own], end_bpm), means[leaders[own]], sds[leaders[own]])
        for own, means, sds in zip(by_row, mean_bpm, sd_bpm, strict=True)
    ]


def _first_overtaking(bend: Floats, half_slope: Floats, lag: Floats) -> Floats:
    """In each row, the least t > 0 at which some bend·t² + 2·half_slope·t rises through its `lag`."""
    # This becomes 1/t. It is NaN, zero or negative for the leader and for curves that never catch up.
    nearness = bend * lag
    nearness += half_slope**2
    np.sqrt(nearness, out=nearness)
    nearness += half_slope
    nearness /= lag
    return 1 / np.abs(np.fmax.reduce(nearness, axis=1, initial=0.0, keepdims=True))
