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


def _sweep(mean_bpm: Floats, sd_bpm: Floats) -> list[Contour]:
    """Walk up the rates in all rows at once, from each crossing to the next. Log densities are parabolas."""
    rows = np.arange(len(mean_bpm))
    peak, bend = -np.log(sd_bpm), -0.5 / sd_bpm**2
    end_bpm = max(_LEAST_END_BPM, float(np.ceil((mean_bpm + _TAIL_SDS * sd_bpm).max())))
    borders, leaders = [np.zeros(rows.size)], []
    while borders[-1].min() < end_bpm:
        here = borders[-1]
        height = here[:, None] - mean_bpm
        half_slope = bend * height
        height *= half_slope
        height += peak
        leader = height.argmax(axis=1)
        lag = np.subtract(height[rows, leader, None], height, out=height)
        lag += _LEAD
        half_slope -= half_slope[rows, leader, None]
        ahead = _first_overtaking(bend - bend[rows, leader, None], half_slope, lag)
        borders.append(np.minimum(here + ahead, end_bpm))
        leaders.append(leader)
    by_row = zip(np.transpose(borders), np.transpose(leaders), mean_bpm, sd_bpm, strict=True)
    return [Contour(edges, means[on_top], sds[on_top]) for edges, on_top, means, sds in by_row]


def _first_overtaking(bend: Floats, half_slope: Floats, lag: Floats) -> Floats:
    """In each row, the least t > 0 at which some bend·t² + 2·half_slope·t rises through its `lag`."""
    with np.errstate(invalid="ignore", divide="ignore"):
        # This becomes 1/t. It is NaN, zero or negative for the leader and for curves that never catch up.
        nearness = bend * lag
        nearness += half_slope**2
        np.sqrt(nearness, out=nearness)
        nearness += half_slope
        nearness /= lag
        nearest = np.fmax.reduce(nearness, axis=1, initial=0.0)
        return 1 / np.abs(nearest)
