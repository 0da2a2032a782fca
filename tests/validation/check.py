"""The rows of the validation page. A check's target and its verdict both come from its one `Limit`."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum

import numpy as np
from numpy.typing import ArrayLike

_ALL_DIGITS = 17
_MOST_NAMED = 3


class Tuned(Enum):
    """Whether the records behind a figure were used in tuning the method. In doubt, they were."""

    NO = "no"
    YES = "yes"
    NOT_FITTED = "yes, not fitted"
    NOTHING = "nothing to tune"


def number(value, digits=3):
    """A number to so many significant digits, with an exponent only where it is tiny."""
    if 0 < abs(value) < 1e-6:
        return np.format_float_scientific(value, digits - 1, trim="-", exp_digits=1).replace("-", "−")
    return np.format_float_positional(float(value), digits, fractional=False, trim="-").replace("-", "−")


@dataclass(frozen=True)
class Limit:
    low: float = -np.inf
    high: float = np.inf
    unit: str = ""
    #: Whether a value on the limit misses it.
    strict: bool = False

    def holds(self, value):
        return bool(self.low < value < self.high if self.strict else self.low <= value <= self.high)

    def __str__(self):
        if self == ALL:
            return "all"
        low, high = number(self.low, _ALL_DIGITS), number(self.high, _ALL_DIGITS)
        if self.high == np.inf:
            words = f"{'over' if self.strict else 'at least'} {low}"
        elif self.low == -np.inf:
            words = f"{'under' if self.strict else 'at most'} {high}"
        else:
            words = low if low == high else f"{low} to {high}"
        return f"{words} {self.unit}".strip()


def at_least(low, unit=""):
    return Limit(low=low, unit=unit)


def over(low, unit=""):
    return Limit(low=low, unit=unit, strict=True)


def at_most(high, unit=""):
    return Limit(high=high, unit=unit)


def under(high, unit=""):
    return Limit(high=high, unit=unit, strict=True)


def between(low, high, unit=""):
    return Limit(low, high, unit)


ALL = at_least(100, "%")
NONE = between(0, 0)


class Tally:
    """How many cases came out right, judged as a percentage. Cases given by name are named if few are wrong."""

    def __init__(self, outcomes):
        is_named = isinstance(outcomes, Mapping)
        self.wrong = [name for name, right in outcomes.items() if not right] if is_named else []
        rights = [bool(right) for right in (outcomes.values() if is_named else outcomes)]
        self.right, self.total = sum(rights), len(rights)
        self.pct = 100 * self.right / self.total if self.total else np.nan

    def __str__(self):
        named = f", not {', '.join(self.wrong)}" if 0 < len(self.wrong) <= _MOST_NAMED else ""
        return f"{self.right:,} of {self.total:,}{named}"


@dataclass(frozen=True)
class Check:
    """A result beside its limit. Of several values each must hold; a missing value, or none at all, fails."""

    what: str
    found: ArrayLike | Tally
    limit: Limit
    tuned: Tuned
    note: str = ""
    digits: int = 3

    @property
    def values(self):
        values = np.ravel(np.asarray(self.found.pct if isinstance(self.found, Tally) else self.found, float))
        return values if values.size else np.array([np.nan])

    @property
    def passed(self):
        return all(map(self.limit.holds, self.values))

    @property
    def measured(self):
        words = str(self.found) if isinstance(self.found, Tally) else self._extremes()
        return f"{words} ({self.note})" if self.note else words

    def _extremes(self):
        values, limit = self.values, self.limit
        bounded = [end for end, bound in ((np.min, limit.low), (np.max, limit.high)) if np.isfinite(bound)]
        ends = dict.fromkeys(self._shown(end(values)) for end in bounded)
        worst = "worst " if values.size > 1 and len(bounded) == 1 else ""
        return f"{worst}{' to '.join(ends)} {limit.unit}".strip()

    def _shown(self, value):
        """With more digits where rounding would put the value on the other side of the limit."""
        digits = 1 if abs(value) < 1e-6 else self.digits
        while self.limit.holds(float(f"{value:.{digits}g}")) != self.limit.holds(value):
            digits += 1
        return number(value, digits)


@dataclass(frozen=True)
class Observation:
    """A result that has no target, and so no verdict."""

    what: str
    measured: str
    tuned: Tuned


def error_pct(found, right):
    """The relative errors, wherever the right value is known."""
    found, right = np.asarray(found, dtype=float), np.asarray(right, dtype=float)
    known = ~np.isnan(right)
    return 100 * np.abs(found[known] - right[known]) / np.maximum(np.abs(right[known]), 1e-12)
