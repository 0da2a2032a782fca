"""The Visits page: one patient's recordings side by side and over time."""

from functools import partial

import pandas as pd
from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtWidgets import QLayout

from hrvtoolbox.figures.visits import visits_chart
from hrvtoolbox.system.language import render, tr
from hrvtoolbox.tables.visits import visits
from hrvtoolbox.views.kept import kept_baseline, with_baseline
from hrvtoolbox.views.visits import CHANGE_NOTE, main_measures, measures_in, side_by_side, visit_notes

from ...dialogs.saving import save_table
from ...session import Topic
from ...widgets.controls import Choice, button, column, label, row, scrolled
from ...widgets.figure_view import FigureView
from ...widgets.table_view import TableView
from ..tab import Tab

_PLOTS = 4
_PLOTS_HEIGHT_PX = 195


class VisitsPage(Tab):
    watches = Topic.TABLE | Topic.CURRENT | Topic.KEPT

    def build(self) -> QLayout:
        self.visits = pd.DataFrame()
        self.name, self.notes = label(role="heading"), label(wrap=True)
        self.baseline = Choice(tr("Baseline"))
        self.baseline.activated.connect(self._choose_baseline)
        self.view = FigureView(self.session, tr("Visits"))
        self.view.setFixedHeight(_PLOTS_HEIGHT_PX)
        self.view.readout.setText(tr("Choose a row of the table to plot it."))
        self.table = TableView(self.session, tr("Visits"))
        self.table.setSortingEnabled(False)
        self.table.selectionModel().currentRowChanged.connect(self._plot_row)
        self.export = button(tr("Export the table…"), self._export)
        self.print = button(tr("Print or save as PDF…"), self._preview, primary=True)
        self.notes.setAlignment(Qt.AlignmentFlag.AlignTop)
        return column(
            row((self.name, 1), label(tr("Baseline")), self.baseline, self.export, self.print),
            self.view,
            (row((self.table, 7), (scrolled(column(self.notes)), 3)), 1),
            label(tr(CHANGE_NOTE), "note", wrap=True),
        )

    def refresh(self) -> None:
        session, current = self.session, self.session.current
        if current is None:
            self.show_message(tr("Choose a recording in the list on the left."))
            return
        subject = current.subject.strip().casefold()
        own = [e.path for e in session.entries if subject and e.subject.strip().casefold() == subject]
        analysed = [path for path in own if session.status(path) not in ("waiting", "skipped")]
        if len(analysed) < 2:
            self.show_message(
                tr("Some of this patient’s recordings have not been analysed yet.")
                if any(session.result(path) is None for path in own)
                else tr(
                    "This is the patient’s only recording. To follow a patient over time, give each of their "
                    "recordings the same patient ID, and its date as the start, on the Summary page."
                )
            )
            return
        rows = session.table[session.table["file"].isin(analysed)]
        self._present(visits(rows, baseline=kept_baseline(session.study, analysed)))

    def _present(self, found: pd.DataFrame) -> None:
        self.visits, self._names = found, {path: self.session.name(path) for path in found["file"]}
        self.name.setText(tr("Patient {name}", name=found["subject"].iloc[0]))
        numbered = zip(found["visit"], self._names.items(), strict=True)
        self.baseline.set_options({path: f"{number}. {name}" for number, (path, name) in numbered})
        self.baseline.set_value(found["file"][found["is_baseline"]].iloc[0])
        self.notes.setText("\n\n".join(map(render, visit_notes(found, self.session.profile))))
        table = side_by_side(found, self._names)
        self.table.name_columns = tuple(table.columns[1:])
        self.table.show_frame(table)
        self._plot(main_measures(found))
        self.show_body()

    def _plot(self, measures: list[str]) -> None:
        self.view.show_chart(partial(visits_chart, self.visits, measures[:_PLOTS]))

    def _plot_row(self, index: QModelIndex) -> None:
        if index.isValid() and (name := self.table.source.frame.index[index.row()]) in measures_in(
            self.visits
        ):
            self._plot([*dict.fromkeys([name, *main_measures(self.visits)])])

    def _choose_baseline(self) -> None:
        self.session.change(with_baseline(self.session.study, self.baseline.value), tr("Baseline"))

    def _export(self) -> None:
        found = self.visits
        save_table(self, self.session, lambda: found, tr("Visits"))

    def _preview(self) -> None:
        from .visits_report import VisitsReport

        dialog = VisitsReport(self.session, self.visits, self._names, self)
        dialog.exec()
        dialog.deleteLater()
