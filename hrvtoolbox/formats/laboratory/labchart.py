"""LabChart's text export: blocks of samples, each under header lines such as `Interval=` and `ChannelTitle=`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import chain, groupby
from pathlib import Path

import numpy as np

from ...arrays import Floats
from ...profile.settings.input import InputSettings
from ...recording import Ecg, Header
from ..binary import check_ecg_size, header_error
from ..ecg_channels import distinct_names
from ..limits import DAY_S
from ..probe import Probe
from ..stored_signal import millivolts_in
from ..text.grid import Grid
from ..text.numerals import number, numbers
from .channels import Run, Shown, assemble_ecg, choose_channels, chosen_rate, other_rate_warnings
from .sample_text import SampleColumns, sample_rows, text_blocks

_HEADER_LINES = re.compile(rb"(?m)((?:^[A-Za-z]{4,20}=.*\n+)+)")
_SECONDS_IN = {
    "s": 1.0,
    "sec": 1.0,
    "ms": 1e-3,
    "µs": 1e-6,
    "μs": 1e-6,
    "us": 1e-6,
    "min": 60.0,
    "hr": 3600.0,
}
_DATE = re.compile(r"\d+([/.-])\w+\1\d+")
_EXCEL_EPOCH = datetime(1899, 12, 30)
#: Times are rounded, so only a larger jump than this is a break.
_BREAK_S = 0.5
_MOST_BLOCKS = 5000


@dataclass(frozen=True, eq=False)
class _Block:
    rate_hz: float
    #: In days, as Excel counts them.
    start: float | None
    #: One for each column, those of the time and the date included.
    titles: list[str]
    units: list[str]
    #: The column of times, if they are in seconds.
    clock: int | None


def recognises(probe: Probe) -> bool:
    top = probe.text[:4096]
    return re.search(r"(?m)^Interval=[ \t]*[\d.,]", top) is not None and bool(
        re.search(r"(?m)^(?:ChannelTitle|Range|TimeFormat|ExcelDateTime)=", top)
    )


def read(path: Path, settings: InputSettings) -> Ecg:
    stretches = _stretches(path)
    first, top = _first_block(path, stretches)
    rates_hz = [first.rate_hz] * len(first.titles)
    leads = choose_channels(
        path, first.titles, first.units, rates_hz, lambda index: numbers(top.column(index), True), settings
    )
    wanted = [distinct_names(first.titles)[index] for index in leads]
    runs, columns, n_left_out = [], SampleColumns(path), 0
    for block, parts in groupby(chain([(first, top)], stretches), key=lambda stretch: stretch[0]):
        names = distinct_names(block.titles)
        if block.rate_hz != first.rate_hz or not set(wanted) <= set(names):
            n_left_out += 1
            continue
        indices = [names.index(name) for name in wanted]
        samples, times_s = zip(
            *((columns.take(rows, indices), _times_s(block, rows)) for _, rows in parts), strict=True
        )
        factors = np.array([millivolts_in(block.units[index]) for index in indices], dtype=np.float32)
        runs += _runs(block, np.concatenate(samples, axis=1) * factors[:, None], np.concatenate(times_s))
    header = Header("LabChart", _start(first), warnings=other_rate_warnings(n_left_out))
    rate_hz, header = chosen_rate(first.rate_hz, settings, header)
    return assemble_ecg(
        path, list(leads.values()), [1.0] * len(leads), rate_hz or first.rate_hz, runs, header
    )


def show(path: Path, n_rows: int) -> Shown:
    block, rows = _first_block(path, _stretches(path))
    return block.titles, [rows.row(row) for row in range(min(n_rows, len(rows)))]


def _first_block(path: Path, stretches: Iterator[tuple[_Block, Grid]]) -> tuple[_Block, Grid]:
    first = next(stretches, None)
    check_ecg_size(path, first[0].rate_hz if first else 1000, first is not None)
    assert first is not None
    return first


def _stretches(path: Path) -> Iterator[tuple[_Block, Grid]]:
    """Rows of samples, a few megabytes at a time, each with the block that it belongs to."""
    stated: dict[str, list[str]] = {}
    block, n_blocks = None, 0
    for text in text_blocks(path):
        for place, part in enumerate(_HEADER_LINES.split(text)):
            if place % 2:
                # What a block's header leaves out stays as it was, but for its start.
                stated, block = stated | {"ExcelDateTime": []} if block else stated, None
                for key, _, rest in (
                    line.partition("=") for line in part.decode(errors="replace").splitlines()
                ):
                    cells = (
                        rest.removeprefix("\t").rstrip().split("\t")
                        if "\t" in rest
                        else re.findall(r'"[^"]*"|\S.*', rest)
                    )
                    stated[key] = [cell.strip(' "') for cell in cells]
            elif stated and part.strip() and len(rows := sample_rows(part)):
                n_blocks += block is None
                if n_blocks > _MOST_BLOCKS:
                    raise header_error(path)
                block = block or _describe(path, stated, rows)
                yield block, rows


def _describe(path: Path, stated: dict[str, list[str]], rows: Grid) -> _Block:
    value, _, unit = " ".join(stated.get("Interval", [])).replace(",", ".").partition(" ")
    interval_s = number(value) * _SECONDS_IN.get(unit.strip() or "s", np.nan)
    if not interval_s > 1e-9:
        raise header_error(path)
    cells = [cell for cell in rows.row(0, 100) if not cell.startswith("#")]
    steps = np.diff(numbers(rows.take(slice(2000)).column(0), True).clip(-1e20, 1e20))
    counts_time = bool(steps.size and np.mean(steps >= 0) > 0.99 and np.nansum(steps) > 0)
    before = [
        "Date" if _DATE.fullmatch(cell) else "Time" if ":" in cell or (counts_time and not place) else ""
        for place, cell in enumerate(cells[:2])
    ]
    before = before[: before.index("")] if "" in before else before
    titles = stated.get("ChannelTitle") or [""] * (len(cells) - len(before))
    before = before[: max(len(cells) - len(titles), 0)]
    # `Range=` ends in the unit, unless `UnitName=` gives another.
    ranges = dict(enumerate(cell.rpartition(" ")[2] for cell in stated.get("Range", [])))
    units = ranges | {place: unit for place, unit in enumerate(stated.get("UnitName", [])) if unit != "*"}
    days = number(next(iter(stated.get("ExcelDateTime", [])), "").replace(",", "."))
    in_seconds = counts_time and before[:1] == ["Time"] and abs(np.nanmedian(steps) / interval_s - 1) < 0.3
    return _Block(
        rate_hz=float(f"{1 / interval_s:.7g}"),
        start=days if 1 < days < 1e5 else None,
        titles=[*before, *titles],
        units=[units.get(place - len(before), "") for place in range(len(before) + len(titles))],
        clock=0 if in_seconds else None,
    )


def _times_s(block: _Block, rows: Grid) -> Floats:
    return np.empty(0) if block.clock is None else numbers(rows.column(block.clock), True).clip(-1e20, 1e20)


def _runs(block: _Block, samples: np.ndarray, times_s: Floats) -> list[Run]:
    """A block is one run, unless its times jump, as when further blocks were exported without their headers."""
    breaks = np.flatnonzero(np.abs(np.diff(times_s)) > _BREAK_S)[:_MOST_BLOCKS] + 1
    origin_s = None if block.start is None else block.start * DAY_S
    onsets_s = [
        origin_s,
        *(None if origin_s is None else origin_s + times_s[at] - times_s[0] for at in breaks),
    ]
    return [
        Run(list(part), onset)
        for part, onset in zip(np.split(samples, breaks, axis=1), onsets_s, strict=True)
    ]


def _start(block: _Block) -> datetime | None:
    return None if block.start is None else _EXCEL_EPOCH + timedelta(seconds=round(block.start * DAY_S, 3))
