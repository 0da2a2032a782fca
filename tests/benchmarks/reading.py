"""Reading a day of intervals from text, and ECG text in blocks."""

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from hrvtoolbox.formats import read
from hrvtoolbox.simulate.day import simulate_day
from hrvtoolbox.simulate.device_files import write_column, write_day_log
from hrvtoolbox.simulate.sorin_file import write_sorin
from tests.benchmarks.harness import Row, best_time, run_fresh

TITLE = "Reading text files"

_READ_ECG = """
import time
from hrvtoolbox.formats import read
began = time.process_time()
ecg = read({path!r})
result = {{"seconds": time.process_time() - began, "hours": ecg.duration_s / 3600}}
"""


def _pandas_with_clock(path, column, **options):
    pd.to_timedelta(pd.read_csv(path, **options).iloc[:, column])


def _write_ecg(path, hours):
    wave = np.round(1000 * np.exp(-(((np.arange(130) - 60) / 1.5) ** 2))).astype(int)
    second = "".join(f"@.{sample * 1000 // 130:03};{value}\n" for sample, value in enumerate(wave))
    with path.open("w", encoding="ascii") as file:
        file.write("time [s];ecg [uV]\n")
        file.writelines(second.replace("@", str(time)) for time in range(hours * 3600))


def run() -> Iterator[Row]:
    day = simulate_day(seed=1)
    sorin = partial(_pandas_with_clock, column=0, sep="\t", skiprows=2, header=None)
    kinds = (
        ("a Sorin export", write_sorin, sorin),
        ("one column", write_column, pd.read_csv),
        ("a chest-strap day log", write_day_log, partial(_pandas_with_clock, column=3)),
    )
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "day.txt")
        for name, write, with_pandas in kinds:
            write(day, path)
            ours, theirs = best_time(partial(read, path), 5), best_time(partial(with_pandas, path))
            beside = f"pandas, told the layout, {theirs:.3f} s"
            yield Row(f"24 h of intervals as {name}", "0.1 s", f"{ours:.3f} s", beside, ours < 0.1)
        _write_ecg(path, 24)
        found = run_fresh(_READ_ECG.format(path=str(path)))
        yield Row(
            f"{found['hours']:.0f} h of ECG at 130 Hz as text ({path.stat().st_size / 1e6:.0f} MB)",
            "30 s, 500 MB",
            f"{found['seconds']:.1f} s, {found['peak_mb']:.0f} MB",
            met=found["seconds"] < 30 and found["peak_mb"] < 500,
        )
