"""Excel and OpenDocument workbooks: each sheet is a table."""

import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, time, timedelta
from io import BytesIO
from pathlib import Path

from ...errors import AmbiguousTableError, NotARecordingError, ReadError
from ...messages import Message
from ...profile.settings.input import InputSettings
from ...recording import Ecg, Recording
from ..contents import read_unpacked
from ..decoding import normalise_text
from ..devices import sorin
from ..limits import check_cells
from ..probe import Probe
from ..remarks import with_note
from .grid import CELL_END, ROW_END, Grid, from_rows
from .interval_table import read_grid
from .workbook_extent import check_xls, checked_archive

ZIP_MAGIC = b"PK\x03\x04"
_OLE_MAGIC = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
_SIGNS = (
    b"xl/workbook",
    b"xl/worksheets",
    b"xl/_rels",
    b"opendocument.spreadsheet",
    "Workbook".encode("utf-16-le"),
)
_DAMAGE_ERRORS = (zipfile.BadZipFile, zlib.error, OSError, EOFError, ValueError, RuntimeError, OverflowError)


def recognises(probe: Probe) -> bool:
    if not probe.head.startswith((ZIP_MAGIC, _OLE_MAGIC)):
        return False
    return probe.path.suffix.lower() in _SUFFIXES or any(sign in probe.head for sign in _SIGNS)


def read(path: Path, settings: InputSettings) -> Recording | Ecg:
    book = Workbook(path)
    sheets = [book.index_of(settings.sheet)] if settings.sheet else book.visible
    found, failures = {}, []
    for sheet in sheets:
        try:
            found[sheet] = _read_sheet(path, book.grid(sheet), settings)
        except ReadError as error:
            failures.append(error)
    serious = [error for error in failures if not isinstance(error, NotARecordingError)]
    if len(found) > 1 or (found and any(isinstance(error, AmbiguousTableError) for error in serious)):
        cause = Message(
            "Several sheets could hold the recording. Choose one in the preview, or set input.sheet."
        )
        raise AmbiguousTableError(path, cause)
    if not found:
        raise (
            serious or failures or [NotARecordingError(path, Message("The workbook has no sheets to read."))]
        )[0]
    [(sheet, recording)] = found.items()
    if book.stray_cells:
        note = Message("Stray cells far from the table were left out: {count}.", count=book.stray_cells)
        recording = with_note(recording, note)
    if len(book.names) == 1:
        return recording
    # By number, because a sheet is often named after the patient.
    return with_note(recording, Message("Sheet {number} was read.", number=sheet + 1))


def _read_sheet(path: Path, grid: Grid, settings: InputSettings) -> Recording | Ecg:
    if len(grid) and sorin.is_export(" ".join(grid.row(0))):
        text = grid.data.translate(bytes.maketrans(f"{CELL_END}{ROW_END}".encode(), b"\t\n"))
        return sorin.read_text(path, text, settings)
    return read_grid(path, grid, settings, Message("Spreadsheet"))


class Workbook:
    def __init__(self, path: Path) -> None:
        from python_calamine import CalamineWorkbook, SheetVisibleEnum

        self.path, self.stray_cells = path, 0
        data = read_unpacked(path)
        with self._explaining_damage():
            if data.startswith(ZIP_MAGIC):
                data, self.stray_cells = checked_archive(path, data)
            else:
                check_xls(data)
            self._book = CalamineWorkbook.from_filelike(BytesIO(data))
            self.names: list[str] = list(self._book.sheet_names)
            sheets = enumerate(self._book.sheets_metadata)
            self.visible = [index for index, sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]

    def index_of(self, sheet: str) -> int:
        """A sheet by its name in any case, or by its number from 1."""
        folded = [name.strip().casefold() for name in self.names]
        if sheet.strip().casefold() in folded:
            return folded.index(sheet.strip().casefold())
        if sheet.strip().isdecimal() and 1 <= int(sheet) <= len(folded):
            return int(sheet) - 1
        cause = Message(
            "The chosen sheet is not in the workbook. Give its name, or a number from 1 to {count}.",
            count=len(folded),
        )
        raise AmbiguousTableError(self.path, cause)

    def grid(self, index: int) -> Grid:
        with self._explaining_damage():
            sheet = self._book.get_sheet_by_index(index)
            if sheet.end:
                check_cells(self.path, (sheet.end[0] + 1) * (sheet.end[1] + 1))
            rows = sheet.to_python(skip_empty_area=False)
        return from_rows(
            [_as_text(value) for value in row] if row.count("") < len(row) else [] for row in rows
        )

    @contextmanager
    def _explaining_damage(self) -> Iterator[None]:
        from python_calamine import CalamineError, PasswordError

        damaged = Message(
            "The workbook is damaged or cut off. Open it in a spreadsheet program and save it again."
        )
        try:
            yield
        except PasswordError as error:
            cause = Message("The workbook has a password. Save a copy without one.")
            raise ReadError(self.path, cause) from error
        except BaseException as error:
            # Rust's own failure, which cannot be imported.
            is_panic = type(error).__name__ == "PanicException"
            if not (is_panic or isinstance(error, (CalamineError, *_DAMAGE_ERRORS))):
                raise
            raise ReadError(self.path, damaged) from error


def _as_text(value: object) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    if isinstance(value, datetime | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    return normalise_text(str(value))
