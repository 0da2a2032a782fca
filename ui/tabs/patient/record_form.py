"""Who the patient of the current recording is, open to typing."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QCheckBox, QWidget

from hrvtoolbox.batch.patient_columns import patient_of
from hrvtoolbox.errors import DataError
from hrvtoolbox.patients.typed import parse_age, parse_start
from hrvtoolbox.study.study import NOT_ANALYSED
from hrvtoolbox.system.language import tr, with_decimal_sign

from ...session import Session
from ...widgets.controls import Choice, ValueEdit, WarningLine, column, label, restyle, row, tip


class RecordForm(QWidget):
    """A field that is emptied goes back to what the file says."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._path = session, ""
        self.subject = self._field(tr("Patient ID"), 12, lambda text: self._change(subject=text.strip()))
        self.subject.setToolTip(tip(tr("Recordings with the same patient ID are one patient’s visits.")))
        self.age = self._field(tr("Age"), 5, lambda text: self._change_record(age=parse_age(text)))
        self.start = self._field(tr("Start"), 16, self._enter_start)
        self.start.setToolTip(tip(tr("Type the date, the local time or both, such as 2024-03-05 09:30.")))
        self.sex = Choice(tr("Sex"), {"": "–", "F": tr("Female"), "M": tr("Male")})
        self.sex.activated.connect(lambda: self._change_record(sex=self.sex.value))
        self.pacemaker = QCheckBox(tr("Pacemaker"))
        self.pacemaker.clicked.connect(lambda ticked: self._change_record(pacemaker=ticked))
        self.refusal = WarningLine("error")
        fields = (self.subject, self.age, self.sex, self.start)
        named = [item for field in fields for item in (label(field.accessibleName(), "note"), field)]
        self.setLayout(column(row(*named, self.pacemaker, None), self.refusal))

    def refresh(self) -> None:
        """Show the current recording's patient, but leave alone what is being typed."""
        fields, entry = (self.subject, self.age, self.start), self._session.current
        if entry is None:
            return
        if is_other := entry.path != self._path:
            for field in fields:
                field.editingFinished.emit()  # What was typed belongs to the patient who was shown.
            self._path = entry.path
            self.refusal.say()
        patient = patient_of(entry, self._session.result(entry.path) or NOT_ANALYSED)
        age = "" if patient.age is None else with_decimal_sign(f"{patient.age:.3g}")
        start = ":".join(patient.start.replace("T", " ").split(":")[:2])
        for field, text in zip(fields, (entry.subject, age, start), strict=True):
            if is_other or not field.isModified():
                field.setText(text)
                restyle(field, "invalid", False)
        self.sex.set_value(patient.sex)
        self.pacemaker.setChecked(bool(patient.pacemaker))

    def _field(self, name: str, letters: int, enter: Callable[[str], None]) -> ValueEdit:
        field = ValueEdit()
        field.setAccessibleName(name)
        field.setFixedWidth(field.fontMetrics().horizontalAdvance("0" * letters) + 10)
        field.editingFinished.connect(partial(self._finish, field, enter))
        return field

    def _finish(self, field: ValueEdit, enter: Callable[[str], None]) -> None:
        if not field.isModified():
            return
        try:
            enter(field.text())
        except DataError as error:
            self.refusal.say(error.message)
        else:
            self.refusal.say()
            field.setModified(False)
        restyle(field, "invalid", field.isModified())

    def _enter_start(self, text: str) -> None:
        self._change_record(start=parse_start(text, self._session.profile.input.date_order))

    def _change_record(self, **facts: object) -> None:
        for entry in self._session.entries:
            if entry.path == self._path:
                self._change(record=replace(entry.record, **facts))  # type: ignore[arg-type]

    def _change(self, **fields: object) -> None:
        self._session.update_entries({self._path: fields}, tr("Change the patient’s record"))
