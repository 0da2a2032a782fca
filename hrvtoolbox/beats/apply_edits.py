"""Carry out a user's edits on a recording. The recording itself is never changed."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..arrays import Floats, Ints, Mask, never_decreasing
from ..recording import Recording
from .edits import SAME_BEAT_S, BeatEdits

#: A beat added in a gap makes an interval with a beat no further away than this.
_JOIN_S = 2.0
#: A beat added this near to a deleted one is that beat, moved, and keeps its label.
_MOVE_S = 0.2

_BEAT = np.dtype(
    [
        ("time_s", "f8"),
        ("opens", "?"),  # the first beat, or the first after a gap: it ends no interval
        ("number", "i8"),  # its place before any edit; negative for an added beat
        ("row", "i8"),  # the interval from which it has its label; negative for none
        ("normal", "?"),
    ]
)


def nearest_indices(times_s: Floats, wanted_s: Sequence[float] | Floats) -> Ints:
    """For each wanted time, the index of the nearest of `times_s`, which are sorted and not empty."""
    wanted = np.asarray(wanted_s, dtype=np.float64)
    after = np.minimum(np.searchsorted(times_s, wanted), times_s.size - 1)
    before = np.maximum(after - 1, 0)
    return np.where(np.abs(wanted - times_s[before]) < np.abs(times_s[after] - wanted), before, after)


def matching_indices(times_s: Floats, wanted_s: Sequence[float] | Floats) -> tuple[Ints, Ints]:
    """The indices of the wanted times at which there is a beat, and the indices of those beats."""
    if not times_s.size:
        return np.zeros(0, dtype=np.int64), np.zeros(0, dtype=np.int64)
    rows = nearest_indices(times_s, wanted_s)
    found = np.flatnonzero(np.abs(times_s[rows] - wanted_s) <= SAME_BEAT_S)
    return found, rows[found]


def rows_at(times_s: Floats, wanted_s: Sequence[float] | Floats) -> Ints:
    """The indices of the beats at the wanted times. A time with no beat is passed over."""
    return matching_indices(times_s, wanted_s)[1]


def beat_times_s(recording: Recording) -> Floats:
    """Every beat: those that end an interval, the first, and the first after each gap."""
    rows = np.flatnonzero(_opens_run(recording))
    opening_s = recording.time_s[rows] - recording.rr_ms[rows] / 1000
    return never_decreasing(np.insert(recording.time_s, rows, opening_s))


def beat_rows(recording: Recording) -> Ints:
    """For each interval, the place in `beat_times_s` of the beat that ends it."""
    return np.arange(len(recording)) + np.cumsum(_opens_run(recording))


def with_edited_beats(recording: Recording, edits: BeatEdits) -> Recording:
    """The recording after beats were deleted and added. Untouched intervals keep their exact values."""
    if not (edits.added_s or edits.deleted_s) or not len(recording):
        return recording
    beats = _beats_of(recording)
    gone = np.unique(rows_at(beats["time_s"], edits.deleted_s))
    return _recording_of(_add_beats(_delete_beats(beats, gone), edits.added_s, beats[gone]), recording)


def in_excluded_ranges(recording: Recording, ranges_s: Sequence[tuple[float, float]]) -> Mask:
    """True for each interval that lies in one of the ranges, wholly or in part."""
    inside = np.zeros(len(recording), dtype=bool)
    starts_s = recording.time_s - recording.rr_ms / 1000
    for start_s, end_s in ranges_s:
        inside |= (recording.time_s > start_s) & (starts_s < end_s - 1e-9)
    return inside


def select_intervals(recording: Recording, keep: Mask) -> Recording:
    """Some of the intervals, with a gap wherever others were taken out."""
    if keep.all():
        return recording
    rows = np.flatnonzero(keep)
    gap_before = recording.gap_before[rows] | (np.diff(rows, prepend=0) > 1)
    gap_before[:1] = False
    return replace(
        recording,
        rr_ms=recording.rr_ms[rows],
        time_s=recording.time_s[rows],
        gap_before=gap_before,
        labels=None if recording.labels is None else recording.labels[rows],
        labelled_normal=None if recording.labelled_normal is None else recording.labelled_normal[rows],
    )


def _opens_run(recording: Recording) -> Mask:
    opens_run = recording.gap_before.copy()
    opens_run[:1] = True
    return opens_run


def _beats_of(recording: Recording) -> np.ndarray:
    times_s, ends = beat_times_s(recording), beat_rows(recording)
    beats = np.zeros(times_s.size, dtype=_BEAT)
    beats["time_s"] = times_s
    beats["opens"][ends[_opens_run(recording)] - 1] = True
    beats["number"] = np.arange(beats.size)
    beats["row"] = -1
    beats["row"][ends] = np.arange(ends.size)
    if recording.labelled_normal is not None:
        normal_ends = ends[recording.labelled_normal]
        beats["normal"][normal_ends] = beats["normal"][normal_ends - 1] = True
    return beats


def _delete_beats(beats: np.ndarray, gone: Ints) -> np.ndarray:
    run = np.delete(np.cumsum(beats["opens"]), gone)
    left = np.delete(beats, gone)
    left["opens"] = np.diff(run, prepend=0) > 0
    return left


def _add_beats(beats: np.ndarray, added_s: Sequence[float], deleted: np.ndarray) -> np.ndarray:
    times_s = np.unique(np.asarray(added_s, dtype=np.float64))
    if beats.size:
        times_s = times_s[np.abs(beats["time_s"][nearest_indices(beats["time_s"], times_s)] - times_s) > 1e-3]
    new = np.zeros(times_s.size, dtype=_BEAT)
    new[:] = (0.0, False, -2, -1, True)
    new["time_s"] = times_s
    if deleted.size:
        source = deleted[nearest_indices(deleted["time_s"], times_s)]
        moved = np.abs(source["time_s"] - times_s) <= _MOVE_S
        new["row"][moved], new["normal"][moved] = source["row"][moved], source["normal"][moved]

    places = np.searchsorted(beats["time_s"], times_s)
    in_gap = np.insert(np.zeros(beats.size, dtype=bool), places, np.append(beats["opens"], True)[places])
    beats = np.insert(beats, places, new)
    in_gap[1:] |= in_gap[:-1].copy()
    beats["opens"][in_gap] = np.diff(beats["time_s"], prepend=-np.inf)[in_gap] > _JOIN_S
    return beats


def _recording_of(beats: np.ndarray, original: Recording) -> Recording:
    ends = np.flatnonzero(~beats["opens"])
    first, last = beats[ends - 1], beats[ends]
    untouched = last["number"] == first["number"] + 1
    rows = np.maximum(last["row"], 0)
    labels, normal = original.labels, original.labelled_normal
    if labels is not None:
        labels = np.where(last["row"] < 0, "N", labels[rows])
    if normal is not None:
        normal = np.where(untouched, normal[rows], first["normal"] & last["normal"])
    gap_before = first["opens"].copy()
    gap_before[:1] = False
    return replace(
        original,
        rr_ms=np.where(untouched, original.rr_ms[rows], 1000 * (last["time_s"] - first["time_s"])),
        time_s=last["time_s"].copy(),
        gap_before=gap_before,
        labels=labels,
        labelled_normal=normal,
    )
