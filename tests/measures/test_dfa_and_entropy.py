import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal, special

from hrvtoolbox import measures
from hrvtoolbox.errors import NotComputableError

seeds = st.integers(0, 10_000)


def plain_entropies(values, m, tolerance):
    def matches(length):
        patterns = np.lib.stride_tricks.sliding_window_view(values, length)
        return np.abs(patterns[:, None] - patterns).max(axis=2) <= tolerance

    shorter, longer = matches(m), matches(m + 1)
    apen = np.log(shorter.mean(axis=1)).mean() - np.log(longer.mean(axis=1)).mean()
    return apen, np.log(np.triu(shorter[:-1, :-1], 1).sum() / np.triu(longer, 1).sum())


def test_fluctuations_equal_the_plain_version_on_a_day_that_drifts_far(day):
    walk, boxes = np.cumsum(day.rr_ms - day.rr_ms.mean()), [4, 7, 64]
    plain = [np.sqrt(np.mean(signal.detrend(walk[: walk.size // n * n].reshape(-1, n)) ** 2)) for n in boxes]
    assert measures.dfa_fluctuations_ms(day.rr_ms, boxes) == pytest.approx(plain, rel=1e-9)


def test_white_noise_scales_as_a_half_and_its_sum_as_one_and_a_half():
    white = np.random.default_rng(1).normal(0, 1, 20_000)
    assert measures.dfa_alpha(800 + white, boxes=(16, 64)) == pytest.approx(0.5, abs=0.04)
    assert measures.dfa_alpha(800 + white.cumsum(), boxes=(16, 64)) == pytest.approx(1.5, abs=0.04)


def test_an_exponent_needs_two_of_its_largest_boxes():
    with pytest.raises(NotComputableError, match="128"):
        measures.dfa_alpha(np.random.default_rng(1).normal(800, 20, 127), boxes=(16, 64))


@given(seeds, st.sampled_from([63, 64, 65, 127, 128, 256, 257, 258, 259, 300]), st.integers(1, 3))
def test_the_entropies_equal_the_plain_version(seed, size, m):
    values = np.random.default_rng(seed).normal(800, 40, size).round(seed % 3 - 1)
    ours = (
        measures.approximate_entropy(values, m=m, r_sd=0.7),
        measures.sample_entropy(values, m=m, r_sd=0.7),
    )
    assert ours == pytest.approx(plain_entropies(values, m, 0.7 * values.std(ddof=1)))


def test_entropy_is_the_same_with_a_numpy_that_cannot_count_bits(monkeypatch):
    monkeypatch.delattr(np, "bitwise_count", raising=False)
    values = np.random.default_rng(2).normal(800, 40, 300)
    assert measures.sample_entropy(values) == pytest.approx(
        plain_entropies(values, 2, 0.2 * values.std(ddof=1))[1]
    )


def test_a_long_series_gives_the_mean_over_equal_blocks_that_vary():
    values = np.random.default_rng(3).normal(800, 40, 600)
    each = [plain_entropies(part, 2, 0.2 * part.std(ddof=1))[1] for part in values.reshape(3, 200)]
    assert measures.sample_entropy([*values, *[800] * 200], block=250) == pytest.approx(np.mean(each))


def test_the_multiscale_entropy_of_white_noise_falls_as_theory_says():
    scales = np.arange(1, 6)
    found = measures.multiscale_entropy(np.random.default_rng(4).normal(800, 40, 6000), largest_scale=5)
    assert found == pytest.approx(-np.log(special.erf(0.15 * np.sqrt(scales) / 2)), abs=0.08)
