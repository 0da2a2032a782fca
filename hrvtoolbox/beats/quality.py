"""Warnings about a recording whose measures should not be taken at face value."""

import numpy as np

from ..arrays import Floats
from ..messages import Message
from ..profile.settings.cleaning import WarningSettings
from ..recording import Recording
from ..system.language import translatable
from .series import CleanSeries

MANY_MARKED = translatable(
    "{pct:.1f} % of the intervals are rejected as artefacts or ectopic beats: check the recording."
)


def quality_warnings(whole: Recording, series: CleanSeries, settings: WarningSettings) -> list[Message]:
    """Warn of many marked intervals and much lost time. `whole` still has the ranges that the user excluded."""
    if not len(series):
        return [Message("The whole recording is excluded.")] if len(whole) else []
    found = []
    if series.marked_pct > settings.marked_pct:
        found.append(Message(MANY_MARKED, pct=series.marked_pct))
    if (lost := gaps_pct(whole)) > settings.gaps_pct:
        found.append(Message("{pct:.0f} % of the time is lost in gaps.", pct=lost))
    return found


def gap_spans_s(recording: Recording) -> Floats:
    """One row for each gap between intervals: its start and its end."""
    after = np.flatnonzero(recording.gap_before)
    ends_s = recording.time_s[after] - recording.rr_ms[after] / 1000
    return np.column_stack([recording.time_s[after - 1], ends_s])


def gaps_pct(recording: Recording) -> float:
    """The share of the time, from first beat to last, that is in no interval."""
    lost_s = float(np.maximum(np.diff(gap_spans_s(recording)), 0).sum())
    return 100 * lost_s / recording.duration_s if recording.duration_s > 0 else 0.0
