"""Long text with a row of numbers for each sample, read a few megabytes at a time."""

from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ..binary import MAX_SAMPLE_BYTES, damaged_error
from ..contents import read_utf8, utf8_blocks
from ..decoding import wide_encoding
from ..limits import MAX_ECG_TEXT_BYTES, MEGABYTE, check_size
from ..probe import probe_file
from ..text.grid import SPACES, Grid, split
from ..text.numerals import numbers

_BLOCK_BYTES = 4 * MEGABYTE


def text_blocks(path: Path) -> Iterator[bytes]:
    """Whole lines, as UTF-8."""
    probe = probe_file(path)
    check_size(path, probe.size, MAX_ECG_TEXT_BYTES)
    if wide_encoding(probe.unpacked):
        yield read_utf8(path)
        return
    for text in utf8_blocks(path, _BLOCK_BYTES):
        if len(text) > MEGABYTE and b"\n" not in text:
            raise damaged_error(path)
        yield text


def sample_rows(text: bytes) -> Grid:
    return split(text.replace(b",", b"."), "\t" if b"\t" in text[:4096] else SPACES)


class SampleColumns:
    """Takes the columns of leads from rows, within the limit on what is held in memory."""

    def __init__(self, path: Path) -> None:
        self._path, self._n_bytes = path, 0

    def take(self, rows: Grid, columns: Iterable[int]) -> NDArray[np.float32]:
        values = np.array([numbers(rows.column(column), True) for column in columns]).clip(-1e20, 1e20)
        self._n_bytes += 4 * values.size
        check_size(self._path, self._n_bytes, MAX_SAMPLE_BYTES)
        return values.astype(np.float32)
