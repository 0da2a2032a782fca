"""Settings."""

from ..fields import Settings


class CalibrationSettings(Settings):
    pass
