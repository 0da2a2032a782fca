"""One patient's visits as they are shown and printed. Each function takes that patient's rows of `visits`."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from ..messages import Message, about, duration_text, joined
from ..patients.columns import DESCRIBED_COLUMNS
from ..profile import Profile
from ..score import calibration_notes
from ..system.language import render, tr, translatable, with_decimal_sign
from ..system.number_text import cell_number, column_numbers
from ..tables.results import heading_of

CHANGE_NOTE = translatable(
    "In brackets: the change from the baseline. Variability differs from day to day, even in health."
)

_PLOTTED_FIRST = (
    "sdnn_ms",
    "rmssd_ms",
    "mean_hr_bpm",
    "score_gauss",
    "score_brack",
    "af_burden_pct",
    "v_burden_pct",
)


def measures_in(visits: pd.DataFrame) -> list[str]:
    """The measures that any visit has. The SCOREs come first, to stay in view."""
    names = [name for name in visits if f"{name}_change" in visits and visits[name].notna().any()]
    return sorted(names, key=lambda name: not name.startswith("score_"))


def main_measures(visits: pd.DataFrame) -> list[str]:
    """The measures in the order in which they deserve a plot, without those that are always 0."""
    names = [name for name in measures_in(visits) if visits[name].any()]
    return [name for name in dict.fromkeys((*_PLOTTED_FIRST, *names)) if name in names]


def side_by_side(visits: pd.DataFrame, names: Mapping[str, str]) -> pd.DataFrame:
    """Text, with a column for each visit and a row for each fact or measure. `names` has each file's short name."""
    measures = measures_in(visits)
    facts = {
        "file": tr("Recording"),
        "start": tr("Date"),
        "duration_h": tr("Duration"),
        "level": tr("Findings"),
    }
    levels = {"attention": f"▲ {tr('Attention')}", "note": f"◆ {tr('Note')}"}
    columns = {tr("Measure"): [*facts.values(), *map(heading_of, measures)]}
    for visit in visits.to_dict("records"):
        start, seconds = visit.get("start"), 3600 * cell_number(visit.get("duration_h"))
        columns[visit_name(visit)] = [
            names[visit["file"]],
            start[:16].replace("T", " ") if isinstance(start, str) and start else "–",
            render(duration_text(seconds)) if seconds > 0 else "–",
            levels.get(visit.get("finding_level", ""), "–"),
            *(_with_change(visit, name) for name in measures),
        ]
    return pd.DataFrame(columns, index=[*facts, *measures])


def visit_name(visit: Mapping[Any, Any]) -> str:
    number = visit["visit"]
    return tr("Visit {n} (baseline)", n=number) if visit["is_baseline"] else tr("Visit {n}", n=number)


def visit_notes(visits: pd.DataFrame, profile: Profile) -> list[Message]:
    """Each visit's findings and remarks, the latest first, and what a calibrated SCORE rests on."""
    notes = []
    for visit in reversed(visits.to_dict("records")):
        if said := joined(visit[key] for key in ("findings", "remark") if isinstance(visit.get(key), str)):
            notes.append(about(visit_name(visit), said))
    age = column_numbers(visits, "age")[-1]
    calibrated = calibration_notes(profile.score, age if age >= 0 else None, measures_in(visits))
    return [*notes, *(note.text for note in calibrated)]


def _with_change(visit: Mapping[Any, Any], name: str) -> str:
    """`90.0 (+30.0; +50 %)`. A share has its change in points alone."""
    value, change, pct = (cell_number(visit.get(name + ending)) for ending in ("", "_change", "_change_pct"))
    decimals = (DESCRIBED_COLUMNS[name].decimals or 0) if name in DESCRIBED_COLUMNS else 2
    if pd.isna(value):
        return "–"
    shown = f"{value:z.{decimals}f}"
    if not visit["is_baseline"] and pd.notna(change):
        if not round(change, decimals):
            return f"{with_decimal_sign(shown)} (=)"
        relative = "" if pd.isna(pct) or name.endswith("_pct") else f"; {pct:+z.0f}\u00a0%"
        shown += f" ({change:+.{decimals}f}{relative})"
    return with_decimal_sign(shown).replace("-", "−")
