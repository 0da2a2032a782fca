"""Intervals, beat times or ECG samples as text: one column, one line or a table."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from ...messages import Message
from ...profile.settings.input import InputSettings
from ...recording import Ecg, Header, Recording
from ..contents import open_unpacked, read_utf8, utf8_blocks
from ..decoding import to_utf8, wide_encoding
from ..limits import MAX_ECG_TEXT_BYTES, MEGABYTE, check_size
from ..probe import Probe
from ..remarks import with_note
from . import delimited
from .ecg import read_ecg
from .fields import fields_of
from .headings import Table, find_table, without_comments
from .interval_table import device_name, read_grid
from .plan import make_plan

BLOCK_BYTES = 4 * MEGABYTE
#: Elite HRV writes the start nowhere but in the file's name.
_START_IN_NAME = re.compile(r"(\d{4})-(\d\d)-(\d\d)[ _](\d\d)-(\d\d)-(\d\d)")
_NOT_A_TABLE = re.compile(r'\s*(?:\{|\[\s*[\[{"]|<\?xml|<!|<html|<svg|%PDF)')


def recognises(probe: Probe) -> bool:
    return bool(probe.text) and not _NOT_A_TABLE.match(probe.text)


def read(path: Path, settings: InputSettings) -> Recording | Ecg:
    found = _long_ecg(path, settings) or read_grid(
        path, delimited.parse(path, read_utf8(path)), settings, Message("Text")
    )
    if found.header.start is None and (start := start_in_name(path)):
        found = replace(found, header=replace(found.header, start=start))
        return with_note(found, Message("The start was taken from the file's name."))
    return found


def start_in_name(path: Path) -> datetime | None:
    found = _START_IN_NAME.search(path.name)
    try:
        return datetime.fromisoformat("{}-{}-{}T{}:{}:{}".format(*found.groups())) if found else None
    except ValueError:
        return None


def _long_ecg(path: Path, settings: InputSettings) -> Ecg | None:
    """A day of ECG as text fills a gigabyte, so it is read in blocks. None for any other file."""
    if path.stat().st_size <= BLOCK_BYTES:
        return None
    with open_unpacked(path) as file:
        head = file.read(MEGABYTE)
    if wide_encoding(head) or head.count(b"\n") < 1000:
        return None
    top = find_table(delimited.parse(path, to_utf8(head.rpartition(b"\n")[0] + b"\n")))
    fields = fields_of(top, settings.date_order)
    plan = make_plan(path, fields, settings)
    if plan.kind != "ecg":
        return None
    check_size(path, path.stat().st_size, MAX_ECG_TEXT_BYTES)
    header = Header(device_name(top) or Message("Text"))
    return read_ecg(path, fields, plan.fields, _blocks(path, top), settings, header)


def _blocks(path: Path, top: Table) -> Iterator[Table]:
    lines_before = 0
    for text in utf8_blocks(path, BLOCK_BYTES):
        grid = without_comments(delimited.parse(path, text, top.body.separator))
        grid = replace(grid, lines=grid.lines + lines_before)
        lines_before += text.count(b"\n")
        yield Table(top.names, grid.take(grid.lines >= top.body.lines[0]))
