"""Find the table in a grid: its headings and its rows, under whatever titles and notes stand above it."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest

import numpy as np

from ...arrays import Mask
from .clock import is_date, is_time
from .column_names import Role, is_unit, read_heading
from .grid import SPACES, Grid
from .numerals import is_number, means_missing
from .preamble import Preamble, read_preamble

MOST_COLUMNS = 2000
_LONGEST_PREAMBLE = 300
_RUN_OF_DATA = 5
_MOST_DETAILS = 6
#: `Date: 2024-05-06` is a detail of the export, and no heading.
_DETAIL = re.compile(r"[:=] *\d")
_COMMENT = re.compile(r"(?:#+|%+|//)(?!\d)\s*|```")


@dataclass(frozen=True, eq=False)
class Table:
    #: One for each column; empty where there is no heading.
    names: tuple[str, ...]
    body: Grid
    #: The number of rows above the body, headings included.
    rows_above: int = 0

    @cached_property
    def preamble(self) -> Preamble:
        return read_preamble(self.body)

    def overfull_rows(self) -> Mask:
        """Rows with a number beyond the last column, as when two lines have run together."""
        overfull = self.body.counts > len(self.names)
        if overfull.any():
            initial = self.body.column(len(self.names)).letters(1)[0]
            overfull &= (initial >= ord("0")) & (initial <= ord("9"))
        return overfull


def find_table(grid: Grid, is_sure_heading: Callable[[str], bool] | None = None) -> Table:
    """The headings and rows in a grid. `is_sure_heading` finds the headings of a table without numbers."""
    if not len(grid):
        return Table((), grid)
    comments = _comment_rows(grid)
    rows = _Rows(grid, comments)
    heading, start = rows.heading_and_start(is_sure_heading)
    names: list[str] = []
    if heading is not None:
        names = _rejoin_headings(rows[heading], rows.width) if grid.separator == SPACES else rows[heading]
        while start < min(len(grid), heading + 3) and rows.holds_units(start):
            if is_sure_heading is None:
                names = [
                    f"{name} {unit}".strip() for name, unit in zip_longest(names, rows[start], fillvalue="")
                ]
            start += 1
        if grid.separator == SPACES and len(names) == rows.width - 1 and rows.is_numbered(start):
            names = ["", *names]  # R writes no heading over its row numbers.
    while names and not names[-1]:
        names = names[:-1]
    names += [""] * (rows.width - len(names))
    comments[:start] = True
    return Table(tuple(names), grid.take(~comments), start)


def without_comments(grid: Grid) -> Grid:
    return grid.take(~_comment_rows(grid))


def _is_value(text: str) -> bool:
    return is_number(text) or is_time(text) or is_date(text)


def _comment_rows(grid: Grid) -> Mask:
    initials = np.frombuffer(grid.data, np.uint8)[grid.starts[grid.first]]
    comments = np.zeros(len(grid), dtype=bool)
    for row in np.flatnonzero(np.isin(initials, list(b"#%/`")))[:100_000]:
        text = grid.row(row, 1)[0]
        comments[row] = bool(_COMMENT.match(text)) and not (text.isupper() and means_missing(text))
    return comments


def _rejoin_headings(words: list[str], width: int) -> list[str]:
    """Headings such as `RR interval (ms)`, put together again after they were cut at their spaces."""
    names: list[str] = []
    for place, word in enumerate(words):
        spare = len(names) + len(words) - place > width
        if names and spare and (is_unit(word) or word.lower().startswith(("interval", "#"))):
            names[-1] += f" {word}"
        elif word:
            names.append(word)
    return names if len(names) <= width else []


class _Rows:
    """The top rows of a grid, judged against what is usual further down."""

    def __init__(self, grid: Grid, comments: Mask) -> None:
        self.grid, self.comments = grid, comments
        self.top = range(min(len(grid), _LONGEST_PREAMBLE))
        self._cells: dict[int, list[str]] = {}
        plain = np.flatnonzero(~comments)
        lower = plain[plain.size // 3 :]
        usual = [grid.row(row, MOST_COLUMNS) for row in lower[:: max(1, lower.size // 24)]]
        widths = Counter(len(row) for row in usual)
        self.width = max(widths, key=lambda width: (widths[width], width), default=1)
        self.value_columns = []
        for place in range(self.width):
            cells = [row[place] for row in usual if place < len(row) and not means_missing(row[place])]
            if sum(map(_is_value, cells)) * 2 > len(cells):
                self.value_columns.append(place)

    def __getitem__(self, row: int) -> list[str]:
        if row not in self._cells:
            cells = self.grid.row(row, MOST_COLUMNS)
            if self.comments[row]:
                cells[0] = _COMMENT.sub("", cells[0], count=1)
            self._cells[row] = cells
        return self._cells[row]

    def heading_and_start(self, is_sure_heading: Callable[[str], bool] | None) -> tuple[int | None, int]:
        if is_sure_heading:
            sure = [row for row in self.top[:40] if any(map(is_sure_heading, self[row]))]
            if sure:
                heading = max(sure, key=lambda row: (not self.comments[row], self._filled(row)))
                # Far down a block of full rows, `subject` is a value and no heading.
                top = self._top_of_block(heading)
                heading = top if heading - top > _MOST_DETAILS else heading
                return heading, heading + 1
        if not self.value_columns:
            heading = max(self.top[:40], key=lambda row: (not self.comments[row], self._filled(row)))
            return heading, heading + 1
        start = self._first_run()
        candidates = [row for row in range(start) if self._could_be_heading(row)]
        # A heading that is repeated further down counts where it first stands.
        firsts = {tuple(self[row]): row for row in reversed(candidates)}.values()
        heading_row = max(firsts, key=self._merit, default=None)
        if is_sure_heading and heading_row is not None:
            # In a user's table, words may fill the first rows of a column that has numbers further down.
            heading_row = self._top_of_block(heading_row)
            return heading_row, heading_row + 1
        below = range(0 if heading_row is None else heading_row + 1, start)
        if heading_row is not None and self._merit(heading_row)[0]:
            # Under a known heading, a row with a digit is data, even if it is damaged.
            return heading_row, next((row for row in below if self._could_be_data(row)), start)
        return heading_row, next((row for row in below if self._is_mostly_data(row)), start)

    def holds_units(self, row: int) -> bool:
        return all(map(is_unit, self[row])) and self[row] != ["-"]

    def is_numbered(self, row: int) -> bool:
        return row < len(self.grid) and self[row][0] in ("0", "1")

    def _top_of_block(self, row: int) -> int:
        """The first of the full rows that stand directly above one another, down to `row`."""
        lines = self.grid.lines
        while row and lines[row - 1] == lines[row] - 1 and self._filled(row - 1) >= self._filled(row):
            if self.comments[row - 1]:
                break
            row -= 1
        return row

    def _filled(self, row: int) -> int:
        return min(self.width, sum(map(bool, self[row])))

    def _values(self, row: int) -> tuple[int, int]:
        """How many of the cells that should be values are, and how many are words instead."""
        if self.comments[row]:
            return 0, 1
        cells = [self[row][place] for place in self.value_columns if place < len(self[row])]
        values = sum(map(_is_value, cells))
        return values, sum(not means_missing(cell) for cell in cells) - values

    def _is_data(self, row: int) -> bool:
        values, words = self._values(row)
        return not words and values > 0 and len(self[row]) * 2 > self.width

    def _is_mostly_data(self, row: int) -> bool:
        values, words = self._values(row)
        return not self.comments[row] and (values > words or not words)

    def _could_be_data(self, row: int) -> bool:
        has_digit = any(letter.isdigit() for letter in "".join(self[row]))
        return self._is_mostly_data(row) or self.holds_units(row) or (has_digit and not self.comments[row])

    def _first_run(self) -> int:
        run, first = 0, None
        for row in self.top:
            run = run + 1 if self._is_data(row) else 0
            first = row if run and first is None else first
            if run == _RUN_OF_DATA or (run and row == len(self.grid) - 1):
                return row - run + 1
        return len(self.top) if first is None else first

    def _could_be_heading(self, row: int) -> bool:
        values, words = self._values(row)
        if not words or (values and not self._merit(row)[0]) or (row and self.holds_units(row)):
            return False
        # Words among the first numbers of a bare column are a stray line.
        data_above = sum(self._is_data(above) for above in range(max(0, row - 10), row))
        if self._merit(row)[0] and (self.width > 1 or data_above < 2):
            return self._filled(row) * 2 >= len(self.value_columns)
        return not data_above and not self.comments[row] and self._filled(row) >= len(self.value_columns) - 1

    def _merit(self, row: int) -> tuple[int, int, int]:
        cells = self[row] if self.grid.separator == SPACES else self[row][: self.width]
        known = sum(
            read_heading(cell).role not in (Role.UNKNOWN, Role.KEY) and not _DETAIL.search(cell)
            for cell in cells
        )
        return min(known, 1) * self._filled(row), self._filled(row), row
