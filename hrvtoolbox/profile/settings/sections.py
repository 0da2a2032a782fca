"""Settings of the comparison of sections."""

from ..fields import Settings, setting


class SectionSettings(Settings):
    window_intervals: int | None = setting(
        None,
        "Rolling window (intervals)",
        "Take each time and frequency measure as its mean over windows of this many normal intervals. "
        "Empty: measure each section whole.",
        ge=30,
    )
    window_step: int = setting(
        10, "Window step (intervals)", "How far one rolling window starts after the one before.", ge=1
    )
    baseline: str | None = setting(
        None, "Baseline", "The label of the section that the others are compared with. Empty: the first."
    )
