"""From a recording's results to the few things that a doctor should know of it. It makes no diagnosis."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from ..measures.catalogue import CATALOGUE
from ..messages import NO_MESSAGE, Message, duration_text, joined
from ..system.error_log import report_fault
from .case import Case
from .limits import (
    SHORTEST_H,
    has_autonomic_failure,
    norms_apply,
    turbulence_category,
    verdicts,
    why_no_limits,
)
from .norms import USUAL_CENTILES, Norms, centile_of

Level = Literal["none", "note", "attention"]
#: Of the patient; something to check before the results are believed; or a limit that was to be expected.
Kind = Literal["patient", "check", "limit"]
Topic = Literal[
    "file", "signal", "length", "fibrillation", "ventricular", "premature", "pause", "rate", "pacing", "variability",
    "risk", "centile", "score", "labels",
]  # fmt: skip

LEVELS: tuple[Level, ...] = ("none", "note", "attention")
#: Within a level, what may need action soonest comes first.
_URGENCY: tuple[Topic, ...] = (
    "labels", "pause", "fibrillation", "ventricular", "variability", "risk", "rate", "premature", "pacing", "file",
    "signal", "centile", "score", "length",
)  # fmt: skip
RIGID_SDNN_MS = 50
#: Ectopic beats earn a note from the first share of all beats, and attention over the second.
_ECTOPY_PCT = (1, 10)
#: A run of ventricular beats earns attention from this length, or if it is this fast.
_LONG_RUN_BEATS, _FAST_RUN_BPM = 4, 150
_SLOW_MEAN_BPM, _FAST_MEAN_BPM = 45, 100
_LONG_SLOW_MIN = 30
#: Unreadable time in an ECG earns attention from this share of the recording.
_UNREADABLE_PCT = 5
#: Repeated heart block looks like a loose electrode in the intervals. This much is about ten dropped beats.
_DROPOUTS_MIN = 0.5
#: The signal is poor from these shares: of the time lost, and of the intervals rejected though not ectopic.
_LOST_PCT, _ARTEFACT_PCT = 10, 5
#: So much time outside sinus rhythm, or so many ectopic beats, leave a SCORE in doubt.
_SCORE_DOUBT_PCT = 10
_CENTILE_TAILS = {"sdnn_ms": -1, "rmssd_ms": -1, "mean_hr_bpm": 1}

RIGID_HEART = Message("With an SDNN under 50 ms, the SCOREs cannot be read as low stress.")


@dataclass(frozen=True)
class Finding:
    """One thing to know of a recording. `topic` and `column` say where to see more of it."""

    level: Level
    topic: Topic
    sentence: Message
    #: The measure whose value the sentence gives, if any.
    column: str = ""
    kind: Kind = "patient"


@lru_cache(maxsize=4096)
def findings(case: Case, norms: Norms) -> tuple[Finding, ...]:
    """A recording's findings, the worst first. One that could not be judged in full always has a `note`."""
    if not (cause := case.failure):
        try:
            return _examine(case, norms)
        except Exception as error:  # noqa: BLE001  One recording's odd values must not take down the list.
            cause = report_fault(error)
    sentence = Message("There are no results, so nothing is known of this patient. {cause}", cause=cause)
    return (Finding("note", "file", sentence, kind="check"),)


def _examine(case: Case, norms: Norms) -> tuple[Finding, ...]:
    found = [
        *_fibrillation(case), *_ectopy(case), *_pauses(case), *_rate(case), *_pacing(case), *_signal(case),
        *_variability(case, norms),
    ]  # fmt: skip
    if case.labelled_danger:
        found.append(Finding("attention", "labels", case.labelled_danger))
    if _is_rigid(case) and case["rgauss"] > 0:
        found.append(Finding("note", "score", RIGID_HEART, "score_gauss", "check"))
    return tuple(sorted(found, key=_severity_key))


def finding_level(found: Sequence[Finding]) -> Level:
    """The level of the worst of a recording's findings."""
    return max((finding.level for finding in found), key=LEVELS.index, default="none")


def attention_key(found: Sequence[Finding]) -> tuple[int, ...]:
    """Sorts recordings: by a labelled dangerous rhythm, by how many findings need attention, then by the worst."""
    urgent = sum(finding.level == "attention" for finding in found)
    worst = min(map(_severity_key, found), default=(1,))
    return all(finding.topic != "labels" for finding in found), -urgent, *worst, -len(found)


def score_doubt(case: Case) -> Message:
    """Why a recording's SCOREs cannot be taken at face value; empty if nothing speaks against them."""
    if case.failure or "sinus_pct" not in case.values:
        return Message("The rhythm has not been examined.")
    if case.pacemaker:
        return Message("The patient has a pacemaker.")
    if _is_rigid(case):
        return RIGID_HEART
    if (outside_pct := 100 - case["sinus_pct"]) >= _SCORE_DOUBT_PCT:
        return Message("{pct:.0f} % of the time is outside sinus rhythm.", pct=outside_pct)
    if case["premature_pct"] > _SCORE_DOUBT_PCT:
        return _premature_beats(case)
    return NO_MESSAGE


def score_caution(case: Case, norms: Norms) -> Message:
    """Why a recording's SCOREs must not reassure: they are in doubt, or a finding needs attention."""
    if (doubt := score_doubt(case)) or finding_level(findings(case, norms)) != "attention":
        return doubt
    return Message("A low SCORE does not outweigh the findings that need attention.")


def _is_rigid(case: Case) -> bool:
    return case["sdnn_ms"] < RIGID_SDNN_MS and not case.detrended


def _severity_key(finding: Finding) -> tuple[int, ...]:
    return -LEVELS.index(finding.level), finding.kind == "limit", _URGENCY.index(finding.topic)


def _fibrillation(case: Case) -> Iterator[Finding]:
    if case["af_episodes"] > 0:
        sentence = Message(
            "Atrial fibrillation or flutter for {pct} % of the time (episodes: {n:.0f}; the longest {length}).",
            pct=_percent_text(case["af_burden_pct"]),
            n=case["af_episodes"],
            length=duration_text(60 * case["af_longest_min"]),
        )
        yield Finding("attention", "fibrillation", sentence, "af_burden_pct")


def _ectopy(case: Case) -> Iterator[Finding]:
    if case["v_runs"] > 0:
        beats, rate_bpm = case["longest_v_run_beats"], case["fastest_v_run_bpm"]
        sentence = Message(
            "Ventricular runs: {n:.0f}, the longest of {beats:.0f} beats.", n=case["v_runs"], beats=beats
        )
        is_grave = beats >= _LONG_RUN_BEATS or rate_bpm >= _FAST_RUN_BPM
        yield Finding("attention" if is_grave else "note", "ventricular", sentence, "v_runs")
    if "v_beats" not in case.values:
        if level := _ectopy_level(case["premature_pct"]):
            yield Finding(level, "premature", _premature_beats(case), "premature_beats")
        if case["runs"] > 0 and "v_runs" not in case.values:
            sentence = Message(
                "Fast runs of unknown origin: {n:.0f}, the longest of {beats:.0f} beats.",
                n=case["runs"],
                beats=case["longest_run_beats"],
            )
            yield Finding("note", "premature", sentence, "runs", "check")
        return
    if level := _ectopy_level(pct := case["v_burden_pct"]):
        sentence = Message("Ventricular beats: {n:.0f} ({pct} %).", n=case["v_beats"], pct=_percent_text(pct))
        yield Finding(level, "ventricular", sentence, "v_beats")
    if level := _ectopy_level(pct := 100 * case["s_beats"] / case["beats"]):
        sentence = Message(
            "Supraventricular beats: {n:.0f} ({pct} %).", n=case["s_beats"], pct=_percent_text(pct)
        )
        yield Finding(level, "premature", sentence, "s_beats")
    if case["s_runs"] > 0:
        n, beats = case["s_runs"], case["longest_run_beats"]
        # The results give the longest run of any origin, and the longest ventricular one.
        if n + case["v_runs"] == case["runs"] and beats > case["longest_v_run_beats"]:
            sentence = Message(
                "Supraventricular runs: {n:.0f}, the longest of {beats:.0f} beats.", n=n, beats=beats
            )
        else:
            sentence = Message("Supraventricular runs: {n:.0f}.", n=n)
        yield Finding("note", "premature", sentence, "s_runs")


def _ectopy_level(pct: float) -> Level | None:
    return "attention" if pct > _ECTOPY_PCT[1] else "note" if pct >= _ECTOPY_PCT[0] else None


def _premature_beats(case: Case) -> Message:
    return Message(
        "Premature beats: {n:.0f} ({pct} %).",
        n=case["premature_beats"],
        pct=_percent_text(case["premature_pct"]),
    )


def _pauses(case: Case) -> Iterator[Finding]:
    if not case["pauses"] > 0:
        return
    sentence = Message("Pauses: {n:.0f}, the longest {s:.1f} s.", n=case["pauses"], s=case["longest_pause_s"])
    if case.values.get("rhythm_from") == "ECG":
        yield Finding("attention", "pause", sentence, "pauses")
    else:
        doubt = Message("Intervals alone cannot tell a pause from lost signal.")
        yield Finding("note", "pause", joined([sentence, doubt]), "pauses", "check")


def _rate(case: Case) -> Iterator[Finding]:
    rate_bpm, is_day = case["overall_hr_bpm"], case["duration_h"] >= SHORTEST_H
    if rate_bpm < _SLOW_MEAN_BPM or rate_bpm > _FAST_MEAN_BPM:
        sentence = Message("The mean heart rate is {rate:.0f} bpm.", rate=rate_bpm)
        yield Finding("attention" if is_day else "note", "rate", sentence, "overall_hr_bpm")
    if (minutes := case["bradycardia_min"]) > 0:
        sentence = Message("Slow sinus rhythm for {length}.", length=duration_text(60 * minutes))
        yield Finding(
            "attention" if minutes >= _LONG_SLOW_MIN else "note", "rate", sentence, "bradycardia_min"
        )
    if (minutes := case["tachycardia_min"]) > 0:  # Most healthy days have some, with exercise.
        sentence = Message("Fast sinus rhythm for {length}.", length=duration_text(60 * minutes))
        is_much = minutes > 0.1 * 60 * case["duration_h"]
        yield Finding("note" if is_much else "none", "rate", sentence, "tachycardia_min")


def _pacing(case: Case) -> Iterator[Finding]:
    if case["paced_pct"] > 0:
        sentence = Message("Paced for {pct} % of the time.", pct=_percent_text(case["paced_pct"]))
        yield Finding("note", "pacing", sentence, "paced_pct")
    elif case.pacemaker:
        yield Finding("note", "pacing", Message("The patient has a pacemaker."))


def _signal(case: Case) -> Iterator[Finding]:
    if "sinus_pct" not in case.values:
        if "unreadable_min" in case.values:
            yield Finding("attention", "signal", Message("No beat can be read."), kind="check")
        else:
            sentence = Message("The rhythm has not been examined: analyse this recording again.")
            yield Finding("note", "file", sentence, kind="check")
        return
    total_min, unreadable_min = 60 * case["duration_h"], case["unreadable_min"]
    if unreadable_min > 0 and case.values.get("rhythm_from") == "ECG":
        sentence = Message(
            "The ECG is unreadable for {length}: noise, or ventricular flutter or fibrillation. Look at it.",
            length=duration_text(60 * unreadable_min),
        )
        is_much = 100 * unreadable_min >= _UNREADABLE_PCT * total_min
        yield Finding("attention" if is_much else "note", "signal", sentence, "unreadable_min", "check")
    elif unreadable_min >= _DROPOUTS_MIN:
        sentence = Message(
            "Long intervals ({length} in all) were taken for lost signal. Only an ECG can rule out pauses.",
            length=duration_text(60 * unreadable_min),
        )
        yield Finding("note", "signal", sentence, "unreadable_min", "check")
    # The share in sinus rhythm is of the readable time, and so tells how long that is.
    beats_min = case["beats"] / case["overall_hr_bpm"]
    readable_min = 6000 * case["sinus_h"] / case["sinus_pct"] if case["sinus_pct"] > 0 else beats_min
    if total_min > 0 and (lost_pct := 100 * (1 - readable_min / total_min)) >= _LOST_PCT:
        sentence = Message(
            "Poor signal: {pct:.0f} % of the time is lost, unreadable or excluded.", pct=lost_pct
        )
        yield Finding("note", "signal", sentence, "duration_h", "check")
    # An ectopic beat spoils two intervals.
    if case["marked_pct"] - 2 * case["premature_pct"] >= _ARTEFACT_PCT:
        sentence = Message("Poor signal: {pct:.0f} % of the intervals are rejected.", pct=case["marked_pct"])
        yield Finding("note", "signal", sentence, "marked_pct", "check")


def _variability(case: Case, norms: Norms) -> Iterator[Finding]:
    if reason := case.why_no_verdict:
        yield Finding("note", "variability", reason, "sinus_pct", "limit")
        return
    found = list(_risks(case)) if norms_apply(case.values) else list(_findings_without_a_day(case, norms))
    yield from found
    named = {finding.column for finding in found} | (
        {"mean_hr_bpm"} if case["overall_hr_bpm"] > _FAST_MEAN_BPM else set()
    )
    for column, side in _CENTILE_TAILS.items():
        centile = centile_of(norms.z_score(case, column))
        if column not in named and (centile < USUAL_CENTILES[0] if side < 0 else centile > USUAL_CENTILES[1]):
            words = Message("{words} for the patient’s age", words=norms.words(centile))
            yield Finding("note", "centile", _measure_sentence(case, column, words), column)


def _findings_without_a_day(case: Case, norms: Norms) -> Iterator[Finding]:
    if case["duration_h"] >= SHORTEST_H:
        sentence = Message("There are too few normal intervals to judge the variability.")
        yield Finding("note", "signal", sentence, "n_nn", "check")
        if _is_rigid(case):
            yield _severely_reduced(case, "sdnn_ms")
    elif norms.kind == "rest" and (reason := norms.why_none(case) or norms.why_no_curve("rmssd_ms")):
        yield Finding("note", "length", reason, kind="limit")
    elif norms.kind != "rest":
        sentence = Message(
            "The recording lasts {length}: too short to judge the variability against a whole day’s norms.",
            length=duration_text(3600 * case["duration_h"] if case["duration_h"] > 0 else 0),
        )
        yield Finding("note", "length", sentence, "duration_h", "limit")


def _risks(case: Case) -> Iterator[Finding]:
    if reason := why_no_limits(case):
        yield Finding("note", "risk", reason, kind="limit")
    passed = {one.norm.column: one.level for one in verdicts(case) if one.limit}
    # The triangular index says what SDNN says, and is named only where it says worse.
    if passed.get("sdnn_ms") in ("abnormal", passed.get("triangular_index")):
        passed.pop("triangular_index", None)
    for column in ("sdnn_ms", "triangular_index"):
        if passed.get(column) == "abnormal":
            yield _severely_reduced(case, column)
        elif column in passed:
            yield Finding("note", "variability", _measure_sentence(case, column, Message("reduced")), column)
    if has_autonomic_failure(case):
        sentence = Message(
            "Abnormal turbulence with a deceleration capacity of {dc:.1f} ms: "
            "the pattern of severe autonomic failure.",
            dc=case["dc_ms"],
        )
        yield Finding("attention", "risk", sentence, "dc_ms")
        return
    if "dc_ms" in passed:
        is_high = passed["dc_ms"] == "abnormal"
        words = Message("high risk") if is_high else Message("intermediate risk")
        sentence = Message(
            "Deceleration capacity {dc:.1f} ms: {words} after a heart attack.", dc=case["dc_ms"], words=words
        )
        yield Finding("attention" if is_high else "note", "risk", sentence, "dc_ms")
    if category := turbulence_category(case):
        sentence = Message(
            "Heart rate turbulence is in category {n} of 2: onset {onset:.1f} %, slope {slope:.1f} ms a beat.",
            n=category,
            onset=case["hrt_onset_pct"],
            slope=case["hrt_slope_ms"],
        )
        yield Finding("note", "risk", sentence, "hrt_onset_pct")


def _severely_reduced(case: Case, column: str) -> Finding:
    sentence = _measure_sentence(case, column, Message("severely reduced"))
    return Finding("attention", "variability", sentence, column)


def _measure_sentence(case: Case, column: str, words: Message) -> Message:
    """A measure with its value and what that means: “SDNN 20 ms: severely reduced.”"""
    measure = CATALOGUE[column]
    # Cut and not rounded, so that 49.6 does not read as 50.
    value = joined([str(int(case[column])), Message(measure.unit)])
    return Message("{measure} {value}: {words}.", measure=Message(measure.label), value=value, words=words)


def _percent_text(pct: float) -> Message:
    if pct < 0.1:
        return Message("< {pct:.1f}", pct=0.1)
    return Message("{pct:.1f}", pct=pct) if pct < 11 or 99 < pct < 99.95 else Message("{pct:.0f}", pct=pct)
