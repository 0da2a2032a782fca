"""A rest, a drive and another rest, as in the protocol of Healey and Picard's study of drivers."""

from datetime import datetime

import numpy as np

from ..arrays import Floats
from ..recording import Header, Recording, Section

_REFLEX_HZ = 0.1


def coloured_noise(rng: np.random.Generator, size: int, alpha: float) -> Floats:
    """Noise of unit SD whose DFA exponent is `alpha`: 0.5 is white, 1 pink and 1.5 Brownian."""
    spectrum = np.fft.rfft(rng.normal(size=size))
    spectrum[0] = 0
    spectrum[1:] *= np.arange(1, spectrum.size) ** (0.5 - alpha)
    noise = np.fft.irfft(spectrum, size)
    return noise / noise.std()


def simulate_drive(
    seed: int = 0,
    *,
    rest_min: float = 15.0,
    drive_min: float = 50.0,
    start: datetime = datetime(2024, 3, 4, 9, 0),
) -> Recording:
    """Intervals of one made-up driver, with the sections `rest1`, `drive` and `rest2` in the header.

    At the wheel the heart is faster, its breathing swing smaller and its slow changes more persistent.
    """
    rng = np.random.default_rng(seed)
    resting_ms, breathing_ms = rng.normal(880, 70), rng.uniform(14, 30)
    arousal = rng.uniform(0.6, 1.4)
    phases = (
        ("rest1", rest_min, 0.0),
        ("drive", drive_min, arousal),
        ("rest2", rest_min, arousal * rng.uniform(0, 0.35)),
    )
    parts, sections, elapsed_s = [], [], 0.0
    for label, minutes, strain in phases:
        parts.append(_phase(rng, minutes, resting_ms * (1 - 0.13 * strain), breathing_ms, strain))
        end_s = elapsed_s + float(parts[-1].sum()) / 1000
        sections.append(Section(label, float(round(elapsed_s)), float(round(end_s))))
        elapsed_s = end_s
    header = Header(format="simulated", start=start, sections=tuple(sections))
    return Recording.from_intervals(np.concatenate(parts), header)


def _phase(
    rng: np.random.Generator, minutes: float, mean_ms: float, breathing_ms: float, strain: float
) -> Floats:
    size = round(minutes * 60_000 / mean_ms)

    def swing(frequency_hz: float) -> Floats:
        return np.sin(np.cumsum(2 * np.pi * frequency_hz * mean_ms / 1000 * rng.normal(1, 0.25, size)))

    return np.round(
        mean_ms
        + rng.uniform(28, 38) * coloured_noise(rng, size, 0.95 + 0.25 * strain)
        + breathing_ms * (1 - 0.45 * strain) * swing(0.24 + 0.05 * strain)
        + 12 * swing(_REFLEX_HZ)
    )
