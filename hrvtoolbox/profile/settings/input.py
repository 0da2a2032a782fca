"""How files are read."""

from typing import Literal

from ..fields import Settings, setting


class InputSettings(Settings):
    unit: Literal["auto", "ms", "s"] = setting("auto", "Unit", "The unit of the numbers in a text file.")
    sampling_rate: float | None = setting(None, "Sampling rate (Hz)", "For sample numbers and ECG samples.", gt=0)
    channel: str | None = setting(None, "ECG channel", "The lead to find beats in. Empty: the cleanest.")
