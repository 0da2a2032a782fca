"""Stopwatches for the benchmarks, and the environment in which the peers run."""

import json
import os
import subprocess
import sys
import time
import venv
from dataclasses import dataclass

from tests.locations import DATA, ROOT

HEALTHY_DAY = DATA / "holter/healthy/nsr001.ecg"
PEERS = (
    "neurokit2",
    "hrv-analysis",
    "nolds==0.5.2",
    "sleepecg",
    "wfdb",
    "astropy<7",
    "numpy<2.3",
    "setuptools<80",
)
_PEER_FOLDER = ROOT / ".venv-peers"
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")

# Put before code that measures the window.
_OPEN_WINDOW = """
import time
from PySide6.QtCore import QTimer
from hrvtoolbox_ui.app import application, collect_garbage_here
from hrvtoolbox_ui.shell.settling import settle
from hrvtoolbox_ui.shell.window import MainWindow

app = application()
window = MainWindow()
collect_garbage_here(app)
window.resize(1366, 700)
window.show()
"""

# Appended to measured code. VmHWM starts anew with each program, whereas ru_maxrss inherits the parent's peak.
_REPORT = """
import json as _json, pathlib as _pathlib, re as _re
_peak_kb = _re.search(r"VmHWM:\\s*(\\d+)", _pathlib.Path("/proc/self/status").read_text())[1]
print("\\n" + _json.dumps({"peak_mb": int(_peak_kb) / 1024} | globals().get("result", {})))
"""


@dataclass(frozen=True)
class Row:
    what: str
    target: str
    measured: str
    #: A peer or a plain version from the same run: "wfdb 610 ms".
    beside: str = ""
    met: bool = True


def time_row(what, limit_s, taken_s):
    """A time against its limit, in milliseconds if that is under a second."""
    if limit_s < 1:
        return Row(what, f"{1000 * limit_s:g} ms", f"{1000 * taken_s:.0f} ms", met=taken_s <= limit_s)
    return Row(what, f"{limit_s:g} s", f"{taken_s:.1f} s", met=taken_s <= limit_s)


def time_and_memory_row(what, limit_s, limit_mb, outcome):
    """The `seconds` and `peak_mb` of an outcome of `run_fresh`, against their limits."""
    taken_s, peak_mb = outcome["seconds"], outcome["peak_mb"]
    met = taken_s <= limit_s and peak_mb <= limit_mb
    return Row(what, f"{limit_s} s, {limit_mb} MB", f"{taken_s:.1f} s, {peak_mb:.0f} MB", met=met)


def best_time(function, repeats=3):
    """The least CPU time, in seconds, of several calls."""
    times = []
    for _ in range(repeats):
        began = time.process_time()
        function()
        times.append(time.process_time() - began)
    return min(times)


def run_fresh(code, *, peers=False, folder=ROOT, **environment):
    """Run `code` in a new process on one thread; give the dict it leaves in `result`, and `peak_mb` (Linux).

    With `peers`, it runs in an environment that holds the peers and not this project.
    """
    command = [_peer_python() if peers else sys.executable, "-c", code + _REPORT]
    environment = os.environ | _ONE_THREAD | environment
    done = subprocess.run(command, stdout=subprocess.PIPE, check=True, cwd=folder, env=environment)
    return json.loads(done.stdout.splitlines()[-1])


def run_in_window(code):
    """`run_fresh`, with `window` open as the program opens it, and `time`, `QTimer` and `settle` at hand."""
    return run_fresh(_OPEN_WINDOW + code)


def _peer_python():
    python, stamp = _PEER_FOLDER / "bin" / "python", _PEER_FOLDER / "peers.txt"
    if not stamp.exists() or stamp.read_text() != " ".join(PEERS):
        venv.create(_PEER_FOLDER, with_pip=True)
        subprocess.run([python, "-m", "pip", "install", "--quiet", *PEERS], check=True)
        stamp.write_text(" ".join(PEERS))
    return python
