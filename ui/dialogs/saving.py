"""Ask where a table is to go, and write it there in the background."""

import os
import sys
from collections.abc import Callable, Mapping

import pandas as pd
from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QWidget

from hrvtoolbox.errors import HrvError, WriteError
from hrvtoolbox.export.delimited import STANDARD, CsvForm
from hrvtoolbox.export.table_file import Table, write_table
from hrvtoolbox.system.guard import check_target, protect_inputs
from hrvtoolbox.system.language import render, tr

from ..session import Session
from . import prompts


def save_table(
    parent: QWidget,
    session: Session,
    table: Callable[[], Table],
    name: str,
    sheets: Callable[[], Mapping[str, pd.DataFrame]] = dict,
) -> None:
    """`table` and `sheets` are called on a background thread, once the user has chosen a file."""
    regional = tr("CSV for Excel on this computer")
    kinds = {
        tr("Excel workbook"): ".xlsx",
        tr("Standard CSV"): ".csv",
        regional: ".csv",
        tr("MATLAB file"): ".mat",
    }
    path, kind = ask_output(parent, session, tr("Export the table"), name, kinds)
    if not path:
        return
    form, profile = regional_form() if kind == regional else STANDARD, session.profile
    session.jobs.start(
        lambda _: write_table(
            table(), path, profile, form=form, sheets=sheets() if kinds[kind] == ".xlsx" else {}
        ),
        lambda _: session.notice.emit(tr("Saved {name}.", name=path)),
        session.failed.emit,
        tr("Saving"),
    )


def write_output(session: Session, path: str, write: Callable[[str], object]) -> None:
    """Write a small file at once, and tell the user that it is saved or why it is not."""
    try:
        write(path)
    except HrvError as error:
        session.failed.emit(render(error.message))
    else:
        session.notice.emit(tr("Saved {name}.", name=path))


def ask_output(
    parent: QWidget, session: Session, title: str, name: str, kinds: Mapping[str, str]
) -> tuple[str, str]:
    """`prompts.ask_save`, with the guard's refusal before the work and not after it."""
    path, kind = prompts.ask_save(parent, title, name, kinds)
    if path and os.path.lexists(path):
        protect_inputs(entry.path for entry in session.entries if session.status(entry.path) != "skipped")
        try:
            check_target(path)
        except WriteError as error:
            prompts.tell_error(parent, render(error.message))
            return "", kind
    return path, kind


def regional_form() -> CsvForm:
    """Excel parts the columns of a CSV file by the system's list separator."""
    separator = None
    if sys.platform == "win32":
        import winreg
        from contextlib import suppress

        with (
            suppress(OSError),
            winreg.OpenKey(winreg.HKEY_CURRENT_USER, r"Control Panel\International") as key,
        ):
            separator = winreg.QueryValueEx(key, "sList")[0]
    return CsvForm.regional("," if QLocale.system().decimalPoint() == "," else ".", separator)
