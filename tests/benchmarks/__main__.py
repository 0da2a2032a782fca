"""Measure speed and memory: `python -m tests.benchmarks [TOPIC…] [--write]`.

With `--write`, the sections of docs/performance.md for those topics are replaced.
"""

import os

os.environ.setdefault("OMP_NUM_THREADS", "1")

import platform
import re
from pathlib import Path

import numpy as np

from hrvtoolbox.batch.running import core_count
from tests.locations import ROOT
from tests.pages import markdown_table, run_topics

HEADINGS = {
    "release": "## Beside version 1.0.0",
    "intervals": "## Reading and cleaning a day",
    "measures": "## Measures of a day",
    "ecg": "## ECG",
    "many_files": "## Many recordings",
    "research": "## Research methods",
    "window": "## The window",
}


def introduction():
    processor = re.search(r"model name\s*: (.+)", Path("/proc/cpuinfo").read_text())
    return f"""# Speed and memory

`make benchmark` measures everything on this page and rewrites it. It needs Linux and the
[public recordings](developing.md#real-data). Times are CPU times, mostly the least of several runs, and memory is the
peak. A target is an upper limit unless it says otherwise. What stands beside a figure was measured in the same run.

Measured on {core_count()} cores of {processor[1] if processor else platform.machine()}, with Python \
{platform.python_version()} and numpy {np.__version__}.
"""


def section(topic):
    rows = [
        (r.what, r.target, r.measured + ("" if r.met else " (**not met**)"), r.beside) for r in topic.run()
    ]
    columns = 4 if any(row[3] for row in rows) else 3
    table = markdown_table(
        ("What", "Target", "Measured", "Beside")[:columns], [row[:columns] for row in rows]
    )
    return f"{' '.join(topic.METHOD.split())}\n\n{table}", True


if __name__ == "__main__":
    run_topics("tests.benchmarks", "run", section, ROOT / "docs" / "performance.md", introduction(), HEADINGS)
