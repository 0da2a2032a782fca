"""Settings of dynamic DFA."""

import re

from pydantic import ValidatorFunctionWrapHandler, field_validator

from ...messages import Message
from ..fields import IntRange, Settings, setting

_SMALLEST_SCALE, _LARGEST_SCALE = 5, 5000


class DdfaSettings(Settings):
    scales: IntRange = setting(
        (5, 100),
        "Scales (beats)",
        "The exponent α is computed over this range of scales, within 5 to 5000 beats.",
    )
    segment_boxes: int = setting(
        5,
        "Segment length (times the scale)",
        "Each α comes from a segment this many times its scale. "
        "Longer segments are steadier, but blur changes.",
        ge=2,
        le=100,
    )
    ranges: tuple[IntRange, ...] = setting(
        ((5, 10), (11, 15), (16, 20), (21, 30), (31, 50), (51, 75), (76, 100), (101, 150)),
        "Scale ranges (beats)",
        "Sections are compared by α over these ranges of scales.",
        min_length=1,
        max_length=30,
    )
    bins: int = setting(50, "Bins", "The histogram of α, from 0 to 2, has this many bins.", ge=5, le=400)
    limit_to_shortest: bool = setting(
        True,
        "Only scales that fit every section",
        "Distributions stop at the largest scale that fits the shortest section, so every scale "
        "uses the same recordings.",
    )

    @field_validator("scales", mode="wrap")
    @classmethod
    def _one_scale_will_do(cls, value: object, as_range: ValidatorFunctionWrapHandler) -> tuple[int, int]:
        """`10:10` and `10` are a single scale, though they are no range."""
        text = ":".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
        if single := re.fullmatch(r"\s*([0-9]{1,9})\s*(?::\s*\1\s*)?", text):
            return int(single[1]), int(single[1])
        return as_range(value)

    @field_validator("scales")
    @classmethod
    def _possible_scales(cls, scales: tuple[int, int]) -> tuple[int, int]:
        if scales[0] < _SMALLEST_SCALE or scales[1] > _LARGEST_SCALE:
            cause = Message(
                "Scales must lie between {low} and {high} beats.",
                low=_SMALLEST_SCALE,
                high=_LARGEST_SCALE,
            )
            raise ValueError(cause)
        return scales

    @field_validator("ranges")
    @classmethod
    def _possible_ranges(cls, ranges: tuple[tuple[int, int], ...]) -> tuple[tuple[int, int], ...]:
        return tuple(dict.fromkeys(map(cls._possible_scales, ranges)))
