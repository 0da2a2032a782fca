"""The ISHNE Holter format: `.ecg` for the signal and `.ann` for its beats (Badilini 1998)."""

import binascii
import struct
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, datetime, time
from pathlib import Path

import numpy as np

from ...messages import Message
from ...profile.settings.input import InputSettings
from ...recording import Ecg, Header, Recording, Sex
from ..binary import (
    annotated_recording,
    check_ecg_size,
    cut_off_error,
    damaged_error,
    header_error,
    read_annotation_bytes,
    read_exactly,
    size_of,
)
from ..ecg_channels import choose_leads, distinct_names
from ..patient_facts import age_at
from ..probe import Probe
from ..stored_signal import INT16, Column, Leads, Piece, Scaled, StoredSamples

ECG_SIGNATURE = b"ISHNE1.0"
BEATS_SIGNATURE = b"ANN  1.0"
HEADER_BYTES = 522
#: By lead code. The first two codes are "unknown" and "generic bipolar".
LEAD_NAMES = (
    *("ECG", "ECG", "X", "Y", "Z", "I", "II", "III", "aVR", "aVL", "aVF"),
    *("V1", "V2", "V3", "V4", "V5", "V6", "ES", "AS", "AI"),
)

_SEXES: dict[int, Sex] = {1: "M", 2: "F"}
#: One of unknown type, and four kinds. 0 is none, and -9 unknown.
_PACEMAKER_CODES = range(1, 6)
_MOST_LEADS = 12
_MOST_COMMENT_BYTES = 1 << 24
_LEAD_FAULT = -32768
_TIME_OUT = ord("!")
_BEAT_RECORD = np.dtype([("label", "u1"), ("internal", "u1"), ("step", "<u2")])


@dataclass(frozen=True)
class _Layout:
    data_offset: int
    claimed_samples: int
    lead_codes: tuple[int, ...]
    nanovolts: tuple[int, ...]
    rate_hz: float
    checksum_holds: bool
    header: Header


def recognises(probe: Probe) -> bool:
    return probe.head.startswith((ECG_SIGNATURE, BEATS_SIGNATURE))


def read(path: Path, settings: InputSettings) -> Recording | Ecg:
    layout = _read_layout(path)
    if read_exactly(path, 0, len(BEATS_SIGNATURE)) == BEATS_SIGNATURE:
        return _read_beats(path, layout)
    return _read_ecg(path, layout, settings.channel)


def _read_layout(path: Path) -> _Layout:
    fixed = read_exactly(path, 0, HEADER_BYTES)
    checksum, _, claimed_samples, _, data_offset = struct.unpack_from("<Hiiii", fixed, 8)
    if not HEADER_BYTES <= data_offset <= _MOST_COMMENT_BYTES:
        raise header_error(path)
    n_leads = struct.unpack_from("<h", fixed, 156)[0]
    in_use = slice(n_leads if 0 < n_leads <= _MOST_LEADS else 0)
    return _Layout(
        data_offset=data_offset,
        claimed_samples=claimed_samples,
        lead_codes=struct.unpack_from("<12h", fixed, 158)[in_use],
        nanovolts=struct.unpack_from("<12h", fixed, 206)[in_use],
        rate_hz=float(struct.unpack_from("<h", fixed, 272)[0]),
        checksum_holds=checksum == binascii.crc_hqx(read_exactly(path, 10, data_offset - 10), 0xFFFF),
        header=_header(fixed),
    )


def _header(fixed: bytes) -> Header:
    names = (fixed[at : at + 40].split(b"\0")[0].decode("latin-1").strip() for at in (28, 68))
    sex, _, day, month, year = struct.unpack_from("<5h", fixed, 128)
    start, born = _start(fixed), None
    with suppress(ValueError):
        born = date(year, month, day)
    return Header(
        start=start,
        patient=" ".join(filter(None, names)),
        age=age_at(start, born),
        sex=_SEXES.get(sex, ""),
        pacemaker=struct.unpack_from("<h", fixed, 230)[0] in _PACEMAKER_CODES,
    )


def _start(fixed: bytes) -> datetime | time | None:
    """Unknown fields hold -9 or 0, which no calendar accepts."""
    day, month, year = struct.unpack_from("<3h", fixed, 138)
    start: datetime | time | None = None
    with suppress(ValueError):
        start = clock = time(*struct.unpack_from("<3h", fixed, 150))
        start = datetime.combine(date(year, month, day), clock)
    return start


def _read_ecg(path: Path, layout: _Layout, channel: str | None) -> Ecg:
    if not layout.lead_codes:
        raise header_error(path)
    frame_bytes = 2 * len(layout.lead_codes)
    n_samples, spare_bytes = divmod(size_of(path) - layout.data_offset, frame_bytes)
    check_ecg_size(path, layout.rate_hz, n_samples)
    names = distinct_names(
        [LEAD_NAMES[code if 0 <= code < len(LEAD_NAMES) else 0] for code in layout.lead_codes]
    )
    chosen = choose_leads(path, names, ["mV"] * len(names), [layout.rate_hz] * len(names), channel)

    leads = []
    for index in chosen:
        stored = StoredSamples(Column(path, layout.data_offset + 2 * index, frame_bytes, 2), INT16)
        nanovolts = layout.nanovolts[index] if layout.nanovolts[index] > 0 else 1000
        leads.append([Piece(Scaled(stored, 0, nanovolts / 1e6, _LEAD_FAULT), 0, n_samples)])

    warnings = []
    if not layout.checksum_holds:
        warnings.append(Message("The header's checksum is wrong. Check the start time and the heart rate."))
    # Some writers count the samples of one lead, others those of all.
    if spare_bytes or n_samples < layout.claimed_samples != n_samples * len(names):
        warning = Message(
            "The file is shorter than its header says. The {minutes} minutes that it holds are used.",
            minutes=f"{n_samples / layout.rate_hz / 60:.1f}",
        )
        warnings.append(warning)
    header = replace(layout.header, format=Message("ISHNE ECG"), warnings=tuple(warnings))
    return Ecg(layout.rate_hz, n_samples, tuple(names[index] for index in chosen), Leads(leads), header)


def _read_beats(path: Path, layout: _Layout) -> Recording:
    check_ecg_size(path, layout.rate_hz, 1)
    content = read_annotation_bytes(path)[layout.data_offset :]
    if len(content) % _BEAT_RECORD.itemsize or not content:
        raise cut_off_error(path)
    records = np.frombuffer(content, dtype=_BEAT_RECORD)
    origin = 0
    # Most writers put a 32-bit sample number before the records. Its first byte may pass for a label by
    # chance; its high half, where a record has its step, is then still empty.
    if not _is_label(records["label"][0]) or (records["step"][0] == 0 and content[:2] != content[4:6]):
        origin, records = int.from_bytes(content[:4], "little"), records[1:]
    if not _is_label(records["label"]).all():
        raise damaged_error(path)

    is_beat = records["label"] != _TIME_OUT
    samples = origin + np.cumsum(records["step"], dtype=np.float64)
    labels = records["label"][is_beat].astype("<u4").view("<U1")
    normal = (labels == "N") | (labels == "B")
    # A time-out stands for minutes without a beat: the interval that holds it is no normal one.
    after_time_out = np.concatenate([[False], ~is_beat[:-1]])[is_beat]
    header = replace(layout.header, format=Message("ISHNE annotations"))
    recording = annotated_recording(path, samples[is_beat], layout.rate_hz, labels, normal, header)
    timed_out = np.isin(recording.time_s, samples[is_beat][after_time_out] / layout.rate_hz)
    return replace(recording, labelled_normal=np.asarray(recording.labelled_normal) & ~timed_out)


def _is_label(codes: np.ndarray) -> np.ndarray:
    return (codes >= ord("!")) & (codes <= ord("~"))
