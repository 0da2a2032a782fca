"""Plain functions on arrays, one module a family of measures.

`rr_ms` are intervals in milliseconds. `is_nn` says which are normal, `gap_before` which do not follow directly
on the one before, and `time_s` when each ends; `hrvtoolbox.clean` gives all four. A measure that the intervals
cannot give raises `NotComputableError` with the reason. Each name is imported when it is first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .breathing import breathing_course
    from .capacity import ac_ms, dc_ms
    from .ddfa.exponents import dynamic_exponents, range_exponents
    from .detrending import smooth_trend
    from .dfa import dfa_alpha, dfa_fluctuations_ms
    from .entropy import approximate_entropy, multiscale_entropy, sample_entropy
    from .fragmentation import heart_rate_fragmentation
    from .gaussians import gaussian_curves, rgauss, wgauss_bpm
    from .geometry import log_index_per_ms, stress_index, tinn_ms, triangular_index
    from .heart_rate import (
        auc_bpm,
        beats_per_minute,
        count_minutes,
        instantaneous_rate_bpm,
        most_frequent_bpm,
    )
    from .idle_modes import classify_idle_modes
    from .poincare import poincare_plot
    from .spectra.estimate import spectrum
    from .time_domain import (
        breath_cycle_ms,
        hr_extremes_bpm,
        mean_hr_bpm,
        mean_nn_ms,
        nn50,
        pnn20_pct,
        pnn50_pct,
        rmssd_ms,
        sd_hr_bpm,
        sdann_ms,
        sdnn_index_ms,
        sdnn_ms,
        sdsd_ms,
    )
    from .turbulence import heart_rate_turbulence

_NAMES_IN = {
    "breathing": ("breathing_course",),
    "capacity": ("ac_ms", "dc_ms"),
    "ddfa.exponents": ("dynamic_exponents", "range_exponents"),
    "detrending": ("smooth_trend",),
    "dfa": ("dfa_alpha", "dfa_fluctuations_ms"),
    "entropy": ("approximate_entropy", "multiscale_entropy", "sample_entropy"),
    "fragmentation": ("heart_rate_fragmentation",),
    "gaussians": ("gaussian_curves", "rgauss", "wgauss_bpm"),
    "geometry": ("log_index_per_ms", "stress_index", "tinn_ms", "triangular_index"),
    "heart_rate": (
        "auc_bpm",
        "beats_per_minute",
        "count_minutes",
        "instantaneous_rate_bpm",
        "most_frequent_bpm",
    ),
    "idle_modes": ("classify_idle_modes",),
    "poincare": ("poincare_plot",),
    "spectra.estimate": ("spectrum",),
    "time_domain": (
        "breath_cycle_ms",
        "hr_extremes_bpm",
        "mean_hr_bpm",
        "mean_nn_ms",
        "nn50",
        "pnn20_pct",
        "pnn50_pct",
        "rmssd_ms",
        "sd_hr_bpm",
        "sdann_ms",
        "sdnn_index_ms",
        "sdnn_ms",
        "sdsd_ms",
    ),
    "turbulence": ("heart_rate_turbulence",),
}
_HOMES = {name: module for module, names in _NAMES_IN.items() for name in names}

__all__ = [
    "ac_ms", "approximate_entropy", "auc_bpm", "beats_per_minute", "breath_cycle_ms", "breathing_course",
    "classify_idle_modes", "count_minutes", "dc_ms", "dfa_alpha", "dfa_fluctuations_ms", "dynamic_exponents",
    "gaussian_curves", "heart_rate_fragmentation", "heart_rate_turbulence", "hr_extremes_bpm",
    "instantaneous_rate_bpm", "log_index_per_ms", "mean_hr_bpm", "mean_nn_ms", "most_frequent_bpm",
    "multiscale_entropy", "nn50", "pnn20_pct", "pnn50_pct", "poincare_plot", "range_exponents", "rgauss",
    "rmssd_ms", "sample_entropy", "sd_hr_bpm", "sdann_ms", "sdnn_index_ms", "sdnn_ms", "sdsd_ms", "smooth_trend",
    "spectrum", "stress_index", "tinn_ms", "triangular_index", "wgauss_bpm",
]  # fmt: skip


def __getattr__(name: str) -> Any:
    if name in _HOMES:
        return getattr(import_module(f".{_HOMES[name]}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
