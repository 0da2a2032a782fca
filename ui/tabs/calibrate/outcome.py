"""A calibration on screen: the verdict, the plots, the coefficients and the leave-one-out figures."""

from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from PySide6.QtWidgets import QStackedWidget, QWidget

from hrvtoolbox.figures.calibration import calibration_chart
from hrvtoolbox.messages import about, listed
from hrvtoolbox.score.calibration import Calibration, Coefficient
from hrvtoolbox.system.language import render, tr
from hrvtoolbox.system.number_text import number_text

from ...session import Session
from ...widgets.controls import WarningLine, button, column, label, panel, restyle, row, scrolled
from ...widgets.figure_view import FigureView
from ...widgets.statistics_table import StatisticsTable

_ROLES = {"nothing": "error", "weak": "warning", "moderate": "", "good": "good"}
# In points of score: how near the pointer has to be for a recording to be named.
_NEAR = 0.35


class OutcomeView(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.verdict = label(wrap=True)
        font = self.verdict.font()
        font.setBold(True)
        self.verdict.setFont(font)
        self.figure = FigureView(session, tr("Calibration"))
        self.coefficients = StatisticsTable(session, tr("Coefficients"))
        self.quality = StatisticsTable(session, tr("Quality of the fit"))
        self.left_out, self.notes = WarningLine(), label(wrap=True)
        self._tables = scrolled(column(self.quality, self.coefficients, None))
        pages = QStackedWidget()
        pages.addWidget(self.figure)
        pages.addWidget(panel(row(self._tables, (scrolled(column(self.notes, None, margin=4)), 1))))
        self.details_button = button(tr("Details"), lambda: pages.setCurrentIndex(1 - pages.currentIndex()))
        self.details_button.setCheckable(True)
        self.setLayout(column(row((self.verdict, 1), self.details_button), self.left_out, (pages, 1)))

    def show_calibration(self, found: Calibration) -> None:
        self.verdict.setText(found.verdict)
        restyle(self.verdict, "role", "error" if found.is_worthless else _ROLES[found.strength])
        self.figure.describe = partial(self._nearest, found.points)
        self.figure.show_chart(partial(calibration_chart, found, stacked=True))
        rows = [(each.label, each.value, _interval(each)) for each in found.coefficients]
        how = (
            tr("The interval comes from the bootstrap.")
            if found.method == "non-negative"
            else tr("The interval comes from Student's t distribution.")
        )
        self.coefficients.show_statistics(
            pd.DataFrame(rows, columns=["coefficient", "value", "interval"]),
            {"coefficient": tr("Coefficient"), "value": tr("Value"), "interval": (tr("95 % interval"), how)},
        )
        self.coefficients.fit_height(8)
        self._show_quality(found)
        reasons = (about(self.session.name(file), why) for file, why in found.context.excluded.items())
        self.notes.setText("\n\n".join(map(render, (*found.advice, *found.notes, *reasons))))
        names = listed(map(self.session.name, found.context.excluded))
        self.left_out.say(names and tr("These recordings were left out: {names}.", names=names))
        self._tables.setFixedWidth(max(self.quality.wanted_width, self.coefficients.wanted_width) + 20)

    def _show_quality(self, found: Calibration) -> None:
        headings = {
            "prediction": (
                f"n = {found.n}",
                tr("Only what is predicted for people left out says how good a fit is."),
            ),
            "r2": (
                "R²",
                tr("R² is the share of the targets' variance that is explained: 1 is all, 0 is none."),
            ),
            "rmse": (tr("Error"), tr("This is the root mean square error, in points of score.")),
        }
        self.quality.show_statistics(pd.DataFrame(found.quality, columns=list(headings)), headings)
        self.quality.fit_height(6)

    def _nearest(self, points: pd.DataFrame, axes: Axes, x: float, y: float) -> str:
        if axes is axes.figure.axes[0]:
            across = np.minimum(abs(points["fitted"] - y), abs(points["left_out"] - y))
            distances = np.hypot(points["target"] - x, across)
        else:
            distances = np.hypot(points["fitted"] - x, points["residual"] - y)
        if distances.min() > _NEAR:
            return ""
        point = points.loc[distances.idxmin()]
        return tr(
            "{name}: target {target:.1f}, fitted {fitted:.1f}, predicted when left out {left_out:.1f}",
            name=self.session.name(point["file"]),
            target=point["target"],
            fitted=point["fitted"],
            left_out=point["left_out"],
        )


def _interval(coefficient: Coefficient) -> str:
    if coefficient.interval is None:
        return tr("not fitted")
    low, high = map(number_text, coefficient.interval)
    return tr("{low} to {high}", low=low, high=high)
