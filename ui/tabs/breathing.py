"""The Breathing tab: the breathing measures of one recording over time, and its epoch features."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLayout

from hrvtoolbox.analysis import Loaded
from hrvtoolbox.figures.breathing import breathing_chart, plain_hrv_chart, rate_chart, window_chart
from hrvtoolbox.figures.chart import reason_chart
from hrvtoolbox.figures.features import scatter_chart
from hrvtoolbox.figures.time_axis import time_text
from hrvtoolbox.measures.catalogue import CATALOGUE
from hrvtoolbox.measures.respiration.rate import RATE_COLUMNS
from hrvtoolbox.profile import Profile
from hrvtoolbox.recording import Section
from hrvtoolbox.study.study import Entry
from hrvtoolbox.system.language import tr
from hrvtoolbox.views.breathing import BreathingView
from hrvtoolbox.views.standard_views import or_reason

from ..dialogs.saving import save_table
from ..widgets.controls import Choice, NumberBox, WarningLine, button, column, label, panel, row, tip
from ..widgets.feature_pair import FeaturePair
from ..widgets.figure_view import FigureView
from .tab import RecordingView

_OVER_TIME = ("rate", "long", "short", "hrv")
_COLUMNS = {
    "rate": RATE_COLUMNS,
    "long": ("drf_hz", "wm_hz", "drp_pct", "wsd_hz"),
    "short": ("drf40_hz", "wm40_hz", "drp40_pct", "wsd40_hz"),
    "hrv": ("mean_nn_ms", "vlf_ms2", "lf_ms2", "hf_ms2"),
}


@dataclass(frozen=True, eq=False)
class _Prepared:
    view: BreathingView
    sections: tuple[Section, ...]
    epochs: pd.DataFrame


class BreathingTab(RecordingView):
    settings_used = ("breathing", "training")

    def build(self) -> QLayout:
        self._prepared: _Prepared | None = None
        views = {
            "rate": tr("Breathing rate"),
            "long": tr("Breathing, long window"),
            "short": tr("Breathing, short window"),
            "window": tr("Spectrum of one window"),
            "hrv": tr("Plain HRV"),
            "scatter": tr("Two epoch features"),
        }
        self.view = Choice(tr("View"), views)
        self.view.activated.connect(lambda _: self._change_view())
        self.moment = NumberBox(tr("Middle of the window (s)"), 0, 0, decimals=0, step=30)
        self.moment.valueChanged.connect(lambda _: self._draw())
        self._moment_row = panel(row(label(self.moment.accessibleName()), self.moment))
        self.pair = FeaturePair(self._draw)
        self.medians = label(wrap=True)
        self.warning = WarningLine()
        self.figure = FigureView(self.session, tr("Breathing"), zoom="x")
        self.figure.zoomed.connect(self._share_range)
        self.session.time_range_changed.connect(self._follow_range)
        self._limits = label(role="note", wrap=True)
        export = button(tr("Export epoch features…"), self._export_epochs)
        return column(
            row(self.view, self.pair, self._moment_row, None, export),
            self.medians,
            self.warning,
            (self.figure, 1),
            self._limits,
        )

    def prepare(self, loaded: Loaded, entry: Entry, profile: Profile, options: Any) -> _Prepared:
        view = BreathingView.of(loaded.series, profile.breathing, profile.cleaning.long_gap_s)
        sections = entry.sections or loaded.recording.header.sections
        return _Prepared(view, sections, view.epochs(sections, profile.training))

    def present(self, prepared: _Prepared) -> None:
        self._prepared = prepared
        self.pair.offer(prepared.epochs.columns)
        self.warning.say(*prepared.view.warnings)
        with QSignalBlocker(self.moment):
            self.moment.setMaximum(int(prepared.view.course.time_s[-1]))
        self._change_view()

    def _change_view(self) -> None:
        """The one window starts in the middle of what the other views show."""
        self.moment.show_value(sum(self.session.time_range or (0, self.moment.maximum())) / 2)
        self._draw()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._follow_range()

    def _draw(self) -> None:
        if not (prepared := self._prepared):
            return
        kind, view = self.view.value, prepared.view
        columns = _COLUMNS.get(kind, _COLUMNS["long"])
        self.pair.setVisible(kind == "scatter")
        medians = tr("Medians: {values}", values=_listed(view.medians, columns) or "–")
        self._moment_row.setVisible(kind == "window")
        self._limits.setText(_limits_note(view, kind))
        self.medians.setText(medians)
        self.medians.setToolTip(
            tip("\n".join(f"{tr(CATALOGUE[c].label)}: {tr(CATALOGUE[c].meaning)}" for c in columns))
        )
        self.figure.describe = partial(_describe, view, columns) if kind in _OVER_TIME else None
        if kind == "scatter":
            self.figure.show_chart(
                partial(scatter_chart, prepared.epochs, self.pair.across.value, self.pair.up.value)
            )
        elif kind == "rate":
            self.figure.show_chart(partial(rate_chart, view, prepared.sections))
        elif kind == "window":
            window = or_reason(lambda: view.window(self.moment.value()))
            self.figure.show_chart(
                partial(reason_chart, window)
                if isinstance(window, str)
                else partial(window_chart, window, view.start_clock_s)
            )
        elif kind == "hrv":
            self.figure.show_chart(partial(plain_hrv_chart, view, prepared.sections))
        else:
            self.figure.show_chart(partial(breathing_chart, view, prepared.sections, short=kind == "short"))
        self._follow_range()

    def _share_range(self, axes: Axes) -> None:
        if self.view.value in _OVER_TIME and self.figure.zooming:
            self.session.set_time_range(axes.get_xlim() if self.figure.zooming.is_zoomed else None)

    def _follow_range(self) -> None:
        zooming, canvas = self.figure.zooming, self.figure.canvas
        if zooming and canvas and self.isVisible() and self.view.value in _OVER_TIME:
            axes, home = next(iter(zooming.home.items()))
            axes.set_xlim(self.session.time_range or home["x"])
            canvas.draw_idle()

    def _export_epochs(self) -> None:
        if prepared := self._prepared:
            save_table(self, self.session, lambda: prepared.epochs, tr("Epoch features"))


def _limits_note(view: BreathingView, kind: str) -> str:
    if kind != "rate":
        return tr(
            "Breathing outside 9 to 24 a minute gives plausible but wrong values: 6 a minute may read as 12."
        )
    if view.rate.from_ecg:
        return tr("The rate is estimated from the ECG's shape and the intervals. It does not detect apnoea.")
    return tr("The rate is estimated from the intervals alone, which often misleads in ill or old people.")


def _listed(values: dict[str, float], columns: tuple[str, ...]) -> str:
    shown = [(CATALOGUE[name], values[name]) for name in columns if np.isfinite(values.get(name, np.nan))]
    return "   ·   ".join(
        f"{tr(measure.label)} {measure.show(value)} {tr(measure.unit)}" for measure, value in shown
    )


def _describe(view: BreathingView, columns: tuple[str, ...], _axes: Axes, time_s: float, _y: float) -> str:
    """The measures under the pointer."""
    times = view.course.time_s
    place = min(int(np.searchsorted(times, time_s)), times.size - 1)
    values = {name: float(each[0]) for name, each in view.rate.at(np.array([time_s])).items()}
    if abs(times[place] - time_s) < 1:
        values |= {name: each[place] for name, each in view.course.values.items()}
    return f"{time_text(time_s, view.start_clock_s)}   {_listed(values, columns)}"
