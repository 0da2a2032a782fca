"""Give each row of results a group: from a table, folder names, sections, ratings or the time of day."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, time

import numpy as np
import pandas as pd

from ...analysis import Source
from ...errors import DataError
from ...messages import Message, about, listed
from ...profile import Profile
from ...profile.settings.groups import GroupSettings
from ...segments.attaching import attach_sections
from ...segments.epoch_cutting import label_epochs
from ...segments.label_tables import labels_time
from ...system.number_text import column_numbers
from ...system.paths import path_parts, short_names
from ...tables.imported_columns import read_columns
from ...tables.matching import NAME_COLUMNS, column_texts, find_column
from ...tables.reading import TableLike, open_table
from ...tables.results import known_subjects, subjects_of

BY_FOLDER, BY_TIME_OF_DAY = "folder", "time-of-day"
PARTS_OF_DAY = (Message("morning"), Message("afternoon"), Message("night"))


@dataclass(frozen=True)
class Grouping:
    """A group and a subject for each row. An empty group leaves its row out."""

    groups: Sequence[str]
    subjects: Sequence[str]
    #: The groups that have rows, in the order in which to show them.
    names: tuple[str, ...]
    notes: tuple[Message, ...] = ()
    #: The column of the results that held the groups, which is then no measure.
    column: str = ""


def assign_groups(
    rows: pd.DataFrame,
    table: TableLike | None,
    by: str | None,
    profile: Profile,
    paired: bool = False,
    sources: Sequence[Source] = (),
) -> Grouping:
    """The group of each row. `by` is `folder`, `time-of-day`, or a column of `table` or of the results.

    Without it: the table's column `group`, or its sections or ratings; else the results' `group` or `label`.
    `sources` say how the recordings are read, for sections that are given by the clock.
    """
    if table is None:
        return _from_results(rows, by, {}, (), profile.groups, paired)
    with open_table(table) as given:
        if by is None and find_column(given, "group") is None and labels_time(given):
            return _from_labels(rows, given, profile, sources)
        imported = read_columns(given, rows)
        spellings = {name.casefold(): name for name in imported.cells}
        name = spellings.get(by.casefold()) if by else spellings.get("group") or spellings.get("label")
        if name is None and by is None and _own_column(rows) is None:
            names = listed(map(str, given.columns))
            raise DataError(
                Message("The table needs a column called group. Its columns are: {names}.", names=names)
            )
    if name is None:
        return _from_results(rows, by, imported.subjects, imported.notes, profile.groups, paired)
    cells = imported.cells[name]
    groups = [cells.get(file, "") for file in rows["file"]]
    return _grouping(groups, subjects_of(rows, imported.subjects), cells.values(), imported.notes)


def folder_groups(files: Sequence[str]) -> dict[str, tuple[str, str]]:
    """For each file, the first folder in which the paths differ, and the rest of its path without extension."""
    paths = {file: path_parts(file) for file in files}
    levels = zip(*(path[:-1] for path in paths.values()), strict=False)
    shallowest = min(len(path) for path in paths.values()) - 1
    depth = next((depth for depth, names in enumerate(levels) if len(set(names)) > 1), shallowest)
    if all(len(path) == depth + 1 for path in paths.values()):
        depth = max(depth - 1, 0)
    return {
        file: (
            path[depth] if depth < len(path) - 1 else "",
            re.sub(r"\.[^./]*$", "", "/".join(path[depth + 1 :])),
        )
        for file, path in paths.items()
    }


def _grouping(
    groups: Sequence[str],
    subjects: Sequence[str],
    order: Iterable[str],
    notes: Sequence[Message],
    column: str = "",
) -> Grouping:
    """`Rest` and `rest` are one group, under the first spelling."""
    spelling: dict[str, str] = {}
    for name in filter(None, order):
        spelling.setdefault(name.casefold(), name)
    spelt = [spelling.get(group.casefold(), "") for group in groups]
    if n := spelt.count(""):
        notes = (*notes, Message("Rows without a group, which were left out: {n}.", n=n))
    used = set(spelt)
    return Grouping(
        spelt, subjects, tuple(name for name in spelling.values() if name in used), tuple(notes), column
    )


def _own_column(rows: pd.DataFrame) -> str | None:
    return next((name for name in ("group", "label") if any(column_texts(rows, name))), None)


def _from_results(
    rows: pd.DataFrame,
    by: str | None,
    subjects: dict[str, str],
    notes: Sequence[Message],
    settings: GroupSettings,
    paired: bool,
) -> Grouping:
    if by == BY_FOLDER:
        return _from_folders(rows, subjects, notes, paired)
    if by == BY_TIME_OF_DAY:
        groups, more = _parts_of_day(rows, settings)
        return _grouping(groups, subjects_of(rows, subjects), PARTS_OF_DAY, (*notes, *more))
    by = by or _own_column(rows)
    if by is None:
        raise DataError(
            Message("Say what the groups are: a table with a column group, folder, or time-of-day.")
        )
    if (column := find_column(rows, by)) is None:
        raise DataError(
            Message("There is no column “{name}” to group by, nor is it folder or time-of-day.", name=by)
        )
    groups = column_texts(rows, column)
    return _grouping(groups, subjects_of(rows, subjects), groups, notes, column)


def _from_folders(
    rows: pd.DataFrame, subjects: dict[str, str], notes: Sequence[Message], paired: bool
) -> Grouping:
    places = folder_groups(list(dict.fromkeys(rows["file"])))
    if paired and not subjects and not any(known_subjects(rows).values()):
        subjects = {file: rest for file, (_, rest) in places.items()}
        notes = (
            *notes,
            Message("Recordings with the same name in different folders were taken as one subject."),
        )
    groups = [places[file][0] for file in rows["file"]]
    return _grouping(groups, subjects_of(rows, subjects), groups, notes)


def _from_labels(
    rows: pd.DataFrame, table: pd.DataFrame, profile: Profile, sources: Sequence[Source]
) -> Grouping:
    if "start_s" not in rows or "end_s" not in rows:
        if not any(groups := column_texts(rows, "label")):
            raise DataError(
                Message(
                    "This table labels stretches of time, but the results have one row a recording. "
                    "Compute epochs or sections first."
                )
            )
        names = table[[column for column in table.columns if str(column).lower() in NAME_COLUMNS]]
        return _grouping(groups, subjects_of(rows, read_columns(names, rows).subjects), groups, ())
    start_s, end_s = column_numbers(rows, "start_s"), column_numbers(rows, "end_s")
    reading = {source.path: source.reading for source in sources}
    known = [
        Source(file, reading=reading.get(file, {}), subject=name)
        for file, name in known_subjects(rows).items()
    ]
    given = attach_sections(
        known, table, profile, epoch_s=float(np.nanmedian(end_s - start_s)), keep_unnamed=True
    )
    labels, places = np.full(len(rows), "", dtype=object), rows.groupby("file", sort=False).indices
    for source in given.sources:
        at = places[source.path]
        labels[at] = label_epochs(source.sections, start_s[at], end_s[at], by_middle=given.by_middle)
    short = short_names(places)
    problems = [about(short[each.file], each.message) for each in given.problems]
    subjects = subjects_of(rows, {source.path: source.subject for source in given.sources})
    return _grouping(labels.tolist(), subjects, labels.tolist(), (*given.notes, *problems))


def _parts_of_day(rows: pd.DataFrame, settings: GroupSettings) -> tuple[list[str], list[Message]]:
    """A row belongs to the part of the day in which its middle falls."""
    # An epoch's own start is in `clock`, and a whole recording's in `start`.
    start_h = np.array(
        [_clock_h(text) for text in column_texts(rows, "clock" if "clock" in rows else "start")]
    )
    if np.isnan(start_h).all():
        raise DataError(Message("No recording says at what time it started, so none has a time of day."))
    if "start_s" in rows and "end_s" in rows:
        length_h = (column_numbers(rows, "end_s") - column_numbers(rows, "start_s")) / 3600
    else:
        length_h = column_numbers(rows, "duration_h") if "duration_h" in rows else np.zeros(len(rows))
    borders = (settings.morning_h, settings.afternoon_h, settings.night_h)
    too_long = length_h > min(np.diff(borders))
    middle_h = np.where(too_long, np.nan, start_h + np.nan_to_num(length_h) / 2) % 24
    parts = np.searchsorted(borders, middle_h, side="right") - 1
    groups = ["" if math.isnan(h) else PARTS_OF_DAY[part] for h, part in zip(middle_h, parts, strict=True)]
    notes = []
    if timeless := list(dict.fromkeys(rows["file"][np.isnan(start_h)])):
        notes.append(
            Message(
                "These recordings do not say when they started: {names}.",
                names=listed(short_names(timeless).values()),
            )
        )
    if too_long.any():
        notes.append(
            Message("A recording that lasts longer than a part of the day has to be cut into epochs first.")
        )
    return groups, notes


def _clock_h(text: str) -> float:
    for parse in (datetime.fromisoformat, time.fromisoformat):
        try:
            moment = parse(text)
        except ValueError:
            continue
        return moment.hour + moment.minute / 60 + moment.second / 3600
    return math.nan
