"""The fit of a SCORE to the targets, as a study keeps and reports it."""

import os
from collections.abc import Sequence
from dataclasses import replace

from reportlab.platypus import Flowable

from ...figures.calibration import calibration_chart
from ...figures.printed import PRINT
from ...measures.catalogue import CATALOGUE
from ...score import CAVEAT, CODE_COLUMNS, calibration_notes
from ...score.calibration import Calibration
from ...score.calibration.result import CALIBRATED_COLUMNS
from ...score.gauss import thresholds_of
from ...score.inputs import CRITERIA
from ...study.study import Study
from ...system.language import tr, translatable
from ...system.number_text import fixed_text, number_text
from ...tables.results import heading_of
from ...views.kept import KeptAnalysis, Question, kept_clinics
from ..lettering import text
from ..pages import build_pdf, grid, heading, ruled_table
from ..plots import Plot
from ..printing import write_pdf
from ..stationery import Stationery
from .wording import note_lines, span_text


def _inputs(study: Study, found: Calibration, _: Question) -> object:
    """The coefficients are not among these, so that applying a fit does not make it stale."""
    table = replace(
        study, entries=tuple(entry for entry in study.entries if entry.target is not None)
    ).table()
    score = study.profile.score
    settings: Sequence[object]
    columns, settings = (
        (list(CODE_COLUMNS.values()), [score.gauss.codes, study.profile.calibration])
        if found.model == "gauss"
        else (["fm_bpm", "auc_bpm"], [score.brack_fm_cap_bpm])
    )
    if found.context.date:  # A fit of release 1.0.0 read none of these.
        columns += ["age", "sex", "sinus_pct", *(CRITERIA.values() if score.gauss.smooth else ())]
        columns += ["pacemaker"] if "pacemaker" in table else []
        settings = [*settings, thresholds_of(score.gauss) if score.gauss.smooth else None]
    settings = [*settings, *sorted(kept_clinics(study))]
    return table.reindex(columns=["target", "subject", *columns]).to_numpy().tolist(), settings


def _chapter(found: Calibration) -> list[Flowable]:
    coefficients = [
        (
            each.label,
            number_text(each.value),
            span_text(*each.interval) if each.interval else tr("not fitted"),
        )
        for each in found.coefficients
    ]
    left = ruled_table((tr("Coefficient"), tr("Value"), tr("95 % interval")), coefficients, (3, 2, 4), "lrr")
    rows = [(name, fixed_text(r2), fixed_text(rmse)) for name, r2, rmse in found.quality]
    right = ruled_table((f"n = {found.n}", "R²", tr("Error")), rows, (7, 2, 2), "lrr")
    return [
        *heading(tr("Calibration of {score}", score=heading_of(CALIBRATED_COLUMNS[found.model])), 150),
        text(found.verdict, "strong"),
        grid([[left, "", right]], (20, 1, 20)),
        Plot(lambda: calibration_chart(found, PRINT).figure, 190),
        *note_lines(found.advice),
        *note_lines(found.notes),
    ]


def write_calibration_pdf(found: Calibration, path: str | os.PathLike[str]) -> None:
    """A report of the calibration alone: what it rests on, its outcome and its methods."""
    origin = calibration_notes(found.profile.score, None, [CALIBRATED_COLUMNS[found.model]])
    story = [*note_lines(note.sentence for note in origin), *_chapter(found), *heading(tr("Methods"))]
    story += [text(_methods(found)), text(tr(CAVEAT), "note")]
    pdf = build_pdf(story, tr("Calibration"), tr("Calibration"), found.original, Stationery())
    write_pdf(pdf, path)


def _methods(found: Calibration) -> str:
    sentences = [_fitting_method(found)]
    if found.context.baseline:
        sentences.append(
            tr(
                "It was set against age and sex alone by a partial F-test at the 1 % level, and by leaving people out."
            )
        )
    if found.context.ceiling_r2 is not None:
        sentences.append(
            tr(
                "A ridge regression on all measures, tuned within each of up to 20 folds, served as a ceiling."
            )
        )
    return " ".join(sentences)


def _fitting_method(found: Calibration) -> str:
    score = tr(CATALOGUE[CALIBRATED_COLUMNS[found.model]].label)
    if found.method == "non-negative":
        return tr(
            "{score} was fitted to the targets of {n} recordings by non-negative least squares, with bootstrap "
            "intervals, and tested by leaving one person out at a time.",
            score=score,
            n=found.n,
        )
    return tr(
        "{score} was fitted to the targets of {n} recordings by ordinary least squares, and tested by leaving one "
        "person out at a time.",
        score=score,
        n=found.n,
    )


CALIBRATION = KeptAnalysis(
    "calibration", translatable("Calibration"), Calibration.from_json, _inputs, _chapter, _methods
)
