"""Give each recording its sections: from a table, from the file's own annotations, or from a study."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, time
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from .. import formats
from ..analysis import Source
from ..batch import Problem, Work, map_sources
from ..batch.problems import attempt
from ..errors import DataError
from ..messages import Message, listed
from ..profile import Profile
from ..recording import Header
from ..system.paths import short_names
from ..tables.matched_table import matched_table
from ..tables.reading import TableLike
from .label_tables import label_layout, section_layout
from .section_checks import ordered_sections

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True)
class Sectioned:
    """Recordings that carry their sections and subjects."""

    sources: Sequence[Source]
    #: The recordings whose sections cannot be used.
    problems: tuple[Problem, ...] = ()
    #: Remarks on the rows and recordings that did not match.
    notes: tuple[Message, ...] = ()
    #: Whether an epoch takes the label of its middle, and need not lie wholly under it.
    by_middle: bool = False


def attach_sections(
    sources: Sequence[Source],
    table: TableLike | None,
    profile: Profile,
    *,
    epoch_s: float | None = None,
    keep_unnamed: bool = False,
    starts: Mapping[str, datetime | time | None] | None = None,
) -> Sectioned:
    """The recordings that `table` names, with its sections and subjects. Without a table, all as they are.

    With `epoch_s`, the table may also hold first drowsy events or sleepiness ratings. With `keep_unnamed`, the
    other recordings stay, without sections. Clock times count from `starts`, or from what each file says.
    """
    if table is None:
        return Sectioned(sources)
    if isinstance(table, str | os.PathLike):
        sources = [source for source in sources if Path(source.path).resolve() != Path(table).resolve()]
    with matched_table(table, {source.path: source.subject for source in sources}) as matched:
        frame = matched.table
        layout = section_layout(frame) if epoch_s is None else label_layout(frame, profile.training, epoch_s)
    cells, subjects = frame[list(layout.columns)].to_numpy(dtype=object).tolist(), matched.subjects()

    def start_of(source: Source) -> datetime | time | None:
        return starts[source.path] if starts and source.path in starts else _header(source, profile).start

    def attached(source: Source) -> Source | None:
        if source.path not in matched.matches.rows:
            if not keep_unnamed and not formats.file_on_disk(source.path).exists():
                raise DataError(Message("There is no such file."))
            return replace(source, sections=()) if keep_unnamed else None
        if len(named := subjects[source.path]) > 1:
            raise DataError(Message("Its sections name several subjects: {names}.", names=listed(named)))
        rows = [cells[row] for row in matched.matches.rows[source.path]]
        sections = layout.to_sections(rows, partial(start_of, source))
        return replace(source, sections=sections, subject=named[0] if named else source.subject)

    outcomes = [attempt(attached, source, ()) for source in sources]
    return replace(_collect(outcomes, matched.matches.problems()), by_middle=layout.by_middle)


def attach_annotations(sources: Sequence[Source], profile: Profile, work: Work) -> Sectioned:
    """The recordings whose files hold sections, as EDF+ files may, with those sections."""
    outcomes = map_sources(_with_file_sections, sources, profile, work=work)
    names = short_names(source.path for source in sources)
    without = listed(names[source.path] for source, found in zip(sources, outcomes, strict=True) if not found)
    note = Message("These recordings have no annotations that mark a range: {names}.", names=without)
    given = _collect(outcomes, [note] if without else [])
    if not given.sources and not given.problems:
        raise DataError(Message("None of these files has annotations that mark a range of time."))
    return given


def with_sections(
    sources: Sequence[Source],
    table: TableLike | None,
    profile: Profile,
    work: Work,
    *,
    annotations: bool = False,
) -> Sectioned:
    """The recordings with the sections of `table`; without one, with their `annotations`, or else as they are."""
    if annotations and table is None:
        return attach_annotations(sources, profile, work)
    return attach_sections(sources, table, profile)


def sections_frame(sources: Iterable[Source]) -> "DataFrame":
    """The recordings' sections as a table that `attach_sections` reads back."""
    from pandas import DataFrame

    every = list(sources)
    rows = [
        (name, source.subject, section.label, section.start_s, section.end_s)
        for source, name in zip(every, short_names(source.path for source in every).values(), strict=True)
        for section in source.sections
    ]
    return DataFrame(rows, columns=["recording", "subject", "label", "start_s", "end_s"])


def source_subjects(sources: Sequence[Source]) -> list[str]:
    """Each recording's subject. One that has none stands for a subject of its own, by its name."""
    names = short_names(source.path for source in sources)
    return [source.subject or names[source.path] for source in sources]


def labels_of(sources: Iterable[Source]) -> list[str]:
    """Every label once, in order of time, beginning with those of the first recording."""
    by_time = (sorted(source.sections, key=lambda section: section.start_s) for source in sources)
    return list(dict.fromkeys(section.label for sections in by_time for section in sections))


def chosen_label(label: str | None, labels: Sequence[str]) -> str:
    """`label` if some section has it, or the first label if none is given."""
    if label and label not in labels:
        raise DataError(
            Message(
                "No section is labelled “{label}”. The labels are: {names}.",
                label=label,
                names=listed(labels),
            )
        )
    return label or labels[0]


def _collect(outcomes: Sequence[Source | Problem | None], notes: Sequence[Message]) -> Sectioned:
    failed = (each for each in outcomes if isinstance(each, Problem) and each.status == "error")
    return Sectioned([each for each in outcomes if isinstance(each, Source)], tuple(failed), tuple(notes))


def _header(source: Source, profile: Profile) -> Header:
    """What a file says of itself, when it is read as the user chose for this file."""
    return formats.read(source.path, profile.with_settings(source.reading).input).header


def _with_file_sections(source: Source, profile: Profile) -> Source | None:
    sections = ordered_sections(_header(source, profile).sections)
    return replace(source, sections=sections) if sections else None
