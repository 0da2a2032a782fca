"""From a table of results and a target for each row to a `Calibration`."""

from collections.abc import Sequence
from datetime import date
from typing import TYPE_CHECKING

import numpy as np

from ...arrays import Floats, Ints, Mask
from ...errors import DataError
from ...measures.catalogue import CATALOGUE, FAMILIES
from ...messages import Message
from ...profile import Profile
from ...profile.settings.score import ScoreSettings
from ...system.number_text import column_numbers
from ..gauss import code_matrix
from ..inputs import CRITERIA, HIGHEST_SCORE, LOWEST_SCORE, RANGE_COLUMNS, SCORE_COLUMNS, score_inputs
from . import appraisal, regression
from .result import Calibration, Coefficient, Context, ScoreFormula, coefficient_label

if TYPE_CHECKING:
    from pandas import DataFrame

#: The terms that a fit weighs, after the constant.
TERMS: dict[ScoreFormula, tuple[str, ...]] = {"gauss": tuple(CRITERIA), "brack": ("a", "b", "d", "f")}
# Two rules of thumb of regression.
_PEOPLE_A_COEFFICIENT = 10
_HIGH_INFLATION = 10
# A fit that luck would match more often than this is no ground for a forecast.
_HINT_P = 0.1
_SEX_CODES = {"F": -1.0, "M": 1.0}


def fewest_people(model: ScoreFormula) -> int:
    return len(TERMS[model]) + 1 + appraisal.SPARE_PEOPLE


def has_inputs(table: "DataFrame", model: ScoreFormula) -> Mask:
    """True for the rows that have every measure which the model reads."""
    inputs = score_inputs(table)
    needed = list(inputs.values()) if model == "gauss" else [inputs["fm_bpm"], inputs["auc_bpm"]]
    return np.asarray(np.isfinite(needed).all(axis=0))


def fit_score(
    table: "DataFrame", targets: Floats, subjects: Sequence[str], model: ScoreFormula, profile: Profile
) -> Calibration:
    """Fit to rows that all have a target and their inputs. Rows of one subject are left out together.

    The columns `age`, `sex` and `clinic` are used if the table has them.
    """
    people = np.unique(np.array(subjects, dtype=str), return_inverse=True)[1].astype(np.int64)
    n_people = len(set(subjects))
    _require_fittable(targets, n_people, model)
    terms, fixed = _terms(table, model, profile.score)
    x, names, notes = _informative_terms(terms, TERMS[model])
    settings = profile.calibration
    method = settings.method if model == "gauss" else "plain"
    if method == "plain":
        fit = regression.plain_fit(x, targets, people)
    else:
        fit = regression.non_negative_fit(x, targets, people, settings.bootstrap_samples, settings.seed)
    coefficients = _coefficients(fit, names, fixed, model)
    points = _points_table(table["file"].tolist(), targets, people, fit)
    if method == "plain" or n_people < len(targets):
        p_value = appraisal.f_test(np.mean((targets - fit.fitted) ** 2) / targets.var(), n_people, len(names))
    else:
        p_value = regression.non_negative_p_value(x, targets, settings.bootstrap_samples, settings.seed)
    notes += _size_notes(len(targets), n_people, len(names) + 1)
    non_negative, ages = method == "non-negative", column_numbers(table, "age")
    sexes = np.array([_SEX_CODES.get(sex, 0.0) for sex in table.get("sex", [""] * len(table))])
    r2 = appraisal.r_squared(targets, fit.fitted)
    context = Context(
        date=date.today().isoformat(),
        people=n_people,
        ages=(int(np.nanmin(ages)), int(np.nanmax(ages))) if np.isfinite(ages).any() else None,
        ranges={}
        if model == "gauss"
        else {"fm_range_bpm": _range_text(terms[:, 0]), "auc_range_bpm": _range_text(terms[:, 1])},
        baseline=appraisal.baseline(x, targets, people, ages, sexes, non_negative),
        ceiling_r2=appraisal.ceiling_r2(np.column_stack([x, *_measures(table)]), targets, people),
        learning_curve=(
            *appraisal.learning_curve(x, targets, people, non_negative, settings.seed),
            (n_people - 1, appraisal.r_squared(targets, fit.left_out)),
        ),
        more_people=appraisal.more_people_needed(r2, n_people, len(names)) if p_value < _HINT_P else None,
        clinics=appraisal.by_clinic(x, targets, people, list(table.get("clinic", ())), non_negative),
    )
    return Calibration(model, method, coefficients, points, p_value, profile, tuple(notes), context)


def _range_text(values: Floats) -> str:
    """A range as a profile writes it, rounded outward."""
    return f"{np.floor(100 * values.min() - 1e-6) / 100:g}:{np.ceil(100 * values.max() + 1e-6) / 100:g}"


def _measures(table: "DataFrame") -> list[Floats]:
    """What was measured of the heart. A column that the user brought might hold the answers themselves."""
    others = {*SCORE_COLUMNS, *RANGE_COLUMNS, *(measure.column for measure in FAMILIES["recording"].measures)}
    return [
        column_numbers(table, column)
        for column, measure in CATALOGUE.items()
        if column in table and column not in others and measure.decimals is not None
    ]


def _require_fittable(targets: Floats, n_people: int, model: ScoreFormula) -> None:
    if n_people < fewest_people(model):
        raise DataError(
            Message(
                "Too few recordings: fitting {k} coefficients needs at least {needed} people with both "
                "a score and a target, and the number here is {n}.",
                k=len(TERMS[model]) + 1,
                needed=fewest_people(model),
                n=n_people,
            )
        )
    if np.ptp(targets) < 1e-9:
        raise DataError(Message("Every target is {value:g}, so there is nothing to fit.", value=targets[0]))


def _terms(
    table: "DataFrame", model: ScoreFormula, settings: ScoreSettings
) -> tuple[Floats, dict[str, float]]:
    """One column a term, and the constants that are fixed because data cannot tell them from the others."""
    inputs = score_inputs(table)
    if model == "gauss":
        return code_matrix(inputs, settings.gauss), {}
    fm, auc = np.minimum(inputs["fm_bpm"], settings.brack_fm_cap_bpm), inputs["auc_bpm"]
    e, g = -float(fm.mean()), -float(auc.mean())
    return np.column_stack([fm, auc, (fm + e) ** 2, (auc + g) ** 2]), {"e": e, "g": g}


def _informative_terms(terms: Floats, names: Sequence[str]) -> tuple[Floats, list[str], list[Message]]:
    """The columns that can be weighed, their names, and a note on each of the others."""
    labels, notes = [coefficient_label(name) for name in names], []
    redundant = regression.redundant_columns(terms)
    for each in redundant:
        name, others = labels[each.column], ", ".join(labels[partner] for partner in each.partners)
        notes.append(
            Message("{name} is collinear with {others}, so it was given 0.", name=name, others=others)
            if others
            else Message("{name} is constant over these recordings, so it was given 0.", name=name)
        )
    kept = sorted(set(range(len(names))) - {each.column for each in redundant})
    if not kept:
        raise DataError(
            Message(
                "Every measure is constant over these recordings, so there is nothing to fit. "
                "For SCORE Gauss, set the thresholds from this study first."
            )
        )
    inflation = regression.variance_inflation(terms[:, kept])
    if alike := ", ".join(
        labels[at] for at, high in zip(kept, inflation > _HIGH_INFLATION, strict=True) if high
    ):
        notes.append(
            Message("These are nearly collinear, so their coefficients are unsure: {names}.", names=alike)
        )
    return terms[:, kept], [names[at] for at in kept], notes


def _coefficients(
    fit: regression.Regression, names: Sequence[str], fixed: dict[str, float], model: ScoreFormula
) -> tuple[Coefficient, ...]:
    order = (*CRITERIA, "constant") if model == "gauss" else ("const", "a", "b", "d", "e", "f", "g")
    # Rounded so that a weight of 0.15 does not reach the profile as 0.1499999999999998.
    numbers = (np.round([fit.estimates, fit.lower, fit.upper], 12).T + 0.0).tolist()
    found = dict(zip(["constant" if model == "gauss" else "const", *names], numbers, strict=True))
    return tuple(
        Coefficient(name, found[name][0], (found[name][1], found[name][2]))
        if name in found
        else Coefficient(name, fixed.get(name, 0.0))
        for name in order
    )


def _points_table(files: list[str], targets: Floats, people: Ints, fit: regression.Regression) -> "DataFrame":
    from pandas import DataFrame

    fitted, left_out = np.clip([fit.fitted, fit.left_out], LOWEST_SCORE, HIGHEST_SCORE)
    others = (targets.sum() - np.bincount(people, targets)) / (len(targets) - np.bincount(people))
    columns = {"file": files, "target": targets, "fitted": fitted, "residual": targets - fitted}
    return DataFrame(columns | {"left_out": left_out, "mean_of_others": others[people]})


def _size_notes(n_rows: int, n_people: int, n_coefficients: int) -> list[Message]:
    notes = []
    if n_people < n_rows:
        notes.append(
            Message(
                "The {rows} recordings come from {n} people. Each person's recordings were left out together.",
                rows=n_rows,
                n=n_people,
            )
        )
    if n_people < _PEOPLE_A_COEFFICIENT * n_coefficients:
        notes.append(
            Message(
                "{n} people are few for {k} coefficients. Aim for {wanted} or more.",
                n=n_people,
                k=n_coefficients,
                wanted=_PEOPLE_A_COEFFICIENT * n_coefficients,
            )
        )
    return notes
