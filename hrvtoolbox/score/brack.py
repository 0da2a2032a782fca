"""SCORE Brack: a quadratic surface over FM and AUC, and how far it moves when its constants are off."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import product
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..docstrings import documented
from ..errors import SettingError
from ..messages import Message, not_one_of
from ..profile.settings.score import BrackConstants, FittedBrack
from .inputs import HIGHEST_SCORE, LOWEST_SCORE, score_inputs

if TYPE_CHECKING:
    from pandas import DataFrame

CONSTANTS = tuple(BrackConstants.model_fields)
#: The errors that the sensitivity table always shows (Kosowski 2011).
STANDARD_ERRORS_PCT = (1, 5, 10, 20)
LARGEST_ERROR_PCT = 1000

_USUAL_FM_BPM, _USUAL_AUC_BPM = (45.0, 95.0), (5.0, 50.0)
_GRID_POINTS = 81
# A surface that turns upward only beyond this AUC does so because it is a parabola, not by design.
_LATE_TURN_BPM = 40.0


@documented
def brack_score(
    fm_bpm: ArrayLike, auc_bpm: ArrayLike, constants: BrackConstants, fm_cap_bpm: float
) -> Floats:
    """SCORE Brack: const + a·FM + b·AUC + d·(FM + e)² + f·(AUC + g)² (Kosowski 2011).

    Returns:
        The score of each pair of FM and AUC, held within 1 to 10. AUC is held at the default surface's turning
        point, and both are held within the ranges that a calibrated surface was fitted on.

    Example:
        >>> constants = hrvtoolbox.Profile().score.brack.model_copy(update=dict(const=0, a=0.1, b=0, d=0, f=0))
        >>> brack_score([60, 90], [20, 20], constants, fm_cap_bpm=80)
        array([6., 8.])
    """
    return _formula(*_clamp_inputs(fm_bpm, auc_bpm, constants, fm_cap_bpm), constants.numbers().values())


def _clamp_inputs(
    fm_bpm: ArrayLike, auc_bpm: ArrayLike, constants: BrackConstants, fm_cap_bpm: float
) -> tuple[Floats, Floats]:
    """FM and AUC as the formula reads them."""
    fm, auc = np.minimum(fm_bpm, fm_cap_bpm), np.asarray(auc_bpm, dtype=float)
    if isinstance(constants, FittedBrack):
        free = (-np.inf, np.inf)
        return np.clip(fm, *constants.fm_range_bpm or free), np.clip(auc, *constants.auc_range_bpm or free)
    if (
        constants.b < 0 < constants.f
        and (turn := -constants.g - constants.b / (2 * constants.f)) > _LATE_TURN_BPM
    ):
        return fm, np.minimum(auc, turn)
    return fm, auc


@dataclass(frozen=True, eq=False)
class BrackSurface:
    """The score on a grid, one row an AUC, and the recordings that lie on it."""

    fm_bpm: Floats
    auc_bpm: Floats
    score: Floats
    #: One entry a row of the table; NaN for a row without a score.
    patient_fm_bpm: Floats
    patient_auc_bpm: Floats
    patient_score: Floats


def brack_surface(table: "DataFrame", constants: BrackConstants, fm_cap_bpm: float) -> BrackSurface:
    """The surface over the usual values of FM and AUC, widened to hold every recording of the table."""
    inputs = score_inputs(table)
    fm, auc = inputs["fm_bpm"], inputs["auc_bpm"]
    fm_grid, auc_grid = _grid(fm, _USUAL_FM_BPM), _grid(auc, _USUAL_AUC_BPM)
    surface = brack_score(fm_grid, auc_grid[:, None], constants, fm_cap_bpm)
    return BrackSurface(fm_grid, auc_grid, surface, fm, auc, brack_score(fm, auc, constants, fm_cap_bpm))


def _grid(values: Floats, usual: tuple[float, float]) -> Floats:
    ends = np.concatenate([usual, values - 2, values + 2])
    return np.linspace(max(np.nanmin(ends), 0), np.nanmax(ends), _GRID_POINTS)


@documented
def sensitivity(
    fm_bpm: float,
    auc_bpm: float,
    constants: BrackConstants,
    fm_cap_bpm: float,
    own_errors_pct: Mapping[str, float] | None = None,
) -> "DataFrame":
    """How far one recording's SCORE Brack moves when its constants are off by a percentage (Kosowski 2011).

    Parameters:
        own_errors_pct: A further case, as a percentage for each constant by name.

    Returns:
        A row for each `error` (1, 5, 10 and 20 %, and `own`) and each `constant`, alone and then `all`
        together. The other columns are `error_pct`, `score`, `lowest` and `highest`.

    Example:
        >>> constants = hrvtoolbox.Profile().score.brack.model_copy(update=dict(const=5, a=0, b=0, d=0, f=0))
        >>> sensitivity(60, 20, constants, 80).iloc[-1][["error", "lowest", "highest"]].to_dict()
        {'error': '20', 'lowest': 4.0, 'highest': 6.0}
    """
    from pandas import DataFrame

    cases = {str(pct): dict.fromkeys(CONSTANTS, float(pct)) for pct in STANDARD_ERRORS_PCT}
    if own_errors_pct is not None:
        cases["own"] = _checked_errors(own_errors_pct)
    fm_bpm, auc_bpm = map(float, _clamp_inputs(fm_bpm, auc_bpm, constants, fm_cap_bpm))
    values = constants.numbers()
    score = float(_formula(fm_bpm, auc_bpm, values.values()))
    rows = []
    for error, errors_pct in cases.items():
        for name, pct in errors_pct.items():
            rows.append((error, name, pct, score, *_score_extremes(fm_bpm, auc_bpm, values, {name: pct})))
        together = np.nan if error == "own" else float(error)
        rows.append((error, "all", together, score, *_score_extremes(fm_bpm, auc_bpm, values, errors_pct)))
    return DataFrame(rows, columns=["error", "constant", "error_pct", "score", "lowest", "highest"])


def _checked_errors(errors_pct: Mapping[str, float]) -> dict[str, float]:
    for name, pct in errors_pct.items():
        if name not in CONSTANTS:
            raise SettingError(name, not_one_of(name, CONSTANTS))
        if not 0 <= pct <= LARGEST_ERROR_PCT:
            raise SettingError(name, Message("Give a percentage from 0 to {limit}.", limit=LARGEST_ERROR_PCT))
    return {name: float(errors_pct.get(name, 0)) for name in CONSTANTS}


def _score_extremes(
    fm_bpm: float, auc_bpm: float, values: Mapping[str, float], errors_pct: Mapping[str, float]
) -> tuple[float, float]:
    """Each constant does its worst at an end of its range, or, for e and g, where its square vanishes."""
    vanishing = {"e": -fm_bpm, "g": -auc_bpm}
    candidates = []
    for name, value in values.items():
        reach = abs(value) * errors_pct.get(name, 0) / 100
        ends = (value - reach, value + reach)
        candidates.append({*ends, float(np.clip(vanishing[name], *ends))} if name in vanishing else set(ends))
    scores = _formula(fm_bpm, auc_bpm, np.transpose(list(product(*candidates))))
    return float(scores.min()), float(scores.max())


def _formula(fm: float | Floats, auc: float | Floats, constants: Iterable[float | Floats]) -> Floats:
    const, a, b, d, e, f, g = constants
    score = const + a * fm + b * auc + d * (fm + e) ** 2 + f * (auc + g) ** 2
    return np.clip(np.asarray(score, dtype=float), LOWEST_SCORE, HIGHEST_SCORE)
