"""Two thousand recordings on the command line."""

import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil

import hrvtoolbox
from hrvtoolbox.batch.cache import clear_cache
from hrvtoolbox.simulate.sorin_file import write_sorin
from tests.benchmarks.harness import Row, best_time
from tests.locations import DATA

TITLE = "Two thousand recordings"
METHOD = """
The 69 day-long records of nsr2db and chf2db, copied under new names until there are 2,000, so that the cache
cannot help the first run. Default profile and measures, wall-clock time, memory summed over all processes."""

FILES = 2000
COMMAND = str(Path(sys.executable).with_name("hrvtoolbox"))


def run():
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        many, few, out = copies(folder / "many", FILES), copies(folder / "few", 200), folder / "out.csv"
        one_s, _ = timed("analyze", few, "--jobs", 1, "--no-cache", "--out", out)
        two_s, few_mb = timed("analyze", few, "--jobs", 2, "--no-cache", "--out", out)
        first_s, many_mb = timed("analyze", many, "--jobs", 2, "--out", out)
        second_s, _ = timed("analyze", many, "--jobs", 2, "--out", out)
        yield Row("2,000 days, two workers", "12 min", f"{first_s / 60:.1f} min", met=first_s <= 720)
        grows = many_mb > 1.25 * few_mb
        yield Row(
            "Their peak memory", "does not grow", f"{many_mb:.0f} MB", f"200 days: {few_mb:.0f} MB", not grows
        )
        beside = f"200 days: {one_s:.0f} s against {two_s:.0f} s"
        yield Row(
            "Two workers against one", "1.7 times", f"{one_s / two_s:.2f} times", beside, one_s / two_s >= 1.7
        )
        yield Row("The same 2,000 again", "20 s", f"{second_s:.1f} s", met=second_s < 20)
        clear_cache()
        yield ten_days(folder)
    yield help_time()


def copies(folder, count):
    records = sorted(
        [*(DATA / "holter/healthy").glob("*.ecg"), *(DATA / "holter/heart-failure").glob("*.ecg")]
    )
    folder.mkdir()
    for number in range(count):
        record, name = records[number % len(records)], f"{folder.name}{number:04}"
        shutil.copyfile(record, folder / f"{name}.ecg")
        (folder / f"{name}.hea").write_text(record.with_suffix(".hea").read_text().replace(record.stem, name))
    return folder


def timed(*arguments):
    """Wall-clock seconds and peak megabytes of one command."""
    began, peak = time.perf_counter(), 0
    process = psutil.Popen([COMMAND, *map(str, arguments)], stderr=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.Error):
            peak = max(peak, sum(each.memory_info().rss for each in (process, *process.children())))
            process.wait(0.25)
    assert process.returncode == 0
    return time.perf_counter() - began, peak / 1e6


def ten_days(folder):
    day = hrvtoolbox.read(DATA / "holter/healthy/nsr001.ecg").rr_ms.round()
    seconds = {}
    for days in (1, 10):
        write_sorin(hrvtoolbox.Recording.from_intervals(np.tile(day, days)), path := folder / f"{days}.txt")
        seconds[days] = best_time(lambda path=path: hrvtoolbox.analyze(path, cache=False))
    ratio = seconds[10] / seconds[1]
    beside = f"{seconds[10]:.2f} s against {seconds[1]:.2f} s"
    return Row("Ten days against one, as Sorin files", "12 times", f"{ratio:.1f} times", beside, ratio <= 12)


def help_time():
    def wall(*command):
        began = time.perf_counter()
        subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
        return time.perf_counter() - began

    ours, bare = (min(wall(*c) for _ in range(5)) for c in ((COMMAND, "--help"), (sys.executable, "-c", "")))
    return Row("`hrvtoolbox --help`", "0.3 s", f"{ours:.2f} s", f"Python alone: {bare:.2f} s", ours <= 0.3)
