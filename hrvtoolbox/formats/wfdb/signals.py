"""WFDB (PhysioNet) signals, opened by their signal file or by their header."""

import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from ...errors import NotARecordingError
from ...messages import Message
from ...recording import Ecg
from ..binary import check_ecg_size, cut_off_error, header_error, sibling
from ..ecg_channels import choose_leads, distinct_names
from ..probe import Probe
from ..stored_signal import Leads, Piece
from .header import RecordHeader, header_beside, read_header
from .storage import open_signal

_CONTROL_BYTE = re.compile(rb"[\x01-\x08\x0e-\x19]")


def recognises(probe: Probe) -> bool:
    suffix = probe.path.suffix.lower()
    if suffix == ".hea":
        return True
    if probe.head.startswith((b"ISHNE", b"0       ", b"\xffBIOSEMI")):  # These describe themselves.
        return False
    if header := header_beside(probe.path):
        return probe.path in header.signal_files
    # Samples whose header is lost or damaged are claimed too, in order to say so.
    is_text = probe.head.startswith((b"\xff\xfe", b"\xfe\xff")) or not _CONTROL_BYTE.search(probe.head)
    return suffix == ".dat" and (not is_text or sibling(probe.path, ".hea") is not None)


def read_ecg(path: Path, channel: str | None) -> Ecg:
    """The ECG of the record that `path` belongs to. Every sample of a frame is kept."""
    header_path = path if path.suffix.lower() == ".hea" else sibling(path, ".hea")
    if header_path is None:
        cause = Message(
            "If this is a WFDB signal file, its header {name} is missing. Put it in the same folder.",
            name=path.with_suffix(".hea").name,
        )
        raise NotARecordingError(path, cause)
    record = read_header(header_path)
    parts = list(parts_of(record))
    signals = parts[0][1].signals if parts else ()
    names = distinct_names([signal.name for signal in signals])
    rates_hz = [signal.per_frame * record.frame_rate_hz for signal in signals]
    chosen = choose_leads(path, names, [signal.unit for signal in signals], rates_hz, channel)
    rate_hz, per_frame = rates_hz[chosen[0]], signals[chosen[0]].per_frame

    claimed_frames = sum(frames for _, frames in record.segments) or record.n_frames
    check_ecg_size(path, rate_hz, claimed_frames * per_frame or 1)
    leads = [list(_pieces(parts, names[index], per_frame)) for index in chosen]
    ends = (piece.at + piece.count for pieces in leads for piece in pieces)
    n_samples = claimed_frames * per_frame or max(ends, default=0)
    check_ecg_size(path, rate_hz, n_samples)
    header = record.described(Message("WFDB signals"))
    return Ecg(rate_hz, n_samples, tuple(names[index] for index in chosen), Leads(leads), header)


def parts_of(record: RecordHeader) -> Iterator[tuple[int, RecordHeader]]:
    """The records that hold the samples, each with its first frame. Most records are their own one part."""
    if not record.segments:
        yield 0, record
    first_frame, read_once = 0, cache(read_header)
    for name, n_frames in record.segments:
        if name != "~":
            part = read_once(record.beside(f"{name}.hea"))
            if part.segments or part.frame_rate_hz != record.frame_rate_hz:
                raise header_error(part.path)
            yield first_frame, part
        first_frame += n_frames


def _pieces(parts: list[tuple[int, RecordHeader]], name: str, per_frame: int) -> Iterator[Piece]:
    for first_frame, part in parts:
        names = distinct_names([signal.name for signal in part.signals])
        if name not in names:
            continue
        signal = part.signals[names.index(name)]
        if signal.file == "~":  # A layout, which lists the signals of a chain and stores none.
            continue
        if signal.per_frame != per_frame:
            raise header_error(part.path)
        fetch, stored_frames = open_signal(part, names.index(name))
        if stored_frames < part.n_frames:
            raise cut_off_error(part.beside(signal.file))
        n_frames = max(min(part.n_frames or stored_frames, stored_frames - signal.skew), 0)
        yield Piece(fetch, first_frame * per_frame, n_frames * per_frame, signal.skew * per_frame)
