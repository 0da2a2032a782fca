"""Time-domain and geometric measures."""

from ..fields import Settings, setting


class TimeSettings(Settings):
    rate_beats: int = setting(
        5,
        "Beats for the lowest and highest rate",
        "The lowest and highest heart rates are averaged over this many intervals in a row.",
        ge=1,
        le=100,
    )
    breath_window_s: float = setting(
        10.0,
        "Breath window (s)",
        "The estimated breath cycle uses a moving window of this length.",
        ge=3,
        le=60,
    )
    block_s: float = setting(
        300.0,
        "SDANN block (s)",
        "SDANN and the SDNN index use blocks of this length, if NN intervals fill at least half.",
        ge=10,
        le=3600,
    )
    bin_ms: float = setting(
        7.8125,
        "Histogram bin (ms)",
        "The triangular index, TINN and the logarithmic index use bins of this width. "
        "The standard is 1/128 s.",
        ge=1,
        le=100,
    )
    prevent_aliasing: bool = setting(
        True,
        "Prevent aliasing in histograms",
        "Histograms allow for the recorder's sampling rate, which would fill the bins unevenly. "
        "Kubios does not.",
    )
    stress_bin_ms: float = setting(
        50.0, "Stress index bin (ms)", "Baevsky's stress index uses bins of this width.", ge=1, le=500
    )
