"""From files and their labels to the recordings that can be trained on."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..analysis import Source, load
from ..batch import Problem, Work, map_sources
from ..errors import DataError
from ..messages import NO_MESSAGE, Message, about, joined, listed
from ..profile import Profile
from ..profile.settings.training import TrainingSettings
from ..segments.attaching import Sectioned, attach_sections, labels_of
from ..segments.epoch_cutting import label_epochs
from ..segments.section_checks import ordered_sections
from ..system.paths import short_names
from ..tables.reading import TableLike
from .classes import one_class_sentence, positive_label
from .dataset import Dataset, LabelledRecording
from .features import Samples, samples_of

NO_RECORDINGS = Message("There are no recordings. Add files, or name a folder that holds some.")


@dataclass(frozen=True)
class Cohort:
    recordings: tuple[LabelledRecording, ...]
    positive: str
    left_out: tuple[Problem, ...]
    notes: tuple[Message, ...]

    def dataset(self, settings: TrainingSettings) -> Dataset:
        """The samples as one labelled table. Raises `DataError` unless both classes have some."""
        data = Dataset.of(self.recordings, self.positive, settings)
        if not data.has_both_classes(rows := data.labelled()):
            raise DataError(one_class_sentence(listed(sorted(set(data.label[rows].tolist())))))
        return data

    def suited(self, settings: TrainingSettings) -> TrainingSettings:
        """Z-scores within a recording of one class would erase what tells the classes apart: turn them off."""
        mixed = sum(
            len({label.casefold() == self.positive.casefold() for label in _sample_labels(each)}) > 1
            for each in self.recordings
        )
        if settings.scales_recordings and mixed < len(self.recordings) / 2:
            return settings.model_copy(update={"scale_within_recording": False})
        return settings


def source_samples(source: Source, profile: Profile, sets: tuple[str, ...]) -> Samples:
    """Read one file, and compute the features of its samples. Its sections must not overlap."""
    ordered_sections(source.sections)
    loaded = load(source, profile)
    samples = samples_of(loaded.series, profile, sets)
    return replace(samples, warnings=(*loaded.recording.header.warnings, *samples.warnings))


def attach_labels(sources: Sequence[Source], labels: TableLike | None, profile: Profile) -> Sectioned:
    """The recordings that have labels: those of the table or, without one, their own sections."""
    if not sources:
        raise DataError(NO_RECORDINGS)
    if labels is not None:
        return attach_sections(sources, labels, profile, epoch_s=profile.training.epoch_s)
    if not any(source.sections for source in sources):
        raise DataError(Message("No recording has sections. Label some, or choose a table of labels."))
    bare = listed(short_names(source.path for source in sources if not source.sections).values())
    notes = (Message("These recordings have no sections: {names}.", names=bare),) if bare else ()
    return Sectioned([source for source in sources if source.sections], notes=notes)


def gather_cohort(given: Sectioned, profile: Profile, sets: tuple[str, ...], work: Work) -> Cohort:
    """Compute the features of the labelled recordings, and say which of them cannot be used, and why."""
    names = short_names([*(source.path for source in given.sources), *(each.file for each in given.problems)])
    left_out = [replace(each, file=names[each.file]) for each in given.problems]
    if not (labels := sorted(labels_of(given.sources))):
        raise DataError(_none_usable(left_out))
    positive = positive_label(labels, profile.training.positive)
    recordings, notes, seen = [], list(given.notes), dict[bytes, str]()
    outcomes = map_sources(source_samples, given.sources, profile, sets, work=work)
    for source, outcome in zip(given.sources, outcomes, strict=True):
        name = names[source.path]
        if isinstance(outcome, Problem):
            left_out.append(replace(outcome, file=name))
            continue
        recording = LabelledRecording(source.path, source.subject or name, source.sections, outcome)
        unusable = _why_unusable(recording, profile.training.max_marked_pct)
        if reason := unusable or _why_duplicate(outcome, name, seen):
            left_out.append(Problem(name, "skipped", reason))
        else:
            recordings.append(recording)
            notes += [about(name, cause) for cause in _warnings(recording)]
    if not recordings:
        raise DataError(_none_usable(left_out))
    if len(recordings) > 1 and not any(source.subject for source in given.sources):
        notes.append(Message("No subjects are named, so each recording is taken to be of another person."))
    return Cohort(tuple(recordings), positive, tuple(left_out), tuple(notes))


def _sample_labels(recording: LabelledRecording) -> set[str]:
    samples = recording.samples
    labels = label_epochs(recording.sections, samples.start_s[samples.usable], samples.end_s[samples.usable])
    return set(labels) - {""}


def _why_unusable(recording: LabelledRecording, max_marked_pct: float) -> Message:
    if recording.samples.marked_pct > max_marked_pct:
        return Message(
            "{share:.1f} % of its intervals are rejected, and the limit is {limit:g} %.",
            share=recording.samples.marked_pct,
            limit=max_marked_pct,
        )
    return (
        NO_MESSAGE
        if _sample_labels(recording)
        else Message("None of its samples lies wholly under one label.")
    )


def _why_duplicate(samples: Samples, name: str, seen: dict[bytes, str]) -> Message:
    """A copy under another name would be tested on by a model that was fitted on the original."""
    digest = hashlib.sha256(b"".join(column.tobytes() for column in samples.values.values())).digest()
    if digest in seen:
        return Message("It holds the same intervals as {file}.", file=seen[digest])
    seen[digest] = name
    return NO_MESSAGE


def _warnings(recording: LabelledRecording) -> list[Message]:
    warnings = list(recording.samples.warnings)
    end_s = recording.samples.end_s[-1]
    # Half an epoch or window at the end has no sample, so only labels well past that are surely misplaced.
    slack_s = end_s - recording.samples.start_s[-1]
    if late := [section for section in recording.sections if section.start_s > end_s + slack_s]:
        warnings.append(
            Message(
                "Its labels from {start:.0f} s on lie after its last sample, which ends at {end:.0f} s.",
                start=late[0].start_s,
                end=end_s,
            )
        )
    return warnings


def _none_usable(left_out: Sequence[Problem]) -> Message:
    causes = [each.with_name for each in left_out[:3]]
    return joined([Message("No labelled recording can be used."), *causes])
