"""Check numbers that were read as intervals: are they a heart's, and do they agree with the file's clock?

Fibrillation, bigeminy and pacing are hearts too, so nothing here judges rate or regularity. Each check looks for
the signs of something else. The limits are unpublished: they lie between what public Holter records and ECGs give.
"""

from collections.abc import Callable

import numpy as np

from ..arrays import Floats, Mask
from ..messages import Message

_STRETCH, _MOST_STRETCHES, _FEWEST_VALUES = 1500, 7, 100
#: Slow breathing swings the intervals smoothly too, but within fewer beats than this.
_SHORTEST_WAVE = 18
#: In a signal that is sampled fast, noise hides the slopes unless the samples are thinned out.
_THINNING = 6
_FEWEST_RUNS = 15
#: Rounded stamps of real beats skip or repeat a tick sooner than this.
_LONGEST_EVEN_RUN = 120
_LONGEST_PAUSE_MS = 60_000
#: What devices write where they have no value.
_NO_VALUE = (65535, 99999, 999999)

RESAMPLED = Message("The intervals seem to be resampled at even times. Export one row for each beat instead.")
HELD = Message(
    "Each interval seems to be repeated until the next beat. Export one row for each beat instead."
)
_ECG = Message("The values look like the samples of an ECG. If they are, give its sampling rate.")
_WAVE = Message(
    "The values change as smoothly as a pulse wave or a resampled series does, and not as the intervals "
    "between beats do."
)


def doubt_about_intervals(values: Floats, is_named: bool = False) -> Message | None:
    """Why values, in any unit, seem not to be one interval a beat; None if they may well be.

    `is_named` says that the file calls them intervals, so that they are no ECG.
    """
    values = values[values > 0]
    if _is_held(values):
        return HELD
    if not is_named and has_qrs_complexes(values):
        return _ECG
    is_wave = _holds_mostly(_is_wave, values) or _holds_mostly(_is_repeating_wave, values[::_THINNING])
    return _WAVE if is_wave else None


def doubt_about_clock(rr_s: Floats, stamps_s: Floats) -> Message | None:
    """Why rows with these stamps seem not to be one a beat; None if they may well be."""
    known = (rr_s > 0) & ~np.isnan(stamps_s)
    rr_s, stamps_s = rr_s[known][:20_000], stamps_s[known][:20_000]
    if rr_s.size < 20:
        return None
    steps = np.diff(stamps_s)
    if np.mean(np.diff(rr_s) == 0) > 0.25 and 0 < 1.3 * np.ptp(stamps_s) < rr_s.sum() - 60 * (0 in steps):
        return HELD
    step = float(np.median(steps))
    if step > _LONGEST_PAUSE_MS / 2000:
        return Message("The rows lie too far apart in time to be single beats. They may be averages.")
    if _is_polled(rr_s, steps, step):
        return RESAMPLED
    runs = np.split(rr_s, np.flatnonzero(np.abs(steps - step) > 0.01 * step + 0.002) + 1)
    on_grid = sum(run.size for run in runs if run.size >= 10 and _ignores_ticks(run, step))
    return RESAMPLED if step > 0 and on_grid > rr_s.size / 2 else None


def has_qrs_complexes(values: Floats) -> bool:
    """Whether steep slopes stand out that last several samples, or come back as regularly as beats do.

    Among intervals, a large difference comes from an ectopic or a missed beat, and the next one undoes it.
    """
    return _holds_mostly(_is_spiky, values) or _holds_mostly(_is_sharp_wave, values[::_THINNING])


def is_pulse_wave(values: Floats) -> bool:
    """Whether samples swing slowly and regularly, without the steep slopes of an ECG."""
    return any(
        _holds_mostly(lambda part: _is_repeating_wave(part) and not _has_outliers(np.diff(part)), samples)
        for samples in (values, values[::_THINNING])
    ) and not has_qrs_complexes(values)


def corrupt_intervals(rr_ms: Floats, stamps_s: Floats | None = None) -> Mask:
    """Values too long for a pause that are no dropout either: the stamps deny them, or they dwarf the rest."""
    corrupt = rr_ms >= _LONGEST_PAUSE_MS
    if not corrupt.any():
        return corrupt
    corrupt &= rr_ms > 20 * np.median(rr_ms[rr_ms > 0])
    unlikely = (rr_ms > rr_ms[(rr_ms > 0) & ~corrupt].sum() / 10) | np.isin(rr_ms, _NO_VALUE)
    if stamps_s is None:
        return corrupt & unlikely
    steps_ms = np.diff(stamps_s, prepend=np.nan, append=np.nan) * 1000
    allowed_ms = np.fmax(steps_ms[:-1], steps_ms[1:])  # A stamp may mark either end of its interval.
    return corrupt & np.where(np.isnan(allowed_ms), unlikely, rr_ms > 2 * allowed_ms)


def _is_polled(rr_s: Floats, steps_s: Floats, step_s: float) -> bool:
    """Whether rows come at a nearly even pace of their own, which is not that of the intervals."""
    even = np.abs(steps_s - step_s) < 0.15 * step_s
    passed_s, summed_s = steps_s[even].sum(), rr_s[1:][even].sum()
    if np.mean(even) < 0.95 or abs(summed_s - passed_s) < 0.07 * passed_s + step_s:
        return False
    # Stamps in another unit still lengthen with the intervals, whichever end they mark.
    is_long = steps_s > step_s
    agreement = max(np.mean(is_long == (rr > np.median(rr))) for rr in (rr_s[1:], rr_s[:-1]))
    return bool(agreement < 0.7 and np.ptp(rr_s) > 0)


def _ignores_ticks(rr_s: Floats, step_s: float) -> bool:
    """Whether even stamps cannot be these beats' own times, rounded."""
    low, middle, high = np.quantile(rr_s, [0.25, 0.5, 0.75])
    drifts_off = np.ptp(np.cumsum(rr_s - step_s)) > 1.2 * step_s + 0.003 * rr_s.sum()
    stays_in_step = rr_s.size >= _LONGEST_EVEN_RUN and high - low > 0.015 * middle
    return bool(np.ptp(rr_s) > 0 and (drifts_off or stays_in_step))


def _is_held(values: Floats) -> bool:
    """Whether each value is repeated for as long as it, or the next interval, lasts.

    A paced or coarsely timed heart repeats values too, but in runs of any length.
    """
    firsts = np.flatnonzero(np.diff(values[:200_000])) + 1
    lengths, held = np.diff(firsts), values[firsts[:-1]]
    if lengths.size < _FEWEST_RUNS or np.mean(lengths == 1) > 0.2 or np.unique(held).size < 8:
        return False
    expected = held * np.median(lengths / held)
    return bool(np.mean(np.abs(lengths - expected) <= 1 + 0.25 * expected) > 0.6)


def _holds_mostly(test: Callable[[Floats], bool], values: Floats) -> bool:
    """Whether a test holds for most of a few stretches, spread over the values."""
    if values.size < _FEWEST_VALUES:
        return False
    count = min(_MOST_STRETCHES, -(-values.size // _STRETCH))
    starts = np.linspace(0, max(0, values.size - _STRETCH), count).astype(int)
    return sum(test(values[start : start + _STRETCH].clip(-1e30, 1e30)) for start in starts) * 2 > count


def _autocorrelation(values: Floats) -> Floats:
    power = np.abs(np.fft.rfft(values - values.mean(), 2 * values.size)) ** 2
    covariance = np.fft.irfft(power)[: values.size // 2]
    return np.asarray(covariance / (covariance[0] + 1e-18))


def _period(values: Floats) -> tuple[int, float]:
    """The lag at which values best repeat themselves, and their correlation at that lag."""
    correlation = _autocorrelation(values)
    first = max(2, int(np.argmax(correlation < 0)))
    lag = first + int(np.argmax(correlation[first:]))
    return lag, float(correlation[lag])


def _is_spiky(values: Floats) -> bool:
    steps = np.diff(values)
    if not _has_outliers(steps):
        return False
    persistence = _autocorrelation(steps)[1]
    _, regularity = _period(np.convolve(np.abs(steps), np.hanning(11), "same"))
    is_throughout = all(map(_has_outliers, np.array_split(steps, 4)))
    # Sampled slowly, an R wave is a single value. Unlike a change of rhythm, it stands out of the values too.
    is_beating = regularity > 0.45 and persistence > (
        -0.35 if _has_outliers(values - values.mean()) else 0.05
    )
    return bool(is_beating or persistence > (0.3 if is_throughout else 0.65))


def _has_outliers(deviations: Floats) -> bool:
    """Whether the kurtosis is over 8, where that of noise is 3."""
    return bool(np.mean(deviations**4) > 8 * np.mean(deviations**2) ** 2)


def _is_wave(values: Floats) -> bool:
    steps = np.diff(values)
    persistence = _autocorrelation(steps)[1]
    lag, regularity = _period(steps)
    is_smooth = persistence > 0.85 or (persistence > 0.5 and regularity > 0.4)
    is_slow = lag >= _SHORTEST_WAVE or regularity < 0.4
    return bool(is_smooth and is_slow and not _is_pure_tones(values))


def _is_repeating_wave(values: Floats) -> bool:
    return _period(np.diff(values))[1] > 0.4 and _is_wave(values)


def _is_sharp_wave(values: Floats) -> bool:
    steps = np.diff(values)
    return _has_outliers(steps) and bool(_autocorrelation(steps)[1] > 0.55)


def _is_pure_tones(values: Floats) -> bool:
    """Whether the values are a sine or two, as test series are. A pulse wave has an overtone."""
    power = np.abs(np.fft.rfft((values - values.mean()) * np.hanning(values.size))) ** 2
    total, peak = power.sum(), int(np.argmax(power))
    if peak > 5 and power[2 * peak - 2 : 2 * peak + 3].sum() > 0.02 * total:
        return False
    for _ in range(2):
        peak = int(np.argmax(power))
        power[max(0, peak - 2) : peak + 3] = 0
    return bool(power.sum() < 0.06 * total)
