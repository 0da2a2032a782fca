"""Settings."""

from ..fields import Settings


class DfaSettings(Settings):
    pass
