"""How the SCOREs are refitted to targets."""

from typing import Literal

from ..fields import Settings, setting


class CalibrationSettings(Settings):
    method: Literal["non-negative", "plain"] = setting(
        "non-negative",
        "Fit of SCORE Gauss",
        "non-negative allows no weight under 0; plain is ordinary least squares, as published. "
        "Both fit a constant too. SCORE Brack is always fitted by plain least squares.",
    )
    bootstrap_samples: int = setting(
        2000,
        "Bootstrap samples",
        "How often the recordings are resampled for the intervals and the p-value of non-negative weights.",
        ge=200,
        le=100_000,
    )
    seed: int = setting(0, "Random seed", "The same seed gives the same bootstrap intervals.", ge=0)
