"""Settings."""

from ..fields import Settings


class ScoreSettings(Settings):
    pass
