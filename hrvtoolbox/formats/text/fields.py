"""The columns of a table, each with what its heading says and what its values look like."""

from functools import cached_property

import numpy as np

from ...arrays import Floats
from .clock import Clock, is_date, is_time, read_clock, unwrap_midnight
from .column_names import Role, read_heading
from .grid import Cells
from .headings import Table
from .numerals import is_number, means_missing, numbers

#: Where the middle interval of a recording may lie, from a mouse's heart to a blocked human one.
INTERVAL_RANGE_S = (0.07, 3.0)
#: Whole numbers below this are more likely beats a minute than milliseconds.
FASTEST_RATE_BPM = 220
SLOWEST_RATE_BPM = 25


class Field:
    """One column. Nothing is parsed until it is asked for."""

    def __init__(self, table: Table, index: int, date_order: str = "auto") -> None:
        self._body, self._date_order = table.body, date_order
        self.preamble = table.preamble
        self.index = index
        self.name = table.names[index]
        self.heading = read_heading(self.name)
        self.is_alone = len(table.names) == 1
        # Over a single column, `Patient 12` is a title.
        self.role = Role.UNKNOWN if self.is_alone and self.heading.role is Role.KEY else self.heading.role

    @cached_property
    def cells(self) -> Cells:
        return self._body.column(self.index)

    @cached_property
    def sample(self) -> list[str]:
        spread = self._body.take(slice(None, None, max(1, len(self._body) // 40))).column(self.index)
        texts = spread.sample() or self.cells.sample()
        return [text for text in texts if not means_missing(text)]

    @cached_property
    def is_numeric(self) -> bool:
        return sum(map(is_number, self.sample)) * 2 > len(self.sample)

    @cached_property
    def is_clock(self) -> bool:
        return sum(map(is_time, self.sample)) * 2 > len(self.sample)

    @cached_property
    def is_date(self) -> bool:
        return sum(map(is_date, self.sample)) * 2 > len(self.sample)

    @property
    def is_letters(self) -> bool:
        return bool(self.sample) and not self.is_numeric and max(map(len, self.sample)) <= 2

    @property
    def is_prose(self) -> bool:
        """Text that differs from row to row, such as names. A remark here and there is none."""
        is_text = not (self.is_numeric or self.is_clock or self.is_date or self.is_letters)
        is_varied = is_text and len(set(self.sample)) * 2 > len(self.sample)
        return bool(is_varied and np.mean(self.cells.lengths > 0) > 0.2)

    @cached_property
    def clock(self) -> Clock:
        return read_clock(self.cells, self._date_order)

    @cached_property
    def values(self) -> Floats:
        """Numbers, or for a clock its seconds. NaN where a cell is neither."""
        if not self.is_clock:
            return numbers(self.cells)
        return self.clock.seconds if self.clock.dated else unwrap_midnight(self.clock.seconds)

    @cached_property
    def known(self) -> Floats:
        return self.values[~np.isnan(self.values)]

    @cached_property
    def is_whole(self) -> bool:
        return bool(np.all(self.known == np.round(self.known)))

    @cached_property
    def is_index(self) -> bool:
        """Counts the rows. Some of them may have been deleted."""
        steps = np.diff(self.known)
        counts = self.is_numeric and steps.size > 0 and self.is_whole and np.mean(steps > 0) > 0.99
        return bool(counts and np.mean(steps == 1) > 0.9 and self.known[0] < (100 if self.is_alone else 1e8))

    @cached_property
    def rises(self) -> bool:
        """Runs forwards as time does, give or take a few bad cells, or stamps that overtake each other."""
        steps = np.diff(self.known[:: 4 if self.role is Role.TIME and self.known.size > 20 else 1])
        forwards = np.count_nonzero(steps > 0)
        return bool(forwards > 0 and np.count_nonzero(steps < 0) <= forwards // 20)

    @cached_property
    def is_time(self) -> bool:
        if self.is_clock:
            return True
        if not self.is_numeric or not self.rises:
            return False
        if self.role is Role.TIME:
            return True
        # A few intervals may rise by chance, but never each by as much as a beat.
        steps = np.diff(self.known)
        return bool(
            np.mean(steps > 0) > 0.5 and (steps.size >= 20 or np.median(steps) > 0.15 * self.known[0])
        )


def fields_of(table: Table, date_order: str = "auto") -> list[Field]:
    return [Field(table, index, date_order) for index in range(len(table.names))]


def positive_median(values: Floats) -> float:
    """The median of the positive values; NaN if there are none."""
    spread = values[:: max(1, values.size // 5000)]
    positive = spread[spread > 0] if (spread > 0).sum() > 100 else values[values > 0]
    return float(np.median(positive)) if positive.size else np.nan


def is_steady(values: Floats) -> bool:
    """Whether most values lie near the middle one, as the intervals of any rhythm do."""
    typical = positive_median(values)
    return bool(values.size and np.mean((values > typical / 2.5) & (values < typical * 2.5)) >= 0.7)


def unit_by_size(typical: float) -> str | None:
    """The unit in which a typical interval is believable; None if there is none, or it may be a heart rate."""
    low, high = INTERVAL_RANGE_S
    if low <= typical <= high:
        return "s"
    return "ms" if FASTEST_RATE_BPM < typical <= high * 1000 else None


def looks_like_ecg(values: Floats) -> bool:
    """Whether, all along, a few steep slopes stand out and each lasts several samples.

    Among intervals, a large difference comes from an ectopic or a missed beat and is undone by the next.
    The limits are unpublished: they lie between what the public Holter records and the MIT-BIH ECGs give.
    """
    stretch = values[max(0, values.size // 2 - 20_000) :][:40_000]
    return _has_steep_slopes(np.diff(stretch)) or _has_steep_slopes(np.diff(stretch[::4]))


def _has_steep_slopes(steps: Floats) -> bool:
    blocks = steps[: steps.size // 500 * 500].reshape(-1, 500).clip(-1e30, 1e30)
    if len(blocks) < 4:
        return False
    squares = blocks * blocks
    power = squares.mean(axis=1) + 1e-30
    kurtosis = np.median((squares * squares).mean(axis=1) / power**2)
    persistence = np.median((blocks[:, 1:] * blocks[:, :-1]).mean(axis=1) / power)
    return bool((kurtosis > 6 and persistence > 0.52) or (kurtosis > 20 and persistence > 0.28))
