"""Cells to times: `08:30:01`, `2024-05-06T08:20:00.250+01:00`, `6 May 2024 8:20 PM` and their like."""

import re
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, timezone

import numpy as np

from ...arrays import Floats
from ...messages import Message
from ..limits import DAY_S
from .grid import Bytes, Cells

MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_DATE = r"(?P<a>\d{4}|\d\d?|[a-z]{3,9})(?P<mark>[-/. ])(?P<b>\d\d?|[a-z]{3,9})(?:[-/. ]|, )(?P<c>\d{4}|\d\d?)"
_TIME = (
    r"(?P<h>\d{1,3}):(?P<m>\d\d)(?::(?P<s>\d\d))?(?:(?:[.,]|:(?=\d{3}))(?P<f>\d{1,9}))? ?(?P<half>[ap]m)?"
    r" ?(?P<zone>z|utc|gmt|(?P<sign>[-+])(?P<zh>\d\d):?(?P<zm>\d\d)?)?"
)
_STAMP = re.compile(rf"['\[]*(?:{_DATE}(?:[t/_ -]|, |  ))?{_TIME}['\]]*", re.IGNORECASE | re.ASCII)
_DATE_ALONE = re.compile(_DATE, re.IGNORECASE | re.ASCII)
_MOST_SHAPES = 60
#: When summer time ends the clock goes back an hour. Any longer step back is midnight.
_LONGEST_STEP_BACK_S = 3700
_EPOCH = datetime(1970, 1, 1)

READ_DAY_FIRST = Message("Dates were read with the day first. If that is wrong, set input.date_order.")


@dataclass(frozen=True, eq=False)
class Clock:
    """A column of times. NaN where a cell is no time."""

    #: From 1970 if `dated`, otherwise from midnight.
    seconds: Floats
    dated: bool = False
    zone: timezone | None = None
    #: `12:30` may be hours and minutes, or minutes and seconds. It was read as the first.
    lacks_seconds: bool = False
    notes: tuple[Message, ...] = ()

    def moment(self, seconds: float) -> datetime | time | None:
        if not self.dated:
            return (_EPOCH + timedelta(seconds=seconds % DAY_S)).time()
        if not 0 <= seconds < 1e10:
            return None
        moment = _EPOCH + timedelta(milliseconds=round(seconds * 1000))
        return moment.replace(tzinfo=UTC).astimezone(self.zone) if self.zone else moment


def is_time(text: str) -> bool:
    return _STAMP.fullmatch(text) is not None


def is_date(text: str) -> bool:
    return _DATE_ALONE.fullmatch(text) is not None


def read_date(text: str, order: str) -> tuple[date | None, tuple[Message, ...]]:
    """The date at the start of `text`, and a note if day and month could be swapped."""
    found = _DATE_ALONE.match(text)
    if not found:
        return None, ()
    letters = np.frombuffer(text.encode(), np.uint8)[:, None]
    days, notes = _days(np.array(_date_fields(found, letters)), found, order)
    return (None, ()) if np.isnan(days[0]) else (_EPOCH.date() + timedelta(days=days[0]), notes)


def read_clock(cells: Cells, order: str = "auto") -> Clock:
    """Parse a column of times. Cells of one shape, such as `00:00:00`, are parsed together."""
    letters = cells.letters()
    shapes = np.where(letters - np.uint8(48) < 10, np.uint8(48), letters)
    seconds, dates = np.full(len(cells), np.nan), None
    waiting, model, most = cells.lengths > 0, None, 0
    for _ in range(_MOST_SHAPES):
        if not waiting.any():
            break
        candidates = np.flatnonzero(waiting)
        example = candidates[candidates.size // 2]
        alike = (shapes == shapes[:, example, None]).all(axis=0)
        waiting &= ~alike
        if found := _STAMP.fullmatch(letters[:, example].tobytes().rstrip(b"\0").decode("latin-1")):
            rows = slice(None) if alike.all() else np.flatnonzero(alike)
            seconds[rows] = _time_of_day(found, letters[:, rows])
            if found["a"]:
                dates = np.full((3, len(cells)), np.nan) if dates is None else dates
                dates[:, rows] = _date_fields(found, letters[:, rows])
            if alike.sum() > most:
                model, most = found, alike.sum()
    if model is None:
        return Clock(seconds)
    lacks_seconds = not model["s"] and not model["f"]
    if dates is None or not model["a"]:
        return Clock(seconds, lacks_seconds=lacks_seconds)
    days, notes = _days(dates, model, order)
    return Clock(days * DAY_S + seconds, True, _zone(model), notes=notes)


def unwrap_midnight(seconds: Floats) -> Floats:
    """Times of day as a count that runs on through midnight. A lone wild time becomes NaN."""
    if not (np.diff(seconds) < -_LONGEST_STEP_BACK_S).any() and not np.isnan(seconds).any():
        return seconds
    known = np.flatnonzero(~np.isnan(seconds))
    steps = unwrap_steps(np.diff(seconds[known]))
    far = np.flatnonzero(steps[:-1] + steps[1:] > DAY_S - _LONGEST_STEP_BACK_S)
    wild = far[(np.abs(steps[far]) > 60) & (np.abs(steps[far + 1]) > 60)] + 1
    known = np.delete(known, wild)
    counted = np.full(seconds.size, np.nan)
    turns = np.cumsum(np.diff(seconds[known], prepend=seconds[known[:1]]) < -_LONGEST_STEP_BACK_S)
    counted[known] = seconds[known] + DAY_S * turns
    return counted


def unwrap_steps(steps: Floats) -> Floats:
    """Steps between times of day, with a day added where midnight lies between."""
    return steps + DAY_S * (steps < -_LONGEST_STEP_BACK_S)


def _field(found: re.Match[str], name: str, letters: Bytes) -> Floats:
    values = np.zeros(letters.shape[1])
    for row in letters[slice(*found.span(name))] if found[name] else ():
        values *= 10
        values += row - np.uint8(48)
    return values


def _time_of_day(found: re.Match[str], letters: Bytes) -> Floats:
    hours, minutes, seconds = (_field(found, name, letters) for name in "hms")
    possible = (minutes < 60) & (seconds <= 60)
    if found["f"] and not found["s"]:
        hours, minutes, seconds = seconds, hours, minutes
    if found["half"]:
        hours = hours % 12 + 12 * (found["half"].lower() == "pm")
    total = hours * 3600 + minutes * 60 + seconds
    if found["f"]:
        total += _field(found, "f", letters) / 10 ** len(found["f"])
    if found["sign"] and found["a"]:
        ahead = _field(found, "zh", letters) * 3600 + _field(found, "zm", letters) * 60
        total -= ahead if found["sign"] == "+" else -ahead
    return np.where(possible, total, np.nan)


def _zone(found: re.Match[str]) -> timezone | None:
    if not found["sign"]:
        return UTC if found["zone"] else None
    ahead = timedelta(hours=min(int(found["zh"]), 22), minutes=int(found["zm"] or 0))
    return timezone(ahead if found["sign"] == "+" else -ahead)


def _date_fields(found: re.Match[str], letters: Bytes) -> list[Floats]:
    def field(name: str) -> Floats:
        if found[name].isdigit():
            return _field(found, name, letters)
        word = found[name][:3].lower()
        return np.full(letters.shape[1], MONTHS.index(word) + 1 if word in MONTHS else np.nan)

    return [field(name) for name in "abc"]


def _days(fields: Floats, model: re.Match[str], order: str) -> tuple[Floats, tuple[Message, ...]]:
    """Days since 1970. Of two possible orders, the one that fits more rows, and then spans less time."""
    a, b, c = fields
    if model["a"].isdigit() and len(model["a"]) == 4:
        return _days_since_1970(a, b, c), ()
    year = np.where(c < 70, c + 2000, np.where(c < 100, c + 1900, c))
    day_first, month_first = _days_since_1970(year, b, a), _days_since_1970(year, a, b)
    if model["a"].isalpha() or model["b"].isalpha():
        return (month_first if model["a"].isalpha() else day_first), ()
    if order != "auto":
        return (day_first if order == "day-first" else month_first), ()
    if _misfit(day_first) != _misfit(month_first):
        return min(day_first, month_first, key=_misfit), ()
    if model["mark"] == "." or np.array_equal(day_first, month_first, equal_nan=True):
        return day_first, ()
    if model["mark"] == "/" and (model["half"] or len(model["a"]) == 1):  # As Americans write: 5/6/2024.
        note = Message("Dates were read with the month first. If that is wrong, set input.date_order.")
        return month_first, (note,)
    return day_first, (READ_DAY_FIRST,)


def _misfit(days: Floats) -> tuple[int, float]:
    known = days[~np.isnan(days)]
    return days.size - known.size, float(np.ptp(known)) if known.size else 0.0


def _days_since_1970(year: Floats, month: Floats, day: Floats) -> Floats:
    possible = (year >= 1890) & (year <= 2200) & (month >= 1) & (month <= 12) & (day >= 1)
    months = np.where(possible, (year - 1970) * 12 + month - 1, 0).astype(np.int64)
    lowest = months.min(initial=0)
    firsts = np.arange(lowest, months.max(initial=0) + 2).astype("M8[M]").astype("M8[D]").astype(np.int64)
    days = firsts[months - lowest] + day - 1
    return np.where(possible & (days < firsts[months - lowest + 1]), days, np.nan)
