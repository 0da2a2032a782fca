"""The import preview: see a file's first rows, say how to read it, and see at once what that gives."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QAbstractItemView,
    QCheckBox,
    QDialog,
    QFormLayout,
    QLineEdit,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from hrvtoolbox import formats
from hrvtoolbox.batch import Work
from hrvtoolbox.errors import ReadError, SettingError
from hrvtoolbox.formats.preview import Preview, preview, reading_summary
from hrvtoolbox.messages import joined
from hrvtoolbox.profile.settings.input import InputSettings
from hrvtoolbox.recording import Ecg
from hrvtoolbox.study.study import Entry
from hrvtoolbox.system.language import render, tr
from hrvtoolbox.system.number_text import shortest_text

from ..session import Session
from ..session.jobs import JobSlot
from ..widgets.controls import Choice, button, column, label, panel, restyle, row

_RATE = "input.sampling_rate"
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


def choose_reading(session: Session, entry: Entry, parent: QWidget | None) -> None:
    """Let the user say how to read a file, and apply that to it or to all like it, as one undoable step."""
    dialog = ImportPreview(session, entry, parent)
    dialog.exec()
    dialog.deleteLater()


@dataclass(frozen=True)
class _Trial:
    """What reading the file in one way gives."""

    shown: Preview | None
    sentence: str
    readable: bool = False
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    channels: tuple[str, ...] = ()


class ImportPreview(QDialog):
    def __init__(self, session: Session, entry: Entry, parent: QWidget | None) -> None:
        super().__init__(parent)
        self._session, self._entry = session, entry
        #: Only what the user has chosen for this file; the rest comes from the profile.
        self._reading: dict[str, Any] = dict(entry.reading)
        self._alike: list[str] = []
        self._trial_job = JobSlot(session.jobs, self)
        self.setWindowTitle(tr("Import preview"))
        self._make_controls()
        self._lay_out()
        self._show_choices()
        self._try()
        others = [other.path for other in session.entries if other.path != entry.path]
        self._search = session.jobs.start(
            lambda work: _alike(entry.path, others, work), self._offer, self._fail
        )

    def done(self, result: int) -> None:
        self._trial_job.cancel()
        self._search.cancel()
        super().done(result)

    def _make_controls(self) -> None:
        automatic = tr("Automatic")
        kinds = {"intervals": tr("Intervals"), "beat-times": tr("Beat times"), "ecg": tr("ECG samples")}
        units = {"ms": tr("Milliseconds"), "s": tr("Seconds"), "samples": tr("Samples")}
        self._choices = {
            "input.sheet": Choice(tr("Sheet"), {None: automatic}),
            "input.column": Choice(tr("Column"), {None: automatic}),
            "input.values": Choice(tr("The values are"), {"auto": automatic} | kinds),
            "input.unit": Choice(tr("Unit"), {"auto": automatic} | units),
            "input.channel": Choice(tr("ECG channel"), {None: tr("The cleanest")}),
        }
        for key, choice in self._choices.items():
            choice.setObjectName(key)
            choice.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            choice.setMinimumContentsLength(16)
            choice.activated.connect(lambda _, key=key: self._choose(key, self._choices[key].value))
        self._rate = QLineEdit(placeholderText=tr("Only if needed"))
        self._rate.setAccessibleName(tr("Sampling rate (Hz)"))
        self._rate.setObjectName(_RATE)
        self._rate.textEdited.connect(lambda text: self._choose(_RATE, text))
        self.rows = QTableWidget()
        self.rows.setAccessibleName(tr("The first rows of the file"))
        self.rows.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.rows.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.rows.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectColumns)
        self.rows.setTabKeyNavigation(False)
        self.rows.horizontalHeader().setDefaultAlignment(_RIGHT)
        self.rows.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.rows.horizontalHeader().sectionClicked.connect(self._choose_column)
        self.rows.cellClicked.connect(lambda _, index: self._choose_column(index))
        self._fixed = label(tr("This format needs no choice of column or unit."), "note", wrap=True)
        self.outcome, self.remarks = label(wrap=True), label(role="note", wrap=True)
        self.to_all = QCheckBox()
        self.apply_button = button(tr("Read it this way"), self._apply, primary=True)
        self.apply_button.setDefault(True)

    def _lay_out(self) -> None:
        self._form = QFormLayout()
        *table_choices, channel = self._choices.values()
        for control in (*table_choices, self._rate, channel):
            self._form.addRow(control.accessibleName(), control)
            self._form.setRowVisible(control, False)
        for hidden in (self.to_all, self._fixed):
            hidden.hide()
        # Room for the longest answer, so that nothing jumps while the user tries one choice after another.
        answer = panel(column(self.outcome, self.remarks, None))
        answer.setMinimumHeight(4 * self.fontMetrics().height())
        self.setLayout(
            column(
                label(self._session.name(self._entry.path), "heading", wrap=True),
                (row(column(self._fixed, self._form, None), (self.rows, 1)), 1),
                answer,
                row(self.to_all, None, button(tr("Cancel"), self.reject), self.apply_button),
                margin=16,
            )
        )
        self.resize(840, 500)

    def _settings(self) -> InputSettings:
        return self._session.profile.with_settings(self._reading).input

    def _show_choices(self) -> None:
        with suppress(SettingError):
            settings = self._settings()
            for key, choice in self._choices.items():
                choice.set_value(getattr(settings, key.removeprefix("input.")))
            if not self._rate.isModified():
                self._rate.setText(shortest_text(settings.sampling_rate) if settings.sampling_rate else "")
        chosen = self._choices["input.column"].currentIndex() - 1
        self.rows.selectColumn(chosen) if chosen >= 0 else self.rows.clearSelection()

    def _choose_column(self, index: int) -> None:
        self._choose("input.column", str(index + 1))

    def _choose(self, key: str, value: object) -> None:
        self._reading[key] = value
        if key == "input.sheet":
            self._reading.pop("input.column", None)
        if key in ("input.sheet", "input.column"):
            self._reading.pop("input.channel", None)
        self._show_choices()
        self._try()

    def _try(self) -> None:
        self._trial_job.cancel()
        self.apply_button.setEnabled(False)
        try:
            settings = self._settings()
        except SettingError as error:
            restyle(self._rate, "invalid", error.key == _RATE)
            self._fail(render(error.cause))
            return
        restyle(self._rate, "invalid", False)
        self.outcome.setText(tr("Reading…"))
        restyle(self.outcome, "role", "note")
        path = self._entry.path
        self._trial_job.start(lambda _: _trial(path, settings), self._show, self._fail)

    def _fail(self, sentence: str) -> None:
        self._show_outcome(_Trial(None, sentence))

    def _show(self, trial: _Trial) -> None:
        if trial.shown:
            self._show_rows(trial.shown)
        channel = self._choices["input.channel"]
        channel.set_options({None: tr("The cleanest")} | {name: name for name in trial.channels})
        self._form.setRowVisible(channel, len(trial.channels) > 1)
        self._show_choices()
        self._show_outcome(trial)

    def _show_outcome(self, trial: _Trial) -> None:
        self.outcome.setText(render(joined((trial.sentence, *trial.warnings))))
        restyle(
            self.outcome, "role", "error" if not trial.readable else "warning" if trial.warnings else "good"
        )
        self.remarks.setText(render(joined(trial.notes)))
        self.apply_button.setEnabled(trial.readable)

    def _show_rows(self, shown: Preview) -> None:
        is_table = bool(shown.headings or shown.sheets)
        sheet, columns, values, unit, _ = self._choices.values()
        for control in (columns, values, unit, self._rate):
            self._form.setRowVisible(control, is_table)
        self._form.setRowVisible(sheet, len(shown.sheets) > 1)
        self._fixed.setVisible(not is_table)
        if not is_table and not self.rows.isHidden():
            self.rows.hide()
            self.layout().activate()  # type: ignore[union-attr]
            self.resize(560, 240)
        titles = {str(n): f"{n}: {name}" if name else str(n) for n, name in enumerate(shown.headings, 1)}
        sheet.set_options({None: tr("Automatic")} | {name: name for name in shown.sheets})
        columns.set_options({None: tr("Automatic")} | titles)
        self.rows.clear()
        self.rows.setColumnCount(len(titles))
        self.rows.setRowCount(len(shown.rows))
        self.rows.setHorizontalHeaderLabels(list(titles.values()))
        self.rows.setVerticalHeaderLabels([str(line) for line in shown.lines])
        for line, cells in enumerate(shown.rows):
            for index, text in enumerate(cells):
                item = QTableWidgetItem(text)
                item.setTextAlignment(_RIGHT)
                self.rows.setItem(line, index, item)
        self.rows.horizontalHeader().setMinimumSectionSize(90)
        self.rows.resizeColumnsToContents()

    def _offer(self, alike: list[str]) -> None:
        self._alike = alike
        self.to_all.setText(tr("Also for the other files like this one ({count})", count=len(alike)))
        self.to_all.setVisible(bool(alike))

    def _apply(self) -> None:
        reading = _differences(self._settings(), self._session.profile.input)
        paths = [self._entry.path, *(self._alike if self.to_all.isChecked() else ())]
        self._session.update_entries({path: {"reading": reading} for path in paths}, tr("Choose how to read"))
        self.accept()


def _trial(path: str, settings: InputSettings) -> _Trial:
    shown = None
    try:
        with suppress(ReadError):  # A sheet that is not there must not hide the ones that are.
            shown = preview(path, settings.sheet)
        shown = shown or preview(path)
        found = formats.read(path, settings)
    except ReadError as error:
        return _Trial(shown, render(error.cause))
    channels = found.channels if isinstance(found, Ecg) else ()
    return _Trial(
        shown, reading_summary(found, settings), True, found.header.warnings, found.header.notes, channels
    )


def _alike(path: str, others: Sequence[str], work: Work) -> list[str]:
    """The files that have the same ending, format and headings."""

    def layout(file: str) -> object:
        with suppress(ReadError):
            return preview(file).layout
        return None

    wanted, suffix = layout(path), Path(path).suffix.lower()
    namesakes = (other for other in others if Path(other).suffix.lower() == suffix and not work.stop.is_set())
    return [other for other in namesakes if layout(other) == wanted] if wanted else []


def _differences(chosen: InputSettings, usual: InputSettings) -> Mapping[str, Any]:
    return {f"input.{name}": value for name, value in chosen if value != getattr(usual, name)}
