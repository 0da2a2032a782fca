import hypothesis
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import interpolate, signal

from hrvtoolbox import measures
from hrvtoolbox.errors import NotComputableError, SettingError
from hrvtoolbox.measures.spectra.autoregressive import ar_density, least_squares_model
from hrvtoolbox.measures.spectra.density import Density
from hrvtoolbox.measures.spectra.fourier import autocorrelation, lomb_scargle
from hrvtoolbox.measures.spectra.tachogram import solve_tridiagonal
from hrvtoolbox.profile import load_profile
from hrvtoolbox.profile.settings.spectrum import SpectrumSettings

METHODS = ("welch", "ar", "lomb", "autocorrelation")
seeds = st.integers(0, 10_000)


def sines(seconds, tones=((0.1, 40), (0.25, 20)), mean_ms=800):
    """Intervals, and their end times, that carry sines of (frequency, amplitude)."""
    time_s = np.arange(1, seconds * 1000 / mean_ms) * mean_ms / 1000
    return mean_ms + sum(size * np.sin(2 * np.pi * hz * time_s) for hz, size in tones), time_s


def noise(seed, size=900):
    return 800 + signal.lfilter([1], [1, -0.7], np.random.default_rng(seed).normal(0, 25, size))


def spectrum(rr_ms, time_s=None, is_nn=None, **settings):
    return measures.spectrum(rr_ms, is_nn, time_s, settings=SpectrumSettings(**settings))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seconds", [130, 300, 900, 8000])
def test_a_sine_has_half_its_squared_amplitude_at_its_own_frequency(method, seconds):
    result = spectrum(*sines(seconds), method=method)
    assert (result.lf_ms2, result.hf_ms2) == pytest.approx((800, 200), rel=0.06)
    assert (result.peak_hz("lf"), result.peak_hz("hf")) == pytest.approx((0.1, 0.25), abs=0.005)
    assert (result.lf_nu, result.hf_nu, result.lf_hf) == pytest.approx((80, 20, 4), rel=0.06)


@pytest.mark.parametrize("method", METHODS)
@hypothesis.settings(max_examples=10)
@given(st.floats(0.012, 0.03), st.floats(0.06, 0.13), st.floats(0.18, 0.3), seeds)
def test_the_band_powers_sum_to_the_variance(method, vlf_hz, lf_hz, hf_hz, seed):
    sizes = np.random.default_rng(seed).uniform(10, 50, 3)
    rr_ms, time_s = sines(900, list(zip((vlf_hz, lf_hz, hf_hz), sizes, strict=True)))
    assert spectrum(rr_ms, time_s, method=method).total_ms2 == pytest.approx(rr_ms.var(), rel=0.04)


@hypothesis.settings(max_examples=10)
@given(seeds)
def test_welch_equals_scipy_on_scipys_spline(seed):
    rr_ms = noise(seed)
    time_s = np.cumsum(rr_ms) / 1000
    samples = interpolate.CubicSpline(time_s, rr_ms)(np.arange(time_s[0], time_s[-1], 0.25))
    _, theirs = signal.welch(samples - samples.mean(), 4, "hann", 1200, detrend=False)
    ours = spectrum(rr_ms).density.ms2_per_hz
    np.testing.assert_allclose(ours, theirs[: ours.size], rtol=1e-6)


@given(seeds, st.integers(2, 400))
def test_cyclic_reduction_solves_the_equations(seed, size):
    rng = np.random.default_rng(seed)
    lower, upper = rng.uniform(-1, 1, (2, size - 1))
    diagonal, right = rng.uniform(2, 4, size), rng.normal(size=size)
    matrix = np.diag(diagonal) + np.diag(lower, -1) + np.diag(upper, 1)
    np.testing.assert_allclose(matrix @ solve_tridiagonal(lower, diagonal, upper, right), right, atol=1e-12)


@hypothesis.settings(max_examples=10)
@given(seeds)
def test_the_fast_lomb_periodogram_equals_scipys(seed):
    rr_ms, kept = noise(seed, 200), np.random.default_rng(seed).random(200) > 0.15
    time_s, values = np.cumsum(rr_ms)[kept] / 1000, rr_ms[kept] - rr_ms[kept].mean()
    step_hz = 1 / (4 * np.ptp(time_s))
    theirs = signal.lombscargle(time_s, values, 2 * np.pi * step_hz * np.arange(1, 300))
    ours = lomb_scargle(time_s, values, step_hz, 300)[1:] / (2 * np.diff(time_s).mean())
    np.testing.assert_allclose(ours, theirs, atol=1e-3 * theirs.max())


@hypothesis.settings(max_examples=10)
@given(seeds)
def test_the_ar_density_equals_the_models_transfer_function(seed):
    samples = noise(seed) - noise(seed).mean()
    runs = np.lib.stride_tricks.sliding_window_view(samples, 9)
    both = np.vstack([runs, runs[:, ::-1]])
    model = [1, *np.linalg.lstsq(both[:, 1:], -both[:, 0], rcond=None)[0]]
    shape = 1 / np.abs(np.fft.fft(model, 4000)) ** 2
    plain = shape[:2001] / shape.mean() * samples.var() / 2
    np.testing.assert_allclose(
        ar_density(samples, 4, np.arange(2001) / 1000, 8, by_aic=False), plain, rtol=1e-3
    )


def test_akaikes_criterion_comes_near_the_order_of_a_known_process():
    samples = signal.lfilter([1], [1, -1.2, 0.7], np.random.default_rng(3).normal(size=5000))
    model = least_squares_model(samples, 16, by_aic=True)
    assert model.size <= 5
    assert model[:3] == pytest.approx([1, -1.2, 0.7], abs=0.03)


@pytest.mark.parametrize("hann", [True, False])
def test_the_autocorrelation_method_equals_its_sum_of_cosines(hann):
    samples, lags = noise(4, 300) - 800, np.arange(-40, 41)
    covariance = np.array([np.mean(samples[abs(k) :] * samples[: 300 - abs(k)]) for k in lags])
    weighted = covariance * (np.hanning(81) if hann else 1)
    plain = [max(weighted @ np.cos(2 * np.pi * k * lags / 300) / 2, 0) for k in range(151)]
    assert autocorrelation(samples, 4, 300, 40, hann=hann) == pytest.approx(plain)


@pytest.mark.parametrize("method", METHODS)
def test_nothing_is_interpolated_across_a_long_gap(method):
    rr_ms, time_s = sines(2400)
    result = spectrum(rr_ms, time_s, is_nn=(time_s < 700) | (time_s > 1500), method=method)
    assert (result.lf_ms2, result.hf_ms2) == pytest.approx((800, 200), rel=0.06)
    assert not np.any((result.window_time_s > 550) & (result.window_time_s < 1650))


def test_a_long_gap_in_the_only_window_leaves_no_spectrum():
    rr_ms, time_s = sines(300)
    assert spectrum(rr_ms, time_s, is_nn=(time_s < 100) | (time_s > 109)).lf_ms2 > 0
    with pytest.raises(NotComputableError, match="long gap"):
        spectrum(rr_ms, time_s, is_nn=(time_s < 100) | (time_s > 112))


def test_the_spline_does_not_swing_across_beats_missing_at_an_end():
    rr_ms = noise(5, 300)
    rr_ms[10:13] = 700, 900, 700
    is_nn = np.ones(300, dtype=bool)
    is_nn[1:10] = False
    assert np.abs(spectrum(rr_ms, is_nn=is_nn).signal.samples_ms).max() < 1000


def test_hf_needs_a_minute_and_lf_100_seconds():
    result = spectrum(*sines(80))
    assert result.hf_ms2 == pytest.approx(200, rel=0.06)
    with pytest.raises(NotComputableError, match="100 s"):
        _ = result.lf_ms2
    with pytest.raises(NotComputableError, match="60 s"):
        spectrum(*sines(50))


def test_a_whole_day_has_ulf_and_a_short_recording_counts_it_as_vlf():
    tones = ((0.0005, 100), (0.01, 30), (0.1, 40))
    day = spectrum(*sines(20 * 3600, tones))
    assert (day.ulf_ms2, day.vlf_ms2, day.total_ms2) == pytest.approx((5000, 450, 6250), rel=0.01)
    short = spectrum(*sines(4000, tones), method="lomb")
    assert short.vlf_ms2 == pytest.approx(5450, rel=0.03)
    with pytest.raises(NotComputableError, match="18 h"):
        _ = short.ulf_ms2


@pytest.mark.parametrize("exponent", [0, -1, -1.5])
def test_the_slope_of_a_day_is_the_exponent_of_its_noise(exponent):
    phases = np.exp(2j * np.pi * np.random.default_rng(6).random(40_001))
    values = np.fft.irfft(np.arange(1, 40_002) ** (exponent / 2) * phases)
    result = spectrum(1000 + 50 * values / values.std(), np.arange(80_000.0))
    assert result.slope == pytest.approx(exponent, abs=0.05)


def test_each_windows_band_power_averages_to_the_whole():
    result = spectrum(noise(7, 2000))
    assert result.window_powers_ms2("lf").mean() == pytest.approx(result.lf_ms2)
    assert result.window_powers_ms2("hf").mean() == pytest.approx(result.hf_ms2)


@hypothesis.settings(max_examples=10)
@given(seeds, st.floats(1, 500))
def test_the_banded_trend_equals_the_matrix_formula(seed, smoothing):
    values, second = noise(seed, 60), np.diff(np.eye(60), 2, axis=0)
    plain = np.linalg.solve(np.eye(60) + smoothing**2 * second.T @ second, values)
    assert measures.smooth_trend(values, smoothing) == pytest.approx(plain)


def test_the_trend_starts_afresh_after_a_break():
    values = np.repeat([700.0, 1000.0], 30)
    assert measures.smooth_trend(values, 500, np.arange(59) == 29) == pytest.approx(values)


@pytest.mark.parametrize("method", ["welch", "lomb"])
@pytest.mark.parametrize(("smoothing", "series", "rate_hz"), [(500, "resampled", 4), (10, "beats", 1.25)])
def test_detrending_damps_each_sine_as_its_filter_predicts(method, smoothing, series, rate_hz):
    tones = ((0.02, 60), (0.06, 40), (0.25, 20))
    result = spectrum(*sines(1800, tones), method=method, detrend_lambda=smoothing, detrend_on=series)
    stiffness = [smoothing**2 * (2 * np.sin(np.pi * hz / rate_hz)) ** 4 for hz, _ in tones]
    expected = [size**2 / 2 * (s / (1 + s)) ** 2 for (_, size), s in zip(tones, stiffness, strict=True)]
    assert (result.vlf_ms2, result.lf_ms2, result.hf_ms2) == pytest.approx(expected, rel=0.05, abs=2)


def test_the_flank_of_lf_is_not_taken_for_the_peak_of_hf():
    density = Density(np.arange(9) / 20, np.array([9, 9, 8, 7, 3, 1, 2, 1, 0.5]))
    assert (density.peak_hz(0.15, 0.4), density.peak_hz(0.04, 0.15)) == (0.3, 0.04)


def test_the_bands_can_be_moved():
    assert spectrum(*sines(600), lf_top_hz=0.3).lf_ms2 == pytest.approx(1000, rel=0.01)


@pytest.mark.parametrize(
    "change", [{"spectrum.lf_top_hz": 0.5}, {"spectrum.hf_top_hz": 3}, {"dfa.short": "1:9"}]
)
def test_impossible_bands_and_boxes_are_refused(change):
    with pytest.raises(SettingError):
        load_profile(None, change)
