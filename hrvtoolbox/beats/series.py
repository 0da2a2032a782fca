"""A recording after cleaning: what every measure is computed from."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Mask
from ..errors import NotComputableError
from ..messages import Message
from ..recording import Ecg, span_s
from .reasons import Reason
from .rhythm import Rhythm


@dataclass(frozen=True, eq=False)
class CleanSeries:
    """Intervals, and which of them are normal. Every array has one entry an interval."""

    rr_ms: Floats
    time_s: Floats
    gap_before: Mask
    is_nn: Mask
    #: Why an interval is marked or was repaired, as a `Reason`; 0 where neither.
    reasons: NDArray[np.uint8]
    #: True where the beat that ends the interval is ventricular. None where nothing tells.
    is_ventricular: Mask | None = None
    #: The time of day at which `time_s` is 0, in seconds after midnight.
    start_clock_s: float | None = None
    warnings: tuple[Message, ...] = ()
    notes: tuple[Message, ...] = ()
    #: The class of each beat, and the episodes.
    rhythm: Rhythm | None = None
    #: True for the intervals in sinus rhythm, its briefest runs included. None under other methods than `auto`.
    is_sinus: Mask | None = None
    #: The ECG, which stays on disk, and the lead in which the beats were found. None for a file of intervals.
    ecg_lead: tuple[Ecg, int] | None = None

    def __len__(self) -> int:
        return self.rr_ms.size

    @property
    def duration_s(self) -> float:
        return span_s(self.rr_ms, self.time_s)

    @property
    def marked_pct(self) -> float:
        """The share of the intervals that are marked, not counting those that only the rhythm keeps out."""
        reasons = self.reasons[~self.is_nn]
        kept_out = (reasons == Reason.NOT_SINUS.value) | (reasons == Reason.TOO_LITTLE_SINUS.value)
        return 100 * ((reasons.size - int(np.count_nonzero(kept_out))) / len(self)) if len(self) else np.nan

    @property
    def sinus_intervals(self) -> tuple[Floats, Floats]:
        """`rr_ms` and `time_s` of the beats that count in a minute: under `auto`, those in sinus rhythm."""
        rows = slice(None) if self.is_sinus is None else self.is_sinus
        return self.rr_ms[rows], self.time_s[rows]

    @property
    def why_no_variability(self) -> Message | None:
        """Why the rhythm allows no measure of variability, if it does not."""
        return self._too_little_sinus(self.rhythm.settings.no_variability_pct) if self.rhythm else None

    @property
    def why_no_score(self) -> Message | None:
        """Why the rhythm allows no SCORE, if it does not."""
        if self.rhythm is None or self.is_sinus is None:
            return None
        if self.rhythm.pacemaker:
            return Message("There is no SCORE for a patient with a pacemaker.")
        return self._too_little_sinus(self.rhythm.settings.no_score_pct)

    def _too_little_sinus(self, limit_pct: float) -> Message | None:
        if self.rhythm is None or self.is_sinus is None or not self.rhythm.outside_sinus_pct >= limit_pct:
            return None
        return Message(
            "There is too little sinus rhythm: {pct:.0f} % of the readable time is in fibrillation or another rhythm.",
            pct=self.rhythm.outside_sinus_pct,
        )

    def require_sinus_rhythm(self) -> None:
        """Raise `NotComputableError` if the rhythm allows no measure of variability."""
        if reason := self.why_no_variability:
            raise NotComputableError(reason)

    def judged(self) -> Self:
        """The series with no normal interval if it has too little sinus rhythm. A part is judged by itself."""
        if self.is_sinus is None:
            return self
        if self.why_no_variability:
            reasons = np.where(self.is_nn, np.uint8(Reason.TOO_LITTLE_SINUS), self.reasons)
            return replace(self, is_nn=np.zeros_like(self.is_nn), reasons=reasons)
        if (withheld := self.reasons == Reason.TOO_LITTLE_SINUS.value).any():
            return replace(self, is_nn=self.is_nn | withheld, reasons=self.reasons * ~withheld)
        return self

    def between(self, start_s: float, end_s: float) -> Self:
        """The intervals that end at `start_s` or later, and before `end_s`."""
        return self._part(slice(*np.searchsorted(self.time_s, [start_s, end_s])), start_s, end_s)

    def part(self, rows: slice) -> Self:
        """A run of consecutive intervals."""
        time_s = self.time_s[rows]
        return self._part(rows, *((time_s[0], np.nextafter(time_s[-1], np.inf)) if time_s.size else (0, 0)))

    def _part(self, rows: slice, start_s: float, end_s: float) -> Self:
        """The notes and warnings are about the whole, and stay behind."""
        return replace(
            self,
            rr_ms=self.rr_ms[rows],
            time_s=self.time_s[rows],
            gap_before=self.gap_before[rows],
            is_nn=self.is_nn[rows],
            reasons=self.reasons[rows],
            is_ventricular=None if self.is_ventricular is None else self.is_ventricular[rows],
            warnings=(),
            notes=(),
            rhythm=self.rhythm and self.rhythm.between(start_s, end_s),
            is_sinus=None if self.is_sinus is None else self.is_sinus[rows],
        ).judged()
