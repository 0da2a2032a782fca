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
from tests.benchmarks.harness import HEALTHY_DAY, Row, best_time, run_fresh, time_row
from tests.locations import DATA

METHOD = """The 69 days of nsr2db and chf2db are copied under new names, which defeats the cache. Analyses are timed by
the clock, and their memory is summed over all processes."""

FILES = 2000
COMMAND = str(Path(sys.executable).with_name("hrvtoolbox"))

_JOINED = """
from hrvtoolbox.reports.binder import Binder
pdf = open({one!r}, "rb").read()
with open({out!r}, "wb") as file:
    binder = Binder(file)
    for place in range({count}):
        binder.add(place, str(place), pdf)
    binder.finish("Reports", "HRV Toolbox")
"""
_JOINED_BY_PYPDF = """
import io, pypdf
pdf, writer = open({one!r}, "rb").read(), pypdf.PdfWriter()
for place in range({count}):
    writer.append(io.BytesIO(pdf), str(place))
writer.write({out!r})
"""


def run():
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        many, few, out = copies(folder / "many", FILES), copies(folder / "few", 200), folder / "out.csv"
        one_s, _ = timed("analyze", few, "--jobs", 1, "--no-cache", "--out", out)
        two_s, few_mb = timed("analyze", few, "--jobs", 2, "--no-cache", "--out", out)
        first_s, many_mb = timed("analyze", many, "--jobs", 2, "--out", out)
        second_s, _ = timed("analyze", many, "--jobs", 2, "--out", out)
        yield Row("2,000 days, two workers", "12 min", f"{first_s / 60:.1f} min", met=first_s <= 720)
        is_flat = many_mb <= 1.25 * few_mb
        yield Row(
            "Their memory", "1.25 times 200 days", f"{many_mb:.0f} MB", f"200 days {few_mb:.0f} MB", is_flat
        )
        yield Row(
            "Two workers over one",
            "at least 1.7 times",
            f"{one_s / two_s:.2f} times",
            met=one_s / two_s >= 1.7,
        )
        yield time_row("The same 2,000, cached", 20, second_s)
        clear_cache()
        yield ten_days(folder)
        yield joined_reports(folder)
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
    day = hrvtoolbox.read(HEALTHY_DAY).rr_ms.round()
    seconds = {}
    for days in (1, 10):
        write_sorin(hrvtoolbox.Recording.from_intervals(np.tile(day, days)), path := folder / f"{days}.txt")
        seconds[days] = best_time(lambda path=path: hrvtoolbox.analyze(path, cache=False))
    ratio = seconds[10] / seconds[1]
    return Row("Ten days over one, Sorin files", "12 times", f"{ratio:.1f} times", met=ratio <= 12)


def joined_reports(folder):
    one, out = str(folder / "one.pdf"), str(folder / "all.pdf")
    hrvtoolbox.report(HEALTHY_DAY, one, jobs=1)
    few_mb, many_mb, pypdf_few_mb, pypdf_many_mb = (
        run_fresh(code.format(one=one, out=out, count=count))["peak_mb"]
        for code in (_JOINED, _JOINED_BY_PYPDF)
        for count in (10, 1000)
    )
    grown_mb, beside = max(many_mb - few_mb, 0), f"pypdf {pypdf_many_mb - pypdf_few_mb:.0f} MB"
    return Row("Extra memory to join 1,000 reports", "20 MB", f"{grown_mb:.0f} MB", beside, grown_mb <= 20)


def help_time():
    def wall(*command):
        began = time.perf_counter()
        subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
        return time.perf_counter() - began

    return time_row("`hrvtoolbox --help`", 0.3, min(wall(COMMAND, "--help") for _ in range(5)))
