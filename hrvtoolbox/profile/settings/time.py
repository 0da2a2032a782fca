"""Settings."""

from ..fields import Settings


class TimeSettings(Settings):
    pass
