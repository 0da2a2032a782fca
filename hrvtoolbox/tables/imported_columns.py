"""What a user's table says about each recording: its group, its subject, and columns such as age."""

from dataclasses import dataclass

import pandas as pd

from ..messages import Message
from ..system.number_text import cell_number
from .matched_table import matched_table
from .matching import NAME_COLUMNS, column_texts, find_column
from .reading import TableLike
from .results import known_subjects, without_group
from .vocabulary import without_unknowns


@dataclass(frozen=True)
class ImportedColumns:
    #: Each column's cells as text, by file. Empty cells are absent.
    cells: dict[str, dict[str, str]]
    subjects: dict[str, str]
    #: Sentences on what did not match.
    notes: tuple[Message, ...]

    @property
    def numbers(self) -> dict[str, dict[str, float]]:
        """The columns in which most cells are numbers, without the cells that are not."""
        columns = {}
        for name, cells in self.cells.items():
            values = {file: value for file, cell in cells.items() if (value := cell_number(cell)) == value}
            if name != "group" and 2 * len(values) > len(cells):
                columns[name] = values
        return columns


def read_columns(table: TableLike, results: pd.DataFrame) -> ImportedColumns:
    """Match a table to the recordings of `results`. A column `group`, in any case, keeps that name."""
    with matched_table(table, known_subjects(results)) as matched:
        given, rows, notes = matched.table, matched.matches.rows, matched.matches.problems()
    naming = {find_column(given, name) for name in NAME_COLUMNS}
    names = {column: str(column) for column in given.columns if column not in naming}
    names |= {column: name for name in ("group", "subject") if (column := find_column(given, name))}
    cells = {}
    for column, name in names.items():
        texts = without_unknowns(column_texts(given, column))
        found = matched.subjects() if name == "subject" else matched.values_by_file(texts)
        if name == "group" and (lacking := [file for file, values in found.items() if not values]):
            notes.append(without_group(matched.names(lacking)))
        single = matched.single_values(found, name, notes)
        cells[name] = {file: single[file] for file in sorted(single, key=rows.__getitem__)}
    subjects = cells.pop("subject", {})
    return ImportedColumns(cells, subjects, tuple(notes))
