"""How groups are formed and compared, and how two methods are held against each other."""

from typing import Literal, Self

from pydantic import model_validator

from ...messages import Message
from ..fields import Settings, setting


class GroupSettings(Settings):
    unit: Literal["subject", "row"] = setting(
        "subject",
        "What counts as one value",
        "With subject, each person gives one mean to a group. "
        "With row, every recording or epoch counts, which makes p-values too small.",
    )
    morning_h: float = setting(5.0, "Morning starts (h)", "The morning starts at this hour.", ge=0, le=24)
    afternoon_h: float = setting(
        12.0, "Afternoon starts (h)", "The afternoon starts at this hour.", ge=0, le=24
    )
    night_h: float = setting(18.0, "Night starts (h)", "The night starts at this hour.", ge=0, le=24)
    correlation: Literal["spearman", "pearson"] = setting(
        "spearman",
        "Correlation",
        "Spearman's method correlates ranks, which suits skewed measures. Pearson's correlates the values.",
    )
    limits_sd: float = setting(
        1.96,
        "Limits of agreement (SD)",
        "The limits of agreement lie this many standard deviations either side of the bias.",
        gt=0,
        le=10,
    )
    tolerance_pct: float = setting(
        10.0,
        "Tolerance (%)",
        "Two methods agree closely only if both limits of agreement lie within this share of the mean.",
        gt=0,
        le=1000,
    )

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if not self.morning_h < self.afternoon_h < self.night_h:
            raise ValueError(Message("Morning, afternoon and night must start in that order."))
        return self
