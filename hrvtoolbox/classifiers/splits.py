"""Which samples a model is fitted on, and which it is then tested on."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Ints
from ..errors import DataError
from ..messages import Message
from ..profile.settings.training import TrainingSettings
from ..system.language import translatable
from .dataset import Dataset, split_by_key

SPLIT_TEXTS = {
    "subject": translatable("leaving subjects out"),
    "recording": translatable("leaving recordings out"),
    "blocks": translatable("leaving blocks of time out"),
    "shuffled": translatable("on shuffled samples"),
}
#: The splits of the two published recipes. A person, or most of a window, is then on both sides.
OPTIMISTIC = ("recording", "shuffled")


@dataclass(frozen=True, eq=False)
class Fold:
    """Rows of a `Dataset`. Those to train on are labelled; those to test on need not be."""

    train: Ints
    test: Ints


def chosen_split(data: Dataset, asked: str) -> str:
    """The split to use. Raises `DataError` if the recordings do not allow the one asked for."""
    rows = data.labelled()
    several_subjects = np.unique(data.subject[rows]).size > 1
    if asked == "auto":
        return "subject" if several_subjects else "blocks"
    if asked == "subject" and not several_subjects:
        raise DataError(
            Message(
                "A split by subject needs at least two subjects, and there is only one ({subject}). "
                "Add other people's recordings, or use the split blocks.",
                subject=data.subjects[data.subject[rows[0]]],
            )
        )
    if asked == "recording" and np.unique(data.recording[rows]).size < 2:
        raise DataError(
            Message(
                "A split by recording needs at least two labelled recordings. Add more, or use the split blocks."
            )
        )
    return asked


def outer_folds(data: Dataset, split: str, settings: TrainingSettings) -> list[Fold]:
    """The folds whose test results are reported."""
    rows = np.flatnonzero(data.usable)
    if split in ("subject", "recording"):
        return _by_group(data, rows, getattr(data, split), settings.max_folds)
    folds = []
    for part in split_by_key(rows, data.subject) if settings.model_per_subject else [rows]:
        if split == "blocks":
            folds += _by_blocks(data, part, settings.blocks)
        else:
            held_out = _shuffled_places(data, part, settings.seed) < settings.test_pct / 100
            folds.append(Fold(data.labelled(part[~held_out]), part[held_out]))
    return folds


def inner_folds(data: Dataset, rows: Ints, split: str, count: int, seed: int) -> list[Fold]:
    """Folds within the training rows, for selecting and tuning. They are as strict as the outer split."""
    if split == "shuffled":
        places = (_shuffled_places(data, rows, seed) * count).astype(np.int64)
        folds = [Fold(rows[places != place], rows[places == place]) for place in range(count)]
    else:
        folds = [] if split == "blocks" else _by_group(data, rows, getattr(data, split), count)
        if not any(data.has_both_classes(fold.train) for fold in folds):
            folds = _by_blocks(data, rows, count)
    return [fold for fold in folds if fold.test.size and data.has_both_classes(fold.train)]


def thin_rows(data: Dataset, rows: Ints, most: int) -> Ints:
    """About `most` of the labelled `rows`, evenly spaced within each class, so that a rare class stays."""
    if rows.size <= most:
        return rows
    kept = [
        part[np.linspace(0, part.size - 1, -(-part.size * most // rows.size)).astype(np.int64)]
        for part in split_by_key(rows, data.y)
    ]
    return np.sort(np.concatenate(kept))


def _by_group(data: Dataset, rows: Ints, groups: Ints, most: int) -> list[Fold]:
    _, place = np.unique(groups[rows], return_inverse=True)
    place %= most
    return [Fold(data.labelled(rows[place != each]), rows[place == each]) for each in np.unique(place)]


def _by_blocks(data: Dataset, rows: Ints, count: int) -> list[Fold]:
    """Fold i tests block i of every recording, and trains on samples that share no interval with it."""
    trains: list[list[Ints]] = [[] for _ in range(count)]
    tests: list[list[Ints]] = [[] for _ in range(count)]
    for part in split_by_key(rows, data.recording):
        labelled = data.labelled(part)
        if not labelled.size:
            continue
        borders = labelled[np.arange(1, count) * labelled.size // count]
        for place, block in enumerate(np.split(part, np.searchsorted(part, borders))):
            before = data.reach_end_s[labelled] <= data.reach_start_s[block].min(initial=np.inf)
            after = data.reach_start_s[labelled] >= data.reach_end_s[block].max(initial=-np.inf)
            trains[place].append(labelled[before | after])
            tests[place].append(block)
    folds = [Fold(np.concatenate(a), np.concatenate(b)) for a, b in zip(trains, tests, strict=True) if b]
    return [fold for fold in folds if fold.test.size]


def _shuffled_places(data: Dataset, rows: Ints, seed: int) -> np.ndarray:
    """A random place from 0 to 1 for each row, evenly spread within each class."""
    rng = np.random.default_rng(seed)
    places = np.empty(rows.size)
    for part in split_by_key(np.arange(rows.size), data.y[rows]):
        places[part] = (rng.permutation(part.size) + 0.5) / part.size
    return places
