import os
import subprocess
import sys
from pathlib import Path

import pytest

from hrvtoolbox.cli.application import COMMANDS
from hrvtoolbox.cli.selftest import runner
from hrvtoolbox.cli.selftest.check import Check, expect
from hrvtoolbox.cli.selftest.commands import CALLS
from hrvtoolbox.system.error_log import report_fault
from hrvtoolbox_ui.tabs.listing import WORKSPACES
from tests.commands import run


def test_the_self_test_passes_opens_every_tab_and_leaves_nothing_behind(tmp_path, private_home):
    done = subprocess.run(
        [sys.executable, "-m", "hrvtoolbox", "self-test"],
        cwd=tmp_path,
        env=os.environ | dict.fromkeys(("TMPDIR", "TEMP"), str(tmp_path)),
        capture_output=True,
        encoding="utf-8",
        check=False,
    )

    assert done.returncode == 0, done.stdout + done.stderr
    lines = done.stdout.splitlines()
    assert {f"ok     window: {title}" for title in (*WORKSPACES, "Research > Classification")} <= set(lines)
    assert [*tmp_path.iterdir(), *private_home.iterdir()] == []


def test_every_command_has_a_check():
    assert {call.split()[0] for call in CALLS} == set(COMMANDS) - {"self-test"}


@pytest.mark.parametrize(
    ("fault", "shown"),
    [
        (lambda: expect(False, "It is missing."), "It is missing."),
        (lambda: __import__("left_out"), "No module named 'left_out'"),
        (lambda: report_fault(KeyError()), "KeyError"),
    ],
    ids=["a wrong result", "an exception", "an error that was only logged"],
)
def test_one_failed_check_gives_exit_code_1_and_the_rest_still_run(monkeypatch, private_home, fault, shown):
    monkeypatch.setattr(runner, "program_checks", lambda: [Check("first", fault), Check("second", dict)])
    monkeypatch.setattr(runner, "file_checks", list)
    monkeypatch.setattr(runner, "patient_checks", list)
    monkeypatch.setattr(runner, "command_checks", list)
    folder = Path.cwd()

    outcome = run("self-test", "--no-window")

    assert outcome.code == 1
    assert all(part in outcome.out for part in ("FAILED first", shown, "ok     second", "1 of 2 checks"))
    assert (Path.cwd(), os.environ["HRVTOOLBOX_HOME"]) == (folder, str(private_home))
