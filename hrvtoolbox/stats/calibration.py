"""Refit a SCORE to a table of targets."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from ..batch.results_table import record_profile
from ..docstrings import documented
from ..errors import DataError, SettingError
from ..messages import Message, about, joined, listed, not_one_of
from ..profile import Profile, ProfileLike, load_profile, profile_label
from ..score.calibration import CALIBRATED_COLUMNS, Calibration, ScoreFormula, fit_score
from ..score.calibration.checking import CalibrationCheck, check_score
from ..score.calibration.fitting import has_inputs
from ..score.inputs import CRITERIA
from ..score.provenance import calibration_records
from ..system.number_text import column_numbers
from ..system.paths import short_names
from ..tables.matching import column_texts, match_names
from ..tables.reading import TableLike
from ..tables.results import known_subjects, no_numbers_in, read_results, subjects_of
from ..tables.targets import RangeLike, Targets, read_targets
from .calibration_cohort import pooled_results, score_doubts, with_patient_facts

__all__ = ["Calibration", "calibrate", "check_calibration", "check_targets", "fit_targets"]


@documented
def calibrate(
    results: TableLike | Sequence[TableLike],
    targets: TableLike | None,
    column: str | None = None,
    model: str = "gauss",
    *,
    value_range: RangeLike = None,
    survey: str | None = None,
    plain: bool = False,
    people: TableLike | None = None,
    keep: Collection[str] = (),
    profile: ProfileLike = None,
    settings: Mapping[str, object] | None = None,
) -> Calibration:
    """Refit SCORE Gauss's weights, or SCORE Brack's constants, to targets such as survey totals (Kosowski 2011).

    Parameters:
        results: A table of results or its file, or a list of them, one for each clinic.
        targets: A table, or its file, with a row for each recording or subject. None if the results hold them.
        column: The column of `targets` to fit to.
        model: `gauss` or `brack`.
        value_range: The values of `column` that stand for 1 and for 10.
        survey: `pss14` or `pss10`, to read the Perceived Stress Scale item by item.
        plain: Whether to use plain least squares, which allows negative weights.
        keep: Recordings to take back although findings undermine their SCORE, or `["all"]`.

    Returns:
        The calibration. Nothing is applied: its `profile` holds the fit, and its `verdict` says what it is worth.

    Example:
        >>> hrvtoolbox.calibrate(table, "demo/answers.csv", "target", "brack").model
        'brack'
    """
    chosen_model = _model(model)
    rows, origin, notes = pooled_results(results)
    chosen = load_profile(origin if profile is None else profile, settings)
    if plain:
        chosen = chosen.with_settings({"calibration.method": "plain"})
    rows, found = _with_targets(rows, targets, (column, value_range, survey), people, chosen_model, chosen)
    notes += [*_profile_notes(rows, chosen), *found.notes]
    name = column or survey or "target"
    return fit_targets(
        rows, found.by_file, chosen_model, chosen, found.subjects, notes, keep=keep, target=name
    )


@documented
def check_calibration(
    results: TableLike | Sequence[TableLike],
    targets: TableLike | None,
    profile: ProfileLike,
    column: str | None = None,
    model: str | None = None,
    *,
    value_range: RangeLike = None,
    survey: str | None = None,
    people: TableLike | None = None,
    keep: Collection[str] = (),
) -> CalibrationCheck:
    """Try a calibrated profile on new patients, without refitting.

    Parameters:
        targets: As for `calibrate`.
        column: As for `calibrate`.
        model: `gauss` or `brack`. By default, the one that the profile has calibrated.
        value_range: As for `calibrate`.
        survey: As for `calibrate`.
        keep: As for `calibrate`.

    Returns:
        The `rmse`, `bias`, `slope`, `r2` and `verdict`.

    Example:
        >>> fit = hrvtoolbox.calibrate(table, "demo/answers.csv", "target", "brack")
        >>> hrvtoolbox.check_calibration(table, "demo/answers.csv", fit.profile).n == fit.n
        True
    """
    chosen = load_profile(profile)
    chosen_model = _model(
        model or ("gauss" if "score_gauss" in calibration_records(chosen.score) else "brack")
    )
    rows, origin, notes = pooled_results(results)
    if origin and (origin.cleaning, origin.gaussian) != (chosen.cleaning, chosen.gaussian):
        notes += _profile_notes(rows.assign(profile=profile_label(origin)), chosen)
    rows, found = _with_targets(rows, targets, (column, value_range, survey), people, chosen_model, chosen)
    checked = check_targets(rows, found.by_file, chosen_model, chosen, found.subjects, keep)
    return replace(checked, notes=(*notes, *found.notes, *checked.notes))


def fit_targets(
    rows: pd.DataFrame,
    targets: Mapping[str, float],
    model: ScoreFormula,
    profile: Profile,
    subjects: Mapping[str, str] | None = None,
    notes: Sequence[Message] = (),
    *,
    keep: Collection[str] = (),
    target: str = "target",
) -> Calibration:
    """Refit a SCORE to targets that are given by file. `notes` go before the fit's own."""
    rows, excluded, taken_back, remarks = _chosen_rows(rows, targets, model, keep)
    values, notes = np.array([targets[file] for file in rows["file"]], dtype=float), [*notes, *remarks]
    try:
        found = fit_score(rows, values, _people(rows, subjects), model, profile)
    except DataError as error:
        raise DataError(joined([error.message, *notes])) from None
    context = replace(found.context, target=target, excluded=excluded, taken_back=taken_back)
    return replace(found, notes=(*notes, *found.notes), context=context)


def fit_with_clinics(
    rows: pd.DataFrame,
    name: str,
    others: Sequence[str],
    model: ScoreFormula,
    profile: Profile,
    *,
    keep: Collection[str] = (),
    target: str = "target",
) -> Calibration:
    """Refit a SCORE to a study's table, called `name`, and to other clinics' files. Each holds its targets."""
    own = record_profile(rows.assign(profile=profile_label(profile)), profile)
    own.attrs["clinic"] = name
    for path in others:
        if np.isnan(column_numbers(read_results(path), "target")).all():
            raise DataError(about(path, no_numbers_in("target")))
    found = calibrate([own, *others], None, "target", model, keep=keep, profile=profile)
    return replace(found, context=replace(found.context, target=target))


def check_targets(
    rows: pd.DataFrame,
    targets: Mapping[str, float],
    model: ScoreFormula,
    profile: Profile,
    subjects: Mapping[str, str] | None = None,
    keep: Collection[str] = (),
) -> CalibrationCheck:
    """Check a profile's calibration against targets that are given by file."""
    rows, _, _, notes = _chosen_rows(rows, targets, model, keep)
    values = np.array([targets[file] for file in rows["file"]], dtype=float)
    found = check_score(rows, values, len(set(_people(rows, subjects))), model, profile)
    return replace(found, notes=(*found.notes, *notes))


def _with_targets(
    rows: pd.DataFrame,
    targets: TableLike | None,
    reading: tuple[str | None, RangeLike, str | None],
    people: TableLike | None,
    model: ScoreFormula,
    profile: Profile,
) -> tuple[pd.DataFrame, Targets]:
    for name in CRITERIA.values() if model == "gauss" else ("fm_bpm", "auc_bpm"):
        if name not in rows:
            raise DataError(no_numbers_in(name))
    rows, notes = (rows, []) if people is None else with_patient_facts(rows, people, profile)
    known = known_subjects(rows)
    own = rows.drop(columns="subject", errors="ignore") if "clinic" in rows else rows
    found = read_targets(own if targets is None else targets, list(known), *reading, known)
    subjects = found.subjects | {file: subject for file, subject in known.items() if subject}
    return rows, Targets(found.by_file, subjects, (*notes, *found.notes))


def _chosen_rows(
    rows: pd.DataFrame, targets: Mapping[str, float], model: ScoreFormula, keep: Collection[str]
) -> tuple[pd.DataFrame, dict[str, Message], dict[str, Message], list[Message]]:
    """The rows to use, why others with a target are left out, those taken back, and notes on them."""
    names, rows = short_names(rows["file"]), rows[rows["file"].isin(list(targets))]
    lacking = dict.fromkeys(
        rows["file"][~has_inputs(rows, model)], Message("This recording has no stress score.")
    )
    doubts = {file: why for file, why in score_doubts(rows).items() if file not in lacking}
    wanted = [keep] if isinstance(keep, str) else list(keep)
    kept = doubts if "all" in wanted else match_names(wanted, list(doubts)).rows
    taken_back = {file: doubts.pop(file) for file in list(kept)}
    notes = []
    if shown := listed(names[file] for file in lacking):
        notes.append(
            Message(
                "These recordings lack a measure that the score needs, and were left out: {names}.",
                names=shown,
            )
        )
    if shown := listed(names[file] for file in doubts):
        notes.append(
            Message(
                "Findings undermine the SCORE of these recordings, which were left out: {names}.", names=shown
            )
        )
    if shown := listed(names[file] for file in taken_back):
        notes.append(Message("These were taken back in spite of their findings: {names}.", names=shown))
    return rows[~rows["file"].isin([*lacking, *doubts])], lacking | doubts, taken_back, notes


def _people(rows: pd.DataFrame, subjects: Mapping[str, str] | None) -> list[str]:
    """Two clinics may each have a patient 1."""
    pairs = zip(column_texts(rows, "clinic"), subjects_of(rows, subjects), strict=True)
    return [f"{clinic}/{subject}" for clinic, subject in pairs]


def _model(name: str) -> ScoreFormula:
    for model in CALIBRATED_COLUMNS:
        if model == name.lower():
            return model
    raise SettingError("model", not_one_of(name, CALIBRATED_COLUMNS))


def _profile_notes(rows: pd.DataFrame, profile: Profile) -> list[Message]:
    labels = [label for label in dict.fromkeys(column_texts(rows, "profile")) if label]
    own = profile_label(profile.model_copy(update={"calibration": load_profile().calibration}))
    if set(labels) <= {own, profile_label(profile)}:
        return []
    note = Message(
        "The results were made with the profile “{made}”, and the fit with “{used}”. The fit holds only "
        "if both compute the measures in the same way; if not, give the profile of the results.",
        made=listed(labels),
        used=profile_label(profile),
    )
    return [note]
