"""One Holter file from disk to its scores, beside the time that wfdb takes merely to read it."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import wfdb

import hrvtoolbox
from hrvtoolbox.simulate.day import simulate_day
from hrvtoolbox.simulate.signal_files import write_wfdb_annotations
from tests.benchmarks.harness import Row, best_time
from tests.locations import DATA

TITLE = "One day"


def run() -> Iterator[Row]:
    path = DATA / "holter" / "healthy" / "nsr001.ecg"
    with tempfile.TemporaryDirectory() as folder:
        if not path.exists():
            path = Path(folder, "generated.atr")
            write_wfdb_annotations(path, simulate_day(seed=1), rate_hz=128)
        yield from _rows(path)


def _rows(path):
    theirs_s = best_time(lambda: wfdb.rdann(str(path.with_suffix("")), path.suffix[1:]), repeats=5)
    beside = f"`wfdb.rdann` {theirs_s:.3f} s to read it"
    # With one job the work is done in this process, whose CPU time is what is measured.
    scored_s = best_time(lambda: hrvtoolbox.analyze(path, measures="score", jobs=1, cache=False), repeats=5)
    yield Row(
        f"`{path.name}`, {len(hrvtoolbox.read(path)):,} intervals: read, cleaned and scored",
        "at most 0.3 s, and half of `wfdb.rdann`'s time",
        f"{scored_s:.3f} s",
        beside,
        scored_s <= min(0.3, theirs_s / 2),
    )
    read_s = best_time(lambda: hrvtoolbox.read(path), repeats=5)
    yield Row(
        "The same, only read",
        "a tenth of `wfdb.rdann`'s time",
        f"{read_s:.3f} s",
        beside,
        read_s <= theirs_s / 10,
    )
