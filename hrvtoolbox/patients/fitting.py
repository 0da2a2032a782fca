"""Fit norms to healthy people. Each choice of form is made by leaving people out, and nothing is random."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from ..arrays import Floats
from ..errors import DataError
from ..messages import Message
from ..profile import Profile
from ..profile.settings.norms import Curve, Reference, ReferenceKind
from .case import Case
from .norms import MIDDLE_AGE, NORMED, SEX_CODES, as_positive, box_cox, settings_digests, why_unlike

FEWEST_PEOPLE = 40
#: In five minutes, a few wrong beats decide the measures.
_MOST_REJECTED_AT_REST_PCT = 5
_POWERS = (0.0, 0.5, 1.0, -0.5, -1.0, 0.25, -0.25, 2.0)
#: What a further term, or a scale other than the logarithm, must add to the log-likelihood of those left out.
_PRICE = 2.0


def is_fit_for(case: Case, kind: ReferenceKind) -> bool:
    """Whether a healthy person's recording can be part of a reference."""
    is_noisy = kind == "rest" and case["marked_pct"] > _MOST_REJECTED_AT_REST_PCT
    return case.age is not None and not why_unlike(case, kind) and not is_noisy


def fit_reference(cases: Sequence[Case], kind: ReferenceKind, profile: Profile) -> Reference:
    """A curve for each measure that enough people have. `cases` are one a person, and all `is_fit_for` it."""
    ages = np.array([case.age for case in cases], dtype=float)
    sexes = np.array([SEX_CODES[case.sex] for case in cases])
    curves = []
    for column, digest in settings_digests(profile, NORMED[kind]).items():
        values = np.array([case[column] for case in cases], dtype=float)
        known = np.isfinite(values)
        if known.sum() >= FEWEST_PEOPLE and np.ptp(values[known]) > 0:
            curve = fit_curve(column, values[known], ages[known], sexes[known])
            curves.append(curve._replace(settings=digest))
    if not curves:
        raise DataError(
            Message(
                "A reference needs {needed} people with an age and a suitable recording in sinus rhythm, "
                "and there are {n}.",
                needed=FEWEST_PEOPLE,
                n=len(cases),
            )
        )
    span = np.floor(ages.min()), max(np.floor(ages.max()), np.floor(ages.min()) + 1)
    return Reference(kind=kind, people=len(cases), ages=span, curves=tuple(curve.text for curve in curves))


def fit_curve(column: str, values: Floats, ages: Floats, sex_codes: Floats) -> Curve:
    """The scale and the terms that best predict each person from all the others."""
    x, values = np.log(np.maximum(ages, 1) / MIDDLE_AGE), as_positive(column, values)
    terms = np.column_stack([np.ones_like(x), x, x**2, sex_codes])
    has_ages, has_sexes = (
        np.unique(ages).size >= 5,
        min(int(np.sum(sex_codes > 0)), int(np.sum(sex_codes < 0))) >= 10,
    )
    fits = []
    for power, bends, by_sex, widens in product(
        _POWERS, {False, has_ages}, {False, has_sexes}, {False, has_ages}
    ):
        used = np.array([True, has_ages, bends, by_sex])
        mean = np.zeros(used.size)
        mean[used], spread, likelihood = _fit(box_cox(values, power), terms[:, used], x * widens)
        merit = (
            likelihood
            + (power - 1) * np.log(values).sum()
            - _PRICE * sum(map(bool, (power, bends, by_sex, widens)))
        )
        fits.append((merit, Curve(column, "default", power, *mean, *spread)))
    return max(fits, key=lambda fit: fit[0])[1]


def _fit(values: Floats, terms: Floats, x: Floats) -> tuple[Floats, Floats, float]:
    """Weighted least squares in turn with a log-linear SD, which is that of the errors on people left out."""
    spread_terms = np.column_stack([np.ones_like(x), x])
    to_spread = np.linalg.pinv(spread_terms)
    spread = np.array([np.log(values.std()), 0])
    for _ in range(8):
        sd = np.exp(spread_terms @ spread)
        solver = np.linalg.pinv(weighted := terms / sd[:, None])
        mean = solver @ (values / sd)
        errors = (values - terms @ mean) / np.maximum(1 - np.sum(weighted * solver.T, axis=1), 1e-6)
        spread[0] += np.log(np.mean((errors / sd) ** 2)) / 2
        spread += to_spread @ ((errors / np.exp(spread_terms @ spread)) ** 2 - 1) / 2
    sd = np.exp(spread_terms @ spread)
    return mean, spread, float(np.sum(-np.log(sd) - (errors / sd) ** 2 / 2))
