"""Settings."""

from ..fields import Settings


class SpectrumSettings(Settings):
    pass
