"""Dynamic DFA, breathing, classifiers, statistics and calibration."""

import time
from collections.abc import Iterator

import numpy as np
import pandas as pd

from hrvtoolbox import agree, calibrate, compare, correlate, simulate_day
from hrvtoolbox.analysis import NUMBER_COLUMNS
from hrvtoolbox.measures.dynamic_dfa.exponents import dynamic_exponents
from hrvtoolbox.stats.calibration import check_calibration
from tests.benchmarks.harness import Row, best_time, run_fresh, time_and_memory_row, time_row
from tests.cohorts import scored_cohort
from tests.locations import DATA
from tests.plain_ddfa import plain_alpha

METHOD = """Dynamic DFA covers scales 5 to 100 at every beat of a generated day; the plain method's time is
extrapolated. Statistics run on 2,000 recordings and 70 measures."""

SCALES = range(5, 101)
RECORDINGS, MEASURES = 2000, 70
_PLAIN_SEGMENTS = 40

_IN_MEMORY = """
import hrvtoolbox
from hrvtoolbox.measures import dynamic_exponents
kept = dict(dynamic_exponents(hrvtoolbox.simulate_day(1).rr_ms, range(5, 101)))
"""
_COMMAND = """
import tempfile
import numpy as np
from hrvtoolbox import simulate_day
from hrvtoolbox.cli import main
with tempfile.TemporaryDirectory() as folder:
    np.savetxt(folder + "/day.txt", simulate_day(1).rr_ms, fmt="%d")
    try:
        main(["ddfa", folder + "/day.txt", "--scales", "5:100", "--out", folder + "/alpha.csv"])
    except SystemExit as end:
        assert not end.code
"""
_BREATHING = """
import hrvtoolbox
from hrvtoolbox.measures.respiration.course import breathing_course
from tests.benchmarks.harness import best_time
profile = hrvtoolbox.load_profile()
series = hrvtoolbox.clean(hrvtoolbox.simulate_day(1))
result = {"seconds": best_time(lambda: breathing_course(series, profile.breathing, profile.cleaning.long_gap_s))}
"""
_TRAINING = """
import time, hrvtoolbox
hrvtoolbox.train({folder!r}, {labels!r}, jobs=1)
result = {{"seconds": time.process_time()}}
"""


def run() -> Iterator[Row]:
    yield from _dynamic_dfa()
    yield time_and_memory_row("Breathing measures of a day", 5, 500, run_fresh(_BREATHING))
    training = run_fresh(
        _TRAINING.format(folder=str(DATA / "sleep"), labels=str(DATA / "sleep/sections.csv"))
    )
    yield time_row("`train` on 18 nights", 60, training["seconds"])
    yield _statistics()
    yield _pooled_calibration()


def _dynamic_dfa():
    day = simulate_day(1).rr_ms
    seconds, plain_s = best_time(lambda: _every_exponent(day), 5), _plain_seconds(day)
    met = seconds <= min(1, plain_s / 1000)
    yield Row(
        "Dynamic DFA", "1 s, 1,000 times faster", f"{seconds:.2f} s", f"plain method {plain_s:,.0f} s", met
    )
    ratio = np.median([_cost_of_ten_days(day) for _ in range(3)])
    yield Row("Ten days over one", "12 times", f"{ratio:.1f} times", met=ratio <= 12)
    peak_mb = max(run_fresh(code)["peak_mb"] for code in (_IN_MEMORY, _COMMAND))
    yield Row("Memory to keep or write every exponent", "400 MB", f"{peak_mb:.0f} MB", met=peak_mb <= 400)


def _every_exponent(values):
    return sum(alpha.size for _, alpha in dynamic_exponents(values, SCALES))


def _cost_of_ten_days(day):
    """In single days, timed just before and after it, because a shared machine's speed drifts."""
    ten_days = np.tile(day, 10)
    before = best_time(lambda: [_every_exponent(day) for _ in range(5)], 1)
    together = best_time(lambda: _every_exponent(ten_days), 1)
    after = best_time(lambda: [_every_exponent(day) for _ in range(5)], 1)
    return 10 * together / (before + after)


def _plain_seconds(values):
    total = 0.0
    for scale in SCALES:
        segments = values.size - 5 * scale + 1
        began = time.process_time()
        for first in np.linspace(0, segments - 1, _PLAIN_SEGMENTS).astype(int):
            plain_alpha(values, scale, first)
        total += (time.process_time() - began) * segments / _PLAIN_SEGMENTS
    return total


def _statistics():
    rng = np.random.default_rng(1)
    others = pd.DataFrame(rng.normal(size=(RECORDINGS, MEASURES - 7))).add_prefix("measure_")
    results = pd.concat([scored_cohort(RECORDINGS), others.mask(others > 2.5)], axis=1)
    people = pd.DataFrame({"subject": [f"user_{n + 1}" for n in range(RECORDINGS)]})
    people = people.assign(
        target=rng.uniform(1, 10, RECORDINGS), group=rng.choice(["a", "b", "c"], RECORDINGS)
    )
    moved = results.assign(file="elsewhere/" + results["file"])
    jobs = (
        lambda: calibrate(results, people),
        lambda: compare(results, people),
        lambda: correlate(results),
        lambda: agree(results, moved),
    )
    slowest_s = max(best_time(job, 2) for job in jobs)
    return time_row("Slowest of `calibrate`, `compare`, `correlate` and `agree`", 2, slowest_s)


def _pooled_calibration():
    rng = np.random.default_rng(1)
    table = pd.DataFrame(rng.normal(100, 1, (RECORDINGS, len(NUMBER_COLUMNS))), columns=NUMBER_COLUMNS)
    table = table.assign(**scored_cohort(RECORDINGS), premature_pct=0, paced_pct=0)
    table = table.assign(target=rng.uniform(1, 10, RECORDINGS), age=rng.uniform(20, 80, RECORDINGS))
    clinics = [table[first::4] for first in range(4)]
    seconds = best_time(lambda: check_calibration(clinics, None, calibrate(clinics, None).profile), repeats=2)
    return time_row("Pool four clinics, calibrate and check", 5, seconds)
