"""What the pages of the workspace Scores share."""

from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QLayout

from hrvtoolbox.batch.patient_columns import case_of
from hrvtoolbox.errors import DataError
from hrvtoolbox.measures.catalogue import CATALOGUE
from hrvtoolbox.messages import about, joined
from hrvtoolbox.patients.findings import score_doubt
from hrvtoolbox.profile import Profile, load_profile, profile_names
from hrvtoolbox.profile.settings.score import BrackConstants, GaussScoreSettings
from hrvtoolbox.score import calibration_notes, thresholds_from
from hrvtoolbox.study.study import Entry
from hrvtoolbox.system.language import render, tr

from ...session import Topic
from ...widgets.controls import Choice, WarningLine, column
from ...widgets.score_caveat import ScoreCaveat
from ..tab import Tab


class ScorePage(Tab):
    """A subclass makes its controls in `body`, with `doubt` beside a patient's SCORE. The caveat stands below."""

    watches = Topic.TABLE | Topic.CURRENT

    def body(self) -> QLayout:
        raise NotImplementedError

    def build(self) -> QLayout:
        self.doubt = WarningLine("error")
        return column((self.body(), 1), ScoreCaveat(self.session))

    def current_place(self) -> int | None:
        """The row of the table that is selected in the list of recordings."""
        current = self.session.current
        return next((place for place, entry in enumerate(self.session.entries) if entry is current), None)

    def current_row(self, needed: str) -> dict[str, Any] | None:
        """The selected recording's results. If they lack the column `needed`, the page says why instead."""
        place = self.current_place()
        if place is None:
            self.show_message(tr("Choose a recording in the list on the left."))
            return None
        row = self.session.table.iloc[place].dropna().to_dict()
        if needed in row:
            self.show_body()
            return row
        self.show_message(self._why_no_score(row["file"], needed))
        return None

    def cautions(self, entry: Entry | None, score: str = "score_gauss") -> str:
        """Why a recording has no `score`, or else what speaks against its SCOREs; empty if nothing does."""
        result = self.session.result(entry.path) if entry else None
        if entry is None or result is None:
            return ""
        if score in result.missing or result.status == "error":
            return self._why_no_score(entry.path, score)
        case = case_of(entry, result, self.session.profile)
        ages = (note.warning for note in calibration_notes(self.session.profile.score, case.age))
        doubts = joined((score_doubt(case), *ages))
        return render(about(self.session.name(entry.path), doubts)) if doubts else ""

    def _why_no_score(self, path: str, score: str) -> str:
        result = self.session.result(path)
        if result is None:
            reasons = [tr("This file has not been analysed yet.")]
        else:
            reasons = [result.missing[score]] if score in result.missing else list(result.problems)
        lacks = tr("{name} has no {score}.", name=self.session.name(path), score=tr(CATALOGUE[score].label))
        return " ".join([lacks, *map(render, reasons)])

    def offer_bracks(self, choice: Choice) -> BrackConstants:
        """Let `choice` offer the Brack scores that have constants, and give those of the chosen one."""
        settings = self.session.profile.score
        known = {"brack": settings.brack, "brack_survey": settings.brack_survey}
        offered = {name: constants for name, constants in known.items() if constants}
        choice.set_options({name: tr(CATALOGUE[f"score_{name}"].label) for name in offered})
        return offered[choice.value]

    def shipped_profile(self) -> Profile:
        """What Reset goes back to: the named profile in use, or else the one made for these window offsets."""
        profile = self.session.profile
        named = load_profile(profile.name if profile.name in profile_names() else None)
        if named.gaussian.placement == profile.gaussian.placement:
            return named
        return load_profile("published-2011" if profile.gaussian.placement == "single" else None)

    def set_thresholds_from_study(self) -> None:
        change = tr("Set the thresholds from this study")
        self.change_gauss(lambda gauss: thresholds_from(self.session.table, gauss), change)

    def change_gauss(self, change: Callable[[GaussScoreSettings], GaussScoreSettings], name: str) -> None:
        """One undoable step, or a dialog that says why not."""
        profile = self.session.profile
        try:
            self.session.set_profile(
                profile.with_settings({"score.gauss": change(profile.score.gauss)}), name
            )
        except DataError as error:
            self.session.failed.emit(render(error.message))
