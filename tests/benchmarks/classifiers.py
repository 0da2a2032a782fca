"""The breathing measures of a day, and training on the sleep recordings."""

from collections.abc import Iterator

from tests.benchmarks.harness import Row, run_fresh
from tests.locations import DATA

TITLE = "Breathing and classifiers"

_BREATHING = """
import hrvtoolbox
from hrvtoolbox.measures.breathing import breathing_course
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
    day = run_fresh(_BREATHING)
    yield Row(
        "All breathing measures, every 0.5 s, for 24 h",
        "5 s and 500 MB",
        f"{day['seconds']:.1f} s, {day['peak_mb']:.0f} MB",
        met=day["seconds"] <= 5 and day["peak_mb"] <= 500,
    )
    if (sleep := DATA / "sleep").is_dir():
        training = run_fresh(_TRAINING.format(folder=str(sleep), labels=str(sleep / "sections.csv")))
        yield Row(
            "`train` with its defaults on 18 nights (17 forests), on one core, start-up included",
            "60 s",
            f"{training['seconds']:.0f} s, {training['peak_mb']:.0f} MB",
            met=training["seconds"] <= 60,
        )
