"""The Correlations page: the map of all pairs, their table, and one pair as a scatter plot."""

from functools import partial
from typing import Any

from matplotlib.axes import Axes
from PySide6.QtWidgets import QLayout, QStackedWidget

from hrvtoolbox.figures.correlation import matrix_chart, scatter_chart
from hrvtoolbox.measures.catalogue import FAMILIES
from hrvtoolbox.score.inputs import CRITERIA, SCORE_COLUMNS
from hrvtoolbox.stats.correlation import Correlation, correlate
from hrvtoolbox.stats.groups.doubts import find_doubts
from hrvtoolbox.system.language import tr
from hrvtoolbox.system.number_text import fixed_text
from hrvtoolbox.tables.results import label_of, measure_columns

from ...widgets.controls import Choice, button, column, panel, row
from ...widgets.figure_view import FigureView
from ...widgets.score_caveat import ScoreCaveat
from ...widgets.statistics_table import Headings, Notes, StatisticsTable, placeholder
from ..tab import Tab
from .column_import import import_columns
from .groups.doubt_list import DoubtList

_MAIN = (
    *SCORE_COLUMNS,
    *CRITERIA.values(),
    "mean_nn_ms",
    "sdnn_ms",
    "rmssd_ms",
    "lf_hf",
    "dfa_alpha1",
    "dc_ms",
)


class CorrelationPage(Tab):
    def build(self) -> QLayout:
        self._found: Correlation | None = None
        self.measures = Choice(tr("Measures"))
        self.method = Choice(
            tr("Correlation"), {"spearman": tr("Ranks (Spearman)"), "pearson": tr("Values (Pearson)")}
        )
        self.listing = Choice(
            tr("Table"), {"pairs": tr("Every pair"), "overlap": tr("Closest usual measure")}
        )
        self.measures.activated.connect(self.invalidate)
        self.method.activated.connect(
            lambda: self.session.set_settings({"groups.correlation": self.method.value})
        )
        self.listing.activated.connect(self._list)
        self.import_button = button(
            tr("Import columns…"),
            lambda: import_columns(self, self.session, tr("Import columns")),
            hint=tr("Add columns such as age or a survey's total from a table that names the recordings."),
        )
        self.doubts = DoubtList()
        self.doubts.changed.connect(self.invalidate)
        self.matrix = FigureView(self.session, tr("Correlations"))
        self.scatter = FigureView(self.session, tr("Scatter plot"))
        self.matrix.describe = self._describe
        self.matrix.chart_changed.connect(self._listen)
        self.table, self.notes = StatisticsTable(self.session, tr("Correlation table")), Notes(lines=2)
        self.table.chosen.connect(self._draw_row)
        self.refusal, self._pages = placeholder(), QStackedWidget()
        self._pages.addWidget(self.refusal)
        beside = column((self.table, 2), (self.scatter, 3))
        self._pages.addWidget(panel(column((row((self.matrix, 4), (beside, 3)), 1), self.notes)))
        self.export = button(tr("Export…"), self.table.export)
        self._refuse(tr("Working…"))
        return column(
            row(self.measures, self.method, self.import_button, None, self.listing, self.export),
            self.doubts,
            (self._pages, 1),
            ScoreCaveat(self.session, only_calibrated=True),
        )

    def refresh(self) -> None:
        if not self.session.usable_entries:
            self.show_message(tr("Add recordings to see how their measures go together."))
            return
        self.show_body()
        study, table = self.session.study, self.session.table
        self.doubts.show_doubts(find_doubts(self.session.measured_rows))
        table = table[~table["file"].isin(self.doubts.left_out)]
        families = {name: tr(FAMILIES[name].label) for name in study.families}
        self.measures.set_options({"main": tr("Main measures"), "all": tr("All measures")} | families)
        self.method.set_value(study.profile.groups.correlation)
        chosen = self.measures.value

        def run() -> Correlation:
            present = measure_columns(table)
            family = (
                [measure.column for measure in FAMILIES[chosen].measures] if chosen in FAMILIES else present
            )
            wanted = [*(_MAIN if chosen == "main" else family), *study.people_columns()]
            return correlate(
                table, measures=[name for name in wanted if name in present], profile=study.profile
            )

        self.compute(run, self._show, self._refuse)

    def forget(self) -> None:
        self.doubts.reset()
        self._refuse(tr("Working…"))

    def _refuse(self, sentence: str) -> None:
        self._found = None
        self.export.setEnabled(False)
        self.refusal.setText(sentence)
        self._pages.setCurrentIndex(0)

    def _show(self, found: Correlation) -> None:
        self._found = found
        self.export.setEnabled(True)
        self._pages.setCurrentIndex(1)
        self.matrix.show_chart(partial(matrix_chart, found))
        self.notes.show_notes(found.notes)
        self._list()

    def _list(self) -> None:
        if self._found is None:
            return
        headings: Headings = {"measure_a": tr("Measure"), "measure_b": tr("With"), "r": "r"}
        adjusted = (tr("Adj. p"), tr("The p-value is adjusted by Holm's method for all the pairs."))
        table = self._found.table.sort_values("r", key=abs, ascending=False)
        if self.listing.value == "overlap" and len(overlap := self._found.overlap):
            hint = tr("The nearer r is to 0, the more this measure adds to the usual ones.")
            table = overlap.rename(columns={"measure": "measure_a", "closest": "measure_b"})
            headings = {**headings, "measure_b": (tr("Closest usual measure"), hint), "r": ("r", hint)}
        self.table.show_statistics(table, {**headings, "n": "n", "p_adjusted": adjusted})
        self.table.choose()
        self._draw_row()

    def _draw_row(self) -> None:
        self._draw(self.table.current["measure_a"], self.table.current["measure_b"])

    def _draw(self, x: str, y: str) -> None:
        if self._found:
            self.scatter.show_chart(partial(scatter_chart, self._found, x, y))

    def _listen(self) -> None:
        if self.matrix.canvas:
            self.matrix.canvas.mpl_connect("button_press_event", self._clicked)

    def _clicked(self, event: Any) -> None:
        if event.inaxes and (pair := self._pair_at(event.inaxes, event.xdata, event.ydata)):
            listed = self.table.source.frame[["measure_a", "measure_b"]].to_numpy().tolist()
            if list(pair) in listed:
                self.table.choose(measure_a=pair[0], measure_b=pair[1])
            self._draw(*pair)

    def _describe(self, axes: Axes, x: float, y: float) -> str:
        if not (self._found and (pair := self._pair_at(axes, x, y))):
            return ""
        r = fixed_text(self._found.matrix.at[pair])
        return tr("{a} and {b}: r = {r}. Click to plot them.", a=label_of(pair[0]), b=label_of(pair[1]), r=r)

    def _pair_at(self, axes: Axes, x: float, y: float) -> tuple[str, str] | None:
        names = list(self._found.matrix.columns) if self._found and axes.images else []
        first, second = sorted((round(x), round(y)))
        return (names[first], names[second]) if 0 <= first < second < len(names) else None
