"""Settings."""

from ..fields import Settings


class GroupSettings(Settings):
    pass
