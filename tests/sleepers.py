"""Made-up people whose breathing slows and steadies when they grow drowsy."""

import numpy as np
import pandas as pd

from hrvtoolbox.beats.series import CleanSeries

#: Minutes alert, drowsy, alert and drowsy.
PHASES = (("alert", 6), ("drowsy", 6), ("alert", 6), ("drowsy", 6))


def series_of(rr_ms, time_s=None, is_nn=None):
    rr_ms = np.asarray(rr_ms, dtype=float)
    time_s = np.cumsum(rr_ms) / 1000 if time_s is None else time_s
    gap_before = np.append(False, np.diff(time_s) - rr_ms[1:] / 1000 > 0.01)
    is_nn = np.ones(rr_ms.size, dtype=bool) if is_nn is None else is_nn
    return CleanSeries(rr_ms, time_s, gap_before, is_nn, np.zeros(rr_ms.size, dtype=np.uint8))


def breathing_intervals(seconds, frequency_hz, *, wander_hz=0.0, mean_ms=800.0, swing_ms=30.0, seed=0):
    """A breathing swing whose frequency changes by `wander_hz` (SD) about every ten seconds."""
    rng = np.random.default_rng(seed)
    count = round(seconds * 1000 / mean_ms)
    frequency = frequency_hz + wander_hz * np.repeat(rng.normal(size=count // 12 + 1), 12)[:count]
    return (
        mean_ms
        + swing_ms * np.sin(2 * np.pi * np.cumsum(frequency) * mean_ms / 1000)
        + rng.normal(0, 2, count)
    )


def sleeper(seed, phases=PHASES):
    """Intervals, and rows of (label, start_s, end_s)."""
    parts, rows, minute = [], [], 0
    for place, (label, minutes) in enumerate(phases):
        frequency_hz, wander_hz, swing_ms = (0.21, 0.003, 40) if label == "drowsy" else (0.3, 0.05, 20)
        own = {
            "wander_hz": wander_hz,
            "swing_ms": swing_ms,
            "mean_ms": 750 + 25 * (seed % 8),
            "seed": 10 * seed + place,
        }
        parts.append(breathing_intervals(60 * minutes, frequency_hz, **own))
        rows.append((label, 60 * minute, 60 * (minute + minutes)))
        minute += minutes
    return np.round(np.concatenate(parts)), rows


def write_sleepers(folder, count=3, phases=PHASES, first=0):
    """Write `p0.txt` and so on; give their paths and their table of labels."""
    paths, rows = [], []
    for seed in range(first, first + count):
        rr_ms, sections = sleeper(seed, phases)
        paths.append(folder / f"p{seed}.txt")
        np.savetxt(paths[-1], rr_ms, fmt="%d")
        rows += [(f"p{seed}", f"s{seed}", *section) for section in sections]
    return paths, pd.DataFrame(rows, columns=["recording", "subject", "label", "start_s", "end_s"])
