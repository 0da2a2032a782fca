"""Decide which intervals of a recording are normal."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..profile.settings.cleaning import CleaningSettings
from ..recording import Recording
from .edits import BeatEdits
from .reasons import Reason
from .series import CleanSeries


def clean(recording: Recording, settings: CleaningSettings, edits: BeatEdits = BeatEdits()) -> CleanSeries:
    """Mark the intervals that are not normal, each with its reason."""
    rr_ms = recording.rr_ms
    reasons = np.zeros(rr_ms.size, dtype=np.uint8)
    reasons[~(rr_ms > 0)] = Reason.TOO_SHORT
    if settings.method != "none" and rr_ms.size:
        if settings.method != "labels":
            median = np.sort(sliding_window_view(np.pad(rr_ms, 5, mode="reflect"), 11))[:, 5]
            reasons[np.abs(rr_ms - median) > 0.2 * median] = Reason.OUTLIER
        reasons[rr_ms < settings.range_ms[0]] = Reason.TOO_SHORT
        reasons[rr_ms > settings.range_ms[1]] = Reason.TOO_LONG
        if recording.labelled_normal is not None:
            reasons[~recording.labelled_normal] = Reason.LABEL
    return CleanSeries(
        rr_ms,
        recording.time_s,
        recording.gap_before,
        reasons == 0,
        reasons,
        None if recording.labels is None else recording.labels == "V",
        recording.header.start_clock_s,
    )
