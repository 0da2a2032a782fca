"""Tables of targets, groups, sections and results, as people and spreadsheets write them."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from os import PathLike, fspath
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias, Union

import numpy as np

from ..arrays import Mask
from ..errors import DataError, ReadError
from ..formats.contents import explaining_failures, read_utf8
from ..formats.matlab import own_table
from ..formats.probe import probe_file
from ..formats.text import delimited, workbook
from ..formats.text.grid import Cells, Grid
from ..formats.text.headings import Table, find_table
from ..formats.text.numerals import means_missing, numbers
from ..messages import Message, listed
from ..system.guard import protect_inputs
from .vocabulary import GROUP_HEADINGS, identifier_rank

if TYPE_CHECKING:
    from pandas import DataFrame

_TEXT_COLUMNS = {"status", "message", "profile", "version"}
#: Exported tables have an apostrophe before text that a spreadsheet would take for a formula.
_GUARD = re.compile(r"^'(?='*[=+\-@\t\r])")
_TOTAL = re.compile(r"(grand )?totals?:?", re.IGNORECASE)
#: `#P7.txt,a` is a row, and `# P7 withdrew` a comment.
_COMMENT = re.compile(r"(?:#+|%+|//)(?:\s|$)|```")
#: As in `survey.xlsx#Visit 2`.
SHEET_MARK = "#"
_REMARKS = "reading_remarks"


#: A table in memory, or its file.
TableLike: TypeAlias = Union["DataFrame", str, PathLike[str]]


@contextmanager
def open_table(table: TableLike) -> Iterator["DataFrame"]:
    """The table itself. If it comes from a file, a `DataError` in the block names that file."""
    if not isinstance(table, str | PathLike):
        yield table
        return
    try:
        yield read_table(table)
    except DataError as error:
        raise ReadError(table, error.message) from None


def read_table(path: str | PathLike[str], sheet: str | None = None) -> "DataFrame":
    """Read a CSV file, other delimited text, or one sheet of a workbook (by name, or number from 1).

    Columns of numbers become floats, with NaN for blanks and for `n/a` and its like. A word among
    numbers is kept as written, so that the caller can name it. Blank text is the empty string.
    `reading_remarks` tells what was chosen or left out.
    """
    from pandas import DataFrame

    book = re.fullmatch(rf"(?i)(.+\.(?:xls[xm]?|ods)){SHEET_MARK}(.+)", fspath(path))
    with explaining_failures(path):
        file, sheet = (Path(book[1]), book[2]) if book and not Path(path).exists() else (Path(path), sheet)
        protect_inputs([file])
        grid, remarks = _best_grid(file, sheet)
    table, left_out = _table_in(grid)
    if left_out:
        remarks.append(
            Message("These rows are comments or totals, and were left out: {names}.", names=listed(left_out))
        )
    if not len(table.body):
        raise ReadError(path, Message("The table has no rows. Check that it was saved in full."))
    if (overfull := _overfull_rows(table)).any():
        cause = Message(
            "Line {line} has more cells than there are headings. Put quotes round any cell that holds a comma.",
            line=table.body.lines[overfull][0],
        )
        raise ReadError(path, cause)
    body = table.body
    columns: dict[str, object] = {}
    for place, heading in enumerate(table.names):
        cells = body.column(place)
        if heading or cells.lengths.any():
            name = _unique_heading(_GUARD.sub("", heading) or f"column_{place + 1}", columns)
            # A subject called 007 is not the number 7.
            is_text = heading.casefold() in _TEXT_COLUMNS or _names_rows(heading)
            columns[name] = _values(cells, is_text, body.point_is_decimal)
    for heading, count in Counter(name.casefold() for name in table.names if name).items():
        if count > 1:
            names = [
                name for name in columns if re.fullmatch(rf"{re.escape(heading)}( \(\d+\))?", name.casefold())
            ]
            sentence = Message(
                "Several columns have the same heading. From left to right, they are called: {names}.",
                names=listed(names),
            )
            remarks.append(sentence)
    frame = DataFrame(columns)
    if remarks:
        frame.attrs[_REMARKS] = remarks
    return frame


def reading_remarks(table: "DataFrame") -> list[Message]:
    """What `read_table` chose or left out."""
    return list(table.attrs.get(_REMARKS, ()))


def table_sheets(path: str) -> list[str]:
    """The sheets of a workbook that could be the table; none for any other file."""
    with suppress(ReadError, OSError):
        if workbook.recognises(probe_file(Path(path))):
            return list(_candidate_sheets(workbook.Workbook(Path(path))))
    return []


def _best_grid(path: Path, sheet: str | None) -> tuple[Grid, list[Message]]:
    probe = probe_file(path)
    if probe.head.startswith(own_table.SIGNATURE):
        return own_table.read_own_table(path), []
    if not workbook.recognises(probe):
        if probe.size and not probe.text:
            raise ReadError(path, Message("This is not a table. Save it as CSV or as an Excel workbook."))
        grid = delimited.parse(path, text := read_utf8(path))
        # Under `pss,subject`, the row `12,001` is two cells and no decimal number.
        top = [grid.row(row)[0] for row in range(min(len(grid), 10))] if not grid.separator else []
        if any(_names_rows(cell) for line in top if "," in line for cell in line.split(",")):
            grid = delimited.parse(path, text, ",")
        return grid, []
    book = workbook.Workbook(path)
    if sheet:
        return book.grid(book.index_of(sheet)), []
    (name, grid), *others = _candidate_sheets(book).items()
    if not others:
        return grid, []
    remark = Message(
        "The sheet “{name}” was read, and not: {others}. To choose another, name the file as “{example}”.",
        name=name,
        others=listed(other for other, _ in others),
        example=f"{path.name}{SHEET_MARK}{others[0][0]}",
    )
    return grid, [remark]


def _candidate_sheets(book: workbook.Workbook) -> dict[str, Grid]:
    """The sheets with a column that names the rows, or else the largest. Of an exported workbook, the first."""
    grids, named, sizes = {}, {}, {}
    for index in book.visible or [0]:
        name = book.names[index]
        grids[name] = book.grid(index)
        table = find_table(grids[name], _names_rows)
        sizes[name] = len(table.body) * len(table.names)
        if any(map(_names_rows, table.names)) and len(table.names) > 1 and sizes[name]:
            named[name] = grids[name]
            if {"profile", "version"} <= set(table.names):
                break
    largest = max(sizes, key=sizes.__getitem__)
    return named or {largest: grids[largest]}


def _table_in(grid: Grid) -> tuple[Table, list[str]]:
    """The table, and the first cells of the rows under its headings that are no part of it."""
    table = find_table(grid, _names_rows)
    body = grid.take(slice(table.rows_above, None))
    kept = np.isin(body.lines, table.body.lines)
    for row in np.flatnonzero(~kept).tolist():
        first, *others = body.row(row)
        kept[row] = any(others) and not _COMMENT.match(first)
    if len(body) > 2 and _TOTAL.fullmatch(body.row(len(body) - 1, 1)[0]):
        kept[-1] = False
    return replace(table, body=body.take(kept)), [
        body.row(row, 1)[0] for row in np.flatnonzero(~kept).tolist()
    ]


def _names_rows(heading: str) -> bool:
    return heading.casefold() in ("label", *GROUP_HEADINGS) or identifier_rank(heading) is not None


def _overfull_rows(table: Table) -> Mask:
    """Decimal commas without quotes make every row longer than the headings."""
    named = max((place + 1 for place, name in enumerate(table.names) if name), default=len(table.names))
    is_comma = table.body.separator == ","
    return Table(table.names[:named], table.body).overfull_rows() & is_comma


def _unique_heading(name: str, taken: dict[str, object]) -> str:
    candidate, count = name, 1
    while candidate in taken:
        count += 1
        candidate = f"{name} ({count})"
    return candidate


def _values(cells: Cells, is_text: bool, point_is_decimal: bool) -> object:
    if is_text:
        return _texts(cells)
    values = numbers(cells, point_is_decimal)
    gaps = np.flatnonzero(np.isnan(values))
    words = {
        row: text
        for row, text in zip(gaps.tolist(), _texts(cells.take(gaps)), strict=True)
        if not means_missing(text)
    }
    # Among numbers `none` is a blank. By itself it is an answer, as to what medication is taken.
    is_answer = gaps.size == len(cells) and "none" in map(str.casefold, cells.texts())
    if is_answer or len(words) > len(cells) - gaps.size:
        return _texts(cells)
    if not words:
        return values
    return [words.get(row, value) for row, value in enumerate(values.tolist())]


def _texts(cells: Cells) -> list[str]:
    return [_GUARD.sub("", text) if text.startswith("'") else text for text in cells.texts()]
