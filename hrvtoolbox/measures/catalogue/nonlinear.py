"""The family `nonlinear`: the Poincaré plot and detrended fluctuation analysis."""

from ...beats.series import CleanSeries
from ...profile import Profile
from ..dfa import dfa_alpha
from ..poincare import poincare_plot
from .detrended import detrended
from .entry import Family, Measure, Sheet
from .time import copy_properties


def fill(sheet: Sheet, series: CleanSeries, profile: Profile) -> None:
    series = detrended(series, profile)
    with sheet.attempt("sd1_ms", "sd2_ms", "sd1_sd2"):
        plot = poincare_plot(series.rr_ms, series.is_nn, series.gap_before)
        copy_properties(sheet, plot, "sd1_ms", "sd2_ms", "sd1_sd2")
    for column, boxes in (("dfa_alpha1", profile.dfa.short), ("dfa_alpha2", profile.dfa.long)):
        with sheet.attempt(column):
            sheet[column] = dfa_alpha(series.rr_ms, series.is_nn, boxes=boxes)


MEASURES = (
    Measure(
        "sd1_ms",
        "SD1",
        "ms",
        "The width of the Poincaré plot reflects beat-to-beat variability.",
        "Brennan 2001",
    ),
    Measure(
        "sd2_ms", "SD2", "ms", "The length of the Poincaré plot reflects slower variability.", "Brennan 2001"
    ),
    Measure(
        "sd1_sd2",
        "SD1/SD2",
        "",
        "The width of the Poincaré plot is divided by its length.",
        "Brennan 2001",
        decimals=3,
    ),
    Measure(
        "dfa_alpha1",
        "DFA α1",
        "",
        "The scaling exponent over 4 to 16 beats is 0.5 for random intervals, and about 1 at rest.",
        "Peng 1995",
        decimals=2,
    ),
    Measure(
        "dfa_alpha2",
        "DFA α2",
        "",
        "This is the scaling exponent over 16 to 64 beats.",
        "Peng 1995",
        decimals=2,
    ),
)

FAMILY = Family("nonlinear", "Nonlinear", MEASURES, fill)
