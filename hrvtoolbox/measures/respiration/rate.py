"""Breaths a minute, from the swing of the intervals and, where there is an ECG, of the QRS complexes."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...arrays import Floats
from ...beats.series import CleanSeries
from ...errors import NotComputableError
from ...messages import NO_MESSAGE, Message
from ...profile.settings.breathing import BreathingSettings
from .course import NO_RHYTHM, samples_in
from .qrs_shape import OUTLIER_DEVIATIONS, has_usual_shape, qrs_shapes
from .resampling import RATE_HZ, even_stretches

RATE_COLUMNS = ("breaths_per_min", "breaths_trust_pct")

_WINDOW_S, _STEP_S, _SHORTEST_S = 60.0, 10.0, 50.0
#: A window's spectrum is averaged with this many on each side, so that a value rests on two minutes.
_NEIGHBOURS = 3
_POINTS = 480
_PER_MIN = 60 * np.fft.rfftfreq(_POINTS, 1 / RATE_HZ)
#: A steady rhythm spreads its power this far to either side under the taper.
_NEAR_PER_MIN = 2.0
#: Under 9 a minute the intervals swing with the blood pressure too. Only a rhythm that holds this share of
#: their power is taken for breathing there.
_BAROREFLEX_PER_MIN, _PACED_SHARE = 9.0, 0.9
#: A swing of a smaller share of the series' own size is rounding error.
_NO_SWING = 1e-6


@dataclass(frozen=True, eq=False)
class BreathingRate:
    """The rate every 10 s, outside long gaps. NaN where nothing swings."""

    time_s: Floats
    per_min: Floats
    #: The share of the power within 2 breaths a minute of the rate, rescaled so that a flat spectrum gives 0.
    trust_pct: Floats
    from_ecg: bool

    def overall(self) -> tuple[float, float]:
        """The median rate, and the median trust."""
        if np.isnan(self.per_min).all():
            raise NotComputableError(NO_RHYTHM)
        return float(np.nanmedian(self.per_min)), float(np.nanmedian(self.trust_pct))

    def needed_trust_pct(self, least_trust_pct: float) -> float:
        """Intervals alone need more: by day, the flank of their LF peak passes for slow breathing."""
        return least_trust_pct if self.from_ecg else min(2 * least_trust_pct, 100)

    def warning(self, least_trust_pct: float) -> Message:
        """A warning if the rate is mostly not to be trusted; otherwise empty."""
        if np.isnan(self.per_min).all() or self.overall()[1] >= self.needed_trust_pct(least_trust_pct):
            return NO_MESSAGE
        return Message("No clear breathing rhythm stands out, so the breathing rate may be wrong.")

    def at(self, time_s: Floats) -> dict[str, Floats]:
        """The nearest rate and trust to each time, by column."""
        nearest = np.searchsorted((self.time_s[1:] + self.time_s[:-1]) / 2, time_s)
        near = np.abs(self.time_s[nearest] - time_s) <= _WINDOW_S / 2 + _STEP_S
        columns = zip(RATE_COLUMNS, (self.per_min, self.trust_pct), strict=True)
        return {name: np.where(near, values[nearest], np.nan) for name, values in columns}


def breathing_rate(series: CleanSeries, settings: BreathingSettings, long_gap_s: float) -> BreathingRate:
    """Sum the spectra of the series that breathing moves, each weighted by its peak, and take the highest rate."""
    time_s, rows = _beat_series(series, settings)
    parts = [
        _stretch_rates(grid_s, even, settings.rate_range_per_min)
        for grid_s, even in even_stretches(
            time_s, rows, bridge_s=settings.bridge_s, long_gap_s=long_gap_s, shortest_s=_SHORTEST_S
        )
    ]
    if not parts:
        raise NotComputableError(
            Message("Breathing needs about {seconds} s of normal intervals without a long gap.", seconds=60)
        )
    middle_s, per_min, trust_pct = np.hstack(parts)
    return BreathingRate(middle_s, per_min, trust_pct, from_ecg=len(rows) > 1)


def _beat_series(series: CleanSeries, settings: BreathingSettings) -> tuple[Floats, Floats]:
    """The times of the usable beats, and a row for each series: the intervals, and then any shapes."""
    if not (series.ecg_lead and settings.use_ecg):
        return series.time_s[series.is_nn], series.rr_ms[None, series.is_nn]
    # A beat that comes early or late still shows breathing, as long as it has the usual shape.
    shapes = qrs_shapes(*series.ecg_lead, series.time_s)
    usable = has_usual_shape(shapes)
    time_s, rr_ms = series.time_s[usable], series.rr_ms[usable]
    if series.is_nn.any():
        rr_ms = np.interp(time_s, series.time_s[series.is_nn], series.rr_ms[series.is_nn])
    return time_s, np.vstack([rr_ms, shapes[:, usable]])


def _stretch_rates(grid_s: Floats, even: Floats, range_per_min: tuple[float, float]) -> Floats:
    """Three rows, with a column a window: time, rate and trust. The first row of `even` is the intervals."""
    size, step = min(samples_in(_WINDOW_S), grid_s.size), samples_in(_STEP_S)
    intervals, *shapes = sliding_window_view(even, size, axis=1)[:, ::step]
    # The beats sample breathing, so above half the heart rate lies only a mirror image.
    highest = np.minimum(range_per_min[1], 30_000 / intervals.mean(axis=1, keepdims=True))
    # The margin lets a rhythm at the very border of the range show as a whole peak.
    sought = (range_per_min[0] - _NEAR_PER_MIN <= _PER_MIN) & (highest + _NEAR_PER_MIN >= _PER_MIN)
    power = _averaged(_power(intervals)) * sought
    paced = _peak(power)[1] >= _PACED_SHARE
    # Drift favours slow rates, and the tilt levels that. In intervals alone it would raise their jitter too much.
    tilt = _PER_MIN if shapes else 1.0
    spectra = [
        power * tilt * (paced[:, None] | (_PER_MIN >= _BAROREFLEX_PER_MIN)),
        *(_averaged(_shares(_power(shape) * sought * tilt)) for shape in shapes),
    ]
    summed = np.sum([each * each.max(axis=1, keepdims=True) for each in map(_shares, spectra)], axis=0)
    per_min, share = _peak(summed)
    middle_s = grid_s[0] + (np.arange(len(summed)) * step + size / 2) / RATE_HZ
    by_chance = np.minimum(
        (2 * _NEAR_PER_MIN + _PER_MIN[1]) / (_PER_MIN[1] * sought.sum(axis=1) + 1e-9), 0.99
    )
    return np.array([middle_s, per_min, 100 * np.maximum(share - by_chance, 0) / (1 - by_chance)])


def _power(windows: Floats) -> Floats:
    """The Hann periodogram of each row, once its outliers are cut back."""
    level = np.median(windows, axis=1, keepdims=True)
    centred = windows - level
    limit = OUTLIER_DEVIATIONS * np.median(np.abs(centred), axis=1, keepdims=True)
    centred = np.clip(centred, -limit, limit) * (limit > _NO_SWING * level)
    centred -= centred.mean(axis=1, keepdims=True)
    return np.abs(np.fft.rfft(centred * np.hanning(windows.shape[1]), _POINTS)) ** 2


def _averaged(spectra: Floats) -> Floats:
    padded = np.pad(spectra, ((_NEIGHBOURS, _NEIGHBOURS), (0, 0)))
    return sliding_window_view(padded, 2 * _NEIGHBOURS + 1, axis=0).mean(axis=-1)


def _shares(spectra: Floats) -> Floats:
    total = spectra.sum(axis=1, keepdims=True)
    return spectra / np.where(total > 0, total, np.inf)


def _peak(spectra: Floats) -> tuple[Floats, Floats]:
    """The rate of each row's highest summit, and the share of the power near it; NaN without a summit.

    The slope that slower waves leave at the border of the range is no summit.
    """
    before, middle, after = spectra[:, :-2], spectra[:, 1:-1], spectra[:, 2:]
    summits = middle * ((before > 0) & (after > 0) & (middle > before) & (middle >= after))
    per_min = np.where(summits.any(axis=1), _PER_MIN[1 + summits.argmax(axis=1)], np.nan)
    near = np.abs(_PER_MIN - per_min[:, None]) <= _NEAR_PER_MIN
    return per_min, np.where(np.isnan(per_min), np.nan, (_shares(spectra) * near).sum(axis=1))
