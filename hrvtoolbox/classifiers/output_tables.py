"""Features, predictions and results as tables."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from ..analysis import Source
from ..arrays import Floats
from ..batch import Problem, Work, map_sources
from ..errors import DataError, SettingError
from ..messages import Message, joined
from ..profile import Profile
from ..segments.attaching import attach_sections
from ..segments.epoch_cutting import label_epochs
from ..system.language import tr
from ..tables.reading import TableLike
from .cohort import NO_RECORDINGS, source_samples
from .dataset import Dataset
from .feature_names import feature_names
from .features import Samples
from .model import Model, model_outputs
from .training import Training
from .validation import SHARES, HeldOutScore, Validation

_PLACE = ("file", "start_s", "end_s")
_PREDICTION_COLUMNS = ("output", "prediction", "predicted_label")
_STATE = ("status", "message")
#: With fewer usable samples, a recording's own mean and SD are too rough to scale it by.
_FEWEST_TO_SCALE = 10


def features_table(
    sources: Sequence[Source], labels: TableLike | None, profile: Profile, work: Work
) -> pd.DataFrame:
    """One row a sample, with its features as they are before any scaling."""
    names = feature_names(profile.training.sets, profile.training)
    given = attach_sections(sources, labels, profile, epoch_s=profile.training.epoch_s, keep_unnamed=True)
    labelled = {source.path: source for source in given.sources}
    bad_labels = {problem.file: [problem.message] for problem in given.problems}
    sources = [labelled.get(source.path) or replace(source, sections=()) for source in sources]

    def columns(source: Source, samples: Samples) -> tuple[dict[str, object], list[Message]]:
        label = label_epochs(source.sections, samples.start_s, samples.end_s)
        values = {name: samples.values[name] for name in names}
        return {"subject": source.subject, "label": label, **values}, bad_labels.get(source.path, [])

    return _by_sample(sources, profile, work, ("subject", "label", *names), columns)


def predictions_table(model: Model, sources: Sequence[Source], profile: Profile, work: Work) -> pd.DataFrame:
    """One row a sample, with the model's output. `profile` is the model's, perhaps with changes."""
    if not set(model.features) <= set(feature_names(profile.training.sets, profile.training)):
        raise SettingError(
            "training", Message("These settings do not give the features that the model needs.")
        )

    def columns(_: Source, samples: Samples) -> tuple[dict[str, object], list[Message]]:
        output = model_outputs(model, samples, profile)
        predictions = _prediction_columns(output, profile.training.threshold, model.validation)
        return predictions, _doubts(model, samples, profile)

    return _by_sample(sources, profile, work, _PREDICTION_COLUMNS, columns).astype({"prediction": "Int64"})


def held_out_table(training: Training) -> pd.DataFrame:
    """One row a sample, with the output of the fold that had not seen it."""
    validation = training.model.validation
    predictions = _prediction_columns(training.held_out, validation.threshold, validation)
    return _places(training.data).assign(**predictions)


def subjects_table(validation: Validation) -> pd.DataFrame:
    """A row for all subjects pooled, whose `subject` is `all`; then, if there are several, one for each."""
    columns = ("positives", "negatives", *SHARES)
    named: list[tuple[str, HeldOutScore]] = [(tr("all"), validation)]
    if len(validation.subjects) > 1:
        named += [(score.subject, score) for score in validation.subjects]
    rows = [[name, *(getattr(score, column) for column in columns)] for name, score in named]
    return pd.DataFrame(rows, columns=("subject", *columns)).astype(dict.fromkeys(SHARES, float))


def labelled_features(training: Training) -> pd.DataFrame:
    """The samples that were trained on, with their features as they were before any scaling."""
    data = training.data
    features = {
        name: np.concatenate([each.samples.values[name] for each in training.cohort.recordings])
        for name in data.names
    }
    return pd.concat([_places(data), pd.DataFrame(features)], axis=1).iloc[data.labelled()]


def _places(data: Dataset) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "file": np.array(data.files, dtype=object)[data.recording],
            "start_s": data.start_s,
            "end_s": data.end_s,
            "subject": np.array(data.subjects, dtype=object)[data.subject],
            "label": data.label.astype(object),
        }
    )


def _prediction_columns(output: Floats, threshold: float, validation: Validation) -> dict[str, object]:
    known, positive = np.isfinite(output), output > threshold
    label = np.array([validation.negative_text, validation.positive], dtype=object)[positive.astype(int)]
    prediction = pd.arrays.IntegerArray(positive.astype(np.int64), mask=~known)
    return dict(zip(_PREDICTION_COLUMNS, (output, prediction, np.where(known, label, "")), strict=True))


def _doubts(model: Model, samples: Samples, profile: Profile) -> list[Message]:
    settings, doubts = profile.training, []
    if settings.scales_recordings and samples.usable.sum() < _FEWEST_TO_SCALE:
        doubts.append(Message("The model scales a recording by its own samples, and this one has very few."))
    if samples.marked_pct > settings.max_marked_pct:
        doubts.append(
            Message("More of its intervals are rejected than in any recording that the model learnt from.")
        )
    if any(np.isnan(samples.values[name]).all() for name in model.features):
        doubts.append(
            Message("Some features have no value here; typical ones from training stand in for them.")
        )
    return doubts


def _by_sample(
    sources: Sequence[Source],
    profile: Profile,
    work: Work,
    names: Sequence[str],
    columns: Callable[[Source, Samples], tuple[dict[str, object], list[Message]]],
) -> pd.DataFrame:
    """`columns` gives one file's values and warnings. A file that fails gets one row, with the cause."""
    if not sources:
        raise DataError(NO_RECORDINGS)
    unusable = Message("Samples that are mostly a gap, or have no variation, have no values.")
    parts: list[pd.DataFrame] = []
    outcomes = map_sources(source_samples, sources, profile, profile.training.sets, work=work)
    for source, outcome in zip(sources, outcomes, strict=True):
        if isinstance(outcome, Problem):
            parts.append(pd.DataFrame([outcome.as_row()], dtype=object))
            continue
        values, warnings = columns(source, outcome)
        remark = joined((*outcome.warnings, *warnings))
        message = pd.Series([remark if usable else unusable for usable in outcome.usable], dtype=object)
        place = {"file": source.path, "start_s": outcome.start_s, "end_s": outcome.end_s}
        state = {"status": np.where(message == "", "ok", "warning"), "message": message}
        parts.append(pd.DataFrame(place | values | state))
    return pd.concat(parts, ignore_index=True).reindex(columns=[*_PLACE, *names, *_STATE])
