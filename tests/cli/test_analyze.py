import os
import shutil
import signal
import subprocess
import sys
import time

import numpy as np
import pandas as pd
import pytest

import hrvtoolbox
from hrvtoolbox.batch.cache import cache_folder
from hrvtoolbox.cli.output import print_table
from tests.commands import run

CONTRACT = """file status message start duration_h n_intervals n_nn fm_bpm auc_bpm rgauss wgauss1_bpm wgauss2_bpm
wgauss3_bpm idle_modes score_gauss score_brack score_brack_survey mean_nn_ms sdnn_ms rmssd_ms pnn50_pct sdann_ms
sdnn_index_ms triangular_index tinn_ms sd1_ms sd2_ms vlf_ms2 lf_ms2 hf_ms2 lf_nu hf_nu lf_hf dfa_alpha1 dfa_alpha2
apen sampen dc_ms drf_hz drp_pct wm_hz wsd_hz profile version"""


def test_the_table_has_every_promised_column_at_full_precision(holter_folder):
    outcome = run("analyze", holter_folder / "a.txt", "--measures", "all")
    assert outcome.code == 0
    assert set(CONTRACT.split()) <= set(outcome.table.columns)
    assert repr(float(hrvtoolbox.analyze(holter_folder / "a.txt")["sdnn_ms"][0])) in outcome.out
    assert "Kowalska" not in outcome.out + outcome.err


def test_each_bad_file_gets_a_row_with_its_cause_and_the_others_are_scored(holter_folder, tmp_path):
    good = (holter_folder / "a.txt").read_bytes()
    bad = {"empty.txt": b"", "cut.txt": good[:45], "binary.txt": np.random.default_rng(0).bytes(5000)}
    for name, content in bad.items():
        (tmp_path / name).write_bytes(content)
    (tmp_path / "short.txt").write_text("800\n810\n" * 30)
    paths = [tmp_path / name for name in (*bad, "absent.txt", "short.txt")]
    outcome = run("analyze", *paths, holter_folder / "b.txt", "--jobs", 2)
    table = outcome.table
    assert outcome.code == 1
    assert table["status"].tolist() == ["error"] * 4 + ["warning"] * 2
    assert table["message"].nunique() == 6
    assert table["mean_nn_ms"][4] == 805
    assert table["score_gauss"].notna().tolist() == [False] * 5 + [True]
    assert all(path.name in outcome.err for path in paths)


def test_a_file_that_is_no_recording_is_skipped_in_a_folder_and_an_error_if_named(tmp_path):
    (letter := tmp_path / "letter.txt").write_text("Dear colleague,\nplease see the enclosed.\n")
    found, named = run("analyze", tmp_path), run("analyze", letter)
    assert (found.code, found.table["status"][0]) == (0, "skipped")
    assert (named.code, named.table["status"][0]) == (1, "error")


@pytest.mark.parametrize(
    ("arguments", "hint"),
    [
        (["--set", "cleaning.metod=none"], "cleaning.method"),
        (["--set", "cleaning.method=best"], "lipponen"),
        (["--set", "cleaning.method"], "KEY=VALUE"),
        (["--profile", "nobody"], "published-2011"),
        (["--measures", "time,colour"], "frequency"),
        (["--out", "table.doc"], ".xlsx"),
        (["--jobs", "0"], "--jobs"),
    ],
)
def test_a_wrong_call_exits_with_2_and_a_hint(holter_folder, arguments, hint):
    outcome = run("analyze", holter_folder, *arguments)
    assert (outcome.code, outcome.out) == (2, "")
    assert hint in outcome.err


def test_a_recording_is_never_written_over(tmp_path):
    (file := tmp_path / "rr.csv").write_text(content := "800\n810\n" * 30)
    assert run("analyze", file, "--out", file).code == 2
    assert run("analyze", tmp_path, "--out", file).code == 2
    assert file.read_text() == content


@pytest.mark.parametrize("name", ["results.csv", "results.xlsx", "results.hrvstudy"])
def test_our_own_output_in_the_folder_is_not_analysed(holter_folder, tmp_path, name):
    shutil.copy(holter_folder / "a.txt", tmp_path)
    assert run("analyze", tmp_path, "--out", tmp_path / name).code == 0
    assert len(run("analyze", tmp_path).table) == 1


def test_a_table_that_cannot_be_written_is_saved_elsewhere(holter_folder, tmp_path):
    (tmp_path / "file").touch()
    outcome = run("analyze", holter_folder / "a.txt", "--out", tmp_path / "file" / "results.csv")
    assert outcome.code == 1
    rescue = outcome.err.partition("saved as ")[2].partition(" instead")[0]
    assert len(pd.read_csv(rescue)) == 1


def test_a_study_brings_its_profile_to_the_command_line(holter_folder, tmp_path):
    study = tmp_path / "clinic.hrvstudy"
    run("analyze", holter_folder / "a.txt", "--profile", "kubios", "--out", study)
    table = run("analyze", study).table
    assert table["profile"][0] == "kubios"
    assert table["n_nn"][0] == table["n_intervals"][0]
    assert run("analyze", holter_folder / "b.txt", "--out", study).code == 2


def test_the_hourly_table_has_a_row_for_each_hour_of_the_clock(holter_folder):
    assert len(run("analyze", holter_folder / "a.txt", "--hours").table) == 4  # 08:30 to 11:30


@pytest.mark.skipif(sys.platform == "win32", reason="Ctrl-C cannot be sent to one process there")
def test_ctrl_c_keeps_the_finished_rows(holter_folder, tmp_path):
    for number in range(300):
        os.link(holter_folder / "a.txt", tmp_path / f"{number}.txt")
    out = tmp_path / "kept.csv"
    command = [sys.executable, "-m", "hrvtoolbox", "analyze", tmp_path, "--jobs", "1", "--out", out]
    with subprocess.Popen(
        command, stderr=subprocess.DEVNULL, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    ) as process:
        while process.poll() is None and len(list(cache_folder().glob("*.result"))) < 4:
            time.sleep(0.01)
        process.send_signal(signal.SIGINT)
    table = pd.read_csv(out)
    assert process.returncode == 130
    assert len(table) == 300
    assert 2 <= table["sdnn_ms"].notna().sum() < 300


def test_a_terminal_gets_the_columns_that_fit(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "24")
    print_table(
        pd.DataFrame({"file": ["a"], "rmssd_ms": [1.0], "sdnn_ms": [12.345], "fm_bpm": [60.0]}),
        ["file", "sdnn_ms"],
    )
    printed = capsys.readouterr()
    assert [line.split() for line in printed.out.splitlines()] == [
        ["file", "sdnn_ms", "rmssd_ms"],
        ["a", "12.3", "1.0"],
    ]
    assert "--out" in printed.err
