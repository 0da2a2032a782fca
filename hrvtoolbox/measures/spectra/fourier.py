"""Estimates of a power density by Fourier transform, in ms²/Hz, for a series with its mean removed."""

from functools import lru_cache

import numpy as np

from ...arrays import Floats, phasors

# Lomb's sums are taken on a grid of this many points to a cycle of the highest frequency: errors under 0.1 %.
_LOMB_GRID = 8


def hann_periodograms(windows: Floats, rate_hz: float, count: int) -> Floats:
    """The first `count` points of each row's periodogram under a Hann taper, spaced rate / length."""
    taper = _hann(windows.shape[1])
    transform = np.fft.rfft(windows * taper)[:, :count]
    density = (transform.real**2 + transform.imag**2) * (2 / (rate_hz * (taper @ taper)))
    # As in Kubios and scipy, 0 Hz is not doubled: it has no mirror image.
    density[:, 0] /= 2
    return density


def periodogram(samples: Floats, rate_hz: float) -> tuple[Floats, Floats]:
    """Frequencies and density with no taper, so that every hour of a day weighs the same."""
    size = 2 * fast_length((samples.size + 1) // 2)
    transform = np.fft.rfft(samples, size)
    return frequencies_hz(transform.size, rate_hz / size), (transform.real**2 + transform.imag**2) * (
        2 / (rate_hz * samples.size)
    )


def autocorrelation(samples: Floats, rate_hz: float, size: int, lags: int, *, hann: bool) -> Floats:
    """The transform of the unbiased autocorrelation (Blackman and Tukey 1958), spaced rate / `size`."""
    lags = min(lags, samples.size - 1, size - 1)
    padded = fast_length(samples.size + lags)
    lag = np.arange(lags + 1)
    covariance = np.fft.irfft(np.abs(np.fft.rfft(samples, padded)) ** 2, padded)[: lags + 1] / (
        samples.size - lag
    )
    if hann:
        covariance *= 0.5 + 0.5 * np.cos(np.pi * lag / lags)
    return np.maximum(2 * np.fft.rfft(covariance, size).real - covariance[0], 0) * (2 / rate_hz)


def lomb_scargle(time_s: Floats, values: Floats, step_hz: float, count: int) -> Floats:
    """Lomb's periodogram at 0, 1, 2… times `step_hz`, with its sums taken by FFT (Press and Rybicki 1989)."""
    n = values.size
    cycles = (time_s - time_s[0]) * step_hz
    signal, doubled = (
        _uneven_transform(cycles, values, count),
        _uneven_transform(2 * cycles, np.ones(n), count),
    )
    # Lomb's shift of time makes the sines and the cosines orthogonal.
    shifted = signal * phasors(-0.5 * np.angle(doubled))
    overlap = np.minimum(np.abs(doubled), n * (1 - 1e-3))
    power = shifted.real**2 / (n + overlap) + shifted.imag**2 / (n - overlap)
    return power * (2 * (time_s[-1] - time_s[0]) / (n - 1))


def _uneven_transform(cycles: Floats, weights: Floats, count: int) -> np.ndarray:
    """Σ weight · exp(−2πi · k · cycle) for k under `count`, spread on a grid by a cubic B-spline."""
    size = fast_length(_LOMB_GRID * count)
    place = cycles * size
    cell = place.astype(np.int64)
    x = place - cell
    y = 1 - x
    x2, y2 = x * x, y * y
    spread = np.array([y2 * y, 4 + x2 * (3 * x - 6), 4 + y2 * (3 * y - 6), x2 * x]) * weights
    cells = (cell + np.arange(-1, 3)[:, np.newaxis]) % size
    return np.fft.rfft(np.bincount(cells.ravel(), spread.ravel(), size))[:count] * _spline_gain(size, count)


@lru_cache(maxsize=8)
def _spline_gain(size: int, count: int) -> Floats:
    return 1 / (6 * np.sinc(np.arange(count) / size) ** 4)


@lru_cache(maxsize=8)
def _hann(size: int) -> Floats:
    """The periodic form, under which a window's offset from the mean stays in the first two points."""
    return 0.5 - 0.5 * np.cos(2 * np.pi * np.arange(size) / size)


def frequencies_hz(count: int, step_hz: float) -> Floats:
    return np.linspace(0, (count - 1) * step_hz, count, dtype=np.float64)


def fast_length(size: int) -> int:
    """The least length from `size` up with only small factors, at which an FFT is quick."""
    return min(odd << (-(-size // odd) - 1).bit_length() for odd in (1, 3, 5, 9, 15, 25, 27, 45))
