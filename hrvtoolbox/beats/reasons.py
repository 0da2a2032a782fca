"""Why an interval is not normal."""

from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from ..system.language import tr, translatable

#: One `Reason` an interval.
Reasons = NDArray[np.uint8]


class Reason(IntEnum):
    """Why an interval was marked, even if it was then repaired. Exports write `name.lower()`, people read `text`."""

    NORMAL = 0
    LABEL = 1
    TOO_SHORT = 2
    TOO_LONG = 3
    ECTOPIC = 4
    MISSED_BEAT = 5
    EXTRA_BEAT = 6
    JUMP = 7
    OUTLIER = 8
    MANUAL = 9
    NOT_SINUS = 10
    UNREADABLE = 11
    TOO_LITTLE_SINUS = 12

    @property
    def text(self) -> str:
        return tr(_TEXTS[self])


_TEXTS = {
    Reason.NORMAL: translatable("Normal"),
    Reason.LABEL: translatable("Labelled in the file"),
    Reason.TOO_SHORT: translatable("Too short"),
    Reason.TOO_LONG: translatable("Too long"),
    Reason.ECTOPIC: translatable("Ectopic beat"),
    Reason.MISSED_BEAT: translatable("Missed beat"),
    Reason.EXTRA_BEAT: translatable("False beat"),
    Reason.JUMP: translatable("Sudden change"),
    Reason.OUTLIER: translatable("Unlike its neighbours"),
    Reason.MANUAL: translatable("Rejected by hand"),
    Reason.NOT_SINUS: translatable("Outside sinus rhythm"),
    Reason.UNREADABLE: translatable("Unreadable"),
    Reason.TOO_LITTLE_SINUS: translatable("Too little sinus rhythm"),
}
