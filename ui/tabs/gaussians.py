"""The Gaussians tab: one recording's curves, their contour, and the histogram behind FM."""

from functools import partial

from PySide6.QtWidgets import QLayout

from hrvtoolbox.analysis import Loaded
from hrvtoolbox.figures.gaussians import curves_chart, over_time_chart, rate_histogram_chart
from hrvtoolbox.figures.score_patient import measure_text
from hrvtoolbox.figures.time_axis import time_text
from hrvtoolbox.profile import Profile
from hrvtoolbox.profile.settings.gaussian import LONGEST_WINDOW_MIN, SHORTEST_WINDOW_MIN
from hrvtoolbox.study.study import Entry
from hrvtoolbox.system.language import tr
from hrvtoolbox.views.gaussian_view import GaussianView, gaussian_view

from ..session import Topic
from ..widgets.controls import NumberBox, column, label, row, tip
from ..widgets.figure_view import FigureView
from .tab import RecordingView

_SUMMARY = ("rgauss", "wgauss1_bpm", "wgauss2_bpm", "wgauss3_bpm", "idle_modes")


class GaussiansTab(RecordingView):
    settings_used = ("gaussian",)

    def build(self) -> QLayout:
        self._view: GaussianView | None = None
        self._profile_window = 0
        self.window_box = NumberBox(tr("Window length"), SHORTEST_WINDOW_MIN, LONGEST_WINDOW_MIN, decimals=0)
        self.window_box.setToolTip(
            tip(
                tr(
                    "This length is for these plots only. The windows of the score are set under Scores, Formula."
                )
            )
        )
        self.window_box.valueChanged.connect(self.invalidate)
        self.summary = label(wrap=True)
        self.remark = label(role="note", wrap=True)
        self.curves = FigureView(self.session, tr("Gaussians"), zoom="xy")
        self.over_time = FigureView(self.session, tr("Gaussians over time"), zoom="x")
        self.histogram = FigureView(self.session, tr("Beats per minute"))
        self.curves.describe = lambda _axes, bpm, _y: self._curve_nearest(bpm)
        self.over_time.describe = lambda _axes, time_s, _y: self._curve_at(time_s)
        self.session.changed.connect(self._follow_results)
        heading = column(self.summary, self.remark)
        heading.setSpacing(2)
        layout = column(
            row((heading, 1), label(tr("Plot window (min)")), self.window_box),
            (self.curves, 3),
            (row((self.over_time, 5), (self.histogram, 3)), 2),
        )
        layout.setSpacing(2)
        return layout

    def options(self) -> int:
        if self._profile_window != self.session.profile.gaussian.window_min:
            self._profile_window = self.session.profile.gaussian.window_min
            self.window_box.show_value(self._profile_window)
        return round(self.window_box.value())

    def prepare(self, loaded: Loaded, entry: Entry, profile: Profile, options: int) -> GaussianView:
        return gaussian_view(loaded.series, profile.gaussian, options)

    def present(self, prepared: GaussianView) -> None:
        self._view = prepared
        self.curves.show_chart(partial(curves_chart, prepared))
        self.over_time.show_chart(partial(over_time_chart, prepared))
        self.histogram.show_chart(partial(rate_histogram_chart, prepared))
        self._summarise()

    def _follow_results(self, topics: Topic) -> None:
        if topics & Topic.RESULTS:
            self._summarise()

    def _summarise(self) -> None:
        entry, view, settings = self.session.current, self._view, self.session.profile.gaussian
        if entry is None or view is None:
            return
        result = self.session.result(entry.path)
        values = dict(result.values if result else {})
        if entry.idle_modes:
            values["idle_modes"] = entry.idle_modes
        parts = [measure_text(name, values[name]) for name in _SUMMARY if name in values]
        self.summary.setText("   ·   ".join([self.session.name(entry.path), *parts]))
        if view.window_min != self.options():
            remark = tr("The recording is too short for that window.")
        elif "rgauss" not in values:
            remark = ""
        elif view.window_min != settings.window_min:
            remark = tr("The values above use windows of {minutes} minutes.", minutes=settings.window_min)
        elif settings.placement == "averaged":
            remark = tr(
                "These are means over every offset of the windows. The plot shows one, so its widths differ."
            )
        else:
            remark = ""
        self.remark.setText(remark)

    def _curve_nearest(self, bpm: float) -> str:
        return self._describe(self._view.curve_on_top(bpm)) if self._view else ""

    def _curve_at(self, time_s: float) -> str:
        place = self._view.curve_at(time_s) if self._view else None
        return "" if place is None else self._describe(place)

    def _describe(self, place: int) -> str:
        view = self._view
        assert view
        return tr(
            "{start} to {end}: mean {mean:.1f} bpm, SD {sd:.1f} bpm",
            start=time_text(view.start_s[place], view.start_clock_s, seconds=False),
            end=time_text(view.end_s[place], view.start_clock_s, seconds=False),
            mean=view.mean_bpm[place],
            sd=view.sd_bpm[place],
        )
