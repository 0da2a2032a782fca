"""Write a table to a file, as CSV, for Excel or for MATLAB, with the profile and version that made it."""

import os
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import TypeAlias

import pandas as pd

from ..batch.results_table import profile_of
from ..docstrings import documented
from ..errors import WriteError
from ..messages import Message
from ..profile import ProfileLike, load_profile
from ..system.writing import atomic_write
from ..version import VERSION
from .delimited import STANDARD, CsvForm, write_csv
from .recorded_profile import RecordedProfile, recorded_label

#: One table, or the parts of one that is too long to hold in memory.
Table: TypeAlias = pd.DataFrame | Iterable[pd.DataFrame]


@documented
def export_table(
    table: pd.DataFrame,
    path: str | os.PathLike[str],
    profile: ProfileLike = None,
    *,
    decimal: str | None = None,
) -> None:
    """Save a table as CSV, for Excel or for MATLAB, with the profile and the version that made it.

    Parameters:
        table: Any table, such as one from `analyze`.
        path: The file to write, ending in `.csv`, `.xlsx` or `.mat`.
        profile: The profile to record. By default the one that made the table; failing that, its own column is kept.
        decimal: With `","` or `"."`, a CSV file takes the form that Excel expects where numbers are written so.

    Returns:
        Nothing. The file is written whole or not at all.

    Example:
        >>> results = hrvtoolbox.analyze("demo/demo-01.txt", measures="time", jobs=1)
        >>> hrvtoolbox.export_table(results, "results.xlsx")
    """
    form = CsvForm.regional(decimal) if decimal else STANDARD
    recorded = profile_of(table) if profile is None else load_profile(profile)
    write_table(table, path, recorded, form=form)


def write_table(
    table: Table,
    path: str | os.PathLike[str],
    profile: RecordedProfile,
    *,
    form: CsvForm = STANDARD,
    sheets: Mapping[str, pd.DataFrame] | None = None,
) -> None:
    """Write a table in the format that its ending names. `sheets` are further tables, for a workbook alone."""
    if Path(path).suffix.lower() == ".xlsx":
        from .workbook import write_workbook

        write_workbook(parts_of(table), path, profile, sheets or {})
    elif Path(path).suffix.lower() == ".mat":
        from .matlab import write_matlab

        write_matlab(parts_of(table), path, profile)
    elif Path(path).suffix.lower() == ".csv" or Path(path).is_char_device() or Path(path).is_fifo():
        with (
            atomic_write(path) as draft,
            draft.open("w", encoding=form.encoding, errors="replace", newline="") as file,
        ):
            write_csv(with_profile_and_version(table, profile), file, form)
    else:
        raise WriteError(
            path, Message("A table is saved as .csv, .xlsx or .mat. Give the file one of these endings.")
        )


def parts_of(table: Table) -> Iterable[pd.DataFrame]:
    """A table as the parts to write in turn: only one, unless it is already in parts."""
    return [table] if isinstance(table, pd.DataFrame) else table


def with_profile_and_version(table: Table, profile: RecordedProfile) -> Iterator[pd.DataFrame]:
    """The parts of a table, with the columns `profile` and `version` last."""
    stamp = ({"profile": recorded_label(profile)} if profile else {}) | {"version": VERSION}
    for part in parts_of(table):
        own = part.drop(columns=list(stamp), errors="ignore")
        yield pd.concat([own, pd.DataFrame(stamp, index=own.index, dtype=object)], axis=1)
