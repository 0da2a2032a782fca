"""Reading and cleaning a day of intervals."""

import tempfile
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import get_args

import wfdb

import hrvtoolbox
from hrvtoolbox import formats
from hrvtoolbox.beats.cleaning import judge_timing, mark_intervals
from hrvtoolbox.beats.edits import BeatEdits
from hrvtoolbox.profile.settings.cleaning import CleaningSettings, Method
from hrvtoolbox.rhythm.beat_classes import classify_beats
from hrvtoolbox.rhythm.cleaning import clean
from hrvtoolbox.rhythm.finding import find_rhythm
from hrvtoolbox.simulate.device_files import write_column, write_day_log
from hrvtoolbox.simulate.sorin_file import write_sorin
from tests.benchmarks.harness import HEALTHY_DAY, Row, best_time, time_row

METHOD = "The first two rows use nsr001, and the others a generated day."


def run() -> Iterator[Row]:
    yield from _annotations()
    yield _text_files()
    day = hrvtoolbox.simulate_day(seed=1, stress=0.6, ectopic_per_hour=60)
    yield from _cleaning(replace(day, labels=None, labelled_normal=None))
    day = hrvtoolbox.simulate_day(seed=1, ectopic_per_hour=60)
    yield from _rhythm(replace(day, labels=None, labelled_normal=None))


def _annotations():
    peer_s = best_time(lambda: wfdb.rdann(str(HEALTHY_DAY.with_suffix("")), "ecg"), 5)
    read_s = best_time(lambda: hrvtoolbox.read(HEALTHY_DAY), 5)
    beside = f"wfdb {1000 * peer_s:.0f} ms"
    yield Row(
        "Read the annotations", "a tenth of wfdb", f"{1000 * read_s:.0f} ms", beside, read_s <= peer_s / 10
    )
    # With one job the work is done in this process, whose CPU time is what is measured.
    scored_s = best_time(lambda: hrvtoolbox.analyze(HEALTHY_DAY, measures="score", jobs=1, cache=False), 5)
    met = scored_s <= min(0.3, peer_s / 2)
    yield Row("Read, clean and score", "300 ms, half of wfdb", f"{1000 * scored_s:.0f} ms", met=met)


def _text_files():
    day, times_s = hrvtoolbox.simulate_day(seed=1), []
    with tempfile.TemporaryDirectory() as folder:
        for write in (write_sorin, write_column, write_day_log):
            write(day, path := Path(folder, "day.txt"))
            times_s.append(best_time(partial(formats.read, path), 5))
    return time_row("Read text, slowest of three layouts", 0.1, max(times_s))


def _cleaning(day):
    times_s = {
        method: best_time(partial(mark_intervals, day, CleaningSettings(method=method)), 5)
        for method in get_args(Method)
    }
    yield time_row("Clean by `auto`", 0.05, times_s["auto"])
    slowest = max(times_s, key=times_s.get)
    yield time_row(f"Clean by the slowest method, `{slowest}`", 0.2, times_s[slowest])


def _rhythm(day):
    profile, edits = hrvtoolbox.Profile(), BeatEdits()
    timing = judge_timing(day, profile.cleaning.auto)

    def rhythm():
        find_rhythm(day, classify_beats(day, edits, True), timing, edits, profile.rhythm, True)

    def relabel():
        clean(day, profile.cleaning, edits.relabel(day.time_s[:50_000], "V"))

    yield time_row("Find beat classes and episodes", 0.04, best_time(rhythm, 5))
    yield time_row("Relabel 50,000 beats and clean again", 0.2, best_time(relabel, 5))
