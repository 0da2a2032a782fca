"""The recordings, with what the user says about each, to type in or paste into as in a spreadsheet."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemDelegate, QApplication, QHeaderView, QWidget

from hrvtoolbox.errors import DataError
from hrvtoolbox.messages import listed
from hrvtoolbox.system.language import render, tr
from hrvtoolbox.tables.matching import match_names

from ..session import Session
from .frame_model import DISPLAY, FrameModel, Index
from .table_view import TableView

#: Each editable field of an entry, and what turns typed text into its value or raises `DataError`.
Parsers = Mapping[str, Callable[[str], object]]
_Cell = tuple[str, str, str]


class _EntryModel(FrameModel):
    typed = Signal(str, str, str)

    def __init__(self, session: Session, editable: Sequence[str]) -> None:
        super().__init__(session)
        self._editable = editable

    def path(self, row: int) -> str:
        return str(self.values("file")[self.rows[row]])

    def flags(self, index: Index) -> Qt.ItemFlag:
        editable = index.isValid() and self.columns[index.column()] in self._editable
        return super().flags(index) | (Qt.ItemFlag.ItemIsEditable if editable else Qt.ItemFlag.NoItemFlags)

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        return super().data(index, DISPLAY if role == Qt.ItemDataRole.EditRole else role)

    def setData(self, index: Index, value: Any, role: int = Qt.ItemDataRole.EditRole) -> bool:
        # Opening a cell and leaving it must not round its value to the digits shown.
        if value != self.data(index):
            self.typed.emit(self.path(index.row()), self.columns[index.column()], str(value))
        return True


class EntryTable(TableView):
    """Every edit is one undoable step. Pasted rows that begin with a recording's name go to that recording."""

    #: Why an edit was refused, or what it left out; empty after one that went well.
    remarked = Signal(str)

    def __init__(self, session: Session, name: str, parsers: Parsers) -> None:
        self._entries = _EntryModel(session, list(parsers))
        super().__init__(session, name, self._entries)
        self._parsers = parsers
        self._entries.typed.connect(self._fill_selected)
        self.setEditTriggers(self.editTriggers() | TableView.EditTrigger.SelectedClicked)
        self.setShowGrid(True)
        for title, keys, act in (
            (tr("Paste"), QKeySequence.StandardKey.Paste, self.paste),
            (tr("Clear"), QKeySequence.StandardKey.Delete, self.clear_cells),
        ):
            action = QAction(title, self, shortcutContext=Qt.ShortcutContext.WidgetShortcut)
            action.setShortcut(keys)
            action.triggered.connect(act)
            self.insertAction(self.actions()[-1], action)

    @property
    def paths(self) -> list[str]:
        """In the order shown."""
        return [self._entries.path(row) for row in range(self._entries.rowCount())]

    def show_entries(self, others: Mapping[str, str] | None = None) -> None:
        """Show the usable recordings. `others` are further columns of the results, with their headings."""
        table, others = self.session.table, others or {}
        usable = table["file"].isin([entry.path for entry in self.session.usable_entries])
        columns = ["file", *self._parsers, *(name for name in others if name in table)]
        self.show_frame(table.loc[usable, columns], headings=others, formats={"target": ".2f"})
        self.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for place in range(1, 1 + len(self._parsers)):
            self.setColumnWidth(place, max(self.columnWidth(place), 64 if len(self._parsers) == 1 else 130))

    def entry_changes(self, cells: dict[str, dict[str, Any]]) -> dict[str, dict[str, Any]]:
        """The changes of entries that new values, by path and column, stand for."""
        return cells

    def paste(self) -> None:
        rows = [line.split("\t") for line in QApplication.clipboard().text().splitlines()]
        fields = list(self._parsers)[max(0, self.currentIndex().column() - 1) :] or list(self._parsers)
        if len(rows) == 1 and len(rows[0]) == 1 and self.currentIndex().isValid():
            self._fill_selected(self._entries.path(self.currentIndex().row()), fields[0], rows[0][0])
            return
        if rows and len(rows[0]) > len(fields):
            self._paste_by_name(rows, fields)
            return
        if len(rows) > 1 and rows[0][0].strip().casefold() in (
            fields[0],
            self._entries.heading(fields[0]).casefold(),
        ):
            del rows[0]
        paths = self.paths[max(0, self.currentIndex().row()) :]
        if len(rows) > len(paths):
            sentence = tr(
                "Nothing was pasted: there are {n} rows to paste, and room for {room} from this cell down.",
                n=len(rows),
                room=len(paths),
            )
            self.remarked.emit(sentence)
            return
        self._change(_cells(dict(zip(paths, rows, strict=False)), fields))

    def clear_cells(self) -> None:
        cells = (
            (self._entries.path(at.row()), self._entries.columns[at.column()])
            for at in self.selectedIndexes()
        )
        self._change([(path, field, "") for path, field in cells if field in self._parsers])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Backspace:
            self.clear_cells()
        else:
            super().keyPressEvent(event)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """Enter moves down, so that a column can be typed without a pause."""
        super().closeEditor(editor, hint)
        below = self.currentIndex().siblingAtRow(self.currentIndex().row() + 1)
        if hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache and below.isValid():
            self.setCurrentIndex(below)

    def _fill_selected(self, path: str, field: str, text: str) -> None:
        """A value that is given to one of several selected cells of a column goes to them all."""
        model = self._entries
        selected = [
            model.path(at.row()) for at in self.selectedIndexes() if model.columns[at.column()] == field
        ]
        self._change([(one, field, text) for one in (selected if path in selected else [path])])

    def _paste_by_name(self, rows: list[list[str]], fields: list[str]) -> None:
        matches = match_names([cells[0] for cells in rows], self.paths)
        once = {
            path: rows[at[0]][1:]
            for path, at in matches.rows.items()
            if len({tuple(rows[n]) for n in at}) == 1
        }
        used = {at for path in once for at in matches.rows[path]}
        lost = listed(cells[0] for at, cells in enumerate(rows) if at not in used and cells[0].strip())
        remark = tr("These rows do not name one recording, and were not pasted: {names}.", names=lost)
        self._change(_cells(once, fields), remark if lost else "")

    def _change(self, cells: Sequence[_Cell], remark: str = "") -> None:
        changes: dict[str, dict[str, object]] = {}
        for path, field, text in cells:
            try:
                changes.setdefault(path, {})[field] = self._parsers[field](text)
            except DataError as error:
                self.remarked.emit(f"{self.session.name(path)}: {render(error.message)}")
                return
        self.session.update_entries(
            self.entry_changes(changes), tr("Edit the table “{name}”", name=self.accessibleName())
        )
        self.remarked.emit(remark)


def _cells(rows: Mapping[str, Sequence[str]], fields: Sequence[str]) -> list[_Cell]:
    return [(path, *cell) for path, texts in rows.items() for cell in zip(fields, texts, strict=False)]
