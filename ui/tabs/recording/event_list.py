"""The events of a recording, the worst first, under a count of each kind that serves as the filter."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt
from PySide6.QtGui import QColor, QFont, QPixmap
from PySide6.QtWidgets import QHeaderView, QTableView, QTreeWidget, QTreeWidgetItem, QWidget

from hrvtoolbox.figures.trace_marks import grouped, kind_colour
from hrvtoolbox.system.language import render, tr
from hrvtoolbox.views.events import LIST_NAMES, Event, EventLists, place_of

from ...session import Session, Topic
from ...widgets.controls import button, column, label, row, tip
from ...widgets.frame_model import DISPLAY, ROOT, TOOLTIP, Index
from .focus import Focus

_Role, _Resize = Qt.ItemDataRole, QHeaderView.ResizeMode
#: Half a row shows that there are more.
_MOST_KINDS_SHOWN = 11.5
_SWATCH_PX = 8
#: The list is made wide enough for this many of its first events. That of all episodes opens with one of each kind.
_MEASURED_ROWS = 30


class _Events(QAbstractTableModel):
    def __init__(self, focus: Focus) -> None:
        super().__init__(focus)
        self._focus = focus
        self.events: Sequence[Event] = []

    def show(self, events: Sequence[Event]) -> None:
        self.beginResetModel()
        self.events = events
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.events)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 3

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        event = self.events[index.row()]
        if role == DISPLAY:
            return (event.short_name, self._focus.clock(event.start_s), event.size)[index.column()]
        if role == TOOLTIP:
            return tip(self._focus.describe_event(event))
        if role == _Role.FontRole and event.is_rejected:
            font = QFont()
            font.setStrikeOut(True)
            return font
        return None


class EventList(QWidget):
    def __init__(self, session: Session, focus: Focus) -> None:
        super().__init__()
        self._session, self._focus = session, focus
        self._lists: EventLists = {"all": []}
        self.kind = "all"
        #: The row that was last gone to. If its event has left the list since, halfway to the row before.
        self._place: float = -1
        self._filling = False
        self.kinds = QTreeWidget(columnCount=2)
        self.kinds.setRootIsDecorated(False)
        self.kinds.setAccessibleName(tr("Kinds of event"))
        self.kinds.setHeaderHidden(True)
        self.kinds.header().setStretchLastSection(False)
        self.kinds.header().setSectionResizeMode(0, _Resize.Stretch)
        self.kinds.header().setSectionResizeMode(1, _Resize.ResizeToContents)
        self.kinds.currentItemChanged.connect(self._follow_kind)
        self.kinds.itemClicked.connect(self._follow_kind)
        self._model = _Events(focus)
        self.table = self._new_table()
        self.place = label(role="note")
        self.previous = button(
            tr("Previous"), lambda: self.step(-1), hint=tr("The key {key} does the same.", key="K")
        )
        self.next = button(tr("Next"), lambda: self.step(1), hint=tr("The key {key} does the same.", key="J"))
        self.setLayout(column(self.kinds, (self.table, 1), row((self.place, 1), self.previous, self.next)))
        focus.changed.connect(self._follow_focus)
        session.changed.connect(lambda topics: self._fill_kinds() if topics & Topic.THEME else None)

    @property
    def _last_event(self) -> Event | None:
        return self._model.events[int(self._place)] if self._place >= 0 and self._place % 1 == 0 else None

    def show_lists(self, lists: EventLists, *, another: bool) -> None:
        """Take the lists anew, and keep the place unless they are of `another` recording."""
        before = self._last_event
        self._lists = lists
        if another or self.kind not in lists:
            self.kind, self._place, before = "all", -1, None
        scrolled = 0 if another else self.table.verticalScrollBar().value()
        self._fill_kinds()
        self._list_events()
        if before:
            place = place_of(before, self._model.events)
            self._place = self._place - 0.5 if place is None else place
        self.table.doItemsLayout()
        self.table.verticalScrollBar().setValue(scrolled)
        self._follow_focus()

    def show_kind(self, kind: str | None) -> None:
        """List one kind, or all episodes if there is none of it, and go to the worst."""
        akin = {"unreadable": "lost", "af": "flutter", "paced": "P"}.get(kind or "")
        self.kind, self._place = next(one for one in (kind, akin, "all") if one and one in self._lists), -1
        self._highlight_kind()
        self._list_events()
        self._go(0) if self._model.events else self._follow_focus()

    def step(self, direction: int) -> None:
        """Go to the next event, or with -1 to the previous one."""
        place = round(self._place + (direction / 2 if self._place % 1 else direction))
        if 0 <= place < len(self._model.events):
            self._go(place)
        else:
            self._session.notice.emit(tr("This is the end of the list."))

    def _new_table(self) -> QTableView:
        table = QTableView(wordWrap=False, showGrid=False)
        table.setTabKeyNavigation(False)
        table.setAlternatingRowColors(True)
        table.setAccessibleName(tr("Events"))
        table.setModel(self._model)
        table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        table.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        table.horizontalHeader().hide()
        table.horizontalHeader().setResizeContentsPrecision(_MEASURED_ROWS)
        for place, mode in enumerate((_Resize.Stretch, _Resize.ResizeToContents, _Resize.ResizeToContents)):
            table.horizontalHeader().setSectionResizeMode(place, mode)
        table.verticalHeader().hide()
        table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        table.selectionModel().selectionChanged.connect(self._follow_selection)
        table.clicked.connect(self._follow_click)
        table.activated.connect(self._follow_click)
        return table

    def _list_events(self) -> None:
        table = self.table
        self._model.show(self._lists[self.kind])
        border_px = table.verticalScrollBar().sizeHint().width() + 2 * table.frameWidth()
        table.setMinimumWidth(sum(map(table.sizeHintForColumn, range(self._model.columnCount()))) + border_px)

    def _fill_kinds(self) -> None:
        kinds = self.kinds
        kinds.blockSignals(True)
        kinds.clear()
        for name, events in self._lists.items():
            item = QTreeWidgetItem(kinds, [render(LIST_NAMES[name]), grouped(len(events))])
            item.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            swatch = QPixmap(_SWATCH_PX, _SWATCH_PX)
            swatch.fill(QColor("transparent" if name == "all" else kind_colour(name, self._session.theme)))
            item.setIcon(0, swatch)
        kinds.blockSignals(False)
        kinds.setFixedHeight(int(min(len(self._lists), _MOST_KINDS_SHOWN) * kinds.sizeHintForRow(0)) + 4)
        self._highlight_kind()

    def _highlight_kind(self) -> None:
        self._filling = True
        self.kinds.setCurrentIndex(self.kinds.model().index(list(self._lists).index(self.kind), 0))
        self._filling = False

    def _follow_kind(self) -> None:
        if not self._filling:
            self.show_kind(list(self._lists)[self.kinds.currentIndex().row()])

    def _follow_selection(self) -> None:
        if not self._filling and (rows := self.table.selectionModel().selectedRows()):
            self._go(rows[0].row())

    def _follow_click(self, index: QModelIndex) -> None:
        self._go(index.row())

    def _go(self, place: int) -> None:
        self._place = place
        self._focus.choose_event(self._model.events[place])

    def _follow_focus(self) -> None:
        events, chosen = self._model.events, self._focus.current
        if chosen and chosen != self._last_event:
            found = place_of(chosen, events)
            self._place, chosen = (self._place, None) if found is None else (found, chosen)
        self._filling = True
        self.table.selectRow(int(self._place)) if chosen else self.table.clearSelection()
        self._filling = False
        counted = tr("{number} of {count}", number=int(self._place) + 1, count=len(events))
        self.place.setText(counted if chosen else "" if events else tr("None was found."))
        for control in (self.previous, self.next):
            control.setEnabled(bool(events))
