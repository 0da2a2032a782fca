"""Settings of the comparison of sections."""

from ..fields import Settings, setting


class SectionSettings(Settings):
    window_intervals: int | None = setting(
        None,
        "Rolling window (intervals)",
        "Time and frequency measures are averaged over windows of this many NN intervals. "
        "If empty, sections are measured whole.",
        ge=30,
    )
    window_step: int = setting(
        10, "Window step (intervals)", "Each window starts this many intervals after the one before.", ge=1
    )
    baseline: str | None = setting(
        None,
        "Baseline",
        "Sections are compared with the one that has this label. If empty, the first is the baseline.",
    )
