"""The windows and levels of the Gaussian measures."""

from typing import Literal

from ..fields import Settings, setting


class GaussianSettings(Settings):
    placement: Literal["averaged", "single"] = setting("averaged", "Placement", "Where the minutes begin.")
