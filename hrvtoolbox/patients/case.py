"""All that norms and findings need to know of one recording and its patient."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..beats.series import CleanSeries
from ..messages import NO_MESSAGE, Message
from ..profile.settings.spectrum import SpectrumSettings
from ..recording import Sex

#: From this share of the readable time outside sinus rhythm, no value is set against a norm.
_OUTSIDE_SINUS_PCT = 50


@dataclass(frozen=True)
class Case:
    """One recording's measures, with its patient's age, sex and pacemaker. It can be the key of a cache."""

    values: Mapping[str, Any]
    age: float | None = None
    sex: Sex = ""
    pacemaker: bool = False
    #: Why there are no measures, if the file failed or has not been analysed.
    failure: Message = NO_MESSAGE
    #: The slow trend, which is most of a day's SDNN, was taken out of every measure.
    detrended: bool = False
    #: The dangerous rhythms that the file labels and no measure shows, such as heart block.
    labelled_danger: Message = NO_MESSAGE

    def __hash__(self) -> int:
        return hash((self.age, self.failure, self.values.get("duration_h"), self.values.get("sdnn_ms")))

    def __getitem__(self, column: str) -> float:
        """A measure; NaN if there is none."""
        value = self.values.get(column, math.nan)
        return math.nan if isinstance(value, str | None) else float(value)

    @property
    def why_no_verdict(self) -> Message:
        """Why the rhythm rules out every comparison with a norm; empty if it does not."""
        if self.pacemaker:
            return Message("Norms do not apply to a patient with a pacemaker.")
        if (outside_pct := 100 - self["sinus_pct"]) >= _OUTSIDE_SINUS_PCT:
            return Message(
                "Norms do not apply: {pct:.0f} % of the time is outside sinus rhythm.", pct=outside_pct
            )
        return NO_MESSAGE


def detrends_all(settings: SpectrumSettings) -> bool:
    """Whether the slow trend is taken out of the time-domain and nonlinear measures too."""
    return settings.detrend_all and settings.detrend_lambda > 0


def series_case(series: CleanSeries, values: Mapping[str, Any], settings: SpectrumSettings) -> Case:
    """The case of a series in memory, whose patient's age and sex do not matter."""
    rhythm = series.rhythm
    own = {"sinus_pct": 100 - rhythm.outside_sinus_pct} if rhythm else {}
    return Case(
        {**values, **own}, pacemaker=bool(rhythm and rhythm.pacemaker), detrended=detrends_all(settings)
    )
