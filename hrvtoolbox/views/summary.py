"""What the summary says of one recording. It needs the results alone, and so outlives the file."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ..analysis import Result, Source
from ..batch.patient_columns import case_of, findings_of
from ..batch.results_table import results_table
from ..messages import NO_MESSAGE, Message, duration_text, joined
from ..patients.case import Case
from ..patients.findings import Finding, score_caution
from ..patients.norms import BASIC_MEASURES, USUAL_CENTILES, centile_of, norms_of
from ..profile import Profile
from ..score import calibration_notes
from ..system.number_text import cell_number

_FURTHER = {"day": ("pnn50_pct", "triangular_index", "dc_ms"), "rest": ("lf_ms2", "hf_ms2", "stress_index")}
#: The rate over all beats is named where it is this far from that of the normal beats.
_OTHER_RATE_BPM = 3
_BASES = {
    "labels": Message("Beats are classed by the file’s labels."),
    "ECG": Message("Beats are classed from the ECG."),
    "intervals": Message("Beats are classed from the intervals alone."),
}


@dataclass(frozen=True)
class RankedMeasure:
    """A measure with its centile for the patient's age. Either is NaN where there is none."""

    column: str
    value: float
    centile: float
    #: The centile in no finer words than the reference bears.
    words: Message
    #: Why the value or the centile is missing.
    reason: Message

    @property
    def is_usual(self) -> bool:
        return USUAL_CENTILES[0] <= self.centile <= USUAL_CENTILES[1]


@dataclass(frozen=True)
class Summary:
    #: The recording's row in the table of `analyze`.
    row: dict[str, Any]
    findings: tuple[Finding, ...]
    signal: Message
    #: The warnings on the file and its signal.
    warnings: Message
    measures: tuple[RankedMeasure, ...]
    #: The heart rate over all beats, where it is not that of the measures.
    other_rate: Message
    #: What the centiles rest on, or why there are none.
    centile_basis: Message
    #: Why there are no SCOREs; empty if there is one.
    why_no_score: Message
    #: Why the SCOREs cannot be taken at face value.
    score_doubt: Message
    #: What the calibrated SCOREs were fitted to.
    calibration: Message


def summarise(source: Source, result: Result, profile: Profile, families: Sequence[str]) -> Summary:
    """The findings, the main measures with their centiles, and the SCOREs with what speaks against them."""
    row = results_table([source], [result], profile, families).iloc[0].to_dict()
    case, norms = case_of(source, result, profile), norms_of(profile)
    measures = []
    for column in (*BASIC_MEASURES, *(name for name in _FURTHER[norms.kind] if name in result.values)):
        centile = centile_of(norms.z_score(case, column))
        reason = result.missing.get(column) or norms.why_none(case) or norms.why_no_curve(column)
        measures.append(RankedMeasure(column, case[column], centile, norms.words(centile), reason))
    basis = norms.why_none(case) or joined(dict.fromkeys((norms.basis, *(one.reason for one in measures))))
    is_scored = any(cell_number(row.get(column)) > 0 for column in ("score_gauss", "score_brack"))
    no_score = result.missing.get("score_gauss", Message("The SCOREs have not been computed."))
    notes = calibration_notes(profile.score, case.age) if is_scored else []
    return Summary(
        row=row,
        findings=findings_of(source, result, profile),
        signal=_signal(case),
        warnings=joined(
            problem for problem in result.problems if problem not in (no_score, case.labelled_danger)
        ),
        measures=tuple(measures),
        other_rate=_other_rate(case),
        centile_basis=basis,
        why_no_score=NO_MESSAGE if is_scored else no_score,
        score_doubt=score_caution(case, norms) if is_scored else NO_MESSAGE,
        calibration=joined(note.text for note in notes),
    )


def _other_rate(case: Case) -> Message:
    if abs((rate_bpm := case["overall_hr_bpm"]) - case["mean_hr_bpm"]) >= _OTHER_RATE_BPM:
        return Message(
            "These are of normal beats. Over all beats, the heart rate is {rate:.0f} bpm.", rate=rate_bpm
        )
    return NO_MESSAGE


def _signal(case: Case) -> Message:
    length = duration_text(3600 * case["duration_h"])
    parts = [
        Message(
            "{length} recorded; {pct:.1f} % of the intervals are rejected.",
            length=length,
            pct=case["marked_pct"],
        )
    ]
    if (unreadable_min := case["unreadable_min"]) > 0:
        parts.append(Message("Unreadable: {length}.", length=duration_text(60 * unreadable_min)))
    return joined([*parts, _BASES.get(str(case.values.get("rhythm_from")), NO_MESSAGE)])
