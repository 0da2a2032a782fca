"""Settings."""

from ..fields import Settings


class BreathingSettings(Settings):
    pass
