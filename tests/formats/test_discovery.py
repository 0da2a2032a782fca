import os
from pathlib import Path

import pytest

from hrvtoolbox.errors import ReadError
from hrvtoolbox.formats import Found, content_hash, find_files, read
from hrvtoolbox.recording import Recording
from hrvtoolbox.simulate.signal_files import SIGNAL_WRITERS
from tests.commands import run

posix_only = pytest.mark.skipif(os.name == "nt", reason="needs links, pipes and permissions")


def make(folder, *names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text("800\n810\n790\n805\n")


def listed(folder):
    return [Path(found.path).relative_to(folder).as_posix() for found in find_files([folder])]


def test_a_folder_is_searched_in_depth_in_the_order_people_count(tmp_path):
    make(tmp_path, "user_10/RR.csv", "user_2/RR.csv", "b.txt", "A.txt")
    assert listed(tmp_path) == ["A.txt", "b.txt", "user_2/RR.csv", "user_10/RR.csv"]


def test_clutter_and_our_own_outputs_are_left_out(tmp_path):
    make(
        tmp_path,
        "a.txt",
        ".hidden",
        "._a.txt",
        "Thumbs.db",
        "~$b.xlsx",
        ".git/x",
        "HRVdata/a.txt",
        "s.hrvstudy",
    )
    for name in ("results.csv", "results.xlsx"):
        run("analyze", tmp_path / "a.txt", "--measures", "time", "--jobs", 1, "--out", tmp_path / name)
    run("beats", tmp_path / "a.txt", "--out", tmp_path / "beats.csv")
    assert listed(tmp_path) == ["a.txt"]
    assert listed(tmp_path / "HRVdata") == ["a.txt"]
    assert read(tmp_path / "beats.csv").rr_ms.tolist() == [800, 810, 790, 805]


def test_a_file_is_listed_once_and_counts_as_named_if_it_ever_was(tmp_path):
    make(tmp_path, "a.txt", "b.txt")
    a, b, absent = (str(tmp_path / name) for name in ("a.txt", "b.txt", "absent.txt"))
    assert find_files([tmp_path, b, tmp_path, absent]) == [
        Found(a, False),
        Found(b, True),
        Found(absent, True),
    ]


def test_a_record_is_one_recording_unless_one_part_is_named_alone(tmp_path):
    recording = Recording.from_intervals([800] * 10)
    SIGNAL_WRITERS["wfdb_beats.atr"](tmp_path / "100.atr", recording)
    SIGNAL_WRITERS["wfdb_ecg.dat"](tmp_path / "100.dat", recording)
    assert listed(tmp_path) == ["100.atr"]
    assert find_files(sorted(tmp_path.iterdir())) == [Found(str(tmp_path / "100.atr"), True)]
    assert len(find_files([tmp_path / "100.atr", tmp_path / "100.dat"])) == 2


@posix_only
def test_links_are_followed_but_never_round_in_circles_or_upwards(tmp_path):
    make(tmp_path, "study/a.txt", "elsewhere/b.txt", "beside.txt")
    (tmp_path / "study" / "loop").symlink_to(tmp_path / "study")
    (tmp_path / "study" / "up").symlink_to(tmp_path)
    (tmp_path / "study" / "more").symlink_to(tmp_path / "elsewhere")
    assert listed(tmp_path / "study") == ["a.txt", "more/b.txt"]


@posix_only
def test_a_pipe_or_a_missing_file_gives_its_cause_at_once(tmp_path):
    os.mkfifo(tmp_path / "pipe.csv")
    assert listed(tmp_path) == ["pipe.csv"]
    for function in (read, content_hash):
        with pytest.raises(ReadError, match="not an ordinary file"):
            function(tmp_path / "pipe.csv")
        with pytest.raises(ReadError, match="not found"):
            function(tmp_path / "absent.txt")


def test_a_locked_file_gives_its_cause(tmp_path, monkeypatch):
    def locked(*given, **options):
        raise PermissionError(13, "Permission denied")

    make(tmp_path, "a.txt")
    monkeypatch.setattr(Path, "open", locked)
    with pytest.raises(ReadError, match="cannot be opened"):
        read(tmp_path / "a.txt")


def test_the_hash_follows_what_is_read_and_not_the_place(tmp_path):
    make(tmp_path, "a.txt", "moved/b.txt", "2024-03-14 08-30-00.txt")
    same = content_hash(tmp_path / "a.txt")
    assert content_hash(tmp_path / "moved" / "b.txt") == same
    assert content_hash(tmp_path / "2024-03-14 08-30-00.txt") != same
    (tmp_path / "a.txt").write_text("801\n")
    assert content_hash(tmp_path / "a.txt") != same
