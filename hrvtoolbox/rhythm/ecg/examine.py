"""From an ECG and the beats found in it to their classes, block by block."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Labels, Mask, true_runs
from ...beats.apply_edits import beat_rows, beat_times_s
from ...beats.detection.blocks import MARGIN_S, block_spans
from ...beats.detection.running import running_quantile
from ...messages import Message
from ...recording import Ecg, EcgBeats, Recording, Section
from ..fibrillation import fibrillation_mask
from .features import DescribedBeats, describe_beats
from .groups import review_groups
from .leads import Leads, chosen_leads
from .network import CLASSES, Weights, probabilities, shipped_weights
from .rules import (
    WIDE_MS,
    atrial_tachycardia,
    could_be_conducted,
    is_lone_and_on_time,
    is_steady,
    wide_tachycardia,
    without_early_start,
)
from .stretches import CELL_S, Cells, silent_stretches

#: The say that a beat's group has in whether it is ventricular.
_VOTE = 0.4
#: The network saw far fewer normal beats than a recording holds.
_PRIOR = np.array([1.0, 0.6, 1.0, 0.7])
_SHORTEST_UNREADABLE_S = 4.0
#: Where most of so many detections are Q, the stretch is noise.
_NOISE_BEATS = 9


@dataclass(frozen=True, eq=False)
class DescribedBlock:
    """Some minutes of an ECG."""

    cells: Cells
    #: With those in the margins, and None if there are none.
    beats: DescribedBeats | None
    #: Which of the beats are not in the margins.
    own: Mask


def examine_ecg(
    ecg: Ecg, recording: Recording, pause_s: float = 3.0, flat_s: float = 1.0, weights: Weights | None = None
) -> EcgBeats:
    """The class and shape of each beat that the detector found in an ECG, and what lies between the beats.

    `weights` stand in for the shipped ones, to try the method on people whom it was not fitted on.
    """
    time_s, rr_s = beats_of(recording)
    all_cells, parts = [], []
    for block in read_blocks(ecg, recording, flat_s):
        all_cells.append(block.cells)
        if beats := block.beats:
            voted = vote(probabilities(beats.features, weights or shipped_weights()), beats)
            parts.append([one[block.own] for one in (voted, beats.outline, beats.p_wave, beats.width_ms)])
    classes, outlines, p_wave, width_ms = (np.concatenate(column) for column in zip(*parts, strict=True))
    cells = Cells.joined(all_cells)
    classes, unreadable = in_context(classes, time_s, rr_s, p_wave, width_ms, cells)

    silent = list(silent_stretches(cells, time_s, classes, pause_s))
    for section in silent:
        unreadable[round(section.start_s / CELL_S) : round(section.end_s / CELL_S)] = section.label != "pause"
    episodes = [section for section in silent if section.label == "pause"]
    episodes += [Section("unreadable", *span) for span in (true_runs(unreadable) * CELL_S).tolist()]
    episodes.sort(key=lambda section: section.start_s)
    shapes = review_groups(outlines, classes)
    return EcgBeats(time_s, classes, shapes, p_wave, tuple(episodes), _notes(width_ms[classes == "N"]))


def beats_of(recording: Recording) -> tuple[Floats, Floats]:
    """The time of every beat, and the interval before it in seconds: NaN for one that opens a run."""
    time_s = beat_times_s(recording)
    rr_s = np.full(time_s.size, np.nan)
    rr_s[beat_rows(recording)] = recording.rr_ms / 1000
    return time_s, rr_s


def read_blocks(ecg: Ecg, recording: Recording, flat_s: float) -> Iterator[DescribedBlock]:
    time_s, rr_s = beats_of(recording)
    chosen = chosen_leads(ecg, recording.header.channel)
    for start_s, end_s in block_spans(ecg):
        leads = Leads.read(ecg, chosen, start_s - MARGIN_S, end_s + MARGIN_S, flat_s)
        rows = slice(*np.searchsorted(time_s, [start_s - MARGIN_S, end_s + MARGIN_S]))
        own = (time_s[rows] >= start_s) & (time_s[rows] < end_s)
        beats = describe_beats(leads, time_s[rows], rr_s[rows]) if own.any() else None
        yield DescribedBlock(Cells.of(leads, start_s, end_s), beats, own)


def vote(chances: Floats, beats: DescribedBeats) -> Labels:
    """The likeliest class of each beat, once the others of its shape have had their say."""
    chances, group = chances * _PRIOR, beats.group
    ventricular = chances[:, CLASSES == "V"][:, 0] / chances.sum(axis=1)
    of_group = np.bincount(group, ventricular)[group] / np.bincount(group)[group]
    otherwise = CLASSES[np.where(CLASSES == "V", 0, chances).argmax(axis=1)]
    is_ventricular = (1 - _VOTE) * ventricular + _VOTE * of_group > 0.5
    is_ventricular |= beats.is_foreign & (otherwise != "Q")
    return np.select([beats.is_faint, is_ventricular], ["Q", "V"], otherwise)


def in_context(
    classes: Labels, time_s: Floats, rr_s: Floats, p_wave: Floats, width_ms: Floats, cells: Cells
) -> tuple[Labels, Mask]:
    """The classes as the rhythm around each beat corrects them, and the cells that are unreadable."""
    at, steady = cells.at(time_s), is_steady(rr_s)
    unreadable = cells.undulating()
    is_wave = unreadable[at] & (width_ms > WIDE_MS) & ~could_be_conducted(rr_s, width_ms)
    classes = np.where(is_wave & (classes != "V"), "Q", classes)
    classes[is_lone_and_on_time(rr_s, classes == "V")] = "N"
    classes[(classes == "V") & cells.near_fault()[at]] = "Q"
    is_noise = running_quantile((classes == "Q") * 1.0, _NOISE_BEATS) > 0
    in_tachycardia = wide_tachycardia(rr_s, width_ms, classes) & steady
    classes[in_tachycardia] = "V"
    # Noise is unreadable, and a steady rhythm is not, however wave-like its beats.
    for rows, value in ((is_noise, True), (steady & (classes != "Q"), False)):
        for first, stop in true_runs(rows & np.isfinite(rr_s)).tolist():
            unreadable[at[first - 1] : at[stop - 1] + 1] = value
    for first, stop in true_runs(unreadable).tolist():
        unreadable[first:stop] = (stop - first) * CELL_S >= _SHORTEST_UNREADABLE_S
    classes[unreadable[at]] = "Q"

    ends = np.flatnonzero(np.isfinite(rr_s))
    gap_before = np.diff(ends, prepend=0) > 1
    fibrillating = ends[fibrillation_mask(1000 * rr_s[ends], gap_before, classes[ends], p_wave[ends])]
    classes[fibrillating[classes[fibrillating] == "S"]] = "N"
    classes[without_early_start(rr_s, classes == "S")] = "N"
    classes[atrial_tachycardia(rr_s, classes) & (classes == "N")] = "S"
    return classes, unreadable


def _notes(normal_width_ms: Floats) -> tuple[Message, ...]:
    if not normal_width_ms.size or np.median(normal_width_ms) <= WIDE_MS:
        return ()
    text = Message(
        "The usual beat is wide, as in bundle branch block or pacing, and was taken for normal. Look at the ECG."
    )
    return (text,)
