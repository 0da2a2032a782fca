"""Beat detection beside SleepECG and NeuroKit2, and a whole day of three-lead ECG."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from hrvtoolbox import formats
from hrvtoolbox.simulate.day import simulate_day
from hrvtoolbox.simulate.ecg import simulate_ecg
from hrvtoolbox.simulate.signal_files import write_ishne_ecg
from tests.benchmarks.harness import Row, best_time, run_fresh, time_and_memory_row
from tests.ecgs import trace
from tests.validation.ecg import RECORDS, f1_pct

METHOD = """Detection runs on the first lead of the MIT-BIH records. The day is generated, with three leads at 250 Hz,
and timed from start-up."""

# Each program gets the same arrays in memory, and one call beforehand to finish its imports.
_TIMED = """
import time, numpy as np
{setup}
leads = np.load({path!r})
find(leads[0])
times = []
for _ in range(2):
    began = time.process_time()
    beats = [find(lead) for lead in leads]
    times.append(time.process_time() - began)
result = {{"seconds": min(times), "beats": [np.asarray(found).tolist() for found in beats]}}
"""
_TOOLBOX = """
from hrvtoolbox.beats.detection import detect
from hrvtoolbox.profile.settings.detection import DetectionSettings
from tests.ecgs import beat_times_s, ecg_of
find = lambda lead: beat_times_s(detect(ecg_of(lead, rate_hz=360), DetectionSettings()))
"""
_PEERS = {
    "SleepECG": "import sleepecg\nfind = lambda lead: sleepecg.detect_heartbeats(lead, 360) / 360",
    "NeuroKit2": "import neurokit2 as nk\n"
    "find = lambda lead: nk.ecg_findpeaks(nk.ecg_clean(lead, 360), 360)['ECG_R_Peaks'] / 360",
}
_WHOLE_DAY = """
import time, hrvtoolbox
table = hrvtoolbox.analyze({path!r}, jobs=1, cache=False)
result = {{"seconds": time.process_time(), "intervals": int(table.n_intervals[0])}}
"""
_AS_TEXT = """
import time
from hrvtoolbox.formats import read
began = time.process_time()
read({path!r})
result = {{"seconds": time.process_time() - began}}
"""


def run() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        if RECORDS:
            yield _beside_peers(Path(folder, "leads.npy"))
        yield from _whole_day(Path(folder, "day.ecg"))
        yield _as_text(Path(folder, "day.txt"))


def _beside_peers(path):
    np.save(path, np.stack([trace(formats.read(record)) for record in RECORDS]))
    toolbox = run_fresh(_TIMED.format(setup=_TOOLBOX, path=str(path)))
    peers = {
        name: run_fresh(_TIMED.format(setup=code, path=str(path)), peers=True)
        for name, code in _PEERS.items()
    }

    def told(outcome):
        return f"{outcome['seconds']:.2f} s, F1 {f1_pct(map(np.array, outcome['beats'])):.2f} %"

    return Row(
        f"Detect beats, {len(RECORDS)} half-hour records",
        "half of NeuroKit2",
        told(toolbox),
        "; ".join(f"{name} {told(outcome)}" for name, outcome in peers.items()),
        toolbox["seconds"] <= peers["NeuroKit2"]["seconds"] / 2,
    )


def _whole_day(path):
    day = simulate_day(seed=1)
    write_ishne_ecg(path, simulate_ecg(day, n_leads=3))
    outcome = run_fresh(_WHOLE_DAY.format(path=str(path)))
    assert abs(outcome["intervals"] - len(day)) <= 2
    yield time_and_memory_row("Detect, classify and analyse a day", 12, 500, outcome)
    ecg = formats.read(path)
    firsts = np.random.default_rng(0).integers(0, ecg.n_samples, 200).tolist()
    total_s = best_time(lambda: [ecg.samples(1, first, first + 2500) for first in firsts])
    taken_ms = 1000 * total_s / len(firsts)
    yield Row("Fetch any ten seconds of it", "2 ms", f"{taken_ms:.2f} ms", met=taken_ms <= 2)


def _as_text(path):
    wave = np.round(1000 * np.exp(-(((np.arange(130) - 60) / 1.5) ** 2))).astype(int)
    second = "".join(f"@.{sample * 1000 // 130:03};{value}\n" for sample, value in enumerate(wave))
    with path.open("w", encoding="ascii") as file:
        file.write("time [s];ecg [uV]\n")
        file.writelines(second.replace("@", str(time)) for time in range(24 * 3600))
    what = f"Read 24 h as text ({path.stat().st_size / 1e6:.0f} MB)"
    return time_and_memory_row(what, 30, 500, run_fresh(_AS_TEXT.format(path=str(path))))
