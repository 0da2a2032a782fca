"""Settings."""

from ..fields import Settings


class TrainingSettings(Settings):
    pass
