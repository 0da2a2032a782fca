"""The two heart-rate series behind the stress scores, and FM and AUC (Kosowski 2011)."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..arrays import Floats, Ints, Mask, running_sums
from ..docstrings import documented
from ..errors import NotComputableError
from ..messages import Message

#: A longer interval is lost signal, and no beat.
LONGEST_INTERVAL_MS = 3000.0
#: Slower than this is taken for an artefact.
SLOWEST_BPM = 35
#: A minute whose intervals add up to this many seconds is whole, and its count stands.
WHOLE_MINUTE_S = 57.0
#: Under this the minute is dropped; from here to a whole one, its count is scaled up (own rule).
HALF_MINUTE_S = 30.0
#: The instantaneous rate bridges this many empty seconds in a row (own rule).
LONGEST_BRIDGE_S = 5
#: d2 for 2 to 12 values: the expected range of that many draws from a standard normal distribution.
D2 = (1.128, 1.693, 2.059, 2.326, 2.534, 2.704, 2.847, 2.970, 3.078, 3.173, 3.258)

# Sums of intervals carry rounding error, which must not decide which side of a limit they fall on.
_ROUNDING = 1e-6
# A long gap is cut down to this many whole minutes.
_KEPT_MINUTES = 2


@dataclass(frozen=True, eq=False)
class Minutes:
    """The beats in each usable minute, for each window offset: each second at which the minutes may begin.

    Row `o` begins `o` seconds after the first beat. It holds `counts[o]` minutes, and zeros after them.
    """

    bpm: Ints
    counts: Ints
    #: When each minute of row 0 begins, on the clock of `time_s`.
    start_s: Floats

    def first_row(self) -> "Minutes":
        """The published window offset alone: minutes counted from the first beat."""
        return Minutes(self.bpm[:1, : self.counts[0]], self.counts[:1], self.start_s)

    def placed(self, placement: Literal["averaged", "single"]) -> "Minutes":
        """The rows that this value of the setting `gaussian.placement` uses."""
        return self.first_row() if placement == "single" else self


@documented
def count_minutes(rr_ms: Floats, time_s: Floats, *, rescale: bool = True) -> Minutes:
    """Count the beats, normal or not, in each whole minute (Kosowski 2011).

    Parameters:
        rescale: Whether to scale up the count of an incomplete minute. As published, the plain count stands.

    Returns:
        The counts for all 60 window offsets: the minutes may begin at any second after the first beat.

    Example:
        >>> count_minutes(np.full(200, 1000), np.arange(200)).first_row().bpm
        array([[60, 60, 60]])
    """
    seconds, skipped_s = _seconds(time_s)
    n_seconds = int(seconds[-1]) + 1 if seconds.size else 0
    counted = rr_ms <= LONGEST_INTERVAL_MS
    counted_s = seconds[counted]
    beats = _minute_sums(np.bincount(counted_s, minlength=n_seconds))
    covered_s = _minute_sums(np.bincount(counted_s, rr_ms[counted], minlength=n_seconds)) / 1000

    bpm = np.where(covered_s >= WHOLE_MINUTE_S - _ROUNDING, beats, 0)
    partial = (bpm == 0) & (covered_s >= HALF_MINUTE_S - _ROUNDING)
    bpm[partial] = np.floor(60 * beats[partial] / covered_s[partial] + 0.5 + _ROUNDING)

    by_offset = np.pad(bpm if rescale else beats, (0, -bpm.size % 60)).reshape(-1, 60).T
    usable = by_offset > SLOWEST_BPM
    counts = usable.sum(axis=1)
    closed_up = np.zeros((60, counts.max()), dtype=np.int64)
    closed_up[np.arange(counts.max()) < counts[:, None]] = by_offset[usable]

    firsts = 60 * np.flatnonzero(usable[0])
    return Minutes(closed_up, counts, time_s[:1] + firsts + skipped_s[np.searchsorted(seconds, firsts)])


@documented
def beats_per_minute(rr_ms: Floats, time_s: Floats, offset_s: int = 0) -> Ints:
    """The number of beats in each usable minute, for one window offset (Kosowski 2011).

    Parameters:
        offset_s: How long after the first beat the minutes begin, from 0 to 59.

    Returns:
        One count a minute.

    Example:
        >>> beats_per_minute(np.full(300, 500), np.arange(300) / 2)
        array([120, 120])
    """
    minutes = count_minutes(rr_ms, time_s)
    return minutes.bpm[offset_s, : minutes.counts[offset_s]]


def minutes_by_rate(minutes: Minutes) -> Floats:
    """Entry `p` is the number of minutes with `p` beats, as a mean over the window offsets."""
    return np.bincount(minutes.bpm[minutes.bpm > 0]) / minutes.counts.size


@documented
def most_frequent_bpm(minutes: Minutes) -> int:
    """FM: the most frequent number of beats in a minute, over all window offsets (Kosowski 2011).

    Returns:
        FM in beats per minute; the lowest on a tie.

    Example:
        >>> most_frequent_bpm(count_minutes(np.full(200, 1000), np.arange(200)))
        60
    """
    histogram = minutes_by_rate(minutes)
    if not histogram.size:
        raise NotComputableError(Message("The recording holds no usable whole minute."))
    return int(histogram.argmax())


@documented
def instantaneous_rate_bpm(rr_ms: Floats, time_s: Floats, is_nn: Mask) -> Floats:
    """Fc: the heart rate in each second, from the NN intervals that end in it (Kosowski 2011).

    Returns:
        One rate a second, in beats per minute; NaN in a gap. Gaps of minutes are shortened.

    Example:
        >>> instantaneous_rate_bpm(np.array([1000, 1200]), np.array([1, 2.2]), np.full(2, True))
        array([60., 50.])
    """
    seconds = _seconds(time_s)[0][is_nn]
    beats, total_ms = np.bincount(seconds), np.bincount(seconds, rr_ms[is_nn])
    known = np.flatnonzero((total_ms > 0) & (60000 * beats >= SLOWEST_BPM * total_ms))
    if not known.size:
        return np.empty(0)
    rates = 60000 * beats[known] / total_ms[known]
    series = np.full(known[-1] - known[0] + 1, np.nan)
    series[known - known[0]] = rates
    apart_s = np.diff(known)
    bridged = np.flatnonzero((apart_s > 1) & (apart_s <= LONGEST_BRIDGE_S + 1))
    for second in range(1, LONGEST_BRIDGE_S + 1):
        series[known[bridged] - known[0] + second] = (rates[bridged] + rates[bridged + 1]) / 2
        bridged = bridged[apart_s[bridged] > second + 1]
    return series


@documented
def auc_bpm(rr_ms: Floats, time_s: Floats, is_nn: Mask) -> float:
    """AUC: how much the heart rate swings within 2 to 12 seconds (Kosowski 2011).

    Returns:
        The sum, over those 11 lengths, of the SD of the rate as estimated from its mean range, in bpm.

    Example:
        >>> auc_bpm(np.full(60, 1000), np.arange(60), np.full(60, True))  # A steady rate.
        0.0
    """
    rate = instantaneous_rate_bpm(rr_ms, time_s, is_nn)
    highest, lowest, total = rate, rate, 0.0
    for lag, d2 in enumerate(D2, start=1):
        # Each run grows by a second. A gap's NaN spreads to every run that touches it.
        highest = np.maximum(highest[:-1], rate[lag:])
        lowest = np.minimum(lowest[:-1], rate[lag:])
        ranges = highest - lowest
        broken = np.flatnonzero(np.isnan(ranges))
        if broken.size == ranges.size:
            raise NotComputableError(Message("It needs 12 seconds of normal beats without a gap."))
        ranges[broken] = 0
        total += ranges.sum() / (ranges.size - broken.size) / d2
    return float(total)


def _seconds(time_s: Floats) -> tuple[Ints, Ints]:
    """The second in which each interval ends, and the seconds taken out before it.

    Whole minutes go from long gaps. No result changes, and a clock that jumps by years costs no memory.
    """
    seconds = np.floor(time_s - time_s[:1] + 1e-9).astype(np.int64)
    skipped_s = np.zeros_like(seconds)
    apart_s = np.diff(seconds)
    if apart_s.max(initial=0) > 60 * _KEPT_MINUTES:
        np.cumsum(np.maximum(apart_s // 60 - _KEPT_MINUTES, 0) * 60, out=skipped_s[1:])
    return seconds - skipped_s, skipped_s


def _minute_sums(per_second: np.ndarray) -> np.ndarray:
    """The sum over the 60 seconds that begin at each second."""
    running = running_sums(per_second)
    return running[60:] - running[:-60]
