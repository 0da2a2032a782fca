"""Generated ECGs with known beats, and the scoring of detections against them."""

from dataclasses import replace

import numpy as np

from hrvtoolbox.recording import Ecg, Recording

#: ANSI/AAMI EC57's window for matching a detection to a beat.
MATCH_S = 0.15


def rhythm(bpm=70, seconds=60, *, spread=0.03, seed=0):
    """Unlabelled intervals, whose first beat is half a second in."""
    rr_ms = (
        60000 / bpm * (1 + spread * np.random.default_rng(seed).standard_normal(round(seconds * bpm / 60)))
    )
    recording = Recording.from_intervals(np.maximum(rr_ms, 250))
    return replace(recording, time_s=recording.time_s + 0.5)


def trace(ecg, lead=0):
    return ecg.samples(lead, 0, ecg.n_samples)


def ecg_of(*leads, rate_hz=250.0):
    """Arrays as an `Ecg`, with leads named A, B and C."""
    names = tuple("ABC"[: len(leads)])
    return Ecg(rate_hz, leads[0].size, names, lambda lead, first, stop: leads[lead][first:stop])


def beat_times_s(recording):
    """Every beat: those that end an interval, and those that only open one."""
    opens_run = recording.gap_before | (np.arange(len(recording)) == 0)
    return np.sort(np.concatenate([recording.time_s, (recording.time_s - recording.rr_ms / 1000)[opens_run]]))


def count_matches(true_s, found_s):
    """Pairs, one to one, within the matching window."""
    matches = beat = detection = 0
    true_s, found_s = list(true_s), list(found_s)
    while beat < len(true_s) and detection < len(found_s):
        lag_s = found_s[detection] - true_s[beat]
        matches += abs(lag_s) <= MATCH_S
        beat, detection = beat + (lag_s >= -MATCH_S), detection + (lag_s <= MATCH_S)
    return matches
