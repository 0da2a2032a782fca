"""The spectrum: its method, its bands and the detrending before it."""

from typing import Literal, Self

from pydantic import model_validator

from ...messages import Message
from ..fields import FloatRange, Settings, setting

SpectrumMethod = Literal["welch", "ar", "lomb", "autocorrelation"]


class SpectrumSettings(Settings):
    method: SpectrumMethod = setting(
        "welch",
        "Method",
        "The spectrum is estimated by Welch's method, an autoregressive model, Lomb-Scargle or the "
        "autocorrelation.",
    )
    ulf_top_hz: float = setting(
        0.003,
        "Top of ULF (Hz)",
        "ULF ends and VLF begins here. In recordings under 18 h, VLF begins at 0.",
        gt=0,
    )
    vlf_top_hz: float = setting(0.04, "Top of VLF (Hz)", "VLF ends and LF begins here.", gt=0)
    lf_top_hz: float = setting(0.15, "Top of LF (Hz)", "LF ends and HF begins here.", gt=0)
    hf_top_hz: float = setting(0.4, "Top of HF (Hz)", "HF and the total power end here.", gt=0)
    resampling_hz: float = setting(
        4.0,
        "Resampling rate (Hz)",
        "The NN intervals are resampled at this rate with a cubic spline.",
        ge=1,
        le=20,
    )
    window_s: float = setting(
        300.0, "Window (s)", "The spectra of windows of this length are averaged.", ge=60, le=7200
    )
    overlap_pct: float = setting(
        50.0, "Overlap (%)", "Each window overlaps the next by this much.", ge=0, le=90
    )
    detrend_lambda: float = setting(
        0.0,
        "Detrending λ",
        "Smoothness priors remove the slow trend: a smaller λ removes more, but 0 removes nothing. "
        "Kubios uses 500.",
        ge=0,
        le=100_000,
    )
    detrend_on: Literal["resampled", "beats"] = setting(
        "resampled", "Series to detrend", "The trend is removed from the resampled series, or beat by beat."
    )
    detrend_all: bool = setting(
        False,
        "Detrend all measures",
        "Time-domain and nonlinear measures are detrended too, as in Kubios. "
        "Whole-day norms for SDNN then do not apply.",
    )
    ar_order: int = setting(16, "AR order", "The autoregressive model has this order.", ge=2, le=50)
    ar_order_by_aic: bool = setting(
        False,
        "Choose the AR order by AIC",
        "Akaike's criterion chooses the autoregressive order, up to the one given.",
    )
    oversampling: int = setting(
        4,
        "Oversampling",
        "Methods other than Welch's space their frequencies this many times more finely.",
        ge=1,
        le=16,
    )
    longest_lag_s: float = setting(
        100.0,
        "Longest lag (s)",
        "The autocorrelation is cut off at this lag. Forcolin 2015 used 10 s.",
        ge=2,
        le=600,
    )
    lag_window: Literal["hann", "none"] = setting(
        "hann",
        "Lag window",
        "This window tapers the autocorrelation. Forcolin 2015 used none, which smears the bands.",
    )
    slope_range_hz: FloatRange = setting(
        (0.0001, 0.01),
        "Range of the slope (Hz)",
        "The log-log slope of a whole day is fitted over this range.",
    )

    @model_validator(mode="after")
    def _bands_fit(self) -> Self:
        if not self.ulf_top_hz < self.vlf_top_hz < self.lf_top_hz < self.hf_top_hz:
            raise ValueError(Message("The bands must rise in the order ULF, VLF, LF, HF."))
        if self.hf_top_hz > self.resampling_hz / 2:
            raise ValueError(Message("HF cannot reach above half the resampling rate."))
        if self.slope_range_hz[0] <= 0:
            raise ValueError(Message("The range of the slope must begin above 0 Hz."))
        return self
