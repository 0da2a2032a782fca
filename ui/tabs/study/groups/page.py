"""Ask for a comparison of groups, run it in the background, and keep it with the study."""

from dataclasses import replace

from PySide6.QtWidgets import QLayout, QStackedWidget

from hrvtoolbox.batch import Work
from hrvtoolbox.errors import DataError
from hrvtoolbox.messages import Message, listed
from hrvtoolbox.reports.analyses.comparison import COMPARISON
from hrvtoolbox.stats.groups import Comparison, MethodComparison, compare
from hrvtoolbox.stats.groups.across_methods import compare_each_method
from hrvtoolbox.stats.groups.doubts import find_doubts
from hrvtoolbox.stats.variants import families_for, measure_parts
from hrvtoolbox.system.language import tr

from ....widgets.controls import button, column
from ....widgets.score_caveat import ScoreCaveat
from ....widgets.statistics_table import placeholder
from ...kept_analysis import KeptAnalysisTab
from .doubt_list import DoubtList
from .outcome import OutcomeView
from .question import QuestionBar

_Found = tuple[Comparison, MethodComparison | None]


class GroupsPage(KeptAnalysisTab):
    analysis = COMPARISON

    def build(self) -> QLayout:
        self.compare_button = button(tr("Compare"), lambda: self._start(each_method=False), primary=True)
        self.methods_button = button(
            tr("Does the method change the conclusion?"),
            lambda: self._start(each_method=True),
            hint=tr(
                "Measure every recording again under each cleaning rule and spectral method, and compare."
            ),
        )
        self.bar = QuestionBar(self.session, (self.compare_button, self.methods_button))
        self.doubts = DoubtList()
        self.doubts.changed.connect(lambda: self._start(each_method=False) if self.outcome else None)
        for choice in (self.bar.source, self.bar.parts.choice):
            choice.activated.connect(self.invalidate)
        self.view = OutcomeView(self.session)
        self._pages = QStackedWidget()
        self._pages.addWidget(placeholder(tr("Say where the groups come from, then press Compare.")))
        self._pages.addWidget(self.view)
        self._methods: MethodComparison | None = None
        caveat = ScoreCaveat(self.session, only_calibrated=True)
        return column(self.bar, self.doubts, self.state, (self._pages, 1), caveat)

    def refresh(self) -> None:
        if not self.session.usable_entries:
            self.show_message(tr("Add recordings to compare groups of them."))
            return
        self.show_body()
        self.bar.refresh()
        self.follow_study()
        self._name_doubts()

    def forget(self) -> None:
        super().forget()
        self.doubts.reset()

    def present(self, outcome: Comparison | None) -> None:
        self._pages.setCurrentIndex(int(outcome is not None))
        if outcome:
            source, measures, part = map(
                COMPARISON.question(self.session.study).get, ("source", "measures", "part")
            )
            self.bar.show_question(source, measures, part, outcome.paired)
            self.view.show_comparison(outcome, self._methods)
        self._methods = None

    def _name_doubts(self) -> None:
        doubts, whole = find_doubts(self.session.measured_rows), self.bar.takes_whole_recordings
        self.doubts.show_doubts([doubt for doubt in doubts if whole or doubt.kind != "length"])

    def _start(self, *, each_method: bool) -> None:
        self.when_analysed(lambda: self._run(each_method))

    def _run(self, each_method: bool) -> None:
        self._name_doubts()
        left_out = self.doubts.left_out
        try:
            asked = self.bar.question(left_out)
        except DataError as error:
            self.state.say(error.message)
            return
        entries = [entry for entry in self.session.usable_entries if entry.path not in left_out]
        profile, table = self.session.profile, self.session.table[~self.session.table["file"].isin(left_out)]
        names = listed(map(self.session.name, sorted(left_out)))
        notes = (Message("These recordings were left out: {names}.", names=names),) if left_out else ()
        study, source = self.session.study, self.bar.source.value

        def run(work: Work) -> _Found:
            if each_method:
                methods = compare_each_method(
                    entries, asked.groups, asked.by, asked.paired, profile, asked.part, asked.measures, work
                )
                return methods.own, methods
            rows = table
            if asked.part != "recordings":
                rows = measure_parts(
                    entries, profile, families_for(asked.measures, asked.part), asked.part, work
                )
            return compare(
                rows, asked.groups, by=asked.by, paired=asked.paired, measures=asked.measures, profile=profile
            ), None

        def done(found: _Found) -> None:
            self._methods = found[1]
            outcome = replace(found[0], notes=(*notes, *found[0].notes))
            self.keep(study, outcome, source=source, measures=asked.measures, part=asked.part)

        self.run_job(tr("Comparing groups"), run, done, self.state.say)
