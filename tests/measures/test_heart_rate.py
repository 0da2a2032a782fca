import math
from collections import defaultdict
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hrvtoolbox.errors import NotComputableError
from hrvtoolbox.measures.heart_rate import (
    D2,
    auc_bpm,
    beats_per_minute,
    count_minutes,
    instantaneous_rate_bpm,
    most_frequent_bpm,
)


def timed(rr_ms):
    rr_ms = np.array(rr_ms, dtype=float)
    return rr_ms, np.cumsum(rr_ms) / 1000


def ragged(seed):
    """Twelve minutes with marked beats, overlong intervals and gaps of seconds to minutes."""
    rng = np.random.default_rng(seed)
    rr_ms = rng.integers(500, 1100, 900).astype(float)
    rr_ms[rng.integers(0, 900, 8)] = rng.integers(1800, 9000, 8)
    lost_ms = np.zeros(900)
    lost_ms[rng.integers(1, 900, 4)] = [5000, 22_000, 41_000, rng.integers(100_000, 500_000)]
    return rr_ms, np.cumsum(rr_ms + lost_ms) / 1000, rng.random(900) > 0.1


def plain_minutes(rr_ms, time_s, offset):
    seconds = np.floor(time_s - time_s[0] + 1e-9)
    found = []
    for first in range(offset, int(seconds[-1]) - 58, 60):
        inside = rr_ms[(seconds >= first) & (seconds < first + 60) & (rr_ms <= 3000)]
        covered = inside.sum() / 1000
        if covered >= 30:
            bpm = inside.size if covered >= 57 else math.floor(60 * inside.size / covered + 0.5)
            found += [(first, bpm)] if bpm > 35 else []
    return found


def plain_auc(rr_ms, time_s, is_nn):
    by_second = defaultdict(list)
    for rr, end in zip(rr_ms[is_nn], time_s[is_nn], strict=True):
        by_second[math.floor(end - time_s[0] + 1e-9)].append(rr)
    rate = {second: 60000 * len(rr) / sum(rr) for second, rr in by_second.items()}
    rate = {second: value for second, value in rate.items() if value >= 35}
    known = sorted(rate)
    for before, after in pairwise(known):
        if after - before <= 6:
            rate |= dict.fromkeys(range(before + 1, after), (rate[before] + rate[after]) / 2)
    total = 0
    for n, d2 in enumerate(D2, start=2):
        runs = [[rate.get(first + step) for step in range(n)] for first in rate]
        total += np.mean([max(run) - min(run) for run in runs if None not in run]) / d2
    return total


@given(st.integers(0, 10**6), st.integers(0, 59))
def test_minutes_equal_a_plain_count(seed, offset):
    rr_ms, time_s, _ = ragged(seed)
    expected = [bpm for _, bpm in plain_minutes(rr_ms, time_s, offset)]
    assert beats_per_minute(rr_ms, time_s, offset).tolist() == expected


@given(st.integers(0, 10**6))
def test_minutes_keep_their_times_across_gaps(seed):
    rr_ms, time_s, _ = ragged(seed)
    expected = [time_s[0] + first for first, _ in plain_minutes(rr_ms, time_s, 0)]
    assert count_minutes(rr_ms, time_s).start_s == pytest.approx(expected)


@settings(max_examples=8)
@given(st.integers(0, 10**6))
def test_auc_equals_a_plain_one(seed):
    assert auc_bpm(*ragged(seed)) == pytest.approx(plain_auc(*ragged(seed)))


@pytest.mark.parametrize(("lost_beats", "expected"), [(3, [80, 77, 80]), (30, [80, 80, 80]), (45, [80, 80])])
def test_a_minute_with_lost_signal_is_counted_scaled_up_or_dropped(lost_beats, expected):
    rr_ms, time_s = (np.delete(values, range(90, 90 + lost_beats)) for values in timed([750] * 250))
    assert beats_per_minute(rr_ms, time_s).tolist() == expected


def test_fm_is_the_lowest_rate_on_a_tie():
    time_s = np.concatenate([np.arange(160) * 0.75, 120 + np.arange(121)])
    minutes = count_minutes(np.diff(time_s, prepend=-0.75) * 1000, time_s)
    assert minutes.first_row().bpm.tolist() == [[80, 80, 60, 60]]
    assert most_frequent_bpm(minutes.first_row()) == 60


def test_five_empty_seconds_are_bridged_and_six_are_a_gap():
    rate = instantaneous_rate_bpm(np.array([1000.0, 750, 600]), np.array([1.0, 7, 14]), np.ones(3, bool))
    np.testing.assert_array_equal(rate, [60, *[70] * 5, 80, *[np.nan] * 6, 100])


def test_auc_of_a_rate_that_alternates_is_its_step_over_each_d2():
    rr_ms, time_s = np.tile([1000.0, 750], 50), np.arange(100.0)
    assert auc_bpm(rr_ms, time_s, np.ones(100, bool)) == pytest.approx(sum(20 / d2 for d2 in D2))


def test_a_clock_that_jumps_by_a_century_changes_nothing():
    rr_ms, time_s = timed([750] * 800)
    time_s[400:] += 60 * 50_000_000
    assert beats_per_minute(rr_ms, time_s).tolist() == [80] * 10


@pytest.mark.parametrize("count", [0, 1, 10])
def test_a_few_beats_give_no_value(count):
    rr_ms, time_s = timed([800] * count)
    with pytest.raises(NotComputableError):
        most_frequent_bpm(count_minutes(rr_ms, time_s))
    with pytest.raises(NotComputableError):
        auc_bpm(rr_ms, time_s, np.ones(count, bool))
