"""Write recordings and ECGs as WFDB, ISHNE and EDF files, for the tests and the self-test."""

import binascii
import struct
from collections.abc import Callable, Iterator
from datetime import datetime
from pathlib import Path

import numpy as np

from ..arrays import Floats, Ints, Labels
from ..formats.devices import ishne
from ..formats.edf.header import SIGNAL_FIELDS
from ..formats.text.clock import MONTHS
from ..formats.wfdb.annotations import BEAT_LABELS
from ..recording import Ecg, Header, Recording
from .ecg import simulate_ecg

_BLOCK_S = 600
#: One stored unit is a microvolt in every format here, and the lowest 16-bit number means "no signal".
_MICROVOLTS = 1000
_NO_SIGNAL = -32768
_WFDB_CODES = {label: code for code, label in reversed(BEAT_LABELS.items())}
_WFDB_SKIP = 59 << 10
_LONGEST_ISHNE_STEP = 65535
_EDF_NOTE_BYTES = 120
_UNKNOWN_START = datetime(2000, 1, 1)


def write_wfdb_annotations(path: Path, recording: Recording, rate_hz: float = 1000.0) -> None:
    """With a header beside it, unless the record has one already."""
    samples, labels = _beats(recording, rate_hz)
    words = []
    for step, label in zip(np.diff(samples, prepend=0).tolist(), labels.tolist(), strict=True):
        code = _WFDB_CODES.get(label, _WFDB_CODES["Q"]) << 10
        words += [_WFDB_SKIP, step >> 16, step & 0xFFFF, code] if step > 1023 else [code | step]
    path.write_bytes(np.array([*words, 0], dtype="<u2").tobytes())
    if not path.with_suffix(".hea").exists():
        _write_wfdb_header(path, rate_hz, 0, (), recording.header)


def write_wfdb_signals(path: Path, ecg: Ecg) -> None:
    """In format 16, with a header beside it."""
    _write_wfdb_header(path, ecg.rate_hz, ecg.n_samples, ecg.channels, ecg.header)
    _write_frames(path, b"", ecg)


def write_ishne_ecg(path: Path, ecg: Ecg) -> None:
    _write_frames(
        path, _ishne_header(ishne.ECG_SIGNATURE, ecg.rate_hz, ecg.n_samples, ecg.channels, ecg.header), ecg
    )


def write_ishne_beats(path: Path, recording: Recording, rate_hz: float = 1000.0) -> None:
    samples, labels = _beats(recording, rate_hz)
    content = bytearray(_ishne_header(ishne.BEATS_SIGNATURE, rate_hz, 0, (), recording.header) + bytes(4))
    for step, label in zip(np.diff(samples, prepend=0).tolist(), labels.tolist(), strict=True):
        time_outs, rest = divmod(step, _LONGEST_ISHNE_STEP)
        content += struct.pack("<cxH", b"!", _LONGEST_ISHNE_STEP) * time_outs
        content += struct.pack("<cxH", label[:1].encode("ascii"), rest)
    path.write_bytes(content)


def write_edf(path: Path, ecg: Ecg) -> None:
    """EDF+D, or BDF+D if the name says so, in records of a second. Those that lack signal are left out."""
    family, n_bytes = ("BDF", 3) if path.suffix.lower() == ".bdf" else ("EDF", 2)
    rate = round(ecg.rate_hz)
    sections = list(ecg.header.sections)
    n_records = 0
    with path.open("wb") as file:
        file.write(_edf_header(family, n_bytes, ecg, 0))
        for first, block in _blocks(ecg):
            seconds = block[:, : block.shape[1] // rate * rate].reshape(len(block), -1, rate).swapaxes(0, 1)
            for second, record in enumerate(seconds, start=first // rate):
                if (record == _NO_SIGNAL).any():
                    continue
                notes = f"+{second}\x14\x14\0"
                if sections and sections[0].start_s < second + 1:
                    section = sections.pop(0)
                    notes += f"+{section.start_s:.3f}\x15{section.end_s - section.start_s:.3f}\x14{section.label}\x14\0"
                file.write(
                    record.astype("<i4", order="C").view(np.uint8).reshape(-1, 4)[:, :n_bytes].tobytes()
                )
                file.write(notes.encode()[:_EDF_NOTE_BYTES].ljust(_EDF_NOTE_BYTES, b"\0"))
                n_records += 1
        file.seek(0)
        file.write(_edf_header(family, n_bytes, ecg, n_records))


def _as_ecg(write: Callable[[Path, Ecg], None]) -> Callable[[Path, Recording], None]:
    return lambda path, recording: write(path, simulate_ecg(recording, n_leads=2))


#: A file name for each binary format, and the function that writes a recording in it.
SIGNAL_WRITERS: dict[str, Callable[[Path, Recording], None]] = {
    "wfdb_beats.atr": write_wfdb_annotations,
    "wfdb_ecg.dat": _as_ecg(write_wfdb_signals),
    "ishne_beats.ann": write_ishne_beats,
    "ishne_ecg.ecg": _as_ecg(write_ishne_ecg),
    "ecg.edf": _as_ecg(write_edf),
    "ecg.bdf": _as_ecg(write_edf),
}


def _beats(recording: Recording, rate_hz: float) -> tuple[Ints, Labels]:
    beat_s: Floats = np.insert(recording.time_s, 0, recording.time_s[0] - recording.rr_ms[0] / 1000)
    labels = np.full(len(recording), "N") if recording.labels is None else recording.labels
    return np.rint(beat_s * rate_hz).astype(np.int64), np.insert(labels, 0, "N")


def _blocks(ecg: Ecg) -> Iterator[tuple[int, Ints]]:
    """The first sample of each block, and its stored numbers, one row a lead."""
    step = _BLOCK_S * round(ecg.rate_hz)
    for first in range(0, ecg.n_samples, step):
        stop = min(first + step, ecg.n_samples)
        values = np.stack([ecg.samples(lead, first, stop) for lead in range(len(ecg.channels))])
        stored = np.clip(np.rint(values * _MICROVOLTS), _NO_SIGNAL + 1, -_NO_SIGNAL - 1)
        yield first, np.nan_to_num(stored, nan=_NO_SIGNAL).astype(np.int64)


def _write_frames(path: Path, header: bytes, ecg: Ecg) -> None:
    with path.open("wb") as file:
        file.write(header)
        for _, block in _blocks(ecg):
            file.write(block.T.astype("<i2").tobytes())


def _write_wfdb_header(
    path: Path, rate_hz: float, n_samples: int, leads: tuple[str, ...], header: Header
) -> None:
    start = f" {header.start:%H:%M:%S %d/%m/%Y}" if isinstance(header.start, datetime) else ""
    lines = [f"{path.stem} {len(leads)} {rate_hz:g} {n_samples}{start}"]
    lines += [f"{path.name} 16 {_MICROVOLTS}/mV 16 0 0 0 0 {lead}" for lead in leads]
    path.with_suffix(".hea").write_text("\n".join(lines) + "\n", encoding="utf-8")


def _ishne_header(
    signature: bytes, rate_hz: float, n_samples: int, leads: tuple[str, ...], header: Header
) -> bytes:
    fixed = bytearray(signature.ljust(ishne.HEADER_BYTES, b"\0"))
    start = _start(header)
    struct.pack_into("<4ih", fixed, 10, 0, n_samples, ishne.HEADER_BYTES, ishne.HEADER_BYTES, 1)
    struct.pack_into("40s", fixed, 68, header.patient.encode("latin-1", errors="replace"))
    struct.pack_into("<3h", fixed, 138, start.day, start.month, start.year)
    struct.pack_into("<4h", fixed, 150, start.hour, start.minute, start.second, len(leads))
    for index, lead in enumerate(leads):
        struct.pack_into("<h", fixed, 158 + 2 * index, ishne.LEAD_NAMES.index(lead))
        struct.pack_into("<h", fixed, 206 + 2 * index, 1_000_000 // _MICROVOLTS)
    struct.pack_into("<h", fixed, 272, round(rate_hz))
    struct.pack_into("<H", fixed, 8, binascii.crc_hqx(fixed[10:], 0xFFFF))
    return bytes(fixed)


def _edf_header(family: str, n_bytes: int, ecg: Ecg, n_records: int) -> bytes:
    start, top = _start(ecg.header), 2 ** (8 * n_bytes - 1)
    limits = {"physical_min": -top, "physical_max": top - 1, "digital_min": -top, "digital_max": top - 1}
    signals: list[dict[str, object]] = [
        *({"name": lead, "unit": "uV", "per_record": round(ecg.rate_hz), **limits} for lead in ecg.channels),
        {"name": f"{family} Annotations", "per_record": _EDF_NOTE_BYTES // n_bytes, **limits},
    ]
    month = MONTHS[start.month - 1].upper()
    fields: list[tuple[object, int]] = [
        ("\xffBIOSEMI" if family == "BDF" else "0", 8),
        (f"X X X {ecg.header.patient.replace(' ', '_') or 'X'}", 80),
        (f"Startdate {start:%d}-{month}-{start:%Y} X X X", 80),
        (f"{start:%d.%m.%y%H.%M.%S}", 16),
        (256 * (len(signals) + 1), 8),
        (f"{family}+D", 44),
        (n_records, 8),
        (1, 8),
        (len(signals), 4),
        *((signal.get(field, ""), width) for field, width in SIGNAL_FIELDS.items() for signal in signals),
    ]
    return "".join(str(value)[:width].ljust(width) for value, width in fields).encode(
        "latin-1", errors="replace"
    )


def _start(header: Header) -> datetime:
    return header.start if isinstance(header.start, datetime) else _UNKNOWN_START
