"""Put together the rhythm of a recording from the user's word, its labels, its ECG and its timing."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..arrays import Floats, Ints, Labels, Mask, mask_of_runs, never_decreasing
from ..beats.edits import BeatEdits
from ..beats.reasons import Reason
from ..beats.rhythm import (
    FIBRILLATION,
    KINDS,
    RUNS,
    SUSTAINED,
    Basis,
    Episode,
    Rhythm,
    is_class,
    kind_bits,
    rival_kinds,
)
from ..beats.rules.auto import Timing
from ..profile.settings.rhythm import RhythmSettings
from ..recording import Recording, Section
from . import episode_rules as rules
from .beat_classes import Beats
from .spans import (
    lasting,
    merged,
    overlapping,
    spans_at,
    spans_of,
    spans_of_intervals,
    spans_of_rows,
    unbroken_runs,
    without,
)

#: A piece of an episode that an edit leaves over is dropped if it is shorter than this.
_SLIVER_S = 0.2


class _Episodes:
    """Gathers episodes kind by kind, lets the user's word overrule them, and flags their intervals."""

    def __init__(self, recording: Recording, edits: BeatEdits) -> None:
        self.recording, self.edits = recording, edits
        self.flags = np.zeros(len(recording), dtype=np.uint16)
        self._middles_s = never_decreasing(recording.time_s - recording.rr_ms / 2000)
        self._spans: list[tuple[str, Basis, Floats]] = []

    def add(self, kind: str, *proposed: tuple[Basis, Floats]) -> None:
        """Take the episodes of one kind. Where they overlap, those proposed first stand."""
        confirmed = self.edits.confirmed
        if not (confirmed or any(len(spans) for _, spans in proposed)):
            return
        overruled = [spans_of(self.edits.rejected, kind), spans_of(confirmed, *rival_kinds(kind))]
        if kind == "unreadable":
            overruled.append(spans_of(confirmed, *SUSTAINED, *RUNS))
        excluded = np.reshape(self.edits.excluded_s, (-1, 2))
        self._keep(kind, "user", without(spans_of(confirmed, kind), excluded))
        taken = np.vstack([*overruled, excluded])
        for basis, spans in proposed:
            is_brief = kind in (*RUNS, "pause")
            left = spans[~overlapping(spans, taken)] if is_brief else without(merged(spans), taken)
            self._keep(kind, basis, left[left[:, 1] - left[:, 0] > _SLIVER_S])
            taken = np.vstack([taken, spans])

    def _keep(self, kind: str, basis: Basis, spans: Floats) -> None:
        if len(spans):
            self._spans.append((kind, basis, spans))
            self.flags[mask_of_runs(self._rows(spans), self.flags.size)] |= kind_bits(kind)

    def _rows(self, spans: Floats) -> Ints:
        return np.searchsorted(self._middles_s, spans)

    def within(self, *kinds: str) -> Mask:
        return self.flags & kind_bits(*kinds) != 0

    def spans(self, *kinds: str) -> Floats:
        return np.vstack([np.empty((0, 2)), *(spans for kind, _, spans in self._spans if kind in kinds)])

    def described(self, is_cycle: Mask, beatless: Floats, run_bpm: float) -> Iterator[Episode]:
        """Each episode with its number of beats and its rate."""
        for kind, basis, spans in self._spans:
            for (start_s, end_s), (first, stop) in zip(
                spans.tolist(), self._rows(spans).tolist(), strict=True
            ):
                if kind in ("pause", "unreadable"):
                    yield Episode(kind, start_s, end_s, 0, np.nan, basis)
                    continue
                # The coupling interval is no part of the rate of a run.
                rows = slice(first + (kind in RUNS and stop - first > 1), stop)
                cycles_ms = self.recording.rr_ms[rows][is_cycle[rows]]
                rate_bpm = 60_000 * cycles_ms.size / float(cycles_ms.sum()) if cycles_ms.size else np.nan
                episode = Episode(kind, start_s, end_s, stop - first, rate_bpm, basis)
                if (
                    kind == "v_run"
                    and len(beatless)
                    and overlapping(np.array([[start_s, end_s]]), beatless)[0]
                ):
                    episode = _with_waves(episode, np.array(self.recording.header.flutter_waves_s), run_bpm)
                yield episode


def _with_waves(run: Episode, waves_s: Floats, run_bpm: float) -> Episode:
    """Flutter waves count as beats. Where too few are marked, the count is the least that so long a run holds."""
    waves_s = waves_s[(waves_s >= run.start_s) & (waves_s <= run.end_s)]
    rate_bpm = 60 * (waves_s.size - 1) / float(np.ptp(waves_s)) if np.unique(waves_s).size > 1 else np.nan
    beats = max(run.beats, waves_s.size, int(run.duration_s * run_bpm / 60))
    return replace(run, beats=beats, mean_hr_bpm=rate_bpm)


def find_rhythm(
    recording: Recording,
    beats: Beats,
    timing: Timing,
    edits: BeatEdits,
    settings: RhythmSettings,
    use_labels: bool,
) -> Rhythm:
    """The episodes of a recording, and the final class of each beat."""
    episodes = _Episodes(recording, edits)
    labels = recording.header.rhythms if use_labels else ()

    def labelled(kind: str) -> tuple[Basis, Floats]:
        return "labels", _labelled_spans(recording, labels, kind)

    _add_fibrillation(episodes, beats, settings, labelled("af") if labels else None)
    for kind in ("flutter", "other"):
        episodes.add(kind, labelled(kind))
    beatless = _beatless_runs(recording, labels, edits, settings.pause_s)
    _add_pauses(episodes, timing, settings, labelled("unreadable"), labelled("pause"), beatless)

    in_beatless = _reaching_into(recording, beatless)
    beat_classes = _final_classes(beats, timing, episodes, in_beatless)
    classes = beat_classes[beats.ends]
    paced = rules.run_spans(recording, is_class(classes, "P"), settings.paced_beats)
    episodes.add("paced", labelled("paced"), (beats.basis, paced))
    ventricular = labelled("v_run")[1]
    joins = overlapping(ventricular, beatless)
    ventricular = np.vstack([ventricular[~joins], merged(np.vstack([ventricular[joins], beatless]))])
    for kind, letter, spans in (("v_run", "V", ventricular), ("s_run", "S", labelled("s_run")[1])):
        runs = rules.run_spans(recording, is_class(classes, letter), settings.run_beats, settings.run_bpm)
        episodes.add(kind, ("labels", spans), (beats.basis, runs))
    episodes.flags[in_beatless] |= kind_bits("v_run")
    if len(asystole := labelled("pause")[1]):
        standing = asystole[overlapping(asystole, episodes.spans("pause"))]
        episodes.flags[_reaching_into(recording, standing)] |= kind_bits("pause")
    runs = rules.run_spans(recording, is_class(classes, "S", "V", "E"), settings.run_beats, settings.run_bpm)
    if beats.basis == "intervals":  # A burst of noise is a run of short intervals too.
        runs = runs[rules.is_clear(recording, runs, episodes.within("unreadable"), timing.reasons, settings)]
    named = np.vstack([episodes.spans(*RUNS), spans_of(edits.rejected, *RUNS)])
    episodes.add("fast_run", (beats.basis, runs[~overlapping(runs, named)]))

    is_cycle = _is_cycle(beats, timing, episodes) & ~in_beatless
    slow, fast = rules.rate_spans(recording, ~episodes.within(*SUSTAINED, *RUNS), is_cycle, settings)
    episodes.add("bradycardia", (beats.basis, slow))
    episodes.add("tachycardia", (beats.basis, fast))
    return Rhythm(
        rr_ms=recording.rr_ms,
        time_s=recording.time_s,
        gap_before=recording.gap_before,
        classes=classes,
        flags=episodes.flags,
        is_cycle=is_cycle,
        beats_s=beats.time_s,
        beat_classes=beat_classes,
        all_episodes=tuple(
            sorted(
                episodes.described(is_cycle, beatless, settings.run_bpm), key=lambda episode: episode.start_s
            )
        ),
        basis=beats.basis,
        pacemaker=recording.header.pacemaker,
        settings=settings,
    )


def _beatless_runs(
    recording: Recording, labels: tuple[Section, ...], edits: BeatEdits, pause_s: float
) -> Floats:
    """Labelled ventricular flutter and fibrillation, and labelled tachycardia whose beats are missing."""
    spans = spans_of(labels, "v_run")
    if len(spans):
        cycles = unbroken_runs(~rules.long_intervals(recording, pause_s), recording.gap_before)
        blank = without(merged(spans), spans_of_rows(recording, cycles))
        spans = spans[overlapping(spans, lasting(blank, pause_s))]
    spans = merged(np.vstack([spans, spans_of(labels, "v_flutter")]))
    rejected = without(merged(spans_of(edits.rejected, "v_run")), spans_of(edits.confirmed, "v_run"))
    return without(spans, np.vstack([rejected, np.reshape(edits.excluded_s, (-1, 2))]))


def _reaching_into(recording: Recording, spans: Floats) -> Mask:
    """True for each interval that shares time with a span, however much longer than the span it is."""
    if not len(spans):
        return np.zeros(len(recording), dtype=bool)
    return overlapping(spans_of_intervals(recording, np.arange(len(recording))), spans)


def _add_pauses(
    episodes: _Episodes,
    timing: Timing,
    settings: RhythmSettings,
    noise: tuple[Basis, Floats],
    asystole: tuple[Basis, Floats],
    runs: Floats,
) -> None:
    """Pauses, and unreadable stretches. A long interval is unreadable where it is no pause and no labelled run."""
    recording = episodes.recording
    rows = np.flatnonzero(rules.long_intervals(recording, settings.pause_s))
    long = spans_of_intervals(recording, rows)
    seen = () if recording.ecg_beats is None else recording.ecg_beats.episodes
    if recording.ecg_beats is None:
        possible = long[
            rules.possible_pauses(recording, timing.reasons, episodes.within(*FIBRILLATION), settings)[rows]
        ]
    else:  # The ECG has been judged, but not where the user took false beats away.
        possible = long[overlapping(long, spans_at(episodes.edits.deleted_s))]
    explained = np.vstack([runs, asystole[1]])
    long = lasting(without(long, explained), settings.pause_s)
    possible = lasting(without(possible, explained), settings.pause_s)
    quiet = lasting(without(spans_of(seen, "pause"), spans_at(episodes.edits.added_s)), settings.pause_s)
    episodes.add("pause", asystole, ("ECG", quiet), ("intervals", possible[~overlapping(possible, noise[1])]))
    lost = long[~overlapping(long, episodes.spans("pause"))]
    proposed: list[tuple[Basis, Floats]] = [noise, ("ECG", spans_of(seen, "unreadable"))]
    widened = [(basis, np.vstack([spans, lost[overlapping(lost, spans)]])) for basis, spans in proposed]
    episodes.add("unreadable", *widened, ("intervals" if recording.ecg_beats is None else "ECG", lost))


def _labelled_spans(recording: Recording, labels: tuple[Section, ...], kind: str) -> Floats:
    spans = spans_of(labels, kind)
    if kind in RUNS:  # The label stands before the first beat of a run, and the next one after its last.
        rows = np.searchsorted(recording.time_s, spans)
        return spans_of_rows(recording, rows[rows[:, 0] < rows[:, 1]])
    if kind in FIBRILLATION:  # Fibrillation goes on through a run.
        between = np.column_stack([spans[:-1, 1], spans[1:, 0]])
        others = [one for one in labels if one.label not in RUNS]
        return np.vstack([spans, between[~overlapping(between, spans_of(others, *KINDS))]])
    return spans


def _add_fibrillation(
    episodes: _Episodes, beats: Beats, settings: RhythmSettings, labelled: tuple[Basis, Floats] | None
) -> None:
    if labelled:
        episodes.add("af", labelled)
        return
    classes = None if beats.basis == "intervals" else beats.classes[beats.ends]
    spans = rules.fibrillation_spans(episodes.recording, classes, settings.shortest_af_s)
    episodes.add("af", ("ECG" if beats.basis == "ECG" else "intervals", spans))


def _final_classes(beats: Beats, timing: Timing, episodes: _Episodes, in_flutter: Mask) -> Labels:
    """Timing classes what nothing else does. In fibrillation no beat is premature, and in noise none is known."""
    classes = beats.classes.copy()
    classes[beats.ends[timing.is_premature & ~beats.is_known[beats.ends]]] = "E"
    if beats.basis == "ECG":  # Beats of the usual shape in a paroxysm come from above the ventricles.
        usual = (is_class(classes, "N") & ~beats.by_user)[beats.ends]
        classes[beats.ends[timing.in_paroxysm & usual]] = "S"
    if beats.basis != "labels":
        judged = ~beats.by_user[beats.ends]
        early = is_class(classes, "S", "E")[beats.ends]
        classes[beats.ends[judged & early & episodes.within(*FIBRILLATION)]] = "N"
        if beats.basis == "ECG":
            unknown = episodes.within("unreadable") | (in_flutter & ~is_class(classes, "V")[beats.ends])
            classes[beats.ends[judged & unknown]] = "Q"
    return classes


def _is_cycle(beats: Beats, timing: Timing, episodes: _Episodes) -> Mask:
    """Missed and false beats are told by the sinus rhythm around them, so other rhythms only have a range."""
    reasons = timing.reasons
    faulty = (reasons == Reason.MISSED_BEAT) | (reasons == Reason.EXTRA_BEAT) | (reasons == Reason.OUTLIER)
    faulty &= ~episodes.within(*SUSTAINED, *RUNS) & ~beats.touching(is_class(beats.classes, "S", "V"))
    faulty |= beats.touching(is_class(beats.classes, "Q")) | (reasons == Reason.TOO_SHORT)
    return ~faulty & ~episodes.within("pause", "unreadable")
