"""The Agreement page: two cleaning rules, two spectral methods or two tables, held against each other."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QBoxLayout, QLayout, QPushButton, QSplitter, QStackedWidget

from hrvtoolbox.batch import Work
from hrvtoolbox.figures.agreement import bland_altman_chart
from hrvtoolbox.reports.analyses.agreement import AGREEMENT
from hrvtoolbox.stats.agreement import Agreement, agree
from hrvtoolbox.stats.agreement.api import agree_between_settings
from hrvtoolbox.stats.variants import CLEANING, METHODS, SPECTRUM
from hrvtoolbox.system.language import tr, translatable

from ...dialogs import prompts
from ...widgets.controls import Choice, button, column, label, menu_button, panel, row
from ...widgets.figure_view import FigureView
from ...widgets.setting_field import SettingField
from ...widgets.statistics_table import Headings, Notes, StatisticsTable, placeholder
from ..kept_analysis import KeptAnalysisTab
from ..measures_page import setting_items
from .parts import PartChoice

# The cleaning rules that Forcolin (2015) compared, and the two spectral methods that differ most in kind.
_FIRST_CHOICES = {CLEANING: ("percent-change", "standard-deviation"), SPECTRUM: ("welch", "lomb")}


class AgreementPage(KeptAnalysisTab):
    analysis = AGREEMENT

    def build(self) -> QLayout:
        self.choices: dict[str, tuple[Choice, Choice]] = {}
        self.buttons: dict[str, QPushButton] = {}
        self.parts = PartChoice(self.session, "epochs")
        cleaning = self._method_row(
            CLEANING, tr("Compare two cleaning rules"), translatable("Cleaning rule {side}")
        )
        spectrum = self._method_row(
            SPECTRUM, tr("Compare spectral methods"), translatable("Spectral method {side}")
        )
        _same_width(list(self.buttons.values()))
        _same_width([choice for pair in self.choices.values() for choice in pair])
        self.tables_button = menu_button(
            tr("Compare two tables"),
            {
                tr("With the same names for the recordings…"): partial(self.compare_tables, with_pairs=False),
                tr("With a table of pairs of names…"): partial(self.compare_tables, with_pairs=True),
            },
        )
        tolerance = setting_items(SettingField.bound(self.session, "groups.tolerance_pct"))
        self._pages = QStackedWidget()
        advice = tr(
            "Measure the study's recordings in two ways, and see how far the numbers differ.\n"
            "Or compare two exported tables of results, such as those of two devices."
        )
        self._pages.addWidget(placeholder(advice))
        self._pages.addWidget(panel(self._outcome_layout()))
        return column(
            row(cleaning, None, self.parts),
            row(spectrum, None, *tolerance, self.tables_button),
            self.state,
            (self._pages, 1),
        )

    def refresh(self) -> None:
        for each in self.buttons.values():
            each.setEnabled(bool(self.session.usable_entries))
        self.follow_study()

    def present(self, outcome: Agreement | None) -> None:
        self._pages.setCurrentIndex(int(outcome is not None))
        if outcome:
            self._show(outcome)

    def compare_tables(self, *, with_pairs: bool) -> None:
        titles = [
            tr("The table of results A"),
            tr("The table of results B"),
            tr("The pairs: name in A, name in B"),
        ]
        paths: list[str] = []
        for title in titles[: 2 + with_pairs]:
            paths.append(prompts.ask_open(self, title, prompts.table_filter()))
            if not paths[-1]:
                return
        profile = self.session.profile
        self._run(lambda _: agree(paths[0], paths[1], paths[2] if with_pairs else None, profile=profile))

    def _method_row(self, setting: str, title: str, name: str) -> QBoxLayout:
        options = {method: method for method in METHODS[setting]}
        a, b = self.choices[setting] = (
            Choice(tr(name, side="A"), options),
            Choice(tr(name, side="B"), options),
        )
        for choice, first in zip((a, b), _FIRST_CHOICES[setting], strict=True):
            choice.set_value(first)
        self.buttons[setting] = button(
            title, lambda: self.when_analysed(partial(self._compare_methods, setting)), primary=True
        )
        return row(self.buttons[setting], a, label(tr("against")), b)

    def _outcome_layout(self) -> QBoxLayout:
        self.conclusion, self.notes = label(role="heading", wrap=True), Notes(lines=2)
        self.table = StatisticsTable(self.session, tr("Agreement"))
        self.table.chosen.connect(self._draw)
        self.figure = FigureView(self.session, tr("Bland-Altman plot"), zoom="xy")
        self._splitter = QSplitter(childrenCollapsible=False, handleWidth=12)
        self._splitter.addWidget(self.table)
        self._splitter.addWidget(self.figure)
        self._splitter.setStretchFactor(1, 1)
        top = row((self.conclusion, 1), button(tr("Export…"), self.table.export))
        return column(top, (self._splitter, 1), self.notes)

    def _compare_methods(self, setting: str) -> None:
        values = [choice.value for choice in self.choices[setting]]
        if values[0] == values[1]:
            self.session.failed.emit(tr("Give two different values to compare."))
            return
        entries, profile = self.session.usable_entries, self.session.profile
        self._run(
            partial(agree_between_settings, entries, setting, values, profile, self.parts.part, None),
            part=self.parts.part,
        )

    def _run(self, function: Callable[[Work], Agreement], **question: str) -> None:
        self.run_job(tr("Comparing methods"), function, partial(self.keep, self.session.study, **question))

    def _show(self, found: Agreement) -> None:
        before = self.table.current["measure"] if self.table.source.rows else ""
        self.conclusion.setText(found.conclusion)
        self.notes.show_notes(found.notes)
        verdicts = [tr("yes") if agrees else tr("no") for agrees in found.table["agrees"]]
        self.table.show_statistics(found.table.assign(verdict=verdicts), _headings(*found.names))
        self.table.choose(
            measure=next((name for name in (before, "rmssd_ms", "lf_hf") if name in found.measures), "")
        )
        width = min(self.table.wanted_width, self._splitter.width() * 5 // 8)
        self._splitter.setSizes([width, self._splitter.width() - width - self._splitter.handleWidth()])
        self._draw()

    def _draw(self) -> None:
        if self.outcome:
            self.figure.show_chart(partial(bland_altman_chart, self.outcome, [self.table.current["measure"]]))


def _same_width(widgets: list[QPushButton] | list[Choice]) -> None:
    width = max(widget.sizeHint().width() for widget in widgets)
    for widget in widgets:
        widget.setMinimumWidth(width)


def _headings(a: str, b: str) -> Headings:
    limits = tr("About 95 % of the differences lie between the limits of agreement.")
    return {
        "measure": tr("Measure"),
        "verdict": (
            tr("Agrees"),
            tr("The methods agree if the limits lie within the tolerance and the ICC is 0.9 or more."),
        ),
        "mean": (tr("Mean"), tr("Judge the bias and the limits against this mean of both methods.")),
        "bias": (tr("Bias"), tr("This is the mean of {a} minus the mean of {b}.", a=a, b=b)),
        "lower_limit": (tr("Lower"), limits),
        "upper_limit": (tr("Upper"), limits),
        "icc": ("ICC", tr("An intraclass correlation of 1 is perfect agreement.")),
        "close_pct": (tr("Close (%)"), tr("This share of the pairs differs by 5 % or less.")),
        "p_value": (
            "p",
            tr("The bias is tested by the paired t-test. With many pairs even a tiny bias is “significant”."),
        ),
    }
