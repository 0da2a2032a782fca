"""The feature sets `conventional` and `ddfa`, on windows of a fixed number of normal intervals."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..arrays import Floats, Ints, Mask, running_sums
from ..beats.series import CleanSeries
from ..errors import NotComputableError
from ..measures.dfa import FEWEST_BOXES
from ..measures.dynamic_dfa.exponents import NormalIntervals, dynamic_exponents
from ..measures.intervals import ROUNDING_MS, successive_nn_mask
from ..messages import Message
from ..profile.settings.dfa import DfaSettings
from ..segments.epoch_cutting import window_starts
from .feature_names import DDFA_SCALES, ddfa_name

_BLOCK = 256
# Below this a squared fluctuation is the rounding error of the sums.
_FLAT_MS2 = 1e-6


@dataclass(frozen=True, eq=False)
class Windows:
    """Windows of `size` normal intervals. None reaches across a long gap."""

    normal: NormalIntervals
    #: For each normal interval but the last: the next one is its direct neighbour.
    links: Mask
    size: int
    #: Which samples have a window, and the first interval of each that has.
    present: Mask
    first: Ints

    @classmethod
    def stepped(cls, series: CleanSeries, size: int, step: int, long_gap_s: float) -> Self:
        normal = NormalIntervals.of(series, long_gap_s)
        first = window_starts(normal, size, step)
        if not first.size:
            raise NotComputableError(
                Message("It needs {count} normal intervals without a long gap.", count=size)
            )
        return cls(normal, _links(series), size, np.ones(first.size, dtype=bool), first)

    @classmethod
    def centred(cls, series: CleanSeries, middle_s: Floats, size: int, long_gap_s: float) -> Self:
        """A window on each time. Near an end or a long gap it moves inwards as far as it has to."""
        normal = NormalIntervals.of(series, long_gap_s)
        middle = np.rint(np.interp(middle_s, normal.time_s, np.arange(len(normal)))).astype(np.int64)
        borders = np.array([0, *normal.breaks, len(normal)])
        run = np.searchsorted(borders, middle, side="right") - 1
        start, stop = borders[run], borders[run + 1]
        present = stop - start >= size
        return cls(
            normal, _links(series), size, present, np.clip(middle - size // 2, start, stop - size)[present]
        )

    def span_s(self, margin: int = 0) -> Floats:
        """Two rows: when each window starts and ends, with `margin` more intervals on each side."""
        first = np.maximum(self.first - margin, 0)
        last = np.minimum(self.first + self.size + margin, len(self.normal)) - 1
        start_s = self.normal.time_s[first] - self.normal.nn_ms[first] / 1000
        return np.array([self._by_sample(start_s), self._by_sample(self.normal.time_s[last])])

    def ddfa_span_s(self, segment_boxes: int) -> Floats:
        """An α whose time is in the window comes from a segment that may reach half its length outside."""
        return self.span_s(segment_boxes * max(DDFA_SCALES) // 2 + 1)

    def varies(self) -> Mask:
        changes = np.abs(np.diff(self.normal.nn_ms)) > ROUNDING_MS
        return _sums(changes, self.first, self.first + self.size - 1) > 0

    def conventional(self, dfa: DfaSettings) -> dict[str, Floats]:
        differences_ms = np.abs(np.diff(self.normal.nn_ms)) * self.links
        last = self.first + self.size - 1
        n_differences = _sums(self.links, self.first, last)
        n_differences[n_differences == 0] = np.nan
        values = {
            "mean_nn_ms": _sums(self.normal.nn_ms, self.first, last + 1) / self.size,
            "rmssd_ms": np.sqrt(_sums(differences_ms**2, self.first, last) / n_differences),
            "pnn20_pct": 100 * _sums(differences_ms > 20 + ROUNDING_MS, self.first, last) / n_differences,
            "pnn50_pct": 100 * _sums(differences_ms > 50 + ROUNDING_MS, self.first, last) / n_differences,
            "dfa_alpha1": self._alphas(dfa.short),
            "dfa_alpha2": self._alphas(dfa.long),
        }
        return {name: self._by_sample(column) for name, column in values.items()}

    def ddfa(self, segment_boxes: int) -> dict[str, Floats]:
        """At each scale, the mean and SD of the exponents whose segment has its middle in the window."""
        values = {}
        normal = self.normal
        for scale, alpha in dynamic_exponents(normal.nn_ms, DDFA_SCALES, segment_boxes, normal.breaks):
            ends = np.array([self.first, self.first + self.size]) - segment_boxes * scale // 2
            first, stop = np.clip(ends, 0, alpha.size)
            known = np.isfinite(alpha)
            alpha = np.where(known, alpha, 0)
            count = _sums(known, first, stop)
            count[count < 2] = np.nan
            mean = _sums(alpha, first, stop) / count
            variance = (_sums(alpha**2, first, stop) - count * mean**2) / (count - 1)
            values[ddfa_name(scale, "mean")] = self._by_sample(mean)
            values[ddfa_name(scale, "sd")] = self._by_sample(np.sqrt(np.maximum(variance, 0)))
        return values

    def _alphas(self, boxes: tuple[int, int]) -> Floats:
        alphas = np.full(self.first.size, np.nan)
        if self.size >= FEWEST_BOXES * boxes[1]:
            for start in range(0, alphas.size, _BLOCK):
                windows = sliding_window_view(self.normal.nn_ms, self.size)[
                    self.first[start : start + _BLOCK]
                ]
                alphas[start : start + _BLOCK] = _dfa_alphas(windows, boxes)
        return alphas

    def _by_sample(self, values: Floats) -> Floats:
        filled = np.full(self.present.size, np.nan)
        filled[self.present] = values
        return filled


def _links(series: CleanSeries) -> Mask:
    return successive_nn_mask(series.is_nn, series.gap_before)[np.flatnonzero(series.is_nn)[:-1]]


def _sums(values: np.ndarray, first: Ints, stop: Ints) -> Floats:
    totals = running_sums(values).astype(float, copy=False)
    sums: Floats = totals[stop] - totals[first]
    return sums


def _dfa_alphas(windows: Floats, boxes: tuple[int, int]) -> Floats:
    """`dfa_alpha` of every row at once: called for each of a day's 10,000 windows, it would take seconds."""
    walks = np.cumsum(windows - windows.mean(axis=1, keepdims=True), axis=1)
    squares = np.cumsum(walks**2, axis=1)
    sizes = np.arange(boxes[0], boxes[1] + 1)
    residuals = np.empty((len(walks), sizes.size))
    for place, size in enumerate(sizes):
        used = walks.shape[1] // size * size
        line, _ = np.linalg.qr(np.vander(np.arange(size, dtype=np.float64), 2))
        on_line = (walks[:, :used].reshape(-1, size) @ line).reshape(len(walks), -1)
        residuals[:, place] = (squares[:, used - 1] - (on_line**2).sum(axis=1)) / used
    log_sizes = np.log(sizes) - np.log(sizes).mean()
    log_fluctuations = np.log(np.where(residuals > _FLAT_MS2, residuals, np.nan)) / 2
    return np.asarray(log_fluctuations @ log_sizes / (log_sizes @ log_sizes))
