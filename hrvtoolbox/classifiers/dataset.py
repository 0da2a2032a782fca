"""The samples of many recordings as one labelled table."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from ..arrays import Floats, Ints, Labels, Mask, running_sums
from ..profile.settings.training import TrainingSettings
from ..recording import Section
from ..segments.epoch_cutting import label_epochs
from .feature_names import feature_names
from .features import Samples, z_scores

UNLABELLED = -1


@dataclass(frozen=True)
class LabelledRecording:
    file: str
    subject: str
    sections: tuple[Section, ...]
    samples: Samples


@dataclass(frozen=True, eq=False)
class Dataset:
    """One row a sample, recording after recording, each in order of time."""

    names: tuple[str, ...]
    x: Floats
    #: 1 or 0; `UNLABELLED` for a sample that is not wholly under one label, or not usable.
    y: Ints
    label: Labels
    usable: Mask
    start_s: Floats
    end_s: Floats
    #: The first and the last moment on which a sample's features depend.
    reach_start_s: Floats
    reach_end_s: Floats
    #: Places in `files` and in `subjects`.
    recording: Ints
    subject: Ints
    files: tuple[str, ...]
    subjects: tuple[str, ...]

    @classmethod
    def of(cls, recordings: Sequence[LabelledRecording], positive: str, settings: TrainingSettings) -> Self:
        names = tuple(feature_names(settings.sets, settings))
        parts = [recording.samples for recording in recordings]
        label = np.concatenate(
            [label_epochs(each.sections, each.samples.start_s, each.samples.end_s) for each in recordings]
        )
        usable = np.concatenate([part.usable for part in parts])
        is_positive = np.array([text.casefold() == positive.casefold() for text in label.tolist()])
        reach_s = np.concatenate([[part.reach_s[name] for name in settings.sets] for part in parts], axis=2)
        subjects = tuple(dict.fromkeys(recording.subject for recording in recordings))
        sizes = [part.start_s.size for part in parts]
        return cls(
            names,
            x=np.concatenate([feature_matrix(part, names, settings.scales_recordings) for part in parts]),
            y=np.where(usable & (label != ""), is_positive, UNLABELLED).astype(np.int64),
            label=label,
            usable=usable,
            start_s=np.concatenate([part.start_s for part in parts]),
            end_s=np.concatenate([part.end_s for part in parts]),
            reach_start_s=np.fmin.reduce(reach_s[:, 0]),
            reach_end_s=np.fmax.reduce(reach_s[:, 1]),
            recording=np.repeat(np.arange(len(parts)), sizes),
            subject=np.repeat([subjects.index(recording.subject) for recording in recordings], sizes),
            files=tuple(recording.file for recording in recordings),
            subjects=subjects,
        )

    @property
    def middle_s(self) -> Floats:
        return (self.start_s + self.end_s) / 2

    def labelled(self, rows: Ints | None = None) -> Ints:
        """Those of `rows`, or of all rows, that can be trained on and scored."""
        return np.flatnonzero(self.y != UNLABELLED) if rows is None else rows[self.y[rows] != UNLABELLED]

    def has_both_classes(self, rows: Ints) -> bool:
        return bool((self.y[rows] == 0).any() and (self.y[rows] == 1).any())


def feature_matrix(samples: Samples, names: Sequence[str], scaled: bool) -> Floats:
    """One column a feature. Scaling uses this recording alone and none of its labels, so it is no leak."""
    values = np.column_stack([samples.values[name] for name in names])
    return z_scores(values) if scaled else values


def split_by_key(rows: Ints, keys: Ints) -> list[Ints]:
    """`rows`, parted by their entries in `keys`, each part in its old order."""
    order = rows[np.argsort(keys[rows], kind="stable")]
    return np.split(order, np.flatnonzero(np.diff(keys[order])) + 1) if order.size else []


def smooth_outputs(output: Floats, middle_s: Floats, reach_s: float) -> Floats:
    """Each output of one recording averaged with those within `reach_s`. Missing ones stay missing."""
    if not reach_s:
        return output
    known = np.isfinite(output)
    first = np.searchsorted(middle_s, middle_s - reach_s - 1e-6)
    stop = np.searchsorted(middle_s, middle_s + reach_s + 1e-6)
    total, count = running_sums(np.where(known, output, 0)), running_sums(known)
    mean = (total[stop] - total[first]) / np.maximum(count[stop] - count[first], 1)
    # The running total leaves rounding errors, which would break ties in the order of time.
    return np.where(known, mean.round(9), np.nan)
