"""The family `rhythm`: fibrillation, premature beats, runs, pauses, and the heart rate over all beats."""

from functools import partial

import numpy as np

from ...arrays import true_runs
from ...beats.rhythm import FIBRILLATION, RUNS, Episode, Rhythm, is_class
from ...beats.series import CleanSeries
from ...errors import NotComputableError
from ...messages import Message
from ...profile import Profile
from . import time
from .entry import Family, Measure, Sheet

_NO_ORIGIN = Message("Intervals alone do not tell ventricular from supraventricular beats.")
_BY_ORIGIN = ("s_beats", "v_beats", "v_burden_pct", "v_couplets", "s_runs")
_V_RUNS = ("v_runs", "longest_v_run_beats", "fastest_v_run_bpm")
_RATE_SOURCES = {
    "mean_hr_bpm": "overall_hr_bpm",
    "min_hr_bpm": "lowest_hr_bpm",
    "max_hr_bpm": "highest_hr_bpm",
}
_EXTREMES = ("lowest_hr_bpm", "lowest_hr_at_s", "highest_hr_bpm", "highest_hr_at_s")


def fill(sheet: Sheet, series: CleanSeries, profile: Profile) -> None:
    _fill_counts(sheet, rhythm := rhythm_of(series))
    sheet["bigeminy_episodes"] = _count_bigeminy(rhythm)
    with sheet.attempt("overall_hr_bpm", *_EXTREMES):
        _fill_rates(sheet, rhythm, profile.time.rate_beats)


def fill_hourly(sheet: Sheet, rhythm: Rhythm) -> None:
    """The measures that the hourly table gives too."""
    _fill_counts(sheet, rhythm)
    sheet["overall_hr_bpm"] = _overall_hr_bpm(rhythm)


def _fill_counts(sheet: Sheet, rhythm: Rhythm) -> None:
    sheet["rhythm_from"] = rhythm.basis
    sheet["unreadable_min"] = sum(_lengths_s(rhythm, "unreadable")) / 60
    pauses = _ending_in(rhythm, "pause")
    sheet["pauses"] = len(pauses)
    sheet["longest_pause_s"] = max((one.duration_s for one in pauses), default=0.0)
    if not rhythm.readable_s:
        raise NotComputableError(Message("No beat can be read."))
    _fill_rhythms(sheet, rhythm)
    _fill_premature_beats(sheet, rhythm)


def fill_basics(sheet: Sheet, series: CleanSeries, profile: Profile) -> None:
    """The basic time measures. With too little sinus rhythm only the heart rate is left, over all beats."""
    if not (reason := series.why_no_variability):
        time.fill_basics(sheet, series, profile)
        return
    rates = Sheet()
    with rates.attempt():
        _fill_rates(rates, rhythm_of(series), profile.time.rate_beats)
    sheet.values |= {
        name: rates.values[source] for name, source in _RATE_SOURCES.items() if source in rates.values
    }
    raise NotComputableError(reason)


def rhythm_of(series: CleanSeries) -> Rhythm:
    if series.rhythm is None:
        raise NotComputableError(Message("The rhythm has not been examined."))
    return series.rhythm


def _fill_rhythms(sheet: Sheet, rhythm: Rhythm) -> None:
    fibrillation = rhythm.within(*FIBRILLATION)
    lengths_s = _lengths_s(rhythm, *FIBRILLATION)
    sheet["sinus_h"] = rhythm.seconds(rhythm.is_sinus) / 3600
    sheet["sinus_pct"] = 100 - rhythm.outside_sinus_pct
    sheet["af_burden_pct"] = rhythm.share_pct(fibrillation)
    sheet["af_episodes"], sheet["af_longest_min"] = len(lengths_s), max(lengths_s, default=0.0) / 60
    if (cycles_ms := rhythm.rr_ms[fibrillation & rhythm.is_cycle]).size:
        sheet["af_mean_hr_bpm"] = 60_000 / float(cycles_ms.mean())
    else:
        sheet.missing["af_mean_hr_bpm"] = Message("No fibrillation was found.")
    sheet["paced_pct"] = rhythm.share_pct(rhythm.within("paced") | is_class(rhythm.classes, "P"))
    for kind in ("bradycardia", "tachycardia"):
        lengths_s = _lengths_s(rhythm, kind)
        sheet[f"{kind}_episodes"], sheet[f"{kind}_min"] = len(lengths_s), sum(lengths_s) / 60


def _fill_premature_beats(sheet: Sheet, rhythm: Rhythm) -> None:
    sheet["beats"] = beats = max(rhythm.beats_s.size, 1)
    sheet["premature_beats"] = premature = rhythm.count("S", "V", "E")
    sheet["premature_pct"] = 100 * premature / beats
    sheet["runs"] = len(runs := _ending_in(rhythm, *RUNS))
    _fill_worst_run(sheet, runs, "longest_run_beats", "fastest_run_bpm")
    v_runs, s_runs = _ending_in(rhythm, "v_run"), _ending_in(rhythm, "s_run")
    # The user may have told the origin of every premature beat, and a file may label runs but no beats.
    if rhythm.basis == "intervals" and (rhythm.count("E") or not premature):
        sheet.missing |= dict.fromkeys(_BY_ORIGIN if v_runs else (*_BY_ORIGIN, *_V_RUNS), _NO_ORIGIN)
        if not v_runs:
            return
    else:
        sheet["s_beats"], sheet["v_beats"] = rhythm.count("S"), rhythm.count("V")
        sheet["v_burden_pct"] = 100 * rhythm.count("V") / beats
        sheet["v_couplets"] = int(np.sum(np.diff(true_runs(is_class(rhythm.beat_classes, "V"))) == 2))
        sheet["s_runs"] = len(s_runs)
    sheet["v_runs"] = len(v_runs)
    _fill_worst_run(sheet, v_runs, *_V_RUNS[1:])


def _fill_worst_run(sheet: Sheet, runs: list[Episode], longest: str, fastest: str) -> None:
    sheet[longest] = max((one.beats for one in runs), default=0)
    if rates_bpm := [one.mean_hr_bpm for one in runs if one.mean_hr_bpm > 0]:
        sheet[fastest] = max(rates_bpm)
    else:
        sheet.missing[fastest] = Message("No run was found.")


def _count_bigeminy(rhythm: Rhythm) -> int:
    """The stretches in which normal and premature beats take turns."""
    premature, normal = is_class(rhythm.classes, "S", "V", "E"), is_class(rhythm.classes, "N")
    cycle_ends = np.flatnonzero(premature[1:] & normal[:-1] & ~rhythm.gap_before[1:])
    cycles = np.diff(true_runs(np.diff(cycle_ends) == 2)) + 1
    return int(np.sum(cycles >= rhythm.settings.bigeminy_cycles))


def _overall_hr_bpm(rhythm: Rhythm) -> float:
    if not (cycles_ms := rhythm.rr_ms[rhythm.is_cycle]).size:
        raise NotComputableError(Message("No beat can be read."))
    return 60_000 * cycles_ms.size / float(cycles_ms.sum())


def _fill_rates(sheet: Sheet, rhythm: Rhythm, beats: int) -> None:
    """The heart rate over beats of every class: its mean, and its extremes over `beats` intervals in a row."""
    sheet["overall_hr_bpm"] = _overall_hr_bpm(rhythm)
    time_s, rates_bpm = rhythm.running_rate(beats)
    if not time_s.size:
        raise NotComputableError(Message("Too few beats follow one another."))
    for name, place in (("lowest", rates_bpm.argmin()), ("highest", rates_bpm.argmax())):
        sheet[f"{name}_hr_bpm"], sheet[f"{name}_hr_at_s"] = float(rates_bpm[place]), float(time_s[place])


def _ending_in(rhythm: Rhythm, *kinds: str) -> list[Episode]:
    """A brief episode belongs to the part of the recording in which it ends, so that hours add up."""
    return [one for one in rhythm.episodes if one.kind in kinds and one.end_s < rhythm.span_s[1]]


def _lengths_s(rhythm: Rhythm, *kinds: str) -> list[float]:
    """How long each episode of these kinds lasts within this part of the recording."""
    start_s, end_s = rhythm.span_s
    lengths_s = (min(e.end_s, end_s) - max(e.start_s, start_s) for e in rhythm.episodes if e.kind in kinds)
    return [length_s for length_s in lengths_s if length_s > 0]


_whole_number = partial(Measure, decimals=0)
_WHEN = "This rate occurs this long after the start of the recording."

MEASURES = (
    Measure(
        "sinus_h",
        "Time in sinus rhythm",
        "h",
        "Sinus rhythm, with its single ectopic beats, lasts this long.",
    ),
    Measure("sinus_pct", "Sinus rhythm", "%", "This share of the readable time is in sinus rhythm."),
    Measure(
        "af_burden_pct",
        "AF burden",
        "%",
        "This share of the readable time is in atrial fibrillation or flutter.",
    ),
    _whole_number(
        "af_episodes", "AF episodes", "", "This counts the episodes of atrial fibrillation or flutter."
    ),
    Measure(
        "af_longest_min",
        "Longest AF",
        "min",
        "The longest episode of atrial fibrillation or flutter lasts this long.",
    ),
    _whole_number(
        "af_mean_hr_bpm",
        "Heart rate in AF",
        "bpm",
        "This is the mean ventricular rate in atrial fibrillation or flutter.",
    ),
    _whole_number("beats", "Beats", "", "This counts all beats, normal or not."),
    _whole_number("premature_beats", "Premature beats", "", "This counts the ectopic beats of any origin."),
    Measure("premature_pct", "Premature burden", "%", "This share of the beats is ectopic.", decimals=2),
    _whole_number("s_beats", "S beats", "", "This counts the supraventricular ectopic beats."),
    _whole_number("v_beats", "V beats", "", "This counts the ventricular ectopic beats."),
    Measure("v_burden_pct", "V burden", "%", "This share of the beats is ventricular.", decimals=2),
    _whole_number("v_couplets", "V couplets", "", "A couplet is exactly two ventricular beats in a row."),
    _whole_number(
        "bigeminy_episodes", "Bigeminy", "", "This counts the episodes in which every other beat is ectopic."
    ),
    _whole_number("runs", "Runs", "", "This counts the fast runs of ectopic beats of any origin."),
    _whole_number("v_runs", "V runs", "", "This counts the fast runs of ventricular beats."),
    _whole_number("s_runs", "S runs", "", "This counts the fast runs of supraventricular beats."),
    _whole_number(
        "longest_run_beats",
        "Longest run",
        "beats",
        "The longest ectopic run of any origin has this many beats.",
    ),
    _whole_number(
        "fastest_run_bpm", "Fastest run", "bpm", "The fastest ectopic run of any origin has this rate."
    ),
    _whole_number(
        "longest_v_run_beats", "Longest V run", "beats", "The longest ventricular run has this many beats."
    ),
    _whole_number("fastest_v_run_bpm", "Fastest V run", "bpm", "The fastest ventricular run has this rate."),
    _whole_number(
        "pauses",
        "Pauses",
        "",
        "This counts the pauses. Without an ECG, they cannot be told from lost signal.",
    ),
    Measure(
        "longest_pause_s",
        "Longest pause",
        "s",
        "The longest pause lasts this long; 0 means that there is none.",
    ),
    _whole_number(
        "bradycardia_episodes", "Bradycardia episodes", "", "This counts the episodes of sinus bradycardia."
    ),
    Measure("bradycardia_min", "Time in bradycardia", "min", "Sinus bradycardia lasts this long in all."),
    _whole_number(
        "tachycardia_episodes", "Tachycardia episodes", "", "This counts the episodes of sinus tachycardia."
    ),
    Measure("tachycardia_min", "Time in tachycardia", "min", "Sinus tachycardia lasts this long in all."),
    Measure("paced_pct", "Paced", "%", "This share of the readable time is labelled as paced."),
    Measure("unreadable_min", "Time unreadable", "min", "The signal is unreadable for this long in all."),
    Measure(
        "overall_hr_bpm",
        "Overall heart rate",
        "bpm",
        "This is the mean heart rate over all beats, normal or not.",
    ),
    _whole_number(
        "lowest_hr_bpm",
        "Lowest rate, all beats",
        "bpm",
        "This is the lowest rate over five intervals in a row, normal or not.",
    ),
    _whole_number("lowest_hr_at_s", "Time of the lowest rate", "s", _WHEN),
    _whole_number(
        "highest_hr_bpm",
        "Highest rate, all beats",
        "bpm",
        "This is the highest rate over five intervals in a row, normal or not.",
    ),
    _whole_number("highest_hr_at_s", "Time of the highest rate", "s", _WHEN),
    Measure(
        "rhythm_from",
        "Beats classified from",
        "",
        "Beats were classified from the file's labels, the ECG or the intervals alone.",
        decimals=None,
    ),
)

FAMILY = Family("rhythm", "Rhythm", MEASURES, fill)
