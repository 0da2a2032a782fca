"""What the binary formats share: reading a stretch of a file, their refusals, and beats as a recording."""

import os
import time
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

import numpy as np

from ..arrays import Floats, Labels, Mask
from ..errors import ReadError
from ..messages import Message
from ..recording import Ecg, Header, Recording
from .limits import MEGABYTE, check_ecg_span, check_interval_span, check_size

#: A month of annotated beats takes under 20 MB.
_MAX_ANNOTATION_BYTES = 64 * MEGABYTE
#: For samples that cannot stay on disk. A day of one lead at 500 Hz takes 330 MB in MATLAB.
MAX_SAMPLE_BYTES = 512 * MEGABYTE
#: Outside this range a header is wrong, whatever it says: no recorder samples an ECG so.
ECG_RATES_HZ = (50.0, 20_000.0)
_SETTLED_NS = 50_000_000


@dataclass(frozen=True, eq=False)
class EcgWithIntervals(Ecg):
    """An ECG whose recorder also stored intervals of its own: the last resort if no beats show in the trace."""

    intervals: Callable[[], Recording] = field(kw_only=True)


def read_stretch(path: Path, offset: int, count: int) -> bytes:
    """Up to `count` bytes from `offset`. The file is closed again at once, so that it can be moved."""
    try:
        with path.open("rb") as file:
            file.seek(offset)
            return file.read(count)
    except OSError as error:
        raise _unreadable_error(path, error) from error


def read_exactly(path: Path, offset: int, count: int) -> bytes:
    content = read_stretch(path, offset, count)
    if len(content) < count:
        raise cut_off_error(path)
    return content


def read_annotation_bytes(path: Path) -> bytes:
    size = size_of(path)
    check_size(path, size, _MAX_ANNOTATION_BYTES)
    return read_stretch(path, 0, size)


def size_of(path: Path) -> int:
    try:
        return path.stat().st_size
    except OSError as error:
        raise _unreadable_error(path, error) from error


def sibling(path: Path, suffix: str) -> Path | None:
    """The file of the same name with this extension, in small letters or in capitals."""
    return in_any_case(path.with_suffix(suffix))


def in_any_case(path: Path) -> Path | None:
    """The file as its folder spells it, so that disks which tell capitals apart and those which do not agree."""
    alike = [file for file in namesakes(path) if file.name.casefold() == path.name.casefold()]
    if not alike:  # A folder may forbid listing, and still let its files be opened.
        return path if os.path.isfile(path) else None  # noqa: PTH113 (never raises, whatever the name)
    return next((file for file in alike if file.name == path.name), alike[0])


def namesakes(path: Path) -> list[Path]:
    """The files beside `path` that differ from it only in their extension or in capitals, itself included."""
    try:
        changed_ns = path.parent.stat().st_mtime_ns
        # A folder's clock is coarse, so a listing is kept only briefly, and not of a folder that just changed.
        is_settled = abs(time.time_ns() - changed_ns) > _SETTLED_NS
        listing = _names_by_stem if is_settled else _names_by_stem.__wrapped__
        names = listing(path.parent.absolute(), (changed_ns, time.monotonic() // 2))
    except (OSError, ValueError):
        return []
    files = [path.parent / name for name in names.get(path.stem.casefold(), ())]
    # Where a disk holds both `a.hea` and `A.hea`, they are two records.
    is_shared = len({file.suffix.lower() for file in files}) < len(files)
    return [file for file in files if not is_shared or file.stem == path.stem]


@lru_cache(maxsize=16)
def _names_by_stem(folder: Path, _moment: object) -> dict[str, list[str]]:
    names = defaultdict(list)
    with os.scandir(folder) as entries:
        for entry in sorted(entries, key=lambda entry: entry.name):
            with suppress(OSError):
                if entry.is_file():
                    names[(entry.name.rpartition(".")[0] or entry.name).casefold()].append(entry.name)
    return names


def cut_off_error(path: Path) -> ReadError:
    return ReadError(path, Message("The file is cut off. Copy or export it again."))


def damaged_error(path: Path) -> ReadError:
    return ReadError(path, Message("The file is damaged. Copy or export it again."))


def header_error(path: Path) -> ReadError:
    return ReadError(path, Message("The file's header is damaged. Copy or export the recording again."))


def check_ecg_size(path: Path, rate_hz: float, n_samples: float) -> None:
    """Refuse an ECG that is empty, past the limit, or sampled at a rate that cannot be true."""
    if not ECG_RATES_HZ[0] <= rate_hz <= ECG_RATES_HZ[1]:
        cause = Message(
            "The ECG is said to be sampled at {rate} Hz; beats can be found from {low} to {high} Hz.",
            rate=f"{rate_hz:.6g}",
            low=f"{ECG_RATES_HZ[0]:.0f}",
            high=f"{ECG_RATES_HZ[1]:.0f}",
        )
        raise ReadError(path, cause)
    if n_samples < 1:
        raise ReadError(path, Message("The file holds no ECG samples. Copy or export it again."))
    check_ecg_span(path, n_samples / rate_hz)


def annotated_recording(
    path: Path, samples: Floats, rate_hz: float, labels: Labels, normal: Mask, header: Header
) -> Recording:
    """The intervals between annotated beats. The first beat starts an interval, and ends none.

    A long interval is kept as an interval, since a pause and a lost signal look alike here: cleaning rejects it.
    """
    steps = np.diff(samples)
    if (steps < 0).any():
        raise damaged_error(path)
    if not steps.all():  # One beat, marked once in each lead.
        first_mark = np.concatenate([[True], steps > 0])
        samples, labels, normal = samples[first_mark], labels[first_mark], normal[first_mark]
        steps = np.diff(samples)
    if not steps.size:
        raise ReadError(path, Message("The file marks fewer than two beats, so it holds no interval."))
    check_interval_span(path, samples[-1] / rate_hz)
    return Recording(
        rr_ms=steps * 1000 / rate_hz,
        time_s=samples[1:] / rate_hz,
        gap_before=np.zeros(steps.size, dtype=bool),
        labels=labels[1:],
        labelled_normal=normal[1:] & normal[:-1],
        header=header,
    )


def _unreadable_error(path: Path, error: OSError) -> ReadError:
    cause = Message(
        "The file cannot be opened ({reason}). Check that it is there and that you may read it.",
        reason=error.strerror or type(error).__name__,
    )
    return ReadError(path, cause)
