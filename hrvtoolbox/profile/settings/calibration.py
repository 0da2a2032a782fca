"""How the SCOREs are refitted to targets."""

from typing import Literal

from ..fields import Settings, setting

Strength = Literal["nothing", "weak", "moderate", "good"]


class CalibrationSettings(Settings):
    method: Literal["non-negative", "plain"] = setting(
        "non-negative",
        "Fit of SCORE Gauss",
        "With non-negative, no weight of SCORE Gauss falls below 0. "
        "With plain, the fit is ordinary least squares (Kosowski 2011).",
    )
    bootstrap_samples: int = setting(
        2000,
        "Bootstrap samples",
        "The confidence intervals and p-value of non-negative weights come from this many resamples.",
        ge=200,
        le=100_000,
    )
    seed: int = setting(0, "Random seed", "The same seed gives the same confidence intervals.", ge=0)


class CalibrationRecord(Settings):
    """What a calibration was made from and what it was worth. Applying a fit writes it."""

    date: str = setting("", "Date", "The score was calibrated on this day.", max_length=40)
    target: str = setting("", "Target", "The score was fitted to this target.", max_length=200)
    people: int = setting(0, "People", "The score was fitted to this many people.", ge=0)
    youngest: int | None = setting(
        None, "Youngest", "The youngest person in the calibration was this old.", ge=0
    )
    oldest: int | None = setting(None, "Oldest", "The oldest person in the calibration was this old.", ge=0)
    verdict: Strength = setting(
        "nothing", "Verdict", "This says how well the score predicted people left out of the fit."
    )
    adds_to_baseline: bool | None = setting(
        None,
        "Adds to age and sex",
        "The score predicted better than age and sex alone. If empty, this was not checked.",
    )
    checksum: str = setting(
        "",
        "Checksum",
        "The checksum reveals whether the formula was changed after the calibration.",
        max_length=40,
    )
