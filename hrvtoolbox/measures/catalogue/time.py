"""The family `time`: statistics of the NN intervals, and the shape of their histogram."""

from functools import partial

import numpy as np

from ...beats.series import CleanSeries
from ...profile import Profile
from ...profile.settings.time import TimeSettings
from .. import geometry, time_domain
from ..intervals import normal_intervals, successive_differences
from .detrended import detrended
from .entry import Family, Measure, Sheet

TASK_FORCE = "Task Force 1996"


def fill(sheet: Sheet, series: CleanSeries, profile: Profile) -> None:
    fill_basics(sheet, series, profile)
    settings = profile.time
    # SDANN is the slow change that detrending removes.
    blocks_of = partial(
        time_domain.blocks, is_nn=series.is_nn, time_s=series.time_s, block_s=settings.block_s
    )
    copy_properties(sheet, blocks_of(series.rr_ms), "sdann_ms")
    series = detrended(series, profile)
    rr_ms, is_nn = series.rr_ms, series.is_nn
    nn_ms = normal_intervals(rr_ms, is_nn, at_least=2)
    sheet["cvnn_pct"] = 100 * float(sheet.values["sdnn_ms"]) / float(sheet.values["mean_nn_ms"])
    sheet["sd_hr_bpm"] = time_domain.sd_hr_bpm(nn_ms)
    sheet["nn_range_ms"] = float(np.ptp(nn_ms))
    with sheet.attempt("sdsd_ms"):
        sheet["sdsd_ms"] = time_domain.sdsd_ms(rr_ms, is_nn, series.gap_before)
    with sheet.attempt("ebc_ms"):
        sheet["ebc_ms"] = time_domain.breath_cycle_ms(
            rr_ms, is_nn, series.time_s, window_s=settings.breath_window_s
        )
    copy_properties(sheet, blocks_of(rr_ms), "sdnn_index_ms")
    with sheet.attempt("triangular_index", "tinn_ms"):
        histogram = histogram_of(series, settings)
        sheet["triangular_index"] = histogram.triangular_index
        sheet["tinn_ms"] = geometry.fit_triangle(histogram).tinn_ms
    with sheet.attempt("log_index_per_ms"):
        sheet["log_index_per_ms"] = fit_series_decay(series, settings).rate_per_ms
    with sheet.attempt("stress_index"):
        sheet["stress_index"] = geometry.stress_index(nn_ms, bin_ms=settings.stress_bin_ms)


def fill_basics(sheet: Sheet, series: CleanSeries, profile: Profile) -> None:
    """The measures that the hourly table and day against night give too."""
    nn_ms = normal_intervals(series.rr_ms, series.is_nn)
    sheet["mean_nn_ms"] = mean_ms = float(nn_ms.mean())
    sheet["mean_hr_bpm"] = 60_000 / mean_ms
    with sheet.attempt("min_hr_bpm", "max_hr_bpm"):
        sheet["min_hr_bpm"], sheet["max_hr_bpm"] = time_domain.hr_extremes_bpm(
            series.rr_ms, series.is_nn, series.gap_before, beats=profile.time.rate_beats
        )
    series = detrended(series, profile)
    with sheet.attempt("sdnn_ms"):
        sheet["sdnn_ms"] = time_domain.sdnn_ms(series.rr_ms, series.is_nn)
    with sheet.attempt("rmssd_ms", "nn50", "pnn50_pct", "pnn20_pct"):
        differences_ms = successive_differences(series.rr_ms, series.is_nn, series.gap_before)
        sheet["rmssd_ms"] = time_domain.root_mean_square(differences_ms)
        sheet["nn50"] = time_domain.count_over(differences_ms, 50)
        sheet["pnn50_pct"] = time_domain.share_over_pct(differences_ms, 50)
        sheet["pnn20_pct"] = time_domain.share_over_pct(differences_ms, 20)


def copy_properties(sheet: Sheet, result: object, *columns: str) -> None:
    """Copy the properties that are named as columns; each may be missing for a reason of its own."""
    for column in columns:
        with sheet.attempt(column):
            sheet[column] = getattr(result, column)


def histogram_of(series: CleanSeries, settings: TimeSettings) -> geometry.Histogram:
    return geometry.nn_histogram(
        series.rr_ms, series.is_nn, bin_ms=settings.bin_ms, prevent_aliasing=settings.prevent_aliasing
    )


def fit_series_decay(series: CleanSeries, settings: TimeSettings) -> geometry.Decay:
    return geometry.fit_difference_decay(
        series.rr_ms,
        series.is_nn,
        series.gap_before,
        bin_ms=settings.bin_ms,
        prevent_aliasing=settings.prevent_aliasing,
    )


_standard = partial(Measure, source=TASK_FORCE)

NN50 = _standard(
    "nn50",
    "NN50",
    "",
    "NN50 is the number of successive NN differences over 50 ms.",
    decimals=0,
)
PNN50 = _standard(
    "pnn50_pct", "pNN50", "%", "pNN50 is the percentage of successive NN differences over 50 ms."
)

MEASURES = (
    _standard("mean_nn_ms", "Mean NN", "ms", "This is the mean of the NN intervals."),
    _standard(
        "mean_hr_bpm",
        "Mean heart rate",
        "bpm",
        "This is 60,000 / mean NN. With too little sinus rhythm, all beats count.",
    ),
    _standard(
        "sd_hr_bpm",
        "SD of heart rate",
        "bpm",
        "This is the standard deviation of the beat-to-beat heart rate.",
    ),
    Measure(
        "min_hr_bpm",
        "Lowest heart rate",
        "bpm",
        "This is the lowest rate over five NN intervals in a row.",
        "Kubios",
    ),
    Measure(
        "max_hr_bpm",
        "Highest heart rate",
        "bpm",
        "This is the highest rate over five NN intervals in a row.",
        "Kubios",
    ),
    _standard(
        "sdnn_ms", "SDNN", "ms", "The standard deviation of the NN intervals reflects overall variability."
    ),
    Measure(
        "cvnn_pct",
        "SDNN / mean",
        "%",
        "This is SDNN as a percentage of the mean NN interval.",
        "Pukkila 2021",
        decimals=2,
    ),
    _standard(
        "rmssd_ms",
        "RMSSD",
        "ms",
        "The root mean square of successive NN differences mainly reflects vagal activity.",
    ),
    _standard("sdsd_ms", "SDSD", "ms", "SDSD is the standard deviation of successive NN differences."),
    NN50,
    PNN50,
    Measure(
        "pnn20_pct",
        "pNN20",
        "%",
        "pNN20 is the percentage of successive NN differences over 20 ms.",
        "Mietus 2002",
    ),
    _standard("nn_range_ms", "NN range", "ms", "This is the longest NN interval minus the shortest."),
    Measure(
        "ebc_ms",
        "Estimated breath cycle",
        "ms",
        "This is the mean range of the NN intervals in a moving 10 s window.",
        "Forcolin 2015",
    ),
    _standard(
        "sdann_ms",
        "SDANN",
        "ms",
        "The standard deviation of the 5-minute means of NN intervals reflects slow variability.",
    ),
    _standard("sdnn_index_ms", "SDNN index", "ms", "This is the mean SDNN of all 5-minute blocks."),
    _standard(
        "triangular_index",
        "Triangular index",
        "",
        "The number of NN intervals is divided by the height of their histogram.",
    ),
    _standard(
        "tinn_ms",
        "TINN",
        "ms",
        "TINN is the base of the triangle that best fits the histogram of NN intervals.",
    ),
    _standard(
        "log_index_per_ms",
        "Logarithmic index",
        "1/ms",
        "The histogram of absolute successive differences falls off at this rate. "
        "Higher means less variability.",
        decimals=4,
    ),
    Measure(
        "stress_index",
        "Stress index",
        "",
        "The square root of Baevsky's index is high when the NN intervals vary little.",
        "Baevsky 2008",
    ),
)

FAMILY = Family("time", "Time domain", MEASURES, fill)
