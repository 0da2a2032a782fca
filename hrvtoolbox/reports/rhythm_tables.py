"""The heart rate and the rhythm's counts in a patient's report: for the whole recording, and by the hour."""

import numpy as np
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.platypus import Flowable, Table

from ..figures.printed import PRINT
from ..figures.time_axis import time_text
from ..measures.catalogue import CATALOGUE
from ..profile import Profile
from ..system.language import render, tr
from ..views.overview import Overview
from .fonts import BOLD
from .lettering import text
from .pages import heading, ruled_table
from .patient_tables import value_text

#: The first of each group is always listed, so that none reads as 0. The others say more of what occurs.
_COUNTS = (
    ("sinus_pct",),
    ("af_burden_pct", "af_episodes", "af_longest_min", "af_mean_hr_bpm"),
    ("premature_beats", "premature_pct", "bigeminy_episodes"),
    ("v_beats", "v_couplets"),
    ("v_runs", "longest_v_run_beats", "fastest_v_run_bpm"),
    ("s_beats", "s_runs"),
    ("pauses", "longest_pause_s"),
)
_RUNS = ("runs", "longest_run_beats", "fastest_run_bpm")
_IF_ANY = ("bradycardia_min", "tachycardia_min", "paced_pct")


def rate_table(found: Overview) -> Table:
    """The mean over beats of every class, and the extremes with their times."""
    row, clock_s = found.row, found.header.start_clock_s
    rows = [(tr("Mean"), _integer_text(row["overall_hr_bpm"]), " ")]
    for side, name in (("lowest", tr("Lowest")), ("highest", tr("Highest"))):
        at_s = row[f"{side}_hr_at_s"]
        rate = _integer_text(row[f"{side}_hr_bpm"])
        rows.append((name, rate, time_text(at_s, clock_s) if at_s >= 0 else ""))
    when = tr("From start") if clock_s is None else tr("Clock time")
    return ruled_table((tr("Heart rate"), tr("bpm"), when), rows, (7, 5, 9), "lrr")


def count_table(found: Overview) -> list[Flowable]:
    row = found.row
    groups = _COUNTS if value_text(row, "v_beats") else (*_COUNTS[:3], _RUNS, *_COUNTS[3:])
    columns = [name for group in groups for name in (group if row[group[0]] > 0 else group[:1])]
    columns += [name for name in _IF_ANY if row[name] > 0]
    rows = [(CATALOGUE[name].heading, value) for name in columns if (value := value_text(row, name))]
    reason = found.result.missing.get("v_beats")
    table = ruled_table((tr("Rhythm"), ""), rows or [(tr("Not available"), "")], (7, 2), "lr")
    return [table, *([text(render(reason), "note")] if reason else [])]


def hours_chapter(found: Overview, profile: Profile) -> list[Flowable]:
    """The hourly table, if there is over an hour. Hours with fibrillation, a ventricular run or a pause are tinted."""
    hours, clock_s = found.result.hours, found.header.start_clock_s
    if not hours or not found.row["duration_h"] > 1:
        return []
    time_s, rates_bpm = found.review.rhythm.running_rate(profile.time.rate_beats)
    by_hour = np.split(rates_bpm, np.searchsorted(time_s, [hour["start_s"] or 0 for hour in hours[1:]]))
    hours = [
        hour | ({"lowest_hr_bpm": rates.min(), "highest_hr_bpm": rates.max()} if rates.size else {})
        for hour, rates in zip(hours, by_hour, strict=True)
    ]
    ectopy = (
        {"s_beats": tr("S beats"), "v_beats": tr("V beats"), "v_runs": tr("V runs"), "s_runs": tr("S runs")}
        if value_text(found.row, "v_beats")
        else {"premature_beats": tr("Premature beats"), "runs": tr("Runs")}
    )
    titles = {
        "beats": tr("Beats"),
        "lowest_hr_bpm": f"{tr('Lowest')} ({tr('bpm')})",
        "overall_hr_bpm": f"{tr('Mean')} ({tr('bpm')})",
        "highest_hr_bpm": f"{tr('Highest')} ({tr('bpm')})",
        **ectopy,
        **{name: CATALOGUE[name].heading for name in ("pauses", "af_burden_pct", "sdnn_ms", "rmssd_ms")},
    }
    rows = [
        (
            time_text(float(hour["start_s"] or 0), clock_s, seconds=False),
            *(
                value_text(hour, name) if name.endswith("_pct") else _integer_text(hour.get(name))
                for name in titles
            ),
        )
        for hour in hours
    ]
    stressed = {
        number: PRINT.code_tints["yellow"]
        for number, hour in enumerate(hours)
        if any(hour.get(name) for name in ("af_burden_pct", "v_runs", "pauses"))
    }
    head = (tr("From start") if clock_s is None else tr("Clock time"), *titles.values())
    shares = [max(stringWidth(word, BOLD, 6.4) for word in (*title.split(), "00000")) + 7 for title in head]
    return [
        *heading(tr("Hour by hour"), 80),
        ruled_table(head, rows, shares, "L" + "r" * len(titles), stressed, small=True),
        text(tr("Tinted hours have fibrillation, a ventricular run or a pause."), "note"),
    ]


def _integer_text(value: object) -> str:
    return CATALOGUE["beats"].show(value)
