"""Ventricular flutter, fibrillation and asystole in a file's labels must never pass for lost signal."""

import numpy as np
import pytest
import wfdb

import hrvtoolbox
from hrvtoolbox.beats.edits import BeatEdits
from tests.rhythm.test_episodes import analysed, episodes, kinds

WAVES = [(81 + 0.25 * wave, "!") for wave in range(76)]


def record(folder, marks, resumes=True):
    """A beat a second until 80 s and from 101 s, in a record of 200 s."""
    beats_s = [*range(1, 81), *(range(101, 200) if resumes else ())]
    time_s, texts = zip(*sorted([*((time_s, "N") for time_s in beats_s), *marks]), strict=True)
    symbols = ["+" if text[0] == "(" else text for text in texts]
    notes = [text if text[0] == "(" else "" for text in texts]
    samples = (np.array(time_s) * 1000).astype(int)
    wfdb.wrann("r", "atr", samples, symbols, aux_note=notes, write_dir=str(folder))
    (folder / "r.hea").write_text("r 0 1000 200000\n")
    return hrvtoolbox.read(folder / "r.atr")


@pytest.mark.parametrize("around", [[], [(80.5, "["), (80.6, "(VFL"), (100, "]"), (100.5, "(N")]])
def test_flutter_waves_are_a_ventricular_run(tmp_path, around):
    recording = record(tmp_path, [*around, *WAVES])
    values = analysed(recording)[1].values
    assert kinds(recording) == ["v_run"]
    assert values["longest_v_run_beats"] == 76
    assert (values["fastest_v_run_bpm"], values["overall_hr_bpm"]) == pytest.approx((240, 60))


def test_flutter_waves_in_a_table_of_beats_are_a_ventricular_run(tmp_path):
    (tmp_path / "a.csv").write_text("rr,label\n" + "800,N\n" * 50 + "250,!\n" * 20 + "800,N\n" * 50)
    (run,) = episodes(hrvtoolbox.read(tmp_path / "a.csv"))
    assert (run.kind, run.beats) == ("v_run", 20)


@pytest.mark.parametrize("label", ["[", "(VFL", "(VF", "(VFIB", "(VT"])
def test_a_run_without_beats_holds_at_least_100_a_minute_and_may_end_the_record(tmp_path, label):
    (run,) = episodes(record(tmp_path, [(80.5, label)], resumes=False))
    assert (run.kind, run.start_s, run.end_s, run.beats) == ("v_run", 80.5, 200, 199)


def test_labelled_asystole_is_a_pause_however_long(tmp_path):
    (pause,) = episodes(record(tmp_path, [(80.5, "(ASYS"), (100.5, "(N")]))
    assert (pause.kind, pause.duration_s, pause.is_doubtful) == ("pause", 20, False)


def test_the_rest_of_a_long_interval_is_still_listed(tmp_path):
    recording = record(tmp_path, [(80.5, "["), (85, "]")])
    assert kinds(recording) == ["v_run", "unreadable"]


def test_rejected_or_hidden_flutter_leaves_a_long_interval(tmp_path):
    recording = record(tmp_path, WAVES)
    assert kinds(recording, BeatEdits().reject_episode(*episodes(recording))) == ["unreadable"]
    assert kinds(recording, settings={"cleaning.auto.use_labels": False}) == ["unreadable"]
    assert episodes(recording, BeatEdits().confirm_episode(*episodes(recording)))[0].beats == 76


@pytest.mark.parametrize(
    ("label", "words"),
    [
        ("(VF", "fibrillation"),
        ("(ASYS", "asystole"),
        ("(BII", "block"),
        ("(IVR", "escape"),
        ("(HGEA", "ectopy"),
    ],
)
def test_a_dangerous_rhythm_is_named_in_a_warning_and_in_the_first_finding(tmp_path, label, words):
    result = analysed(record(tmp_path, [(80.5, label), (100.5, "(N")]))[1]
    assert any(words in problem for problem in result.problems)
    for _ in ("computed", "from the cache"):
        row = hrvtoolbox.analyze(tmp_path / "r.atr", jobs=1).iloc[0]
        assert row["finding_level"] == "attention" and words in row["findings"].split(".")[0]
