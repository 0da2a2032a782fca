"""Settings."""

from ..fields import Settings


class EntropySettings(Settings):
    pass
