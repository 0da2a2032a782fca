"""The formula of SCORE Gauss, with its weights, windows and levels open to change."""

from PySide6.QtWidgets import QGridLayout, QLayout

from hrvtoolbox.figures.colours import CODE_NAMES
from hrvtoolbox.figures.score_patient import measure_text
from hrvtoolbox.measures.catalogue import CATALOGUE
from hrvtoolbox.profile.settings.gaussian import GaussianSettings
from hrvtoolbox.score import rescaled_weights, weight_warning
from hrvtoolbox.score.gauss import thresholds_of, weight_sum
from hrvtoolbox.score.inputs import CRITERIA
from hrvtoolbox.system.language import tr
from hrvtoolbox.system.number_text import column_numbers

from ...widgets.controls import Choice, Item, button, column, label, panel, restyle, row, scrolled, tip
from ...widgets.setting_field import declarations
from .fields import Fields
from .histogram import ScoreHistogramView
from .page import ScorePage


class WeightsPage(ScorePage):
    def body(self) -> QLayout:
        self.fields = Fields(self.session, self)
        #: The thresholds last seen, and the windows and levels that were in force when they were set.
        self._basis: tuple[object, GaussianSettings] | None = None
        self.total = label(wrap=True)
        self.rescale = button(tr("Rescale to 1"), self._rescale)
        self.patient = label(role="heading")
        self.histogram = ScoreHistogramView(self.session)
        self.from_study = button(tr("Set from this study"), self.set_thresholds_from_study)
        advice = label(tr("The thresholds were made for other windows or levels."), "warning", wrap=True)
        self.advice = panel(row((advice, 1), self.from_study))
        controls = column(
            row(label(tr("SCORE Gauss ="), "heading"), None, button(tr("Reset"), self._reset)),
            self._formula(),
            row((self.total, 1), self.rescale),
            self._code_values(),
            self._windows(),
            self.fields.refusal,
            self.advice,
            None,
        )
        controls.setContentsMargins(0, 0, 12, 0)
        return row((scrolled(controls), 1), (column(self.patient, self.doubt, (self.histogram, 1)), 1))

    def refresh(self) -> None:
        profile = self.session.profile
        self.fields.refresh()
        self.placement.set_value(profile.gaussian.placement)
        warning = weight_warning(profile.score.gauss)
        self.total.setText(
            warning or tr("The weights sum to {total:.4g}.", total=weight_sum(profile.score.gauss))
        )
        restyle(self.total, "role", "warning" if warning else "note")
        self.rescale.setVisible(warning is not None)
        self.advice.setVisible(self._thresholds_outdated())
        self.from_study.setEnabled(not self.session.analysing)
        self.patient.setText(self._patient_text())
        self.doubt.say(self.cautions(self.session.current))
        self.histogram.show_score("score_gauss")

    def _formula(self) -> QLayout:
        grid = QGridLayout()
        grid.setVerticalSpacing(5)
        for place, (name, measured) in enumerate(CRITERIA.items()):
            measure = tr(CATALOGUE[measured].label)
            weight = self.fields.stepped(
                tr("Weight of {measure}", measure=measure), f"score.gauss.{name}.weight", 0.05
            )
            term = label(tr("× code of {measure}", measure=measure))
            term.setToolTip(tip(tr(CATALOGUE[measured].meaning)))
            grid.addWidget(label("+" if place else ""), place, 0)
            grid.addWidget(weight, place, 1)
            grid.addLayout(row(term, *self._parameters(name), None), place, 2)
        last = len(CRITERIA)
        grid.addWidget(label("+"), last, 0)
        grid.addWidget(self.fields.stepped(tr("Constant"), "score.gauss.constant", 0.1), last, 1)
        grid.addWidget(label(tr("a constant; the sum is held within 1 to 10"), "note"), last, 2)
        grid.setColumnStretch(2, 1)
        return grid

    def _parameters(self, name: str) -> list[Item]:
        """The fields that stand in a measure's own line of the formula."""
        if name == "rgauss":
            short = self.fields.typed(tr("Rgauss short window (min)"), "gaussian.short_window_min", digits=3)
            long = self.fields.typed(tr("Rgauss long window (min)"), "gaussian.long_window_min", digits=3)
            return [label(tr("windows (min)"), "note"), short, label("/"), long]
        if name.startswith("wgauss"):
            number = int(name[-1])
            level = self.fields.typed(
                tr("Wgauss level {number}", number=number), "gaussian.levels", number - 1, digits=4
            )
            return [label(tr("level"), "note"), level]
        return []

    def _code_values(self) -> QLayout:
        items: list[Item] = []
        for colour, name in CODE_NAMES.items():
            field = self.fields.typed(
                tr("Code of {colour}", colour=tr(name)), f"score.gauss.codes.{colour}", digits=3
            )
            items += [label(tr(name)), field]
        return column(label(tr("Colour codes"), "heading"), row(*items, None))

    def _windows(self) -> QLayout:
        options = {"averaged": tr("Averaged"), "single": tr("Single, as published")}
        self.placement = Choice(tr("Window offsets"), options)
        self.placement.setToolTip(tip(tr(declarations()["gaussian.placement"].description or "")))
        self.placement.activated.connect(
            lambda: self.session.set_settings({"gaussian.placement": self.placement.value})
        )
        window = self.fields.typed(tr("Wgauss window (min)"), "gaussian.window_min", digits=3)
        return column(
            label(tr("Windows"), "heading"),
            row(label(tr("Wgauss window (min)")), window, label(tr("Window offsets")), self.placement, None),
            label(tr("A changed window, level or offset analyses the recordings again."), "note", wrap=True),
        )

    def _patient_text(self) -> str:
        place = self.current_place()
        if place is None:
            return ""
        name = self.session.name(self.session.entries[place].path)
        return f"{name}   ·   {measure_text('score_gauss', column_numbers(self.session.table, 'score_gauss')[place])}"

    def _thresholds_outdated(self) -> bool:
        profile, shipped = self.session.profile, self.shipped_profile()
        thresholds = thresholds_of(profile.score.gauss)
        if thresholds == thresholds_of(shipped.score.gauss):
            self._basis = (thresholds, shipped.gaussian)
        elif self._basis is None or self._basis[0] != thresholds:
            self._basis = (thresholds, profile.gaussian)
        return self._basis[1] != profile.gaussian

    def _rescale(self) -> None:
        self.change_gauss(rescaled_weights, tr("Rescale the weights"))

    def _reset(self) -> None:
        shipped = self.shipped_profile()
        gauss = shipped.score.gauss
        values = {f"score.gauss.{name}.weight": getattr(gauss, name).weight for name in CRITERIA}
        values |= {"score.gauss.constant": gauss.constant, "score.gauss.codes": gauss.codes}
        self.session.set_settings(values | {"gaussian": shipped.gaussian}, tr("Reset the formula"))
        self.fields.forget_refusal()
