"""The measures of one section: taken whole, or as the mean over rolling windows."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from statistics import fmean

import numpy as np

from ..beats.series import CleanSeries
from ..measures.catalogue import CATALOGUE, Measure, Sheet, measure_series, measures_of
from ..measures.catalogue.rhythm import fill_basics
from ..measures.catalogue.time import copy_properties
from ..measures.dynamic_dfa.exponents import NormalIntervals
from ..measures.spectra.estimate import spectrum
from ..messages import Message
from ..profile import Profile
from .epoch_cutting import window_starts

# What the driving study compares (Pukkila 2021).
_TIME = ("mean_nn_ms", "sdnn_ms", "cvnn_pct", "rmssd_ms", "pnn20_pct", "pnn50_pct")
_BANDS = ("lf_ms2", "hf_ms2", "lf_hf")
_EXPONENTS = ("dfa_alpha1", "dfa_alpha2")
_ROLLING_FAMILIES = ("time", "frequency")


def section_columns(families: Sequence[str] | None) -> list[Measure]:
    """The measures of whole families or, for None, the usual ones; then those about the section itself."""
    about = measures_of(())
    if families is None:
        return [*(CATALOGUE[column] for column in (*_TIME, *_BANDS, *_EXPONENTS)), *about]
    return [*(measure for measure in measures_of(families) if measure not in about), *about]


def measure_section(series: CleanSeries, profile: Profile, families: Sequence[str] | None) -> Sheet:
    """Time and frequency measures roll if the profile says so. The others always take the section whole."""
    if families is None:
        sheet = measure_series(series, profile, ["nonlinear"])
        rolled = _mean_over_windows(series, profile, lambda part: _usual_measures(part, profile))
    else:
        rolling = [name for name in families if name in _ROLLING_FAMILIES]
        sheet = measure_series(series, profile, [name for name in families if name not in rolling])
        rolled = (
            _mean_over_windows(series, profile, lambda part: measure_series(part, profile, rolling))
            if rolling
            else Sheet()
        )
    values = rolled.values | sheet.values
    missing = rolled.missing | sheet.missing
    wanted = [measure.column for measure in section_columns(families)]
    return Sheet(
        {column: values[column] for column in wanted if column in values},
        {column: missing[column] for column in wanted if column not in values},
        list(dict.fromkeys([*sheet.warnings, *rolled.warnings])),
    )


def rolling_windows(series: CleanSeries, size: int, step: int, long_gap_s: float) -> list[slice]:
    """The rows of each window of `size` normal intervals. The windows start afresh after a long gap."""
    rows = np.flatnonzero(series.is_nn)
    firsts = window_starts(NormalIntervals.of(series, long_gap_s), size, step)
    return [slice(rows[first], rows[first + size - 1] + 1) for first in firsts]


def _mean_over_windows(
    series: CleanSeries, profile: Profile, measure: Callable[[CleanSeries], Sheet]
) -> Sheet:
    size = profile.sections.window_intervals
    if size is None:
        return measure(series)
    windows = rolling_windows(series, size, profile.sections.window_step, profile.cleaning.long_gap_s)
    if not windows:
        whole = measure(series)
        whole.warnings.append(
            Message(
                "The section holds no window of {count} normal intervals, so it was measured whole.",
                count=size,
            )
        )
        return whole
    found: dict[str, list[float]] = defaultdict(list)
    missing: dict[str, Message] = {}
    for window in windows:
        sheet = measure(series.part(window))
        missing |= sheet.missing
        for column, value in sheet.values.items():
            found[column].append(float(value))
    return Sheet({column: fmean(values) for column, values in found.items()}, missing)


def _usual_measures(series: CleanSeries, profile: Profile) -> Sheet:
    """Only these, and not their families, because a night holds thousands of windows."""
    sheet = Sheet()
    with sheet.attempt(*_TIME):
        fill_basics(sheet, series, profile)
    if "sdnn_ms" in sheet.values:
        sheet["cvnn_pct"] = 100 * float(sheet.values["sdnn_ms"]) / float(sheet.values["mean_nn_ms"])
    else:
        sheet.missing["cvnn_pct"] = sheet.missing["sdnn_ms"]
    with sheet.attempt(*_BANDS):
        long_gap_s = profile.cleaning.long_gap_s
        bands = spectrum(
            series.rr_ms, series.is_nn, series.time_s, settings=profile.spectrum, long_gap_s=long_gap_s
        )
        copy_properties(sheet, bands, *_BANDS)
    return sheet
