"""The family `frequency`: the power in each band of the spectrum."""

import math
from functools import partial
from weakref import WeakKeyDictionary

from ...beats.series import CleanSeries
from ...profile import Profile
from ...profile.settings.spectrum import SpectrumSettings
from ..spectra.estimate import SHORTEST_HF_S, SHORTEST_LF_S, WHOLE_DAY_S, Spectrum, power_ratio, spectrum
from .entry import Family, Measure, Sheet
from .time import TASK_FORCE, copy_properties

#: The shortest recording for each band, in seconds.
_BANDS = {"ulf": WHOLE_DAY_S, "vlf": SHORTEST_LF_S, "lf": SHORTEST_LF_S, "hf": SHORTEST_HF_S}
# The hourly table reads the same windows as this family. An entry goes when its series does.
_latest: WeakKeyDictionary[CleanSeries, tuple[float, Spectrum]] = WeakKeyDictionary()


def fill(sheet: Sheet, series: CleanSeries, profile: Profile) -> None:
    result = spectrum_of(series, profile.spectrum, profile.cleaning.long_gap_s)
    copy_properties(
        sheet, result, "total_ms2", "ulf_ms2", "vlf_ms2", "lf_ms2", "hf_ms2", "lf_nu", "hf_nu", "lf_hf"
    )
    for band in ("vlf", "lf", "hf"):
        with sheet.attempt(f"{band}_peak_hz"):
            sheet[f"{band}_peak_hz"] = result.peak_hz(band)
    for band in _BANDS:
        with sheet.attempt(f"{band}_ln", f"{band}_pct"):
            power_ms2 = getattr(result, f"{band}_ms2")
            with sheet.attempt(f"{band}_pct"):
                sheet[f"{band}_pct"] = 100 * power_ratio(power_ms2, result.total_ms2)
            # As a ratio, so that a band without power has a reason and no value.
            sheet[f"{band}_ln"] = -math.log(power_ratio(1, power_ms2))
    with sheet.attempt("spectral_slope"):
        sheet["spectral_slope"] = result.slope


def spectrum_of(series: CleanSeries, settings: SpectrumSettings, long_gap_s: float) -> Spectrum:
    series.require_sinus_rhythm()
    known_gap_s, result = _latest.get(series, (None, None))
    if result is None or known_gap_s != long_gap_s or result.signal.settings != settings:
        result = spectrum(series.rr_ms, series.is_nn, series.time_s, settings=settings, long_gap_s=long_gap_s)
        _latest[series] = long_gap_s, result
    return result


_needing_lf = partial(Measure, source=TASK_FORCE, shortest_s=SHORTEST_LF_S)
_NORMALISED = "The band's power is given as a percentage of total power less VLF and ULF."
_PEAK = "The band's highest peak lies at this frequency."

MEASURES = (
    _needing_lf(
        "total_ms2", "Total power", "ms²", "Total power is the sum of all bands up to 0.4 Hz.", decimals=0
    ),
    Measure(
        "ulf_ms2",
        "ULF",
        "ms²",
        "The power under 0.003 Hz reflects day and night, activity and rest.",
        TASK_FORCE,
        WHOLE_DAY_S,
        0,
    ),
    _needing_lf(
        "vlf_ms2",
        "VLF",
        "ms²",
        "VLF is the power from 0.003 to 0.04 Hz, or from 0 Hz in recordings under 18 h.",
        decimals=0,
    ),
    _needing_lf(
        "lf_ms2", "LF", "ms²", "The power from 0.04 to 0.15 Hz mainly reflects the baroreflex.", decimals=0
    ),
    Measure(
        "hf_ms2",
        "HF",
        "ms²",
        "The power from 0.15 to 0.4 Hz mainly reflects vagal modulation by breathing.",
        TASK_FORCE,
        SHORTEST_HF_S,
        0,
    ),
    _needing_lf("lf_nu", "LF normalised", "n.u.", _NORMALISED),
    _needing_lf("hf_nu", "HF normalised", "n.u.", _NORMALISED),
    _needing_lf("lf_hf", "LF/HF", "", "LF power is divided by HF power.", decimals=2),
    _needing_lf("vlf_peak_hz", "VLF peak", "Hz", _PEAK, decimals=3),
    _needing_lf("lf_peak_hz", "LF peak", "Hz", _PEAK, decimals=3),
    Measure("hf_peak_hz", "HF peak", "Hz", _PEAK, TASK_FORCE, SHORTEST_HF_S, 3),
    Measure(
        "spectral_slope",
        "Spectral slope",
        "",
        "This is the slope of log power against log frequency, from 0.0001 to 0.01 Hz.",
        "Bigger 1996",
        WHOLE_DAY_S,
        2,
    ),
    *(
        Measure(
            f"{band}_ln",
            f"ln {band.upper()}",
            "",
            "The natural logarithm of the band's power in ms² is less skewed than the power.",
            "Kubios",
            shortest_s,
            2,
        )
        for band, shortest_s in _BANDS.items()
    ),
    *(
        Measure(
            f"{band}_pct",
            f"{band.upper()} / total",
            "%",
            "The band holds this share of the total power.",
            "Kubios",
            max(shortest_s, SHORTEST_LF_S),
        )
        for band, shortest_s in _BANDS.items()
    ),
)

FAMILY = Family("frequency", "Spectrum", MEASURES, fill)
