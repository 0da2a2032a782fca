"""The constants of SCORE Brack, and its surface with the patients on it."""

from functools import partial
from typing import Any

import numpy as np
from PySide6.QtWidgets import QFormLayout, QLayout

from hrvtoolbox.figures.score_brack import brack_map_chart, brack_surface_chart
from hrvtoolbox.score.brack import CONSTANTS, BrackSurface, brack_surface
from hrvtoolbox.system.language import tr

from ...widgets.controls import Choice, button, column, label, row, scrolled
from ...widgets.figure_view import FigureView
from .fields import Fields
from .page import ScorePage

FORMULA = "const + a·FM + b·AUC + d·(FM + e)² + f·(AUC + g)²"

_REACH_PX = 10
_CONTROLS_WIDTH_EM = 17


class BrackPage(ScorePage):
    def body(self) -> QLayout:
        self._surface: BrackSurface | None = None
        self._files: list[str] = []
        self._drawn: object = None
        self.fields = Fields(self.session, self)
        self.which = Choice(tr("Score"))
        self.kind = Choice(tr("View"), {"map": tr("Map"), "surface": tr("3D surface")})
        for choice in (self.which, self.kind):
            choice.activated.connect(self.invalidate)
        self.view = FigureView(self.session, tr("SCORE Brack"))
        self.view.describe = self._describe
        self.view.chart_changed.connect(self._listen)
        self.constants = {
            name: self.fields.typed(name, f"score.brack.{name}", digits=12) for name in CONSTANTS
        }
        form = QFormLayout()
        for name, field in self.constants.items():
            form.addRow(label(name), field)
        cap = self.fields.typed(tr("Cap on FM (bpm)"), "score.brack_fm_cap_bpm", digits=12)
        form.addRow(label(cap.accessibleName()), cap)
        self.reset = button(tr("Reset"), self._reset)
        origin = tr(
            "The original constants were never published. Those that come with the program were fitted "
            "to healthy people. The Calibrate tab fits SCORE Brack Survey to your own targets."
        )
        controls = scrolled(
            column(form, self.fields.refusal, row(self.reset, None), label(origin, "note", wrap=True), None)
        )
        controls.setFixedWidth(_CONTROLS_WIDTH_EM * self.fontMetrics().height())
        return column(
            row(self.which, label(f"= {FORMULA}", "heading"), None, label(tr("View")), self.kind),
            (row(controls, (self.view, 1)), 1),
        )

    def refresh(self) -> None:
        constants, cap = self.offer_bracks(self.which), self.session.profile.score.brack_fm_cap_bpm
        for name, field in self.constants.items():
            self.fields.bind(field, f"score.{self.which.value}.{name}")
        self.fields.refresh()
        self.reset.setEnabled(self.which.value == "brack")
        table, column_name = self.session.table, f"score_{self.which.value}"
        self._surface = surface = brack_surface(table, constants, cap)
        self._files = table["file"].tolist()
        chosen = self.current_place() if self.kind.value == "map" else None
        patients = np.stack([surface.patient_fm_bpm, surface.patient_auc_bpm]).tobytes()
        drawn = (self.kind.value, column_name, constants, cap, chosen, self._files, patients)
        if drawn == self._drawn:
            return
        self._drawn = drawn
        if self.kind.value == "map":
            self.view.show_chart(partial(brack_map_chart, surface, self._files, column_name, chosen=chosen))
        else:
            self.view.show_chart(partial(brack_surface_chart, surface, column_name))
        self.view.readout.setText(self._hint())

    def _hint(self) -> str:
        if self.kind.value == "map":
            return tr("Each marker is a recording. Click one to select it.")
        return tr("Drag to turn the surface.")

    def _listen(self) -> None:
        assert self.view.canvas
        self.view.canvas.mpl_connect("button_release_event", self._click)

    def _patient_near(self, axes: Any, fm_bpm: float, auc_bpm: float) -> int | None:
        surface = self._surface
        if self.kind.value != "map" or surface is None or axes is None or axes is not axes.figure.axes[0]:
            return None
        markers_px = axes.transData.transform(
            np.column_stack([surface.patient_fm_bpm, surface.patient_auc_bpm])
        )
        away_px = np.hypot(*(markers_px - axes.transData.transform((fm_bpm, auc_bpm))).T)
        return int(np.nanargmin(away_px)) if (away_px <= _REACH_PX * self.devicePixelRatioF()).any() else None

    def _describe(self, axes: Any, fm_bpm: float, auc_bpm: float) -> str:
        place, surface = self._patient_near(axes, fm_bpm, auc_bpm), self._surface
        if place is None or surface is None:
            return self._hint()
        return tr(
            "{name}: FM {fm:.0f} bpm, AUC {auc:.1f} bpm, score {score:.2f}",
            name=self.session.name(self._files[place]),
            fm=surface.patient_fm_bpm[place],
            auc=surface.patient_auc_bpm[place],
            score=surface.patient_score[place],
        )

    def _click(self, event: Any) -> None:
        if (place := self._patient_near(event.inaxes, event.xdata, event.ydata)) is not None:
            self.session.select(self._files[place])

    def _reset(self) -> None:
        shipped = self.shipped_profile().score
        values = {"score.brack": shipped.brack, "score.brack_fm_cap_bpm": shipped.brack_fm_cap_bpm}
        self.session.set_settings(values, tr("Reset the constants"))
        self.fields.forget_refusal()
