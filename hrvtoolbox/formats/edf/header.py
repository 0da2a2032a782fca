"""The header of an EDF or BDF file, read as leniently as the recorders on the market require."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, datetime, time
from itertools import accumulate
from pathlib import Path

from ...recording import Header
from ..binary import cut_off_error, header_error, read_exactly, size_of
from ..patient_facts import age_at, with_stated_facts
from ..stored_signal import INT16, INT24, Coding, Column, Fetch, Scaled, StoredSamples
from ..text.clock import MONTHS

#: The fields of a signal and their widths. Each field is written for all signals before the next.
SIGNAL_FIELDS = {
    **{"name": 16, "transducer": 80, "unit": 8, "physical_min": 8, "physical_max": 8},
    **{"digital_min": 8, "digital_max": 8, "filters": 80, "per_record": 8, "reserved": 32},
}
_BLOCK_BYTES = 256
#: Two-digit years from this one on are of the twentieth century (Kemp and Olivan 2003).
_FIRST_YEAR = 85
_PLUS_PATIENT = re.compile(r"\S+ (?P<sex>[MFX]) (?:X|(?P<born>\d\d-\w{3}-\d{4})) (?P<name>\S+).*")
_PLUS_DATE = re.compile(r"Startdate (?:(?P<hidden>X)|\d\d-\w{3}-(?P<year>\d{4}))\b")


@dataclass(frozen=True)
class EdfSignal:
    name: str
    unit: str
    per_record: int
    column: Column
    coding: Coding
    #: The stored number that means 0, and the physical units in one stored unit.
    baseline: float
    scale: float

    @property
    def holds_annotations(self) -> bool:
        return self.name.lower() in ("edf annotations", "bdf annotations")

    def values(self, factor: float = 1.0) -> Fetch:
        return Scaled(StoredSamples(self.column, self.coding), self.baseline, self.scale * factor)


@dataclass(frozen=True)
class EdfHeader:
    #: The start and the patient. The format is `EDF`, `EDF+C` or `EDF+D`, or the same with `BDF`.
    described: Header
    n_records: int
    #: Whole records in the file beyond those that the header counts.
    uncounted_records: int
    record_s: float
    signals: tuple[EdfSignal, ...]


def read_header(path: Path) -> EdfHeader:
    try:
        return _parse(path)
    except ValueError as error:
        raise header_error(path) from error


def _parse(path: Path) -> EdfHeader:
    fixed = read_exactly(path, 0, _BLOCK_BYTES)
    family, coding = ("BDF", INT24) if fixed[0] == 0xFF else ("EDF", INT16)
    n_signals = int(_number(_text(fixed[252:256])))
    if not 0 < n_signals <= 9999:
        raise ValueError(n_signals)
    # The header's own figure for its length is often wrong, and follows from the number of signals anyway.
    data_offset = _BLOCK_BYTES * (n_signals + 1)
    described = read_exactly(path, _BLOCK_BYTES, data_offset - _BLOCK_BYTES)
    signals = _signals(path, described, n_signals, coding)

    stored = (size_of(path) - data_offset) // signals[0].column.stride
    claimed = int(_number(_text(fixed[236:244]) or "-1"))
    if stored < claimed:
        raise cut_off_error(path)
    # A recorder that was never stopped properly leaves -1 or 0.
    n_records = claimed if claimed > 0 else stored
    plus = _text(fixed[192:197])[3:]
    start = _start(_text(fixed[168:176]), _text(fixed[176:184]), _text(fixed[88:168]))
    header = Header(family + (plus if plus in ("+C", "+D") else ""), start)
    return EdfHeader(
        described=_with_patient(header, " ".join(_text(fixed[8:88]).split())),
        n_records=n_records,
        uncounted_records=stored - n_records,
        record_s=_number(_text(fixed[244:252])),
        signals=signals,
    )


def _signals(path: Path, described: bytes, n_signals: int, coding: Coding) -> tuple[EdfSignal, ...]:
    rows: list[dict[str, str]] = [{} for _ in range(n_signals)]
    at = 0
    for field, width in SIGNAL_FIELDS.items():
        for row in rows:
            row[field] = _text(described[at : at + width])
            at += width
    counts = [int(_number(row["per_record"])) for row in rows]
    if min(counts) < 0 or not 0 < sum(counts) < 2**31 // coding.n_bytes:
        raise ValueError(counts)
    size, data_offset = coding.n_bytes, _BLOCK_BYTES + len(described)
    *places, record_samples = accumulate(counts, initial=0)
    return tuple(
        EdfSignal(
            row["name"],
            row["unit"],
            count,
            Column(path, data_offset + place * size, record_samples * size, count * size),
            coding,
            *_calibration(row),
        )
        for row, count, place in zip(rows, counts, places, strict=True)
        if count
    )


def _calibration(row: dict[str, str]) -> tuple[float, float]:
    """Blank or equal limits leave the stored numbers as they are: beats are found at any scale."""
    with suppress(ValueError, ZeroDivisionError):
        low, high = _number(row["physical_min"]), _number(row["physical_max"])
        stored_low, stored_high = _number(row["digital_min"]), _number(row["digital_max"])
        scale = (high - low) / (stored_high - stored_low)
        return stored_low - low / scale, scale
    return 0.0, 1.0


def _with_patient(header: Header, field: str) -> Header:
    """EDF+ gives a code, the sex, the date of birth and the name, with X for each that is unknown."""
    plus = _PLUS_PATIENT.fullmatch(field)
    if plus is None:
        return with_stated_facts(replace(header, patient=field if field.strip("X ") else ""), field)
    born = None
    with suppress(ValueError):
        day, month, year = (plus["born"] or "").lower().split("-")
        born = date(int(year), MONTHS.index(month) + 1, int(day))
    name = "" if plus["name"] == "X" else plus["name"].replace("_", " ")
    header = replace(header, patient=name, age=age_at(header.start, born))
    return with_stated_facts(header, f"Sex: {plus['sex']} {field[plus.end('name') :].replace('_', ' ')}")


def _start(day_field: str, clock_field: str, recording_field: str) -> datetime | time | None:
    """Any sign may part the numbers. EDF+ gives the year in full, or hides the date, in another field."""
    plus = _PLUS_DATE.match(recording_field)
    start: datetime | time | None = None
    with suppress(ValueError):
        hour, minute, second = map(int, re.findall(r"\d+", clock_field))
        start = clock = time(hour, minute, second)
        day, month, *year = map(int, re.findall(r"\d+", day_field))
        if plus and plus["year"]:
            start = datetime.combine(date(int(plus["year"]), month, day), clock)
        elif year and not plus:
            century = 1900 if year[0] >= _FIRST_YEAR else 2000
            start = datetime.combine(date(century + year[0], month, day), clock)
    # Anonymisers write midnight with the hidden date. Taken as true, it would mix up day and night.
    return None if start in (time(0), datetime(1900 + _FIRST_YEAR, 1, 1)) else start


def _text(field: bytes) -> str:
    field = field.replace(b"\0", b" ").strip()
    try:
        return field.decode("utf-8")
    except UnicodeDecodeError:
        return field.decode("latin-1")


def _number(text: str) -> float:
    value = float(text.replace(",", "."))
    if not math.isfinite(value) or abs(value) > 1e15 or 0 < abs(value) < 1e-15:
        raise ValueError(text)
    return value
