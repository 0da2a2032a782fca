"""Text, spreadsheet and wearable files as real devices wrote them."""

import csv
import shutil
import tempfile
import time
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path

import fitdecode
import numpy as np

from hrvtoolbox.errors import NotARecordingError
from hrvtoolbox.formats import read
from hrvtoolbox.recording import Ecg
from tests.damaged_copies import check_damaged_copies
from tests.locations import DATA, REFERENCE
from tests.validation.check import Check

TITLE = "Text, spreadsheet and wearable files"
METHOD = """Files that real devices wrote, from public repositories, are compared with what a separate program read
from them by each format's specification. There is no real Sorin file: three PhysioNet records were rewritten in
its layout. The day logs are MMASH's (Rossi et al. 2020). Each device file is also damaged at random,
from fixed seeds."""

COPIES = 60


def _rows():
    with (REFERENCE / "devices.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    return [row for row in rows if row["file"].split("/")[1] not in ("ishne", "edf")]


def _matches(row):
    try:
        found = read(DATA / row["file"])
    except NotARecordingError as refusal:
        return row["n_rr"] == "0" and "heart rates" in refusal.cause
    start = datetime.fromisoformat(row["start"].split(" ")[0]) if row["start"] else None
    if found.header.start != start or found.header.warnings:
        return False
    if isinstance(found, Ecg):
        span_s = (found.n_samples - 1) / found.rate_hz
        measured = [found.rate_hz, span_s, *found.samples(0, 0, 3) * 1000]
        return np.allclose(
            measured, [float(row["ecg_fs_hz"]), float(row["ecg_duration_s"]), -85, 81, 419], 0, 1e-3
        )
    return (
        len(found) == int(row["n_rr"])
        and np.allclose(found.rr_ms[:3], [float(rr) for rr in row["first3_rr_ms"].split(",")], 0, 1e-3)
        and abs(found.rr_ms.sum() - float(row["sum_rr_ms"])) <= 1
    )


def _device_files():
    wrong = [Path(row["file"]).name for row in _rows() if not _matches(row)]
    measured = f"{len(_rows()) - len(wrong)} of {len(_rows())} {' '.join(wrong)}".strip()
    yield Check(
        "Device files read, or refused as heart rates",
        "counts and starts exactly, sums to 1 ms",
        measured,
        not wrong,
    )
    gaps = [
        int(read(DATA / "devices/empatica" / name / "IBI.csv").gap_before.sum())
        for name in ("flirt", "devicely")
    ]
    yield Check("Gaps in two Empatica files", "202 and 2", "{} and {}".format(*gaps), gaps == [202, 2])
    path = DATA / "devices/garmin_fit/2017_hrv.FIT"
    with fitdecode.FitReader(path) as frames:
        messages = [frame for frame in frames if getattr(frame, "fields", None) and frame.name == "hrv"]
    theirs = [round(time * 1000) for message in messages for time in message.get_value("time") if time]
    same = read(path).rr_ms.tolist() == theirs
    yield Check("FIT intervals beside fitdecode's", "all equal", "all equal" if same else "they differ", same)


def _stamps():
    gaps = sum(int(read(path).gap_before.sum()) for path in (DATA / "holter/sorin").glob("*.txt"))
    yield Check("Gaps in three unbroken days in the Sorin layout", "none", str(gaps), gaps == 0)
    missed = jumps = 0
    drift_s = 0.0
    for path in (DATA / "survey").glob("*/RR.csv"):
        with path.open(encoding="utf-8") as file:
            clock = np.array([row["time"].split(":") for row in csv.DictReader(file)], dtype=float) @ [
                3600,
                60,
                1,
            ]
        recording, steps = read(path), np.diff(clock) % 86400
        jumped = steps - recording.rr_ms[1:] / 1000 > 3
        jumps, missed = jumps + jumped.sum(), missed + (jumped & ~recording.gap_before[1:]).sum()
        drift_s = max(drift_s, np.abs(recording.time_s[1:] - recording.time_s[0] - np.cumsum(steps)).max())
    yield Check(
        "Jumps of over 3 s in 22 day logs found as gaps",
        "99.9 %",
        f"{jumps - missed:,} of {jumps:,}",
        missed <= jumps / 1000,
    )
    yield Check(
        "Beat times in the day logs against their clock",
        "within 10 s",
        f"worst {drift_s:.1f} s",
        drift_s < 10,
    )


def _damage():
    slowest = 0.0
    with tempfile.TemporaryDirectory() as folder:
        for row in _rows():
            for seed in range(COPIES):
                copy = Path(shutil.copyfile(DATA / row["file"], Path(folder, Path(row["file"]).name)))
                began = time.process_time()
                check_damaged_copies(copy, [seed])
                slowest = max(slowest, time.process_time() - began)
    what = f"{COPIES * len(_rows()):,} damaged copies give our own error or a sound recording"
    yield Check(what, "all, each within 2 s", f"all, the slowest in {slowest:.2f} s", slowest < 2)


def checks() -> Iterator[Check]:
    yield from _device_files()
    yield from _stamps()
    yield from _damage()
