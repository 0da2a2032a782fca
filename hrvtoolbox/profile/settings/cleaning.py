"""Which intervals count as normal."""

from typing import Literal

from ..fields import FloatRange, Settings, setting

Method = Literal[
    "auto",
    "none",
    "labels",
    "physionet",
    "lipponen",
    "threshold",
    "previous-five",
    "percent-change",
    "standard-deviation",
    "neighbours",
]


class CleaningSettings(Settings):
    method: Method = setting("auto", "Method", "The rule that marks intervals.")
    range_ms: FloatRange = setting((300.0, 2000.0), "Possible intervals (ms)", "For labels and neighbours.")
    long_gap_s: float = setting(
        10.0,
        "Long gap (s)",
        "No spectrum, DDFA or breathing measure reaches across a longer time without a normal interval.",
        gt=0,
    )
