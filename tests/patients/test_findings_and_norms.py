import math

import numpy as np
import pandas as pd
import pytest

import hrvtoolbox
from hrvtoolbox.messages import Message, duration_text
from hrvtoolbox.patients import typed
from hrvtoolbox.patients.case import Case
from hrvtoolbox.patients.findings import attention_key, finding_level, findings, score_caution, score_doubt
from hrvtoolbox.patients.fitting import fit_curve
from hrvtoolbox.patients.norms import centile_of, norms_of, z_scores
from hrvtoolbox.study.study import Entry

NORMS = norms_of(hrvtoolbox.Profile())
HEALTHY = {
    "duration_h": 24, "sinus_h": 24, "sinus_pct": 100, "beats": 108_000, "n_nn": 108_000, "mean_nn_ms": 800,
    "overall_hr_bpm": 75, "mean_hr_bpm": 75, "sdnn_ms": 140, "rmssd_ms": 30, "rgauss": 1.5, "rhythm_from": "ECG",
}  # fmt: skip


def found_with(**changes):
    return findings(Case(HEALTHY | changes), NORMS)


@pytest.mark.parametrize(
    ("changes", "level", "words"),
    [
        ({"sdnn_ms": 49.6}, "attention", "SDNN 49 ms: severely reduced."),
        ({"sdnn_ms": 50}, "note", "SDNN 50 ms: reduced."),
        ({"triangular_index": 14}, "attention", "severely reduced"),
        ({"af_episodes": 6, "af_burden_pct": 14, "af_longest_min": 112}, "attention", "1 h 52 min"),
        ({"v_beats": 11_000, "v_burden_pct": 10.2}, "attention", "10.2 %"),
        ({"v_beats": 9_850, "v_burden_pct": 9}, "note", "9.0 %"),
        (
            {
                "v_beats": 0,
                "s_runs": 1,
                "v_runs": 0,
                "runs": 1,
                "longest_run_beats": 103,
                "longest_v_run_beats": 0,
            },
            "note",
            "the longest of 103 beats",
        ),
        ({"pauses": 1, "longest_pause_s": 3.8}, "attention", "3.8 s"),
        ({"pauses": 1, "longest_pause_s": 3.8, "rhythm_from": "intervals"}, "note", "lost signal"),
        ({"unreadable_min": 2, "rhythm_from": "intervals"}, "note", "rule out pauses"),
        ({"dc_ms": 4.5, "hrt_onset_pct": 0, "hrt_slope_ms": 2.5}, "attention", "autonomic failure"),
        ({"dc_ms": 4.6, "hrt_onset_pct": 0, "hrt_slope_ms": 2.5}, "note", "category 2"),
        ({"duration_h": 0.1, "sdnn_ms": 30, "rgauss": math.nan}, "note", "too short"),
    ],
)
def test_each_limit_gives_its_level_and_its_number(changes, level, words):
    found = found_with(**changes)
    assert finding_level(found) == level
    assert words in " ".join(finding.sentence for finding in found)


def test_only_a_day_that_was_judged_in_full_has_no_finding():
    assert found_with() == ()
    unjudged = (
        Case({}, failure=Message("No beat can be read.")),
        Case({"sdnn_ms": 140}),
        Case(HEALTHY, pacemaker=True),
    )
    assert [finding_level(findings(case, NORMS)) for case in unjudged] == ["note"] * 3


def test_a_rigid_heart_comes_first_and_its_scores_are_not_low_stress():
    assert attention_key(found_with(sdnn_ms=20)) < attention_key(found_with(sdnn_ms=80)) < attention_key(())
    assert "low stress" in score_doubt(Case(HEALTHY | {"sdnn_ms": 20}))
    assert not score_doubt(Case(HEALTHY))


def test_a_labelled_dangerous_rhythm_comes_before_any_number_of_other_findings():
    labelled = findings(Case(HEALTHY, labelled_danger=Message("Asystole.")), NORMS)
    assert attention_key(labelled) < attention_key(found_with(sdnn_ms=20, overall_hr_bpm=120))


def test_a_score_does_not_reassure_beside_fibrillation():
    brief = Case(HEALTHY | {"sinus_pct": 95, "af_episodes": 2, "af_burden_pct": 5, "af_longest_min": 40})
    assert "does not outweigh" in score_caution(brief, NORMS)
    assert not score_doubt(brief)
    assert not score_caution(Case(HEALTHY), NORMS)


def test_values_that_cannot_be_judged_give_a_note_and_no_exception():
    (found,) = found_with(overall_hr_bpm=0)
    assert found.level == "note"
    assert "ZeroDivisionError" in found.sentence


def test_a_length_of_time_is_no_finer_than_it_is_read():
    lengths_s = (math.nan, 0, 3.84, 9.97, 378, 599, 3599, 6720)
    texts = ["", "0 s", "3.8 s", "10 s", "6.3 min", "10 min", "1 h 00 min", "1 h 52 min"]
    assert [duration_text(length_s) for length_s in lengths_s] == texts


def test_one_rmssd_is_low_for_the_young_and_not_for_the_old():
    young, old = (
        centile_of(NORMS.z_score(Case(HEALTHY | {"rmssd_ms": 22}, age), "rmssd_ms")) for age in (22, 72)
    )
    assert young < 10 < 35 < old
    assert NORMS.words(0.2) == "under the 5th centile"


@pytest.mark.parametrize(
    "case",
    [
        Case(HEALTHY),
        Case(HEALTHY, 12),
        Case(HEALTHY | {"duration_h": 3}, 50),
        Case(HEALTHY | {"sinus_pct": 50}, 50),
    ],
)
def test_there_is_no_centile_outside_the_reference_but_a_reason(case):
    assert math.isnan(NORMS.z_score(case, "sdnn_ms"))
    assert NORMS.why_none(case)


def test_a_setting_withholds_only_the_centiles_that_it_changes():
    norms = norms_of(hrvtoolbox.load_profile(settings={"spectrum.method": "ar"}))
    assert (bool(norms.curve("lf_ms2")), bool(norms.curve("sdnn_ms"))) == (False, True)


def test_a_fit_recovers_the_z_scores_of_a_known_law():
    rng = np.random.default_rng(1)
    ages, truth, sexes = rng.uniform(20, 80, 600), rng.normal(size=600), np.zeros(600)
    values = 30 * (ages / 45) ** -0.7 * np.exp(0.4 * truth)
    assert z_scores(fit_curve("rmssd_ms", values, ages, sexes), values, ages, sexes) == pytest.approx(
        truth, abs=0.35
    )


def test_facts_are_read_as_people_type_them():
    assert [typed.parse_age(text) for text in ("54,5", "54 ans", "18 months", "?")] == [54.5, 54, 1.5, None]
    assert [typed.parse_sex(text) for text in ("Femme", "mężczyzna", "")] == ["F", "M", ""]
    assert [typed.parse_start(text) for text in ("9h30", "25.3.2024 9:30 pm")] == [
        "09:30:00",
        "2024-03-25T21:30:00",
    ]
    with pytest.raises(hrvtoolbox.HrvError, match="not an age"):
        typed.parse_age("1957")


def test_a_table_of_people_gives_ages_starts_and_visits_and_a_bad_cell_costs_only_itself(holter_folder):
    people = pd.DataFrame(
        {
            "file": ["a.txt", "b.txt", "c.txt"],
            "subject": ["P7", "P7", "P8"],
            "Date de naissance": ["1957-04-12", "1957-04-12", "1980-01-01"],
            "start": ["2024-06-01 09:00", "2024-03-01 09:00", "2024-03-01 09:00"],
            "sex": ["M", "M", "7"],
            "pacemaker": ["no", "no", "yes"],
        }
    )
    with pytest.warns(UserWarning, match="not a sex"):
        table = hrvtoolbox.analyze(holter_folder, people=people, measures="score,time", jobs=1)
    assert np.floor(table["age"]).tolist() == [67, 66, 44]
    assert table["score_gauss"].isna().tolist() == [False, False, True]

    visits = hrvtoolbox.visits(table, "P7")
    assert visits["days"].tolist() == [0, 92]
    assert visits["sdnn_ms_change"][1] == pytest.approx(table["sdnn_ms"][0] - table["sdnn_ms"][1])


def test_an_age_among_the_imported_columns_stays_there_and_counts():
    study = hrvtoolbox.Study((Entry("a.txt", columns={"age": 61.0}),))
    assert (study.entries[0].columns, study.table().filter(regex="^age").to_numpy().tolist()) == (
        {"age": 61},
        [[61]],
    )
