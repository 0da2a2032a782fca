"""Measures over stretches of equal length."""

from ..fields import Settings, setting


class EpochSettings(Settings):
    length_s: float = setting(300.0, "Length (s)", "Each epoch lasts this long.", ge=5, le=864_000)
    step_s: float | None = setting(
        None,
        "Step (s)",
        "Each epoch starts this long after the one before. If empty, epochs lie end to end.",
        ge=1,
        le=864_000,
    )
    max_marked_pct: float = setting(
        100.0,
        "Most rejected (%)",
        "An epoch with a larger share of rejected intervals is left out.",
        ge=0,
        le=100,
    )
