"""The table of feature sets against models."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any, get_args

import pandas as pd

from ..analysis import Source
from ..batch import Work
from ..batch.problems import Problem
from ..errors import DataError
from ..messages import Message
from ..profile import Profile
from ..profile.settings.training import FEATURE_SETS, RECIPE_FEATURES, ModelKind, TrainingSettings
from ..tables.reading import TableLike
from .cohort import Cohort, attach_labels, gather_cohort
from .cross_validation import cross_validate, progress_share, score_fields, subject_scores
from .feature_names import samples_are_epochs
from .splits import chosen_split
from .validation import SHARES

#: Each set alone, the sets of each recipe, and all together.
USUAL_SETS = (*((name,) for name in FEATURE_SETS), *RECIPE_FEATURES.values(), FEATURE_SETS)
COLUMNS = ("features", "model", "split", "samples", "roc_auc", "balanced_accuracy", "message", "selected")
BEST_IS_FLATTERED = Message(
    "The best of many figures flatters the choice that gave it. Confirm it on new people."
)


@dataclass(frozen=True, eq=False)
class ModelRanking:
    """How well each model does on each choice of feature sets."""

    #: One row a choice of sets and model.
    table: pd.DataFrame
    #: One row for each of those and each subject.
    subjects: pd.DataFrame
    #: One row a point of each pooled ROC curve.
    curves: pd.DataFrame
    left_out: tuple[Problem, ...]
    notes: tuple[Message, ...]


def rank_models(
    sources: Sequence[Source],
    labels: TableLike | None,
    profile: Profile,
    work: Work,
    sets: Sequence[tuple[str, ...]] | None = None,
) -> ModelRanking:
    """One row for each choice of sets and each model of the recipe, as `train` would validate it."""
    settings = profile.training
    choices = list(dict.fromkeys(sets or (*USUAL_SETS, settings.sets)))
    models = ("svm",) if settings.recipe == "driving" else get_args(ModelKind)
    given = attach_labels(sources, labels, profile)

    # Features are computed once for all the choices whose samples are epochs, and once for the others.
    cohorts: dict[bool, Cohort | DataError] = {}
    for place, of_epochs in enumerate(dict.fromkeys(map(samples_are_epochs, choices))):
        needed = {name for choice in choices if samples_are_epochs(choice) == of_epochs for name in choice}
        reading = progress_share(work, 0.05 * place, 0.05 * (place + 1))
        try:
            cohorts[of_epochs] = gather_cohort(given, profile, tuple(sorted(needed)), reading)
        except DataError as error:
            cohorts[of_epochs] = error

    cells, fitting = list(product(choices, models)), progress_share(work, 0.1, 1)
    rows = [
        _row(
            cohorts[samples_are_epochs(choice)],
            settings.model_copy(update={"features": choice, "model": model}),
            progress_share(fitting, place / len(cells), (place + 1) / len(cells)),
        )
        for place, (choice, model) in enumerate(cells)
    ]
    if all(row["message"] for row in rows):
        raise DataError(rows[0]["message"])
    read = [cohort for cohort in cohorts.values() if isinstance(cohort, Cohort)]
    return ModelRanking(
        pd.DataFrame(rows, columns=COLUMNS).astype({"samples": "Int64"}),
        _subjects_table(rows),
        _curves_table(rows),
        tuple(dict.fromkeys(each for cohort in read for each in cohort.left_out)),
        (BEST_IS_FLATTERED, *dict.fromkeys(note for cohort in read for note in cohort.notes)),
    )


def _row(cohort: Cohort | DataError, settings: TrainingSettings, work: Work) -> dict[str, Any]:
    from .fitting import fit

    row: dict[str, Any] = {
        "features": ",".join(settings.sets),
        "model": settings.kind,
        "message": "",
        "selected": "",
    }
    if isinstance(cohort, DataError):
        return row | {"message": cohort.message}
    try:
        settings = cohort.suited(settings)
        data = cohort.dataset(settings)
        held_out = cross_validate(data, chosen_split(data, settings.split), settings, work)
        if settings.selects:
            final = fit(data, data.labelled(), held_out.split, settings, work.check)
            row["selected"] = ",".join(data.names[column] for column in final.columns)
    except DataError as error:
        return row | {"message": error.message}
    scores = score_fields(data, data.labelled(), held_out.output, settings.threshold)
    row["subjects"] = subject_scores(data, held_out, settings.threshold)
    return row | scores | {"split": held_out.split, "samples": data.labelled().size}


def _subjects_table(rows: list[dict[str, Any]]) -> pd.DataFrame:
    cells = [
        (row["features"], row["model"], score.subject, *(getattr(score, name) for name in SHARES))
        for row in rows
        for score in row.get("subjects", ())
    ]
    table = pd.DataFrame(cells, columns=["features", "model", "subject", *SHARES])
    return table.astype(dict.fromkeys(SHARES, float))


def _curves_table(rows: list[dict[str, Any]]) -> pd.DataFrame:
    points = [(row["features"], row["model"], *point) for row in rows for point in row.get("curve", ())]
    return pd.DataFrame(points, columns=["features", "model", "false_positive_rate", "true_positive_rate"])
