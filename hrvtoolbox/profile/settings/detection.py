"""How beats are found in an ECG."""

from typing import Literal

from ..fields import Settings, setting


class DetectionSettings(Settings):
    method: Literal["auto", "pan-tompkins", "gqrs"] = setting("auto", "Detector", "How beats are found.")
