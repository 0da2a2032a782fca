"""Detrended fluctuation analysis (Peng 1995)."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, Ints
from ..docstrings import documented
from ..errors import DataError, NotComputableError
from ..messages import Message
from .intervals import normal_intervals, require_variation

#: An exponent needs this many of its largest boxes (own rule).
FEWEST_BOXES = 2
# Below this a fluctuation is the rounding error of the sums, whose logarithm means nothing.
_NO_FLUCTUATION_MS = 1e-4
# Every box size works through one piece while it is in the processor's cache.
_PIECE = 32_768


@dataclass(frozen=True, eq=False)
class Scaling:
    """F(n) over a range of box sizes n, and the line fitted to it on log-log axes."""

    boxes: Ints
    fluctuation_ms: Floats
    alpha: float
    fitted_ms: Floats


@documented
def dfa_alpha(rr_ms: ArrayLike, is_nn: ArrayLike | None = None, *, boxes: tuple[int, int] = (4, 16)) -> float:
    """Scaling exponent of detrended fluctuation analysis (Peng 1995).

    Parameters:
        boxes: The smallest and the largest box, in beats: (4, 16) gives α1, and (16, 64) α2.

    Returns:
        α, which is 0.5 for white noise and 1.5 for a random walk.

    Example:
        >>> round(dfa_alpha(np.random.default_rng(0).normal(800, 20, 5000), boxes=(16, 64)), 1)
        0.5
    """
    return fit_scaling(rr_ms, is_nn, boxes=boxes).alpha


def fit_scaling(
    rr_ms: ArrayLike, is_nn: ArrayLike | None = None, *, boxes: tuple[int, int] = (4, 16)
) -> Scaling:
    """The DFA exponent over a range of box sizes, with the points that it was fitted to."""
    if boxes[0] >= boxes[1]:
        raise DataError(Message("The first number of a range must be the smaller one."))
    nn_ms = normal_intervals(rr_ms, is_nn, at_least=FEWEST_BOXES * boxes[1])
    require_variation(nn_ms)
    sizes = np.arange(boxes[0], boxes[1] + 1, dtype=np.int64)
    fluctuation_ms = dfa_fluctuations_ms(nn_ms, sizes)
    if fluctuation_ms.min() < _NO_FLUCTUATION_MS:
        raise NotComputableError(Message("The intervals do not vary within the boxes."))
    x, y = np.log(sizes), np.log(fluctuation_ms)
    x -= x.mean()
    alpha = float(x @ y / (x @ x))
    return Scaling(sizes, fluctuation_ms, alpha, np.exp(y.mean() + alpha * x))


@documented
def dfa_fluctuations_ms(nn_ms: ArrayLike, boxes: ArrayLike) -> Floats:
    """Root mean square of the cumulated series round a line fitted in each box (Peng 1995).

    Parameters:
        boxes: The box sizes n, in beats.

    Returns:
        The fluctuation F(n) of each size, in milliseconds.

    Example:
        >>> dfa_fluctuations_ms([790, 810, 790, 810], [4]) ** 2  # The residuals are ±2 and ±6.
        array([20.])
    """
    sizes = np.asarray(boxes, dtype=np.int64)
    if not sizes.size or sizes.min() < 3:
        raise DataError(Message("A box holds at least 3 beats."))
    values = normal_intervals(nn_ms, at_least=int(sizes.max()))
    walk = np.cumsum(values - values.mean())
    squares = np.zeros(sizes.size)
    for first in range(0, walk.size, _PIECE):
        squares += [_squared_residuals(walk, first, size) for size in sizes.tolist()]
    return np.sqrt(np.maximum(squares, 0) / (walk.size // sizes * sizes))


def _squared_residuals(walk: Floats, first: int, size: int) -> float:
    """The sum over the whole boxes that end in the piece that begins at `first`."""
    stop = min(first + _PIECE, walk.size)
    boxes = walk[first // size * size : stop // size * size].reshape(-1, size)
    # Over a day the walk strays so far from 0 that its squares would swamp the residuals.
    local = boxes[:, 0].repeat(size).reshape(-1, size)
    local -= boxes
    on_line = _line_basis(size) @ local.T
    return float(np.vdot(local, local) - np.vdot(on_line, on_line))


@lru_cache(maxsize=256)
def _line_basis(size: int) -> Floats:
    """A constant and a slope, orthonormal over one box."""
    slope = np.arange(size) - (size - 1) / 2
    return np.stack([np.full(size, size**-0.5), slope / np.linalg.norm(slope)])
