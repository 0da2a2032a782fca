import numpy as np
import pandas as pd
import pytest

from hrvtoolbox.profile import load_profile
from hrvtoolbox.score.inputs import CRITERIA
from tests import commands


@pytest.fixture
def results(tmp_path):
    """Five patients with 10, 20, 30, 40 and 50 in every measure, and a file that failed."""
    table = pd.DataFrame(dict.fromkeys(CRITERIA.values(), (10, 20, 30, 40, 50, np.nan)))
    table.insert(0, "file", [f"ward/{name}.txt" for name in ("ann", "bob", "cy", "di", "ed", "broken")])
    table.to_csv(tmp_path / "results.csv", index=False)
    return tmp_path / "results.csv"


def run(*arguments, code=0):
    outcome = commands.run(*arguments)
    assert outcome.code == code, outcome.err
    return outcome.table if outcome.out else None, outcome.err


def test_thresholds_from_a_table_score_it_and_go_into_a_profile(results, tmp_path):
    table, said = run("scores", results, "--set-thresholds", "--save-profile", tmp_path / "clinic.toml")
    assert table["fm_code"].tolist()[:5] == ["green", "green", "yellow", "orange", "red"]
    assert table["score_gauss"].tolist() == pytest.approx([2.8, 2.2, 4, 5.8, 8.2, np.nan], nan_ok=True)
    assert "not validated" in said
    assert load_profile(tmp_path / "clinic.toml").score.gauss.auc.thresholds == (20, 30, 40)


def test_weights_that_do_not_sum_to_1_are_warned_about_unless_rescaled(results):
    heavier = (
        "scores",
        results,
        "--set-thresholds",
        "--contributions",
        "--set",
        "score.gauss.fm.weight=1,15",
    )
    table, said = run(*heavier)
    assert table["fm_points"][4] == pytest.approx(11.5)
    assert "sum to 2," in said
    table, said = run(*heavier, "--rescale")
    assert table["fm_points"][4] == pytest.approx(5.75)
    assert "sum to" not in said


def test_two_recordings_are_compared_by_their_stems(results):
    table, _ = run("scores", results, "--compare", "ann", "di")
    assert table.set_index("measure")["relative_difference"]["fm_bpm"] == -0.75


def test_sensitivity_takes_errors_of_ones_own(results):
    flat = [f"--set=score.brack.{name}={value}" for name, value in zip("abdf", (0, 0, 0, 0), strict=True)]
    table, _ = run(
        "scores", results, "--sensitivity=bob", "--error=const=50", "--set=score.brack.const=4", *flat
    )
    assert table.iloc[-1][["error", "constant", "lowest", "highest"]].tolist() == ["own", "all", 2, 6]


@pytest.mark.parametrize("plot", ["histogram", "map", "surface"])
def test_the_histogram_counts_the_scored_rows_and_figures_are_drawn(results, tmp_path, plot):
    table, _ = run("scores", results, "--histogram", "--figure", tmp_path / "plot.svg", "--plot", plot)
    assert table["recordings"].sum() == 5
    assert "SCORE" in (tmp_path / "plot.svg").read_text(encoding="utf-8")


def test_a_table_is_scored_with_the_named_profile_that_made_it(results):
    pd.read_csv(results).assign(profile="published-2011").to_csv(results, index=False)
    assert set(run("scores", results)[0]["profile"]) == {"published-2011"}
    assert "The measures stay as they are" in run("scores", results, "--profile", "default")[1]


@pytest.mark.parametrize("label", ["clinic", "default (modified)"])
def test_a_table_from_a_profile_that_is_not_at_hand_says_so(results, label):
    pd.read_csv(results).assign(profile=label).to_csv(results, index=False)
    assert f"made with {label}, and is scored with default" in run("scores", results)[1]


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        (["--compare", "ann", "zoe"], 2, "no recording called zoe"),
        (["--sensitivity", "ward"], 2, "could be any of"),
        (["--sensitivity", "broken"], 1, "has no SCORE Brack"),
        (["--sensitivity", "ann", "--error", "a=much"], 2, "percentage"),
        (["--sensitivity", "ann", "--error", "z=1"], 2, "not one of"),
        (["--histogram", "--score", "brack-survey"], 2, "calibrated"),
        (["--histogram", "--contributions"], 2, "only one"),
    ],
)
def test_a_wrong_call_gets_a_sentence(results, arguments, code, words):
    assert words in run("scores", results, *arguments, code=code)[1]


def test_a_table_without_the_measures_is_refused(tmp_path):
    (tmp_path / "ages.csv").write_text("file,age\nann,70\nbob,64\n")
    assert "ages.csv: It needs the columns" in run("scores", tmp_path / "ages.csv", code=1)[1]


@pytest.mark.parametrize("plot", ["curves", "time", "histogram"])
def test_gaussians_gives_a_row_a_window_and_draws_them(tmp_path, plot):
    (tmp_path / "steady.txt").write_text("750\n" * 2500)
    figure = tmp_path / "plot.svg"
    table, _ = run("gaussians", tmp_path / "steady.txt", "--window", 15, "--figure", figure, "--plot", plot)
    assert table["mean_bpm"].tolist() == [80, 80]
    assert (table["end_s"] - table["start_s"]).tolist() == [900, 900]
    assert "Heart rate (bpm)" in figure.read_text(encoding="utf-8")


def test_gaussians_of_a_recording_shorter_than_a_window_names_the_file(tmp_path):
    (tmp_path / "brief.txt").write_text("750\n" * 200)
    assert (
        "brief.txt: It needs at least 10 usable minutes"
        in run("gaussians", tmp_path / "brief.txt", code=1)[1]
    )
