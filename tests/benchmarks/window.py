"""How long the window takes to answer: in a study of two thousand recordings, and on each page."""

import os
import tempfile
import time
from pathlib import Path
from statistics import median
from unittest import mock

import numpy as np

import hrvtoolbox
from hrvtoolbox import clean, load_profile, simulate_day
from hrvtoolbox.analysis import Result, Source
from hrvtoolbox.batch import Work, sources_of
from hrvtoolbox.batch.measuring import measure_all
from hrvtoolbox.measures.catalogue import DEFAULT_FAMILIES, measure_series
from hrvtoolbox.score.inputs import CRITERIA
from hrvtoolbox.study.study import Entry, Study
from tests.benchmarks.harness import Row, run_in_window, time_row
from tests.benchmarks.many_files import FILES, copies

METHOD = """The first three rows use a study of 2,000 recordings, and the first two are timed by the clock. The others
open every page of a study of three days. A stall is a time in which the window cannot answer."""
PAGE_LIMIT_MS = 150

_LARGE_STUDY = """
settle(window)
began = time.perf_counter()
window.take_paths([{study!r}])
settle(window)
result = {{"open_s": time.perf_counter() - began}}
assert window.tabs.open("Patients").table.model().rowCount() == {files}

ticks = []
timer = QTimer(interval=5)
timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
timer.start()
window.session.add_paths([{more!r}])
QTimer.singleShot(5000, window.document.autosave.write)
settle(window)
result["stall_s"] = max(b - a for a, b in zip(ticks, ticks[1:]))
window.shut_down()
"""
_EVERY_PAGE = """
from hrvtoolbox_ui.tabs.pages import Pages

window.take_paths([{folder!r}])
settle(window)
ticks = []
timer = QTimer(interval=5)
timer.timeout.connect(lambda: ticks.append(time.thread_time()))
timer.start()

def visit(pages, stalls, name=""):
    for title in pages.titles:
        ticks[:] = [time.thread_time()]
        page = pages.open(title)
        ticks.append(time.thread_time())
        settle(window)
        ticks.append(time.thread_time())
        stalls[name + title] = 1000 * max(b - a for a, b in zip(ticks, ticks[1:]))
        if inner := page if isinstance(page, Pages) else page.findChild(Pages):
            visit(inner, stalls, name + title + " > ")
    return stalls

result = {{"first": visit(window.tabs, {{}})}}
window.session.select(window.session.entries[1].path)
settle(window)
result["again"] = visit(window.tabs, {{}})
window.shut_down()
"""


def run():
    yield from _large_study()
    yield _changed_weight()
    yield from _every_page()


def _large_study():
    with tempfile.TemporaryDirectory() as scratch:
        folder, profile = Path(scratch), load_profile()
        results = measure_all(sources_of(copies(folder / "first", 20)), profile, DEFAULT_FAMILIES, Work())
        sources = [Source(str(folder / f"{number:04}.ecg")) for number in range(FILES)]
        study = Study.of(sources, results * (FILES // 20), profile, DEFAULT_FAMILIES)
        hrvtoolbox.save_study(study, path := folder / "large.hrvstudy")
        found = run_in_window(
            _LARGE_STUDY.format(study=str(path), more=str(copies(folder / "more", 100)), files=FILES)
        )
    yield time_row("Open the study", 2, found["open_s"])
    yield time_row("Longest stall while 100 days are added, analysed and autosaved", 0.1, found["stall_s"])


def _varied_study():
    """Rows that differ, as real ones do, in what the scores read and in SDNN, by which findings are cached."""
    varied = (*CRITERIA.values(), "sdnn_ms")
    profile, rng = load_profile(), np.random.default_rng(0)
    values = measure_series(clean(simulate_day(1)), profile, DEFAULT_FAMILIES).values
    results = {
        f"patient-{number:04}.txt": Result(
            "ok",
            values=values | {column: values[column] * rng.lognormal(0, 0.2) for column in varied},
        )
        for number in range(FILES)
    }
    return Study(tuple(map(Entry, results)), profile, results=results)


def _changed_weight():
    from hrvtoolbox_ui.app import application
    from hrvtoolbox_ui.shell.settling import settle
    from hrvtoolbox_ui.shell.window import MainWindow

    with tempfile.TemporaryDirectory() as home, mock.patch.dict(os.environ, HRVTOOLBOX_HOME=home):
        application()
        window = MainWindow()
        window.resize(1366, 700)
        window.show()
        window.session.open(_varied_study())
        typical_s = []
        for tab, page in (("Scores", "Weights"), ("Scores", "All scores"), ("Patients", "")):
            shown = window.tabs.open(tab)
            if page:
                shown.open(page)
            settle(window)
            times_s = []
            for step in range(9):
                began = time.process_time()
                window.session.set_settings({"score.gauss.fm.weight": 0.16 + 0.02 * step})
                settle(window)
                times_s.append(time.process_time() - began)
            typical_s.append(median(times_s))
        window.shut_down()
    return time_row("Redraw after a changed weight, slowest page's median", 0.1, max(typical_s))


def _every_page():
    with tempfile.TemporaryDirectory() as scratch:
        code = _EVERY_PAGE.format(folder=str(copies(Path(scratch) / "days", 3)))
        runs = [run_in_window(code) for _ in range(2)]
    for what, key in (("first", "first"), ("second", "again")):
        stalls = {page: min(one[key][page] for one in runs) for page in runs[0][key]}
        worst, over = max(stalls, key=stalls.get), sum(ms > PAGE_LIMIT_MS for ms in stalls.values())
        measured = f"{stalls[worst]:.0f} ms ({worst}); pages too slow: {over}"
        yield Row(f"Longest stall on a page's {what} opening", f"{PAGE_LIMIT_MS} ms", measured, met=not over)
