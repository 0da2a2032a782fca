"""Settings."""

from ..fields import Settings


class EpochSettings(Settings):
    pass
