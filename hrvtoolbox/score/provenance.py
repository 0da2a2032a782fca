"""What a calibrated SCORE rests on, in words for every place that shows it."""

import hashlib
from collections.abc import Collection
from typing import TYPE_CHECKING, NamedTuple

from ..docstrings import documented
from ..measures.catalogue import CATALOGUE
from ..messages import NO_MESSAGE, Message, about, joined
from ..profile.settings.calibration import CalibrationRecord
from ..profile.settings.score import ScoreSettings
from ..system.number_text import column_numbers
from .gauss import criteria_of
from .inputs import SCORE_COLUMNS

if TYPE_CHECKING:
    from pandas import DataFrame

_STRENGTHS = {
    "nothing": Message("The fit predicts nothing."),
    "weak": Message("The fit is weak."),
    "moderate": Message("The fit is moderate."),
    "good": Message("The fit is good."),
}
_BASELINE = {
    True: Message("It adds to what age and sex predict."),
    False: Message("It adds nothing to what age and sex predict."),
    None: Message("Whether it adds anything to age and sex was not checked."),
}


class CalibrationNote(NamedTuple):
    """What to say beside one calibrated SCORE."""

    column: str
    #: When and to what it was fitted, and the verdict.
    sentence: Message
    #: That the patient is outside the ages of the fit; empty otherwise.
    warning: Message

    @property
    def text(self) -> Message:
        return joined((self.sentence, self.warning))


@documented
def calibration_notes(
    settings: ScoreSettings, age: float | None = None, columns: Collection[str] = SCORE_COLUMNS
) -> list[CalibrationNote]:
    """What each calibrated SCORE was fitted to and what the fit was worth, with a warning on a patient's age.

    Parameters:
        settings: A profile's `score`.
        age: The patient's age in years, if it is known.
        columns: The SCOREs that are shown.

    Returns:
        A `column`, `sentence` and `warning` for each calibrated SCORE; `text` holds the last two together.

    Example:
        >>> calibration_notes(hrvtoolbox.Profile().score, age=40)
        []
    """
    notes = []
    for column, record in calibration_records(settings).items():
        score = Message(CATALOGUE[column].label)
        if column in columns:
            unchanged = record is not None and record.checksum == formula_checksum(settings, column)
            sentence = _calibration_sentence(score, record, unchanged)
            notes.append(CalibrationNote(column, sentence, _age_warning(score, record, age)))
    return notes


def age_warnings(settings: ScoreSettings, table: "DataFrame") -> list[Message]:
    """For each patient in a table who has a calibrated SCORE and is outside its ages: the file, and a warning."""
    return [
        about(file, warning)
        for column, record in calibration_records(settings).items()
        for file, age, score in zip(
            table.get("file", ()), column_numbers(table, "age"), column_numbers(table, column), strict=False
        )
        if score > 0 and (warning := _age_warning(Message(CATALOGUE[column].label), record, age))
    ]


def calibration_records(settings: ScoreSettings) -> dict[str, CalibrationRecord | None]:
    """The calibrated SCOREs by column. One that was typed, or fitted by release 1.0.0, has no record."""
    records = {}
    if settings.gauss.calibrated or settings.gauss.constant != 0:
        records["score_gauss"] = settings.gauss.calibrated
    if settings.brack_survey:
        records["score_brack_survey"] = settings.brack_survey.calibrated
    return records


def formula_checksum(settings: ScoreSettings, column: str) -> str:
    """A short text that changes with any number that the SCORE is computed from."""
    gauss = settings.gauss
    if column == "score_gauss":
        criteria = criteria_of(gauss).values()
        numbers = [gauss.constant, gauss.smooth, *dict(gauss.codes).values()]
        numbers += [n for each in criteria for n in (each.weight, each.worse == "high", *each.thresholds)]
    else:
        numbers = [settings.brack_fm_cap_bpm, *(settings.brack_survey or settings.brack).numbers().values()]
    # Ten figures come back whole from a spreadsheet.
    return "c" + hashlib.sha256(" ".join(f"{n:z.10g}" for n in numbers).encode()).hexdigest()[:8]


def baseline_sentence(adds_to_baseline: bool | None) -> Message:
    return _BASELINE[adds_to_baseline]


def _calibration_sentence(score: Message, record: CalibrationRecord | None, unchanged: bool) -> Message:
    if record is None:
        return Message(
            "{score} was calibrated or set by hand, with no record of what it is worth.", score=score
        )
    facts = {"score": score, "date": record.date, "target": record.target, "n": record.people}
    if record.youngest is None or record.oldest is None:
        origin = Message(
            "{score} was calibrated on {date} to “{target}” in {n} people of unknown age.", **facts
        )
    else:
        origin = Message(
            "{score} was calibrated on {date} to “{target}” in {n} people aged {low:g} to {high:g}.",
            low=record.youngest,
            high=record.oldest,
            **facts,
        )
    if not unchanged:
        return joined(
            (origin, Message("Its formula has been changed since, so the verdict no longer holds."))
        )
    beyond = NO_MESSAGE if record.verdict == "nothing" else baseline_sentence(record.adds_to_baseline)
    return joined((origin, _STRENGTHS[record.verdict], beyond))


def _age_warning(score: Message, record: CalibrationRecord | None, age: float | None) -> Message:
    if age is None or record is None or record.youngest is None or record.oldest is None:
        return NO_MESSAGE
    if age < record.youngest or age >= record.oldest + 1:
        return Message(
            "This patient is {age:g}, outside the ages that {score} was calibrated on.",
            age=age // 1,
            score=score,
        )
    return NO_MESSAGE
