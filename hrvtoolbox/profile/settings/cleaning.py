"""Which intervals count as normal."""

from ..fields import Settings, setting


class CleaningSettings(Settings):
    method: str = setting("auto", "Method", "The rule that marks intervals.")
    long_gap_s: float = setting(10.0, "Long gap (s)", "No spectrum, DDFA or breathing measure reaches across a longer time without a normal interval.", gt=0)
