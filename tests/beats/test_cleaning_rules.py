from dataclasses import replace
from typing import get_args

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hrvtoolbox.beats.reasons import Reason
from hrvtoolbox.beats.rules.windows import forward_fill, running_quantiles
from hrvtoolbox.profile import Profile
from hrvtoolbox.profile.settings.cleaning import CleaningSettings, Method
from hrvtoolbox.recording import Recording
from hrvtoolbox.rhythm.cleaning import clean
from hrvtoolbox.simulate.day import simulate_day
from tests.locations import INPUTS

METHODS = get_args(Method)
seeds = st.integers(0, 10_000)


def cleaned(rr_ms, method="auto", **settings):
    return clean(Recording.from_intervals(rr_ms), CleaningSettings(method=method, **settings))


def marked(rr_ms, method="auto", **settings):
    return np.flatnonzero(~cleaned(rr_ms, method, **settings).is_nn).tolist()


def steady(*middle, mean=800.0):
    """Sixty quiet intervals, then `middle`, then sixty more."""
    quiet = mean + 10 * np.sin(np.arange(60))
    return np.concatenate([quiet, middle, quiet])


def noisy(seed, size=300):
    rng = np.random.default_rng(seed)
    rr_ms = 800 + np.cumsum(rng.normal(0, 12, size)) + rng.normal(0, 20, size)
    spoilt = rng.random(size) < 0.08
    rr_ms[spoilt] *= rng.uniform(0.3, 2.8, spoilt.sum())
    return np.abs(rr_ms)


def rmssd(series):
    return np.sqrt(np.mean(np.diff(series.rr_ms)[series.is_nn[1:] & series.is_nn[:-1]] ** 2))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("repair", [False, True])
def test_every_method_takes_odd_series_and_never_calls_a_zero_normal(method, repair):
    for rr_ms in ([], [800], [0], [800, 0], [9e6] * 3, [100] * 200, [800, 1e12, 800], [800, -5, 810, 0, 790]):
        series = cleaned(rr_ms, method, repair=repair)
        assert (series.rr_ms[series.is_nn] > 0).all()
        assert (series.reasons[~series.is_nn] > 0).all()


@pytest.mark.parametrize("method", METHODS)
def test_every_method_leaves_a_paced_rhythm_alone(method):
    assert marked([1000.1] * 400, method) == []


@pytest.mark.parametrize("method", [method for method in METHODS if method not in ("none", "labels")])
def test_every_rule_marks_a_missed_beat_and_moves_nothing(method):
    rr_ms = steady(1600)
    series = cleaned(rr_ms, method)
    assert not series.is_nn[60]
    assert (~series.is_nn).sum() <= 2
    assert np.array_equal(series.rr_ms, rr_ms)


def test_labels_marks_what_the_file_says_and_what_is_out_of_range():
    recording = replace(
        Recording.from_intervals([299, 300, 800, 800, 2000, 2001]),
        labelled_normal=np.array([True, True, False, True, True, True]),
    )
    reasons = clean(recording, CleaningSettings(method="labels")).reasons
    assert reasons.tolist() == [Reason.TOO_SHORT, 0, Reason.LABEL, 0, 0, Reason.TOO_LONG]


def test_auto_uses_the_labels_unless_told_not_to():
    recording = replace(Recording.from_intervals(steady()), labelled_normal=np.arange(120) != 7)
    assert clean(recording, CleaningSettings()).reasons[7] == Reason.LABEL
    blind = Profile().with_settings({"cleaning.auto.use_labels": "false"}).cleaning
    assert clean(recording, blind).is_nn.all()


@pytest.mark.parametrize("method", ["auto", "lipponen"])
@pytest.mark.parametrize(
    ("middle", "reason"),
    [((550, 1050), Reason.ECTOPIC), ((1600,), Reason.MISSED_BEAT), ((300, 500), Reason.EXTRA_BEAT)],
)
def test_faults_are_called_by_their_names(method, middle, reason):
    assert cleaned(steady(*middle), method).reasons[60 : 60 + len(middle)].tolist() == [reason] * len(middle)


def test_auto_marks_both_pieces_of_an_unevenly_split_interval():
    assert cleaned(steady(730, 70)).reasons[60:62].tolist() == [Reason.EXTRA_BEAT] * 2


def test_auto_marks_a_salvo_and_its_pause():
    assert marked(steady(450, 440, 445, 450, 440, 1000)) == list(range(60, 66))


def test_auto_finds_the_sinus_intervals_among_frequent_couplets():
    rr_ms = np.tile([930.0, 935, 480, 445, 950], 60)
    series = cleaned(rr_ms)
    assert set(rr_ms[series.is_nn]) == {930, 935}


def test_auto_marks_all_of_a_long_bigeminy():
    assert marked(steady(*[560, 1040] * 100)) == list(range(60, 260))


def test_auto_takes_no_step_across_a_gap():
    rr_ms = np.array([900.0] * 50 + [770] + [900] * 50)
    gaps = np.isin(np.arange(101), [50, 51])
    assert marked(rr_ms) == [50, 51]
    assert clean(replace(Recording.from_intervals(rr_ms), gap_before=gaps), CleaningSettings()).is_nn.all()


@pytest.mark.parametrize(("beats_a_breath", "swing"), [(4, 0.12), (5, 0.18), (10, 0.28)])
def test_auto_spares_the_swings_of_a_young_sleeper(beats_a_breath, swing):
    rng = np.random.default_rng(0)
    phase = np.cumsum(rng.normal(1, 0.05, 600)) * 2 * np.pi / beats_a_breath
    series = cleaned(1100 * (1 + swing * np.sin(phase)) + rng.normal(0, 10, 600))
    assert series.is_nn.mean() > 0.99
    assert series.warnings == ()


def test_auto_spares_a_heart_rate_of_230():
    assert marked(steady(mean=260.0)) == []


def test_auto_finds_the_ectopic_beats_of_a_day_without_its_labels():
    day = simulate_day(seed=3, hours=6, ectopic_per_hour=60)
    series = clean(replace(day, labels=None, labelled_normal=None), CleaningSettings())
    assert not series.is_nn[~day.labelled_normal].any()
    assert series.is_nn[day.labelled_normal].mean() > 0.999


@pytest.mark.parametrize(
    ("name", "method", "n_nn", "tolerance"),
    [
        ("bad_start.txt", "auto", 404, 0.01),
        ("bad_start.txt", "previous-five", 404, 0.01),
        ("bad_start.txt", "percent-change", 404, 0.01),
        ("rate_jump.txt", "previous-five", 717, 0.03),
        ("rate_jump.txt", "percent-change", 717, 0.03),
        ("rate_jump.txt", "neighbours", 717, 0.03),
        ("rate_jump.txt", "auto", 717, 0.01),
        ("deep_breathing.txt", "auto", 336, 0),
        ("hard_exercise.txt", "auto", 985, 0),
    ],
)
def test_known_traps_keep_their_normal_intervals(name, method, n_nn, tolerance):
    assert cleaned(np.loadtxt(INPUTS / name), method).is_nn.sum() == pytest.approx(n_nn, rel=tolerance)


@pytest.mark.parametrize("repair", [False, True])
def test_three_faults_do_not_change_rmssd(repair):
    series = cleaned(np.loadtxt(INPUTS / "extra_missed_ectopic.txt"), repair=repair)
    assert rmssd(series) == pytest.approx(22.6995, rel=0.03)


def test_neighbours_does_not_eat_its_way_out_from_a_jump_in_rate():
    assert len(marked([500.0] * 1000 + [1100.0] * 1000, "neighbours")) < 20


def test_the_threshold_grows_with_the_mean_interval():
    assert marked([500.0] * 20 + [630] + [500] * 20 + [620] + [500] * 20, "threshold") == [20]
    assert marked([1000.0] * 20 + [1260] + [1000] * 20 + [1240] + [1000] * 20, "threshold") == [20]


@given(seeds, st.integers(1, 120), st.integers(1, 40))
def test_running_quantiles_equal_plain_ones(seed, size, width):
    values = noisy(seed, size)
    span = min(width, size)
    firsts = np.clip(np.arange(size) - span // 2, 0, size - span)
    plain = [np.quantile(values[first : first + span], [0.25, 0.5]) for first in firsts]
    assert np.transpose(running_quantiles(values, width, [0.25, 0.5])) == pytest.approx(np.array(plain))


@given(seeds, st.integers(21, 120), st.integers(1, 4), st.sampled_from([0.75, 0.9, 1]))
def test_a_high_quantile_of_every_few_windows_equals_the_plain_one(seed, size, step, share):
    values = noisy(seed, size)
    windows = np.clip((np.arange(size) - 10 + step // 2) // step, 0, (size - 21) // step)
    plain = [np.quantile(values[step * window :][:21], share) for window in windows]
    assert running_quantiles(values, 21, [share], step)[0] == pytest.approx(plain)


@given(st.lists(st.booleans(), min_size=1).filter(any))
def test_forward_fill_repeats_the_last_known_value(known):
    places = np.flatnonzero(known)
    plain = [max(places[places <= place], default=places[0]) for place in range(len(known))]
    assert forward_fill(places.astype(float), np.array(known)).tolist() == plain


def far_from_neighbours(rr_ms, rows, each_side):
    far = []
    for place, row in enumerate(rows):
        mean = np.mean(
            rr_ms[rows[max(place - each_side, 0) : place] + rows[place + 1 : place + 1 + each_side]]
        )
        if abs(rr_ms[row] - mean) > 0.2 * mean:
            far.append(row)
    return far


@given(seeds)
def test_physionet_equals_its_plain_twin(seed):
    rr_ms = noisy(seed, 120)
    rows = [row for row, value in enumerate(rr_ms) if 400 <= value <= 2000]
    normal = set(rows) - set(far_from_neighbours(rr_ms, rows, 20))
    assert marked(rr_ms, "physionet") == sorted(set(range(120)) - normal)


@given(seeds)
def test_neighbours_equals_its_plain_twin(seed):
    rr_ms = noisy(seed, 120)
    rows = [row for row, value in enumerate(rr_ms) if 300 <= value <= 2000]
    while far := far_from_neighbours(rr_ms, rows, 5):
        rows = [row for row in rows if row not in far]
    assert marked(rr_ms, "neighbours", neighbours={"reach": 1000}) == sorted(set(range(120)) - set(rows))


@given(seeds, st.sampled_from([("previous-five", 5, 250, 0), ("percent-change", 4, 0, 0.3)]))
def test_the_running_mean_rules_equal_their_plain_twin(seed, rule):
    method, beats, limit_ms, share = rule
    rr_ms = noisy(seed)
    rr_ms[150:] *= 1.6
    good, bad, in_a_row = [np.median(rr_ms[:11])] * beats, [], 0
    for row, value in enumerate(rr_ms):
        if in_a_row == 10:
            good, in_a_row = [np.median(rr_ms[min(row, 289) :][:11])] * beats, 0
        mean = np.mean(good[-beats:])
        if abs(value - mean) > limit_ms + share * mean:
            bad.append(row)
            in_a_row += 1
        else:
            good.append(value)
            in_a_row = 0
    assert marked(rr_ms, method) == bad


@given(seeds)
def test_standard_deviation_equals_its_plain_twin(seed):
    rr_ms = noisy(seed, 1200)
    block = (np.cumsum(rr_ms) - rr_ms[0]) // 300_000
    far = np.zeros(1200, dtype=bool)
    for number in np.unique(block):
        values = rr_ms[block == number]
        if values.size > 1:
            far[block == number] = np.abs(values - values.mean()) > 5 * values.std(ddof=1)
    assert marked(rr_ms, "standard-deviation") == np.flatnonzero(far).tolist()


@given(seeds)
def test_lipponen_equals_its_plain_twin(seed):
    rr, size = noisy(seed, 110), 110

    def window(values, j, width):
        first = min(max(j - width // 2, 0), size - width)
        return sorted(values[first : first + width])

    def thresholds(values):
        ordered = [window(values, j, 91) for j in range(size)]
        return np.array([max(5.2 * (w[67] + w[68] - w[22] - w[23]) / 4, 50) for w in ordered])

    steps = np.diff(rr, prepend=rr[0])
    d = [*(steps / thresholds(steps)), 0, 0, 0]
    median = np.array([window(rr, j, 11)[5] for j in range(size)])
    offsets = np.where(rr < median, 2 * (rr - median), rr - median)
    near = thresholds(offsets)
    bad = set()
    for j in range(size):
        if (d[j] > 1 and max(d[j - 1], d[j + 1]) < -0.13 * d[j] - 0.17) or (
            d[j] < -1 and min(d[j - 1], d[j + 1]) > -0.13 * d[j] + 0.17
        ):
            bad |= {j - 1, j}
    for j in set(range(size)) - bad:
        short = offsets[j] < -3 * near[j] or (d[j] < -1 and max(d[j + 1], d[j + 2]) > 1)
        if short or offsets[j] > 3 * near[j] or (d[j] > 1 and min(d[j + 1], d[j + 2]) < -1):
            bad.add(j)
        if short and j + 1 < size and abs(rr[j] + rr[j + 1] - median[j]) < near[j]:
            bad.add(j + 1)
    assert marked(rr, "lipponen") == sorted(bad)
