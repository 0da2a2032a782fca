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


def introduction():
    processor = re.search(r"model name\s*: (.+)", Path("/proc/cpuinfo").read_text())
    return f"""# Speed and memory

`make benchmark` measures everything on this page and rewrites it. It needs Linux and the
[public recordings](developing.md#real-data), and installs the peers in an environment of their own. Times vary
from run to run, so a figure stands beside a peer or a plain version from the same run where there is one.

Measured on {core_count()} cores of {processor[1] if processor else platform.machine()}, with Python \
{platform.python_version()} and numpy {np.__version__}.
"""


def section(topic):
    rows = [
        (r.what, r.target, r.measured + ("" if r.met else " (**not met**)"), r.beside) for r in topic.run()
    ]
    method = " ".join(getattr(topic, "METHOD", "").split())
    return f"{method}\n\n{markdown_table(('What', 'Target', 'Measured', 'Beside'), rows)}".strip(), True


if __name__ == "__main__":
    run_topics("tests.benchmarks", "run", section, ROOT / "docs" / "performance.md", introduction())
