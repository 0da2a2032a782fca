"""Fit a model for each fold, and score what it says of the samples that it has not seen."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from threading import Event
from typing import Any

import numpy as np

from ..arrays import Floats, Ints
from ..batch import Work
from ..batch.running import core_count
from ..errors import DataError
from ..messages import Message
from ..profile.settings.training import TrainingSettings
from .dataset import Dataset, smooth_outputs, split_by_key
from .roc import roc_area, roc_curve
from .splits import OPTIMISTIC, Fold, outer_folds
from .validation import SubjectScore

_CURVE_POINTS = 200


@dataclass(frozen=True, eq=False)
class HeldOut:
    split: str
    optimistic: bool
    #: For each row, the output of the model that was not fitted on it; NaN where it was never tested.
    output: Floats
    folds: int
    #: Folds that could not be fitted, because their training part lacks a class.
    skipped_folds: int
    #: For each column, the number of folds that used it.
    uses: Counter[int]


def cross_validate(data: Dataset, split: str, settings: TrainingSettings, work: Work) -> HeldOut:
    """Test each fold on a model fitted without it. Raises `DataError` unless both classes get tested."""
    from .fitting import fit

    every = outer_folds(data, split, settings)
    folds = [fold for fold in every if fold.test.size and data.has_both_classes(fold.train)]
    if not folds or not data.has_both_classes(np.concatenate([fold.test for fold in folds])):
        raise DataError(_untestable(split))

    def test(fold: Fold, checkpoint: Callable[[], None]) -> tuple[Floats, list[int]]:
        checkpoint()
        fitted = fit(data, fold.train, split, settings, checkpoint)
        return fitted.outputs(data, fold.test), fitted.columns

    output, uses, middle_s = np.full(data.y.size, np.nan), Counter[int](), data.middle_s
    for fold, (values, columns) in zip(folds, _in_threads(test, folds, work), strict=True):
        output[fold.test] = values
        uses.update(columns)
        # Only outputs of one fold are averaged: another fold's model may have been fitted on these rows.
        for rows in split_by_key(fold.test, data.recording):
            output[rows] = smooth_outputs(output[rows], middle_s[rows], settings.smoothing_reach_s)
    return HeldOut(split, split in OPTIMISTIC, output, len(folds), len(every) - len(folds), uses)


def score_fields(data: Dataset, rows: Ints, output: Floats, threshold: float) -> dict[str, Any]:
    """The fields of a `HeldOutScore`, from those of `rows` that are labelled and were tested."""
    rows = data.labelled(rows[np.isfinite(output[rows])])
    y, called = data.y[rows] == 1, output[rows] > threshold
    sensitivity = float(called[y].mean()) if y.any() else None
    specificity = float((~called[~y]).mean()) if not y.all() else None
    accuracy, curve = None, []
    if sensitivity is not None and specificity is not None:
        accuracy = (sensitivity + specificity) / 2
        points = np.column_stack(roc_curve(data.y[rows], output[rows]))
        shown = np.unique(np.linspace(0, len(points) - 1, _CURVE_POINTS).astype(np.int64))
        curve = points[shown].round(4).tolist()
    return {
        "roc_auc": roc_area(data.y[rows], output[rows]),
        "balanced_accuracy": accuracy,
        "sensitivity": sensitivity,
        "specificity": specificity,
        "true_positives": int((y & called).sum()),
        "false_negatives": int((y & ~called).sum()),
        "false_positives": int((~y & called).sum()),
        "true_negatives": int((~y & ~called).sum()),
        "curve": curve,
    }


def subject_scores(data: Dataset, held_out: HeldOut, threshold: float) -> tuple[SubjectScore, ...]:
    return tuple(
        SubjectScore(
            subject=data.subjects[data.subject[rows[0]]],
            **score_fields(data, rows, held_out.output, threshold),
        )
        for rows in split_by_key(data.labelled(), data.subject)
    )


def progress_share(work: Work, start: float, end: float) -> Work:
    """A part of a job that runs from the share `start` of the whole to the share `end`."""
    steps = 100

    def report(done: int, total: int) -> None:
        work.report(round(steps * (start + (end - start) * done / max(total, 1))), steps)

    return replace(work, on_progress=report)


def _in_threads(test: Callable[[Fold, Callable[[], None]], Any], folds: list[Fold], work: Work) -> list[Any]:
    """Trees and SVMs are fitted outside Python's lock, so threads use every core without copying the data."""
    abandoned = Work(stop=Event())

    def checkpoint() -> None:
        work.check()
        abandoned.check()

    results = []
    with ThreadPoolExecutor(work.jobs or core_count()) as pool:
        try:
            for future in [pool.submit(test, fold, checkpoint) for fold in folds]:
                results.append(future.result())
                work.report(len(results), len(folds))
        finally:
            abandoned.stop.set()
    return results


def _untestable(split: str) -> Message:
    if split == "blocks":
        return Message(
            "The model cannot be tested on blocks of time: once a block and its margin are left out, one "
            "class has no samples to train on. Label longer stretches, or add recordings."
        )
    if split == "shuffled":
        return Message(
            "There are too few samples of one class to both train and test on. Label longer stretches."
        )
    return Message(
        "The model cannot be tested: one class occurs only in the subject or recording that is left out. "
        "Add recordings with that class, or use the split blocks."
    )
