"""Fetch a stretch of one signal from a file in which several are interleaved, in bounded memory."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats
from .binary import read_exactly

_CHUNK_BYTES = 1 << 22

#: (first sample, sample to stop before) -> values. The stretch lies within the signal.
Fetch = Callable[[int, int], Floats]
Bytes = NDArray[np.uint8]

MILLIVOLTS_IN = {"v": 1e3, "mv": 1.0, "uv": 1e-3, "µv": 1e-3, "μv": 1e-3, "microv": 1e-3, "nv": 1e-6}


def millivolts_in(unit: str) -> float:
    """The millivolts in one `unit`, or 1 if it is unknown: the detectors do not depend on the scale."""
    return MILLIVOLTS_IN.get(unit.strip().lower(), 1.0)


def millivolts_by_size(samples: Floats) -> float:
    """For samples without a unit, the power of a thousand that brings their peaks nearest to a millivolt."""
    known = samples[~np.isnan(samples)]
    height = np.ptp(np.quantile(known, [0.002, 0.998])) if known.size else 0.0
    return float(1000.0 ** -np.clip(np.round(np.log10(height) / 3), -2, 3)) if height > 0 else 1.0


@dataclass(frozen=True)
class Column:
    """The bytes of one signal: `width` of them in every frame of `stride`, the first at `offset`."""

    path: Path
    offset: int
    stride: int
    width: int

    def read(self, first: int, stop: int) -> Bytes:
        """Bytes `first` to `stop`, counted as if the other signals were not there."""
        found = np.empty(stop - first, dtype=np.uint8)
        at = first
        while at < stop:
            frame, inside = divmod(at, self.width)
            frames = 0 if inside else min((stop - at) // self.width, _CHUNK_BYTES // self.stride)
            start = self.offset + frame * self.stride + inside
            if frames:
                content = read_exactly(self.path, start, (frames - 1) * self.stride + self.width)
                piece = np.ndarray(frames, f"V{self.width}", content, strides=self.stride).copy()
            else:
                content = read_exactly(self.path, start, min(self.width - inside, stop - at))
                piece = np.frombuffer(content, dtype=np.uint8)
            found[at - first : at - first + piece.nbytes] = piece.view(np.uint8)
            at += piece.nbytes
        return found


@dataclass(frozen=True)
class Coding:
    """How a sample is stored: its bytes, their numpy type (none for 24 bits), and the number that means 0."""

    n_bytes: int
    dtype: str = ""
    zero: int = 0

    def decode(self, content: Bytes) -> Floats:
        if self.dtype:
            values = content.view(self.dtype).astype(np.float64)
            values -= self.zero
            return values
        return content[2::3].view(np.int8) * 65536.0 + content[1::3] * 256.0 + content[::3]


INT16 = Coding(2, "<i2")
INT24 = Coding(3)


@dataclass(frozen=True)
class StoredSamples:
    column: Column
    coding: Coding

    def __call__(self, first: int, stop: int) -> Floats:
        size = self.coding.n_bytes
        return self.coding.decode(self.column.read(first * size, stop * size))


@dataclass(frozen=True, eq=False)
class HeldSamples:
    """Samples in memory, in the type in which they were stored. What is infinite or absurd is no signal."""

    stored: NDArray[Any]
    scale: float = 1.0

    def __call__(self, first: int, stop: int) -> Floats:
        with np.errstate(invalid="ignore", over="ignore"):
            values = self.stored[first:stop].astype(np.float64) * self.scale
            return np.where(np.abs(values) < 1e12, values, np.nan)


@dataclass(frozen=True)
class Scaled:
    """Stored numbers as physical values. `invalid` is the number that stands for "no signal"."""

    stored: Fetch
    baseline: float
    scale: float
    invalid: float | None = None

    def __call__(self, first: int, stop: int) -> Floats:
        values = self.stored(first, stop)
        if self.invalid is not None:
            values[values == self.invalid] = np.nan
        values -= self.baseline
        values *= self.scale
        return values


@dataclass(frozen=True)
class Piece:
    """`count` samples of a signal, from its sample `skip`, placed at sample `at` of the recording."""

    fetch: Fetch
    at: int
    count: int
    skip: int = 0


class Leads:
    """The `samples` of an `Ecg`, whose leads are pieces in order of time. NaN wherever no piece lies."""

    def __init__(self, leads: list[list[Piece]]) -> None:
        self._leads = leads
        self._starts = [np.array([piece.at for piece in pieces], dtype=np.int64) for pieces in leads]

    def __call__(self, channel: int, first: int, stop: int) -> Floats:
        first, stop = int(first), int(stop)
        values = np.full(max(stop - first, 0), np.nan)
        lowest, highest = np.searchsorted(self._starts[channel], [first + 1, stop])
        for piece in self._leads[channel][max(lowest - 1, 0) : highest]:
            low, high = max(first, piece.at), min(stop, piece.at + piece.count)
            if low < high:
                shift = piece.skip - piece.at
                values[low - first : high - first] = piece.fetch(low + shift, high + shift)
        return values
