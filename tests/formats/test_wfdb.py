from datetime import datetime, time

import numpy as np
import pytest
import wfdb

from hrvtoolbox import formats
from hrvtoolbox.errors import NotARecordingError, ReadError
from hrvtoolbox.formats.wfdb import annotations as wfdb_annotations
from hrvtoolbox.profile.settings.input import InputSettings
from hrvtoolbox.recording import Ecg, Recording
from hrvtoolbox.simulate.signal_files import write_wfdb_annotations
from tests.ecgs import rhythm, trace


def annotate(folder, samples, symbols, header="r 0 250\n", **fields):
    wfdb.wrann("r", "atr", np.array(samples), list(symbols), write_dir=str(folder), **fields)
    if header:
        (folder / "r.hea").write_text(header)
    return folder / "r.atr"


def signals(folder, header, content):
    (folder / "r.hea").write_text(header)
    (folder / "r.dat").write_bytes(content)
    return folder / "r.dat"


@pytest.mark.parametrize("seed", range(5))
def test_annotations_decode_as_wfdb_decodes_them(tmp_path, seed):
    rng = np.random.default_rng(seed)
    size = 300
    # Steps whose low half looks like a SKIP or an AUX word are the hard ones, as are notes of such bytes.
    steps = rng.choice([1, 200, 1023, 1024, 0xEC00, 0xFC05, 65536, 3_000_000], size)
    notes = rng.choice(["", "", "(N", "(AFIB", "aì", "xüxüx"], size).tolist()
    numbers = {field: rng.integers(0, 3, size) for field in ("subtype", "chan", "num")}
    path = annotate(tmp_path, np.cumsum(steps), rng.choice(list("NVA+~|/"), size), aux_note=notes, **numbers)

    theirs = wfdb.rdann(str(tmp_path / "r"), "atr", return_label_elements=["label_store"])
    ours = wfdb_annotations.decode(path, path.read_bytes())
    assert ours.samples.tolist() == theirs.sample.tolist()
    assert ours.codes.tolist() == theirs.label_store.tolist()


def test_notes_are_no_beats_and_the_first_beat_ends_no_interval(tmp_path):
    path = annotate(tmp_path, [10, 100, 200, 300, 550, 700, 950, 1200, 1400], "+N~LVNRrN")
    recording = formats.read(path)
    assert recording.rr_ms.tolist() == [800, 1000, 600, 1000, 1000, 800]
    assert recording.time_s[0] == 1.2
    assert "".join(recording.labels) == "LVNRVN"
    assert recording.labelled_normal.tolist() == [True, False, False, True, False, False]


def test_a_beat_marked_in_two_leads_counts_once(tmp_path):
    path = annotate(tmp_path, [100, 100, 300, 300, 550], "NNNNN", chan=np.array([0, 1, 0, 1, 0]))
    assert formats.read(path).rr_ms.tolist() == [800, 1000]


def test_a_noted_time_resolution_wins_over_the_header(tmp_path):
    assert formats.read(annotate(tmp_path, [100, 900, 1800], "NNN", fs=1000)).rr_ms.tolist() == [800, 900]


@pytest.mark.parametrize(
    ("fields", "start"),
    [
        ("8:04:00", time(8, 4)),
        ("23:59:01.500 02/03/2010", datetime(2010, 3, 2, 23, 59, 1, 500000)),
        ("0:0:0 0/0/0", None),
        ("", None),
    ],
)
def test_the_start_comes_from_the_header(tmp_path, fields, start):
    path = annotate(tmp_path, [100, 300, 500], "NNN", header=f"# note\r\nr 0 250/24000(0) 0 {fields}\r\n")
    assert formats.read(path).start == start


def test_without_a_header_the_rate_has_to_be_given(tmp_path):
    path = annotate(tmp_path, np.arange(1, 30) * 100, "N" * 29, header="").rename(tmp_path / "r.beats")
    with pytest.raises(ReadError, match=r"r\.hea.*missing"):
        formats.read(path)
    assert set(formats.read(path, InputSettings(sampling_rate=125)).rr_ms) == {800}


@pytest.mark.parametrize("kept", [3, 100, 101, -2, -1])
def test_cut_off_annotations_are_refused(tmp_path, kept):
    path = tmp_path / "r.atr"
    write_wfdb_annotations(path, rhythm())
    path.write_bytes(path.read_bytes()[:kept])
    with pytest.raises(ReadError, match="cut off"):
        formats.read(path)


def test_a_wiped_stretch_does_not_pass_for_the_end(tmp_path):
    path = tmp_path / "r.atr"
    write_wfdb_annotations(path, rhythm())
    content = path.read_bytes()
    path.write_bytes(content[:40] + bytes(20) + content[60:])
    with pytest.raises(ReadError, match="damaged"):
        formats.read(path)


def test_annotations_of_minutes_are_no_heart_beats(tmp_path):
    with pytest.raises(NotARecordingError):
        formats.read(annotate(tmp_path, np.arange(1, 21) * 15000, "NA" * 10))


def test_beats_over_more_than_31_days_are_refused(tmp_path):
    with pytest.raises(ReadError, match="31 days"):
        formats.read(annotate(tmp_path, [100, 300, 500, 700, 32 * 86400 * 250], "NNNNN"))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-be"])
def test_text_beside_a_header_is_still_text(tmp_path, encoding):
    (tmp_path / "r.hea").write_text("r 0 250\n")
    (tmp_path / "r.txt").write_text("812\n790\n805\n" * 20, encoding=encoding)
    assert formats.read(tmp_path / "r.txt").rr_ms[:3].tolist() == [812, 790, 805]


@pytest.mark.parametrize("storage", [16, 24, 32, 61, 80, 160, 212, 310, 311])
def test_every_storage_format_reads_as_in_wfdb_from_any_sample(tmp_path, storage):
    rng = np.random.default_rng(storage)
    line = f"r.dat {storage}{{}}+12 200(7)/mV 12 0 0 0 0 {{}}\n"
    header = "r 3 125 300\n" + line.format("x2", "II") + line.format("", "RESP") + line.format("x2", "V5")
    content = rng.integers(0, 256, 6012, dtype=np.uint8)
    content[3::4] &= 63 if storage == 311 else 255  # That format leaves two bits in 32 empty.
    ecg = formats.read(signals(tmp_path, header, content.tobytes()))
    theirs = wfdb.rdrecord(str(tmp_path / "r"), smooth_frames=False).e_p_signal[2]
    assert (ecg.channels, ecg.rate_hz, ecg.n_samples) == (("II", "V5"), 250, 600)
    for first, stop in [(0, 600), *np.sort(rng.integers(0, 600, (20, 2)))]:
        np.testing.assert_allclose(ecg.samples(1, first, stop), theirs[first:stop])


def test_invalid_samples_and_those_outside_the_record_are_missing(tmp_path):
    content = np.array([200, -32768, 400], dtype="<i2").tobytes()
    ecg = formats.read(signals(tmp_path, "r 1 250\nr.dat 16\n", content))
    np.testing.assert_array_equal(ecg.samples(0, -1, 4), [np.nan, 1, np.nan, 2, np.nan])


def test_a_skewed_signal_is_moved_back(tmp_path):
    content = np.arange(5, dtype="<i2").tobytes()
    ecg = formats.read(signals(tmp_path, "r 1 250 5\nr.dat 16:2 1/mV\n", content))
    np.testing.assert_array_equal(trace(ecg), [2, 3, 4, np.nan, np.nan])


def test_a_chain_of_records_is_one_ecg_with_its_holes(tmp_path):
    for name, values in {"a": [1, 2], "b": [3, 4]}.items():
        (tmp_path / f"{name}.hea").write_text(f"{name} 1 250 2\n{name}.dat 16 1 16 0 0 0 0 II\n")
        np.array(values, dtype="<i2").tofile(tmp_path / f"{name}.dat")
    (tmp_path / "r.hea").write_text("r/3 1 250 5\na 2\n~ 1\nb 2\n")
    np.testing.assert_array_equal(trace(formats.read(tmp_path / "r.hea")), [1, 2, np.nan, 3, 4])
    assert [found.path for found in formats.find_files(tmp_path)] == [str(tmp_path / "r.hea")]


def test_the_header_stands_for_the_annotations_and_the_signal_file_for_the_ecg(tmp_path):
    signal = signals(tmp_path, "r 1 250 1000\nr.dat 16\n", bytes(2000))
    assert isinstance(formats.read(tmp_path / "r.hea"), Ecg)
    annotate(tmp_path, [100, 300, 500], "NNN", header="")
    assert isinstance(formats.read(tmp_path / "r.hea"), Recording)
    assert isinstance(formats.read(signal), Ecg)


@pytest.mark.parametrize(
    ("header", "cause"),
    [
        ("r 1 250 2000\nr.dat 16\n", "cut off"),
        ("r 1 250 999999999999999\nr.dat 16\n", "14 days"),
        ("r 1 250 100\nother.dat 16\n", r"other\.dat is missing"),
        ("r 1 250 100\nr.dat 516\n", "format 516"),
        ("r 1 2 100\nr.dat 16\n", "2 Hz"),
        ("r 2 250 100\nr.dat 16\n", "damaged"),
        ("r 1 nan 100\nr.dat 16\n", "damaged"),
        ("r 1 250 100\nr.dat 16 200 16 0 0 0 0 EEG\n", "No channel is named as an ECG.*EEG"),
    ],
)
def test_a_bad_record_is_refused_with_its_cause(tmp_path, header, cause):
    signals(tmp_path, header, bytes(2000))
    with pytest.raises(ReadError, match=cause) as caught:
        formats.read(tmp_path / "r.hea")
    assert caught.value.path == str(tmp_path / "r.hea")
