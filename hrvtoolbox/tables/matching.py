"""Match the rows of a user's table to recordings, by path, name, stem or folder.

Whole names are compared, never parts of them, so `user_1` is not `user_10`. Nothing is guessed in
silence: a name that fits no recording, or several that have nothing else in common, is listed.
"""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from ..errors import DataError
from ..messages import Message, listed
from ..system.paths import path_parts, short_names
from .vocabulary import GROUP_HEADINGS

if TYPE_CHECKING:
    from pandas import DataFrame

#: The columns that may name a recording, the most exact first.
NAME_COLUMNS = ("file", "recording", "subject")
_SHOWN_NAMES = 8
_EXTENSION = re.compile(r"\.[^\W\d]\w{0,7}$")
_ABSOLUTE = re.compile(r"[/\\]|[A-Za-z]:[/\\]")

_Parts = tuple[str, ...]
# A row that names the file itself outranks one that names its folder, and a near folder a far one.
_FOLDER, _MOVED, _FILE = range(3)


@dataclass(frozen=True)
class Matches:
    """Which rows speak of which recording. Rows are positions in the table, counted from 0."""

    #: The rows of each recording that has any, in the order in which the recordings were given.
    rows: dict[str, tuple[int, ...]] = field(default_factory=dict)
    #: Names in the table that fit no recording.
    unmatched: tuple[str, ...] = ()
    #: Names in the table that fit several recordings, with those recordings. They are not used.
    ambiguous: dict[str, tuple[str, ...]] = field(default_factory=dict)
    #: Recordings that no row names.
    without_row: tuple[str, ...] = ()
    #: What was chosen or left out before the names were matched.
    remarks: tuple[Message, ...] = ()

    def problems(self, most: int = _SHOWN_NAMES) -> list[Message]:
        """What did not match, as sentences of at most so many names."""
        found = list(self.remarks)
        if self.unmatched:
            found.append(
                Message("These rows match no recording: {names}.", names=listed(self.unmatched, most))
            )
        if self.ambiguous:
            sentence = Message(
                "These rows match several recordings and were left out; add the folder to the name: {names}.",
                names=listed(self.ambiguous, most),
            )
            found.append(sentence)
        if self.without_row:
            names = listed(
                map(short_names([*self.rows, *self.without_row]).__getitem__, self.without_row), most
            )
            found.append(Message("These recordings have no row in the table: {names}.", names=names))
        return found


def match_table(table: DataFrame, files: Iterable[str], subjects: Mapping[str, str] | None = None) -> Matches:
    """Match by the first of the columns `file`, `recording` and `subject` that a row fills.

    A folder or a subject may stand for several recordings. Where a name fits several, the row's
    `subject` and `group` choose among them. `subjects` gives the subjects already known, by file.
    """
    columns = [column for name in NAME_COLUMNS if (column := find_column(table, name)) is not None]
    if not columns:
        raise DataError(
            Message(
                "The table needs a column called file, recording or subject, to name the recordings. "
                "Its columns are: {names}.",
                names=listed(map(str, table.columns)),
            )
        )
    subject, group = find_column(table, "subject"), find_column(table, "group")
    cells = {column: [cell_text(cell) for cell in table[column]] for column in (*columns, group) if column}
    queries = []
    for row in range(len(table)):
        naming = next((column for column in columns if cells[column][row]), columns[0])
        hints = tuple(cells[column][row] for column in columns if column != naming)
        queries.append(
            _Query(cells[naming][row], naming == subject, hints, cells[group][row] if group else "")
        )
    return _match(queries, files, subjects or {})


def match_names(names: Iterable[object], files: Iterable[str]) -> Matches:
    """Match a plain list of names to recordings. `Matches.rows` then holds positions in that list."""
    return _match([_Query(cell_text(name)) for name in names], files, {})


def find_column(table: DataFrame, name: str) -> str | None:
    """The table's own spelling of a column's name, whatever its case; None if there is none."""
    if name in table.columns:
        return name
    spellings = GROUP_HEADINGS if name == "group" else (_fold(name),)
    return next((column for column in table.columns if _fold(str(column)) in spellings), None)


def column_texts(table: DataFrame, name: str) -> list[str]:
    """A column as names, in whatever case it is headed; all empty if the table lacks it."""
    column = find_column(table, name)
    return [""] * len(table) if column is None else [cell_text(cell) for cell in table[column].tolist()]


def cell_text(cell: object) -> str:
    """A cell as a name: empty if it is missing, and `16265` for a spreadsheet's `16265.0`."""
    if isinstance(cell, float):
        return "" if cell != cell else str(int(cell)) if cell.is_integer() else str(cell)
    return "" if cell is None or type(cell).__name__ in ("NAType", "NaTType") else str(cell).strip()


@dataclass(frozen=True)
class _Query:
    name: str
    is_subject: bool = False
    #: The row's other names. A row that they confirm outranks one that they do not.
    hints: tuple[str, ...] = ()
    group: str = ""


def _fold(text: str) -> str:
    # macOS writes accents in file names as separate characters; spreadsheets do not.
    return unicodedata.normalize("NFC", text).strip().casefold()


def _key(path: str) -> _Parts:
    return tuple(map(_fold, path_parts(path)))


def _stem(parts: _Parts) -> _Parts:
    return (*parts[:-1], re.sub(r"(?<=.)\.[^.]*$", "", parts[-1]))


def _as_number(parts: _Parts) -> _Parts:
    """Spreadsheets turn `007` into 7, and some programs write that as `7.0`."""
    number = re.fullmatch(r"0*([0-9]+?)(?:[.,]0+)?", parts[-1])
    return (*parts[:-1], number[1]) if number else parts


class _Index:
    """Every ending of every path, so that a table of thousands of rows is matched in linear time."""

    def __init__(self, files: Sequence[str], subjects: Mapping[str, str]) -> None:
        self.paths = {file: _key(file) for file in files}
        self.by_name: dict[_Parts, list[str]] = defaultdict(list)
        self.by_stem: dict[_Parts, list[str]] = defaultdict(list)
        self.by_folder: dict[_Parts, list[tuple[str, int]]] = defaultdict(list)
        self.by_subject: dict[_Parts, list[str]] = defaultdict(list)
        self.by_number: dict[_Parts, set[_Parts]] = defaultdict(set)
        for file, path in self.paths.items():
            for start in range(len(path)):
                self.by_name[path[start:]].append(file)
                self.by_stem[_stem(path[start:])].append(file)
                for depth in range(start + 1, len(path)):
                    self.by_folder[path[start:depth]].append((file, depth))
            if subjects.get(file):
                self.by_subject[_key(subjects[file])].append(file)
        for name in {*self.by_stem, *self.by_folder, *self.by_subject}:
            self.by_number[_as_number(name) if name else name].add(name)

    def find(self, name: str, is_subject: bool) -> dict[str, tuple[int, int]]:
        """The recordings that a name fits, each with the rank of the fit."""
        key = _key(name)
        if not key:
            return {}
        found = self._exactly(key, is_subject)
        if not found:
            for spelling in sorted(self.by_number.get(_as_number(key), ())):
                found |= self._exactly(spelling, is_subject)
        return found or self._loosely(key, bool(_ABSOLUTE.match(name)))

    def _exactly(self, key: _Parts, is_subject: bool) -> dict[str, tuple[int, int]]:
        named = dict.fromkeys(self.by_name.get(key) or self.by_stem.get(key, []), (_FILE, 0))
        if named and not is_subject:
            return named
        inside = {file: (_FOLDER, depth) for file, depth in self.by_folder.get(key, ())}
        known = dict.fromkeys(self.by_subject.get(key, ()), (_FILE, 0)) if is_subject else {}
        return inside | named | known

    def _loosely(self, key: _Parts, absolute: bool) -> dict[str, tuple[int, int]]:
        """A companion file (`nsr001.hea`), a longer path to the same file, or a path on another computer."""
        if _EXTENSION.search(key[-1]) and (companions := self.by_stem.get(_stem(key))):
            return dict.fromkeys(companions, (_MOVED, len(key)))
        for start in range(1, len(key)):
            ending = key[start:]
            files = self.by_name.get(ending) or self.by_stem.get(ending, [])
            whole = [file for file in files if len(self.paths[file]) == len(ending)]
            if whole or (absolute and len(files) == 1):
                return dict.fromkeys(whole or files, (_MOVED, len(ending)))
        return {}

    def is_one_thing(self, found: Mapping[str, tuple[int, int]]) -> bool:
        """Whether these are one recording, or the contents of one folder."""
        places = {
            self.paths[file][:depth] if kind == _FOLDER else file for file, (kind, depth) in found.items()
        }
        return len(places) == 1


def _narrow_by_hint(
    found: Mapping[str, tuple[int, int]], hint: str, index: _Index
) -> dict[str, tuple[int, int]]:
    return {file: found[file] for file in index.find(hint, is_subject=True) if file in found}


def _resolve(query: _Query, index: _Index) -> dict[str, tuple[int, ...]] | list[str]:
    """The recordings of one row with their ranks or, if the row is ambiguous, a list of the candidates."""
    found = index.find(query.name, query.is_subject)
    confirmed = 0
    for hint in query.hints:
        if both := _narrow_by_hint(found, hint, index):
            found, confirmed = both, confirmed + 1
    if len(found) > 1 and (query.is_subject or not index.is_one_thing(found)):
        found = _narrow_by_hint(found, query.group, index) or found
    if found and not query.is_subject and not index.is_one_thing(found):
        # Where a file system tells case apart, so may the table.
        same_case = {file: rank for file, rank in found.items() if path_parts(query.name)[-1] in file}
        if not index.is_one_thing(same_case):
            return list(found)
        found = same_case
    return {file: (*rank, confirmed) for file, rank in found.items()}


def _match(queries: Sequence[_Query], files: Iterable[str], subjects: Mapping[str, str]) -> Matches:
    index = _Index(list(dict.fromkeys(files)), subjects)
    resolved = {query: _resolve(query, index) for query in dict.fromkeys(queries) if query.name}
    ambiguous = {query.name: tuple(found) for query, found in resolved.items() if isinstance(found, list)}
    claims: dict[str, list[tuple[tuple[int, ...], int]]] = defaultdict(list)
    for row, query in enumerate(queries):
        if isinstance(found := resolved.get(query), dict):
            for file, rank in found.items():
                claims[file].append((rank, row))
    rows = {}
    for file in index.paths:
        if file in claims:
            best = max(rank for rank, _ in claims[file])
            rows[file] = tuple(row for rank, row in claims[file] if rank == best)
    used = {queries[row] for its_rows in rows.values() for row in its_rows}
    unused = (
        query.name for query, found in resolved.items() if query not in used and isinstance(found, dict)
    )
    without_row = tuple(file for file in index.paths if file not in rows)
    return Matches(rows, tuple(dict.fromkeys(unused)), ambiguous, without_row)
