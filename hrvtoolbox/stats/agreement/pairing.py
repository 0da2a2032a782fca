"""Pair the rows of two tables of results by recording and epoch, never by position."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import permutations

import numpy as np
import pandas as pd

from ...errors import DataError
from ...messages import Message, joined, listed
from ...system.number_text import column_numbers
from ...system.paths import path_parts, short_names
from ...tables.matching import cell_text, column_texts, match_names
from ...tables.reading import TableLike, open_table


@dataclass(frozen=True)
class Pairing:
    """Row `rows_a[i]` of A goes with row `rows_b[i]` of B."""

    rows_a: list[int]
    rows_b: list[int]
    notes: list[Message]


def pair_rows(a: pd.DataFrame, b: pd.DataFrame, pairs: TableLike | None = None) -> Pairing:
    """The rows that go together. `pairs` names recordings of A and of B: side by side, or in rows of one subject."""
    files_a, files_b = list(dict.fromkeys(a["file"])), list(dict.fromkeys(b["file"]))
    partner, notes = (
        (dict[str, str](), list[Message]()) if pairs is None else _listed_pairs(pairs, files_a, files_b)
    )
    # Two halves of one table are being compared: pairing the rest by name would pair each with itself.
    if pairs is None or set(files_a) != set(files_b):
        _pair_by_name(files_a, files_b, partner)
    parts_a, parts_b = _parts(a, b)
    rows_a = _rows_by_key(a["file"].tolist(), parts_a, "A")
    rows_b = _rows_by_key(b["file"].tolist(), parts_b, "B")
    wanted = {row: (partner.get(file, ""), part) for (file, part), row in rows_a.items()}
    found = {row: rows_b[key] for row, key in wanted.items() if key in rows_b}
    if not found:
        cause = Message(
            "The two tables have no recording or epoch in common. Where the names differ, "
            "give a table of pairs: the name in A, then the name in B."
        )
        raise DataError(joined([cause, *notes]))
    return Pairing(list(found), list(found.values()), notes)


def _listed_pairs(
    pairs: TableLike, files_a: Sequence[str], files_b: Sequence[str]
) -> tuple[dict[str, str], list[Message]]:
    with open_table(pairs) as table:
        if table.shape[1] < 2:
            raise DataError(Message("A table of pairs needs two columns: the name in A, then the name in B."))
        # The header is tried as a pair too, for a list that has none.
        columns = [[cell_text(cell) for cell in (name, *cells)] for name, cells in table.items()]
        names, found = max(
            (_best_columns(each, files_a, files_b) for each in (columns, _side_by_side(table))),
            key=lambda best: len(best[1]),
        )
        partner = dict(found.values())
        if len(partner) < len(set(found.values())) or len(set(partner.values())) < len(partner):
            raise DataError(Message("A recording may be in one pair only."))
    lost = [" – ".join(pair) for row, pair in enumerate(zip(*names, strict=True)) if row and row not in found]
    note = Message("These pairs do not name one recording on each side: {names}.", names=listed(lost))
    return partner, [note] if lost else []


def _best_columns(
    columns: Sequence[list[str]], files_a: Sequence[str], files_b: Sequence[str]
) -> tuple[list[list[str]], dict[int, tuple[str, str]]]:
    """The two columns that name the most pairs, and the pair of each row. Earlier columns win a tie."""
    in_a, in_b = ([_file_of_row(names, files) for names in columns] for files in (files_a, files_b))
    a, b = max(
        permutations(range(len(columns)), 2), key=lambda at: len(in_a[at[0]].keys() & in_b[at[1]].keys())
    )
    rows = sorted(in_a[a].keys() & in_b[b].keys())
    return [columns[min(a, b)], columns[max(a, b)]], {row: (in_a[a][row], in_b[b][row]) for row in rows}


def _side_by_side(table: pd.DataFrame) -> list[list[str]]:
    """A table of `recording,subject` as two columns, under an empty heading."""
    own = defaultdict(list)
    for subject, file, recording in zip(
        *(column_texts(table, name) for name in ("subject", "file", "recording")), strict=True
    ):
        own[subject].append(file or recording)
    pairs = [names for subject, names in own.items() if subject and len(names) == 2]
    return [["", *(names[side] for names in pairs)] for side in (0, 1)]


def _file_of_row(names: Sequence[str], files: Sequence[str]) -> dict[int, str]:
    files_of = defaultdict(list)
    for file, rows in match_names(names, files).rows.items():
        for row in rows:
            files_of[row].append(file)
    return {row: its[0] for row, its in files_of.items() if len(its) == 1}


def _pair_by_name(files_a: Sequence[str], files_b: Sequence[str], partner: dict[str, str]) -> None:
    """Add to `partner`: equal paths, then ever shorter endings of paths that are unique on both sides."""
    taken = set(partner.values())
    partner |= {file: file for file in set(files_a) & set(files_b) - taken if file not in partner}
    paths_a, paths_b = ({file: path_parts(file.casefold()) for file in files} for files in (files_a, files_b))
    for length in range(max(map(len, paths_a.values())), 0, -1):
        for extension in (True, False):
            taken, in_b = set(partner.values()), _unique_endings(paths_b, length, extension)
            for ending, file in _unique_endings(paths_a, length, extension).items():
                if file not in partner and ending in in_b and in_b[ending] not in taken:
                    partner[file] = in_b[ending]


def _unique_endings(paths: dict[str, tuple[str, ...]], length: int, extension: bool) -> dict[str, str]:
    endings = {file: "/".join(path[-length:]) for file, path in paths.items()}
    if not extension:
        endings = {file: re.sub(r"\.[^./\d][^./]*$", "", ending) for file, ending in endings.items()}
    count = Counter(endings.values())
    return {ending: file for file, ending in endings.items() if count[ending] == 1}


def _parts(a: pd.DataFrame, b: pd.DataFrame) -> tuple[list[Hashable], list[Hashable]]:
    """Which part of its recording each row is: an epoch by its times, a section by its label."""
    if "start_s" in a and "start_s" in b and (_are_epochs(a) or _are_epochs(b)):
        return _times(a), _times(b)
    if ("start_s" in a or any(column_texts(a, "label"))) != ("start_s" in b or any(column_texts(b, "label"))):
        raise DataError(Message("One table has a row a recording and the other a row an epoch or section."))
    return list(column_texts(a, "label")), list(column_texts(b, "label"))


def _are_epochs(table: pd.DataFrame) -> bool:
    labels = column_texts(table, "label")
    return not all(labels) or len(set(zip(table["file"], labels, strict=True))) < len(table)


def _times(table: pd.DataFrame) -> list[Hashable]:
    # To the millisecond: a spreadsheet does not keep every digit.
    columns = [column for column in ("start_s", "end_s") if column in table]
    times = [np.nan_to_num(column_numbers(table, column), nan=-1).round(3).tolist() for column in columns]
    return list(zip(*times, strict=True))


def _rows_by_key(
    files: Sequence[str], parts: Sequence[Hashable], side: str
) -> dict[tuple[str, Hashable], int]:
    keys = list(zip(files, parts, strict=True))
    if twice := list(dict.fromkeys(file for (file, _), n in Counter(keys).items() if n > 1)):
        raise DataError(
            Message(
                "Table {side} has several rows for the same recording and epoch, so they cannot be paired: {names}.",
                side=side,
                names=listed(short_names(twice).values()),
            )
        )
    return {key: row for row, key in enumerate(keys)}
