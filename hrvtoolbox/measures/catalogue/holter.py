"""The family `holter`."""

from ...beats.series import CleanSeries
from ...profile import Profile
from .entry import Family, Sheet


def fill(sheet: Sheet, series: CleanSeries, profile: Profile) -> None:
    pass


FAMILY = Family("holter", "Whole day", (), fill)
