"""The columns that describe the recording itself. Every table has them."""

from ...beats.series import CleanSeries
from ...profile import Profile
from .entry import Family, Measure, Sheet


def fill(sheet: Sheet, series: CleanSeries, profile: Profile) -> None:
    sheet["duration_h"] = series.duration_s / 3600
    sheet["n_intervals"] = len(series)
    sheet["n_nn"] = int(series.is_nn.sum())
    if len(series):
        sheet["marked_pct"] = series.marked_pct


MEASURES = (
    Measure(
        "duration_h", "Duration", "h", "The duration runs from the first beat to the last, gaps included.", ""
    ),
    Measure("n_intervals", "Intervals", "", "This counts all intervals between beats.", decimals=0),
    Measure(
        "n_nn",
        "NN intervals",
        "",
        "This counts the normal-to-normal (NN) intervals, which cleaning kept.",
        decimals=0,
    ),
    Measure(
        "marked_pct",
        "Rejected",
        "%",
        "This share of the intervals was rejected as artefacts, ectopic beats or other non-sinus rhythm.",
    ),
)

FAMILY = Family("recording", "Recording", MEASURES, fill)
