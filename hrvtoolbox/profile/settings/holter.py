"""Day and night, deceleration capacity and heart rate turbulence."""

from typing import Self

from pydantic import model_validator

from ...messages import Message
from ..fields import FloatRange, Settings, setting


class TurbulenceSettings(Settings):
    """The defaults are those of the ISHNE consensus (Bauer 2008)."""

    coupling_pct: float = setting(
        80.0,
        "Longest coupling (%)",
        "The coupling interval is at most this percentage of the reference interval.",
        gt=0,
        le=100,
    )
    pause_pct: float = setting(
        120.0,
        "Shortest pause (%)",
        "The compensatory pause is at least this percentage of the reference interval.",
        ge=100,
        le=200,
    )
    range_ms: FloatRange = setting(
        (300.0, 2000.0),
        "Sinus intervals (ms)",
        "The sinus intervals around the ventricular beat must lie in this range.",
    )
    largest_step_ms: float = setting(
        200.0,
        "Largest successive difference (ms)",
        "No successive difference of sinus intervals around the ventricular beat may exceed this.",
        gt=0,
    )
    largest_change_pct: float = setting(
        20.0,
        "Largest change (%)",
        "The surrounding sinus intervals may differ from the reference interval by this much.",
        gt=0,
        le=100,
    )
    fewest_episodes: int = setting(
        5, "Fewest ventricular beats", "Turbulence needs at least this many suitable ventricular beats.", ge=1
    )


class HolterSettings(Settings):
    day_from_h: float = setting(
        8.0, "Day begins (h)", "The day begins at this clock time; 7.5 means 07:30.", ge=0, le=24
    )
    day_to_h: float = setting(22.0, "Day ends (h)", "The day ends at this clock time.", ge=0, le=24)
    night_from_h: float = setting(
        0.0,
        "Night begins (h)",
        "The night begins at this clock time, which may be before midnight.",
        ge=0,
        le=24,
    )
    night_to_h: float = setting(6.0, "Night ends (h)", "The night ends at this clock time.", ge=0, le=24)
    anchor_limit_pct: float = setting(
        5.0,
        "Limit for DC and AC (%)",
        "Deceleration and acceleration capacity ignore successive differences larger than this.",
        gt=0,
        le=100,
    )
    turbulence: TurbulenceSettings = setting(
        TurbulenceSettings(),
        "Turbulence",
        "These limits select the ventricular beats for heart rate turbulence (Bauer 2008). "
        "The reference interval is the mean of the five before.",
    )

    @model_validator(mode="after")
    def _periods_have_a_length(self) -> Self:
        if (self.day_to_h - self.day_from_h) % 24 == 0 or (self.night_to_h - self.night_from_h) % 24 == 0:
            raise ValueError(Message("Day and night must each begin and end at different times."))
        return self
