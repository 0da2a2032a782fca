"""How beats are found in an ECG."""

from typing import Literal

from ..fields import Settings, setting


class DetectionSettings(Settings):
    method: Literal["auto", "pan-tompkins", "gqrs"] = setting(
        "auto",
        "Detector",
        "The detector auto is the most accurate and the fastest. The others repeat published work.",
    )
    flat_s: float = setting(
        1.0,
        "Shortest flat stretch (s)",
        "An ECG that is exactly flat for this long counts as lost signal.",
        ge=0.2,
        le=10,
    )
    longest_interval_s: float = setting(
        4.0,
        "Longest interval (s)",
        "A longer time between two beats becomes a gap instead of an interval.",
        ge=2,
        le=60,
    )
    skip_noise: bool = setting(
        True,
        "Leave out noise",
        "Stretches in which no beats stand out from the noise become gaps.",
    )
