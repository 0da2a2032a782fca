"""The groups of beats of one shape, as tiles on which their complexes lie over each other."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QPointF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPixmap, QShowEvent
from PySide6.QtWidgets import QListWidget, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from hrvtoolbox.figures.trace_marks import class_colour, grouped
from hrvtoolbox.system.language import tr
from hrvtoolbox.views.beat_marks import class_counts, classes_at
from hrvtoolbox.views.shapes import ShapeGroup

from ...session import Session
from ...session.jobs import JobSlot
from ...widgets.controls import column, label, tip
from ...widgets.frame_model import Index
from .focus import Focus

_TILE_WIDTH_PX, _TILE_HEIGHT_PX, _INSET_PX = 142, 128, 5


class _Tiles(QStyledItemDelegate):
    """Draws a group when it comes into view, and keeps the picture."""

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(parent)
        self._session = session
        #: Each group, with the class that most of its beats have.
        self.groups: list[tuple[ShapeGroup, str]] = []
        self.pictures: dict[tuple[ShapeGroup, str], QPixmap] = {}

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(_TILE_WIDTH_PX, _TILE_HEIGHT_PX)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        theme, (group, name) = self._session.theme, self.groups[index.row()]
        is_chosen = option.state & QStyle.StateFlag.State_Selected
        painter.setPen(QPen(QColor(theme.accent if is_chosen else theme.grid), 2 if is_chosen else 1))
        painter.drawRect(option.rect.adjusted(1, 1, -1, -1))
        area = option.rect.adjusted(_INSET_PX, _INSET_PX, -_INSET_PX, -_INSET_PX)
        painter.setPen(QColor(theme.text))
        painter.drawText(
            area,
            Qt.AlignmentFlag.AlignTop,
            option.fontMetrics.elidedText(index.data(), Qt.TextElideMode.ElideRight, area.width()),
        )
        area.setTop(area.top() + option.fontMetrics.height())
        key = (group, class_colour(name, theme) if name else theme.muted)
        if key not in self.pictures:
            self.pictures[key] = _overlay(*key, area.size(), painter.device().devicePixelRatio())
        painter.drawPixmap(area.topLeft(), self.pictures[key])


def _overlay(group: ShapeGroup, colour: str, size: QSize, ratio: float) -> QPixmap:
    picture = QPixmap(size * ratio)
    picture.setDevicePixelRatio(ratio)
    picture.fill(Qt.GlobalColor.transparent)
    ink = QColor(colour)
    ink.setAlphaF(max(len(group.outlines) ** -0.5, 0.3))
    across = np.linspace(0, size.width(), group.outlines.shape[-1]).tolist()
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(ink, 0))
        for outline in group.outlines.reshape(-1, len(across)):
            painter.drawPolyline(list(map(QPointF, across, ((1 - outline) * size.height()).tolist())))
    return picture


class ShapeList(QWidget):
    """The groups are sought when they are first shown: for a labelled record, that takes a pass over its ECG."""

    def __init__(self, session: Session, focus: Focus) -> None:
        super().__init__()
        self._focus, self._job = focus, JobSlot(session.jobs, self)
        self._source: object = None
        self._find: Callable[[], list[ShapeGroup]] | None = None
        self._groups: list[ShapeGroup] = []
        self._chosen_s: object = None
        self.tiles = QListWidget()
        self.tiles.setViewMode(QListWidget.ViewMode.IconMode)
        self.tiles.setUniformItemSizes(True)
        self.tiles.setAccessibleName(tr("Groups of beats of one shape"))
        self.tiles.setMovement(QListWidget.Movement.Static)
        self.tiles.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.tiles.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        self._delegate = _Tiles(session, self)
        self.tiles.setItemDelegate(self._delegate)
        self.tiles.itemSelectionChanged.connect(self._choose)
        self.note = label(role="note", wrap=True)
        self.setLayout(column(self.note, (self.tiles, 1)))
        focus.changed.connect(self._follow_focus)

    def show_source(self, source: object, find: Callable[[], list[ShapeGroup]] | None) -> None:
        """`find` gives the groups, which stay while `source` does. It is None where there is no ECG."""
        if source != self._source:
            self._source, self._find = source, find
            self._job.cancel()
            self._take([])
            self.note.setText(
                tr("Working…") if find else tr("Shapes need an ECG. This file has only intervals.")
            )
        self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        if find := self._find:
            self._find = None
            self._job.start(lambda _: find(), self._take, self.note.setText)
        self._write_captions()

    def _take(self, groups: list[ShapeGroup]) -> None:
        self._groups = groups
        self._delegate.pictures.clear()
        self.tiles.blockSignals(True)
        self.tiles.clear()
        self.tiles.addItems([""] * len(groups))
        self.tiles.blockSignals(False)
        self.note.setText(
            tr("Choose a group. J and K go through its beats; N, S, V, P or Q relabels them all.")
        )
        self._write_captions()

    def _write_captions(self) -> None:
        """The caption of each group counts its beats by the classes that they have now."""
        self._delegate.groups = []
        for place, group in enumerate(self._groups):
            assert self._focus.review
            counts = class_counts(classes_at(self._focus.review, group.time_s))
            names = sorted(counts, key=counts.__getitem__, reverse=True)
            self._delegate.groups.append((group, names[0] if names else ""))
            item = self.tiles.item(place)
            item.setText("  ".join(f"{name} {grouped(counts[name])}" for name in names) or "0")
            item.setToolTip(tip(self._focus.describe_beats(group.time_s)))

    def _choose(self) -> None:
        if chosen := [self._groups[index.row()].time_s for index in self.tiles.selectedIndexes()]:
            self._chosen_s = times_s = np.sort(np.concatenate(chosen))
            self._focus.choose_beats(times_s)

    def _follow_focus(self) -> None:
        if self._focus.beats_s is not self._chosen_s:
            self.tiles.clearSelection()
