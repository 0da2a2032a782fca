"""The windows and levels of the Gaussian measures."""

from typing import Literal

from pydantic import ValidationInfo, field_validator

from ...messages import Message
from ..fields import Settings, setting

SHORTEST_WINDOW_MIN = 2
LONGEST_WINDOW_MIN = 240
_WINDOW_LIMITS = {"ge": SHORTEST_WINDOW_MIN, "le": LONGEST_WINDOW_MIN}


class GaussianSettings(Settings):
    placement: Literal["averaged", "single"] = setting(
        "averaged",
        "Window offsets",
        "With averaged, results are averaged over every offset of the windows. "
        "With single, windows start at the first beat (Kosowski 2011).",
    )
    window_min: int = setting(
        10, "Wgauss window (min)", "Each Gaussian curve of Wgauss covers this many minutes.", **_WINDOW_LIMITS
    )
    levels: tuple[float, ...] = setting(
        (0.2, 0.6, 0.8),
        "Wgauss levels",
        "Wgauss 1, 2 and 3 are the contour's widths at these fractions of its height.",
    )
    short_window_min: int = setting(
        5,
        "Rgauss short window (min)",
        "The contour area for windows of this length is the numerator of Rgauss.",
        **_WINDOW_LIMITS,
    )
    long_window_min: int = setting(
        30,
        "Rgauss long window (min)",
        "The contour area for windows of this length is the denominator of Rgauss. "
        "A score needs four such windows.",
        validate_default=True,
        **_WINDOW_LIMITS,
    )
    rescale_minutes: bool = setting(
        True,
        "Rescale incomplete minutes",
        "The beat count of a minute with lost signal is scaled up to 60 s, unlike in Kosowski 2011.",
    )
    sd_floor: bool = setting(
        True,
        "Floor on the SD",
        "No Gaussian curve is narrower than the rounding error of a beat count, unlike in Kosowski 2011.",
    )

    @field_validator("levels")
    @classmethod
    def _three_shares(cls, levels: tuple[float, ...]) -> tuple[float, ...]:
        if len(levels) != 3 or not all(0.001 <= level < 1 for level in levels):
            raise ValueError(Message("Give three levels, each at least 0.001 and less than 1."))
        return levels

    @field_validator("long_window_min")
    @classmethod
    def _longer_than_the_short(cls, long_window_min: int, info: ValidationInfo) -> int:
        if info.data.get("short_window_min", 0) >= long_window_min:
            raise ValueError(Message("The long window of Rgauss must be longer than the short one."))
        return long_window_min
