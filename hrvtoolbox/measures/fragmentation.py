"""Heart rate fragmentation: how often the rhythm turns between slowing and quickening (Costa 2017)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Ints, Mask, true_runs
from ..docstrings import documented
from ..errors import NotComputableError
from ..messages import Message
from .intervals import ROUNDING_MS, intervals_and_mask, require_count, successive_nn_mask

_FEWEST_INTERVALS = 20
_LONG_SEGMENT_DIFFERENCES = 3
_ALTERNATION_DIFFERENCES = 4


@dataclass(frozen=True)
class Fragmentation:
    """A segment is a run of successive differences of one sign, never 0. Higher is more fragmented."""

    #: The share of inflection points: intervals where the differences before and after do not go the same way.
    pip_pct: float
    #: The inverse of the mean number of differences in a segment.
    ials: float
    #: The share of the differences outside segments of three or more.
    pss_pct: float
    #: The share of the differences in runs of four or more that change direction at every beat.
    pas_pct: float


@documented
def heart_rate_fragmentation(
    rr_ms: ArrayLike, is_nn: ArrayLike | None = None, gap_before: ArrayLike | None = None
) -> Fragmentation:
    """How often the rhythm turns between slowing and quickening (Costa 2017).

    Returns:
        PIP, IALS, PSS and PAS, as `pip_pct`, `ials`, `pss_pct` and `pas_pct`.

    Example:
        >>> heart_rate_fragmentation([800, 810] * 10).pip_pct  # It turns at every beat.
        100.0
    """
    intervals, normal = intervals_and_mask(rr_ms, is_nn)
    require_count(np.count_nonzero(normal), _FEWEST_INTERVALS)
    links = successive_nn_mask(normal, gap_before)
    n_differences, n_points = np.count_nonzero(links), np.count_nonzero(links[:-1] & links[1:])
    if not n_points:
        raise NotComputableError(Message("Too few normal intervals follow one another."))
    differences = np.diff(intervals)
    direction = (links & (differences > ROUNDING_MS)).astype(np.int8) - (links & (differences < -ROUNDING_MS))
    n_moves = np.count_nonzero(direction)
    if not n_moves:
        raise NotComputableError(Message("The intervals do not vary."))
    agreement = direction[:-1] * direction[1:]
    n_onwards = np.count_nonzero(agreement > 0)
    segments, alternations = _run_lengths(agreement > 0) + 1, _run_lengths(agreement < 0) + 1
    return Fragmentation(
        pip_pct=float(100 * (1 - n_onwards / n_points)),
        ials=float((n_moves - n_onwards) / n_moves),
        pss_pct=float(100 * (1 - segments[segments >= _LONG_SEGMENT_DIFFERENCES].sum() / n_differences)),
        pas_pct=float(100 * alternations[alternations >= _ALTERNATION_DIFFERENCES].sum() / n_differences),
    )


def _run_lengths(mask: Mask) -> Ints:
    first, stop = true_runs(mask).T
    return stop - first
