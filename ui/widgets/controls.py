"""Small controls, made the same way everywhere: plain text, accessible names, decimal commas."""

import html
from collections.abc import Callable, Mapping
from typing import Any, Literal

from PySide6.QtCore import QEvent, QLocale, QSize, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QPainter, QPaintEvent, QValidator, QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QDoubleSpinBox,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QMenu,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from hrvtoolbox.messages import joined
from hrvtoolbox.system.language import render, with_decimal_sign

Role = Literal["", "title", "heading", "note", "good", "warning", "error"]
#: In `row` and `column`, None is stretchable space, and (item, n) gives an item n shares of the spare room.
Item = QWidget | QLayout | tuple[QWidget | QLayout, int] | None


#: A long name of a file, a group or a section may claim this much room, and must not widen the window further.
_WIDEST_PX = 260


class _Label(QLabel):
    """A line that is too long for its place loses its middle."""

    def minimumSizeHint(self) -> QSize:
        return _capped(super().minimumSizeHint())

    def paintEvent(self, event: QPaintEvent) -> None:
        area, text, metrics = self.contentsRect(), self.text(), self.fontMetrics()
        if self.wordWrap() or "\n" in text or metrics.horizontalAdvance(text) <= area.width():
            super().paintEvent(event)
            return
        with QPainter(self) as painter:
            shorter = metrics.elidedText(text, Qt.TextElideMode.ElideMiddle, area.width())
            painter.drawText(area, self.alignment(), shorter)


def label(text: str = "", role: Role = "", *, wrap: bool = False) -> QLabel:
    """A label that never takes its text for markup."""
    made = _Label(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    made.setProperty("role", role)
    if wrap:
        made.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return made


class WarningLine(_Label):
    """A warning or a refusal, which takes no room while there is nothing to say."""

    def __init__(self, role: Role = "warning") -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.setProperty("role", role)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.hide()

    def say(self, *sentences: str) -> None:
        self.setText(render(joined(sentences)))
        self.setVisible(bool(self.text()))


def restyle(widget: QWidget, name: str, value: object) -> None:
    """Change a property that the look depends on, such as `role` or `invalid`."""
    if widget.property(name) != value:
        widget.setProperty(name, value)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def tip(text: str) -> str:
    """Any text as a tooltip: wrapped, and never taken for markup."""
    return "<qt>" + html.escape(text).replace("\n", "<br>") + "</qt>" if text else ""


def button(text: str, action: Callable[[], object], *, primary: bool = False, hint: str = "") -> QPushButton:
    made = QPushButton(text, autoDefault=False)
    made.setToolTip(tip(hint))
    made.setProperty("role", "primary" if primary else "")
    made.clicked.connect(lambda: action())
    return made


def menu_button(text: str, actions: Mapping[str, Callable[[], object]]) -> QPushButton:
    made = QPushButton(text, autoDefault=False)
    made.setProperty("role", "menu")
    menu = QMenu(made)
    for title, action in actions.items():
        menu.addAction(title).triggered.connect(lambda _=False, action=action: action())
    made.setMenu(menu)
    return made


def row(*items: Item, margin: int = 0) -> QBoxLayout:
    return _fill(QHBoxLayout(), items, margin)


def column(*items: Item, margin: int = 0) -> QBoxLayout:
    return _fill(QVBoxLayout(), items, margin)


def panel(layout: QLayout) -> QWidget:
    """A widget that holds a layout."""
    made = QWidget()
    made.setLayout(layout)
    return made


def scrolled(layout: QLayout) -> QScrollArea:
    """A layout that scrolls up and down when the screen is too low for it."""
    content = panel(layout)
    content.setProperty("role", "scrolled")
    area = QScrollArea(widgetResizable=True)
    area.setWidget(content)
    return area


class Choice(QComboBox):
    """One of a few values, each shown as a text. `activated` fires for the user's changes alone."""

    def __init__(self, name: str, options: Mapping[Any, str] | None = None) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self._options: dict[Any, str] = {}
        self.set_options(options or {})

    @property
    def value(self) -> Any:
        return list(self._options)[self.currentIndex()] if self.currentIndex() >= 0 else None

    def set_value(self, value: Any) -> None:
        if value in self._options:
            self.setCurrentIndex(list(self._options).index(value))

    def set_options(self, options: Mapping[Any, str]) -> None:
        """Replace the options, keeping the chosen one if it is still there."""
        if list(options.items()) != list(self._options.items()):
            chosen = self.value
            self.clear()
            self._options = dict(options)
            self.addItems(list(options.values()))
            self.set_value(chosen)

    def sizeHint(self) -> QSize:
        return _capped(super().sizeHint(), 1.5)

    def minimumSizeHint(self) -> QSize:
        return _capped(super().minimumSizeHint(), 0.5)

    def wheelEvent(self, event: QWheelEvent) -> None:
        super().wheelEvent(event) if self.hasFocus() else event.ignore()


class ValueEdit(QLineEdit):
    """The text of a value that the study keeps. Once it is entered, Undo is the study's and not the field's."""

    def event(self, event: QEvent) -> bool:
        return False if _undoes_study(event, self) else super().event(event)


class NumberBox(QDoubleSpinBox):
    """A number that may be typed with a decimal point or a comma. `valueChanged` waits for Enter or leaving."""

    def __init__(self, name: str, low: float, high: float, *, decimals: int = 2, step: float = 1.0) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setKeyboardTracking(False)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        locale = QLocale(QLocale.Language.French) if with_decimal_sign(".") == "," else QLocale.c()
        locale.setNumberOptions(QLocale.NumberOption.OmitGroupSeparator)
        self.setLocale(locale)
        self.setDecimals(decimals)
        self.setRange(low, high)
        self.setSingleStep(step)
        self.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.editingFinished.connect(self._end_typing)

    def show_value(self, value: float) -> None:
        """Set the value without signalling a change."""
        blocked = self.blockSignals(True)
        self.setValue(value)
        self.blockSignals(blocked)

    def event(self, event: QEvent) -> bool:
        return False if _undoes_study(event, self.lineEdit()) else super().event(event)

    def validate(self, text: str, pos: int) -> tuple[QValidator.State, str, int]:
        return super().validate(with_decimal_sign(text.replace(",", ".")), pos)  # type: ignore[return-value]

    def wheelEvent(self, event: QWheelEvent) -> None:
        super().wheelEvent(event) if self.hasFocus() else event.ignore()

    def _end_typing(self) -> None:
        self.lineEdit().setModified(False)


def _undoes_study(event: QEvent, field: QLineEdit) -> bool:
    """Qt gives Undo and Redo to a text field even while nothing is being typed in it."""
    return (
        event.type() == QEvent.Type.ShortcutOverride
        and isinstance(event, QKeyEvent)
        and (event.matches(QKeySequence.StandardKey.Undo) or event.matches(QKeySequence.StandardKey.Redo))
        and not field.isModified()
    )


def _capped(size: QSize, share: float = 1.0) -> QSize:
    return QSize(min(size.width(), round(share * _WIDEST_PX)), size.height())


def _fill(layout: QBoxLayout, items: tuple[Item, ...], margin: int) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(8)
    for item in items:
        thing, share = item if isinstance(item, tuple) else (item, 0)
        if thing is None:
            layout.addStretch(1)
        elif isinstance(thing, QLayout):
            layout.addLayout(thing, share)
        else:
            layout.addWidget(thing, share)
    return layout
