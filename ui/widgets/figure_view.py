"""A chart in the window, with a read-out under it and a way to save it and its data."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, Literal

from matplotlib.axes import Axes
from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolButton, QWidget

from hrvtoolbox.export.pictures import save_figure
from hrvtoolbox.figures.chart import Builder, Chart
from hrvtoolbox.figures.colours import LIGHT
from hrvtoolbox.figures.theme import use_theme
from hrvtoolbox.system.language import tr

from ..dialogs.saving import ask_output, save_table, write_output
from ..session import Session, Topic
from .controls import column, label, row, tip
from .stepped_canvas import SteppedCanvas
from .zooming import Zooming


class FigureView(QWidget):
    """`name` is what a screen reader says, and what a saved file is called.

    `zoom` lets the wheel zoom and a drag pan, along x or both ways; a double click goes back.
    """

    #: There is a new `chart` and `canvas`: connect to the canvas's events again.
    chart_changed = Signal()
    #: The user has zoomed or panned these axes.
    zoomed = Signal(object)

    def __init__(self, session: Session, name: str, *, zoom: Literal["", "x", "xy"] = "") -> None:
        super().__init__(accessibleName=name)
        self.session = session
        self.chart: Chart | None = None
        self.canvas: FigureCanvasQTAgg | None = None
        self.zooming: Zooming | None = None
        #: (axes, x, y) under the pointer -> what the read-out says.
        self.describe: Callable[[Axes, float, float], str] | None = None
        #: Makes the chart that is saved, where the one on screen has been changed since it was built.
        self.builder: Builder | None = None
        self._zoom, self._theme = zoom, session.theme
        self.readout = label(role="note")
        self.readout.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._reset = QToolButton(autoRaise=True)
        self._reset.setText(tr("Show all"))
        self._reset.setToolTip(tip(tr("Scroll to zoom, drag to move, and double-click to show all.")))
        self._reset.clicked.connect(lambda: self.zooming and self.zooming.reset())
        self._holder = column()
        self._strips, self._controls = column(), row()
        footer = row((self.readout, 1), self._controls, self._reset, self._save_button())
        self.setLayout(layout := column((self._holder, 1), self._strips, footer))
        layout.setSpacing(0)
        self._reset.setVisible(bool(zoom))
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        session.changed.connect(self._follow_theme)

    def add_strip(self, strip: QWidget) -> None:
        """Put a widget as wide as the chart, such as a scroll bar, directly under it."""
        self._strips.addWidget(strip)

    def add_controls(self, *controls: QWidget) -> None:
        """Put controls in the row under the chart, between the read-out and Save."""
        for control in controls:
            self._controls.addWidget(control)

    def show_chart(self, builder: Builder) -> None:
        """Draw the chart that `builder(theme)` makes. It must only draw: compute before, in the background."""
        self._theme = self.session.theme
        use_theme(self._theme)
        chart = builder(self._theme)
        self.clear()
        self.builder, self.chart = builder, chart
        chart.figure.set_dpi(self.logicalDpiX())
        self.canvas = canvas = SteppedCanvas(chart.figure)
        canvas.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        canvas.setMinimumSize(200, 130)
        canvas.setFocusPolicy(Qt.FocusPolicy.StrongFocus if self._zoom else Qt.FocusPolicy.ClickFocus)
        canvas.setAccessibleName(self.accessibleName())
        canvas.mpl_connect("motion_notify_event", self._point)
        self._holder.addWidget(canvas)
        self.zooming = Zooming(canvas, self._zoom, self.zoomed.emit) if self._zoom else None
        self.chart_changed.emit()

    def clear(self) -> None:
        if self.canvas:
            self._holder.removeWidget(self.canvas)
            self.canvas.hide()
            self.canvas.deleteLater()
        self.builder = self.chart = self.canvas = self.zooming = None

    def save_picture(self) -> None:
        kinds = {tr("PNG picture"): ".png", tr("SVG drawing"): ".svg", "PDF": ".pdf"}
        path, _ = ask_output(self, self.session, tr("Save the figure"), self.accessibleName(), kinds)
        if path and (chart := self._for_print()):
            write_output(self.session, path, lambda path: save_figure(chart, path, self.session.profile))

    def save_data(self) -> None:
        if chart := self._for_print():
            save_table(self, self.session, chart.table, self.accessibleName())

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._follow_theme(Topic.THEME)

    def _save_button(self) -> QToolButton:
        made = QToolButton(autoRaise=True)
        made.setText(tr("Save"))
        made.setAccessibleName(tr("Save the figure"))
        made.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        made.setProperty("role", "menu")
        self.save_menu = menu = QMenu(made)
        menu.addAction(tr("Figure as PNG, SVG or PDF…"), self.save_picture)
        menu.addAction(tr("Its data as CSV or Excel…"), self.save_data)
        made.setMenu(menu)
        return made

    def _for_print(self) -> Chart | None:
        """The same view, built anew on white."""
        if not (self.builder and self.chart):
            return None
        fresh = self.builder(replace(LIGHT, section_labels=self.session.theme.section_labels))
        fresh.figure.set_size_inches(*self.chart.figure.get_size_inches())
        if self.zooming and self.zooming.is_zoomed:
            for old, new in zip(self.chart.figure.axes, fresh.figure.axes, strict=False):
                new.set(xlim=old.get_xlim(), ylim=old.get_ylim())
        return fresh

    def _follow_theme(self, topics: Topic) -> None:
        if (
            topics & Topic.THEME
            and self.builder
            and self._theme is not self.session.theme
            and self.isVisible()
        ):
            self.show_chart(self.builder)

    def _point(self, event: Any) -> None:
        if self.describe:
            self.readout.setText(
                self.describe(event.inaxes, event.xdata, event.ydata) if event.inaxes else ""
            )
