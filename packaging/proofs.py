"""What the checks of the Linux and the Windows installer have in common."""

import argparse
import csv
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from project import TITLE
from steps import need


def options(description: str | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument(
        "--recordings", type=Path, help="a folder of recordings to score; the demo by default"
    )
    parser.add_argument("--no-build", action="store_true", help="check what was built last")
    return parser.parse_args()


def prove(claim: str, holds: object, detail: object = "") -> None:
    print(f"{'ok' if holds else 'FAILED':7}{claim}{f': {detail}' if detail else ''}", flush=True)
    if not holds:
        sys.exit(1)


def prove_self_test(claim: str, printed: str) -> None:
    prove(claim, " passed its self-test" in printed, printed.splitlines()[-1])


def prove_scores(table: Path) -> int:
    """Gives the number of recordings in a table of results."""
    with table.open(encoding="utf-8-sig", newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["status"] != "skipped"]
    scored = [row for row in rows if row["score_gauss"]]
    # A recording that is short, or in fibrillation throughout, rightly has a warning and no score.
    explained = all(row["score_gauss"] or row["status"] == "warning" for row in rows)
    prove("it scores a folder", scored and explained, f"{len(scored)} of {len(rows)} recordings")
    return len(rows)


def prove_window_scores(window: "subprocess.Popen[bytes]", home: Path, count: int) -> None:
    """The window's workers leave one file a recording in the cache, which must have been empty."""
    scored = wait_for(lambda: window.poll() is not None or len(list(home.rglob("*.result"))) >= count, 600)
    prove("the window scores a folder given as its argument", scored and window.poll() is None)
    prove("no error is logged", not list(home.rglob("errors.log")))


def forget_results(home: Path) -> None:
    for result in list(home.rglob("*.result")):
        result.unlink()


def wait_for(condition: Callable[[], object], timeout_s: float, pause_s: float = 0.25) -> bool:
    deadline = time.monotonic() + timeout_s
    while not condition():
        if time.monotonic() > deadline:
            return False
        time.sleep(pause_s)
    return True


@contextmanager
def virtual_screen() -> Iterator[str]:
    """Start an X server of our own, and give its `DISPLAY`."""
    need({"Xvfb": "xvfb", "xdotool": "xdotool"})
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        assert server.stdout
        try:
            yield f":{server.stdout.readline().strip()}"
        finally:
            server.terminate()


def is_shown(display: str, title: str = TITLE) -> bool:
    search = ["xdotool", "search", "--onlyvisible", "--name", title]
    environment = os.environ | {"DISPLAY": display, "LC_ALL": "C.UTF-8"}
    return subprocess.run(search, env=environment, capture_output=True, check=False).returncode == 0
