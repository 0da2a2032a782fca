"""The upper plot: heart rate or intervals, on which a beat or a range is chosen."""

from typing import cast

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPen
from PySide6.QtWidgets import QToolButton

from hrvtoolbox.figures.chart import Chart
from hrvtoolbox.figures.colours import LIGHT, Theme
from hrvtoolbox.figures.interval_trace import Quantity, recording_chart, shown_as
from hrvtoolbox.system.language import tr
from hrvtoolbox.views.events import Event

from ...session import Session
from ...widgets.controls import Choice, tip
from .focus import Focus, Range
from .surface import Surface
from .time_plot import TimePlot

#: How near the pointer must be to a point or an edge to take it.
_REACH_PX = 7
#: A click this near to the top is on a section's label.
_LABEL_PX = 20
#: The strip of episodes at the bottom, and the ticks of selected beats at the top.
_STRIP_PX, _TICK_PX = 10, 7
_SMALLEST_PRINT_IN = (10, 3.5)


class IntervalPlot(TimePlot):
    #: An edge of the chosen episode was dragged: its new start and end.
    episode_resized = Signal(float, float)

    def __init__(self, session: Session, focus: Focus) -> None:
        super().__init__(session, tr("Heart rate over time"), focus)
        #: The range that the ECG strip shows, if there is one.
        self.strip_s: Range | None = None
        self._anchor_s: float | None = None
        self._resizing = False
        self.shown = Choice(tr("What to show"), {"bpm": tr("Heart rate"), "ms": tr("Intervals")})
        self.shown.activated.connect(self.redraw)
        self.selecting = QToolButton(autoRaise=True)
        self.selecting.setText(tr("Select a range"))
        self.selecting.setCheckable(True)
        self.selecting.setToolTip(
            tip(tr("Click here, then drag over the plot. Dragging with Shift held does the same."))
        )
        self.show_all = QToolButton(autoRaise=True)
        self.show_all.setText(tr("Show all"))
        self.show_all.setToolTip(tip(tr("Scroll to zoom, drag to move, and double-click to show all.")))
        self.show_all.clicked.connect(self.home)
        self.add_controls(self.shown, self.selecting, self.show_all)

    @property
    def quantity(self) -> Quantity:
        return cast(Quantity, self.shown.value)

    @property
    def is_whole(self) -> bool:
        return self.width_s >= self.extent_s[1] - self.extent_s[0] - 1e-6

    def redraw(self) -> None:
        """Draw the review and the sections that the focus now holds."""
        if review := self.focus.review:
            self.extent_s = review.extent_s
            self.follow_session()
            self.show_chart(lambda theme: self._chart(theme, names_episodes=False))

    def _for_print(self) -> Chart | None:
        """On screen the list of events is the key to the episodes, and on paper the legend."""
        if not self.chart:
            return None
        chart = self._chart(LIGHT, names_episodes=True)
        chart.figure.set_size_inches(np.maximum(self.chart.figure.get_size_inches(), _SMALLEST_PRINT_IN))
        return chart

    def _chart(self, theme: Theme, *, names_episodes: bool) -> Chart:
        assert self.focus.review
        return recording_chart(
            self.focus.review,
            theme,
            sections=self.focus.sections,
            quantity=self.quantity,
            range_s=self.range_s,
            names_episodes=names_episodes,
        )

    def follow_session(self) -> None:
        start_s, end_s = self.session.time_range or self.extent_s
        self.show_range(start_s, end_s - start_s)

    def home(self) -> None:
        self.go(self.extent_s[0], self.extent_s[1] - self.extent_s[0])

    def pressed(self, event: QMouseEvent) -> None:
        time_s = self.time_at(event.position().x())
        shift = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        self._anchor_s = self._far_edge(time_s)
        self._resizing = bool(
            self._anchor_s is not None and self.focus.current and self.focus.current.episode
        )
        # With the whole recording in view there is nothing to move, so a drag selects.
        if self._anchor_s is None and (shift or self.selecting.isChecked() or self.is_whole):
            self._anchor_s = self._snapped(time_s)

    def dragged(self, at: QPointF, from_s: float) -> None:
        if self._anchor_s is None:
            super().dragged(at, from_s)
        else:
            self.focus.choose_range(self._anchor_s, self._snapped(self.time_at(at.x())))

    def dropped(self, event: QMouseEvent) -> None:
        self.selecting.setChecked(False)
        if self._resizing and self.focus.range_s:
            self.episode_resized.emit(*self.focus.range_s)

    def clicked(self, at: QPointF) -> None:
        assert self.surface and self.focus.review
        time_s, row = self.time_at(at.x()), self._row_at(at)
        ranges_s = list(self.focus.review.edits.excluded_s)
        if at.y() < self.surface.area.top() + _LABEL_PX:
            ranges_s[:0] = [(section.start_s, section.end_s) for section in self.focus.sections]
        if event := self._episode_at(at):
            self.focus.choose_event(event)
        elif under := next((pair for pair in ranges_s if pair[0] <= time_s <= pair[1]), None):
            self.focus.choose_range(*under)
        else:
            self.focus.choose_beat(None if row is None else self.focus.review.recording.time_s[row])

    def double_clicked(self, event: QMouseEvent) -> None:
        self.home()

    def hovered(self, at: QPointF) -> str:
        assert self.focus.review
        time_s, row = self.time_at(at.x()), self._row_at(at)
        on_edge = self._far_edge(time_s) is not None
        self.glass.setCursor(Qt.CursorShape.SizeHorCursor if on_edge else Qt.CursorShape.CrossCursor)
        if event := self._episode_at(at):
            return self.focus.describe_event(event)
        if gap := self._gap_at(time_s):
            return tr(
                "No beats from {start} to {end}", start=self.focus.clock(gap[0]), end=self.focus.clock(gap[1])
            )
        return "" if row is None else self.focus.describe_row(row)

    def paint_focus(self, painter: QPainter, surface: Surface) -> None:
        area, focus = surface.area, self.focus

        def band(range_s: Range) -> QRectF:
            left, right = np.clip(surface.x_of(np.array(range_s)), area.left() - 5, area.right() + 5)
            return QRectF(left, area.top() - 2, max(right - left, 2), area.height() + 4)

        if self.strip_s:
            painter.fillRect(band(self.strip_s), self.colour("text", 0.07))
            painter.fillRect(band(self.strip_s).adjusted(-1, 0, 1, 1 - area.height()), self.colour("text"))
        if focus.range_s:
            painter.setPen(QPen(self.colour("accent"), 1.2))
            painter.setBrush(self.colour("accent", 0.14))
            painter.drawRect(band(focus.range_s))
        if focus.beats_s is not None:
            painter.setPen(QPen(self.colour("text", 0.6), 1))
            for x in np.unique(np.round(surface.x_of(focus.beats_s).clip(area.left() - 5, area.right() + 5))):
                painter.drawLine(QPointF(x, area.top()), QPointF(x, area.top() + _TICK_PX))
        if focus.review and (row := focus.row) is not None:
            recording = focus.review.recording
            value = shown_as(recording.rr_ms[row : row + 1], self.quantity)[0]
            painter.setPen(QPen(self.colour("text"), 1.6))
            painter.drawEllipse(QPointF(surface.x_of(recording.time_s[row]), surface.y_of(value)), 7, 7)

    def _row_at(self, at: QPointF) -> int | None:
        """The point nearest to the pointer. Rejected ones are drawn larger, and so are easier to hit."""
        assert self.surface and self.focus.review
        review, time_s, reach_s = self.focus.review, self.time_at(at.x()), self.seconds_in(_REACH_PX)
        rows = review.rows_between(time_s - reach_s, time_s + reach_s)
        if rows.start == rows.stop:
            return None if self._gap_at(time_s) else review.row_near(time_s)
        across = self.surface.x_of(review.recording.time_s[rows]) - at.x()
        up = self.surface.y_of(shown_as(review.recording.rr_ms[rows], self.quantity)) - at.y()
        return rows.start + int(np.argmin(np.hypot(across, up) - 4 * (review.reasons[rows] != 0)))

    def _episode_at(self, at: QPointF) -> Event | None:
        """The worst episode in the strip along the bottom."""
        assert self.surface and self.focus.review
        if at.y() < self.surface.area.bottom() - _STRIP_PX:
            return None
        time_s, reach_s = self.time_at(at.x()), self.seconds_in(2)
        under = (
            one for one in self.focus.review.events if one.start_s - reach_s <= time_s <= one.end_s + reach_s
        )
        return next((Event(one.kind, one.start_s, one.end_s, one) for one in under), None)

    def _gap_at(self, time_s: float) -> Range | None:
        """The gap at a time, if it is wide enough to be seen."""
        assert self.focus.review
        first_s, last_s = self.focus.review.gaps_s.T
        found = np.flatnonzero(
            (first_s < time_s) & (time_s < last_s) & (last_s - first_s > self.seconds_in(2))
        )
        return (first_s[found[0]], last_s[found[0]]) if found.size else None

    def _far_edge(self, time_s: float) -> float | None:
        """If `time_s` is on an edge of the selection, its other edge."""
        if edges_s := self.focus.range_s:
            near_s, far_s = sorted(edges_s, key=lambda edge_s: abs(edge_s - time_s))
            if abs(near_s - time_s) <= self.seconds_in(_REACH_PX / 2):
                return far_s
        return None

    def _snapped(self, time_s: float) -> float:
        """A selection starts and ends on a section's border when it comes near, so that sections can touch."""
        time_s = min(max(time_s, self.extent_s[0]), self.extent_s[1])
        borders_s = [edge for section in self.focus.sections for edge in (section.start_s, section.end_s)]
        border_s = min(borders_s, key=lambda edge_s: abs(edge_s - time_s), default=time_s)
        return border_s if abs(border_s - time_s) <= self.seconds_in(_REACH_PX) else time_s
