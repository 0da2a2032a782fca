"""A small convolutional network that weighs the evidence for atrial fibrillation in a series of intervals.

`scripts/fit_fibrillation.py` fits it. The file of its weights says on what.
"""

import json
from functools import cache, reduce

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats
from ..system.bundled import resource

Singles = NDArray[np.float32]
Weights = dict[str, Singles]

WEIGHTS_FILE = resource("fibrillation.json")
#: The network gives one answer for each block of this many intervals.
BLOCK = 4
#: Each layer compares a block with those this many blocks before and after it.
DILATIONS = (1, 2, 4, 8, 16)
#: How far back an interval's likeness is sought.
_LAGS = 10
#: The intervals at either end of a series that serve its features as context only.
MARGIN = _LAGS + 1
_REACH = MARGIN + BLOCK * sum(DILATIONS)
#: The network takes this many intervals at a time, so that its work fits in the processor's cache.
_PIECE = 16_384


@cache
def fitted_weights() -> Weights:
    stored = json.loads(WEIGHTS_FILE.read_text(encoding="utf-8"))["weights"]
    return {name: np.array(values, dtype=np.float32) for name, values in stored.items()}


def log_odds(rr_ms: Floats, weights: Weights) -> Singles:
    """The log odds of fibrillation for each `BLOCK` intervals. The last block may be incomplete."""
    # Copies of its two ends give a recording as much context there as in its middle.
    before, after = (
        np.resize(rr_ms[:_REACH], _REACH),
        np.resize(rr_ms[-_REACH:], _REACH + -rr_ms.size % BLOCK),
    )
    padded = np.concatenate([before, rr_ms, after])
    pieces = (padded[first : first + _PIECE + 2 * _REACH] for first in range(0, rr_ms.size, _PIECE))
    return np.concatenate([_inner_log_odds(piece, weights) for piece in pieces])


def _inner_log_odds(rr_ms: Floats, weights: Weights) -> Singles:
    hidden = block_means(first_output(interval_features(rr_ms), weights))
    for layer, dilation in enumerate(DILATIONS):
        hidden = hidden[:, dilation:-dilation] + layer_output(hidden, weights, layer)
    return weights["last"] @ hidden + weights["last_bias"]


def first_output(features: Singles, weights: Weights) -> Singles:
    return _rectified(weights["first"] @ features)


def block_means(values: Singles) -> Singles:
    return (values.reshape(-1, BLOCK) @ np.full(BLOCK, 1 / BLOCK, np.float32)).reshape(len(values), -1)


def layer_output(hidden: Singles, weights: Weights, layer: int) -> Singles:
    """What a layer adds to each block that has both of its neighbours."""
    step = DILATIONS[layer]
    before, here, after = weights["layers"][layer]
    total = here @ hidden[:, step:-step]
    total += before @ hidden[:, : -2 * step]
    total += after @ hidden[:, 2 * step :]
    total += weights["biases"][layer][:, None]
    return _rectified(total)


def _rectified(total: Singles) -> Singles:
    """The positive part, in place. `np.maximum` with a scalar takes three times as long."""
    return total.clip(0, np.inf, out=total)


def interval_features(rr_ms: Floats) -> Singles:
    """One column an interval: its length, how it differs from its neighbours, and whether it repeats a pattern.

    Ectopic beats return to the same few intervals, and sinus arrhythmia moves smoothly. Fibrillation does neither.
    """
    scaled = rr_ms.astype(np.float32) / 800
    single, double = np.log(scaled), np.log((scaled[:-1] + scaled[1:]) / 2)

    def earlier(values: Singles, lag: int) -> Singles:
        return values[MARGIN - lag : rr_ms.size - MARGIN - lag]

    here = earlier(single, 0)
    differences = [earlier(single, lag) - earlier(single, lag + 1) for lag in (-1, 0, 1)]
    bend = differences[0] - differences[1]
    unlike = {lag: np.abs(single[lag:] - single[:-lag]) for lag in range(1, _LAGS + 1)}
    unlike_past = [earlier(values, lag) for lag, values in unlike.items()]
    unlike_future = [earlier(values, 0) for values in unlike.values()]
    unlike_pair = [earlier(unlike[lag], lag) + earlier(unlike[lag], lag + 1) for lag in range(2, _LAGS + 1)]
    # An ectopic beat and its compensatory pause last as long as two normal intervals.
    uncompensated = [np.abs(earlier(double, 0) - earlier(single, lag)) for lag in (1, -2)]
    distances = [
        *unlike_past[:4],
        unlike_future[0],
        *map(_least, (unlike_past[:4], unlike_past, unlike_future, unlike_pair, uncompensated)),
        np.abs(earlier(double, 0) - earlier(double, 2)),
        np.abs(bend),
    ]
    features = np.empty((len(differences) + len(distances) + 3, here.size), np.float32)
    features[0], features[1] = 1, here
    for row, signed in enumerate((*differences, bend), start=2):
        np.divide(2 * signed, np.abs(signed) + 0.15, out=features[row])
    squashed = features[-len(distances) :]
    for row, distance in enumerate(distances):
        np.add(distance, 0.05, out=squashed[row])
    np.subtract(2, np.divide(0.15, squashed, out=squashed), out=squashed)
    return features


def _least(rows: list[Singles]) -> Singles:
    return reduce(np.minimum, rows)
