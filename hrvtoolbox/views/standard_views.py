"""What the plots of the standard measures show for one recording.

A part that the recording cannot give is the sentence that says why.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TypeVar, get_args

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..beats.series import CleanSeries
from ..errors import NotComputableError
from ..measures.capacity import Capacity, phase_rectified_average
from ..measures.catalogue import Sheet, Value, measure_series
from ..measures.catalogue.detrended import detrended
from ..measures.catalogue.frequency import spectrum_of
from ..measures.catalogue.holter import HOUR_COLUMNS, RHYTHM_HOUR_COLUMNS, turbulence_of
from ..measures.catalogue.time import fit_series_decay, histogram_of
from ..measures.dfa import Scaling, fit_scaling
from ..measures.geometry import Decay, Histogram, Triangle, fit_triangle
from ..measures.poincare import Poincare, poincare_plot
from ..measures.spectra.density import Density
from ..measures.spectra.estimate import Spectrum, estimate_spectrum
from ..measures.spectra.tachogram import Tachogram
from ..measures.turbulence import Turbulence
from ..messages import Message
from ..profile import Profile
from ..profile.settings.spectrum import SpectrumMethod
from .rate_course import night_spans_s

T = TypeVar("T")

_CAPACITY_REACH = 30
# A long series is thinned to one point a cell, of this many across.
_POINCARE_CELLS = 400
_DENSITY_CELLS = 60
_SPECTROGRAM_COLUMNS = 1500


@dataclass(frozen=True, eq=False)
class HistogramShapes:
    """The histogram of NN intervals, its fitted triangle, and the decay of successive differences."""

    histogram: Histogram | Message
    triangle: Triangle | Message
    decay: Decay | Message


@dataclass(frozen=True, eq=False)
class HourlyMeasures:
    """The measures of each hour of a recording."""

    table: pd.DataFrame
    start_clock_s: float | None
    #: One row (start, end) in seconds for each night; none where the time of day is unknown.
    nights_s: Floats


@dataclass(frozen=True, eq=False)
class Reflexes:
    """Deceleration and acceleration capacity, and heart rate turbulence."""

    deceleration: Capacity | Message
    acceleration: Capacity | Message
    turbulence: Turbulence | Message


@dataclass(frozen=True, eq=False)
class PowerLaw:
    """The spectrum of a whole day in logarithmic bins, and the line fitted to it."""

    binned: Density
    line: Density
    slope: float


@dataclass(frozen=True, eq=False)
class Spectrogram:
    edges_s: Floats
    frequency_hz: Floats
    #: One row for each stretch between two edges; NaN where a long gap left no window.
    ms2_per_hz: Floats
    bands_hz: Mapping[str, tuple[float, float]]


@dataclass(frozen=True, eq=False)
class PoincareCloud:
    """The points of a Poincaré plot that can be told apart, the most crowded last."""

    plot: Poincare
    this_ms: Floats
    next_ms: Floats
    #: How many pairs lie in the same square, `square_ms` wide.
    neighbours: Floats
    square_ms: float


def or_reason(function: Callable[[], T]) -> T | Message:
    """The value of `function`, or the reason why it cannot be computed."""
    try:
        return function()
    except NotComputableError as error:
        return error.message


def histogram_shapes(series: CleanSeries, profile: Profile) -> HistogramShapes:
    histogram = or_reason(lambda: histogram_of(detrended(series, profile), profile.time))
    triangle = histogram if isinstance(histogram, Message) else or_reason(lambda: fit_triangle(histogram))
    return HistogramShapes(
        histogram, triangle, or_reason(lambda: fit_series_decay(detrended(series, profile), profile.time))
    )


def hours(
    rows: list[dict[str, Value | None]], start_clock_s: float | None, profile: Profile
) -> HourlyMeasures | Message:
    """The hourly table with its nights, from the rows in `Sheet.hours` or `Result.hours`."""
    if not rows:
        return Message("The hourly table needs a recording of at least 30 minutes.")
    table = pd.DataFrame(rows).astype(dict.fromkeys((*HOUR_COLUMNS, *RHYTHM_HOUR_COLUMNS), float))
    nights_s = night_spans_s(table.start_s.min(), table.end_s.max(), start_clock_s, profile.holter)
    return HourlyMeasures(table, start_clock_s, nights_s)


def reflexes(series: CleanSeries, profile: Profile) -> Reflexes:
    def averaged(*, slowing: bool) -> Capacity | Message:
        arrays, limit_pct = (series.rr_ms, series.is_nn, series.gap_before), profile.holter.anchor_limit_pct
        return or_reason(
            lambda: phase_rectified_average(
                *arrays, slowing=slowing, limit_pct=limit_pct, reach=_CAPACITY_REACH
            )
        )

    response = or_reason(lambda: turbulence_of(series, profile.holter.turbulence))
    return Reflexes(averaged(slowing=True), averaged(slowing=False), response)


def chosen_spectrum(series: CleanSeries, profile: Profile) -> Spectrum | Message:
    return or_reason(lambda: spectrum_of(series, profile.spectrum, profile.cleaning.long_gap_s))


def spectra_by_method(series: CleanSeries, profile: Profile) -> dict[str, Spectrum] | Message:
    def each() -> dict[str, Spectrum]:
        signal = spectrum_of(series, profile.spectrum, profile.cleaning.long_gap_s).signal
        return {method: estimate_spectrum(signal, method) for method in get_args(SpectrumMethod)}

    return or_reason(each)


def power_law(result: Spectrum | Message) -> PowerLaw | Message:
    if isinstance(result, Message):
        return result
    if (day := result.whole_day) is None:
        return result.why_no_whole_day

    def fitted() -> PowerLaw:
        slope, line = day.power_law(*result.signal.settings.slope_range_hz)
        return PowerLaw(day.log_binned(day.frequency_hz[1], result.signal.settings.hf_top_hz), line, slope)

    return or_reason(fitted)


def tachogram_of(result: Spectrum | Message) -> Tachogram | Message:
    return result if isinstance(result, str) else result.signal


def spectrogram(result: Spectrum | Message) -> Spectrogram | Message:
    """The windows of the spectrum side by side, averaged where there are more than a screen can show."""
    if isinstance(result, Message):
        return result
    settings = result.signal.settings
    if result.window_s > settings.window_s + 1:
        result = estimate_spectrum(result.signal, settings.method, windowed=True)
    if result.window_time_s.size < 2:
        return Message(
            "The spectrogram needs at least two windows of {length:g} s.", length=settings.window_s
        )
    hop_s = np.diff(result.window_time_s).min()
    places = np.rint((result.window_time_s - result.window_time_s[0]) / hop_s).astype(np.int64)
    merged = places[-1] // _SPECTROGRAM_COLUMNS + 1
    columns, firsts, counts = np.unique(places // merged, return_index=True, return_counts=True)
    density = np.full((columns[-1] + 1, result.frequency_hz.size), np.nan)
    density[columns] = np.add.reduceat(result.windows, firsts) / counts[:, np.newaxis]
    edges_s = result.window_time_s[0] + (np.arange(len(density) + 1) * merged - 0.5) * hop_s
    return Spectrogram(edges_s, result.frequency_hz, density, result.bands_hz)


def poincare_cloud(series: CleanSeries, profile: Profile) -> PoincareCloud | Message:
    plot = or_reason(lambda: poincare_plot(detrended(series, profile).rr_ms, series.is_nn, series.gap_before))
    if isinstance(plot, Message):
        return plot
    points = np.column_stack([plot.this_ms, plot.next_ms])
    # A few wild intervals must not coarsen the cells of all the others.
    width_ms = max(np.ptp(np.percentile(points, [0.1, 99.9])), 50.0)
    square_ms = width_ms / min(_DENSITY_CELLS, max(8, np.sqrt(len(points)) / 2))
    crowd = _crowding(points / square_ms)
    _, kept = np.unique(_cells(points * (_POINCARE_CELLS / width_ms)), return_index=True)
    kept = kept[np.argsort(crowd[kept], kind="stable")]
    return PoincareCloud(plot, plot.this_ms[kept], plot.next_ms[kept], crowd[kept], square_ms)


def dfa_scalings(series: CleanSeries, profile: Profile) -> dict[str, Scaling | Message]:
    def over(boxes: tuple[int, int]) -> Scaling | Message:
        return or_reason(lambda: fit_scaling(detrended(series, profile).rr_ms, series.is_nn, boxes=boxes))

    return {"α1": over(profile.dfa.short), "α2": over(profile.dfa.long)}


def entropy_by_scale(sheet: Sheet) -> pd.DataFrame | Message:
    """Sample entropy at each scale, from a sheet that has the family `entropy`."""
    known = {int(c[4:]): v for c, v in sheet.values.items() if c.startswith("mse_") and c[4:].isdigit()}
    if not known:
        return sheet.missing["mse_1"]
    scales = range(1, max(known) + 1)
    return pd.DataFrame({"scale": scales, "sample_entropy": [known.get(scale, np.nan) for scale in scales]})


def measure_hours(series: CleanSeries, profile: Profile) -> HourlyMeasures | Message:
    return hours(measure_series(series, profile, ["holter"]).hours, series.start_clock_s, profile)


def _cells(points: Floats) -> np.ndarray:
    whole = np.minimum(points, 1e6).astype(np.int64)
    return whole[:, 0] * 2_000_000 + whole[:, 1]


def _crowding(points: Floats) -> Floats:
    """The number of points in each one's unit square, averaged over shifted grids so that no border shows."""
    shifts = np.array([[0, 0], [0.2, 0.4], [0.4, 0.8], [0.6, 0.2], [0.8, 0.6]])
    total = np.zeros(len(points))
    for shift in shifts:
        _, cell, counts = np.unique(_cells(points + shift), return_inverse=True, return_counts=True)
        total += counts[cell]
    return total / len(shifts)
