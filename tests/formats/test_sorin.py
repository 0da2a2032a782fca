from datetime import datetime

import numpy as np
import pytest

from hrvtoolbox.errors import ReadError
from hrvtoolbox.formats import read, read_patient
from hrvtoolbox.profile.settings.input import InputSettings
from hrvtoolbox.recording import Header, Recording
from hrvtoolbox.simulate.sorin_file import write_sorin

START = datetime(2011, 3, 2, 22, 15)
HEAD = "Hook up date : 02/03/2011\nRR (ms) export from 10:00:00 to 10:00:04\n"
ROWS = "10:00:00\t800\tA\n10:00:01\t810\tC\n10:00:02\t820\tA\n10:00:03\t830\tA\n10:00:04\t840\tA\n"


def written(tmp_path, text, encoding="utf-8"):
    (tmp_path / "export.txt").write_text(text, encoding=encoding)
    return tmp_path / "export.txt"


def test_two_midnights_and_rounding_make_no_gap(tmp_path):
    rr_ms = np.random.default_rng(1).integers(2000, 2600, 45_000) + 0.3
    write_sorin(Recording.from_intervals(rr_ms, Header(start=START)), tmp_path / "long.txt")
    recording = read(tmp_path / "long.txt")
    assert recording.start == START
    assert np.array_equal(recording.time_s, np.cumsum(rr_ms.round()) / 1000)
    assert not recording.gap_before.any()
    assert not recording.header.warnings


def test_half_a_file_is_read_with_a_warning_that_names_nobody(tmp_path):
    path = tmp_path / "cut.txt"
    write_sorin(Recording.from_intervals([1000] * 7200, Header(start=START)), path, "Jo Bloggs")
    whole = path.read_bytes()
    path.write_bytes(whole[: whole.index(b"23:15:01") + len("23:15:01\t10")])
    recording = read(path)
    assert recording.rr_ms.tolist() == [1000] * 3600
    assert "60 min before" in recording.header.warnings[-1]
    assert "Bloggs" not in repr(recording.header)


def test_a_header_alone_is_a_damaged_recording(tmp_path):
    with pytest.raises(ReadError, match="no intervals") as refusal:
        read(written(tmp_path, f"Jo Bloggs {HEAD}"))
    assert type(refusal.value) is ReadError
    assert "Bloggs" not in str(refusal.value)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Hélène Noël", "cp1252"),
        ("Łukasz Wałęsa", "cp1250"),
        ("Мария Иванова", "cp1251"),
        ("Μαρία", "utf-16"),
    ],
)
def test_the_patient_is_read_in_any_encoding(tmp_path, name, encoding):
    path = written(tmp_path, f"{name} {HEAD}{ROWS}", encoding)
    assert read_patient(path) == read(path).header.patient == name


def test_a_file_without_a_patient_gives_no_name(tmp_path):
    assert read_patient(written(tmp_path, "800\n810\n")) == read_patient(tmp_path / "absent") == ""


@pytest.mark.parametrize("separator", ["\t", "   ", ";", ",", " \t"])
def test_letters_are_kept_and_the_profile_says_which_are_not_normal(tmp_path, separator):
    path = written(tmp_path, HEAD + ROWS.replace("\t", separator))
    assert "".join(read(path).labels) == "ACAAA"
    assert read(path).labelled_normal is None
    marked = read(path, InputSettings(not_normal_labels="v, c"))
    assert marked.labelled_normal.tolist() == [True, False, False, True, True]


def test_lines_that_ran_together_are_skipped_by_number(tmp_path):
    recording = read(written(tmp_path, HEAD + ROWS.replace("C\n", "C")))
    assert recording.rr_ms.tolist() == [800, 830, 840]
    assert recording.gap_before.tolist() == [False, True, False]
    assert "Line 4" in recording.header.warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        "Hook up date : 02/03/2011\nRR (ms) export from 10:15:00 PM to 10:15:02 PM\n"
        "10:15:01 PM\t800\tA\n10:15:02 PM\t810\tA\n",
        "Date de pose : 02/03/2011\nExport des RR (ms) de 22:15:00 à 22:15:02\n800\tA\n810\tA\n",
    ],
)
def test_a_twelve_hour_clock_and_other_wording_give_the_start(tmp_path, text):
    recording = read(written(tmp_path, text))
    assert (recording.start, recording.rr_ms.tolist(), recording.header.warnings) == (START, [800, 810], ())


def test_two_patients_in_one_file_are_refused_and_a_repeated_heading_is_not(tmp_path):
    assert len(read(written(tmp_path, 2 * f"Jo Bloggs {HEAD}{ROWS}"))) == 10
    with pytest.raises(ReadError, match="several recordings or people"):
        read(written(tmp_path, f"Jo Bloggs {HEAD}{ROWS}Al Smith {HEAD}{ROWS}"))
