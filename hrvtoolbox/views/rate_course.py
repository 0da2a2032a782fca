"""The heart rate of a whole recording, over beats of every class, in few enough points to draw."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..beats.rhythm import Episode
from ..beats.series import CleanSeries
from ..measures import clock
from ..messages import Message
from ..profile import Profile
from ..profile.settings.holter import HolterSettings

_COLUMNS = 480
# A column must hold a beat even at 20 bpm, or the line would break where there is no gap.
_NARROWEST_COLUMN_S = 3.0


@dataclass(frozen=True, eq=False)
class RateCourse:
    """The heart rate in equal columns of time; NaN in a column without a readable beat."""

    edges_s: Floats
    mean_bpm: Floats
    #: Over a few beats in a row, as the measures `lowest_hr_bpm` and `highest_hr_bpm` are.
    lowest_bpm: Floats
    highest_bpm: Floats
    episodes: tuple[Episode, ...]
    #: One row (start, end) for each night; none where the time of day is unknown.
    nights_s: Floats
    start_clock_s: float | None

    @property
    def middles_s(self) -> Floats:
        return (self.edges_s[:-1] + self.edges_s[1:]) / 2


def rate_course(series: CleanSeries, profile: Profile) -> RateCourse | Message:
    """The course of the heart rate, or why there is none."""
    rhythm = series.rhythm
    if rhythm is None or rhythm.is_cycle.sum() < 2:
        return Message("No beat can be read.")
    # An episode may lie outside the beats, as where an ECG ends in noise.
    first_s = min(
        rhythm.time_s[0] - rhythm.rr_ms[0] / 1000, *(one.start_s for one in rhythm.episodes), np.inf
    )
    last_s = max(rhythm.time_s[-1], *(one.end_s for one in rhythm.episodes), -np.inf)
    columns = int(np.clip((last_s - first_s) / _NARROWEST_COLUMN_S, 1, _COLUMNS))
    edges_s = np.linspace(first_s, last_s, columns + 1)
    mean_bpm, lowest_bpm, highest_bpm = np.full((3, columns), np.nan)

    places = np.searchsorted(edges_s[1:-1], rhythm.time_s[rhythm.is_cycle])
    sums_ms = np.bincount(places, rhythm.rr_ms[rhythm.is_cycle], columns)
    np.divide(60_000 * np.bincount(places, minlength=columns), sums_ms, out=mean_bpm, where=sums_ms > 0)
    time_s, rates_bpm = rhythm.running_rate(profile.time.rate_beats)
    places = np.searchsorted(edges_s[1:-1], time_s)
    np.fmin.at(lowest_bpm, places, rates_bpm)
    np.fmax.at(highest_bpm, places, rates_bpm)

    clock_s = series.start_clock_s
    nights_s = night_spans_s(first_s, last_s, clock_s, profile.holter)
    return RateCourse(edges_s, mean_bpm, lowest_bpm, highest_bpm, rhythm.episodes, nights_s, clock_s)


def night_spans_s(
    first_s: float, last_s: float, start_clock_s: float | None, settings: HolterSettings
) -> Floats:
    """One row (start, end) for each night between two moments; none where the time of day is unknown."""
    if start_clock_s is None:
        return np.empty((0, 2))
    return clock.spans_s(first_s, last_s, start_clock_s, settings.night_from_h, settings.night_to_h)
