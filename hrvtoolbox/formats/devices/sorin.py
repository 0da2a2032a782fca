"""Sorin (ELA) Holter exports: two header lines, then a clock time, an interval in ms and a letter."""

import re
from dataclasses import replace
from datetime import datetime, time
from pathlib import Path

import numpy as np

from ...arrays import Floats
from ...errors import ReadError
from ...messages import Message
from ...profile.settings.input import InputSettings
from ...recording import Header, Recording
from ..contents import read_utf8
from ..limits import DAY_S
from ..patient_facts import age_at, with_stated_facts
from ..probe import Probe
from ..remarks import cut_off_warnings
from ..text import delimited
from ..text.beat_rows import SEVERAL_RECORDINGS, Rows, from_intervals, no_intervals, normal_beats
from ..text.clock import is_time, read_clock, read_date, unwrap_midnight
from ..text.grid import SPACES, Grid, split
from ..text.headings import Table, without_comments
from ..text.numerals import numbers

_FIRST_LINE = re.compile(r"(?:hook[ -]*up\s+date|date\s+de\s+pose)[ \t]*:?[ \t,;]*(.*)", re.IGNORECASE)
_SECOND_LINE = re.compile(r"\s*[^\d\n]{0,40}RR\s*\(ms\)(.*)", re.IGNORECASE)
_BORN = re.compile(r"(?:birth(?: ?date)?|\bborn|\bdob|naissance|\bnée? le)[ \t:]*(\d\S{7,9})", re.IGNORECASE)
_CLOCK = re.compile(r"(\d\d?):(\d\d):(\d\d) ?([ap]m\b)?", re.IGNORECASE)
_HALF_OF_DAY = re.compile(rb" (?=[AaPp][Mm]\b)")
_HEADER_CHARACTERS = 2000
_MOST_STRAY_LINES = 1000
#: Intervals that end this little after the header's end ran over it; they are not most of a day short.
_OVERRUN_S = 7200


def recognises(probe: Probe) -> bool:
    return is_export(probe.text)


def is_export(text: str) -> bool:
    return _FIRST_LINE.search(text[:_HEADER_CHARACTERS]) is not None


def patient_name(text: str) -> str:
    """The name before the date on the first line; empty if `text` is no Sorin export."""
    found = _FIRST_LINE.search(text[:_HEADER_CHARACTERS])
    return " ".join(text[: found.start()].rpartition("\n")[2].strip(' \t",;').split()) if found else ""


def read(path: Path, settings: InputSettings) -> Recording:
    return read_text(path, read_utf8(path), settings)


def read_text(path: Path, data: bytes, settings: InputSettings) -> Recording:
    """The recording in an export's UTF-8 text, which may come from the cells of a sheet."""
    top = data[: 4 * _HEADER_CHARACTERS].decode(errors="replace")
    first = _FIRST_LINE.search(top)
    if first is None:
        raise no_intervals(path)
    second = _SECOND_LINE.match(top, first.end())
    body = _body(path, data, header_lines=top.count("\n", 0, (second or first).end()) + 1)
    if not len(body):
        raise no_intervals(path)
    has_clock = any(map(is_time, body.column(0).sample(9)))
    rr_ms = _intervals(body, int(has_clock))
    stamps_s = (
        unwrap_midnight(read_clock(body.column(0)).seconds) if has_clock else np.full(len(body), np.nan)
    )
    if has_stamps := not np.isnan(stamps_s).all():
        rr_ms[np.isnan(stamps_s)] = np.nan
    _check_is_one_export(path, body.take(np.isnan(rr_ms)), top[: first.end()])
    named_s = [_seconds(*parts) for parts in _CLOCK.findall(second[1] if second else "")]
    start_s = _start_s(named_s, stamps_s)
    header = _header(first[1], start_s, settings.date_order, patient_name(top))
    header = _with_facts(header, top[: (second or first).end()], settings.date_order)
    rows = _labelled_rows(body, int(has_clock) + 1, settings.not_normal_labels)
    recording = from_intervals(path, rr_ms, stamps_s, rows, header)
    if len(named_s) < 2 or start_s is None:
        return recording
    # The header gives no last day, so the promised end is the first such time that is not long past.
    last_s = np.nanmax(stamps_s) - start_s if has_stamps else recording.time_s[-1]
    missing_s = (named_s[1] - start_s - last_s + _OVERRUN_S) % DAY_S - _OVERRUN_S
    warnings = cut_off_warnings(last_s, last_s + missing_s)
    return replace(recording, header=recording.header.with_remarks(warnings=warnings))


def _body(path: Path, data: bytes, header_lines: int) -> Grid:
    rows = data.split(b"\n", header_lines)[header_lines:]
    text = b"\n" * header_lines + b"".join(rows)
    if _HALF_OF_DAY.search(text, 0, _HEADER_CHARACTERS):
        text = _HALF_OF_DAY.sub(b"", text)
    separator = delimited.find_separator(text)
    # Tabs that an editor has turned into spaces, wholly or in part, must read the same.
    spaced = separator in ("\t", "") and b" " in text
    return without_comments(split(text, SPACES) if spaced else delimited.parse(path, text, separator))


def _check_is_one_export(path: Path, stray: Grid, heading: str) -> None:
    """Two exports joined into one file would be scored as one patient. A repeated page heading is harmless."""
    own = re.sub(r"\W", "", heading)
    for row in range(min(len(stray), _MOST_STRAY_LINES)):
        line = " ".join(stray.row(row))
        if _FIRST_LINE.search(line) and re.sub(r"\W", "", line) not in own:
            raise ReadError(path, SEVERAL_RECORDINGS)


def _seconds(hours: str, minutes: str, seconds: str, half: str) -> int:
    hour = int(hours) % 12 + 12 * (half.lower() == "pm") if half else int(hours)
    return hour * 3600 + int(minutes) * 60 + int(seconds)


def _intervals(body: Grid, column: int) -> Floats:
    rr_ms = numbers(body.column(column))
    rr_ms[Table(("",) * (column + 2), body).overfull_rows()] = np.nan
    if not body.finished and body.counts[-1] < np.median(body.counts):
        rr_ms[-1] = np.nan
    return rr_ms


def _labelled_rows(body: Grid, column: int, not_normal: str) -> Rows:
    letters = body.column(column)
    if not letters.lengths.any():
        return Rows(body.lines)
    labels = letters.words(1 if np.mean(letters.lengths <= 1) > 0.9 else 4)
    return Rows(body.lines, labels, normal_beats(labels, not_normal, known_codes=False))


def _start_s(named_s: list[int], stamps_s: Floats) -> float | None:
    """The header's time, unless the first stamp shows that the intervals begin later."""
    known = stamps_s[~np.isnan(stamps_s)]
    if not known.size:
        return named_s[0] if named_s else None
    if named_s and (known[0] - named_s[0]) % DAY_S <= 3:
        return float(known[0] - (known[0] - named_s[0]) % DAY_S)
    return float(known[0])


def _header(date_text: str, start_s: float | None, date_order: str, name: str) -> Header:
    header = Header("Sorin", patient=name)
    if start_s is None:
        return replace(header, warnings=(Message("The file gives no start time."),))
    seconds = int(start_s % DAY_S)
    clock = time(seconds // 3600, seconds // 60 % 60, seconds % 60)
    day, _ = read_date(date_text, "day-first" if date_order == "auto" else date_order)
    if day is None:
        return replace(header, start=clock, warnings=(Message("The date in the header cannot be read."),))
    return replace(header, start=datetime.combine(day, clock))


def _with_facts(header: Header, heading: str, date_order: str) -> Header:
    stated = _BORN.search(heading)
    born = read_date(stated[1], "day-first" if date_order == "auto" else date_order)[0] if stated else None
    return with_stated_facts(replace(header, age=age_at(header.start, born)), heading)
