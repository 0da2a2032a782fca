"""Every text that a widget shows, with its menus, tooltips, tables and figures."""

import html
import re

from matplotlib.axis import Axis
from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
from matplotlib.text import Text
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QListView, QTabBar, QTableView, QTreeWidget, QWidget

_PROPERTIES = (
    "text", "plainText", "title", "windowTitle", "toolTip", "placeholderText", "accessibleName",
    "prefix", "suffix", "specialValueText",
)  # fmt: skip
_ROLES = (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole)
_ROWS = 40


def texts_in(top, leave_out=()):
    """Those of hidden parts too, since they may be shown later. `leave_out` holds accessible names."""
    widgets = [
        widget for widget in (top, *top.findChildren(QWidget)) if widget.accessibleName() not in leave_out
    ]
    found = {text for widget in widgets for text in _texts_of(widget)}
    return {html.unescape(re.sub(r"</?\w+>", " ", text)) for text in found if isinstance(text, str)}


def _texts_of(widget):
    yield from (widget.property(name) for name in _PROPERTIES)
    yield from (text for action in widget.actions() for text in (action.text(), action.toolTip()))
    if isinstance(widget, QTabBar):
        yield from (widget.tabText(place) for place in range(widget.count()))
    elif isinstance(widget, QComboBox):
        yield from (widget.itemText(place) for place in range(widget.count()))
    elif isinstance(widget, QTableView) and widget.model():
        yield from _table(widget.model())
    elif isinstance(widget, QListView) and widget.model():
        yield from _cells(widget.model(), columns=1)
    elif isinstance(widget, QTreeWidget):
        for item in widget.findItems("", Qt.MatchFlag.MatchContains | Qt.MatchFlag.MatchRecursive):
            yield from (item.text(0), item.toolTip(0))
    elif isinstance(widget, FigureCanvasQTAgg):
        yield from _figure(widget.figure)


def _table(model):
    for column in range(model.columnCount()):
        yield from (model.headerData(column, Qt.Orientation.Horizontal, role) for role in _ROLES)
    yield from _cells(model, model.columnCount())


def _cells(model, columns):
    for row in range(min(model.rowCount(), _ROWS)):
        yield from (model.index(row, column).data(role) for column in range(columns) for role in _ROLES)


def _figure(figure):
    for axis in figure.findobj(Axis):
        yield from axis.get_major_formatter().format_ticks(axis.get_majorticklocs())
    yield from (text.get_text() for text in figure.findobj(Text))
