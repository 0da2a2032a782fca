"""A recording laid out for a person to check: every interval, with what cleaning made of it."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from ..arrays import Floats, Labels, Mask
from ..beats.apply_edits import (
    beat_times_s,
    in_excluded_ranges,
    matching_indices,
    nearest_indices,
    rows_at,
    with_edited_beats,
)
from ..beats.edits import BeatEdits
from ..beats.quality import gap_spans_s
from ..beats.reasons import Reason, Reasons
from ..beats.repair import repair
from ..beats.rhythm import CLASS_NAMES, RUNS, Episode, Rhythm, is_class
from ..beats.rules.windows import shifted
from ..beats.series import CleanSeries
from ..profile.settings.cleaning import CleaningSettings
from ..profile.settings.rhythm import RhythmSettings
from ..recording import Ecg, Recording
from ..system.language import tr
from .cleaning import clean

_URGENCY = (
    "v_run", "pause", "af", "flutter", "unreadable", "fast_run", "s_run", "other", "bradycardia", "tachycardia",
    "paced",
)  # fmt: skip


@dataclass(frozen=True, eq=False)
class Review:
    """A recording with the verdict on each of its intervals, in `reasons` and `is_excluded`."""

    #: After beats were added and deleted; excluded ranges are still in it.
    recording: Recording
    reasons: Reasons
    is_excluded: Mask
    #: What the measures see: without the excluded ranges, and repaired if that was asked for.
    series: CleanSeries
    edits: BeatEdits
    long_gap_s: float

    @classmethod
    def of(
        cls,
        recording: Recording,
        settings: CleaningSettings,
        edits: BeatEdits | None = None,
        rhythm_settings: RhythmSettings | None = None,
    ) -> Self:
        edits = edits or BeatEdits()
        whole = with_edited_beats(recording, edits)
        is_excluded = in_excluded_ranges(whole, edits.excluded_s)
        series = clean(
            recording,
            settings.model_copy(update={"repair": False}),
            edits,
            rhythm_settings or RhythmSettings(),
        )
        reasons = np.zeros(len(whole), dtype=np.uint8)
        reasons[~is_excluded] = series.reasons
        if settings.repair:
            series = repair(series, settings.longest_repair)
        return cls(whole, reasons, is_excluded, series, edits, settings.long_gap_s)

    @cached_property
    def beats_s(self) -> Floats:
        return beat_times_s(self.recording)

    @property
    def extent_s(self) -> tuple[float, float]:
        """From the start of the file to the last beat; never empty."""
        if not self.beats_s.size:
            return 0.0, 1.0
        start_s = min(0.0, float(self.beats_s[0]))
        return start_s, max(float(self.beats_s[-1]), start_s + 1)

    @cached_property
    def counts(self) -> dict[Reason, int]:
        return count_reasons(self.reasons[~self.is_excluded], self.rhythm)

    @property
    def rhythm(self) -> Rhythm:
        """The rhythm outside the excluded ranges."""
        assert self.series.rhythm is not None
        return self.series.rhythm

    @cached_property
    def beat_classes(self) -> Labels:
        """The class of each of `beats_s`; empty for a beat in an excluded range."""
        classes = np.full(self.beats_s.size, "", dtype=self.rhythm.beat_classes.dtype)
        found, rows = matching_indices(self.beats_s, self.rhythm.beats_s)
        classes[rows] = self.rhythm.beat_classes[found]
        return classes

    @cached_property
    def class_counts(self) -> dict[str, int]:
        """How many beats there are of each class that occurs."""
        return {name: count for name in CLASS_NAMES if (count := self.rhythm.count(name))}

    @cached_property
    def events(self) -> list[Episode]:
        """The episodes, worst first."""
        return worst_first(self.rhythm.episodes)

    @cached_property
    def gaps_s(self) -> Floats:
        """One row for each gap in the file: its start and its end."""
        return gap_spans_s(self.recording)

    def rows_between(self, start_s: float, end_s: float) -> slice:
        """The intervals that end in a range, as `CleanSeries.between` takes them."""
        first, stop = np.searchsorted(self.recording.time_s, [start_s, end_s])
        return slice(int(first), int(stop))

    def row_near(self, time_s: float) -> int | None:
        return int(nearest_indices(self.recording.time_s, [time_s])[0]) if len(self.recording) else None

    def verdict(self, row: int) -> str:
        """What became of one interval, in words."""
        reason, time_s = Reason(self.reasons[row]), self.recording.time_s[row]
        if self.is_excluded[row]:
            return tr("Excluded")
        if reason == Reason.NORMAL:
            by_hand = rows_at(np.array(self.edits.unmarked_s), [time_s]).size
            return tr("Normal, by hand") if by_hand else reason.text
        place = nearest_indices(self.series.time_s, [time_s])[0]
        repaired = self.series.is_nn[place] and self.series.reasons[place]
        return tr("{reason}, repaired", reason=reason.text) if repaired else reason.text


def count_reasons(reasons: Reasons, rhythm: Rhythm) -> dict[Reason, int]:
    """How often each reason occurs among the intervals of a rhythm.

    An ectopic or labelled beat counts once, and not once for each of the two intervals that it spoils.
    """
    counts = {Reason(code): int(count) for code, count in enumerate(np.bincount(reasons)) if code and count}
    odd = ~is_class(rhythm.classes, "N")
    for reason in {Reason.ECTOPIC, Reason.LABEL} & set(counts):
        marked = reasons == reason
        second = shifted(marked, -1) & ~odd & (shifted(odd, -1) | ~shifted(marked, 1))
        counts[reason] -= int(np.count_nonzero(marked & second))
    return counts


def worst_first(episodes: Iterable[Episode]) -> list[Episode]:
    """The episodes in the order in which a doctor should look at them: by kind, and then the longest first.

    A run is long by its beats, and of two with as many the faster is worse. So is the more extreme sinus rate.
    """

    def place(episode: Episode) -> tuple[int, int, float, float]:
        kind, rate_bpm = episode.kind, float(np.nan_to_num(episode.mean_hr_bpm))
        is_minor = kind == "unreadable" and episode.is_doubtful  # Most likely lost signal.
        beats = episode.beats if kind in RUNS else 0
        by_rate = -rate_bpm if kind in (*RUNS, "tachycardia") else rate_bpm if kind == "bradycardia" else 0
        return len(_URGENCY) if is_minor else _URGENCY.index(kind), -beats, by_rate, -episode.duration_s

    return sorted(episodes, key=place)


def peak_near(ecg: Ecg, channel: int, time_s: float, within_s: float) -> float:
    """The time of the ECG's largest swing, up or down, near a time that a person pointed at."""
    centre, reach = round(time_s * ecg.rate_hz), round(within_s * ecg.rate_hz)
    margin = reach + round(0.3 * ecg.rate_hz)
    first = max(centre - margin, 0)
    around_mv = ecg.samples(channel, first, max(min(centre + margin + 1, ecg.n_samples), first))
    places = first + np.flatnonzero(np.isfinite(around_mv))
    near = places[np.abs(places - centre) <= reach]
    if not near.size:
        return time_s
    swing_mv = np.abs(around_mv[near - first] - np.nanmedian(around_mv))
    return float(near[np.argmax(swing_mv)] / ecg.rate_hz) if np.ptp(swing_mv) else time_s
