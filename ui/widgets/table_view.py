"""A table that sorts, copies to a spreadsheet and exports."""

from collections.abc import Mapping, Sequence

import pandas as pd
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QTableView

from hrvtoolbox.export.delimited import spreadsheet_text
from hrvtoolbox.system.language import tr

from ..dialogs.saving import regional_form, save_table
from ..session import Session
from .frame_model import FrameModel

_SAMPLED_ROWS = 25
_WIDEST_PX = 380
_WIDEST_NAME_PX = 190
_PADDING_PX = 22


class TableView(QTableView):
    """`name` is what a screen reader says, and what an export is called."""

    def __init__(self, session: Session, name: str, model: FrameModel | None = None) -> None:
        super().__init__(wordWrap=False)
        self.setAccessibleName(name)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.session, self.source = session, model or FrameModel(session)
        self.source.setParent(self)
        #: The columns that hold, or are headed by, a name that the user chose. They must leave room for the numbers.
        self.name_columns: tuple[str, ...] = ("file", "subject", "label")
        self.setModel(self.source)
        self.setShowGrid(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.set_lines_per_row(1)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        self.setSortingEnabled(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        copy = QAction(tr("Copy"), self, shortcutContext=Qt.ShortcutContext.WidgetShortcut)
        copy.setShortcut(QKeySequence.StandardKey.Copy)
        copy.triggered.connect(self.copy)
        export = QAction(tr("Export the table…"), self)
        export.triggered.connect(self.export)
        self.addActions([copy, export])

    def show_frame(
        self,
        frame: pd.DataFrame,
        columns: Sequence[str] | None = None,
        headings: Mapping[str, str] | None = None,
        formats: Mapping[str, str] | None = None,
    ) -> None:
        """`headings` and `formats` (such as `".2f"`) go by column. An export holds the whole frame."""
        before = [self.source.heading(name) for name in self.source.columns]
        reshaped = self.source.set_frame(frame, columns, headings, formats)
        self.fit_columns(shrink=reshaped or before != [self.source.heading(n) for n in self.source.columns])

    def fit_columns(self, *, shrink: bool = True) -> None:
        """Size the columns by their headings and a sample of the rows."""
        model, metrics = self.source, self.fontMetrics()
        sample = model.rows[:: max(1, len(model.rows) // _SAMPLED_ROWS)]
        for place, name in enumerate(model.columns):
            longest = self.widest_text(name, [model.text(row, name) for row in sample])
            lines = str(model.headerData(place, Qt.Orientation.Horizontal)).split("\n")
            wanted = max(metrics.horizontalAdvance(text) for text in (longest, *lines)) + _PADDING_PX
            width = min(wanted, _WIDEST_NAME_PX if name in self.name_columns else _WIDEST_PX)
            if shrink or width > self.columnWidth(place):
                self.setColumnWidth(place, width)

    def widest_text(self, name: str, texts: list[str]) -> str:
        """What a column must have room for, given a sample of its cells."""
        return max(texts, key=len, default="") + self.source.room_beside(name)

    def set_lines_per_row(self, lines: int) -> None:
        self.verticalHeader().setDefaultSectionSize(lines * self.fontMetrics().height() + 9)

    def export(self) -> None:
        frame = self.source.frame
        save_table(self, self.session, lambda: frame, self.accessibleName())

    def copy(self) -> None:
        """The selected cells, or all, as a spreadsheet pastes them. Several columns come with their headings."""
        model, spans = self.source, self.selectionModel().selection().toList()
        rows = sorted({row for span in spans for row in range(span.top(), span.bottom() + 1)})
        places = sorted({place for span in spans for place in range(span.left(), span.right() + 1)})
        names = [model.columns[place] for place in places] or list(model.columns)
        if len(names) > 1 and not self.session.keep_names:
            names = [name for name in names if name != "patient"]
        if len(names) > 1 and "file" in model.frame and "file" not in model.columns:
            names.insert(0, "file")
        decimal = regional_form().decimal
        lines = [[spreadsheet_text(model.heading(name)) for name in names]] if len(names) > 1 else []
        for row in rows or range(len(model.rows)):
            lines.append([self._copied(model.rows[row], name, decimal) for name in names])
        QApplication.clipboard().setText("\n".join("\t".join(line) for line in lines) + "\n")

    def _copied(self, place: int, name: str, decimal: str) -> str:
        value = self.source.values(name)[place]
        if isinstance(value, int | float) and not isinstance(value, bool):
            return f"{value:.10g}".replace(".", decimal) if value == value else ""
        return spreadsheet_text(" ".join(self.source.text(place, name).split()))
