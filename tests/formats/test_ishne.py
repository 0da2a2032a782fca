import struct
from dataclasses import replace
from datetime import datetime, time

import numpy as np
import pytest

from hrvtoolbox import formats
from hrvtoolbox.errors import ReadError
from tests.ecgs import trace

FRAMES = np.array([[10, -20], [30, -32768], [50, 60]], dtype="<i2").tobytes()


def crc_ccitt(content):
    crc = 0xFFFF
    for byte in content:
        crc ^= byte << 8
        for _ in range(8):
            crc = (crc << 1 ^ (0x1021 if crc & 0x8000 else 0)) & 0xFFFF
    return crc


def ishne_file(folder, signature, data, *, claimed=3, day=(5, 11, 2008), checksum=None):
    """Written from the standard's offsets, with a comment after the fixed header."""
    header = bytearray(522) + b"comment."
    header[:8] = signature
    struct.pack_into("<4i", header, 10, 8, claimed, 522, 530)
    struct.pack_into("40s40s", header, 28, "Zoé".encode("latin-1"), b"Martin")
    struct.pack_into("<3h", header, 138, *day)
    struct.pack_into("<6h", header, 150, 5, 9, 30, 2, 6, 15)
    struct.pack_into("<2h", header, 206, 5000, 2500)
    struct.pack_into("<h", header, 272, 200)
    struct.pack_into("<H", header, 8, checksum or crc_ccitt(header[10:]))
    path = folder / "holter.bin"
    path.write_bytes(header + data)
    return path


def beats(*records):
    return b"".join(struct.pack("<ccH", label, b"#", step) for label, step in records)


@pytest.mark.parametrize("claimed", [3, 6])
def test_an_ecg_has_its_leads_scale_start_and_patient(tmp_path, claimed):
    ecg = formats.read(ishne_file(tmp_path, b"ISHNE1.0", FRAMES, claimed=claimed))
    assert (ecg.channels, ecg.rate_hz, ecg.header.warnings) == (("II", "V5"), 200, ())
    np.testing.assert_allclose(trace(ecg, 1), [-0.05, np.nan, 0.15])
    assert (ecg.header.start, ecg.header.patient) == (datetime(2008, 11, 5, 5, 9, 30), "Zoé Martin")
    assert "Martin" not in repr(replace(ecg, samples=None))


def test_the_length_comes_from_the_file_and_a_wrong_checksum_only_warns(tmp_path):
    ecg = formats.read(ishne_file(tmp_path, b"ISHNE1.0", FRAMES, claimed=2**31 - 1, checksum=1))
    assert ecg.n_samples == 3
    checksum, length = ecg.header.warnings
    assert "checksum" in checksum
    assert "shorter" in length


def test_an_unknown_date_leaves_the_time_of_day(tmp_path):
    assert formats.read(ishne_file(tmp_path, b"ISHNE1.0", FRAMES, day=(-9, -9, -9))).header.start == time(
        5, 9, 30
    )


@pytest.mark.parametrize(("opening", "origin"), [(b"", 0), (bytes(4), 0), (struct.pack("<i", 78), 78)])
def test_the_first_step_is_an_offset(tmp_path, opening, origin):
    data = opening + beats((b"N", 2000), (b"N", 160), (b"V", 100), (b"N", 220), (b"B", 180))
    recording = formats.read(ishne_file(tmp_path, b"ANN  1.0", data))
    assert recording.rr_ms.tolist() == [800, 500, 1100, 900]
    assert recording.time_s[0] == (origin + 2160) / 200
    assert "".join(recording.labels) == "NVNB"
    assert recording.labelled_normal.tolist() == [True, False, False, True]


def test_a_time_out_is_time_that_passes_and_no_beat(tmp_path):
    data = beats((b"N", 100), (b"N", 160), (b"!", 60000), (b"N", 200), (b"N", 180))
    recording = formats.read(ishne_file(tmp_path, b"ANN  1.0", data))
    assert recording.rr_ms.tolist() == [800, 301000, 900]
    assert recording.labelled_normal.tolist() == [True, False, True]


@pytest.mark.parametrize(("tail", "cause"), [(b"N#", "cut off"), (bytes(8), "damaged")])
def test_broken_annotations_are_refused(tmp_path, tail, cause):
    with pytest.raises(ReadError, match=cause):
        formats.read(ishne_file(tmp_path, b"ANN  1.0", beats((b"N", 100), (b"N", 160)) + tail))
