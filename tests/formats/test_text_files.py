"""Intervals as people and programs write them."""

import csv
import gzip
from datetime import UTC, datetime, time, timedelta

import numpy as np
import pytest

from hrvtoolbox.errors import AmbiguousTableError, NotARecordingError, ReadError
from hrvtoolbox.formats import read
from hrvtoolbox.profile.settings.input import InputSettings
from tests.commands import run
from tests.locations import INPUTS

RR = np.random.default_rng(3).integers(930, 1090, 120).tolist()
ENDS = (np.cumsum(RR) / 1000).tolist()
START = datetime(2024, 5, 16, 23, 59)
FIRST = START + timedelta(seconds=1)
BEATS = [(n, rr, t, START + timedelta(seconds=t)) for n, (rr, t) in enumerate(zip(RR, ENDS, strict=True), 1)]


def rows(pattern, *above):
    """One line a beat, from a pattern with the fields n, ms, s, t and at."""
    lines = [
        pattern.format(n=n, ms=rr, s=rr / 1000, t=t, at=at, hr=round(60000 / rr)) for n, rr, t, at in BEATS
    ]
    return "\n".join([*above, *lines, ""])


def commas(text):
    return text.replace(".", ",")


@pytest.fixture
def reading(tmp_path):
    def read_text(content, name="file.txt", **settings):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return read(tmp_path / name, InputSettings(**settings))

    return read_text


LAYOUTS = {
    "milliseconds": rows("{ms}"),
    "seconds with exponents": rows("{s:.18e}"),
    "decimal commas": commas(rows("{s:.3f}")),
    "units in the cells": rows("{ms} ms"),
    "commas between thousands": rows("{ms:,}"),
    "points between thousands": rows("{ms:,}").replace(",", "."),
    "spaces between thousands": rows("{ms:,}").replace(",", "\u00a0"),
    "one line": " ".join(map(str, RR)),
    "one line under a title": commas("Rest\n" + ";".join(f"{rr / 1000}" for rr in RR)),
    "a list in brackets": str(RR),
    "two rows": f"time,{','.join(f'{t:.3f}' for t in ENDS)}\nrr,{','.join(map(str, RR))}\n",
    "details above": rows("{ms}", "Name: Jo Bloggs", "Age: 45", "Date: 2024-05-06", "Sampling 1000 Hz", ""),
    "a title with a number": rows("{ms}", "Patient 12"),
    "a title with a unit": rows("{ms}", "Jo's rest, 5 min"),
    "a title about heart rate": rows("{ms}", "Heart rate data"),
    "comments and blank rows": rows("{ms}\n\n# note"),
    "an index": rows("{n},{ms}"),
    "pandas": rows("{n},{ms}", ",0"),
    "R": rows('"{n}" {ms}', '"x"'),
    "numpy": rows("{t:.6e} {s:.6e}", "# time rr"),
    "all in quotes": rows('"{t:.3f}","{ms}"', '"time","RR"'),
    "headings with spaces": rows("{t:.3f}  {ms}", "Time (s)  RR interval (ms)"),
    "a row of units": rows("{t:.3f}\t{ms}", "Time\tR-R", "s\tms"),
    "a declared separator": commas(rows("{t:.3f};{s:.3f}", "sep=;", "Zeit;Intervall")),
    "spaces and decimal commas": commas(rows("{t:.3f} {s:.3f}")),
    "a heart rate beside": rows("{hr},{ms}"),
    "times last and in ms": rows("{ms}\t{t:.3f}").replace(".", ""),
    "both units": rows("{ms},{s}", "rr_ms,rr_s"),
    "minutes only": rows("{at:%d.%m.%Y %H:%M},{ms}", "Date,IBI"),
    "beat times": rows("{t:.3f}", "0"),
    "beat times with an index": commas(rows("{n};{t:.3f}", "0;0")),
    "beat times by the clock": rows("{at:%H:%M:%S.%f}", "23:59:00.000000"),
}


@pytest.mark.parametrize("text", LAYOUTS.values(), ids=LAYOUTS)
def test_every_layout_gives_the_same_intervals(reading, text):
    recording = reading(text)
    assert recording.rr_ms.tolist() == RR
    assert recording.time_s == pytest.approx(ENDS, abs=1e-3)
    assert not recording.gap_before.any()
    assert recording.header.notes
    assert not recording.header.warnings


@pytest.mark.parametrize("newline", ["\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_encodings_and_line_ends_change_nothing(reading, encoding, newline):
    text = rows("{ms}", "Repos allongé").replace("\n", newline)
    assert reading(text.encode(encoding)).rr_ms.tolist() == RR


def test_a_packed_file_is_unpacked(reading):
    assert reading(gzip.compress(rows("{ms}").encode()), "rr.gz").rr_ms.tolist() == RR


with (INPUTS / "expected.tsv").open(encoding="utf-8") as _file:
    EXPECTED = [row for row in csv.DictReader(_file, delimiter="\t") if row["kind"] == "reading"]


@pytest.mark.parametrize("name", sorted({row["file"] for row in EXPECTED}))
def test_awkward_inputs_give_the_known_answers(name):
    checks = [row for row in EXPECTED if row["file"] == name]
    settings = [part for setting in checks[0]["settings"].split() for part in ("--set", setting)]
    found = run("analyze", INPUTS / name, "--measures", "time", "--jobs", 1, *settings).table.iloc[0]
    for check in checks:
        if tolerance := check["relative_tolerance"]:
            assert found[check["column"]] == pytest.approx(float(check["expected"]), rel=float(tolerance))
        else:
            assert found[check["column"]].startswith(check["expected"])


@pytest.mark.parametrize("stray", ["signal lost", "RR", "NaN", "#DIV/0!", "0", "-1", "812 790", "9\0\0\x007"])
@pytest.mark.parametrize("place", [3, 50])
def test_a_stray_line_is_named_and_breaks_adjacency(reading, stray, place):
    recording = reading("\n".join(map(str, ["RR", *RR[:place], stray, *RR[place:], ""])))
    assert recording.rr_ms.tolist() == RR
    assert np.flatnonzero(recording.gap_before).tolist() == [place]
    assert recording.header.warnings == (f"Line {place + 2} holds no usable value and was skipped.",)


@pytest.mark.parametrize("ending", ["10", f"{sum(RR)}\n", "Total\n"])
def test_half_a_number_or_a_total_at_the_end_is_no_interval(reading, ending):
    recording = reading(rows("{ms}") + ending)
    assert recording.rr_ms.tolist() == RR
    assert "Line 121" in recording.header.warnings[0]


def test_no_interval_is_made_across_a_bad_beat_time(reading):
    times = [f"{t:.3f}" for t in (0, *ENDS)]
    times[30] = "9999.000"
    recording = reading("\n".join(times))
    assert recording.rr_ms.tolist() == RR[:29] + RR[31:]
    assert np.flatnonzero(recording.gap_before).tolist() == [29]


@pytest.mark.parametrize(
    ("stamp", "start"),
    [
        ("{at:%H:%M:%S}", time(23, 59, 1)),
        ("{at:%Y-%m-%d},{at:%H:%M:%S}", FIRST),
        ("{at:%d/%m/%Y %H:%M:%S}", FIRST),
        ("{at:%m/%d/%Y %I:%M:%S %p}", FIRST),
        ("{at:%d %b %Y %H:%M:%S}", FIRST),
        ("{at:%Y-%m-%dT%H:%M:%S}+02:00", (FIRST - timedelta(hours=2)).replace(tzinfo=UTC)),
    ],
)
def test_the_first_stamp_is_the_start(reading, stamp, start):
    recording = reading(rows(stamp + ",{ms}"))
    assert recording.start == start
    assert recording.duration_s == pytest.approx(ENDS[-1])


def test_a_date_that_could_be_either_is_noted_and_can_be_set(reading):
    text = rows("03/04/2024 10:{at:%M:%S},{ms}").replace("10:00", "11:00").replace("10:01", "11:01")
    assert "day first" in " ".join(reading(text).header.notes)
    assert (reading(text).start.month, reading(text, date_order="month-first").start.month) == (4, 3)


def test_unix_times_are_utc_until_an_offset_is_set(reading):
    text = "\n".join(f"{1_700_000_000_000 + round(t * 1000)},{rr}" for _, rr, t, _ in BEATS)
    assert reading(text).start.hour == 22
    assert "UTC" in reading(text).header.notes[-1]
    assert reading(text, utc_offset_h=5.5).start.strftime("%d %H:%M") == "15 03:43"


def test_rows_with_the_newest_first_are_turned_round(reading):
    lines = rows("{at:%Y-%m-%d %H:%M:%S},{ms}").splitlines()
    assert reading("\n".join(["time,rr", *lines[::-1]])).rr_ms.tolist() == RR


def test_a_label_spoils_both_intervals_of_its_beat_and_a_flag_one(reading):
    lines = [f"{rr},{'V' if n == 5 else 'N'},{int(n == 9)}" for n, rr, _, _ in BEATS]
    recording = reading("\n".join(["PP-interval [ms],label,blocker", *lines]))
    assert np.flatnonzero(~recording.labelled_normal).tolist() == [4, 5, 8]
    assert recording.labels[4] == "V"


def test_rhythm_notes_among_beat_times_are_no_beats(reading):
    lines = rows("{t:.3f} N", "0.000 N").splitlines()
    lines.insert(11, f"{ENDS[10] - 0.3:.3f} +")
    recording = reading("\n".join(lines))
    assert recording.rr_ms.tolist() == RR
    assert recording.labelled_normal.all()


def test_sample_numbers_need_their_rate(reading):
    text = "\n".join(str(round(t * 2000)) for t in (0, *ENDS))
    with pytest.raises(AmbiguousTableError, match="sampling rate"):
        reading(text)
    assert reading(text, sampling_rate=2000).rr_ms.tolist() == RR


def test_whole_beat_times_are_taken_as_milliseconds_with_a_warning(reading):
    recording = reading("\n".join(str(round(t * 1000)) for t in (0, *ENDS)))
    assert recording.rr_ms.tolist() == RR
    assert "sample numbers" in recording.header.warnings[0]


def test_values_like_heart_rates_are_read_only_in_a_stated_unit(reading):
    with pytest.raises(AmbiguousTableError, match="heart rates"):
        reading("125\n126\n124\n")
    assert reading("125\n126\n124\n", unit="ms").rr_ms.tolist() == [125, 126, 124]
    assert reading("125\n126\n124\n", sampling_rate=125).rr_ms.tolist() == [1000, 1008, 992]


def test_a_heading_with_the_wrong_unit_gives_way_with_a_warning(reading):
    recording = reading(rows("{s}", "RR (ms)"))
    assert recording.rr_ms.tolist() == RR
    assert recording.header.warnings


def test_two_columns_of_intervals_need_a_choice(reading):
    text = "Anna,Bert\n" + "".join(f"{a},{b}\n" for a, b in zip(RR[::-1], RR, strict=True))
    with pytest.raises(AmbiguousTableError, match="possible: 1, 2") as refusal:
        reading(text)
    assert "Anna" not in str(refusal.value)
    assert reading(text, column="bert").rr_ms.tolist() == reading(text, column="2").rr_ms.tolist() == RR
    with pytest.raises(AmbiguousTableError, match="from 1 to 2"):
        reading(text, column="3")


@pytest.mark.parametrize(
    "text",
    [
        rows("user_{n},{s}", "subject,daily_stress"),
        rows("drive,rest,{t:.1f},{ms}", "recording,label,start_s,end_s"),
        rows("{n},{ms}", "subject,rr"),
        rows("{at:%H:%M:%S};{hr};2.{n}", "Time;HR (bpm);Speed"),
        rows("{at:%H:%M:%S};{ms}", "Phone timestamp;Z [mg]"),
        rows("p{n}.txt,ok,{ms}", "file,status,mean_nn_ms"),
        "id,stress\n1,2.5\n2,1.5\n3,2.0\n",
        "Study notes\nWe had 12 people.\n2024\nAsk Jo\n",
        '{"rr": 857}',
        "1560279825.000000\n4.000000\n" + "0.31\n0.33\n" * 50,
    ],
)
def test_other_tables_and_notes_are_not_recordings(reading, text):
    with pytest.raises(NotARecordingError):
        reading(text)


def test_intervals_resampled_at_even_times_are_refused(reading):
    lines = [f"{t},{np.interp(t, ENDS, RR):.1f}" for t in np.arange(1, 100, 0.25)]
    with pytest.raises(ReadError, match="resampled"):
        reading("\n".join(["time,rr", *lines]))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (bytes(range(256)) * 9, "binary"),
        (b"time,rr\n", "no intervals"),
        (gzip.compress(rows("{ms}").encode())[:-30], "cut off"),
        (
            b"time,rr\n0.8,800\n" + b"".join(b"%d,800\n" % (t + 2_700_000 * (t > 40)) for t in range(2, 60)),
            "31 days",
        ),
    ],
    ids=["empty", "binary", "heading only", "packed and cut", "too long"],
)
def test_a_damaged_recording_is_an_error_with_its_cause(reading, content, cause):
    with pytest.raises(ReadError, match=cause) as refusal:
        reading(content)
    assert type(refusal.value) is ReadError
    assert "file.txt" in str(refusal.value)


def test_a_file_of_too_many_rows_is_refused_before_it_is_parsed(reading):
    with pytest.raises(ReadError, match="10 million rows"):
        reading(gzip.compress(b"1\n" * 2**20) * 10)


@pytest.mark.parametrize(
    ("heading", "row", "between"),
    [
        ("time,hr,rr", "{},75,{}", " "),
        ("time;hr;rr", "{};75;{}", ","),
        ("time;hr;rr", "{};75;{}", ";"),
        ("time,rr1,rr2", "{},{}", ","),
        ("time,rr,hr", '{},"[{}]",75', ", "),
    ],
)
def test_rows_that_come_once_a_second_may_hold_several_intervals(reading, heading, row, between):
    rr_ms = np.random.default_rng(1).integers(550, 1150, 200)
    seconds = np.ceil(np.cumsum(rr_ms) / 1000)
    lines = [
        row.format(START + timedelta(seconds=second), between.join(map(str, rr_ms[seconds == second])))
        for second in np.arange(1, seconds[-1] + 1)
    ]
    recording = reading("\n".join([heading, *lines, ""]))
    assert recording.rr_ms.tolist() == rr_ms.tolist()
    assert not recording.gap_before.any()


def test_three_decimals_after_a_comma_are_no_second_interval(reading):
    assert reading(rows("{at};{ms},875", "time;rr")).rr_ms.tolist() == [rr + 0.875 for rr in RR]


def test_a_column_of_a_few_corrections_adds_no_beats(reading):
    lines = [f"{t},{rr},{1000 if n % 40 == 0 else ''}\n" for n, rr, t, _ in BEATS]
    with pytest.raises(AmbiguousTableError):
        reading("".join(["time,RR,Corrected RR\n", *lines]))


def test_ticks_are_converted_if_the_heading_names_them_and_doubted_if_not(reading):
    ticks = np.tile([1024, 768], 200)
    body = "".join(f"{end / 1024},{tick}\n" for end, tick in zip(np.cumsum(ticks), ticks, strict=True))
    assert reading(f"time,RR (1/1024 s)\n{body}").rr_ms[:2].tolist() == [1000, 750]
    assert "disagree" in reading(f"time,RR\n{body}").header.warnings[0]


@pytest.mark.parametrize(("count", "intervals"), [(300, 300), (800, 801)])
def test_a_first_line_that_counts_the_intervals_is_skipped_unless_it_fits_in(tmp_path, count, intervals):
    (file := tmp_path / "rr.txt").write_text(f"{count}\n" + "790\n810\n" * (count // 2))
    recording = read(file)
    assert len(recording) == intervals
    assert bool(recording.header.warnings) == (intervals == count)
