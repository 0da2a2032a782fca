"""What there is to look at in a recording, the worst first."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats
from ..beats.apply_edits import rows_at
from ..beats.edits import SAME_BEAT_S
from ..beats.rhythm import KIND_NAMES, RUNS, Episode, is_class
from ..messages import Message, duration_text
from ..rhythm.review import Review, worst_first
from ..rhythm.spans import unbroken_runs, without
from ..system.language import render, tr
from .beat_marks import BeatMarks

#: The lists of events. Those of single beats are too long to go through, and are no part of `all`.
LIST_NAMES = {
    "all": Message("All episodes"),
    **KIND_NAMES,
    "couplet": Message("Ventricular couplet"),
    "lost": Message("Lost signal?"),
    "gap": Message("Gap"),
    "V": Message("Ventricular beat"),
    "S": Message("Supraventricular beat"),
    "E": Message("Premature beat"),
    "P": Message("Paced beat"),
    "Q": Message("Unclassified beat"),
    "artefact": Message("Rejected interval"),
    "rejected": Message("Rejected episode"),
}
#: The list that holds the events behind a finding, by the finding's column.
FINDING_LISTS = {
    "af_burden_pct": "af", "v_runs": "v_run", "s_runs": "s_run", "runs": "fast_run", "pauses": "pause",
    "v_beats": "V", "s_beats": "S", "premature_beats": "E", "paced_pct": "paced", "marked_pct": "artefact",
    "bradycardia_min": "bradycardia", "tachycardia_min": "tachycardia", "unreadable_min": "unreadable",
}  # fmt: skip
#: What an episode leaves of a gap is listed from this length.
_SHORTEST_GAP_S = 0.25


class Event(NamedTuple):
    """An episode, a couplet or a gap; or one beat, which starts where it ends."""

    kind: str
    start_s: float
    end_s: float
    episode: Episode | None = None
    is_rejected: bool = False

    @property
    def is_beat(self) -> bool:
        return self.start_s == self.end_s

    @property
    def is_confirmed(self) -> bool:
        return bool(self.episode and self.episode.basis == "user")

    @property
    def is_doubtful(self) -> bool:
        return bool(self.episode and self.episode.is_doubtful)

    @property
    def list_name(self) -> str:
        """The list that it is in. Long intervals that are probably lost signal would bury an unreadable ECG."""
        if self.is_rejected:
            return "rejected"
        return "lost" if self.kind == "unreadable" and self.is_doubtful else self.kind

    @property
    def short_name(self) -> str:
        name = render(LIST_NAMES[self.kind if self.is_rejected else self.list_name])
        if self.is_doubtful and self.kind == "pause":
            return tr("Pause?")
        return f"✓ {name}" if self.is_confirmed else name

    @property
    def size(self) -> str:
        """How long and how fast it is, in a few words."""
        if self.is_beat or self.kind == "couplet":
            return ""
        length = render(duration_text(self.end_s - self.start_s))
        if not self.episode or np.isnan(rate_bpm := self.episode.mean_hr_bpm):
            return length
        if self.kind in RUNS:
            return tr("{count} at {rate:.0f} bpm", count=self.episode.beats, rate=rate_bpm)
        return tr("{length}, {rate:.0f} bpm", length=length, rate=rate_bpm)

    @property
    def name(self) -> str:
        if self.list_name == "unreadable" and not self.is_confirmed:
            return tr("Unreadable: noise, or ventricular flutter or fibrillation")
        return render(self.episode.name if self.episode else LIST_NAMES[self.kind])

    def strip_start_s(self, width_s: float) -> float:
        """Where a strip of ECG starts that shows all of the event, or else its onset."""
        spare_s = width_s - (self.end_s - self.start_s)
        return self.start_s - (spare_s / 2 if spare_s > 0.1 * width_s else width_s / 4)


class _Beats(Sequence[Event]):
    """Single beats, made into events only when they are asked for: there may be 100,000."""

    def __init__(self, kind: str, times_s: Floats) -> None:
        self.kind, self.times_s = kind, times_s

    def __len__(self) -> int:
        return self.times_s.size

    def __getitem__(self, place: Any) -> Any:
        time_s = float(self.times_s[place])
        return Event(self.kind, time_s, time_s)


EventLists = dict[str, Sequence[Event]]


def place_of(event: Event, events: Sequence[Event]) -> int | None:
    """Where an event is in a list that was made anew after an edit."""
    if isinstance(events, _Beats):
        return (
            next(iter(rows_at(events.times_s, [event.end_s]).tolist()), None)
            if event.kind == events.kind
            else None
        )
    same = (
        place
        for place, one in enumerate(events)
        if abs(one.start_s - event.start_s) < SAME_BEAT_S
        and (one.kind, one.is_rejected) == (event.kind, event.is_rejected)
    )
    return next(same, None)


def ranked_episodes(episodes: Iterable[Episode], *, lost_apart: bool = False) -> dict[str, list[Event]]:
    """The episodes of each kind that occurs. The gravest kind comes first, and in each kind its worst episode.

    With `lost_apart`, what is probably lost signal is under `lost`, and not under `unreadable`.
    """
    ranked: dict[str, list[Event]] = {}
    for one in worst_first(episodes):
        event = Event(one.kind, one.start_s, one.end_s, one)
        ranked.setdefault(event.list_name if lost_apart else one.kind, []).append(event)
    return ranked


def event_lists(review: Review) -> EventLists:
    """The lists of `LIST_NAMES` that hold anything. `all` opens with the worst event of each kind."""
    rhythm = review.rhythm
    ranked = ranked_episodes(rhythm.episodes, lost_apart=True)
    lost = ranked.pop("lost", [])
    ranked |= {"couplet": _couplets(review), "lost": lost, "gap": _gaps(review)}
    worst = [event for events in ranked.values() for event in events[:1]]
    lists: EventLists = {
        "all": worst + [event for events in ranked.values() for event in events[1:]],
        **ranked,
    }
    for name in "VSEPQ":
        lists[name] = _Beats(name, rhythm.beats_s[is_class(rhythm.beat_classes, name)])
    lists["artefact"] = _Beats("artefact", review.recording.time_s[BeatMarks.of(review).artefacts])
    lists["rejected"] = [
        Event(one.label, one.start_s, one.end_s, is_rejected=True) for one in review.edits.rejected
    ]
    return {name: events for name, events in lists.items() if events or name == "all"}


def _couplets(review: Review) -> list[Event]:
    """The pairs of ventricular beats, the quickest first."""
    rhythm = review.rhythm
    rows = unbroken_runs(is_class(rhythm.classes, "V"), rhythm.gap_before)
    first = rows[rows[:, 1] - rows[:, 0] == 2, 0]
    first = first[np.argsort(rhythm.rr_ms[first + 1], kind="stable")]
    spans = np.column_stack([rhythm.time_s[first] - rhythm.rr_ms[first] / 1000, rhythm.time_s[first + 1]])
    return [Event("couplet", *span) for span in spans.tolist()]


def _gaps(review: Review) -> list[Event]:
    """The gaps, the longest first, without what is listed as a pause or as unreadable."""
    named = [(e.start_s, e.end_s) for e in review.rhythm.episodes if e.kind in ("pause", "unreadable")]
    spans = without(review.gaps_s, np.reshape(named, (-1, 2))).tolist()
    gaps = [Event("gap", start_s, end_s) for start_s, end_s in spans if end_s - start_s > _SHORTEST_GAP_S]
    return sorted(gaps, key=lambda gap: gap.start_s - gap.end_s)
