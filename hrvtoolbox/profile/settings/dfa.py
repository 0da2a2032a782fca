"""Detrended fluctuation analysis."""

from pydantic import field_validator

from ...messages import Message
from ..fields import IntRange, Settings, setting

_SMALLEST_BOX, _LARGEST_BOX = 3, 2000


class DfaSettings(Settings):
    short: IntRange = setting(
        (4, 16),
        "Boxes for α1 (beats)",
        "The short-term exponent α1 is fitted over these box sizes, in beats.",
    )
    long: IntRange = setting(
        (16, 64),
        "Boxes for α2 (beats)",
        "The long-term exponent α2 is fitted over these box sizes, in beats.",
    )

    @field_validator("short", "long")
    @classmethod
    def _possible_boxes(cls, boxes: tuple[int, int]) -> tuple[int, int]:
        if boxes[0] < _SMALLEST_BOX or boxes[1] > _LARGEST_BOX:
            cause = Message("A box holds from {low} to {high} beats.", low=_SMALLEST_BOX, high=_LARGEST_BOX)
            raise ValueError(cause)
        return boxes
