"""Sliding windows share their beats, so a test may count only those that do not overlap."""

import math

import numpy as np
import pandas as pd

from ..arrays import Mask
from ..messages import Message
from ..profile.settings.groups import GroupSettings
from ..system.number_text import column_numbers
from ..tables.reading import TableLike
from ..tables.results import usable_rows

# A spreadsheet does not keep every digit.
_SAME_MOMENT_S = 1e-3


def disjoint_rows(rows: pd.DataFrame) -> tuple[Mask, list[Message]]:
    """Which rows to keep, from each recording's first on, and a note if any is dropped."""
    kept = np.ones(len(rows), dtype=bool)
    if "start_s" in rows and "end_s" in rows:
        files, free_from_s = rows["file"].tolist(), dict[str, float]()
        start_s, end_s = column_numbers(rows, "start_s"), column_numbers(rows, "end_s")
        for row in np.argsort(start_s, kind="stable"):
            if start_s[row] + _SAME_MOMENT_S < free_from_s.get(files[row], -math.inf):
                kept[row] = False
            else:
                free_from_s[files[row]] = end_s[row]
    note = Message(
        "Windows that overlap are not independent, so only {n} of the {total} were used.",
        n=int(kept.sum()),
        total=kept.size,
    )
    return kept, [] if kept.all() else [note]


def rows_to_test(results: TableLike, settings: GroupSettings) -> tuple[pd.DataFrame, list[Message]]:
    """The usable rows, with notes. Where each row counts as a case, those that overlap an earlier one are dropped."""
    rows, notes = usable_rows(results)
    if settings.unit != "row":
        return rows, notes
    disjoint, overlap_notes = disjoint_rows(rows)
    return rows[disjoint].reset_index(drop=True), notes + overlap_notes
