"""The family `respiration`: the medians of the breathing measures."""

from functools import partial

from ...beats.series import CleanSeries
from ...profile import Profile
from ..respiration import breathing_course, slow_breathing_warning
from ..respiration.rate import RATE_COLUMNS, breathing_rate
from .entry import Family, Measure, Sheet


def fill(sheet: Sheet, series: CleanSeries, profile: Profile) -> None:
    with sheet.attempt(*RATE_COLUMNS):
        rate = breathing_rate(series, profile.breathing, profile.cleaning.long_gap_s)
        sheet["breaths_per_min"], sheet["breaths_trust_pct"] = rate.overall()
        if warning := rate.warning(profile.breathing.least_trust_pct):
            sheet.warnings.append(warning)
    breathing = breathing_course(series, profile.breathing, profile.cleaning.long_gap_s)
    for measure in _SWING:
        with sheet.attempt(measure.column):
            sheet[measure.column] = breathing.median(measure.column)
    if warning := slow_breathing_warning(breathing, profile.breathing.slow_ratio):
        sheet.warnings.append(warning)


_breathing = partial(Measure, shortest_s=60)
_OVER_40_S = "This breathing measure is taken over 40 s instead of 120 s."

_RATE = (
    _breathing(
        "breaths_per_min",
        "Breathing rate",
        "1/min",
        "The breathing rate is estimated from the intervals and, with an ECG, from the QRS amplitude.",
    ),
    _breathing(
        "breaths_trust_pct",
        "Trust in the breathing rate",
        "%",
        "Trust is 100 when one steady breathing rhythm stands out, and about 15 for noise.",
        decimals=0,
    ),
)

_SWING = (
    _breathing(
        "drf_hz",
        "DRF",
        "Hz",
        "The dominant respiration frequency holds the most power over 120 s. "
        "It is valid from 9 to 24 breaths a minute.",
        decimals=3,
    ),
    _breathing(
        "drp_pct",
        "DRP%",
        "%",
        "This share of the breathing power lies near the dominant frequency. "
        "Perfectly steady breathing gives about 58.",
    ),
    _breathing(
        "wm_hz",
        "WM",
        "Hz",
        "WM is the power-weighted mean breathing frequency over 120 s. "
        "It is valid from 9 to 24 breaths a minute.",
        decimals=3,
    ),
    _breathing(
        "wsd_hz",
        "WSD",
        "Hz",
        "The spread of the breathing frequency is 0.011 for perfectly steady breathing, and 0.068 for noise.",
        decimals=3,
    ),
    _breathing("drf40_hz", "DRF40", "Hz", _OVER_40_S, decimals=3),
    _breathing("drp40_pct", "DRP40%", "%", _OVER_40_S),
    _breathing("wm40_hz", "WM40", "Hz", _OVER_40_S, decimals=3),
    _breathing("wsd40_hz", "WSD40", "Hz", _OVER_40_S, decimals=3),
)

FAMILY = Family("respiration", "Breathing", (*_SWING, *_RATE), fill)
