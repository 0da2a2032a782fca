"""Targets for calibration, from a table: a column on any scale, or Perceived Stress Scale answers."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Mask
from ..errors import DataError, SettingError
from ..messages import Message, about, listed, not_one_of
from ..score.inputs import HIGHEST_SCORE, LOWEST_SCORE
from ..score.survey import STRESS_SCALES, StressScale, rescale_to_target
from ..system.number_text import cell_number, column_numbers
from .matched_table import MatchedTable, matched_table
from .matching import NAME_COLUMNS, column_texts, find_column
from .reading import TableLike
from .survey_items import answers_in, is_marked_reversed, item_columns
from .vocabulary import identifier_rank

RangeLike = tuple[float, float] | str | None
_MOST_NAMES = 100


@dataclass(frozen=True)
class Targets:
    """What a table gives the recordings."""

    #: From 1 to 10, by file.
    by_file: dict[str, float]
    #: Who each of these recordings is of: the table's subject, or else the name in its row.
    subjects: dict[str, str]
    #: Sentences on what did not match or could not be used.
    notes: tuple[Message, ...] = ()


def read_targets(
    targets: TableLike,
    files: Sequence[str],
    column: str | None = None,
    value_range: RangeLike = None,
    survey: str | None = None,
    subjects: Mapping[str, str] | None = None,
) -> Targets:
    """The target of each of `files` that the table names.

    `value_range` gives the values of `column` that stand for 1 and for 10. `survey` (`pss14` or `pss10`) reads
    that form's item columns or, with `column`, its total.
    """
    limits, scale = parse_range(value_range), _scale(survey)
    with matched_table(targets, {file: (subjects or {}).get(file, "") for file in files}) as matched:
        table, names = matched.table, _row_names(matched.table)
        # A total or a mean at the foot is listed with the rows that match nothing, and may hold any value.
        used = np.isin(np.arange(len(table)), [row for rows in matched.matches.rows.values() for row in rows])
        remarks: list[Message] = []
        if scale and column is None:
            values, remarks = _from_items(table, scale, names, used)
        else:
            limits = limits or ((0, scale.highest_total) if scale else None)
            values = _from_column(table, _chosen_column(table, column), limits, names, used)
    given, people, rows = matched.values_by_file(values), matched.subjects(), matched.matches.rows
    by_file = {file: found[0] for file, found in given.items() if len(found) == 1}
    notes = (*matched.matches.problems(_MOST_NAMES), *remarks, *_value_notes(given, matched))
    return Targets(by_file, {file: (*people[file], names[rows[file][0]])[0] for file in by_file}, notes)


def parse_target(text: str) -> float | None:
    """A target as a person types it; None for an empty one."""
    if not text.strip():
        return None
    if not LOWEST_SCORE <= (value := cell_number(text)) <= HIGHEST_SCORE:
        raise DataError(Message("“{value}” is not a number from 1 to 10.", value=text.strip()))
    return value


def parse_range(value_range: RangeLike) -> tuple[float, float] | None:
    """`LOW:HIGH` as numbers. It may run downwards, for a scale on which high is calm."""
    if value_range is None:
        return None
    ends = [
        cell_number(end) for end in (value_range.split(":") if isinstance(value_range, str) else value_range)
    ]
    if len(ends) != 2 or not all(map(math.isfinite, ends)) or ends[0] == ends[1]:
        raise SettingError("range", Message("Write two different numbers as LOW:HIGH, for example 0:56."))
    return ends[0], ends[1]


def target_columns(table: pd.DataFrame) -> list[str]:
    """The columns that hold numbers, and so could be targets."""
    return [
        column
        for column in table.columns
        if identifier_rank(column) is None and np.isfinite(column_numbers(table, column)).any()
    ]


def _scale(survey: str | None) -> StressScale | None:
    if survey is None:
        return None
    if (name := survey.lower().replace("-", "")) not in STRESS_SCALES:
        raise SettingError("survey", not_one_of(survey, STRESS_SCALES))
    return STRESS_SCALES[name]


def _row_names(table: pd.DataFrame) -> list[str]:
    cells = zip(*(column_texts(table, column) for column in NAME_COLUMNS), strict=True)
    return [next(filter(None, row), "") for row in cells]


def _chosen_column(table: pd.DataFrame, column: str | None) -> str:
    possible = target_columns(table)
    if not possible:
        raise DataError(Message("The table has no column of numbers."))
    if (found := find_column(table, column or "target")) is not None and found in possible:
        return found
    names = ", ".join(map(str, possible))
    if column is not None:
        raise SettingError(
            "column",
            Message(
                "There is no column of numbers called “{name}”. Choose one of: {names}.",
                name=column,
                names=names,
            ),
        )
    if len(possible) > 1:
        raise SettingError("column", Message("Say which column holds the targets: {names}.", names=names))
    return possible[0]


def _from_column(
    table: pd.DataFrame, column: str, limits: tuple[float, float] | None, names: Sequence[str], used: Mask
) -> list[float]:
    values = np.where(used, column_numbers(table, column), np.nan)
    low, high = sorted(limits or (LOWEST_SCORE, HIGHEST_SCORE))
    # A sum of weights may pass its limit by a rounding error.
    outside = np.flatnonzero((values < low - 1e-9) | (values > high + 1e-9))
    if outside.size and limits is None:
        raise SettingError(
            "range",
            Message(
                "The values of “{name}” run from {low:g} to {high:g}, and targets run from 1 to 10. "
                "Give the range of that scale (on the command line, --range LOW:HIGH).",
                name=column,
                low=np.nanmin(values),
                high=np.nanmax(values),
            ),
        )
    if outside.size:
        raise DataError(
            Message(
                "These values of “{name}” lie outside the range {low:g} to {high:g}: {names}.",
                name=column,
                low=low,
                high=high,
                names=listed(f"{values[row]:g} ({names[row]})" for row in outside.tolist()),
            )
        )
    return [
        rescale_to_target(value, *limits) if limits else value for value in values.clip(low, high).tolist()
    ]


def _from_items(
    table: pd.DataFrame, scale: StressScale, names: Sequence[str], used: Mask
) -> tuple[list[float], list[Message]]:
    columns = item_columns(table, scale)
    if not columns:
        raise DataError(
            Message(
                "This form needs one set of columns numbered from 1 to {n}, such as q1 to q{n}.",
                n=scale.n_items,
            )
        )
    marked = {item for item, column in enumerate(columns, 1) if is_marked_reversed(column)}
    reversed_items = ", ".join(map(str, sorted(scale.reversed_items)))
    if not marked <= scale.reversed_items:
        cause = Message(
            "The headings mark other items as reversed than this form has: {items}. "
            "Check the form and the order of its items.",
            items=reversed_items,
        )
        raise DataError(cause)
    remark = Message(
        "The answers were taken as ticked, and these items were reversed: {items}. "
        "If the table has them reversed already, import its totals instead.",
        items=reversed_items,
    )
    points = np.where(used, [answers_in(table, column) for column in columns], np.nan)
    targets = []
    for name, answers in zip(names, points.T, strict=True):
        try:
            targets.append(math.nan if np.isnan(answers).any() else scale.target(answers.tolist()))
        except DataError as error:
            raise DataError(about(name, error.message)) from None
    return targets, [remark] if marked else []


def _value_notes(given: Mapping[str, list[float]], matched: MatchedTable) -> list[Message]:
    notes = []
    if names := matched.names([file for file, values in given.items() if not values]):
        notes.append(
            Message("The value or an answer is missing, or is no number, for: {names}.", names=names)
        )
    if names := matched.names([file for file, values in given.items() if len(values) > 1]):
        notes.append(
            Message(
                "These recordings have several different values, and were left out: {names}.", names=names
            )
        )
    return notes
