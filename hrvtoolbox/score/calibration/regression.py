"""Least squares with a constant, plain or with non-negative weights, and what it predicts when left out.

Every refit works on the sums of products of the columns, which are a few numbers whatever the size of the
study. Leaving a person out, or drawing them twice, only changes those sums. `people` numbers the person of
each row from 0: a person's rows leave together, or they would predict one another.
"""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Ints, Mask

CONFIDENCE = 0.95
# On columns of unit variance, less than this is rounding error.
_NOTHING = 1e-10
_DRAWS_AT_ONCE = 200


@dataclass(frozen=True)
class Regression:
    """`estimates`, `lower` and `upper` hold the constant, then a weight for each column."""

    estimates: Floats
    lower: Floats
    upper: Floats
    fitted: Floats
    #: What each row is predicted to be by a fit to all the other people.
    left_out: Floats


@dataclass(frozen=True)
class Redundancy:
    """A column that the data cannot give a weight: it is constant, or follows from `partners`."""

    column: int
    partners: tuple[int, ...]


def redundant_columns(x: Floats) -> list[Redundancy]:
    """The columns that add nothing to a constant and the columns before them."""
    found, kept = [], list[int]()
    for column in range(x.shape[1]):
        if np.ptp(x[:, column]) <= _NOTHING * np.abs(x[:, column]).max():
            found.append(Redundancy(column, ()))
            continue
        z = _standardise(x[:, [*kept, column]])
        weights = np.linalg.lstsq(z[:, :-1], z[:, -1], rcond=None)[0]
        if np.mean((z[:, -1] - z[:, :-1] @ weights) ** 2) < 100 * _NOTHING:
            found.append(Redundancy(column, tuple(np.array(kept)[np.abs(weights) > 1e-3].tolist())))
        else:
            kept.append(column)
    return found


def without_redundant(x: Floats) -> Floats:
    """`x` without the columns that `redundant_columns` names."""
    return np.delete(x, [each.column for each in redundant_columns(x)], axis=1)


def variance_inflation(x: Floats) -> Floats:
    """By how much the other columns multiply the variance of each column's weight."""
    z = _standardise(x)
    return np.diag(np.linalg.inv(z.T @ z / len(z)))


def plain_fit(x: Floats, y: Floats, people: Ints) -> Regression:
    """Ordinary least squares, with intervals from Student's t. No column may be redundant."""
    from scipy.special import stdtrit

    estimates, fitted, left_out = fit_leaving_out(x, y, people, non_negative=False)
    freedom = len(y) - len(estimates)
    inverse = np.linalg.pinv(np.column_stack([np.ones(len(y)), x]))
    errors = np.sqrt(np.sum((y - fitted) ** 2) / freedom * np.sum(inverse**2, axis=1))
    margin = stdtrit(freedom, (1 + CONFIDENCE) / 2) * errors
    return Regression(estimates, estimates - margin, estimates + margin, fitted, left_out)


def non_negative_fit(x: Floats, y: Floats, people: Ints, bootstrap_samples: int, seed: int) -> Regression:
    """Least squares with no weight under 0 and a free constant, with percentile bootstrap intervals."""
    estimates, fitted, left_out = fit_leaving_out(x, y, people, non_negative=True)
    products, resampled = _products(x, y, people), []
    rng, n = np.random.default_rng(seed), len(products)
    for done in range(0, bootstrap_samples, _DRAWS_AT_ONCE):
        draws = rng.integers(n, size=(min(_DRAWS_AT_ONCE, bootstrap_samples - done), n))
        counts = np.array([np.bincount(draw, minlength=n) for draw in draws], dtype=float)
        resampled.append(_solve(np.tensordot(counts, products, 1), x, non_negative=True))
    lower, upper = np.quantile(np.vstack(resampled), [(1 - CONFIDENCE) / 2, (1 + CONFIDENCE) / 2], axis=0)
    return Regression(estimates, lower, upper, fitted, left_out)


def non_negative_p_value(x: Floats, y: Floats, shuffles: int, seed: int) -> float:
    """How often shuffled targets fit as well. The F-test would charge for freedom that these weights lack."""
    rng, (basis, factor) = np.random.default_rng(seed), np.linalg.qr(_standardise(x))
    aims = np.array([y @ basis, *(rng.permutation(y) @ basis for _ in range(shuffles))])
    weights = _non_negative(np.broadcast_to(factor, (len(aims), *factor.shape)), aims)
    explained = np.sum((weights @ factor.T) ** 2, axis=1)
    return float(np.mean(explained >= explained[0] - _NOTHING))


def _standardise(x: Floats) -> Floats:
    return (x - x.mean(axis=0)) / x.std(axis=0)


def _products(x: Floats, y: Floats, people: Ints) -> Floats:
    """For each person, the products of 1, the standardised columns and the target with one another."""
    rows = np.column_stack([np.ones(len(y)), _standardise(x), y])
    products = np.zeros((people.max() + 1, rows.shape[1], rows.shape[1]))
    np.add.at(products, people, rows[:, :, None] * rows[:, None, :])
    return products


def predictions_from(chosen: Mask, x: Floats, y: Floats, people: Ints, non_negative: bool) -> Floats:
    """For each row of `chosen`, which marks some people, what a fit to them predicts for every recording."""
    estimates = _solve(np.tensordot(chosen.astype(float), _products(x, y, people), 1), x, non_negative)
    return estimates[:, :1] + estimates[:, 1:] @ x.T


def fit_leaving_out(x: Floats, y: Floats, people: Ints, non_negative: bool) -> tuple[Floats, Floats, Floats]:
    """The estimates, the fitted values, and each row as predicted without its person."""
    products = _products(x, y, people)
    total = products.sum(axis=0, keepdims=True)
    estimates = _solve(total, x, non_negative)[0]
    without = _solve(total - products, x, non_negative)[people]
    return estimates, estimates[0] + x @ estimates[1:], without[:, 0] + np.sum(x * without[:, 1:], axis=1)


def _solve(sums: Floats, x: Floats, non_negative: bool) -> Floats:
    """The constant and the weights, in the units of `x`, for each of a stack of sums of products."""
    moments = sums / sums[:, :1, :1]
    means = moments[:, 0, 1:]
    covariance = moments[:, 1:, 1:] - means[:, :, None] * means[:, None, :]
    # A column that varied only in the rows left out has no variance now, and takes no weight.
    values, vectors = np.linalg.eigh(covariance[:, :-1, :-1])
    real = values > _NOTHING
    roots = np.sqrt(np.where(real, values, 1.0))
    aims = np.einsum("sij,si->sj", vectors, covariance[:, :-1, -1]) / roots * real
    if non_negative:
        weights = _non_negative(vectors.transpose(0, 2, 1) * (roots * real)[:, :, None], aims)
    else:
        weights = np.einsum("sij,sj->si", vectors, aims / roots)
    constants = means[:, -1] - np.sum(weights * means[:, :-1], axis=1)
    weights = weights / x.std(axis=0)
    return np.column_stack([constants - weights @ x.mean(axis=0), weights])


def _non_negative(factors: Floats, aims: Floats) -> Floats:
    from scipy.optimize import nnls

    # A trace of ridge keeps each problem full in rank, which older versions of nnls need to converge.
    size = aims.shape[1]
    ridge, zeros = 1e-7 * np.eye(size), np.zeros(size)
    return np.array(
        [
            nnls(np.vstack([factor, ridge]), np.concatenate([aim, zeros]), maxiter=100 * size)[0]
            for factor, aim in zip(factors, aims, strict=True)
        ]
    )
