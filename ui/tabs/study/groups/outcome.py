"""A comparison on screen: the table of tests, and the chosen row as a figure."""

from functools import partial

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QSplitter, QWidget

from hrvtoolbox.figures.groups import boxes_chart, effects_chart, methods_chart
from hrvtoolbox.stats.groups import Comparison, MethodComparison
from hrvtoolbox.system.language import render, tr

from ....dialogs.saving import save_table
from ....session import Session
from ....widgets.controls import Choice, button, column, label, panel, row, scrolled
from ....widgets.figure_view import FigureView
from ....widgets.statistics_table import Headings, Notes, StatisticsTable

_BOXES, _EFFECTS, _METHODS = "boxes", "effects", "methods"
_SUMMARY_ROWS = 3
_LONGEST_NAMES = 24


class OutcomeView(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self._comparison: Comparison
        self._methods: MethodComparison | None = None
        self.conclusion, self.notes = label(role="heading", wrap=True), Notes(lines=2)
        self.table = StatisticsTable(session, tr("Group comparison"))
        self.summary = StatisticsTable(session, tr("The groups described"))
        self.figure, self.kind = FigureView(session, tr("Groups")), Choice(tr("Figure"))
        self.table.chosen.connect(self._draw)
        self.kind.activated.connect(self._draw)
        self.figure.chart_changed.connect(
            lambda: self.figure.canvas and self.figure.canvas.installEventFilter(self)
        )
        self._splitter = QSplitter(childrenCollapsible=False, handleWidth=12)
        self._splitter.addWidget(self.table)
        self._splitter.addWidget(panel(column((scrolled(column(self.figure)), 1), self.summary)))
        self._splitter.setStretchFactor(1, 1)
        top = row((self.conclusion, 1), self.kind, button(tr("Export…"), self.export))
        self.setLayout(column(top, (self._splitter, 1), self.notes))

    def show_comparison(self, comparison: Comparison, methods: MethodComparison | None) -> None:
        before = (
            {"measure": self.table.current["measure"]} if self.table.source.rows else {"measure": "sdnn_ms"}
        )
        self._comparison, self._methods = comparison, methods
        self.conclusion.setText(methods.conclusion if methods else comparison.conclusion)
        self.notes.show_notes(methods.notes if methods else comparison.notes)
        kinds = {_BOXES: tr("Box plot"), _EFFECTS: tr("Effect sizes")}
        self.kind.set_options(kinds | ({_METHODS: tr("Under each method")} if methods else {}))
        self.kind.set_value(_METHODS)
        table = comparison.table
        if methods:
            table = table.merge(methods.summary, "left", ["measure", "group_a", "group_b"])
            table["holds"] = [
                tr("{n} of {total}", n=int(n), total=int(total)) if total > 0 else ""
                for n, total in zip(table["n_significant"], table["n_methods"], strict=True)
            ]
        hidden = ["p_value", "p_rank_adjusted"] if methods else ["p_value"] * (len(comparison.groups) > 2)
        self.table.show_statistics(
            table, {name: text for name, text in _headings(comparison).items() if name not in hidden}
        )
        self.table.choose(**before)
        width = min(self.table.wanted_width, self._splitter.width() * 4 // 7)
        self._splitter.setSizes([width, self._splitter.width() - width - self._splitter.handleWidth()])
        self._draw()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """A canvas would keep the wheel to itself, and a long figure could not be scrolled with it."""
        if event.type() == QEvent.Type.Wheel:
            event.ignore()
            return True
        return False

    def export(self) -> None:
        found = self._methods or self._comparison
        save_table(
            self,
            self.session,
            lambda: found.table,
            tr("Group comparison"),
            lambda: {"Summary": found.summary},
        )

    def _draw(self) -> None:
        current, comparison = self.table.current, self._comparison
        measure, pair = current["measure"], (current["group_a"], current["group_b"])
        lines = len(comparison.measures) + 8 if self.kind.value == _EFFECTS else 0
        self.figure.setMinimumHeight(lines * self.fontMetrics().ascent())
        if self.kind.value == _EFFECTS:
            self.figure.show_chart(partial(effects_chart, comparison, pair))
        elif self.kind.value == _METHODS and self._methods:
            self.figure.show_chart(partial(methods_chart, self._methods, measure))
        else:
            self.figure.show_chart(partial(boxes_chart, comparison, [measure], pair=pair))
        headings: dict[str, str | tuple[str, str]] = {
            "group": tr("Group"),
            "n": "n",
            "mean": tr("Mean"),
            "sd": tr("SD"),
            "median": tr("Median"),
        }
        headings |= {
            "q1": ("Q1", tr("A quarter of the values lie below the lower quartile.")),
            "q3": ("Q3", tr("A quarter of the values lie above the upper quartile.")),
        }
        self.summary.show_statistics(comparison.described(measure), headings)
        self.summary.fit_height(_SUMMARY_ROWS)
        self.summary.setVisible(self.kind.value == _BOXES)


def _headings(comparison: Comparison) -> Headings:
    test = (
        tr("The p-value is from the paired t-test.")
        if comparison.paired
        else tr("The p-value is from Welch's t-test.")
    )
    rank = (
        tr("The p-value is from Wilcoxon's signed-rank test.")
        if comparison.paired
        else tr("The p-value is from the Mann-Whitney test.")
    )
    adjusted = tr("It is adjusted by Holm's method for all the rows of this table.")
    a, b = map(render, comparison.groups) if len(comparison.groups) == 2 else ("A", "B")
    difference = tr("This is the mean of {a} minus the mean of {b}.", a=a, b=b)
    pair = {} if len(comparison.groups) == 2 else {"group_a": "A", "group_b": "B"}
    return {
        "measure": tr("Measure"),
        **pair,
        "difference": (f"{a} − {b}" if len(a + b) <= _LONGEST_NAMES else "A − B", difference),
        "effect_size": (
            "g",
            tr("Hedges' g is the difference in standard deviations: 0.2 is small, 0.8 is large."),
        ),
        "p_value": ("p", test),
        "p_adjusted": (tr("Adj. p"), f"{test} {adjusted}"),
        "holds": (tr("Methods"), tr("The adjusted p is below 0.05 under this many of the methods.")),
        "p_rank_adjusted": (tr("By rank"), f"{rank} {adjusted}"),
    }
