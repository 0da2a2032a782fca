"""The default rule, this program's own: early beats, then runs of them, then outliers.

The sinus node swings widely but smoothly. An ectopic beat is a dip: an interval shorter than both of its
neighbours. So the rule looks at the shape of a change, and at its size only beside the person's usual
successive differences.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints, Mask, mask_of_runs, true_runs
from ...profile.settings.cleaning import AutoSettings
from ..reasons import Reason, Reasons
from .limits import mark_by_labels
from .sinus_arrhythmia import on_breathing_wave
from .windows import (
    differences_from_previous,
    forward_fill,
    neighbour_mean,
    quartile_deviation,
    running_median,
    running_quantiles,
    shifted,
)

#: The window of Lipponen and Tarvainen's thresholds, and how many intervals share one window here.
_SPREAD_BEATS, _SPREAD_STEP = 91, 15
#: The neighbours of PhysioNet's filter.
_EACH_SIDE = 20
#: Each side of a dip is at least this share of the limit, or it is a change to a new rate.
_LEAST_SIDE = 0.4
#: A run is over once the interval has come back to within this share of the fall that starts one.
_RUN_END = 0.7
#: The jump at each end of a paroxysm is that between the medians of this many intervals on either side.
_PAROXYSM_SIDE = 5
#: How near to the usual interval the pieces of a split one, or the parts of a merged one, must come.
_FIT = 0.12


class Timing(NamedTuple):
    """What the rule makes of each interval."""

    reasons: Reasons
    #: True where an interval ends in a premature beat, and not in a false one.
    is_premature: Mask
    #: True in a tachycardia that starts and stops at once. Its beats are premature too.
    in_paroxysm: Mask


def mark_by_rhythm(
    rr_ms: Floats, gap_before: Mask, labelled_normal: Mask | None, settings: AutoSettings
) -> Timing:
    """Mark what is labelled or out of range, then ectopic beats, then outliers among the rest."""
    reasons = mark_by_labels(rr_ms, labelled_normal if settings.use_labels else None, settings.range_ms)
    possible = reasons == 0
    early = _is_early(rr_ms, gap_before, possible, settings)
    breathing = on_breathing_wave(rr_ms, early)
    paroxysms = _in_paroxysm(rr_ms, gap_before, settings)
    early = (early & ~breathing) | paroxysms
    reasons[possible & (early | shifted(early, -1))] = Reason.ECTOPIC
    unmarked = reasons == 0
    if unmarked.any():
        mean_ms = neighbour_mean(rr_ms[unmarked], _EACH_SIDE)
        outliers = _is_outlier(rr_ms[unmarked], mean_ms, settings) & ~breathing[unmarked]
        reasons[np.flatnonzero(unmarked)[outliers]] = Reason.OUTLIER
        _name_detection_faults(reasons, rr_ms, gap_before, forward_fill(mean_ms, unmarked))
    return Timing(reasons, early & (reasons == Reason.ECTOPIC), paroxysms)


def _is_early(rr_ms: Floats, gap_before: Mask, possible: Mask, settings: AutoSettings) -> Mask:
    """The intervals that end in an early beat, alone or in a run."""
    fall_ms = -differences_from_previous(rr_ms, gap_before)
    rise_ms = -shifted(fall_ms, 1)
    dip_ms = (fall_ms + rise_ms) / 2
    depth_ms = np.minimum(dip_ms, np.minimum(fall_ms, rise_ms) / _LEAST_SIDE)
    # The upper quartile is still a sinus interval where half the beats are early, and the median is not.
    usual_ms = running_quantiles(rr_ms, 21, [0.75], step=3)[0]
    base_ms = np.minimum(rr_ms + dip_ms, usual_ms)
    least_ms, most_ms = (pct / 100 * base_ms for pct in settings.early_pct)
    steep = np.flatnonzero(fall_ms > settings.run_pct / 100 * rr_ms / 2)

    def early_at(limit_ms: Floats) -> Mask:
        early = depth_ms > limit_ms
        good = possible & ~early & ~shifted(early, -1)
        return early | _in_ectopic_run(rr_ms, fall_ms, steep, gap_before, good, usual_ms, settings)

    # Start strict and widen. From a lax start, frequent ectopic beats would pass for the usual differences.
    early = early_at(least_ms)
    for _ in range(2):
        good = possible & ~early & ~shifted(early, -1)
        counted = good & shifted(good, -1) & ~gap_before
        if not counted.any():
            break
        difference_ms = running_median(np.abs(fall_ms[counted]), _SPREAD_BEATS, _SPREAD_STEP)
        limit_ms = forward_fill(settings.early_steps * difference_ms, counted)
        early = early_at(np.minimum(np.maximum(limit_ms, least_ms, out=limit_ms), most_ms, out=limit_ms))
    return early


def _in_ectopic_run(
    rr_ms: Floats,
    fall_ms: Floats,
    starts: Ints,
    gap_before: Mask,
    good: Mask,
    usual_ms: Floats,
    settings: AutoSettings,
) -> Mask:
    """Couplets and salvos: short intervals that start at once, at one of the `starts`, and stop at once."""
    marked = np.zeros(rr_ms.size, dtype=bool)
    share = settings.run_pct / 100
    good_rows = np.flatnonzero(good)
    if not good_rows.size:
        return marked
    last_good = good_rows[np.maximum(np.searchsorted(good_rows, starts) - 1, 0)]
    level_ms = np.minimum(rr_ms[last_good], usual_ms[starts])
    sudden = np.minimum(level_ms - rr_ms[starts], fall_ms[starts]) > share * level_ms
    starts, back_ms = starts[sudden], level_ms[sudden] * (1 - _RUN_END * share)
    for length in range(1, settings.longest_run + 1):
        ends = np.minimum(starts + length, rr_ms.size - 1)
        running = (starts + length == ends) & ~gap_before[ends]
        over = running & (rr_ms[ends] > back_ms)
        found = starts[over & (-fall_ms[ends] > share * rr_ms[ends - 1])]
        marked[found[:, None] + np.arange(length)] = True
        starts, back_ms = starts[running & ~over], back_ms[running & ~over]
        if not starts.size:
            break
    return marked


def _in_paroxysm(rr_ms: Floats, gap_before: Mask, settings: AutoSettings) -> Mask:
    """Runs of any length that are so fast, and start and stop so suddenly, as the sinus node never does."""
    side = np.arange(_PAROXYSM_SIDE)
    runs = true_runs(rr_ms < 60_000 / settings.paroxysm_bpm)
    first, stop = runs.T
    runs = runs[
        (stop - first > max(settings.longest_run, side.size))
        & (first >= side.size)
        & (stop + side.size <= rr_ms.size)
    ]
    first, stop = runs[:, :1], runs[:, 1:]
    inside_ms, outside_ms = (
        np.median(rr_ms[np.stack(ends)], axis=2)
        for ends in ((first + side, stop - 1 - side), (first - 1 - side, stop + side))
    )
    is_sudden = (inside_ms < (1 - settings.run_pct / 100) * outside_ms).all(axis=0)
    is_seen = ~(gap_before[first] | gap_before[stop])[:, 0]
    return mask_of_runs(runs[is_sudden & is_seen], rr_ms.size)


def _is_outlier(rr_ms: Floats, mean_ms: Floats, settings: AutoSettings) -> Mask:
    """PhysioNet's filter, but sparing swings that are usual for the person, or smooth."""
    offset_ms = rr_ms - mean_ms
    spread_ms = quartile_deviation(offset_ms, _SPREAD_BEATS, _SPREAD_STEP)
    limit_ms = np.maximum(settings.outlier_pct / 100 * mean_ms, settings.outlier_spreads * spread_ms)
    difference_ms = np.abs(np.diff(rr_ms, prepend=rr_ms[0]))
    largest_ms = np.maximum(difference_ms, shifted(difference_ms, 1))
    abrupt = largest_ms >= settings.abrupt_pct / 100 * np.maximum(rr_ms, mean_ms)
    # Several missed beats in a row make a plateau whose middle has no abrupt change.
    doubled = rr_ms > 2 * (1 - _FIT) * mean_ms
    return (np.abs(offset_ms) > limit_ms) & (abrupt | doubled)


def _name_detection_faults(reasons: Reasons, rr_ms: Floats, gap_before: Mask, usual_ms: Floats) -> None:
    """Tell missed and extra beats from the other marks, and mark the longer piece of a split interval."""
    rows = np.flatnonzero((reasons != 0) & (reasons != Reason.LABEL))
    ratio = rr_ms[rows] / usual_ms[rows]
    beats = np.round(ratio)
    reasons[rows[(beats >= 2) & (beats <= 3) & (np.abs(ratio - beats) < _FIT * beats)]] = Reason.MISSED_BEAT

    short = rows[ratio < 0.5 + _FIT]
    before, after = np.maximum(short - 1, 0), np.minimum(short + 1, rr_ms.size - 1)
    misfit_before, misfit_after = (
        np.where(joined, np.abs((rr_ms[short] + rr_ms[other]) / usual_ms[short] - 1), np.inf)
        for other, joined in (
            (before, (before < short) & ~gap_before[short]),
            (after, (after > short) & ~gap_before[after]),
        )
    )
    fits = np.minimum(misfit_before, misfit_after) < _FIT
    first = np.where(misfit_before < misfit_after, before, short)[fits]
    pieces = np.concatenate([first, first + 1])
    reasons[pieces[reasons[pieces] != Reason.LABEL]] = Reason.EXTRA_BEAT
    # The next interval was marked as a pause. It stays so: an interpolated ectopic beat looks the same.
    pauses = first[first + 2 < rr_ms.size] + 2
    reasons[pauses[reasons[pauses] == Reason.ECTOPIC]] = Reason.EXTRA_BEAT
