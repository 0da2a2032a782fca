"""A day of heart beats with sleep, activity, breathing, ectopic beats and other arrhythmias."""

from datetime import datetime

import numpy as np

from ..arrays import Floats, Labels
from ..docstrings import documented
from ..recording import Header, Recording, Section
from .arrhythmias import add_supraventricular_beats, rhythm_sections, with_fibrillation, with_runs_and_pause

_GRID_HZ = 4


@documented
def simulate_day(
    seed: int = 0,
    *,
    hours: float = 24.0,
    stress: float = 0.4,
    activity: float = 1.0,
    ectopic_per_hour: float = 4.0,
    start: datetime = datetime(2024, 3, 4, 8, 30),
    fibrillation: float = 0.0,
    supraventricular_per_hour: float = 0.0,
    ventricular_runs: int = 0,
    supraventricular_runs: int = 0,
    pause_s: float = 0.0,
) -> Recording:
    """Simulate the heart beats of one made-up person. The model is unpublished, and is fitted to no real data.

    Parameters:
        seed: Chooses the person. The same arguments give the same day.
        hours: The length of the recording.
        stress: From 0 to 1. It raises the heart rate and damps respiratory sinus arrhythmia.
        activity: Scales how far the heart rate strays from rest.
        ectopic_per_hour: How many ventricular ectopic beats, labelled `V`, fall in an hour.
        start: The date and time of the first beat.
        fibrillation: The share of the time in atrial fibrillation: 1 throughout, and less in bouts.
        supraventricular_per_hour: How many premature beats labelled `S` fall in an hour, all in sinus rhythm.
        ventricular_runs: How many runs of 4 to 12 `V` beats there are, at about 150 bpm.
        supraventricular_runs: How many such runs of `S` beats there are, all in sinus rhythm.
        pause_s: The length of one pause, or 0 for none.

    Returns:
        A `Recording` with labelled beats, and with `wake` and `sleep` sections in its header. With
        fibrillation or runs, the header also has the true `rhythms`.

    Example:
        >>> import hrvtoolbox
        >>> day = hrvtoolbox.simulate_day(hours=2, ectopic_per_hour=3)
        >>> round(day.duration_s / 3600), int((day.labels == "V").sum())
        (2, 6)
    """
    if not 0 <= fibrillation <= 1:
        raise ValueError("fibrillation is a share of the time, from 0 to 1")
    if min(supraventricular_per_hour, ventricular_runs, supraventricular_runs, pause_s) < 0:
        raise ValueError("The numbers of beats and runs, and the length of the pause, cannot be negative")
    rng = np.random.default_rng(seed)
    grid_s = np.arange(int(hours * 3600 * _GRID_HZ) + 2) / _GRID_HZ
    clock_h = start.hour + start.minute / 60 + grid_s / 3600
    bedtime_h, sleep_h = rng.normal(23.0, 0.5), rng.normal(7.5, 0.5)
    asleep = (clock_h - bedtime_h) % 24 < sleep_h
    depth = _smooth(asleep.astype(float), 400)

    effort = activity * _effort(rng, grid_s.size) * (1 - depth)
    sleep_cycle = np.sin(2 * np.pi * clock_h / 1.5 + rng.uniform(0, 6))
    rate_bpm = (
        rng.normal(64, 3)
        + 20 * stress
        - depth * (15 - 6 * stress - 2 * sleep_cycle) * (1 + activity) / 2
        + effort
        + _wander(rng, grid_s.size, 900) * (4.0 - 2.8 * depth) * activity
        + _wander(rng, grid_s.size, 40) * (2.8 - 1.2 * stress - 0.9 * depth)
        + _wander(rng, grid_s.size, 6) * (2.0 - 0.9 * stress)
    )

    # Breathing slows and steadies in sleep; effort suppresses its mark on the heart.
    breathing_hz = 0.27 - 0.045 * depth + _wander(rng, grid_s.size, 8) * (0.045 - 0.037 * depth)
    vagal = (1.25 - stress) * rng.uniform(0.85, 1.15) * np.exp(-effort / 18)
    mayer_hz = 0.095 + 0.018 * _wander(rng, grid_s.size, 12)
    rr_ms = (
        60000 / np.clip(rate_bpm, 40, 175)
        + vagal * (20 + 22 * depth) * _oscillation(breathing_hz)
        + (8 + 18 * vagal) * _oscillation(mayer_hz) * (1 + 0.35 * _wander(rng, grid_s.size, 20))
    )

    # A beat falls wherever the integral of the rate passes a whole number.
    phase = np.concatenate([[0], np.cumsum(1000 / rr_ms[:-1]) / _GRID_HZ])
    beat_s = np.interp(np.arange(int(phase[-1]) + 1), phase, grid_s)
    beat_s[1:] += rng.normal(0, 0.003, beat_s.size - 1)
    beat_s, rhythms = with_fibrillation(rng, beat_s, fibrillation)
    labels = _add_ectopic_beats(rng, beat_s, round(ectopic_per_hour * hours))
    add_supraventricular_beats(rng, beat_s, labels, rhythms, round(supraventricular_per_hour * hours))
    runs = {"V": ventricular_runs, "S": supraventricular_runs}
    beat_s, labels, rhythms = with_runs_and_pause(rng, beat_s, labels, rhythms, runs, pause_s)

    intervals = np.diff(np.round(beat_s * 1000))
    time_s = np.cumsum(intervals) / 1000
    normal = labels == "N"
    return Recording(
        rr_ms=intervals,
        time_s=time_s,
        gap_before=np.zeros(intervals.size, dtype=bool),
        labels=labels[1:],
        labelled_normal=normal[1:] & normal[:-1],
        header=Header(
            format="simulated",
            start=start,
            sections=_sections(asleep, intervals.sum() / 1000),
            rhythms=rhythm_sections(time_s, rhythms[1:]),
        ),
    )


def _smooth(values: Floats, seconds: float) -> Floats:
    """Two passes of a moving mean, with the ends held."""
    width = int(seconds * _GRID_HZ)
    for _ in range(2):
        total = np.cumsum(np.pad(values, (width // 2 + 1, (width - 1) // 2), mode="edge"))
        values = (total[width:] - total[:-width]) / width
    return values


def _wander(rng: np.random.Generator, size: int, seconds: float) -> Floats:
    """Noise of about unit SD that changes over about `seconds`."""
    knots = np.arange(0, size + seconds * _GRID_HZ, seconds * _GRID_HZ)
    return 1.4 * _smooth(np.interp(np.arange(size), knots, rng.normal(size=knots.size)), seconds / 2)


def _oscillation(frequency_hz: Floats) -> Floats:
    return np.sin(2 * np.pi * np.cumsum(frequency_hz) / _GRID_HZ)


def _effort(rng: np.random.Generator, size: int) -> Floats:
    """Beats per minute added by bouts of activity, about one and a half an hour."""
    effort = np.zeros(size)
    for first in rng.integers(0, size, rng.poisson(1.5 * size / _GRID_HZ / 3600)):
        bout = effort[first : first + int(rng.uniform(3, 28) * 60 * _GRID_HZ)]
        np.maximum(bout, min(rng.gamma(3, 6), 65), out=bout)
    return _smooth(effort, 60)


def _add_ectopic_beats(rng: np.random.Generator, beat_s: Floats, count: int) -> Labels:
    """Move some beats early, each followed by a full pause, and give the label of every beat."""
    labels = np.full(beat_s.size, "N")
    places = np.arange(10, beat_s.size - 20, 4)
    early = rng.choice(places, min(count, places.size), replace=False)
    beat_s[early] -= rng.uniform(0.27, 0.4, early.size) * (beat_s[early] - beat_s[early - 1])
    labels[early] = "V"
    return labels


def _sections(asleep: np.ndarray, end_s: float) -> tuple[Section, ...]:
    firsts = [0, *(np.flatnonzero(np.diff(asleep)) + 1)]
    borders_s = [*(min(first / _GRID_HZ, end_s) for first in firsts), end_s]
    return tuple(
        Section("sleep" if asleep[first] else "wake", float(start), float(end))
        for first, start, end in zip(firsts, borders_s, borders_s[1:], strict=False)
        if end > start
    )
