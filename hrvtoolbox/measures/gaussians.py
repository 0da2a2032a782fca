"""Gaussian curves of the beats per minute, and Rgauss and Wgauss (Kosowski 2011).

Each function takes the mean over the rows of `Minutes`. The first row alone gives the published value.
"""

import math
from collections.abc import Sequence

import numpy as np

from ..arrays import Floats, Ints
from ..docstrings import documented
from ..errors import NotComputableError
from ..messages import Message
from .contour import Contour, contours
from .heart_rate import Minutes

#: The rounding error of a count. Five equal counts would otherwise give a curve of endless height (own rule).
SMALLEST_SD_BPM = 1 / math.sqrt(12)


@documented
def gaussian_curves(
    minutes: Minutes, window_min: int, skips: Ints | int = 0, *, sd_floor: bool = True
) -> tuple[Floats, Floats]:
    """The normal curve of the beats per minute in each whole window of minutes (Kosowski 2011).

    Parameters:
        skips: The minutes to leave out at the start: one number, or one for each window offset.

    Returns:
        The means and the SDs in bpm, with a row for each window offset and a column for each window.
        A row with fewer curves than the others repeats one, which changes no contour.

    Example:
        >>> gaussian_curves(count_minutes(np.full(600, 1000), np.arange(600)), 5)[0][0]
        array([60., 60.])
    """
    mean_bpm, sd_bpm = window_moments(minutes, window_min, skips)
    if sd_floor:
        return mean_bpm, np.maximum(sd_bpm, SMALLEST_SD_BPM)
    if not sd_bpm.any(axis=1).all():
        raise NotComputableError(Message("The beats per minute do not vary, so they give no curve."))
    drawn = np.where(sd_bpm > 0, np.arange(sd_bpm.shape[1]), sd_bpm.argmax(axis=1, keepdims=True))
    return np.take_along_axis(mean_bpm, drawn, axis=1), np.take_along_axis(sd_bpm, drawn, axis=1)


def window_moments(minutes: Minutes, window_min: int, skips: Ints | int = 0) -> tuple[Floats, Floats]:
    """The mean and the sample SD of each window, laid out as by `gaussian_curves`."""
    skipped = np.reshape(skips, (-1, 1))
    n_windows = (minutes.counts[:, None] - skipped) // window_min
    if n_windows.min() < 1:
        needed = window_min + int(skipped.max())
        raise NotComputableError(Message("It needs at least {count} usable minutes.", count=needed))
    firsts = skipped + window_min * np.minimum(np.arange(n_windows.max()), n_windows - 1)
    firsts += minutes.bpm.shape[1] * np.arange(len(firsts))[:, None]
    # One layer for each minute of the windows: numpy adds whole layers far quicker than many short rows.
    layers = minutes.bpm.take(firsts + np.arange(window_min)[:, None, None]).astype(float)
    mean_bpm = layers.sum(axis=0) / window_min
    layers -= mean_bpm
    layers *= layers
    return mean_bpm, np.sqrt(_pairwise_sum(layers) / (window_min - 1))


def _pairwise_sum(layers: Floats) -> Floats:
    """The sum over the first axis, rounded as numpy rounds that of a row. `level_span_bpm` says why this counts."""
    if len(layers) > 128:
        half = len(layers) // 16 * 8
        return _pairwise_sum(layers[:half]) + _pairwise_sum(layers[half:])
    whole = len(layers) // 8 * 8
    if not whole:
        return layers.sum(axis=0)
    sums = layers[:whole].reshape(-1, 8, *layers.shape[1:]).sum(axis=0)
    while len(sums) > 1:
        sums = sums[::2] + sums[1::2]
    return sum(layers[whole:], sums[0])


def staggered_contours(minutes: Minutes, window_min: int, *, sd_floor: bool = True) -> list[Contour]:
    """The contour of each row. Row `o` skips `o mod window_min` minutes, so that the windows move too."""
    return contours(
        *gaussian_curves(minutes, window_min, np.arange(minutes.counts.size) % window_min, sd_floor=sd_floor)
    )


@documented
def rgauss(
    minutes: Minutes, short_window_min: int = 5, long_window_min: int = 30, *, sd_floor: bool = True
) -> float:
    """Area under the contour of the Gaussian curves of short windows, over that of long ones (Kosowski 2011).

    Parameters:
        short_window_min: The short window, in minutes.
        long_window_min: The long window, in minutes.

    Returns:
        Rgauss, which is 1 for a steady heart rate.

    Example:
        >>> round(rgauss(count_minutes(np.full(7200, 1000), np.arange(7200))), 3)
        1.0
    """
    short, long = (
        sum(contour.area() for contour in staggered_contours(minutes, window_min, sd_floor=sd_floor))
        for window_min in (short_window_min, long_window_min)
    )
    return short / long


@documented
def wgauss_bpm(
    minutes: Minutes,
    window_min: int = 10,
    levels: Sequence[float] = (0.2, 0.6, 0.8),
    *,
    sd_floor: bool = True,
) -> tuple[float, ...]:
    """Width of the contour of the Gaussian curves, at some shares of its height (Kosowski 2011).

    Parameters:
        levels: The shares of the height.

    Returns:
        Wgauss at each level in bpm. With several window offsets, it is the mean over them and over every skip.

    Example:
        >>> steady = count_minutes(np.full(7200, 1000), np.arange(7200))
        >>> round(wgauss_bpm(steady, levels=[np.exp(-0.5)])[0], 3)  # Twice the least SD, which is 1/√12.
        0.577
    """
    widths = []
    for skip in range(window_min if minutes.counts.size > 1 else 1):
        curves = gaussian_curves(minutes, window_min, skip, sd_floor=sd_floor)
        lowest_bpm, highest_bpm = level_span_bpm(*curves, np.reshape(levels, (-1, 1, 1)))
        widths.append((highest_bpm - lowest_bpm).mean(axis=1))
    return tuple(np.mean(widths, axis=0).tolist())


def level_span_bpm(mean_bpm: Floats, sd_bpm: Floats, level: float | Floats) -> tuple[Floats, Floats]:
    """The lowest and the highest rate at which each row's contour reaches `level` times its top."""
    height = sd_bpm.min(axis=-1, keepdims=True) / (sd_bpm * level)
    # Counts are whole, so a curve's top often lies exactly on the level. Rounding then decides, as it does in
    # any plain computation; an allowance here would part our results from those of other implementations.
    with np.errstate(invalid="ignore"):  # A curve that stays under the level gets NaN.
        half_width = sd_bpm * np.sqrt(2 * np.log(height))
    return np.fmin.reduce(mean_bpm - half_width, axis=-1), np.fmax.reduce(mean_bpm + half_width, axis=-1)
