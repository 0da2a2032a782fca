"""Train a model, and find out how good it is."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ..analysis import Source
from ..arrays import Floats, Ints
from ..batch import Work
from ..errors import DataError
from ..messages import Message
from ..profile import Profile, profile_label
from ..profile.settings.training import TrainingSettings
from ..tables.reading import TableLike
from ..version import VERSION
from .cohort import Cohort, attach_labels, gather_cohort
from .cross_validation import HeldOut, cross_validate, progress_share, score_fields, subject_scores
from .dataset import Dataset, split_by_key
from .feature_names import samples_are_epochs
from .model import Model
from .roc import folded_area
from .splits import chosen_split
from .validation import FeatureScore, LeftOut, SplitScore, Validation

_OTHER_SPLIT = {"blocks": "shuffled", "shuffled": "blocks"}
#: With fewer samples of a class than this, an area is mostly chance.
_FEW_SAMPLES = 20


@dataclass(frozen=True, eq=False)
class Training:
    """A model with the samples behind it, which are not saved."""

    model: Model
    cohort: Cohort
    data: Dataset
    #: For each row of `data`, the output of the fold that held it out.
    held_out: Floats


def train_sources(
    sources: Sequence[Source], labels: TableLike | None, profile: Profile, work: Work
) -> Training:
    """Validate on folds, then fit the model that is kept on every labelled sample."""
    given = attach_labels(sources, labels, profile)
    cohort = gather_cohort(given, profile, profile.training.sets, progress_share(work, 0, 0.3))
    return train_cohort(cohort, profile, progress_share(work, 0.3, 1))


def train_cohort(cohort: Cohort, profile: Profile, work: Work) -> Training:
    from .fitting import fit

    settings = cohort.suited(profile.training)
    data = cohort.dataset(settings)
    split = chosen_split(data, settings.split)
    # A shuffled split is one fold, and the blocks beside it many.
    border = {"blocks": 0.85, "shuffled": 0.1}.get(split, 0.95)
    held_out = cross_validate(data, split, settings, progress_share(work, 0, border))
    beside = None
    if split in _OTHER_SPLIT:
        with suppress(DataError):
            other = cross_validate(data, _OTHER_SPLIT[split], settings, progress_share(work, border, 0.95))
            beside = SplitScore(**_split_fields(data, other, settings.threshold))
    final = fit(data, data.labelled(), split, settings, work.check)

    features = tuple(data.names[column] for column in final.columns)
    by_subject = split_by_key(data.labelled(), data.subject)
    used_profile = profile.model_copy(update={"training": settings})
    validation = Validation(
        **_split_fields(data, held_out, settings.threshold),
        recipe=settings.recipe,
        model=settings.kind,
        features=settings.sets,
        sample="epoch" if samples_are_epochs(settings.sets) else "window",
        positive=cohort.positive,
        negative=tuple(sorted(set(data.label[data.y == 0].tolist()))),
        threshold=settings.threshold,
        folds=held_out.folds,
        recordings=len(data.files),
        subjects=subject_scores(data, held_out, settings.threshold),
        feature_scores=_feature_scores(data, by_subject, held_out),
        selected=features if settings.selects else (),
        tuned=final.tuned,
        beside=beside,
        left_out=tuple(map(LeftOut.of, cohort.left_out)),
        notes=(*_cautions(data, held_out, profile.training, settings), *cohort.notes),
        profile=profile_label(used_profile),
        version=VERSION,
    )
    work.report(1, 1)
    return Training(
        Model(features, used_profile, validation, final.as_arrays(data)), cohort, data, held_out.output
    )


def _split_fields(data: Dataset, held_out: HeldOut, threshold: float) -> dict:
    scores = score_fields(data, data.labelled(), held_out.output, threshold)
    return scores | {"split": held_out.split, "optimistic": held_out.optimistic}


def _feature_scores(data: Dataset, by_subject: list[Ints], held_out: HeldOut) -> tuple[FeatureScore, ...]:
    def area(rows: Ints, column: int) -> float | None:
        folded = folded_area(data.y[rows], data.x[rows, column])
        return None if folded is None else round(folded, 4)

    return tuple(
        FeatureScore(
            name=name,
            area=area(data.labelled(), column),
            area_by_subject=tuple(area(rows, column) for rows in by_subject),
            used_in_folds=held_out.uses[column] / held_out.folds,
        )
        for column, name in enumerate(data.names)
    )


def _cautions(
    data: Dataset, held_out: HeldOut, asked: TrainingSettings, used: TrainingSettings
) -> list[Message]:
    """What a reader must know before trusting the figures."""
    tested = data.y[data.labelled(np.flatnonzero(np.isfinite(held_out.output)))]
    cautions = {
        Message(
            "The shuffled split is optimistic: neighbouring samples share most of their beats, so the model "
            "is tested on beats that it has seen."
        ): held_out.split == "shuffled",
        Message(
            "The split by recording is optimistic wherever a person has several recordings."
        ): held_out.split == "recording",
        Message(
            "The model was tested on people that it was trained on. This says nothing about other people."
        ): held_out.split in _OTHER_SPLIT,
        Message(
            "Folds left out because their training part lacks a class: {count}.", count=held_out.skipped_folds
        ): held_out.skipped_folds > 0,
        Message(
            "One class has fewer than {count} tested samples, so the figures are very uncertain.",
            count=_FEW_SAMPLES,
        ): np.bincount(tested).min() < _FEW_SAMPLES,
        Message(
            "Most recordings hold one class only, so features were not scaled within each recording."
        ): asked.scales_recordings != used.scales_recordings,
    }
    return [sentence for sentence, applies in cautions.items() if applies]
