"""Targets on the left; on the right the fit, which changes nothing until the user applies it."""

import json
from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtWidgets import QCheckBox, QLayout, QLineEdit, QSplitter, QStackedWidget

from hrvtoolbox.messages import joined
from hrvtoolbox.profile import save_profile
from hrvtoolbox.reports.analyses.calibration import CALIBRATION, write_calibration_pdf
from hrvtoolbox.score.calibration import CALIBRATED_COLUMNS, Calibration, ScoreFormula
from hrvtoolbox.score.calibration.checking import CalibrationCheck
from hrvtoolbox.score.calibration.fitting import fewest_people
from hrvtoolbox.score.provenance import calibration_records
from hrvtoolbox.stats.calibration import check_targets, fit_targets, fit_with_clinics
from hrvtoolbox.system.language import render, tr
from hrvtoolbox.system.writing import atomic_write
from hrvtoolbox.views.kept import kept_clinics

from ...dialogs import prompts
from ...dialogs.saving import ask_output, write_output
from ...widgets.controls import Choice, button, column, label, menu_button, panel, row
from ...widgets.score_caveat import ScoreCaveat
from ...widgets.statistics_table import placeholder
from ..kept_analysis import KeptAnalysisTab
from .outcome import OutcomeView
from .targets import TargetsPanel


class CalibrateTab(KeptAnalysisTab):
    analysis = CALIBRATION

    def build(self) -> QLayout:
        self.targets, self.view = TargetsPanel(self.session), OutcomeView(self.session)
        self.model = Choice(
            tr("Score to fit"), {"gauss": tr("SCORE Gauss"), "brack": tr("SCORE Brack Survey")}
        )
        self.method = Choice(
            tr("Kind of fit"),
            {"non-negative": tr("Non-negative weights"), "plain": tr("Plain least squares")},
        )
        self.model.activated.connect(self.invalidate)
        self.method.activated.connect(
            lambda: self.session.set_settings({"calibration.method": self.method.value})
        )
        self.fit_button = button(tr("Fit"), lambda: self.when_analysed(self._fit), primary=True)
        self.apply_button = button(
            tr("Apply"), self._apply, hint=tr("Score every recording with this fit. Undo takes it back.")
        )
        saving = {tr("Profile with this fit…"): self.save_profile, tr("Report as JSON…"): self.save_report}
        saving[tr("Report as PDF…")] = self.save_pdf
        self.target_name = QLineEdit(
            placeholderText=tr("What the targets are, such as PSS-14"), maxLength=200
        )
        self.target_name.setAccessibleName(self.target_name.placeholderText())
        self.take_back = QCheckBox(tr("Take back patients left out for their findings"))
        self.check_button = button(tr("Check the applied fit"), lambda: self.when_analysed(self._check))
        self.checked = label(wrap=True)
        self.save_button = menu_button(tr("Save the fit"), saving)
        self.advice = placeholder()
        self._pages = QStackedWidget()
        self._pages.addWidget(self.advice)
        self._pages.addWidget(self.view)
        controls = row(self.model, self.method, self.fit_button, None, self.apply_button, self.save_button)
        splitter = QSplitter(childrenCollapsible=False, handleWidth=12)
        splitter.addWidget(self.targets)
        splitter.addWidget(
            panel(
                column(
                    controls,
                    row((self.target_name, 1), self.take_back, self.check_button),
                    self.state,
                    self.checked,
                    (self._pages, 1),
                    ScoreCaveat(self.session),
                )
            )
        )
        splitter.setStretchFactor(1, 1)
        splitter.setSizes([300, 760])
        return column(splitter)

    def refresh(self) -> None:
        if not self.session.usable_entries:
            self.show_message(tr("Add recordings, then give each a target here to refit the SCOREs."))
            return
        self.show_body()
        self.follow_study()
        model: ScoreFormula = self.model.value
        self.targets.refresh(CALIBRATED_COLUMNS[model])
        self.method.set_value(self.session.profile.calibration.method if model == "gauss" else "plain")
        self.method.setEnabled(model == "gauss")
        self.check_button.setVisible(
            CALIBRATED_COLUMNS[model] in calibration_records(self.session.profile.score)
        )
        self.checked.hide()
        self.advice.setText(
            tr(
                "Give at least {n} people a target from 1 (no stress) to 10, then press Fit.\n"
                "Nothing changes until you apply the fit.",
                n=fewest_people(model),
            )
        )
        if self.outcome and self.outcome.model != model:
            self.state.say()
        self._show_state(self.outcome if self.outcome and self.outcome.model == model else None)

    def present(self, outcome: Calibration | None) -> None:
        if outcome:
            self.model.set_value(outcome.model)
            self.view.show_calibration(outcome)
            self.target_name.setText("" if outcome.context.target == "target" else outcome.context.target)
            self.take_back.setChecked(bool(outcome.context.taken_back))
        self.take_back.setVisible(not outcome or bool(outcome.context.excluded or outcome.context.taken_back))

    def save_pdf(self) -> None:
        self._save(tr("Calibration"), {"PDF": ".pdf"}, partial(write_calibration_pdf, self.outcome))

    def save_profile(self) -> None:
        fitted = self.outcome.profile
        self._save(fitted.name, {tr("Profile"): ".toml"}, lambda path: save_profile(fitted, path))

    def save_report(self) -> None:
        def write(path: str) -> None:
            with atomic_write(path) as draft:
                draft.write_text(json.dumps(self.outcome.to_json(), indent=2) + "\n", encoding="utf-8")

        self._save(tr("Calibration"), {"JSON": ".json"}, write)

    def _show_state(self, found: Calibration | None) -> None:
        now = self.session.profile.settings()
        applied = found is not None and all(now.get(key) == value for key, value in found.settings.items())
        stale = bool(self.state.text())
        self._pages.setCurrentWidget(self.view if found else self.advice)
        self.apply_button.setText(tr("Applied") if applied else tr("Apply"))
        self.apply_button.setEnabled(found is not None and not applied and not stale)
        self.save_button.setEnabled(found is not None)

    @property
    def _taken_back(self) -> list[str]:
        return ["all"] if self.take_back.isChecked() else []

    def _with_targets(self, answer: Callable[..., Any]) -> Callable[..., Any]:
        """A fit or a check, with the study's table and targets as they are now."""
        targets = {entry.path: entry.target for entry in self.session.entries if entry.target is not None}
        return partial(
            answer, self.session.table, targets, self.model.value, self.session.profile, keep=self._taken_back
        )

    def _fit(self) -> None:
        fit, name = self._with_targets(fit_targets), self.target_name.text().strip() or "target"
        if others := kept_clinics(study := self.session.study):
            pool = (self.session.table, tr("This study"), others)
            fit = partial(fit_with_clinics, *pool, self.model.value, study.profile, keep=self._taken_back)
        self.run_job(
            tr("Calibration"),
            lambda _: fit(target=name),
            partial(self.keep, study),
            self.state.say,
        )

    def _check(self) -> None:
        def show(found: CalibrationCheck) -> None:
            self.checked.setText(render(joined([found.verdict, found.figures, *found.notes])))
            self.checked.show()

        check = self._with_targets(check_targets)
        self.run_job(tr("Calibration"), lambda _: check(), show, self.state.say)

    def _apply(self) -> None:
        found: Calibration = self.outcome
        question = f"{found.verdict}\n\n" + tr("Score every recording with it all the same?")
        if not found.is_worthless or prompts.confirm(self, question, tr("Apply")):
            self.session.set_profile(found.applied_to(self.session.profile), tr("Apply the calibration"))

    def _save(self, name: str, kinds: dict[str, str], write: Callable[[str], None]) -> None:
        if path := ask_output(self, self.session, tr("Save the calibration"), name, kinds)[0]:
            write_output(self.session, path, write)
