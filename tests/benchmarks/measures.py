"""The measures of a day, beside NeuroKit2 and hrv-analysis."""

import inspect
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from hrvtoolbox import clean, load_profile, read, simulate_day
from hrvtoolbox.measures.catalogue import measure_series
from tests.benchmarks.harness import HEALTHY_DAY, Row, best_time, run_fresh, time_row

METHOD = """The first row uses nsr001, and the others a generated day. Sample entropy must also agree with NeuroKit2's
to six decimals."""

_START = """
import time, warnings
import numpy as np
warnings.simplefilter("ignore")
rr = np.load({path!r})
blocks = np.array_split(rr, -(-rr.size // 10_000))
"""
_TOOLBOX = """
import hrvtoolbox
from hrvtoolbox.measures.catalogue import measure_series
from hrvtoolbox.measures.entropy import entropies
profile = hrvtoolbox.load_profile()
def standard():
    series = hrvtoolbox.clean(hrvtoolbox.Recording.from_intervals(rr), profile)
    measure_series(series, profile, ["time", "frequency", "nonlinear"])
result = {"standard": best_time(standard, 5), "entropy": best_time(lambda: entropies(rr), 3)}
result["sampen"] = entropies(rr).sampen
"""
_NEUROKIT = """
import neurokit2 as nk
def standard():
    peaks = np.concatenate([[0], np.cumsum(rr)]).astype(int)
    _, peaks = nk.signal_fixpeaks(peaks, sampling_rate=1000, iterative=False, method="Kubios")
    nk.hrv_time(peaks, sampling_rate=1000)
    nk.hrv_frequency(peaks, sampling_rate=1000)
    for low, high in (4, 16), (16, 64):
        nk.fractal_dfa(np.diff(peaks), scale=list(range(low, high + 1)), overlap=False)
found = []
def entropy():
    for block in blocks:
        nk.entropy_approximate(block, dimension=2, tolerance=0.2 * block.std(ddof=1))
        found.append(nk.entropy_sample(block, dimension=2, tolerance=0.2 * block.std(ddof=1))[0])
result = {"standard": best_time(standard, 1), "entropy": best_time(entropy, 1), "sampen": float(np.mean(found))}
result["version"] = nk.__version__
"""
_HRV_ANALYSIS = """
import hrvanalysis as ha
def standard():
    nn = ha.get_nn_intervals(rr.tolist(), ectopic_beats_removal_method="malik", verbose=False)
    ha.get_time_domain_features(nn), ha.get_geometrical_features(nn)
    ha.get_frequency_domain_features(nn), ha.get_poincare_plot_features(nn)
result = {"standard": best_time(standard, 3)}
"""


def run() -> Iterator[Row]:
    yield time_row("Stress measures, 60 window offsets", 0.1, _measuring_s(read(HEALTHY_DAY), ["score"]))
    day = simulate_day(seed=1, stress=0.8, ectopic_per_hour=20)
    standard_s = _measuring_s(day, ["time", "frequency", "nonlinear", "holter"])
    yield time_row("Time, frequency, nonlinear and Holter measures", 0.12, standard_s)
    yield from _beside_peers(day.rr_ms)


def _measuring_s(recording, families):
    series, profile = clean(recording), load_profile()
    # A copy each time, or the spectrum would be remembered from the run before.
    return best_time(lambda: measure_series(replace(series), profile, families), 5)


def _beside_peers(rr_ms):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "day.npy"
        np.save(path, rr_ms)
        # The peers' environment cannot import the harness.
        start = inspect.getsource(best_time) + _START.format(path=str(path))
        toolbox = run_fresh(start + _TOOLBOX)
        neurokit, hrv_analysis = (run_fresh(start + code, peers=True) for code in (_NEUROKIT, _HRV_ANALYSIS))
    name, agrees = f"NeuroKit2 {neurokit['version']}", abs(toolbox["sampen"] - neurokit["sampen"]) < 1e-6
    for what, part, peer_name, peer, factor, is_right in (
        ("Cleaning, time, frequency and DFA", "standard", name, neurokit, 50, True),
        ("The same, beside a peer without DFA", "standard", "hrv-analysis", hrv_analysis, 2, True),
        ("Approximate and sample entropy", "entropy", "NeuroKit2", neurokit, 3, agrees),
    ):
        measured, beside = f"{1000 * toolbox[part]:.0f} ms", f"{peer_name} {peer[part]:.2f} s"
        met = is_right and peer[part] >= factor * toolbox[part]
        yield Row(what, f"{factor} times faster", measured, beside, met)
    peak_mb, beside = toolbox["peak_mb"], f"NeuroKit2 {neurokit['peak_mb']:,.0f} MB"
    yield Row("Memory for these three", "400 MB", f"{peak_mb:.0f} MB", beside, peak_mb <= 400)
