"""How breathing is read from the heart beat."""

from typing import Self

from pydantic import model_validator

from ...messages import Message
from ..fields import FloatRange, Settings, setting


class BreathingSettings(Settings):
    use_ecg: bool = setting(
        True,
        "Rate from the ECG's shape",
        "The QRS amplitude helps to estimate the breathing rate, if there is an ECG.",
    )
    rate_range_per_min: FloatRange = setting(
        (6.0, 40.0), "Range of the rate (1/min)", "The breathing rate is sought within this range."
    )
    least_trust_pct: float = setting(
        25.0,
        "Least trust (%)",
        "A breathing rate with less trust gets a warning. Without an ECG, the limit is doubled.",
        ge=0,
        le=100,
    )
    bridge_s: float = setting(
        5.0,
        "Straight line from (s)",
        "A longer time without NN intervals is bridged by a straight line instead of a spline.",
        gt=0,
    )
    long_window_s: float = setting(
        120.0,
        "Long window (s)",
        "DRF, DRP%, WM, WSD and the accompanying HRV measures use windows of this length.",
        ge=60,
        le=600,
    )
    short_window_s: float = setting(
        40.0, "Short window (s)", "DRF40, DRP40%, WM40 and WSD40 use windows of this length.", ge=10, le=600
    )
    periodogram_s: float = setting(
        12.0,
        "Periodogram (s)",
        "The dominant breathing frequency is sought in spectra of this length.",
        ge=6,
        le=60,
    )
    least_share: float = setting(
        0.35,
        "Least share of the power",
        "A frequency with a smaller share of the breathing power cannot count as dominant.",
        ge=0,
        le=1,
    )
    pass_band_hz: FloatRange = setting(
        (0.15, 0.5),
        "Breathing band (Hz)",
        "The intervals are filtered to this band, and DRF is sought within it.",
    )
    weighted_band_hz: FloatRange = setting(
        (0.15, 0.4), "Band of WM and WSD (Hz)", "WM and WSD are computed over this band."
    )
    slow_ratio: float = setting(
        10.0,
        "Warn at LF/HF of",
        "Above this LF/HF ratio, a warning says that breathing may be too slow to measure.",
        gt=0,
    )

    @model_validator(mode="after")
    def _bands_fit(self) -> Self:
        for low_hz, high_hz in (self.pass_band_hz, self.weighted_band_hz):
            if low_hz < 0.04 or high_hz > 0.95 or round(high_hz - low_hz, 6) < 0.1:
                cause = Message("A band must lie within 0.04 to 0.95 Hz, and be at least 0.1 Hz wide.")
                raise ValueError(cause)
        if self.rate_range_per_min[0] < 4 or self.rate_range_per_min[1] > 55:
            raise ValueError(Message("The range of the rate must lie within 4 to 55 breaths a minute."))
        if self.short_window_s > self.long_window_s:
            raise ValueError(Message("The short window must not be longer than the long one."))
        return self
