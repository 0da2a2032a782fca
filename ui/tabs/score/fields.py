"""Small number fields that are laid out as a formula or a grid, and change the study's profile at once."""

from functools import partial, reduce
from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QLineEdit

from hrvtoolbox.errors import SettingError
from hrvtoolbox.profile.values import setting_text
from hrvtoolbox.system.language import render, tr, with_decimal_sign

from ...session import Session
from ...widgets.controls import NumberBox, ValueEdit, label, restyle, tip
from ...widgets.setting_field import declarations

_LARGEST_WEIGHT = 1e6


class Fields(QObject):
    """A field is too narrow for a sentence, so a refused one turns red and `refusal`, below, says why.

    What is refused stays in its field, and is tried again with each new value: thresholds may be right only together.
    """

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self.refusal = label(role="error", wrap=True)
        self.refusal.hide()
        self._session = session
        self._keys: dict[QLineEdit | NumberBox, tuple[str, int | None]] = {}
        self._shown: dict[QLineEdit | NumberBox, float] = {}
        self._pending: dict[QLineEdit | NumberBox, str | float] = {}
        self._causes: dict[QLineEdit | NumberBox, str] = {}

    def typed(self, name: str, key: str, place: int | None = None, *, digits: int = 6) -> QLineEdit:
        """The field of a setting, or of the item at `place` in a setting that holds several."""
        field = ValueEdit(alignment=Qt.AlignmentFlag.AlignRight)
        field.setAccessibleName(name)
        field.setFixedWidth(field.fontMetrics().horizontalAdvance("0" * digits) + 14)
        field.editingFinished.connect(partial(self._commit_text, field))
        field.installEventFilter(self)
        self.bind(field, key, place)
        return field

    def stepped(self, name: str, key: str, step: float) -> NumberBox:
        """A field with arrows, for a setting that may take any value."""
        field = NumberBox(name, -_LARGEST_WEIGHT, _LARGEST_WEIGHT, decimals=3, step=step)
        field.setFixedWidth(field.fontMetrics().horizontalAdvance("-00.000") + 30)
        field.valueChanged.connect(partial(self._commit, field))
        self.bind(field, key)
        return field

    def bind(self, field: QLineEdit | NumberBox, key: str, place: int | None = None) -> None:
        self._keys[field] = (key, place)
        field.setToolTip(tip(f"{tr(declarations()[key].description or '')}\n{key}"))

    def refresh(self) -> None:
        """Show the values that have changed. Rows that arrive meanwhile do not wipe what is being typed."""
        for field, (key, place) in self._keys.items():
            value = self._value(key) if place is None else self._value(key)[place]
            if value == self._shown.get(field):
                continue
            self._shown[field] = value
            self._pending.pop(field, None)
            if isinstance(field, NumberBox):
                field.show_value(value)
            else:
                field.setText(with_decimal_sign(f"{value:.6g}"))
                field.setCursorPosition(0)
        self._show_refusals()

    def forget_refusal(self) -> None:
        """Put the values in force back into the fields that were refused."""
        for field in self._pending:
            self._shown.pop(field, None)
        self.refresh()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusOut:
            self._show_refusals()
        return False

    def _value(self, key: str) -> Any:
        return reduce(getattr, key.split("."), self._session.profile)

    def _commit_text(self, field: QLineEdit) -> None:
        # A value is shown rounded, and merely passing through its field must not round it.
        if field.isModified():
            field.setModified(False)
            self._commit(field, field.text())

    def _commit(self, field: QLineEdit | NumberBox, value: str | float) -> None:
        self._pending[field] = value
        same_setting = [other for other in self._pending if self._keys[other][0] == self._keys[field][0]]
        for together in (list(self._pending), same_setting):
            try:
                self._session.set_settings(self._settings(together))
            except SettingError as error:
                self._causes |= dict.fromkeys(same_setting, render(error.cause))
            else:
                self._pending = {one: typed for one, typed in self._pending.items() if one not in together}
                break
        # Enter, which leaves the focus where it is, asks for an answer at once.
        self._show_refusals(sparing_focus=not field.hasFocus())

    def _settings(self, fields: list[QLineEdit | NumberBox]) -> dict[str, object]:
        values: dict[str, Any] = {}
        for field in fields:
            key, place = self._keys[field]
            if place is None:
                values[key] = self._pending[field]
            else:
                values.setdefault(key, list(self._value(key)))[place] = self._pending[field]
        return {key: setting_text(one) if isinstance(one, list) else one for key, one in values.items()}

    def _show_refusals(self, *, sparing_focus: bool = True) -> None:
        """The setting whose fields the user is still going through is not judged yet."""
        focused = (key for field, (key, _) in self._keys.items() if field.hasFocus() and sparing_focus)
        spared = next(focused, None)
        refused = [one for one in self._pending if self._keys[one][0] != spared or one.property("invalid")]
        for field in self._keys:
            restyle(field, "invalid", field in refused)
        self.refusal.setText(
            f"{refused[-1].accessibleName()}: {self._causes[refused[-1]]}" if refused else ""
        )
        self.refusal.setVisible(bool(refused))
