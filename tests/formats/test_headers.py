"""What a file says of its rhythm and its patient, and which files make one WFDB record."""

import struct
from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest
import wfdb

from hrvtoolbox import formats
from hrvtoolbox.formats.patient_facts import with_stated_facts
from hrvtoolbox.recording import Header, Section
from hrvtoolbox.simulate.signal_files import SIGNAL_WRITERS
from tests.ecgs import rhythm

BEATS = replace(rhythm(seconds=40), header=Header(start=datetime(2024, 3, 14, 9)))


def write_rhythms(folder):
    labels = {"symbol": list("++[]+"), "aux_note": ["(N", "(AFIB", "", "", "(B"]}
    wfdb.wrann("a", "atr", np.array([1, 10, 20, 25, 30]) * 1000, fs=1000, write_dir=str(folder), **labels)


@pytest.mark.parametrize(("kind", "name"), [("wfdb_beats.atr", "a.qrs"), ("wfdb_ecg.dat", "a.dat")])
def test_rhythm_labels_join_the_beats_of_another_file(tmp_path, kind, name):
    SIGNAL_WRITERS[kind](tmp_path / name, BEATS)
    write_rhythms(tmp_path)
    assert [found.path for found in formats.find_files(tmp_path)] == [str(tmp_path / name)]
    for file in tmp_path.iterdir():
        *first, last = formats.read(file).header.rhythms
        stretches = [("sinus", 0, 10), ("af", 10, 20), ("v_flutter", 20, 25), ("af", 25, 30)]
        assert first == [Section(*stretch) for stretch in stretches]
        assert (last.label, last.start_s) == ("sinus", 30)


def test_a_header_gives_its_folders_beats_under_any_ending_and_in_any_case(tmp_path):
    SIGNAL_WRITERS["wfdb_ecg.dat"](tmp_path / "a.dat", BEATS)
    SIGNAL_WRITERS["wfdb_beats.atr"](tmp_path / "a.Gqrsh", BEATS)

    (tmp_path / "a.dat").rename(tmp_path / "A.DAT")
    [found] = formats.find_files(tmp_path)
    assert len(formats.read(found.path)) == len(formats.read(tmp_path / "a.hea")) == len(BEATS)
    assert formats.read(tmp_path / "A.DAT").n_samples


@pytest.mark.parametrize(
    ("text", "facts"),
    [
        (" 69 M 1085 1629 x1\n wandering atrial pacemaker.", (69, "M", False)),
        ("Age: 55  Sex: ?  NYHA class: III\nPacemaker: No", (55, "", False)),
        ("<age>: 6 months <sex>: female", (0.5, "F", False)),
        ("Age: 70  Sex: ?  Pacemaker: yes  Medication: none", (70, "", True)),
        ("Sex: M, pacemaker implanted: no", (None, "M", False)),
        (" ? F\n The rhythm is paced.", (None, "F", True)),
    ],
)
def test_comments_give_age_sex_and_pacemaker(text, facts):
    header = with_stated_facts(Header(), text)
    assert (header.age, header.sex, header.pacemaker) == facts


@pytest.mark.parametrize(
    ("kind", "at", "patch"),
    [("ishne_beats.ann", 128, struct.pack("<5h", 2, 0, 15, 3, 1960)), ("ecg.edf", 8, b"X F 15-MAR-1960 X")],
)
def test_a_date_of_birth_becomes_the_age_at_the_recording(tmp_path, kind, at, patch):
    SIGNAL_WRITERS[kind](path := tmp_path / kind, BEATS)
    content = path.read_bytes()
    path.write_bytes(content[:at] + patch + content[at + len(patch) :])
    header = formats.read(path).header
    assert (header.age, header.sex) == (63, "F")
