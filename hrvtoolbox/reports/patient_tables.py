"""The numbers of a patient's report: the scores with their colour codes, and the measures against the norms."""

import math
import re
from collections.abc import Mapping
from typing import Any

from reportlab.platypus import Flowable, Table

from ..figures.colours import CODE_NAMES, code_letter
from ..figures.printed import PRINT
from ..measures.catalogue import CATALOGUE
from ..patients import limits
from ..patients.case import Case
from ..patients.norms import NORMED, Norms, centile_column, norms_of
from ..profile import Profile
from ..score import CAVEAT, CODE_COLUMNS, notes_on
from ..score.inputs import SCORE_COLUMNS
from ..score.remarks import score_range_text
from ..system.language import render, tr, translatable
from ..system.number_text import shortest_text
from ..views.overview import Overview
from .lettering import text
from .pages import MISSING, grid, heading, labelled_values, ruled_table, title_lines

Row = Mapping[str, Any]

_GROUPS = {
    translatable("Heart rate"): (
        "mean_hr_bpm", "min_hr_bpm", "max_hr_bpm", "day_mean_hr_bpm", "night_mean_hr_bpm", "mean_nn_ms",
    ),
    translatable("Variability"): (
        "sdnn_ms", "sdann_ms", "rmssd_ms", "triangular_index", "dc_ms", "sdnn_index_ms", "pnn50_pct",
        "sd1_ms", "sd2_ms", "dfa_alpha1", "dfa_alpha2",
    ),
    translatable("Spectrum"): ("total_ms2", "ulf_ms2", "vlf_ms2", "lf_ms2", "hf_ms2", "lf_hf"),
}  # fmt: skip
# A longer colour, as in Polish, is set smaller to stay on one line of its tile.
_LONGEST_MARK = 13
#: A sign for print in black and white, and a tint.
SIGNS = {"note": ("!", PRINT.code_tints["yellow"]), "attention": ("!!", PRINT.code_tints["red"])}
_LEVELS = {"borderline": SIGNS["note"], "abnormal": SIGNS["attention"]}
_SETTING = re.compile("|".join(map(re.escape, Profile().settings())))


def without_settings(message: str) -> str:
    """A message in the current language, less its sentences on what to set, which are not for a patient's file."""
    sentences = re.split(r"(?<=[.?]) ", render(message))
    return " ".join(sentence for sentence in sentences if not _SETTING.search(sentence))


def scores_chapter(found: Overview, profile: Profile) -> list[Flowable]:
    """The chapter of the SCOREs. Those in doubt get no colours and no centiles, which would reassure."""
    row, summary, title = found.row, found.summary, title_lines(tr("Stress scores"))
    scored = [column for column in SCORE_COLUMNS if value_text(row, column)]
    missing = (found.result.missing.get(column) for column in SCORE_COLUMNS[:2] if column not in scored)
    reasons = [text(without_settings(reason), "cell") for reason in dict.fromkeys(missing) if reason]
    if not scored:
        sentence = tr("This recording has no stress score. That does not mean low stress.")
        values = {
            CATALOGUE[column].heading: value for column in CODE_COLUMNS if (value := value_text(row, column))
        }
        return [*title, text(sentence, "strong"), *reasons, *([labelled_values(values)] if values else [])]
    doubt = []
    if summary.score_doubt:
        sentence = tr("Do not take these SCOREs at face value. {reason}", reason=summary.score_doubt)
        tint = ("BACKGROUND", (0, 0), (-1, -1), SIGNS["note"][1])
        doubt = [grid([[text("!", "strong", "centre"), text(sentence, "strong")]], (1, 32), tint)]
    key = ", ".join(f"{code_letter(code)} = {tr(name)}" for code, name in CODE_NAMES.items())
    legend = tr("Scores run from 1 (no stress) to 10. Colour codes, from best to worst: {key}.", key=key)
    return [
        *title,
        *doubt,
        _headline(row, scored, None if doubt else norms_of(profile)),
        _codes(row, tinted=not doubt),
        text(legend, "note"),
        *reasons,
        *(text(note, "small") for note in (*notes_on(row), summary.calibration) if note),
        text(tr(CAVEAT), "small strong"),
    ]


def main_measures(found: Overview, case: Case, profile: Profile) -> list[Flowable]:
    """The measures that have norms, with their centiles, and with the risk limits that they are past."""
    row, norms, title = found.row, norms_of(profile), title_lines(tr("Standard measures"))
    judged = {one.norm.column: one for one in limits.verdicts(case) if one.norm.limits}
    columns = [name for name in dict.fromkeys((*_main_columns(profile), *judged)) if value_text(row, name)]
    rows, stressed = [], {}
    for number, name in enumerate(columns):
        verdict = judged[name].words if name in judged else " "
        if name in judged and (limit := judged[name].limit):
            sign, stressed[number] = _LEVELS[limit.level]
            verdict = f"{sign} {verdict} ({limit.sign}\u00a0{shortest_text(limit.value)})"
        rows.append((CATALOGUE[name].heading, value_text(row, name), _centile(row, name, norms), verdict))
    head = (tr("Measure"), tr("Value"), tr("For the age"), tr("Risk limits") if judged else "")
    shares = (32, 14, 28, 30) if judged else (45, 16, 36, 3)
    notes = [found.result.missing.get("sdnn_ms", ""), found.summary.centile_basis]
    if judged:
        sources = ", ".join(dict.fromkeys(one.norm.source for one in judged.values()))
        notes.append(
            tr("The risk limits are for patients after a heart attack ({sources}).", sources=sources)
        )
    return [
        *title,
        *([ruled_table(head, rows, shares, "lRlL", stressed, small=True)] if rows else []),
        text(" ".join(map(without_settings, dict.fromkeys(notes))), "note"),
    ]


def further_measures(found: Overview, profile: Profile) -> list[Flowable]:
    """The chapter of the measures that the first page lacks."""
    groups = [_group(title, names, found.row, _main_columns(profile)) for title, names in _GROUPS.items()]
    table = grid([[groups[0], "", groups[1], "", groups[2]]], (20, 1, 19, 1, 16))
    return [*heading(tr("Further measures"), 110), table]


def _main_columns(profile: Profile) -> list[str]:
    return [column for column in NORMED[norms_of(profile).kind] if column not in SCORE_COLUMNS]


def _centile(row: Row, column: str, norms: Norms) -> str:
    return render(norms.words(row.get(centile_column(column), math.nan)))


def _headline(row: Row, scored: list[str], norms: Norms | None) -> Table:
    cells = []
    for column in scored:
        notes = filter(None, (score_range_text(row, column), _centile(row, column, norms) if norms else ""))
        label = text(tr(CATALOGUE[column].label), "cell")
        cells.append([label, text(value_text(row, column), "title"), text("; ".join(notes), "note")])
    if idle_modes := value_text(row, "idle_modes"):
        cells.append([text(tr(CATALOGUE["idle_modes"].label), "cell"), text(idle_modes, most=80)])
    return grid([cells], [1] * len(cells))


def value_text(row: Row, column: str) -> str:
    """A value of a row as it is printed; empty if it is missing."""
    value = CATALOGUE[column].show(row[column]) if column in row else ""
    return "−" + value[1:] if value.startswith("-") else value


def _codes(row: Row, *, tinted: bool) -> Table:
    codes = [row.get(column) for column in CODE_COLUMNS.values()]
    marks = [
        f"{code_letter(code)} · {tr(CODE_NAMES[code])}" if code in CODE_NAMES else MISSING for code in codes
    ]
    look = "strong" if max(map(len, marks)) <= _LONGEST_MARK else "small strong"
    rows = [
        [text(CATALOGUE[column].heading, "note", "centre") for column in CODE_COLUMNS],
        [text(value_text(row, column) or MISSING, "body", "centre") for column in CODE_COLUMNS],
        [text(mark, look, "centre") for mark in marks],
    ]
    coded = [(place, code) for place, code in enumerate(codes) if tinted and code in CODE_NAMES]
    return grid(
        rows,
        [1] * len(codes),
        *(("BACKGROUND", (place, 0), (place, -1), PRINT.code_tints[code]) for place, code in coded),
        *(("LINEBELOW", (place, -1), (place, -1), 2, PRINT.codes[code], 0) for place, code in coded),
        ("LINEAFTER", (0, 0), (-2, -1), 3, PRINT.background),
        spaceAfter=4,
    )


def _group(title: str, columns: tuple[str, ...], row: Row, printed: list[str]) -> Table:
    """The measures that the recording has, without those already `printed`."""
    values = ((column, value_text(row, column)) for column in columns if column not in printed)
    rows = [(CATALOGUE[column].heading, value) for column, value in values if value]
    # The first page's extremes are over all beats. So are these, where there is too little sinus rhythm.
    head = tr("Normal beats only") if "mean_nn_ms" in columns and value_text(row, "mean_nn_ms") else tr(title)
    return ruled_table((head, ""), rows or [(tr("Not available"), "")], (5, 2), "lr")
