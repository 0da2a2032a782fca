"""The workspace Patients: one row a recording."""

from dataclasses import replace

import pandas as pd
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLayout, QLineEdit

from hrvtoolbox.measures.catalogue import FAMILIES, family_names
from hrvtoolbox.score import CAVEAT
from hrvtoolbox.system.language import render, tr

from ...dialogs.reports.opening import preview_patient_report
from ...preferences import preferences, remembered_list
from ...session import Topic
from ...widgets.controls import Choice, Role, button, column, label, restyle, row
from ...widgets.status_marks import explanation
from ..tab import Tab
from .cleaning import CleaningControls
from .columns import COLUMN_SETS, OWN, USUAL, ColumnChooser
from .grid import ResultsTable
from .records import RecordEditor

_HIDDEN_WHILE_EMPTY = ("patient", "score_brack_survey", "start", "group", "subject", "target", "comment")
_NAME_PX = 320
_ROLES: dict[str, Role] = {"error": "error", "attention": "error"}


class ResultsTab(Tab):
    watches = Topic.TABLE | Topic.CURRENT
    live = True

    def build(self) -> QLayout:
        self.sets = Choice(tr("Set of columns"), {title: tr(title) for title in (*COLUMN_SETS, OWN)})
        self.sets.set_value(preferences().value("column_set"))
        self.sets.activated.connect(lambda: self.show_set(self.sets.value))
        self._chosen = _columns_of(self.sets.value)
        self._shown: pd.DataFrame | None = None
        self._shown_study = self.session.study
        self.table = ResultsTable(self.session)
        self.table.verticalScrollBar().valueChanged.connect(self.invalidate)
        self.table.activated.connect(
            lambda index: self.session.open_patient(self.table.results.path(index.row()))
        )
        self.filter = QLineEdit(
            placeholderText=tr("Filter by name, status or message"), clearButtonEnabled=True
        )
        self.filter.setAccessibleName(tr("Filter"))
        self.filter.setMaximumWidth(280)
        self.filter.textChanged.connect(self.table.results.set_filter)
        self.export_button = button(tr("Export…"), self.table.export)
        self.detail = label(wrap=True)
        self.calibration = label(role="note", wrap=True)
        self.cleaning = CleaningControls(self.session)
        tools = row(
            self.sets,
            button(tr("Columns…"), self._choose_columns),
            button(tr("Patients’ details…"), lambda: RecordEditor(self, self.session).open()),
            (self.filter, 2),
            None,
            button(
                tr("Copy all"), self._copy_all, hint=tr("Copy the table as it is shown, for a spreadsheet.")
            ),
            self.export_button,
            button(tr("Patient report…"), lambda: preview_patient_report(self.session, self), primary=True),
        )
        footer = row((label(tr(CAVEAT), "note", wrap=True), 1), self.cleaning)
        return column(tools, (self.table, 1), self.detail, self.calibration, footer)

    def refresh(self) -> None:
        session = self.session
        if not self._can_wait():
            if session.advance_table():
                self.invalidate()
                return
            if session.table is not self._shown:
                self._show_table()
        self.table.show_current()
        path = session.current.path if session.current else ""
        found = [render(one.sentence) for one in session.findings(path) if one.topic != "file"]
        sentences = " ".join([*found, explanation(session, path, found)]).strip()
        name = self.fontMetrics().elidedText(session.name(path), Qt.TextElideMode.ElideMiddle, _NAME_PX)
        self.detail.setText(f"{name}: {sentences}" if sentences else "")
        restyle(self.detail, "role", _ROLES.get(session.mark(path), ""))
        self.calibration.setText(self.table.results.calibration_text(self.table.results.columns, path))
        self.calibration.setVisible(bool(self.calibration.text()))

    def show_columns(self, names: list[str]) -> None:
        """Make these the user's own set, and show it."""
        preferences().setValue("columns", names)
        self.show_set(OWN)

    def show_set(self, title: str) -> None:
        """Show a set of columns, computing the families that the study lacks for it."""
        names = _columns_of(title)
        added = set(names) - set(self._chosen)
        self._chosen, self._shown = names, None
        self.sets.set_value(title)
        preferences().setValue("column_set", title)
        study = self.session.study
        wanted = [
            name for name, family in FAMILIES.items() if any(m.column in added for m in family.measures)
        ]
        families = family_names({*study.families, *wanted} - {"recording"})
        self.session.change(replace(study, families=families), tr("Choose the measures"))
        self.invalidate()

    def _show_table(self) -> None:
        study, before = self.session.study, self._shown_study
        self._shown, self._shown_study = self.session.table, study
        frame = self.table.results.with_patients(self._shown)
        reshaped = self.table.results.set_frame(
            frame, [name for name in self._chosen if _worth_showing(frame, name)]
        )
        if reshaped or (study.entries, study.results) != (before.entries, before.results):
            self.table.fit_columns(shrink=reshaped)

    def _can_wait(self) -> bool:
        """During a long batch, rows that finish out of sight are not worth making the table again for."""
        session, shown, model = self.session, self._shown_study, self.table.results
        if not session.analysing or self._shown is None or model.is_arranged:
            return False
        if session.entries is not shown.entries or session.profile is not shown.profile:
            return False
        paths = map(model.path, self.table.rows_in_view())
        return all(session.result(path) is shown.results.get(path) for path in paths)

    def _choose_columns(self) -> None:
        computed = [name for name in self._chosen if name in self.table.results.frame]
        chooser = ColumnChooser(self.table.results, computed, self.session.study.people_columns(), self)
        if chooser.exec():
            self._chosen = computed
            self.show_columns(chooser.chosen())

    def _copy_all(self) -> None:
        self._show_table()
        self.table.clearSelection()
        self.table.copy()
        self.session.notice.emit(tr("The table has been copied."))


def _columns_of(title: str) -> list[str]:
    return list(COLUMN_SETS.get(title) or remembered_list("columns") or USUAL)


def _worth_showing(frame: pd.DataFrame, name: str) -> bool:
    if name not in frame:
        return False
    return name not in _HIDDEN_WHILE_EMPTY or any(value and value == value for value in frame[name].tolist())
