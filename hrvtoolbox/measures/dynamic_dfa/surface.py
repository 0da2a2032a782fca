"""The exponent α on a grid of time and scale, as fine as a screen can show."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Ints, running_sums
from ...profile.settings.ddfa import DdfaSettings
from .exponents import NormalIntervals, dynamic_exponents

# On a logarithmic axis more rows than this would share pixels.
_MOST_ROWS = 200
_RATE_REACH = 2


@dataclass(frozen=True, eq=False)
class Surface:
    #: The borders of the columns, in seconds. There is one more than there are columns.
    edges_s: Floats
    scales: Ints
    #: A row a scale: the mean α of the segments whose middle is in each column. NaN where there is none.
    alpha: Floats
    #: The mean heart rate in and around each column; NaN in a gap.
    rate_bpm: Floats

    @property
    def middles_s(self) -> Floats:
        return (self.edges_s[:-1] + self.edges_s[1:]) / 2

    @property
    def span_s(self) -> tuple[float, float]:
        return float(self.edges_s[0]), float(self.edges_s[-1])

    def at(self, time_s: float, scale: float) -> tuple[int, float]:
        """The scale of the row nearest to a point, and α there."""
        row = int(np.abs(np.log(self.scales / scale)).argmin())
        column = int(np.searchsorted(self.edges_s, time_s)) - 1
        inside = 0 <= column < self.rate_bpm.size
        return int(self.scales[row]), float(self.alpha[row, column]) if inside else np.nan


def alpha_surface(
    normal: NormalIntervals,
    settings: DdfaSettings,
    span_s: tuple[float, float],
    columns: int,
    most_rows: int = _MOST_ROWS,
) -> Surface:
    """The surface over a span of time. Only the intervals that bear on that span are worked on."""
    low, high = settings.scales
    scales = np.arange(low, high + 1)
    if scales.size > most_rows:
        scales = np.unique(np.geomspace(low, high, most_rows).round().astype(np.int64))
    edges_s = np.linspace(*span_s, columns + 1)
    first, stop = np.searchsorted(normal.time_s, span_s).tolist()
    reach = settings.segment_boxes * high // 2 + 2
    near = normal.part(max(first - reach, 0), stop + reach)
    firsts, stops = _column_members(near, edges_s)
    alpha = np.empty((scales.size, columns))
    for row, (scale, values) in enumerate(
        dynamic_exponents(near.nn_ms, scales, settings.segment_boxes, near.breaks)
    ):
        to_middle = settings.segment_boxes * scale // 2
        alpha[row] = _means(values, firsts - to_middle, stops - to_middle)
    return Surface(edges_s, scales, alpha, _rate_bpm(near, firsts, stops))


def _rate_bpm(normal: NormalIntervals, firsts: Ints, stops: Ints) -> Floats:
    """Each column with its neighbours: a line that swings in every column would hide the surface."""
    places = np.arange(firsts.size)
    before, after = (np.clip(places + shift, 0, places[-1]) for shift in (-_RATE_REACH, _RATE_REACH))
    known = ~np.isnan(_means(normal.nn_ms, firsts, stops))
    return np.where(known, 60_000 / _means(normal.nn_ms, firsts[before], stops[after]), np.nan)


def _column_members(normal: NormalIntervals, edges_s: Floats) -> tuple[Ints, Ints]:
    """The run of intervals that end in each column.

    A column narrower than a beat takes the interval that is under way, unless it lies in a long gap.
    """
    places = np.searchsorted(normal.time_s, edges_s)
    firsts, stops = places[:-1], places[1:]
    under_way = (firsts == stops) & ~np.isin(firsts, [0, *normal.breaks])
    return firsts, stops + under_way


def _means(values: Floats, firsts: Ints, stops: Ints) -> Floats:
    """The mean of each run of `values`, leaving out those that are missing."""
    known = ~np.isnan(values)
    totals = running_sums(np.where(known, values, 0))
    counts = running_sums(known)
    firsts, stops = firsts.clip(0, values.size), stops.clip(0, values.size)
    count = counts[stops] - counts[firsts]
    return np.divide(totals[stops] - totals[firsts], count, out=np.full(count.size, np.nan), where=count > 0)
