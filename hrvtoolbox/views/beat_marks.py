"""The beats of a recording under review, by class: for the trace, the Poincaré plot and the list of events."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from ..arrays import Floats, Ints, Labels, Mask
from ..beats.apply_edits import rows_at
from ..beats.reasons import Reason
from ..beats.rhythm import CLASS_NAMES, RUNS, SUSTAINED, Rhythm, is_class
from ..rhythm.review import Review
from ..rhythm.spans import TOUCH_S


def class_counts(classes: Labels) -> dict[str, int]:
    """How many beats there are of each class that occurs."""
    return {name: count for name in CLASS_NAMES if (count := int(is_class(classes, name).sum()))}


def classes_at(review: Review, times_s: Sequence[float] | Floats) -> Labels:
    """The classes of the beats at these times. Deleted and excluded beats are passed over."""
    rhythm = review.rhythm
    return rhythm.beat_classes[rows_at(rhythm.beats_s, times_s)]


def beats_between(review: Review, start_s: float, end_s: float) -> Floats:
    """The beats of a range. As in an episode, one at its very start is no part of it, and one at its end is."""
    beats_s = review.rhythm.beats_s
    return beats_s[slice(*np.searchsorted(beats_s, [start_s + TOUCH_S, end_s + TOUCH_S]))]


@dataclass(frozen=True, eq=False)
class BeatMarks:
    """What stands out among the intervals of a review. An interval is in one of these at most."""

    #: The rows that end in a beat of each class but N.
    by_class: dict[str, Ints]
    #: The rejected rows that no beat's class and no rhythm explains.
    artefacts: Ints
    #: True for heart cycles that the measures leave out for their rhythm.
    other_rhythm: Mask
    #: The other rejected rows, such as the pause after an ectopic beat.
    left_out: Ints

    @classmethod
    def of(cls, review: Review) -> Self:
        rhythm, rows = review.rhythm, np.flatnonzero(~review.is_excluded)
        reasons, is_normal = review.reasons[rows], is_class(rhythm.classes, "N")
        opening = np.maximum(np.searchsorted(rhythm.beats_s, rhythm.time_s - 1e-6) - 1, 0)
        after_normal = is_class(rhythm.beat_classes, "N")[opening]
        rejected = is_normal & (reasons != 0)
        by_rhythm = (reasons == Reason.NOT_SINUS) | (reasons == Reason.TOO_LITTLE_SINUS)
        in_episode = by_rhythm | rhythm.within(*SUSTAINED, *RUNS, "pause", "unreadable")
        faulty = rejected & after_normal & (~in_episode | (reasons == Reason.MANUAL))
        other_rhythm = np.zeros(review.reasons.size, dtype=bool)
        other_rhythm[rows] = rejected & by_rhythm & rhythm.is_cycle
        return cls(
            {name: rows[is_class(rhythm.classes, name)] for name in review.class_counts if name != "N"},
            rows[faulty],
            other_rhythm,
            rows[rejected & ~faulty & ~other_rhythm[rows]],
        )


@dataclass(frozen=True, eq=False)
class BeatPairs:
    """Each beat that has an interval on both sides: the points of a Poincaré plot."""

    time_s: Floats
    classes: Labels
    before_ms: Floats
    after_ms: Floats

    @classmethod
    def of(cls, rhythm: Rhythm) -> Self:
        rows = np.flatnonzero(~rhythm.gap_before[1:])
        return cls(rhythm.time_s[rows], rhythm.classes[rows], rhythm.rr_ms[rows], rhythm.rr_ms[rows + 1])
