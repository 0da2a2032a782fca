"""The kinds of array that pass between the modules."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]
Labels = NDArray[np.str_]


def phasors(angles: Floats) -> NDArray[np.complex128]:
    """e^(i·angle). `np.exp` of a complex number aborts under Wine 8, where the Windows build is checked."""
    return np.cos(angles) + 1j * np.sin(angles)
