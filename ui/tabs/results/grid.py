"""The table of results. The recordings' names are its row headers, so they stay in sight as it scrolls."""

from itertools import groupby

from PySide6.QtCore import QItemSelectionModel, QModelIndex, QRect, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QToolButton

from hrvtoolbox.system.language import tr

from ...dialogs.study_exports import export_results
from ...session import Session
from ...widgets.controls import tip
from ...widgets.status_marks import explanation
from ...widgets.table_view import TableView
from .model import ICON_COLUMNS, ResultsModel

_NAMES_PX = (90, 230)
#: Two lines of this many letters hold a recording's main finding.
_FINDINGS_LETTERS = 52
_TEXT_COLUMNS = ("finding_level", "status", "findings", "message")


class ResultsTable(TableView):
    def __init__(self, session: Session) -> None:
        self.results = ResultsModel(session)
        super().__init__(session, tr("Results"), self.results)
        self._descending = True
        self.setCornerButtonEnabled(False)
        self.verticalHeader().show()
        self.verticalHeader().setHighlightSections(False)
        self.verticalHeader().setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.verticalHeader().setSectionResizeMode(self.verticalHeader().ResizeMode.Fixed)
        self.corner = QToolButton(self, autoRaise=True)
        self.corner.setText(tr("Recording"))
        self.corner.setToolTip(tip(tr("Sort the recordings by name.")))
        self.corner.clicked.connect(self._sort_by_name)
        self.selectionModel().currentRowChanged.connect(self._choose)

    def fit_columns(self, *, shrink: bool = True) -> None:
        """With the findings in words, each row has two lines."""
        self.setWordWrap("findings" in self.results.columns)
        self.set_lines_per_row(2 if self.wordWrap() else 1)
        super().fit_columns(shrink=shrink)
        longest = max(
            [self.corner.text(), *(self.session.name(entry.path) for entry in self.session.entries)], key=len
        )
        width = self.fontMetrics().horizontalAdvance(longest) + 24
        self.verticalHeader().setFixedWidth(min(max(width, _NAMES_PX[0]), _NAMES_PX[1]))
        self._fit_findings()

    def widest_text(self, name: str, texts: list[str]) -> str:
        """In a row of two lines, the words beside a mark take both, which leaves more room for the findings."""
        if self.wordWrap() and name in ICON_COLUMNS:
            texts = [line for text in texts for line in text.split(" ", 1)]
        return super().widest_text(name, texts)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit_findings()

    def show_current(self) -> None:
        current, model, index = self.session.current, self.results, self.currentIndex()
        if current is None or (index.isValid() and model.path(index.row()) == current.path):
            return
        row = next((row for row in range(len(model.rows)) if model.path(row) == current.path), -1)
        flags = QItemSelectionModel.SelectionFlag
        # A recording that is current only as the first in the list must not push the worst out of sight.
        self.setAutoScroll(self.session.user_chose)
        self.selectionModel().setCurrentIndex(model.index(row, max(index.column(), 0)), flags.ClearAndSelect)
        self.setAutoScroll(True)

    def rows_in_view(self) -> range:
        last = self.rowAt(self.viewport().height() - 1)
        return range(max(self.rowAt(0), 0), last + 1 if last >= 0 else len(self.results.rows))

    def export(self) -> None:
        export_results(self, self.session)

    def paintEvent(self, event: QPaintEvent) -> None:
        """A row without values has room for its cause, where the eye falls."""
        super().paintEvent(event)
        model, view = self.results, self.viewport()
        runs = groupby(range(len(model.columns)), lambda place: model.columns[place] in _TEXT_COLUMNS)
        blank = max((list(places) for is_text, places in runs if not is_text), key=len, default=None)
        if blank is None:
            return
        left, is_last = self.columnViewportPosition(blank[0]), blank[-1] == len(model.columns) - 1
        right = view.width() if is_last else self.columnViewportPosition(blank[-1] + 1)
        with QPainter(view) as painter:
            painter.setPen(QColor(self.session.theme.muted))
            for row in self.rows_in_view():
                if self.session.status(model.path(row)) in ("error", "skipped"):
                    place = QRect(
                        0, self.rowViewportPosition(row), min(right, view.width()), self.rowHeight(row)
                    )
                    place.setLeft(max(left, 0) + 4)
                    cause = explanation(self.session, model.path(row))
                    cause = self.fontMetrics().elidedText(cause, Qt.TextElideMode.ElideRight, place.width())
                    painter.drawText(place, Qt.AlignmentFlag.AlignVCenter, cause)

    def updateGeometries(self) -> None:
        super().updateGeometries()
        if hasattr(self, "corner"):
            self.corner.setGeometry(
                1, 1, self.verticalHeader().width() - 1, self.horizontalHeader().height() - 1
            )

    def _fit_findings(self) -> None:
        """The findings take the room that the other columns leave, and never too little to be read."""
        if "findings" in self.results.columns:
            place = self.results.columns.index("findings")
            spare = self.viewport().width() - self.horizontalHeader().length() + self.columnWidth(place)
            self.setColumnWidth(place, max(spare, _FINDINGS_LETTERS * self.fontMetrics().averageCharWidth()))

    def _choose(self, index: QModelIndex) -> None:
        if index.isValid():
            self.session.select(self.results.path(index.row()))

    def _sort_by_name(self) -> None:
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self._descending = not self._descending
        self.results.sort_by("file", descending=self._descending)
