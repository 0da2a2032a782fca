"""Time-domain and geometric measures."""

from ..fields import Settings, setting


class TimeSettings(Settings):
    rate_beats: int = setting(
        5,
        "Beats for the lowest and highest rate",
        "The lowest and highest heart rate are means over this many normal intervals in a row.",
        ge=1,
        le=100,
    )
    breath_window_s: float = setting(
        10.0, "Breath window (s)", "The moving window of the estimated breath cycle.", ge=3, le=60
    )
    block_s: float = setting(
        300.0,
        "SDANN block (s)",
        "The blocks of SDANN and the SDNN index. A block counts if normal intervals fill half of it.",
        ge=10,
        le=3600,
    )
    bin_ms: float = setting(
        7.8125,
        "Histogram bin (ms)",
        "The bins of the triangular index, TINN and the logarithmic index. The standard is 1/128 s.",
        ge=1,
        le=100,
    )
    prevent_aliasing: bool = setting(
        True,
        "Prevent aliasing in histograms",
        "Allow for the recorder's sampling rate, so that no bin collects two of its steps while the next "
        "stays empty. Turn it off to get the triangular index that Kubios gives.",
    )
    stress_bin_ms: float = setting(
        50.0, "Stress index bin (ms)", "The bins of Baevsky's stress index.", ge=1, le=500
    )
