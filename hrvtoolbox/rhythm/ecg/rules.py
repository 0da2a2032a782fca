"""Rules of rhythm, for what a beat's shape cannot settle: in a long tachycardia, that shape is the usual one."""

import numpy as np

from ...arrays import Floats, Labels, Mask, true_runs
from ...beats.detection.running import running_quantile

#: On the scale of `DescribedBeats.width_ms`, which gives a narrow complex 40 to 75 ms.
WIDE_MS, _VERY_WIDE_MS = 80.0, 125.0
_WIDER = 1.25
#: The intervals at 100, 120 and 150 beats a minute.
_FAST_S, _RACING_S, _FASTEST_BLOCK_S = 0.6, 0.5, 0.4
_FEWEST_ORDINARY_BEATS = 30
_COMPANY = 9
#: In a steady rhythm, the usual change from one interval to the next is under this share.
_STEADY = 0.06
#: The sinus node never shortens its interval to this share at a stroke, and keeps it there.
_ABRUPT = 0.72
#: Shares of the intervals nearby.
_EARLY, _ON_TIME, _LATE = 0.92, 0.07, 0.15
_SHORTEST_RUN = 8


def is_steady(rr_s: Floats) -> Mask:
    change = np.nan_to_num(np.abs(np.diff(np.log(rr_s), prepend=np.nan)), nan=1)
    return running_quantile(change, _COMPANY, 0.65) < _STEADY


def could_be_conducted(rr_s: Floats, width_ms: Floats) -> Mask:
    """Beats that are steady, and neither too fast nor too wide for sinus rhythm with a bundle branch block."""
    return is_steady(rr_s) & (rr_s > _FASTEST_BLOCK_S) & (width_ms < _VERY_WIDE_MS)


def without_early_start(rr_s: Floats, chosen: Mask) -> Mask:
    """Those of the chosen beats whose run does not begin with a beat earlier than one of the two before."""
    found = chosen.copy()
    for first, stop in true_runs(chosen).tolist():
        found[first:stop] = not (rr_s[first] < _EARLY * rr_s[max(first - 2, 0) : first]).any()
    return found


def is_lone_and_on_time(rr_s: Floats, chosen: Mask) -> Mask:
    """Those of the chosen beats that stand alone and leave the rhythm undisturbed, as a beat under noise does."""
    usual_s = (np.roll(rr_s, 1) + np.roll(rr_s, -2)) / 2
    before, after = rr_s / usual_s, np.roll(rr_s, -1) / usual_s
    on_time = (before > 1 - _ON_TIME) & (after < 1 + 1.5 * _ON_TIME)
    on_time &= (before < 1 + _LATE) & (after > 1 - _LATE)
    return chosen & on_time & ~np.roll(chosen, 1) & ~np.roll(chosen, -1)


def wide_tachycardia(rr_s: Floats, width_ms: Floats, classes: Labels) -> Mask:
    """Fast beats that are wide, and wider than the patient's beats at ordinary rates: no bundle branch block."""
    usual_s = running_quantile(np.nan_to_num(rr_s), _COMPANY)
    ordinary = (classes == "N") & (usual_s > _FAST_S) & is_steady(rr_s)
    if ordinary.sum() < _FEWEST_ORDINARY_BEATS:
        ordinary = (classes == "N") & (usual_s > _FAST_S)
    least_ms = np.where(usual_s < _RACING_S, WIDE_MS, _VERY_WIDE_MS)
    if ordinary.sum() >= _FEWEST_ORDINARY_BEATS:
        least_ms[:] = np.clip(_WIDER * np.median(width_ms[ordinary]), WIDE_MS, None)
    is_wide = width_ms > least_ms
    return is_wide & (running_quantile(is_wide.astype(float), _COMPANY, 0.25) > 0) & (usual_s < _FAST_S)


def atrial_tachycardia(rr_s: Floats, classes: Labels) -> Mask:
    """Fast, steady runs that begin at a stroke, whereas a sinus tachycardia gathers speed."""
    known_s = np.nan_to_num(rr_s, nan=0)
    usual_s = running_quantile(known_s, 5)
    found = np.zeros(rr_s.size, dtype=bool)
    steady = is_steady(rr_s)
    for first, stop in true_runs(usual_s < 1.1 * _RACING_S).tolist():
        if first < 5 or stop - first < _SHORTEST_RUN or steady[first:stop].mean() < 0.5:
            continue
        before, opening = slice(max(first - 8, 0), first), slice(first, first + _SHORTEST_RUN)
        is_sound = np.isfinite(rr_s[first - 2 : first + 2]).all() and (classes[before] != "Q").all()
        found[first:stop] = is_sound and np.median(known_s[first : first + 3]) < _ABRUPT * np.median(
            known_s[before]
        )
        found[first:stop] &= np.median(known_s[opening]) < _RACING_S
    return found & (known_s < 1.2 * usual_s)
