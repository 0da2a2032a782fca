"""The detector of Pan and Tompkins (IEEE Trans Biomed Eng 32:230, 1985).

Departures from the paper: the filters delay nothing and suit any sampling rate, and the thresholds are learnt
afresh after some seconds without a beat, where the original would stay deaf after one large artefact.
Likewise the usual interval is learnt afresh after eight in a row outside its limits.
"""

from collections import deque
from dataclasses import dataclass, field
from statistics import fmean
from typing import NamedTuple

import numpy as np

from ...arrays import Ints
from .blocks import Block
from .envelope import Envelope
from .running import apply_filter, band_taps, downsample, local_maxima, running_maximum

_WORKING_RATE_HZ = 160.0
_BAND_HZ = (5.0, 15.0)
_INTEGRATION_S = 0.150
_REFRACTORY_S = 0.200
_T_WAVE_S = 0.360
_REGULAR = (0.92, 1.16)
_MISSED = 1.66
_INTERVALS_KEPT = 8
#: The paper learns for 2 s, which at 20 beats a minute may hold no beat.
_LEARNING_S = 3.2
_DEAF_S = 5.0


class _Peak(NamedTuple):
    time_s: float
    integrated: float
    band: float
    slope: float


@dataclass
class _Levels:
    """The running heights of the QRS peaks and of the others, in one of the two signals."""

    signal: float
    noise: float

    @property
    def threshold(self) -> float:
        return self.noise + 0.25 * (self.signal - self.noise)


@dataclass
class _Rhythm:
    recent: deque[float] = field(default_factory=lambda: deque(maxlen=_INTERVALS_KEPT))
    regular: deque[float] = field(default_factory=lambda: deque(maxlen=_INTERVALS_KEPT))
    #: The mean of the regular intervals; none until there is one.
    usual_s: float = np.inf
    #: Whether each recent interval lay outside the limits. One is enough to call the rhythm irregular.
    outside: deque[bool] = field(default_factory=lambda: deque(maxlen=_INTERVALS_KEPT))

    def add(self, interval_s: float) -> None:
        self.recent.append(interval_s)
        self.outside.append(
            bool(self.regular) and not _REGULAR[0] <= interval_s / self.usual_s <= _REGULAR[1]
        )
        if not self.outside[-1]:
            self.regular.append(interval_s)
        elif sum(self.outside) == _INTERVALS_KEPT:  # The rate has really changed.
            self.regular = self.recent.copy()
        self.usual_s = fmean(self.regular)


class _Search:
    """The paper's decision rules, from one learning phase until they lose the beat."""

    def __init__(self, opening: list[_Peak]) -> None:
        integrated, band = max(peak.integrated for peak in opening), max(peak.band for peak in opening)
        self._integrated, self._band = _Levels(integrated / 2, integrated / 20), _Levels(band / 2, band / 8)
        self._rhythm = _Rhythm()
        self._passed_over: list[_Peak] = []
        self.beats: list[_Peak] = []

    def consider(self, peak: _Peak) -> None:
        if self.beats and peak.time_s - self.beats[-1].time_s > _MISSED * self._rhythm.usual_s:
            self._search_back()
        if self.beats and peak.time_s - self.beats[-1].time_s < _REFRACTORY_S:
            return
        if self._passes(peak, 0.5 if any(self._rhythm.outside) else 1.0):
            self._accept(peak, 0.125)
        else:
            self._integrated.noise += 0.125 * (peak.integrated - self._integrated.noise)
            self._band.noise += 0.125 * (peak.band - self._band.noise)
            self._passed_over.append(peak)

    def _search_back(self) -> None:
        if candidates := [peak for peak in self._passed_over if self._passes(peak, 0.5)]:
            self._accept(max(candidates, key=lambda peak: peak.integrated), 0.25)

    def _passes(self, peak: _Peak, share: float) -> bool:
        if peak.integrated <= share * self._integrated.threshold or peak.band <= share * self._band.threshold:
            return False
        last = self.beats[-1] if self.beats else None
        return not (last and peak.time_s - last.time_s < _T_WAVE_S and peak.slope < last.slope / 2)

    def _accept(self, peak: _Peak, weight: float) -> None:
        self._integrated.signal += weight * (peak.integrated - self._integrated.signal)
        self._band.signal += weight * (peak.band - self._band.signal)
        if self.beats:
            self._rhythm.add(peak.time_s - self.beats[-1].time_s)
        self.beats.append(peak)
        self._passed_over = [
            later for later in self._passed_over if later.time_s >= peak.time_s + _REFRACTORY_S
        ]


def find_beats(block: Block, envelope: Envelope) -> Ints:
    peaks = _peaks(block)
    times_s = np.array([peak.time_s for peak in peaks])
    beats_s: list[float] = []
    first = 0
    while first < len(peaks):
        search = _Search(peaks[first : np.searchsorted(times_s, times_s[first] + _LEARNING_S)])
        heard_s = times_s[first]
        for index in range(first, len(peaks)):
            search.consider(peaks[index])
            heard_s = search.beats[-1].time_s if search.beats else heard_s
            if times_s[index] - heard_s > _DEAF_S:
                first = int(np.searchsorted(times_s, heard_s + _T_WAVE_S))
                break
        else:
            first = len(peaks)
        beats_s += [beat.time_s for beat in search.beats]
    return np.rint(np.array(beats_s) * block.rate_hz).astype(np.int64)


def _peaks(block: Block) -> list[_Peak]:
    """Band-pass, five-point derivative, square, moving window: the peaks of the result, with what lies beneath."""
    factor = max(int(block.rate_hz / _WORKING_RATE_HZ), 1)
    rate_hz = block.rate_hz / factor
    band = apply_filter(downsample(block.signal, factor), band_taps(rate_hz, *_BAND_HZ, 0.25))
    slope = np.correlate(np.pad(band, 2, mode="edge"), [-1, -2, 0, 2, 1])
    width = 2 * round(_INTEGRATION_S * rate_hz / 2) + 1
    integrated = apply_filter(slope * slope, np.ones(width) / width)
    places = local_maxima(integrated, round(_REFRACTORY_S * rate_hz))
    places = places[~block.is_lost(places * factor)]
    tallest, steepest = (running_maximum(np.abs(values), width)[places] for values in (band, slope))
    rows = np.stack([places / rate_hz, integrated[places], tallest, steepest], axis=1)
    return [_Peak(*row) for row in rows.tolist()]
