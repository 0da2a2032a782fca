import hypothesis
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hrvtoolbox import measures
from hrvtoolbox.errors import DataError, NotComputableError
from hrvtoolbox.measures.geometry import Histogram, fit_triangle, nn_histogram

seeds = st.integers(0, 10_000)


def marked_series(seed, size=700):
    rng = np.random.default_rng(seed)
    rr_ms = np.round(rng.uniform(450, 1200) + rng.normal(0, 40, size))
    gap_before = rng.random(size) < 0.01
    return rr_ms, rng.random(size) > 0.1, gap_before, np.cumsum(rr_ms / 1000 + 7.3 * gap_before)


def test_a_step_counts_only_between_normal_neighbours_with_no_gap():
    rr_ms = [800, 830, 400, 900, 960, 700, 740]
    is_nn = [True, True, False, True, True, True, True]
    gap_before = [False, False, False, False, False, True, False]
    assert measures.rmssd_ms(rr_ms, is_nn, gap_before) == pytest.approx(np.sqrt((30**2 + 60**2 + 40**2) / 3))
    assert measures.sdsd_ms(rr_ms, is_nn, gap_before) == pytest.approx(np.std([30, 60, 40], ddof=1))
    assert measures.nn50(rr_ms, is_nn, gap_before) == 1
    assert measures.pnn50_pct(rr_ms, is_nn, gap_before) == pytest.approx(100 / 3)
    assert measures.pnn20_pct(rr_ms, is_nn, gap_before) == 100


def test_a_step_of_50_ms_with_a_rounding_error_is_not_over_50():
    assert measures.nn50(1000 * np.diff(np.cumsum([0.8, 0.85] * 500))) == 0


def test_heart_rates_follow_from_the_intervals():
    rr_ms = [1000] * 5 + [500] * 4 + [300, 500]
    is_nn = [True] * 9 + [False, True]
    assert measures.mean_hr_bpm(rr_ms, is_nn) == 80
    assert measures.sd_hr_bpm(rr_ms, is_nn) == pytest.approx(np.std([60] * 5 + [120] * 5, ddof=1))
    assert measures.hr_extremes_bpm(rr_ms, is_nn) == (60, 100)
    assert measures.hr_extremes_bpm(rr_ms, is_nn, beats=1) == (60, 120)


def test_values_that_are_no_intervals_are_never_normal():
    assert measures.mean_nn_ms([800, np.nan, 0, -5, np.inf, 900]) == 850


@pytest.mark.parametrize(
    "call",
    [
        lambda: measures.sdnn_ms([[800, 900]]),
        lambda: measures.sdnn_ms([800, 900], [True]),
        lambda: measures.sdann_ms([800, 900], None, [2, 1]),
    ],
)
def test_arrays_that_do_not_fit_are_refused(call):
    with pytest.raises(DataError):
        call()


@hypothesis.settings(max_examples=10)
@given(seeds)
def test_blocks_equal_the_plain_version(seed):
    rr_ms, is_nn, _, time_s = marked_series(seed)
    is_nn[100:150] = False
    block = np.floor(np.round(time_s - time_s[0], 6) / 60)
    parts = [rr_ms[is_nn & (block == k)] for k in np.unique(block)]
    parts = [part for part in parts if part.sum() >= 30_000]
    assert measures.sdann_ms(rr_ms, is_nn, time_s, block_s=60) == pytest.approx(
        np.std([p.mean() for p in parts], ddof=1)
    )
    assert measures.sdnn_index_ms(rr_ms, is_nn, time_s, block_s=60) == pytest.approx(
        np.mean([p.std(ddof=1) for p in parts])
    )


@hypothesis.settings(max_examples=10)
@given(seeds)
def test_the_breath_cycle_equals_the_plain_version(seed):
    rr_ms, is_nn, _, time_s = marked_series(seed, 200)
    nn_ms, ends_s = rr_ms[is_nn], time_s[is_nn]
    windows = [
        nn_ms[(ends_s <= end_s) & (np.round(end_s - ends_s, 6) < 10)]
        for end_s in ends_s
        if round(end_s - ends_s[0] + nn_ms[0] / 1000, 6) >= 10
    ]
    plain = np.mean([np.ptp(window) for window in windows if window.sum() >= 5000])
    assert measures.breath_cycle_ms(rr_ms, is_nn, time_s) == pytest.approx(plain)


def test_a_triangular_histogram_gives_back_its_base_and_its_index():
    heights = [2, 4, 6, 8, 7, 6, 5, 4, 3, 2, 1]
    rr_ms = np.repeat((np.arange(100, 111) + 0.5) * 7.8125, heights)
    assert measures.tinn_ms(rr_ms) == pytest.approx(12 * 7.8125)
    assert measures.triangular_index(rr_ms) == pytest.approx(48 / 8)


@hypothesis.settings(max_examples=10)
@given(seeds)
def test_the_triangle_is_the_best_of_all_pairs_of_corners(seed):
    counts = np.pad(np.random.default_rng(seed).gamma(2, 10, 9), 20)
    peak, bins = counts.argmax(), np.arange(counts.size)

    def error(corners):
        return np.sum((counts - np.interp(bins, [corners[0], peak, corners[1]], [0, counts[peak], 0])) ** 2)

    left, right = min(((a, b) for a in range(peak) for b in range(peak + 1, counts.size)), key=error)
    assert fit_triangle(Histogram(1.0, counts)).tinn_ms == right - left


@pytest.mark.parametrize("rate_hz", [100, 128, 200, 250, 256, 1000])
@pytest.mark.parametrize("to_whole_ms", [np.round, np.floor, np.asarray])
def test_the_triangular_index_does_not_depend_on_the_recorder(rate_hz, to_whole_ms):
    true_ms = np.random.default_rng(1).normal(800, 50, 100_000)
    recorded_ms = to_whole_ms(np.round(true_ms * rate_hz / 1000) * 1000 / rate_hz)
    assert measures.triangular_index(recorded_ms) == pytest.approx(50 * np.sqrt(2 * np.pi) / 7.8125, rel=0.04)


def test_plain_bins_put_two_steps_of_rounded_128_hz_data_together():
    rr_ms = np.round(np.repeat(np.arange(96, 112), 10) * 7.8125)
    assert nn_histogram(rr_ms).counts.max() == 10
    assert nn_histogram(rr_ms, prevent_aliasing=False).counts.max() == 20


@pytest.mark.parametrize("step_ms", [0.001, 7.8125])
def test_exponential_steps_give_back_their_rate(step_ms):
    steps_ms = np.random.default_rng(2).laplace(0, 40, 50_000)
    rr_ms = np.column_stack(
        [np.full(steps_ms.size, 1000), 1000 + np.round(steps_ms / step_ms) * step_ms]
    ).ravel()
    assert measures.log_index_per_ms(rr_ms) == pytest.approx(1 / 40, rel=0.04)


def test_the_stress_index_follows_baevskys_formula():
    rr_ms = [720] * 5 + [810] * 30 + [920] * 15
    assert measures.stress_index(rr_ms) == pytest.approx(np.sqrt(60 / (2 * 0.825 * 0.2)))


def test_the_poincare_plot_of_an_alternating_rhythm_has_width_and_no_length():
    plot = measures.poincare_plot([800, 860] * 50 + [800])
    assert plot.sd1_ms == pytest.approx(60 * np.sqrt(100 / 99) / np.sqrt(2))
    assert plot.sd2_ms == 0
    with pytest.raises(NotComputableError):
        _ = plot.sd1_sd2


def test_every_public_name_exists_and_none_hides_a_module():
    assert all(callable(getattr(measures, name)) for name in measures.__all__)
