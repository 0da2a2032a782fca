"""Corrections that a user makes by hand. They are kept by time, so they outlast a change of settings."""

from dataclasses import dataclass


@dataclass(frozen=True)
class BeatEdits:
    """All times are in seconds from the start of the recording."""

    #: End times of intervals marked as not normal.
    marked_s: tuple[float, ...] = ()
    #: End times of intervals declared normal, whatever the cleaning rule says.
    unmarked_s: tuple[float, ...] = ()
    #: Ranges left out of every measure.
    excluded_s: tuple[tuple[float, float], ...] = ()
    #: Beats added and removed. A moved beat is one of each.
    added_s: tuple[float, ...] = ()
    deleted_s: tuple[float, ...] = ()
