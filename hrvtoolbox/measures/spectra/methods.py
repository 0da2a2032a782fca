"""The four estimates of a power density, in ms²/Hz, each for a series with its mean removed."""

from functools import lru_cache

import numpy as np

from ...arrays import Floats

# White noise this far below the signal keeps the AR equations solvable for pure tones and flat stretches.
_AR_NOISE_FLOOR = 1e-11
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
    return np.fft.rfftfreq(size, 1 / rate_hz), (transform.real**2 + transform.imag**2) * (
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


def autoregressive(
    samples: Floats, rate_hz: float, frequency_hz: Floats, order: int, *, by_aic: bool
) -> Floats:
    """The density of an AR model, scaled to the variance, as its mean round each evenly spaced frequency.

    Each mean is an exact integral, from the model's poles: no grid is fine enough for the peak of paced breathing.
    """
    poles = np.roots(ar_coefficients(samples, order, by_aic=by_aic)).astype(complex)
    # Least squares may put a pole on or outside the unit circle; its mirror image gives the same shape.
    radius = np.maximum(np.abs(poles), 1e-300)
    poles *= np.minimum(np.minimum(radius, 1 / radius), 1 - 1e-12) / radius
    apart = poles[:, np.newaxis] - poles + np.eye(poles.size)
    shares = poles ** (poles.size - 1) / (apart * (1 - np.outer(poles, poles))).prod(axis=1)
    step_hz = frequency_hz[1]
    angles = 2 * np.pi / rate_hz * (np.append(frequency_hz, frequency_hz[-1] + step_hz) - step_hz / 2)
    # The poles come in conjugate pairs, so the logarithms of the negative angles are these, conjugated.
    logs = np.log(1 - np.outer(np.exp(1j * angles), poles))
    below = (angles - 2 * (logs @ shares).imag / shares.sum().real) / np.pi
    return np.maximum(np.diff(below), 0) * (samples @ samples / samples.size / step_hz)


def ar_coefficients(samples: Floats, order: int, *, by_aic: bool) -> Floats:
    """(1, a₁ … aₚ) that predict each sample best, both forwards and backwards, by least squares."""
    order = min(order, samples.size // 3)
    runs = np.ascontiguousarray(np.lib.stride_tricks.sliding_window_view(samples, order + 1))
    products = runs.T @ runs
    products = products + products[::-1, ::-1]
    products += _AR_NOISE_FLOOR * products.diagonal().max() * np.eye(order + 1)

    def fit(p: int) -> Floats:
        return np.concatenate([[1], np.linalg.solve(products[1 : p + 1, 1 : p + 1], -products[1 : p + 1, 0])])

    def akaike(model: Floats) -> float:
        return len(runs) * np.log(products[0, : model.size] @ model) + 2 * model.size

    return min(map(fit, range(1, order + 1)), key=akaike) if by_aic else fit(order)


def lomb_scargle(time_s: Floats, values: Floats, step_hz: float, count: int) -> Floats:
    """Lomb's periodogram at 0, 1, 2… times `step_hz`, with its sums taken by FFT (Press and Rybicki 1989)."""
    n = values.size
    cycles = (time_s - time_s[0]) * step_hz
    signal, doubled = (
        _uneven_transform(cycles, values, count),
        _uneven_transform(2 * cycles, np.ones(n), count),
    )
    # Lomb's shift of time makes the sines and the cosines orthogonal.
    shifted = signal * np.exp(-0.5j * np.angle(doubled))
    overlap = np.minimum(np.abs(doubled), n * (1 - 1e-3))
    power = shifted.real**2 / (n + overlap) + shifted.imag**2 / (n - overlap)
    return power * (2 * (time_s[-1] - time_s[0]) / (n - 1))


def _uneven_transform(cycles: Floats, weights: Floats, count: int) -> np.ndarray:
    """Σ weight · exp(−2πi · k · cycle) for k under `count`: spread by a cubic B-spline, which is then divided out."""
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


def fast_length(size: int) -> int:
    """The least length from `size` up with only small factors, at which an FFT is quick."""
    return min(odd << (-(-size // odd) - 1).bit_length() for odd in (1, 3, 5, 9, 15, 25, 27, 45))
