"""Settings."""

from ..fields import Settings


class DdfaSettings(Settings):
    pass
