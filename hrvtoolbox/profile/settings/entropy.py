"""Approximate, sample and multiscale entropy."""

from ..fields import Settings, setting

#: The catalogue has a column for each scale up to this one (Costa 2002).
MAX_SCALE = 20


class EntropySettings(Settings):
    dimension: int = setting(
        2, "Pattern length m", "Entropy compares patterns of this many intervals.", ge=1, le=10
    )
    tolerance_sd: float = setting(
        0.2,
        "Tolerance r (SD)",
        "Two intervals match within this share of the standard deviation.",
        gt=0,
        le=2,
    )
    multiscale_tolerance_sd: float = setting(
        0.15,
        "Multiscale tolerance r (SD)",
        "In multiscale entropy, two values match within this share of the standard deviation at scale 1.",
        gt=0,
        le=2,
    )
    largest_scale: int = setting(
        MAX_SCALE,
        "Largest scale",
        "Multiscale entropy averages up to this many intervals.",
        ge=1,
        le=MAX_SCALE,
    )
    block_intervals: int = setting(
        10_000,
        "Longest block (intervals)",
        "A longer series is cut into equal blocks, and their entropies are averaged.",
        ge=200,
        le=20_000,
    )
