import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from hrvtoolbox import analyze, calibrate, load_profile, save_profile, simulate_day
from hrvtoolbox.analysis import Result
from hrvtoolbox.errors import DataError
from hrvtoolbox.patients.record import PatientRecord
from hrvtoolbox.score import apply_scores, brack_score, calibration_notes
from hrvtoolbox.score.calibration import Calibration
from hrvtoolbox.score.inputs import CRITERIA
from hrvtoolbox.simulate.signal_files import write_wfdb_annotations
from hrvtoolbox.stats.calibration import check_calibration
from hrvtoolbox.study.study import Entry, Study
from tests.cohorts import scored_cohort, with_weights
from tests.commands import run

QUICK = load_profile(None, {"calibration.bootstrap_samples": 200})


def patients(n=60, seed=0):
    """Targets come from known weights, and age rises with FM."""
    table = scored_cohort(n, seed)
    age = table["fm_bpm"] - 20 + np.random.default_rng(seed + 9).normal(0, 2, n)
    return table.assign(age=age, target=apply_scores(table, with_weights().score)["score_gauss"])


def fit(table, **options):
    return calibrate(table, None, profile=QUICK, **options)


def test_targets_made_from_age_seem_predicted_but_add_nothing():
    table = patients()
    by_age = fit(table.assign(target=table["age"] / 10 + np.random.default_rng(1).normal(0, 0.3, 60)))
    assert (by_age.strength, by_age.adds_to_baseline, by_age.is_worthless) == ("good", False, True)
    assert fit(table).adds_to_baseline is True
    assert "was not checked" in fit(table.drop(columns="age")).verdict


def test_the_ceiling_finds_a_measure_that_the_formula_lacks():
    table = patients().assign(sdnn_ms=np.random.default_rng(7).uniform(60, 200, 60))
    found = fit(table.assign(target=table["sdnn_ms"] / 25))
    assert (found.strength, found.context.ceiling_r2 > 0.95) == ("nothing", True)
    assert "the formula is the limit" in found.advice[0]


def test_a_saved_profile_says_what_it_rests_on_until_it_is_changed(tmp_path):
    found = fit(patients().assign(age=np.linspace(40, 70, 60)))
    assert Calibration.from_json(json.loads(json.dumps(found.to_json()))).context == found.context
    save_profile(found.profile, tmp_path / "fit.toml")
    saved = load_profile(tmp_path / "fit.toml")
    inside, outside = (calibration_notes(saved.score, age)[0] for age in (70.5, 39))
    assert "60 people aged 40 to 70. The fit is good." in inside.sentence
    assert (inside.warning, "is 39, outside" in outside.warning) == ("", True)
    changed = saved.with_settings({"score.gauss.fm.weight": 1})
    assert "no longer holds" in calibration_notes(changed.score)[0].sentence


def test_a_workbook_and_the_command_say_that_a_score_is_calibrated(tmp_path):
    save_profile(fit(patients().assign(age=np.linspace(40, 70, 60))).profile, tmp_path / "fit.toml")
    patients(2).assign(age=[50, 39]).to_csv(tmp_path / "new.csv", index=False)
    said = run(
        "scores", tmp_path / "new.csv", "--profile", tmp_path / "fit.toml", "--out", tmp_path / "s.xlsx"
    )
    origin, warning = pd.read_excel(tmp_path / "s.xlsx", "Calibrated scores", engine="openpyxl")["note"]
    assert "60 people aged 40 to 70" in origin
    assert warning.startswith("survey/user_2/RR.csv: This patient is 39, outside")
    assert origin in said.err and warning in said.err


def test_a_check_gives_the_slope_and_bias_and_sees_through_shuffled_targets():
    profile, new = fit(patients()).profile, patients(seed=1)
    shifted = check_calibration(new.assign(target=new["target"] - 0.2), None, profile)
    assert (shifted.slope, shifted.bias, shifted.rmse) == pytest.approx((1, 0.2, 0.2))
    shuffled = new.assign(target=np.random.default_rng(0).permutation(new["target"]))
    assert "predicts nothing" in check_calibration(shuffled, None, profile).verdict


def test_clinics_are_left_out_in_turn_and_other_settings_are_refused():
    first, second = (patients(30, seed).assign(profile="default") for seed in (0, 1))
    found = fit([first, second.assign(target=second["target"] - 0.2)])
    assert found.context.people == 60
    assert [own.bias for own in found.context.clinics.values()] == pytest.approx([-0.2, 0.2])
    with pytest.raises(DataError, match="cannot be pooled"):
        fit([first, second.assign(profile="published-2011")])


def test_a_patient_in_fibrillation_is_left_out_until_taken_back():
    table = patients().assign(sinus_pct=[40] + [100] * 59)
    assert fit(table).context.excluded == {table["file"][0]: "60 % of the time is outside sinus rhythm."}
    assert (fit(table).n, fit(table, keep=["user_1"]).n) == (59, 60)


@pytest.mark.parametrize("has_people", [False, True])
def test_a_pacemaker_in_a_file_s_header_leaves_the_patient_out_unless_the_record_denies_it(
    tmp_path, has_people
):
    table = patients(20)
    entries = [
        Entry(file, target=target) for file, target in zip(table["file"], table["target"], strict=True)
    ]
    entries[1] = replace(entries[1], record=PatientRecord(pacemaker=False))
    entries[2] = replace(entries[2], record=PatientRecord(pacemaker=True))
    measures = table[list(CRITERIA.values())].to_dict("records")
    results = [Result("ok", values=values, pacemaker=place < 2) for place, values in enumerate(measures)]
    Study.of(entries, results, QUICK, ["score"]).table().to_csv(tmp_path / "results.csv", index=False)
    found = fit(tmp_path / "results.csv", people=table[["file", "age"]] if has_people else None)
    assert found.context.excluded == dict.fromkeys(table["file"][[0, 2]], "The patient has a pacemaker.")


def test_analyze_says_who_has_a_pacemaker_under_a_rule_that_scores_them(tmp_path):
    day = simulate_day(hours=0.1)
    for name in ("paced", "own"):
        write_wfdb_annotations(tmp_path / f"{name}.atr", day)
    with (tmp_path / "paced.hea").open("a") as header:
        header.write("# The rhythm is paced.\n")
    table = analyze(tmp_path, "published-2011", jobs=1)
    assert table["pacemaker"].tolist() == ["", "yes"]
    assert "pacemaker" not in analyze(tmp_path / "own.atr", "published-2011", jobs=1)


def test_brack_is_held_at_its_turning_point_and_within_what_it_was_fitted_on():
    assert np.all(np.diff(brack_score(79, np.arange(5, 120), QUICK.score.brack, 79.5)) <= 0)
    fitted = fit(patients(), model="brack").profile.score.brack_survey
    assert brack_score(60, 90, fitted, 79.5) == brack_score(60, 32, fitted, 79.5)


def test_a_measure_on_a_threshold_spans_both_colours_and_a_smooth_code_lies_between():
    row = scored_cohort(1).assign(fm_bpm=40, auc_bpm=90, pnn50_pct=50, wgauss1_bpm=1, wgauss2_bpm=1)
    row = row.assign(wgauss3_bpm=1, rgauss=QUICK.score.gauss.rgauss.thresholds[0])
    assert apply_scores(row, QUICK.score).loc[0, ["score_gauss_low", "score_gauss_high"]].tolist() == [1, 1.9]
    smooth = QUICK.with_settings({"score.gauss.smooth": True}).score
    assert apply_scores(row, smooth)["score_gauss"][0] == pytest.approx(1.45)
