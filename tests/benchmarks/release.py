"""A day, a report and the start of the window, beside the last release."""

import io
import subprocess
import tarfile
import tempfile
from collections.abc import Iterator
from pathlib import Path

from tests.benchmarks.harness import HEALTHY_DAY, Row, run_fresh
from tests.locations import DATA, ROOT

COMMIT = "a60e597"
METHOD = f"""The two versions take turns; 1.0.0 is commit {COMMIT}. A day is read, cleaned and analysed with the default
measures, which in 1.0.0 lack the rhythm."""

_TURNS = 7
_ILL_DAY = DATA / "holter/heart-failure/chf201.ecg"

_DAY = """
import time, hrvtoolbox
times = []
for _ in range(6):
    began = time.process_time()
    table = hrvtoolbox.analyze({path!r}, jobs=1, cache=False)
    times.append(time.process_time() - began)
assert table.score_gauss.notna().all()
result = {{"seconds": min(times)}}
"""
_REPORT = f"""
import os, sys, time
from hrvtoolbox.cli import main
sys.argv[1:] = ["report", {str(HEALTHY_DAY)!r}, "--jobs", "1", "--out", os.environ["HRVTOOLBOX_HOME"] + "/day.pdf"]
try:
    main()
except SystemExit as end:
    assert not end.code
result = {{"seconds": time.process_time()}}
"""
_WINDOW = """
import contextlib, time
from PySide6.QtWidgets import QApplication
from hrvtoolbox_ui.app import main
result = {}
def first_turn(*_):
    QApplication.processEvents()
    (window,) = (widget for widget in QApplication.topLevelWidgets() if widget.isVisible())
    window.repaint()
    result["seconds"] = time.thread_time()
    window.shut_down()
QApplication.exec = first_turn
with contextlib.suppress(SystemExit):
    main()
"""
_WHERE = """
import hrvtoolbox, hrvtoolbox_ui
result["packages"] = [hrvtoolbox.__file__, hrvtoolbox_ui.__file__]
"""


def run() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as scratch:
        if not _unpack_release(release := Path(scratch, "release")):
            yield Row("All", "no slower", f"not measured: this checkout lacks commit {COMMIT}", met=False)
            return
        ratios = []
        for what, code in (
            ("A healthy day (nsr001)", _DAY.format(path=str(HEALTHY_DAY))),
            ("A day in heart failure (chf201)", _DAY.format(path=str(_ILL_DAY))),
            ("`hrvtoolbox report`, start-up to PDF", _REPORT),
            ("Start-up until the window shows", _WINDOW),
        ):
            turns = [[_seconds(code, folder, scratch) for folder in (ROOT, release)] for _ in range(_TURNS)]
            now_s, then_s = map(min, zip(*turns, strict=True))
            ratios.append(now_s / then_s)
            yield Row(what, "no slower", f"{now_s:.3f} s", f"{then_s:.3f} s", now_s <= then_s)
    worse = max(ratios[:2])
    yield Row("The further aim: either day, over 1.0.0", "0.5 times", f"{worse:.2f} times", met=worse <= 0.5)


def _unpack_release(folder):
    """Whether git has the release. Its window's package gets the name under which it installs."""
    command = ["git", "archive", COMMIT, "hrvtoolbox", "resources", "docs", "ui"]
    try:
        archive = subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        return False
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    (folder / "ui").rename(folder / "hrvtoolbox_ui")
    return True


def _seconds(code, folder, scratch):
    """One turn, with no cached results. The first turn leaves the compiled modules that an installer would."""
    with tempfile.TemporaryDirectory() as home:
        compiled = {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(Path(scratch, "compiled"))}
        outcome = run_fresh(code + _WHERE, folder=folder, HRVTOOLBOX_HOME=home, **compiled)
    assert all(Path(file).is_relative_to(folder.resolve()) for file in outcome["packages"])
    return outcome["seconds"]
