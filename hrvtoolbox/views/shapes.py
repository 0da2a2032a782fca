"""The beats of an ECG in groups of one shape, each with some of its complexes to lay over each other."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..beats.apply_edits import nearest_indices
from ..beats.edits import BeatEdits
from ..recording import Ecg, EcgBeats, Recording
from ..rhythm.beat_classes import classify_beats
from ..rhythm.ecg import examine_ecg, shape_overlays

#: So many points of so many beats are drawn for a group.
_POINTS = 100
_OVERLAID = 20
_ALWAYS_FITTED = 3


@dataclass(frozen=True, eq=False)
class ShapeGroup:
    time_s: Floats
    #: Beats from all over the group, by beat, lead and point. They lie between 0 and 1, with the leads one above
    #: the other, on a scale that all groups share.
    outlines: Floats


def shape_groups(ecg: Ecg, recording: Recording, use_labels: bool) -> list[ShapeGroup]:
    """The largest group first. Beats that the file or the program puts in different classes never share one.

    The groups do not depend on the user's edits, so they keep their places while they are relabelled.
    """
    beats = classify_beats(recording, BeatEdits(), use_labels)
    inside = (beats.time_s >= 0) & (beats.time_s < ecg.duration_s)
    if not inside.any():
        return []
    examined = recording.ecg_beats or examine_ecg(ecg, recording)
    time_s = beats.time_s[inside]
    shapes = examined.shapes[nearest_indices(examined.time_s, time_s)]
    keys = 256 * shapes.astype(np.int64) + beats.classes[inside].view(np.uint32)
    groups = np.unique(keys, return_inverse=True)[1]
    split = EcgBeats(time_s, beats.classes[inside], groups, np.full(time_s.size, np.nan))
    overlays = shape_overlays(ecg, split, recording.header.channel, _OVERLAID)
    overlays.sort(key=lambda overlay: -overlay.count)
    points = np.linspace(0, overlays[0].offset_s.size - 1, _POINTS).round().astype(int)
    outlines = _stack_leads([np.nan_to_num(one.traces_mv[..., points]).swapaxes(0, 1) for one in overlays])
    return [
        ShapeGroup(time_s[groups == one.shape], drawn) for one, drawn in zip(overlays, outlines, strict=True)
    ]


def _stack_leads(groups: list[Floats]) -> list[Floats]:
    """Give each lead a lane that the largest groups fit, and most others. A few noisy ones must not flatten all."""
    middles = np.array([np.median(group, axis=0) for group in groups])
    lows, highs = middles.min(axis=2), middles.max(axis=2)
    low = np.minimum(np.quantile(lows, 0.1, axis=0), lows[:_ALWAYS_FITTED].min(axis=0))
    high = np.maximum(np.quantile(highs, 0.9, axis=0), highs[:_ALWAYS_FITTED].max(axis=0))
    lanes = 1.1 * (high - low) + 1e-9
    baselines = lanes.sum() - np.cumsum(lanes) + lanes / 2 - (low + high) / 2
    return [(group + baselines[:, None]) / lanes.sum() for group in groups]
