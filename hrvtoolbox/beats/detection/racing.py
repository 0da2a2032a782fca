"""Find the beats of a heart that is too fast for the detectors, by playing its ECG slower."""

from collections.abc import Iterator

import numpy as np

from ...arrays import Floats, Ints, Mask, true_runs
from . import auto
from .blocks import Block
from .envelope import Envelope
from .likeness import likeness
from .quality import is_believable
from .running import running_quantile, windows_at

#: Under this interval, near 250 a minute, the detectors begin to miss every other beat.
_RACING_S, _NEARLY_RACING_S = 0.245, 0.26
#: The larger has the last word: at the smaller, a mouse's heart is still too fast.
_SLOWDOWNS = (2, 4)
_LOWEST_RATE_HZ = 50.0
_SHORTEST_STRETCH_S = 3.0
_MARGIN_S = 1.0
#: An interval may hide a beat if the envelope in its middle has this share of its height at the beats.
_HIDING_SHARE = 0.6
#: So many beats in a row must be this much alike, as T waves and the waves of fibrillation are not.
_COMPANY, _LEAST_LIKENESS = 13, 0.85
_FEWEST_BEATS = 24
#: Ventricular flutter is nearly a sine wave. It has no beats to place, and is left to the rhythm analysis.
_MOST_SINE_SHARE = 0.6


def with_racing_beats(block: Block, envelope: Envelope, samples: Ints, trusted: Mask) -> tuple[Ints, Mask]:
    """The detections and whether each is believable, with those of any racing stretch found afresh."""
    doubtful = _doubtful_stretches(block, envelope, samples, trusted).tolist()
    if any(run.size for first, stop in doubtful for run in _racing_runs(block, first, stop)):
        for run in _racing_runs(block, 0, block.signal.size):
            reach = np.median(np.diff(run)) / 2
            low, high = np.searchsorted(samples, [run[0] - reach, run[-1] + reach])
            samples = np.concatenate([samples[:low], run, samples[high:]])
            trusted = np.concatenate([trusted[:low], np.ones(run.size, dtype=bool), trusted[high:]])
    return samples, trusted


def _doubtful_stretches(block: Block, envelope: Envelope, samples: Ints, trusted: Mask) -> Ints:
    """Where no interval joins two believable beats over a quiet trace, as (first sample, sample after the last)."""
    places = envelope.from_block(samples)
    height, between = envelope.height[places], envelope.height[(places[1:] + places[:-1]) // 2]
    doubtful = ~(trusted[1:] & trusted[:-1]) | (between > _HIDING_SHARE * np.minimum(height[1:], height[:-1]))
    rr_s = np.diff(samples) / block.rate_hz
    doubtful = running_quantile((doubtful | (rr_s < _NEARLY_RACING_S)).astype(float), 5, 0.75) > 0
    doubtful |= rr_s > _SHORTEST_STRETCH_S
    edges = np.concatenate([[0], samples, [block.signal.size]])
    spans = edges[true_runs(np.concatenate([[True], doubtful, [True]])[: samples.size + 1])]
    spans = spans[spans[:, 1] - spans[:, 0] > _SHORTEST_STRETCH_S * block.rate_hz]
    return np.clip(spans + round(_MARGIN_S * block.rate_hz) * np.array([-1, 1]), 0, block.signal.size)


def _racing_runs(block: Block, first: int, stop: int) -> Iterator[Ints]:
    for slowdown in _SLOWDOWNS:
        lost = np.clip(block.lost - first, 0, stop - first)
        slowed = Block(block.signal[first:stop], block.rate_hz / slowdown, 0.0, lost)
        if slowed.rate_hz >= _LOWEST_RATE_HZ and slowed.usable_s:
            yield from (first + run for run in _slowed_runs(slowed, block.rate_hz))


def _slowed_runs(slowed: Block, true_rate_hz: float) -> Iterator[Ints]:
    envelope = Envelope.of(slowed)
    samples = auto.find_beats(slowed, envelope)
    if samples.size < _FEWEST_BEATS:
        return
    alike = likeness(envelope, envelope.from_block(samples), np.ones(samples.size, dtype=bool))
    sure = is_believable(envelope, samples) & (running_quantile(alike, _COMPANY, 0.2) > _LEAST_LIKENESS)
    racing = running_quantile(np.diff(samples) / true_rate_hz, _COMPANY) < _RACING_S
    for low, high in true_runs(racing & sure[1:] & sure[:-1]).tolist():
        run = samples[low : high + 1]
        if run.size > _FEWEST_BEATS and _sine_share(slowed.signal, run) < _MOST_SINE_SHARE:
            yield run


def _sine_share(signal: Floats, beats: Ints) -> float:
    """The share of the mean beat's power that lies at the heart rate itself."""
    cycle = windows_at(signal, beats, round(np.median(np.diff(beats)) / 2)).mean(axis=0)
    power = np.abs(np.fft.rfft(cycle[:-1])[1:]) ** 2
    return float(power[0] / power.sum())
