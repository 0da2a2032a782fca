"""Biopac's AcqKnowledge `.acq` files, through bioread, whose trust in a file's sizes is checked here."""

import io
import logging
import math
import re
import struct
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...profile.settings.input import InputSettings
from ...recording import Ecg, Header
from ..binary import MAX_SAMPLE_BYTES, cut_off_error, damaged_error, header_error, read_exactly, size_of
from ..limits import check_size
from ..probe import Probe
from ..stored_signal import millivolts_in
from .channels import Run, Shown, assemble_ecg, choose_channels

#: AcqKnowledge 2.0 wrote revision 30, and 5.0 writes 132.
_REVISIONS = range(30, 256)
_MOST_CHANNELS, _LONGEST_PATTERN = 256, 2**20
_SEGMENT = re.compile(r"Segment \d+")


def recognises(probe: Probe) -> bool:
    for order in "<>" if len(probe.head) >= 24 else "":
        revision, header_bytes, n_channels, sample_ms = struct.unpack_from(order + "2xiih4xd", probe.head)
        if revision in _REVISIONS and 24 < header_bytes < 2**20 and 0 < n_channels <= _MOST_CHANNELS:
            return bool(1e-4 < sample_ms < 1e7)
    return False


def read(path: Path, settings: InputSettings) -> Ecg:
    with _open_reader(path) as reader:
        channels = reader.datafile.channels
        samples = cache(lambda index: _read_samples(path, reader, index))
        leads = choose_channels(
            path,
            [channel.name for channel in channels],
            [channel.units for channel in channels],
            [channel.samples_per_second for channel in channels],
            lambda index: _read_samples(path, reader, index)[:100_000].astype(float).clip(-1e20, 1e20),
            settings,
        )
        check_size(path, sum(channels[index].data_length for index in leads), MAX_SAMPLE_BYTES)
        first = channels[next(iter(leads))]
        # Recording can be stopped and taken up again. Each further segment is marked, in newer files with its time.
        segments = {0: None} | {
            marker.sample_index // first.frequency_divider: marker.date_created_utc
            for marker in reader.event_markers or ()
            if marker.type_code == "apnd" or (marker.type_code is None and _SEGMENT.match(marker.text))
        }
        firsts = sorted(at for at in segments if 0 <= at < max(first.point_count, 1))
        runs = [
            Run(
                [samples(index)[at:stop] for index in leads],
                start.timestamp() if (start := segments[at]) else None,
            )
            for at, stop in zip(firsts, [*firsts[1:], first.point_count], strict=True)
        ]
    scales = [
        channels[index].raw_scale_factor * millivolts_in(channels[index].units.replace("olts", ""))
        for index in leads
    ]
    return assemble_ecg(
        path, list(leads.values()), scales, first.samples_per_second, runs, Header("Biopac", segments[0])
    )


def show(path: Path, n_rows: int) -> Shown:
    with _open_reader(path) as reader:
        return [channel.name for channel in reader.datafile.channels], []


class _BoundedFile(io.BufferedReader):
    """A wrong count or length in a header must not have bioread read for hours, or ask for gigabytes."""

    def __init__(self, path: Path) -> None:
        super().__init__(io.FileIO(path))
        self._size = size_of(path)
        self.reads_left = min(2000 + self._size // 1000, 250_000)

    def read(self, size: int | None = -1) -> bytes:
        self.reads_left -= 1
        if self.reads_left < 0 or size is None or not 0 <= size <= min(self._size, _LONGEST_PATTERN * 16):
            raise ValueError(size)
        return super().read(size)


@contextmanager
def _open_reader(path: Path) -> Iterator[Any]:
    import bioread

    logging.getLogger("bioread").disabled = True
    with _BoundedFile(path) as file:
        try:
            reader = bioread.reader_for_streaming(file)
            if reader.datafile is None:
                raise header_error(path)
            yield reader
        except (ValueError, LookupError, TypeError, ArithmeticError, struct.error, zlib.error) as error:
            raise damaged_error(path) from error


def _read_samples(path: Path, reader: Any, index: int) -> NDArray[Any]:
    channels = reader.datafile.channels
    channel, dividers = channels[index], [each.frequency_divider for each in channels]
    if min(dividers) < 1 or min(each.point_count for each in channels) < 0:
        raise header_error(path)
    check_size(path, channel.data_length, MAX_SAMPLE_BYTES)
    if reader.is_compressed:
        packed = reader.channel_compression_headers[index]
        if not 0 < packed.compressed_data_len <= size_of(path):
            raise cut_off_error(path)
        stream = zlib.decompressobj()
        content = stream.decompress(
            read_exactly(path, packed.compressed_data_offset, packed.compressed_data_len),
            channel.data_length + 1,
        )
        if not stream.eof:
            raise damaged_error(path)
        return np.frombuffer(content, channel.dtype)
    if reader.data_start_offset + reader.data_length > size_of(path):
        raise cut_off_error(path)
    if math.lcm(*dividers) * len(channels) > _LONGEST_PATTERN:
        raise header_error(path)
    reader.acq_file.reads_left = size_of(path)
    return np.concatenate(
        [np.empty(0, channel.dtype), *(chunk[index].buffer for chunk in reader.stream([index]))]
    )
