"""The report of a whole study: its cohort, its methods, and the analyses that it has kept."""

from collections import Counter
from functools import partial

import numpy as np
import pandas as pd
from reportlab.platypus import Flowable, Spacer

from ..figures import printed
from ..measures.catalogue import CATALOGUE
from ..messages import about, joined
from ..score import CAVEAT, calibration_notes
from ..score.inputs import SCORE_COLUMNS
from ..stats.groups.comparison import Box
from ..study.study import Study
from ..system.language import render, tr
from ..system.number_text import column_numbers, fixed_text, number_text
from ..system.paths import short_names
from ..tables.results import heading_of
from ..views.kept import kept_comment
from .analyses.listing import kept_analyses
from .lettering import text
from .pages import build_pdf, comment_chapter, heading, labelled_values, ruled_table
from .plots import Plot
from .stationery import Stationery
from .study_methods import study_methods

_DESCRIBED = (
    "duration_h", "marked_pct", *SCORE_COLUMNS, "target", "mean_hr_bpm", "sdnn_ms", "sdann_ms", "rmssd_ms",
    "pnn50_pct", "triangular_index", "vlf_ms2", "lf_ms2", "hf_ms2", "lf_hf", "dfa_alpha1", "dfa_alpha2", "dc_ms",
    "sampen", "drf_hz",
)  # fmt: skip
_DRAWN = ("score_gauss", "score_brack", "sdnn_ms", "rmssd_ms", "mean_hr_bpm")
_MOST_IMPORTED, _MOST_GROUPS, _MOST_FAILED = 10, 12, 20
_FEWEST_DRAWN = 5


def study_pdf(study: Study, comment: str, stationery: Stationery) -> bytes:
    table = study.table()
    usable = table[table["status"].isin(["ok", "warning"])]
    story = [
        *heading(tr("Cohort")),
        *_counts(table, usable),
        *_description(usable, study.people_columns()),
        *(text(render(note.sentence), "note") for note in calibration_notes(study.profile.score)),
        *_spreads(usable),
        *_failures_table(study),
        *comment_chapter(kept_comment(study), comment),
        *heading(tr("Methods")),
        text(study_methods(study)),
        *_chapters(study),
    ]
    return build_pdf(story, tr("Study report"), tr("Study report"), study.profile, stationery)


def _chapters(study: Study) -> list[Flowable]:
    """A warning for each kept analysis that is stale, then the chapter of each."""
    warnings, chapters = [], []
    for analysis, found in kept_analyses(study):
        if warning := analysis.stale_warning(study, found):
            warnings.append(text(render(about(tr(analysis.title), warning)), "strong"))
        chapters += analysis.chapter(found)
    return [*warnings, *chapters]


def _counts(table: pd.DataFrame, usable: pd.DataFrame) -> list[Flowable]:
    statuses = Counter(table["status"])
    counts = {tr("Recordings analysed"): len(usable)}
    if "subject" in usable:
        counts[tr("Subjects")] = usable["subject"].where(usable["subject"] != "", usable["file"]).nunique()
    counts |= {tr("With warnings"): statuses["warning"], tr("Could not be read"): statuses["error"]}
    counts |= {tr("Skipped"): statuses["skipped"]} if statuses["skipped"] else {}
    story = [labelled_values({label: str(count) for label, count in counts.items()})]
    if "group" in usable:
        sizes = Counter(group[:60] or tr("no group") for group in usable["group"])
        groups = ", ".join(f"{group} ({size})" for group, size in sizes.most_common(_MOST_GROUPS))
        story.append(text(tr("Groups: {groups}", groups=groups + "…" * (len(sizes) > _MOST_GROUPS)), "cell"))
    return story


def _description(usable: pd.DataFrame, imported: list[str]) -> list[Flowable]:
    columns = [name for name in imported if _known_values(usable, name).size][:_MOST_IMPORTED]
    described = [
        column for column in dict.fromkeys([*columns, *_DESCRIBED]) if _known_values(usable, column).size
    ]
    if not described:
        return []
    rows = [_description_row(column, _known_values(usable, column)) for column in described]
    head = tr("Measure"), "n", tr("Mean"), tr("SD"), tr("Median"), tr("Quartiles"), tr("Range")
    caveat = [text(tr(CAVEAT), "note")] if set(SCORE_COLUMNS) & set(described) else []
    return [ruled_table(head, rows, (30, 7, 10, 10, 10, 18, 18), "lrrrrrr"), *caveat]


def _description_row(column: str, values: np.ndarray) -> tuple[str, ...]:
    def shown(value: float) -> str:
        decimals = CATALOGUE[column].decimals if column in CATALOGUE else None
        return number_text(value) if decimals is None else fixed_text(value, decimals)

    box = Box.of(values)
    spans = ((box.q1, box.q3), (values.min(), values.max()))
    return (
        heading_of(column),
        str(box.n),
        *map(shown, (box.mean, box.sd, box.median)),
        *(tr("{low} to {high}", low=shown(low), high=shown(high)) for low, high in spans),
    )


def _known_values(table: pd.DataFrame, column: str) -> np.ndarray:
    values = column_numbers(table, column)
    return values[~np.isnan(values)]


def _spreads(usable: pd.DataFrame) -> list[Flowable]:
    panels = [
        partial(printed.draw_spread, values, heading_of(column))
        for column in _DRAWN
        if (values := _known_values(usable, column)).size >= _FEWEST_DRAWN
    ]
    return [Plot(partial(printed.row_figure, panels[:3]), 115)] if panels else []


def _failures_table(study: Study) -> list[Flowable]:
    names = short_names(entry.path for entry in study.entries)
    pairs = zip(study.entries, study.ordered_results(), strict=True)
    rows = [(names[e.path], render(joined(r.problems))) for e, r in pairs if r.status == "error"]
    if not rows:
        return []
    story = [
        Spacer(0, 4),
        ruled_table((tr("Could not be read"), tr("Reason")), rows[:_MOST_FAILED], (1, 3), "ll"),
    ]
    if len(rows) > _MOST_FAILED:
        more = tr("Further files, listed in the table of results: {count}.", count=len(rows) - _MOST_FAILED)
        story.append(text(more, "note"))
    return story
