"""Take a table of results as input to statistics: its usable rows, its measures, and their values."""

import math
import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..batch.results_table import profile_of, record_profile
from ..errors import DataError, HrvError, SettingError
from ..measures.catalogue import CATALOGUE, FAMILIES
from ..messages import Message, as_message, listed
from ..patients.columns import DESCRIBED_COLUMNS, PATIENT_COLUMNS
from ..patients.norms import AUTONOMIC_INDICES
from ..profile import Profile, load_profile, profile_label, profile_names
from ..score.inputs import RANGE_COLUMNS
from ..system.language import render
from ..system.number_text import column_numbers
from ..system.paths import is_study, path_parts, short_names
from .matching import NAME_COLUMNS, cell_text, column_texts, find_column
from .reading import TableLike, open_table, reading_remarks
from .vocabulary import is_summary, without_unknowns

# Columns that say which row it is, or how much of it there was, and not what the heart did.
_BOOKKEEPING = {
    *NAME_COLUMNS,
    *("status", "message", "start", "patient", "profile", "version", "group", "label", "start_s", "end_s"),
    *("missing", "comment", "target", "clock"),
    *(column for column in PATIENT_COLUMNS if column not in AUTONOMIC_INDICES),
    *(measure.column for measure in FAMILIES["recording"].measures),
}


def read_results(results: TableLike) -> pd.DataFrame:
    """A table of results, or a study's, with the names of the recordings as text in `file`."""
    if is_study(results):
        from ..study.study_file import open_study

        study = open_study(results)
        return record_profile(study.table().assign(profile=profile_label(study.profile)), study.profile)
    with open_table(results) as given:
        known = {str(name).lower(): name for name in reversed(given.columns)}
        spelling = {own: name for name, own in known.items() if name in CATALOGUE or name in _BOOKKEEPING}
        table = given.rename(columns={own: name for own, name in spelling.items() if name not in given})
        column = next(filter(None, (find_column(table, name) for name in NAME_COLUMNS)), None)
        if column is None:
            raise DataError(Message("This is not a table of results: it has no column called file."))
    table = table.assign(file=pd.Series(column_texts(table, column), table.index, dtype=object))
    if not isinstance(results, pd.DataFrame) and (profile := _workbook_profile(results)):
        return record_profile(table, profile)
    return table


def _workbook_profile(path: str | os.PathLike[str]) -> Profile | None:
    """The program's workbooks list every setting on a sheet of their own."""
    if not os.fspath(path).lower().endswith(".xlsx"):
        return None
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        with Path(path).open("rb") as file:
            rows = CalamineWorkbook.from_filelike(file).get_sheet_by_name("Settings").to_python()
        settings = {cell_text(cells[0]): cell_text(cells[1]) for cells in rows if len(cells) > 1}
        name = settings.pop("profile", "").partition(" (")[0]
        return load_profile(
            None, {key: value for key, value in settings.items() if "." in key} | {"name": name}
        )
    except (CalamineError, OSError, HrvError):
        return None


def profile_named_in(results: pd.DataFrame) -> Profile | None:
    """The profile of a study or a workbook, or what a CSV's label stands for: `default (dfa.short=4:12)`."""
    if own := profile_of(results):
        return own
    label = re.fullmatch(r"(\S+)(?: \((.*)\))?", next(iter(column_texts(results.head(1), "profile")), ""))
    if label is None or label[1] not in profile_names():
        return None
    changes = re.findall(r"([a-z_]+\.[\w.]+)=(.*?)(?=, [a-z_]+\.[\w.]+=|$)", label[2] or "")
    try:
        return load_profile(label[1], dict(changes))
    except HrvError:
        return load_profile(label[1])


def usable_rows(results: TableLike) -> tuple[pd.DataFrame, list[Message]]:
    """The rows that hold results, and a note on the recordings that failed."""
    table = read_results(results)
    notes = reading_remarks(table)
    table.attrs = {}  # pandas would copy them at every step.
    status = np.array([text.lower() for text in column_texts(table, "status")], dtype=object)
    # A row that the program wrote has a status, whatever its file is called.
    added = (status == "") & np.array([is_summary(name) for name in table["file"]], dtype=bool)
    if added.any():
        totals = listed(table["file"][added])
        notes.append(Message("These rows are comments or totals, and were left out: {names}.", names=totals))
    if nameless := int((table["file"] == "").sum()):
        notes.append(Message("Rows without a name, which were left out: {n}.", n=nameless))
    usable = table[(status != "error") & (status != "skipped") & (table["file"] != "") & ~added]
    if usable.empty:
        raise DataError(
            Message("There are no results: no recording has been analysed, or none holds a whole epoch.")
        )
    failed = sorted(set(table["file"][status == "error"]) - set(usable["file"]))
    names = listed(map(short_names(table["file"]).__getitem__, failed)) if failed else ""
    if names:
        notes.append(Message("These recordings have no results and were left out: {names}.", names=names))
    if "group" in usable and (groups := without_unknowns(texts := column_texts(usable, "group"))) != texts:
        files = usable["file"][np.array(groups) != np.array(texts)].unique()
        notes.append(without_group(listed(map(short_names(table["file"]).__getitem__, files))))
        usable = usable.assign(group=groups)
    return usable.reset_index(drop=True), notes


def without_group(names: Message) -> Message:
    """The note on recordings that have no group."""
    return Message("The group is blank or unknown for: {names}.", names=names)


def no_numbers_in(column: str) -> Message:
    return Message("The results have no numbers in a column “{name}”.", name=column)


def known_subjects(rows: pd.DataFrame) -> dict[str, str]:
    """The subject of each file; empty where there is none, or where the file's own name stands in for one."""
    pairs = dict(zip(rows["file"], column_texts(rows, "subject"), strict=True))
    return {
        file: "" if path_parts(file)[-len(path_parts(name)) :] == path_parts(name) else name
        for file, name in pairs.items()
    }


def subjects_of(rows: pd.DataFrame, given: Mapping[str, str] | None = None) -> list[str]:
    """Whom each row is of: as `given` by file, else as the table says, else the recording itself.

    `Ann` and `ann` are one person, under the first spelling.
    """
    short, spelling, given = short_names(rows["file"].unique()), dict[str, str](), given or {}
    named = [
        given.get(file) or own for file, own in zip(rows["file"], column_texts(rows, "subject"), strict=True)
    ]
    return [
        spelling.setdefault(name.casefold(), name) if name else short[file]
        for file, name in zip(rows["file"], named, strict=True)
    ]


def measure_columns(table: pd.DataFrame, measures: str | Iterable[str] | None = None) -> list[str]:
    """The columns to study: all that hold measurements, or those named, as columns or as whole families."""
    numeric = [
        column
        for column in table.columns
        if isinstance(column, str)
        and np.isfinite(column_numbers(table, column)).any()
        and not _is_class(column)
    ]
    # The ends of a SCORE's range would only add tests, which weaken every adjusted p.
    plain = [column for column in numeric if column not in RANGE_COLUMNS]
    usual = [column for column in plain if column.lower() not in _BOOKKEEPING]
    chosen = usual if measures is None else []
    for name in measure_names(measures):
        if name in FAMILIES:
            chosen += [measure.column for measure in FAMILIES[name].measures if measure.column in plain]
        elif name == "all":
            chosen += usual
        elif (column := find_column(table, name)) in numeric:
            chosen.append(column)
        else:
            raise SettingError("measures", no_numbers_in(name))
    if not chosen:
        raise DataError(Message("The results hold no measure to work on."))
    return list(dict.fromkeys(chosen))


def measure_names(measures: str | Iterable[str] | None) -> list[str]:
    """Names from a list, or from text such as `time,dc_ms`."""
    names = measures.split(",") if isinstance(measures, str) else measures or ()
    return [name.strip() for name in names if name.strip()]


def column_label(column: str) -> Message:
    """What people call a column. One that the user brought keeps the user's name."""
    if column == "target":
        return Message("Target")
    if column.endswith("_centile") and column in PATIENT_COLUMNS:
        return Message("{measure} centile", measure=Message(PATIENT_COLUMNS[column].label))
    return Message(DESCRIBED_COLUMNS[column].label) if column in DESCRIBED_COLUMNS else as_message(column)


def label_of(column: str) -> str:
    """A column's label in the current language."""
    return render(column_label(column))


def heading_of(column: str) -> str:
    """The label with its unit."""
    return DESCRIBED_COLUMNS[column].heading if column in DESCRIBED_COLUMNS else label_of(column)


def table_to_json(table: pd.DataFrame) -> dict[str, list[Any]]:
    """Columns as lists, with None where JSON has no NaN."""
    return {
        column: [None if isinstance(cell, float) and not math.isfinite(cell) else cell for cell in cells]
        for column, cells in table.to_dict("list").items()
    }


def table_from_json(columns: Mapping[str, list[Any]]) -> pd.DataFrame:
    return pd.DataFrame(
        {name: [math.nan if cell is None else cell for cell in cells] for name, cells in columns.items()}
    )


def _is_class(column: str) -> bool:
    return column in CATALOGUE and CATALOGUE[column].decimals is None
