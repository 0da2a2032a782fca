"""SCORE Gauss: a colour for each of seven measures, and the weighted sum of their codes."""

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Floats, Ints
from ..docstrings import documented
from ..errors import DataError
from ..messages import Message
from ..profile.settings.score import Criterion, GaussScoreSettings
from ..system.language import tr
from .inputs import CRITERIA, HIGHEST_SCORE, LOWEST_SCORE, score_inputs

if TYPE_CHECKING:
    from pandas import DataFrame

#: From the best to the worst.
COLOURS = ("green", "yellow", "orange", "red")
#: Each measure's column, and the column of its colour.
CODE_COLUMNS = {column: f"{name}_code" for name, column in CRITERIA.items()}
#: Quartiles need a recording for each colour.
FEWEST_FOR_THRESHOLDS = 4


def criteria_of(settings: GaussScoreSettings) -> dict[str, Criterion]:
    """The seven criteria by the column that each reads."""
    return {column: getattr(settings, name) for name, column in CRITERIA.items()}


def colour_ranks(values: Floats, criterion: Criterion) -> Ints:
    """Each value's place in `COLOURS`, or -1 where it is missing. On a threshold, the better colour."""
    if criterion.worse == "high":
        ranks = np.searchsorted(criterion.thresholds, values, side="left")
    else:
        ranks = 3 - np.searchsorted(criterion.thresholds, values, side="right")
    return np.where(np.isnan(values), -1, ranks)


def code_matrix(inputs: Mapping[str, Floats], settings: GaussScoreSettings) -> Floats:
    """The colour codes as numbers: one row a recording, one column a criterion, NaN where missing."""
    codes = np.array([*(getattr(settings.codes, colour) for colour in COLOURS), np.nan])
    criteria = criteria_of(settings).items()
    if settings.smooth:
        return np.transpose([_smooth_codes(inputs[column], each, codes[:-1]) for column, each in criteria])
    return codes[np.transpose([colour_ranks(inputs[column], each) for column, each in criteria])]


def _smooth_codes(values: Floats, criterion: Criterion, codes: Floats) -> Floats:
    """Straight lines through the thresholds, on each of which the code is midway between its two colours'.

    The outer colours are reached half a band beyond the outer thresholds. This is no part of the published SCORE.
    """
    low, middle, high = criterion.thresholds
    if not low < middle < high:
        return np.append(codes, np.nan)[colour_ranks(values, criterion)]
    below, above = (middle - low) / 2, (high - middle) / 2
    knots = [low - below, low, low + below, middle, high - above, high, high + above]
    levels = np.interp(np.arange(7) / 2, np.arange(4), codes if criterion.worse == "high" else codes[::-1])
    return np.interp(values, knots, levels)


def gauss_score(inputs: Mapping[str, Floats], settings: GaussScoreSettings) -> Floats:
    """The score of each recording. A missing measure leaves it missing, unless that measure has no weight."""
    return _sum_points(_points(inputs, settings), inputs, settings)


def gauss_range(inputs: Mapping[str, Floats], settings: GaussScoreSettings) -> tuple[Floats, Floats]:
    """The lowest and the highest score, with every measure off by its uncertainty at once."""
    factors = {CRITERIA[name]: 1 + pct / 100 for name, pct in settings.uncertainty_pct}
    points = [
        _points({column: inputs[column] * factor**way for column, factor in factors.items()}, settings)
        for way in (-1, 0, 1)
    ]
    lowest, highest = np.min(points, axis=0), np.max(points, axis=0)
    return _sum_points(lowest, inputs, settings), _sum_points(highest, inputs, settings)


def _sum_points(points: Floats, inputs: Mapping[str, Floats], settings: GaussScoreSettings) -> Floats:
    total = settings.constant + points.sum(axis=1)
    total[np.isnan(list(inputs.values())).all(axis=0)] = np.nan
    # Rounded so that weights which sum to 1 give 4, and not 3.9999999999999996 in the bin below.
    return np.clip(total.round(12), LOWEST_SCORE, HIGHEST_SCORE)


@documented
def contributions(table: "DataFrame", settings: GaussScoreSettings) -> "DataFrame":
    """The points that each measure adds to SCORE Gauss: its weight times its colour's code (Kosowski 2011).

    Parameters:
        settings: A profile's `score.gauss`.

    Returns:
        A column for each measure. With the constant, a row sums to the score before it is held within 1 to 10.

    Example:
        >>> print(contributions(table.assign(fm_bpm=120), hrvtoolbox.Profile().score.gauss).fm_bpm[0])  # 0.15 · 10
        1.5
    """
    from pandas import DataFrame

    points = _points(score_inputs(table), settings).round(12)
    return DataFrame(points, index=table.index, columns=list(CRITERIA.values()))


@documented
def thresholds_from(table: "DataFrame", settings: GaussScoreSettings) -> GaussScoreSettings:
    """Put the colour thresholds of SCORE Gauss at the quartiles of a table's scored recordings.

    Parameters:
        settings: A profile's `score.gauss`.

    Returns:
        A copy of the settings with the new thresholds.

    Example:
        >>> five = table.iloc[[0] * 5].assign(fm_bpm=[50, 60, 70, 80, 90])
        >>> thresholds_from(five, hrvtoolbox.Profile().score.gauss).fm.thresholds
        (60.0, 70.0, 80.0)
    """
    inputs, changes = score_inputs(table), {}
    for name, column in CRITERIA.items():
        values = inputs[column][~np.isnan(inputs[column])]
        if values.size < FEWEST_FOR_THRESHOLDS:
            raise DataError(
                Message(
                    "Thresholds need at least {needed} scored recordings, and {column} has {count}.",
                    needed=FEWEST_FOR_THRESHOLDS,
                    column=column,
                    count=values.size,
                )
            )
        # Four figures are more than a cohort can tell, and few enough to read and type.
        quartiles = tuple(float(f"{quartile:.4g}") for quartile in np.percentile(values, [25, 50, 75]))
        changes[name] = getattr(settings, name).model_copy(update={"thresholds": quartiles})
    return settings.model_copy(update=changes)


def thresholds_of(settings: GaussScoreSettings) -> list[tuple[float, ...]]:
    return [criterion.thresholds for criterion in criteria_of(settings).values()]


def weight_sum(settings: GaussScoreSettings) -> float:
    return math.fsum(criterion.weight for criterion in criteria_of(settings).values())


@documented
def weight_warning(settings: GaussScoreSettings) -> str | None:
    """A warning that the weights of SCORE Gauss do not sum to 1.

    Parameters:
        settings: A profile's `score.gauss`.

    Returns:
        The sentence; None if they do, or if a calibration has set the constant.

    Example:
        >>> weight_warning(hrvtoolbox.load_profile(settings={"score.gauss.fm.weight": 1.15}).score.gauss)
        'The weights sum to 2, not 1, which shifts every SCORE Gauss.'
    """
    total = weight_sum(settings)
    if settings.constant != 0 or abs(total - 1) < 5e-4:
        return None
    return tr("The weights sum to {total:.4g}, not 1, which shifts every SCORE Gauss.", total=total)


@documented
def rescaled_weights(settings: GaussScoreSettings) -> GaussScoreSettings:
    """Make the weights of SCORE Gauss sum to 1, in the same proportions.

    Parameters:
        settings: A profile's `score.gauss`.

    Returns:
        A copy of the settings with the new weights.

    Example:
        >>> sum_of_two = hrvtoolbox.load_profile(settings={"score.gauss.fm.weight": 1.15}).score.gauss
        >>> round(rescaled_weights(sum_of_two).fm.weight, 3)
        0.575
    """
    total = weight_sum(settings)
    if total < 1e-6:
        raise DataError(Message("The weights cannot be rescaled, because their sum is not above 0."))
    criteria = {name: getattr(settings, name) for name in CRITERIA}
    return settings.model_copy(
        update={name: old.model_copy(update={"weight": old.weight / total}) for name, old in criteria.items()}
    )


def _points(inputs: Mapping[str, Floats], settings: GaussScoreSettings) -> Floats:
    weights = np.array([criterion.weight for criterion in criteria_of(settings).values()])
    return np.where(weights == 0, 0.0, weights * code_matrix(inputs, settings))
