"""A user's table, read and matched to recordings and subjects. Targets, groups, sections and labels all start here."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, TypeVar

from ..errors import DataError
from ..messages import Message, joined, listed
from ..system.paths import short_names
from .matching import NAME_COLUMNS, Matches, cell_text, column_texts, find_column, match_table
from .reading import TableLike, open_table, reading_remarks
from .vocabulary import identifier_rank, without_unknowns

if TYPE_CHECKING:
    from pandas import DataFrame

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class MatchedTable:
    table: "DataFrame"
    matches: Matches

    def values_by_file(self, cells: Sequence[T]) -> dict[str, list[T]]:
        """The different values that each recording's rows have in a column. Empty cells and NaN are none."""
        return {
            file: list(dict.fromkeys(cell for row in rows if (cell := cells[row]) == cell != ""))
            for file, rows in self.matches.rows.items()
        }

    def single_values(self, values: Mapping[str, list[T]], column: str, notes: list[Message]) -> dict[str, T]:
        """The value of each recording that has just one. Those that have several are named in `notes`."""
        if several := self.names([file for file, own in values.items() if len(own) > 1]):
            sentence = Message(
                "These recordings have several different values of “{name}”, and were given none: {names}.",
                name=column,
                names=several,
            )
            notes.append(sentence)
        return {file: own[0] for file, own in values.items() if len(own) == 1}

    def subjects(self) -> dict[str, list[str]]:
        """The subjects that each recording's rows name. `Ann` and `ann` are one, under the first spelling."""
        spelling: dict[str, str] = {}
        names = without_unknowns(column_texts(self.table, "subject"))
        return self.values_by_file([spelling.setdefault(name.casefold(), name) for name in names])

    def names(self, files: Sequence[str]) -> Message:
        """Some of the recordings, by their short names, for a sentence."""
        short = short_names([*self.matches.rows, *self.matches.without_row]) if files else {}
        return listed(short[file] for file in files)


@contextmanager
def matched_table(table: TableLike, subjects: Mapping[str, str]) -> Iterator[MatchedTable]:
    """Match a table to the recordings in `subjects`, which gives the subject of each where one is known.

    A table that names none of them is refused. A `DataError`, in the block too, names the table's file.
    """
    with open_table(table) as given:
        frame, remarks = _with_name_column(given, subjects)
        matches = match_table(frame, subjects, subjects)
        if nameless := _nameless_rows(frame):
            remarks.append(Message("Rows without a name, which were left out: {n}.", n=nameless))
        matches = replace(matches, remarks=(*reading_remarks(given), *remarks))
        if not matches.rows:
            raise DataError(
                joined([Message("No row belongs to any of the recordings."), *matches.problems()])
            )
        yield MatchedTable(frame, matches)


def _with_name_column(table: "DataFrame", subjects: Mapping[str, str]) -> tuple["DataFrame", list[Message]]:
    """The table with its `Patient ID`, `Fichier` or the like headed `subject` or `file`, if it has neither.

    Of several such columns, the surest heading that names any recording is taken, and the user is told.
    """
    ranks = {column: rank for column in table.columns if (rank := identifier_rank(column)) is not None}
    if not ranks or any(find_column(table, name) for name in NAME_COLUMNS):
        return table, []
    renamed = {
        column: table.rename(columns={column: "subject" if rank else "file"})
        for column, rank in ranks.items()
    }
    if len(renamed) == 1:
        return renamed.popitem()[1], []
    counts = {column: len(match_table(each, subjects, subjects).rows) for column, each in renamed.items()}
    best = min(ranks, key=lambda column: (not counts[column], ranks[column], -counts[column]))
    return renamed[best], [Message("The recordings were matched by the column “{name}”.", name=best)]


def _nameless_rows(table: "DataFrame") -> int:
    names = zip(*(column_texts(table, name) for name in NAME_COLUMNS), strict=True)
    return sum(any(map(cell_text, table.iloc[row])) for row, each in enumerate(names) if not any(each))
