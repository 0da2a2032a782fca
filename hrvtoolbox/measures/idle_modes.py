"""Idle modes: the rates at which a heart settles. Kosowski (2011) sorts patients by eye; this rule is new."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..docstrings import documented
from ..system.language import translatable
from .gaussians import staggered_contours
from .heart_rate import Minutes

#: The values of the column `idle_modes`.
IDLE_CLASSES = (
    translatable("one"),
    translatable("two"),
    translatable("more than two"),
    translatable("unclassified"),
)

WINDOW_MIN = 10
SMOOTHING_SD_BPM = 1.5
LEAST_DISTANCE_BPM = 5.0
#: As a share of the top.
LEAST_PROMINENCE = 0.15
#: A contour that stays above this share of its top for more than this many bpm has no modes to speak of.
PLATEAU_LEVEL, WIDEST_PLATEAU_BPM = 0.6, 25.0

_STEP_BPM = 0.1


@dataclass(frozen=True, eq=False)
class IdleModes:
    #: One of `IDLE_CLASSES`.
    kind: str
    #: Where the modes lie; none when the recording is unclassified.
    peaks_bpm: Floats
    #: The averaged and smoothed contour that they are the peaks of.
    bpm: Floats
    density: Floats


@documented
def classify_idle_modes(minutes: Minutes) -> IdleModes:
    """Count the rates at which a heart settles: the peaks of its smoothed contour (after Kosowski 2011).

    Returns:
        The class as `kind`, the rates as `peaks_bpm`, and the contour.

    Example:
        >>> classify_idle_modes(count_minutes(np.full(7200, 1000), np.arange(7200))).peaks_bpm
        array([60.])
    """
    contours = staggered_contours(minutes, WINDOW_MIN)
    end_bpm = max(each.borders_bpm[-1] for each in contours)
    bpm = np.linspace(0, end_bpm, round(end_bpm / _STEP_BPM) + 1)
    smooth = _smooth(np.mean([each.at(bpm) for each in contours], axis=0))
    peaks = _peaks(smooth, round(LEAST_DISTANCE_BPM / _STEP_BPM), LEAST_PROMINENCE * smooth.max())
    plateau_bpm = np.count_nonzero(smooth > PLATEAU_LEVEL * smooth.max()) * _STEP_BPM
    if plateau_bpm > WIDEST_PLATEAU_BPM or not peaks:
        return IdleModes(IDLE_CLASSES[-1], np.empty(0), bpm, smooth)
    return IdleModes(IDLE_CLASSES[min(len(peaks), 3) - 1], bpm[peaks], bpm, smooth)


def _smooth(values: Floats) -> Floats:
    reach = round(4 * SMOOTHING_SD_BPM / _STEP_BPM)
    kernel = np.exp(-0.5 * (np.arange(-reach, reach + 1) * _STEP_BPM / SMOOTHING_SD_BPM) ** 2)
    return np.convolve(values, kernel / kernel.sum(), mode="same")


def _peaks(values: Floats, distance: int, prominence: float) -> list[int]:
    """As `scipy.signal.find_peaks`, whose import would cost each worker more than scoring ten days."""
    tops = 1 + np.flatnonzero((values[1:-1] > values[:-2]) & (values[1:-1] >= values[2:]))
    apart: list[int] = []
    for top in tops[np.argsort(-values[tops], kind="stable")]:
        if all(abs(top - higher) >= distance for higher in apart):
            apart.append(int(top))
    return sorted(top for top in apart if min(_dip(values[top:]), _dip(values[top::-1])) >= prominence)


def _dip(values: Floats) -> float:
    """How far the values fall under the first before they rise above it."""
    higher = np.flatnonzero(values > values[0])
    return float(values[0] - values[: higher[0] if higher.size else None].min())
