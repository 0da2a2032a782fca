"""The healthy people against whom centiles are given."""

import math
from typing import Literal, NamedTuple, Self

from pydantic import field_validator

from ...messages import Message
from ..fields import FloatRange, Settings, setting

ReferenceKind = Literal["day", "rest"]


class Curve(NamedTuple):
    """How one measure is distributed at each age: normally, after a Box-Cox transform. x is ln(age / 45)."""

    column: str
    #: Stands for the settings under which the measure was made.
    settings: str
    power: float
    #: The mean is centre + slope·x + bend·x², with half of `male` added for men and taken off for women.
    centre: float
    slope: float
    bend: float
    male: float
    #: The logarithm of the SD is spread + spread_slope·x.
    spread: float
    spread_slope: float

    @classmethod
    def from_text(cls, text: str) -> Self:
        words = text.split()
        try:
            numbers = [float(word) for word in words[2:]]
        except ValueError:
            numbers = []
        if len(numbers) != len(cls._fields) - 2 or not all(map(math.isfinite, numbers)):
            raise ValueError(Message("“{value}” is not a possible value.", value=text))
        return cls(words[0], words[1], *numbers)

    @property
    def text(self) -> str:
        return " ".join([self.column, self.settings, *(f"{number:.6g}" for number in self[2:])])


class Reference(Settings):
    """Norms that were fitted to one cohort."""

    kind: ReferenceKind = setting(
        "day", "Kind of recording", "The reference holds whole days, or five minutes at rest."
    )
    people: int = setting(
        0, "Healthy people", "The centile curves were fitted to this many healthy people.", ge=0
    )
    ages: FloatRange = setting((18.0, 120.0), "Ages (years)", "There are no centiles outside these ages.")
    curves: tuple[str, ...] = setting(
        (), "Curves", "The command fit-norms writes one centile curve for each measure."
    )

    @field_validator("curves")
    @classmethod
    def _readable(cls, curves: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(Curve.from_text(curve).text for curve in curves)


class NormSettings(Settings):
    reference: Literal["auto", "day", "rest", "none"] = setting(
        "auto",
        "Reference",
        "With auto or day, recordings of 18 hours or more get centiles. "
        "Choose rest for five minutes lying still.",
    )
    own: Reference = setting(
        Reference(),
        "Own reference",
        "A clinic's own healthy people can replace the built-in reference.",
    )
