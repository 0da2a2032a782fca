"""This program's own detector. Every peak of the envelope gets odds of being a beat, and the rhythm settles the doubts.

The weights here and in `likeliest_path` are round numbers chosen on the first leads of 24 MIT-BIH records,
with and without added noise, and on simulated extremes. None depends on the scale or the polarity of the lead.
"""

import numpy as np

from ...arrays import Floats, Ints, Mask
from .blocks import Block
from .envelope import Envelope
from .likeliest_path import SURE_ODDS, likeliest_beats
from .likeness import likeness
from .running import running_maximum, running_quantile

_CELL_S = 0.5
#: Shares of the tallest peaks nearby. The smaller will do for a peak far above the noise: that is a normal
#: beat between large ventricular ones.
_OBVIOUS_SHARE, _OBVIOUS_SHARE_IF_CLEAR, _VERY_CLEAR = 0.3, 0.17, 7.0
#: A peak so near to another, and so much smaller, may be its P or T wave.
_SHADOW_S, _SHADOW_SHARE = 0.38, 0.7

# Each clue adds to the logarithm of the odds: its weight, where it says nothing, and past which it says no more.
_SIZE_WEIGHT, _EVEN_SIZE, _FULL_SIZE = 3.0, 0.45, 1.0
_CLEARNESS_WEIGHT, _EVEN_CLEARNESS, _FULL_CLEARNESS = 2.0, 4.0, 13.0
_LIKENESS_WEIGHT, _EVEN_LIKENESS, _NO_LIKENESS = 3.0, 0.7, 0.5
#: Below this size no other clue can make a beat of a peak.
_LEAST_SIZE = 0.06


def find_beats(block: Block, envelope: Envelope) -> Ints:
    """The sample of the block nearest the middle of each QRS complex."""
    places = envelope.peaks()
    places = places[~block.is_lost(envelope.to_block(places))]
    if not places.size:
        return places
    time_s, height, clearness = places / envelope.rate_hz, envelope.height[places], envelope.clearness(places)
    obvious = _obvious_beats(time_s, height, clearness)
    if obvious.sum() < 2:
        return envelope.to_block(places[obvious])
    # Measured against the smaller beats nearby, which follows a sudden drop and ignores large ectopic beats.
    size = height / np.interp(time_s, time_s[obvious], running_quantile(height[obvious], 11, 0.15))

    rows = np.flatnonzero((size > _LEAST_SIZE) | obvious)
    places, time_s, obvious = places[rows], time_s[rows], obvious[rows]
    odds = _log_odds(size[rows], clearness[rows], likeness(envelope, places, obvious))
    # Complexes that crowd one another, as in a tachycardia, are never clear; they are beats all the same.
    usual_odds = np.interp(time_s, time_s[obvious], running_quantile(odds[obvious], 21, 0.7))
    odds += np.maximum(SURE_ODDS - usual_odds, 0)
    return envelope.to_block(places[likeliest_beats(time_s, height[rows], odds)])


def _log_odds(size: Floats, clearness: Floats, alike: Floats) -> Floats:
    return (
        _SIZE_WEIGHT * np.log(np.minimum(size, _FULL_SIZE) / _EVEN_SIZE)
        + _CLEARNESS_WEIGHT * np.log(np.minimum(clearness, _FULL_CLEARNESS) / _EVEN_CLEARNESS)
        + _LIKENESS_WEIGHT * (np.maximum(alike, _NO_LIKENESS) - _EVEN_LIKENESS)
    )


def _obvious_beats(time_s: Floats, height: Floats, clearness: Floats) -> Mask:
    """A first guess, from which the size and the shape of the beats are learnt."""
    cell = (time_s / _CELL_S).astype(np.int64)
    tallest = np.zeros(cell[-1] + 1, dtype=height.dtype)
    np.maximum.at(tallest, cell, height)
    # Seven cells hold a beat even at 20 a minute; the median then ignores an artefact or a pause.
    usual = running_quantile(running_maximum(tallest, 7), 21)[cell]
    obvious = height > usual * np.where(clearness > _VERY_CLEAR, _OBVIOUS_SHARE_IF_CLEAR, _OBVIOUS_SHARE)
    for step in (1, 2):
        close = time_s[step:] - time_s[:-step] < _SHADOW_S
        obvious[step:] &= ~(close & (height[step:] < _SHADOW_SHARE * height[:-step]))
        obvious[:-step] &= ~(close & (height[:-step] < _SHADOW_SHARE * height[step:]))
    return obvious
