"""What a fit is set beside: age and sex alone, every measure at once, fewer people, and other clinics.

All of it is judged on people who were left out. The limits are unpublished.
"""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Ints
from ..inputs import HIGHEST_SCORE, LOWEST_SCORE
from . import regression

# People try several surveys and both SCOREs, so luck gets 1 %, not 5 %.
LUCK = 0.01
SOME_R2, MODERATE_R2, GOOD_R2 = 0.02, 0.25, 0.5
#: With one person left out, the rest must still outnumber the coefficients.
SPARE_PEOPLE = 2

_PEOPLE_FOR_A_BEND = 20
_RIDGE_FOLDS, _RIDGE_PENALTIES, _FARTHEST_Z = 20, np.logspace(-4, 3, 15), 4
_CURVE_SIZES, _CURVE_DRAWS = 6, 60
_MOST_PEOPLE = 5000


@dataclass(frozen=True)
class Baseline:
    """Age and sex alone, and with the SCORE's terms, on the `n` recordings whose age is known."""

    n: int
    #: The SD of their targets.
    sd: float
    loo_r2: float
    with_score_loo_r2: float
    #: The chance that unrelated terms would add as much.
    p_value: float

    @property
    def is_beaten(self) -> bool:
        return self.p_value < LUCK and self.with_score_loo_r2 >= max(self.loo_r2, 0) + SOME_R2


@dataclass(frozen=True)
class Accuracy:
    """Scores against the targets of `n` recordings that they were not fitted to."""

    n: int
    r2: float
    rmse: float
    #: The mean of score − target.
    bias: float
    #: The rise of the target for a point of score, ideally 1. None where the scores do not vary.
    slope: float | None

    @classmethod
    def of(cls, targets: Floats, scores: Floats) -> "Accuracy":
        errors = scores - targets
        slope = float(np.cov(scores, targets)[0, 1] / scores.var(ddof=1)) if np.ptp(scores) > 1e-9 else None
        rmse = float(np.sqrt(np.mean(errors**2)))
        return cls(len(targets), r_squared(targets, scores), rmse, float(errors.mean()), slope)


def r_squared(targets: Floats, predicted: Floats) -> float:
    """The share of the targets' variance that is explained, with predictions held as a SCORE is."""
    errors = np.clip(predicted, LOWEST_SCORE, HIGHEST_SCORE) - targets
    return float(1 - np.mean(errors**2) / targets.var()) if np.ptp(targets) > 1e-9 else 0.0


def f_test(unexplained: float, n_people: int, n_terms: int, n_given: int = 0) -> float:
    """The chance that unrelated terms leave so small a share unexplained, after `n_given` other terms.

    Exact for plain least squares. It is cautious for non-negative weights, and with several rows a person.
    """
    from scipy.special import betainc

    return float(betainc((n_people - n_terms - n_given - 1) / 2, n_terms / 2, np.clip(unexplained, 0, 1)))


def baseline(
    x: Floats, y: Floats, people: Ints, ages: Floats, sex_codes: Floats, non_negative: bool
) -> Baseline | None:
    """How well age and sex predict `y`, alone and with `x`; None where too few of the ages are known.

    An unknown sex has the code 0, between the two others.
    """
    known = np.isfinite(ages)
    names, people = np.unique(people[known], return_inverse=True)
    if 2 * known.sum() < known.size or np.ptp(y[known]) < 1e-9:
        return None
    x, y, ages = regression.without_redundant(x[known]), y[known], ages[known]
    bend = [(ages - ages.mean()) ** 2] if names.size >= _PEOPLE_FOR_A_BEND else []
    given = regression.without_redundant(np.column_stack([ages, sex_codes[known], *bend]))
    if not given.size or not x.size or names.size <= given.shape[1] + x.shape[1] + SPARE_PEOPLE:
        return None
    _, alone, alone_left_out = regression.fit_leaving_out(given, y, people, non_negative=False)
    # Age and sex may act either way, also where the SCORE's weights may not be negative.
    both = np.column_stack([x, given, -given] if non_negative else [x, given])
    _, fitted, left_out = regression.fit_leaving_out(both, y, people, non_negative)
    unexplained = (np.mean((y - fitted) ** 2) + 1e-9) / (np.mean((y - alone) ** 2) + 1e-9)
    p_value = f_test(float(unexplained), names.size, x.shape[1], given.shape[1])
    return Baseline(len(y), float(y.std()), r_squared(y, alone_left_out), r_squared(y, left_out), p_value)


def ceiling_r2(measures: Floats, y: Floats, people: Ints) -> float:
    """R² of a ridge regression over 20 folds of people. Scaling, filling gaps and tuning happen within each."""
    known, counts = np.isfinite(measures), np.bincount(people)
    sums, seen = np.zeros((2, counts.size, measures.shape[1]))
    np.add.at(sums, people, np.where(known, measures, 0))
    np.add.at(seen, people, known)
    # One row a person to learn from, or tuning would let a person's recordings predict one another.
    means, aims = sums / np.where(seen > 0, seen, np.nan), np.bincount(people, y) / counts
    folds, predicted = np.arange(counts.size) % _RIDGE_FOLDS, np.empty(len(y))
    for fold in np.unique(folds):
        tested = folds[people] == fold
        predicted[tested] = _ridge(means[folds != fold], aims[folds != fold], measures[tested])
    return r_squared(y, predicted)


def _ridge(x: Floats, y: Floats, new: Floats) -> Floats:
    """Predictions for `new`, under the penalty with the least leave-one-out error."""
    usable = 2 * np.isfinite(x).sum(axis=0) > len(x)
    x, new = x[:, usable], new[:, usable]
    mean, sd = np.nanmean(x, axis=0), np.maximum(np.nanstd(x, axis=0), 1e-9)
    z, new = (np.clip(np.nan_to_num((rows - mean) / sd), -_FARTHEST_Z, _FARTHEST_Z) for rows in (x, new))
    z, new = z - z.mean(axis=0), new - z.mean(axis=0)
    values, vectors = np.linalg.eigh(z.T @ z)
    turned, shrinkage = z @ vectors, 1 / (values[:, None] + len(x) * _RIDGE_PENALTIES)
    weights = (turned.T @ (y - y.mean()))[:, None] * shrinkage
    errors = ((y - y.mean())[:, None] - turned @ weights) / (1 - 1 / len(x) - turned**2 @ shrinkage)
    return np.asarray(y.mean() + new @ vectors @ weights[:, np.mean(errors**2, axis=0).argmin()])


def learning_curve(
    x: Floats, y: Floats, people: Ints, non_negative: bool, seed: int
) -> tuple[tuple[int, float], ...]:
    """Numbers of people, each with the R² on everyone else of fits to that many, drawn at random."""
    n_people, rng, curve = int(people.max()) + 1, np.random.default_rng(seed), []
    fewest, most = x.shape[1] + 1 + SPARE_PEOPLE, int(0.8 * n_people)
    sizes = np.unique(np.geomspace(fewest, most, _CURVE_SIZES).round()) if most >= fewest else ()
    order = rng.permuted(np.tile(np.arange(n_people), (_CURVE_DRAWS, 1)), axis=1)
    for size in sizes:
        predicted = regression.predictions_from(order < size, x, y, people, non_negative)
        squares = np.ma.array(
            (np.clip(predicted, LOWEST_SCORE, HIGHEST_SCORE) - y) ** 2, mask=order[:, people] < size
        )
        # Each recording counts once, however often it happened to be left out.
        curve.append((int(size), float(1 - squares.mean(axis=0).mean() / y.var())))
    return tuple(curve)


def more_people_needed(r2: float, n_people: int, n_terms: int) -> int | None:
    """How many more people, in tens, would make a fit moderate if its adjusted R² is the truth. None for never."""
    noise = (1 - r2) * (n_people - 1) / (n_people - n_terms - 1)
    for n in range(n_people + 10, _MOST_PEOPLE, 10):
        # The expected error of least squares on a new person, and on its own people.
        on_new, on_own = (
            noise * (1 + 1 / n) * (n - 2) / (n - n_terms - 2),
            noise * (n - n_terms - 1) / (n - 1),
        )
        if 1 - on_new >= MODERATE_R2 and f_test(on_own, n, n_terms) < LUCK:
            return n - n_people
    return None


def by_clinic(
    x: Floats, y: Floats, people: Ints, clinics: list[str], non_negative: bool
) -> dict[str, Accuracy]:
    """Each clinic as predicted by a fit to the others, where those have enough people for one."""
    names, numbers = np.unique(clinics, return_inverse=True)
    if names.size < 2:
        return {}
    left_out = np.clip(
        regression.fit_leaving_out(x, y, numbers, non_negative)[2], LOWEST_SCORE, HIGHEST_SCORE
    )
    return {
        str(name): Accuracy.of(y[numbers == at], left_out[numbers == at])
        for at, name in enumerate(names)
        if np.unique(people[numbers != at]).size > x.shape[1] + SPARE_PEOPLE
    }
