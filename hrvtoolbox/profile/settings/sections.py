"""Settings."""

from ..fields import Settings


class SectionSettings(Settings):
    pass
