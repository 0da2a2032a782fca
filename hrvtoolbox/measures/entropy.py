"""Approximate entropy (Pincus 1991), sample entropy (Richman 2000) and multiscale entropy (Costa 2002)."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..arrays import Floats, Ints
from ..docstrings import documented
from ..errors import DataError, NotComputableError
from ..messages import Message
from .intervals import ROUNDING_MS, normal_intervals, require_variation, sample_sd

#: With fewer points, too few patterns match for a count to mean anything (own rule).
FEWEST_POINTS = 50
_ROWS_AT_ONCE = 256

Bits = NDArray[np.uint64]


@dataclass(frozen=True)
class Entropies:
    """Approximate and sample entropy. Each is the mean over the blocks that have one."""

    apen: float
    #: NaN where no two patterns match.
    sampen_or_nan: float

    @property
    def sampen(self) -> float:
        if np.isnan(self.sampen_or_nan):
            raise NotComputableError(Message("No two patterns of intervals are alike."))
        return self.sampen_or_nan


@documented
def approximate_entropy(
    rr_ms: ArrayLike, is_nn: ArrayLike | None = None, *, m: int = 2, r_sd: float = 0.2, block: int = 10_000
) -> float:
    """Approximate entropy: how irregular the NN intervals are (Pincus 1991).

    Returns:
        ApEn in nats, which is near 0 for a rhythm that repeats.

    Example:
        >>> round(approximate_entropy([800, 900] * 50), 3)
        0.0
    """
    return entropies(rr_ms, is_nn, m=m, r_sd=r_sd, block=block).apen


@documented
def sample_entropy(
    rr_ms: ArrayLike, is_nn: ArrayLike | None = None, *, m: int = 2, r_sd: float = 0.2, block: int = 10_000
) -> float:
    """Sample entropy: −ln of the chance that patterns which match also match one beat on (Richman 2000).

    Returns:
        SampEn in nats.

    Example:
        >>> sample_entropy([800, 900] * 50)  # Every match goes on, and ln 1 is 0.
        0.0
    """
    return entropies(rr_ms, is_nn, m=m, r_sd=r_sd, block=block).sampen


def entropies(
    rr_ms: ArrayLike, is_nn: ArrayLike | None = None, *, m: int = 2, r_sd: float = 0.2, block: int = 10_000
) -> Entropies:
    """ApEn and SampEn, over equal blocks of at most `block` intervals, each with its own tolerance."""
    both = np.array(
        [_block_entropies(part, m, r_sd * sample_sd(part)) for part in _blocks(rr_ms, is_nn, block)]
    )
    return Entropies(float(both[:, 0].mean()), _mean_of_known(both[:, 1]))


@documented
def multiscale_entropy(
    rr_ms: ArrayLike,
    is_nn: ArrayLike | None = None,
    *,
    m: int = 2,
    r_sd: float = 0.15,
    largest_scale: int = 20,
    block: int = 10_000,
) -> Floats:
    """Sample entropy of the means of 1, 2, 3… NN intervals in a row (Costa 2002).

    Parameters:
        largest_scale: The most intervals in one mean.

    Returns:
        The entropy at each scale from 1; NaN where fewer than 50 means are left, or no patterns match.

    Example:
        >>> multiscale_entropy([800, 900] * 50, largest_scale=3)
        array([ 0.,  0., nan])
    """
    parts = _blocks(rr_ms, is_nn, block)
    values = np.full((largest_scale, len(parts)), np.nan)
    for column, part in enumerate(parts):
        tolerance_ms = r_sd * sample_sd(part)
        for scale in range(1, min(largest_scale, part.size // FEWEST_POINTS) + 1):
            means = part[: part.size // scale * scale].reshape(-1, scale).mean(axis=1)
            values[scale - 1, column] = _block_entropies(means, m, tolerance_ms)[1]
    return np.array([_mean_of_known(row) for row in values])


def _blocks(rr_ms: ArrayLike, is_nn: ArrayLike | None, longest: int) -> list[Floats]:
    """A block with no variation, as under a pacemaker, has no tolerance and is left out."""
    if longest < 2 * FEWEST_POINTS:
        raise DataError(Message("A block holds at least {count} intervals.", count=2 * FEWEST_POINTS))
    nn_ms = normal_intervals(rr_ms, is_nn, at_least=FEWEST_POINTS)
    parts = np.array_split(nn_ms, -(-nn_ms.size // longest))
    require_variation(max(parts, key=np.ptp))
    return [part for part in parts if np.ptp(part) >= ROUNDING_MS]


def _mean_of_known(values: Floats) -> float:
    known = values[~np.isnan(values)]
    return float(known.mean()) if known.size else np.nan


def _block_entropies(values: Floats, m: int, tolerance: float) -> tuple[float, float]:
    shorter, longer = match_counts(values, m, tolerance)
    apen = np.log(shorter / shorter.size).mean() - np.log(longer / longer.size).mean()
    # SampEn counts no pattern against itself, and leaves out the last short one, which has no sequel.
    alike = shorter.sum() - shorter.size - 2 * (shorter[-1] - 1)
    still_alike = longer.sum() - longer.size
    return float(apen), float(np.log(alike / still_alike)) if still_alike else np.nan


def match_counts(values: Floats, m: int, tolerance: float) -> tuple[Ints, Ints]:
    """For each pattern of m values, and of m + 1: how many match it, itself included.

    The places whose value is near a given one are a row of bits. Patterns match where the rows of all their
    values, each shifted by its lag, have a bit in common: 64 comparisons in one operation.
    """
    if not 1 <= m < FEWEST_POINTS // 2:
        raise DataError(Message("A pattern holds from 1 to {count} intervals.", count=FEWEST_POINTS // 2 - 1))
    levels, level_of = np.unique(values, return_inverse=True)
    near = _places_near(levels, level_of, tolerance)
    shorter, longer = (np.empty(values.size - lags, dtype=np.int64) for lags in (m - 1, m))
    for first in range(0, shorter.size, _ROWS_AT_ONCE):
        rows = near[level_of[first : first + _ROWS_AT_ONCE + m]]
        count = min(_ROWS_AT_ONCE, shorter.size - first)
        alike = rows[:count].copy()
        for lag in range(1, m):
            alike &= _shifted(rows[lag : lag + count], lag)
        shorter[first : first + count] = _count_bits(alike)
        sequels = rows[m : m + count]
        longer[first : first + count] = _count_bits(alike[: len(sequels)] & _shifted(sequels, m))
    return shorter, longer


def _places_near(levels: Floats, level_of: Ints, tolerance: float) -> Bits:
    """One row of bits a level. Each ends in an empty word, so that a shift cannot reach into the next row."""
    places = np.arange(level_of.size, dtype=np.uint64)
    below = np.zeros((levels.size + 1, level_of.size // 64 + 2), dtype=np.uint64)
    np.add.at(
        below,
        (level_of + 1, (places // np.uint64(64)).astype(np.intp)),
        np.uint64(1) << places % np.uint64(64),
    )
    np.bitwise_or.accumulate(below, axis=0, out=below)
    near = below[np.searchsorted(levels, levels + tolerance, side="right")]
    near ^= below[np.searchsorted(levels, levels - tolerance, side="left")]
    return near


def _shifted(rows: Bits, lag: int) -> Bits:
    """Bit j becomes what bit j + lag was. The last word of a row is spoilt, and meets only an empty one."""
    words = rows.ravel()
    moved = words >> np.uint64(lag)
    moved[:-1] |= words[1:] << np.uint64(64 - lag)
    return moved.reshape(rows.shape)


def _count_bits(rows: Bits) -> NDArray[np.uint32]:
    ones = (
        np.bitwise_count(rows) if hasattr(np, "bitwise_count") else _ones_table().take(rows.view(np.uint16))
    )
    return ones.sum(axis=1, dtype=np.uint32)


@cache
def _ones_table() -> NDArray[np.uint8]:
    """The set bits of every 16-bit number, for numpy before 2.0."""
    return (
        np.unpackbits(np.arange(65_536, dtype=np.uint16).view(np.uint8))
        .reshape(-1, 16)
        .sum(axis=1, dtype=np.uint8)
    )
