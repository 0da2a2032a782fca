"""Settings."""

from ..fields import Settings


class HolterSettings(Settings):
    pass
