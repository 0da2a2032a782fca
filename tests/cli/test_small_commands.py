import subprocess
import sys

import numpy as np

import hrvtoolbox
from tests.commands import run
from tests.locations import ROOT


def test_the_demo_scores_strained_people_higher(tmp_path):
    table = run("demo", "--out", tmp_path, "--days", 5).table
    answers = np.loadtxt(tmp_path / "answers.csv", delimiter=",", skiprows=1, usecols=1)
    assert table["status"].tolist() == ["ok"] * 5
    assert table["duration_h"].between(23.9, 24.1).all()
    assert np.corrcoef(table["score_brack"], answers)[0, 1] > 0.6


def test_beats_lists_each_interval_with_its_end_and_its_reason(tmp_path):
    (file := tmp_path / "rr.txt").write_text("800\n" * 10 + "2500\n" + "800\n" * 10)
    table = run("beats", file, "--set", "cleaning.method=labels").table
    assert list(table.columns[:4]) == ["time_s", "rr_ms", "is_nn", "reason"]
    assert table["time_s"][10] == 10.5
    assert table.index[~table["is_nn"]].tolist() == table.index[table["reason"].notna()].tolist() == [10]


def test_exported_files_of_one_name_stay_apart_and_read_back(tmp_path, monkeypatch):
    for folder, value in (("ann", 800), ("bob", 912.5)):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "RR.csv").write_text(f"{value}\n" * 50)
    monkeypatch.chdir(tmp_path)
    assert run("export-rr", "ann", "bob").code == 0
    exported = {path.name: hrvtoolbox.read(path).rr_ms.tolist() for path in (tmp_path / "HRVdata").iterdir()}
    assert exported == {"ann_RR.txt": [800] * 50, "bob_RR.txt": [912.5] * 50}


def test_an_export_never_replaces_its_own_recording(tmp_path):
    (file := tmp_path / "rr.txt").write_text(content := "0.8\n" * 50)
    assert run("export-rr", file, "--out", tmp_path).code == 1
    assert file.read_text() == content


def test_a_changed_profile_is_saved_under_its_own_name(tmp_path):
    run("profile", "kubios", "--set", "dfa.short=5:11", "--out", tmp_path / "ours.toml")
    shown = run("profile", tmp_path / "ours.toml").out.splitlines()
    assert {"name=ours", "dfa.short=5:11", "cleaning.method=none"} <= set(shown)


def imported_by(code):
    script = f"import sys\ntry:\n    {code}\nfinally:\n    print(*sys.modules, file=sys.stderr)"
    return set(
        subprocess.run(
            [sys.executable, "-c", script], capture_output=True, text=True, check=True
        ).stderr.split()
    )


def test_help_imports_nothing_heavy():
    assert not imported_by("from hrvtoolbox.cli import main; main(['--help'])") & {
        "numpy",
        "pydantic",
        "rich",
    }


def test_analysing_loads_neither_qt_nor_matplotlib_nor_scikit_learn(holter_folder):
    modules = imported_by(f"import hrvtoolbox; hrvtoolbox.analyze({str(holter_folder / 'a.txt')!r})")
    assert "hrvtoolbox.score" in modules
    assert not modules & {"PySide6", "matplotlib", "sklearn"}


def test_main_py_takes_the_subcommands():
    done = subprocess.run(
        [sys.executable, ROOT / "main.py", "--version"], capture_output=True, text=True, check=True
    )
    assert done.stdout.split() == ["hrvtoolbox", hrvtoolbox.__version__]
