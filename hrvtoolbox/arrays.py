"""The kinds of array that pass between the modules."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]
Labels = NDArray[np.str_]


def reuse_freed_memory() -> None:
    """Have glibc keep the memory of freed arrays for the next ones, which spares a day 10,000 page faults.

    It returns free memory to the system beyond twice the size of the largest block that was ever freed. This
    block is never touched, so it costs nothing, and other systems take no notice of it.
    """
    np.empty(24 << 20, dtype=np.uint8)


def phasors(angles: Floats) -> NDArray[np.complex128]:
    """e^(i·angle). `np.exp` of a complex number aborts under Wine 8, where the Windows build is checked."""
    return np.cos(angles) + 1j * np.sin(angles)


def true_runs(mask: Mask) -> Ints:
    """One row for each run of True: its first index, and the index after its last."""
    padded = np.zeros(mask.size + 2, dtype=bool)
    padded[1:-1] = mask
    return (padded[1:] != padded[:-1]).nonzero()[0].reshape(-1, 2)


def running_sums(values: np.ndarray) -> np.ndarray:
    """Entry `k` is the sum of the first `k` values, so that the sum of any run is a difference of two entries."""
    sums = np.zeros(values.size + 1, dtype=np.result_type(values, np.int64))
    np.cumsum(values, out=sums[1:])
    return sums


def never_decreasing(values: Floats) -> Floats:
    """The values with each raised to the highest before it. Those that never fall are given back as they are."""
    return values if (values[1:] >= values[:-1]).all() else np.maximum.accumulate(values)


def mask_of_runs(runs: Ints, size: int) -> Mask:
    """The reverse of `true_runs`: a mask of `size` entries that is True in the runs."""
    mask = np.zeros(size, dtype=bool)
    for first, stop in runs.tolist():
        mask[first:stop] = True
    return mask
