"""The rhythm of a recording as data: the class of each beat, and the episodes. The package `rhythm` finds it."""

from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Literal, Self

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Labels, Mask, running_sums
from ..messages import Message
from ..profile.settings.rhythm import RhythmSettings

#: What an episode or a class rests on.
Basis = Literal["user", "labels", "ECG", "intervals"]

CLASS_NAMES = {
    "N": Message("Normal"),
    "S": Message("Supraventricular"),
    "V": Message("Ventricular"),
    "P": Message("Paced"),
    "Q": Message("Unclassified"),
    "E": Message("Premature"),
}
#: Where episodes overlap, an interval is named after the kind that comes later here.
KIND_NAMES = {
    "sinus": Message("Sinus rhythm"),
    "bradycardia": Message("Bradycardia"),
    "tachycardia": Message("Tachycardia"),
    "other": Message("Other rhythm"),
    "af": Message("Atrial fibrillation"),
    "flutter": Message("Atrial flutter"),
    "paced": Message("Paced rhythm"),
    "fast_run": Message("Run of premature beats"),
    "s_run": Message("Supraventricular run"),
    "v_run": Message("Ventricular run"),
    "unreadable": Message("Unreadable"),
    "pause": Message("Pause"),
}
KINDS = tuple(KIND_NAMES)
FIBRILLATION = ("af", "flutter")
RUNS = ("fast_run", "s_run", "v_run")
#: The rhythms that take the place of sinus rhythm for a time.
SUSTAINED = ("other", *FIBRILLATION, "paced")


def rival_kinds(kind: str) -> tuple[str, ...]:
    """The kinds that cannot hold at the same time as this one, itself among them."""
    groups = (SUSTAINED, RUNS, ("unreadable", "pause"), ("bradycardia", "tachycardia"))
    return next((group for group in groups if kind in group), (kind,))


@cache
def kind_bits(*kinds: str) -> np.uint16:
    """The bits of `Rhythm.flags` that stand for these kinds of episode."""
    return np.uint16(sum(1 << KINDS.index(kind) for kind in kinds))


@dataclass(frozen=True)
class Episode:
    """A stretch of one rhythm. It starts with the interval that leads to its first beat."""

    kind: str
    start_s: float
    end_s: float
    beats: int
    #: NaN for a pause and an unreadable stretch.
    mean_hr_bpm: float
    basis: Basis

    @property
    def duration_s(self) -> float:
        return self.end_s - self.start_s

    @property
    def is_doubtful(self) -> bool:
        """Whether this is a long interval of which nothing tells if the heart stopped or the signal."""
        return self.kind in ("pause", "unreadable") and self.basis == "intervals"

    @property
    def name(self) -> Message:
        """The kind in words, which say so where it is uncertain."""
        if not self.is_doubtful:
            return KIND_NAMES[self.kind]
        if self.kind == "pause":
            return Message("Pause or lost signal: intervals alone cannot tell")
        return Message("Probably lost signal: intervals alone cannot rule out a pause")


@dataclass(frozen=True, eq=False)
class Rhythm:
    """Every beat and interval of a recording, or of a part of one, as they were before any repair."""

    rr_ms: Floats
    time_s: Floats
    gap_before: Mask
    #: The class of the beat that ends each interval, as in `CLASS_NAMES`.
    classes: Labels
    #: For each interval, one bit for each kind of episode in which it lies.
    flags: NDArray[np.uint16]
    #: True where an interval is a real heart cycle of any rhythm, and no fault of the signal.
    is_cycle: Mask
    #: Every beat, also the first and the first after each gap, which end no interval.
    beats_s: Floats
    beat_classes: Labels
    #: Those of the whole recording, in order of time.
    all_episodes: tuple[Episode, ...]
    #: Where the classes come from, but for single beats that the user relabelled.
    basis: Basis
    pacemaker: bool
    settings: RhythmSettings
    span_s: tuple[float, float] = (-np.inf, np.inf)

    def between(self, start_s: float, end_s: float) -> Self:
        """The intervals that end at `start_s` or later, and before `end_s`."""
        rows = slice(*np.searchsorted(self.time_s, [start_s, end_s]))
        beats = slice(*np.searchsorted(self.beats_s, [start_s, end_s]))
        return replace(
            self,
            rr_ms=self.rr_ms[rows],
            time_s=self.time_s[rows],
            gap_before=self.gap_before[rows],
            classes=self.classes[rows],
            flags=self.flags[rows],
            is_cycle=self.is_cycle[rows],
            beats_s=self.beats_s[beats],
            beat_classes=self.beat_classes[beats],
            span_s=(max(start_s, self.span_s[0]), min(end_s, self.span_s[1])),
        )

    @cached_property
    def episodes(self) -> tuple[Episode, ...]:
        """The episodes that reach into this part."""
        start_s, end_s = self.span_s
        return tuple(one for one in self.all_episodes if one.end_s >= start_s and one.start_s < end_s)

    @property
    def kinds(self) -> Labels:
        """The rhythm of each interval by name."""
        highest_bits = np.frexp(self.flags | 1)[1] - 1
        return np.array(KINDS)[highest_bits]

    def within(self, *kinds: str) -> Mask:
        """True for each interval that lies in an episode of one of these kinds."""
        return self.flags & kind_bits(*kinds) != 0

    @cached_property
    def is_sinus(self) -> Mask:
        """Sinus rhythm includes its single ectopic beats and its pauses."""
        return ~self.within(*SUSTAINED, *RUNS, "unreadable")

    @cached_property
    def readable_s(self) -> float:
        return self.seconds(self._is_readable)

    def seconds(self, chosen: Mask) -> float:
        """The readable time in the chosen intervals."""
        return float(self.rr_ms[chosen & self._is_readable].sum()) / 1000

    @cached_property
    def _is_readable(self) -> Mask:
        return ~self.within("unreadable") & (self.rr_ms > 0)

    def share_pct(self, chosen: Mask) -> float:
        """The share of the readable time that lies in the chosen intervals; NaN if none is readable."""
        return 100 * (self.seconds(chosen) / self.readable_s) if self.readable_s else np.nan

    @cached_property
    def outside_sinus_pct(self) -> float:
        return self.share_pct(~self.is_sinus)

    def running_rate(self, beats: int) -> tuple[Floats, Floats]:
        """The middle of every `beats` heart cycles in a row, and the rate over them in bpm."""
        faults = running_sums(~self.is_cycle | self.gap_before)
        sums_ms = running_sums(np.where(self.is_cycle, self.rr_ms, 0))
        whole = faults[beats:] == faults[:-beats]
        middles_s = self.time_s[beats // 2 :][: whole.size]
        return middles_s[whole], 60_000 * beats / (sums_ms[beats:] - sums_ms[:-beats])[whole]

    def count(self, *classes: str) -> int:
        """The number of beats of these classes."""
        return int(np.count_nonzero(is_class(self.beat_classes, *classes)))


def is_class(classes: Labels, *wanted: str) -> Mask:
    """Which of these one-letter classes are among the wanted. Their code points compare far quicker than text."""
    codes = classes.view(np.uint32)
    found = codes == ord(wanted[0])
    for letter in wanted[1:]:
        found |= codes == ord(letter)
    return found
