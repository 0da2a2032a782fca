"""A table of intervals or beat times, from text or from a spreadsheet, to a recording."""

import re
from dataclasses import replace
from itertools import filterfalse
from pathlib import Path

import numpy as np

from ...arrays import Floats, Mask
from ...errors import NotARecordingError
from ...messages import Message
from ...profile.settings.input import InputSettings
from ...recording import Ecg, Header, Recording
from ..timeline import without_wild_stamps
from .beat_rows import (
    SEVERAL_RECORDINGS,
    Rows,
    from_beat_times,
    from_intervals,
    is_cut_short,
    no_beat_note,
    no_intervals,
    normal_beats,
)
from .column_names import Role, read_heading
from .ecg import read_ecg
from .evidence import beat_time_doubt, check_commas, interval_doubt, raise_or_warn
from .fields import Field, fields_of
from .grid import Grid
from .headings import Table, find_table, without_comments
from .packets import one_interval_a_row
from .plan import make_plan, not_a_recording
from .times import Stamps, find_stamps, in_seconds
from .units import beat_time_unit, interval_unit

_MOST_COLUMNS = 200
_NOT_SET = ("", "0", "0.0", "0,0", "O", "false", "False", "FALSE", "no", "No", "N")
_SUMMARY_ROW = re.compile(r"(total|sum|mean|average)s?:?", re.IGNORECASE)
#: Devices whose tables need no reader of their own, by headings that only they use.
_DEVICES = {
    "phone timestamp": "Polar Sensor Logger",
    "phone data rx timestamp": "Polar Sensor Logger",
    "since_start": "HRV Logger",
    "ibi_cumulative": "VU-AMS",
}


def recording_table(grid: Grid) -> Table:
    """The table in a grid, with its values running downwards and forwards in time."""
    rows = without_comments(grid) if len(grid) < 40 else grid
    if 0 < len(rows) < 40:
        longest = rows.counts.max()
        along = rows.take(rows.counts > longest / 2)
        if (len(along) <= 3 and longest > 20) or (len(rows) == 1 and longest > 2 and not _has_heading(rows)):
            return find_table(along.transposed())
    return find_table(grid)


def read_grid(path: Path, grid: Grid, settings: InputSettings, format_name: str) -> Recording | Ecg:
    """The intervals or the ECG in the cells of a text file or a sheet."""
    table = recording_table(grid)
    if not len(table.body) or len(table.names) > _MOST_COLUMNS:
        names_intervals = any(read_heading(name).role is Role.INTERVAL for name in table.names)
        raise no_intervals(path) if names_intervals and table.rows_above < 5 else not_a_recording(path)
    header = Header(device_name(table) or format_name)
    fields = fields_of(table, settings.date_order)
    if _runs_backwards(fields):
        table = replace(table, body=replace(table.body.take(slice(None, None, -1)), finished=True))
        fields = fields_of(table, settings.date_order)
        header = header.with_remarks(
            [Message("The newest row comes first, so the rows were read from the bottom.")]
        )
    if not settings.column and (apart := one_interval_a_row(table, fields, settings.date_order)):
        table, fields = apart, fields_of(apart, settings.date_order)
    if not settings.column:
        check_commas(path, table, fields)
    plan = make_plan(path, fields, settings)
    if plan.kind == "ecg":
        return read_ecg(path, fields, plan.fields, [table], settings, header)
    [field] = plan.fields
    _check_is_one_recording(path, table, field, fields, settings)
    others = [other for other in fields if other is not field]
    build = _read_intervals if plan.kind == "intervals" else _read_beat_times
    return build(path, table, field, others, settings, header)


def device_name(table: Table) -> str:
    return next((_DEVICES[name.lower()] for name in table.names if name.lower() in _DEVICES), "")


def _has_heading(row: Grid) -> bool:
    return sum(cell[:1].isalpha() for cell in row.row(0)) > 1


def _runs_backwards(fields: list[Field]) -> bool:
    for field in fields:
        if field.is_clock or (field.role is Role.TIME and field.is_numeric):
            steps = np.diff((field.clock.seconds if field.is_clock else field.values)[:500])
            return bool(np.count_nonzero(steps < 0) > 5 + 20 * np.count_nonzero(steps > 0))
    return False


def _check_is_one_recording(
    path: Path, table: Table, field: Field, fields: list[Field], settings: InputSettings
) -> None:
    for key in fields:
        if key.role is Role.KEY and len(set(filterfalse(_SUMMARY_ROW.fullmatch, key.sample))) > 1:
            raise NotARecordingError(path, SEVERAL_RECORDINGS)
    is_guess = field.role is Role.UNKNOWN and not settings.column
    other_rows = table.rows_above + np.count_nonzero(field.cells.lengths) - field.known.size
    if is_guess and field.known.size < other_rows:
        raise not_a_recording(path)


def _read_intervals(
    path: Path, table: Table, field: Field, others: list[Field], settings: InputSettings, header: Header
) -> Recording:
    unit = interval_unit(path, field, settings)
    rr_ms = _sound_values(table, field)
    if is_cut_short(table.body, field.index, rr_ms) or (
        rr_ms.size > 5 and np.isclose(rr_ms[-1], np.nansum(rr_ms[:-1]), rtol=1e-3)
    ):
        rr_ms[-1] = np.nan
    if _starts_with_its_count(rr_ms):
        rr_ms[0] = np.nan
    if unit.name != "ms":
        rr_ms = np.round(rr_ms * (unit.seconds * 1000), 9)
    notes = [
        Message("Column {number} was read as intervals in {unit}.", number=field.index + 1, unit=unit.text)
    ]
    warnings = list(unit.warnings)
    stamps = find_stamps(others, rr_ms, settings.sampling_rate)
    doubts = raise_or_warn(path, interval_doubt(field, others, rr_ms, stamps), settings)
    warnings += doubts
    start = None
    if stamps and doubts and abs(stamps.pace - 1) > 0.1:
        stamps = None
    if stamps:
        stamps = replace(stamps, seconds=without_wild_stamps(stamps.seconds))
        start, date_notes = stamps.start(others, settings.date_order)
        notes.append(Message("Column {number} gave the times, and any gaps.", number=stamps.field.index + 1))
        notes += date_notes
    else:
        warnings += _unused_time_warnings(others)
    rows, label_notes = _labelled_rows(table, others, settings)
    present = _rows_with_beats(field, stamps)
    markers = rows.markers | (_remark_rows(field, others) & (stamps is not None))
    if (fillers := present & (_filler_rows(field, stamps) | (markers & ~(rr_ms > 0)))).any():
        present = present & ~fillers
        notes.append(no_beat_note(fillers))
    header = replace(header, start=start).with_remarks([*notes, *label_notes], warnings)
    rows = Rows(**{name: values[present] for name, values in vars(rows).items() if values is not None})
    if stamps is None:
        return from_intervals(path, rr_ms[present], None, rows, header)
    return from_intervals(
        path, rr_ms[present], stamps.seconds[present], rows, header, stamps.counts_from_start
    )


def _read_beat_times(
    path: Path, table: Table, field: Field, others: list[Field], settings: InputSettings, header: Header
) -> Recording:
    unit = beat_time_unit(path, field, settings)
    if not field.known.size:
        raise no_intervals(path)
    doubts = raise_or_warn(path, beat_time_doubt(field, others), settings)
    stamps = in_seconds(field, unit.seconds)
    # A Unix time leaves a float too few digits for anything finer than a microsecond.
    origin = 0.0 if stamps.counts_from_start else field.known[0]
    times_s = (_sound_values(table, field) - origin) * unit.seconds
    times_s = np.round(times_s, 6) if origin else times_s
    start, date_notes = stamps.start(others, settings.date_order)
    rows, label_notes = _labelled_rows(table, others, settings)
    note = Message(
        "Column {number} was read as beat times in {unit}.", number=field.index + 1, unit=unit.text
    )
    header = replace(header, start=start).with_remarks(
        [note, *date_notes, *label_notes], [*unit.warnings, *doubts]
    )
    return from_beat_times(path, times_s, rows, header)


def _sound_values(table: Table, field: Field) -> Floats:
    """A column's values, less those in rows that ran together, were cut off, or sum up the others."""
    body = table.body
    values = np.where(table.overfull_rows(), np.nan, field.values)
    last = len(body) - 1
    if not body.finished and last and body.counts[last] == field.index + 1 < body.counts[last - 1]:
        values[last] = np.nan
    for row in range(max(0, last - 3), last + 1):
        if any(map(_SUMMARY_ROW.fullmatch, body.row(row))):
            values[row] = np.nan
    return values


def _starts_with_its_count(values: Floats) -> bool:
    """Some programs write the number of intervals first. A first interval may equal it, but then it fits in."""
    return values.size > 6 and values[0] == values.size - 1 and abs(values[0] - values[1]) > 0.2 * values[1]


def _rows_with_beats(field: Field, stamps: Stamps | None) -> Mask:
    """Empty cells are no fault at either end of a column, nor between beats where times show the gaps."""
    filled = field.cells.lengths > 0
    if stamps is not None and np.mean(filled) < 0.9:
        return filled
    return np.maximum.accumulate(filled) & np.maximum.accumulate(filled[::-1])[::-1] | (np.mean(filled) > 0.9)


def _filler_rows(field: Field, stamps: Stamps | None) -> Mask:
    """Rows with -1, 0 or NaN that a logger writes between beats. A few such rows are lost beats instead."""
    is_beat = field.values > 0
    fillers = ~is_beat & (field.cells.lengths > 0)
    if stamps is not None:
        is_usual = np.mean(fillers) > 0.1
    else:
        is_usual = np.mean(fillers) > 0.4 and np.sum(is_beat[:-1] & fillers[1:]) > 0.8 * is_beat.sum()
    return fillers & is_usual


def _remark_rows(field: Field, others: list[Field]) -> Mask:
    """Rows without a value that are there for a remark, in a column that is otherwise nearly empty."""
    empty = field.cells.lengths == 0
    remarks = [other.cells.lengths > 0 for other in others if empty.any() and not other.is_numeric]
    return empty & np.any([filled for filled in remarks if np.mean(filled) < 0.2], axis=0)


def _unused_time_warnings(others: list[Field]) -> list[Message]:
    for field in others:
        if (field.is_clock or field.role is Role.TIME) and field.is_time and field.known.size > 20:
            number = field.index + 1
            return [
                Message(
                    "The times in column {number} do not fit the intervals, and were not used.", number=number
                )
            ]
    return []


def _labelled_rows(table: Table, others: list[Field], settings: InputSettings) -> tuple[Rows, list[Message]]:
    rows, notes = Rows(table.body.lines), []
    for field in sorted(others, key=lambda field: field.role is not Role.LABEL):
        number = field.index + 1
        is_label = field.role is Role.LABEL or (field.role is Role.UNKNOWN and field.is_letters)
        if is_label and rows.labels is None and field.sample:
            labels = field.cells.words()
            is_coded = field.role is Role.LABEL or "N" in field.sample
            normal = normal_beats(labels, settings.not_normal_labels, known_codes=is_coded)
            rows = replace(rows, labels=labels, normal_beat=normal)
            if normal is not None:
                notes.append(Message("Column {number} gave the beats' labels.", number=number))
        elif field.role in (Role.BAD_FLAG, Role.GOOD_FLAG) and field.sample:
            flagged = np.isin(field.cells.words(), _NOT_SET) == (field.role is Role.GOOD_FLAG)
            # A plain "flag" that is mostly set must mean something other than a fault.
            if flagged.any() and (np.mean(flagged) < 0.5 or not field.name.lower().startswith("flag")):
                rows = replace(rows, flagged=flagged if rows.flagged is None else flagged | rows.flagged)
                notes.append(
                    Message("Intervals flagged in column {number} count as not normal.", number=number)
                )
    return rows, notes
