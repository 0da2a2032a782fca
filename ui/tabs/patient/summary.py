"""The Summary page: one recording at a glance."""

from functools import partial

from PySide6.QtWidgets import QLayout

from hrvtoolbox.analysis import Loaded
from hrvtoolbox.batch.patient_columns import findings_of, patient_of
from hrvtoolbox.figures.day_course import day_course_chart
from hrvtoolbox.messages import Message
from hrvtoolbox.profile import Profile
from hrvtoolbox.score.remarks import CAVEAT
from hrvtoolbox.study.study import NOT_ANALYSED, Entry
from hrvtoolbox.system.language import render, tr
from hrvtoolbox.views.rate_course import RateCourse, rate_course
from hrvtoolbox.views.summary import Summary, summarise

from ...dialogs.reports.opening import preview_patient_report
from ...session import Topic
from ...widgets.controls import button, column, label, row, scrolled, tip
from ...widgets.figure_view import FigureView
from ...widgets.status_marks import explanation
from ..tab import RecordingView, Tab
from .parts import Part, findings_layout, measures_layout, scores_layout
from .record_form import RecordForm


class RateView(RecordingView):
    """The only part that reads the file. If that fails, the rest of the summary stands."""

    settings_used = ("time", "holter")

    def build(self) -> QLayout:
        self.view = FigureView(self.session, tr("Heart rate"))
        return column((self.view, 1))

    def prepare(self, loaded: Loaded, entry: Entry, profile: Profile, options: None) -> RateCourse | Message:
        return rate_course(loaded.series, profile)

    def present(self, prepared: RateCourse | Message) -> None:
        self.view.show_chart(partial(day_course_chart, prepared))

    def refresh(self) -> None:
        if self.session.current and self.session.current.path != self._shown_path:
            self.view.clear()  # One patient's curve must never stand under another's name.
        super().refresh()


class SummaryPage(Tab):
    watches = Topic.TABLE | Topic.CURRENT | Topic.THEME
    live = True

    def build(self) -> QLayout:
        session = self.session
        self._shown: object = None
        self.name, self.form, self.rate = label(role="heading"), RecordForm(session), RateView(session)
        self.name.setStyleSheet("font-size: 13pt;")
        self.report = button(
            tr("Report (PDF)…"), partial(preview_patient_report, session, self), primary=True
        )
        self.signal = Part(tr("Signal quality"), partial(session.show_page, "Review"))
        self.findings = Part(tr("Findings"), partial(session.events_wanted.emit, "all"))
        self.course = Part(tr("Heart rate"), partial(session.show_page, "Review"))
        self.course.fill(column((self.rate, 1)))
        self.measures = Part(tr("Measures"), partial(session.show_page, "Time domain"))
        self.scores = Part(tr("Stress scores"), partial(session.show_page, "One patient"))
        left = column(self.findings, (self.course, 1))
        right = column(self.measures, self.scores, self.signal, None)
        body = row((left, 8), (right, 7))
        body.setSpacing(20)
        # It scrolls only on a screen that is lower than the window is made for.
        self.area = scrolled(body)
        caveat = label(f"{tr('The program makes no diagnosis.')} {tr(CAVEAT)}", "note", wrap=True)
        return column(row((self.name, 1), self.form, self.report), (self.area, 1), caveat)

    def refresh(self) -> None:
        session, entry = self.session, self.session.current
        if entry is None:
            self.show_message(tr("Choose a recording in the list on the left."))
            return
        result = session.result(entry.path)
        name = patient_of(entry, result or NOT_ANALYSED).name
        self.name.setText(" · ".join(filter(None, (name, session.name(entry.path)))))
        self.name.setToolTip(tip(entry.path))
        self.form.refresh()
        self.report.setEnabled(session.is_measured(entry.path))
        self.show_body()
        if (asked := (entry, result, session.profile, session.theme)) == self._shown:
            return
        self._shown = asked
        if result is None or not session.is_measured(entry.path):
            self._present_without_results(entry)
        else:
            self._present(summarise(entry, result, session.profile, session.families), entry)

    def _present(self, summary: Summary, entry: Entry) -> None:
        signal = label(render(summary.signal), wrap=True)
        signal.setToolTip(tip(explanation(self.session, entry.path)))
        self.findings.fill(findings_layout(summary.findings, self.session.events_wanted.emit))
        warnings = [label(render(summary.warnings), "warning", wrap=True)] if summary.warnings else []
        self.signal.fill(column(signal, *warnings))
        self.measures.fill(measures_layout(summary, self.session.theme))
        self.scores.fill(scores_layout(summary, self.session.theme))
        self._show_parts(True)

    def _present_without_results(self, entry: Entry) -> None:
        if result := self.session.result(entry.path):
            content = findings_layout(
                findings_of(entry, result, self.session.profile), self.session.events_wanted.emit
            )
        else:
            content = column(label(render(NOT_ANALYSED.message), wrap=True))
        self.findings.fill(column(content, None))
        self._show_parts(False)

    def _show_parts(self, shown: bool) -> None:
        for part in (self.signal, self.course, self.measures, self.scores):
            part.setVisible(shown)
