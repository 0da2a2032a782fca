"""Lipponen and Tarvainen, J Med Eng Technol 2019: thresholds that follow the spread of the rhythm."""

import numpy as np

from ...arrays import Floats, Mask
from ...profile.settings.cleaning import LipponenSettings
from ..reasons import Reason, Reasons
from .limits import ROUNDING_MS
from .windows import quartile_deviation, running_median, shifted, steps_into


def lipponen(rr_ms: Floats, gap_before: Mask, settings: LipponenSettings) -> Reasons:
    steps_ms = steps_into(rr_ms, gap_before)
    step = steps_ms / _threshold_ms(steps_ms, settings)
    median_ms = running_median(rr_ms, settings.median_beats)
    offset_ms = np.where(rr_ms < median_ms, 2, 1) * (rr_ms - median_ms)
    near_ms = _threshold_ms(offset_ms, settings)

    ectopic = _ectopic(step, settings)
    ectopic |= shifted(ectopic, 1)
    far = np.abs(offset_ms) > settings.median_limit * near_ms
    following = shifted(step, 1), shifted(step, 2)
    long = ~ectopic & (far & (offset_ms > 0) | (step > 1) & (np.minimum(*following) < -1))
    short = ~ectopic & (far & (offset_ms < 0) | (step < -1) & (np.maximum(*following) > 1))
    joined = shifted(~gap_before, 1)
    extra = short & joined & (np.abs(rr_ms + shifted(rr_ms, 1) - median_ms) < near_ms)

    reasons = np.zeros(rr_ms.size, dtype=np.uint8)
    reasons[long | short] = Reason.JUMP
    reasons[long & (np.abs(rr_ms / 2 - median_ms) < near_ms)] = Reason.MISSED_BEAT
    reasons[ectopic] = Reason.ECTOPIC
    reasons[extra | shifted(extra, -1)] = Reason.EXTRA_BEAT
    return reasons


def _threshold_ms(values_ms: Floats, settings: LipponenSettings) -> Floats:
    """Of the signed values: the spread of absolute ones is half as wide, and marks 4 % of good intervals."""
    spread_ms = quartile_deviation(values_ms, settings.spread_beats)
    return np.maximum(settings.spreads * spread_ms, max(settings.least_ms, ROUNDING_MS))


def _ectopic(step: Floats, settings: LipponenSettings) -> Mask:
    """A large step with a step the other way on each side: the paper's subspace S1."""
    before, after = shifted(step, -1), shifted(step, 1)
    border = -settings.slope * step
    up = (step > 1) & (np.maximum(before, after) < border - settings.offset)
    down = (step < -1) & (np.minimum(before, after) > border + settings.offset)
    return up | down
