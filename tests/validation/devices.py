"""Files as real devices wrote them."""

import csv
import tempfile
import time
from datetime import datetime
from itertools import product
from pathlib import Path

import fitdecode
import numpy as np

import hrvtoolbox
from hrvtoolbox.errors import NotARecordingError, ReadError
from hrvtoolbox.formats import read
from hrvtoolbox.profile.settings.input import InputSettings
from hrvtoolbox.recording import Ecg
from tests.damaged_copies import check_damaged_copy
from tests.ecgs import trace
from tests.locations import DATA, REFERENCE
from tests.validation.check import (
    ALL,
    Check,
    Tally,
    Tuned,
    at_least,
    at_most,
    over,
    under,
)

METHOD = """Files from real devices are compared with a separate reading by each format's specification. No real Sorin
file was available: three PhysioNet records were rewritten in its layout. The 22 chest-strap days are from MMASH
(Rossi et al. 2020)."""

COPIES = 60
SUM_MS, JUMP_S, DAMAGED_S = 1, 3, 2
DEVICES = DATA / "devices"


def rows():
    with (REFERENCE / "devices.tsv").open(encoding="utf-8") as file:
        table = list(csv.DictReader(file, delimiter="\t"))
    holters = [row for row in table if row["file"].split("/")[1] in ("ishne", "edf")]
    others = [row for row in table if row not in holters]
    matches = {row["file"]: (_holter_matches if row in holters else _matches)(row) for row in table}
    what = f"Wearable, text, EDF and ISHNE files: same start and counts, total within {SUM_MS} ms"
    yield Check(what, Tally(matches), ALL, Tuned.YES)
    what = "MATLAB, Biopac, FIT and other files: known counts and gaps, or a due refusal"
    yield Check(what, Tally(_known_contents()), ALL, Tuned.YES)
    yield from _laboratory_ecgs()
    yield from _stamps()
    yield from _damage([DATA / row["file"] for row in others])


def _intervals_match(rr_ms, row):
    return (
        rr_ms.size == int(row["n_rr"])
        and np.allclose(rr_ms[:3], [float(rr) for rr in row["first3_rr_ms"].split(",")], 0, 1e-3)
        and abs(rr_ms.sum() - float(row["sum_rr_ms"])) <= SUM_MS
    )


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
    return _intervals_match(found.rr_ms, row)


def _holter_matches(row):
    path = DATA / row["file"]
    found = read(path)
    agrees = found.header.start.isoformat() == row["start"]
    if isinstance(found, Ecg):
        stored_s = np.isfinite(trace(found)).sum() / found.rate_hz
        leads = [name for name in row["channels"].split(",") if name.startswith("ECG") or name in "XYZ"]
        agrees &= found.rate_hz == float(row["ecg_fs_hz"]) and list(found.channels) == leads
        agrees &= abs(stored_s - float(row["ecg_duration_s"])) < 1e-3
    if row["n_rr"]:
        agrees &= _intervals_match(read(path, InputSettings(channel="HRV")).rr_ms, row)
    return agrees


def _refusal(name):
    try:
        read(DEVICES / name)
    except ReadError as error:
        return str(error.cause)
    return ""


def _beats(name, rate_hz=None):
    return hrvtoolbox.read(DEVICES / name, settings={"input.sampling_rate": rate_hz})


def _known_contents():
    path = DEVICES / "garmin_fit/2017_hrv.FIT"
    with fitdecode.FitReader(path) as frames:
        messages = [frame for frame in frames if getattr(frame, "fields", None) and frame.name == "hrv"]
    by_peer = [round(time * 1000) for message in messages for time in message.get_value("time") if time]
    intervals, peaks = _beats("matlab/intervals.mat"), _beats("matlab/peaks_250hz.mat", 250)
    leads = read(DEVICES / "matlab/pcst_TestAFdata.mat")
    gaps = [read(DEVICES / "empatica" / name / "IBI.csv").gap_before.sum() for name in ("flirt", "devicely")]
    return {
        "FIT": read(path).rr_ms.tolist() == by_peer,
        "MATLAB intervals": (len(intervals), round(intervals.rr_ms.sum())) == (1703, 1_198_276),
        "MATLAB peaks": (len(peaks), round(peaks.rr_ms.mean())) == (1298, 703),
        "MATLAB ECG": (len(leads.channels), leads.rate_hz) == (2, 128),
        "Biopac": round(read(DEVICES / "biopac/physio-3.8.1-c.acq").duration_s) == 62,
        "beat table": len(_beats("beat_tables/vitaldb_1001.csv")) == 1042,
        "Empatica": gaps == [202, 2],
        "Sorin": [read(file).gap_before.sum() for file in (DATA / "holter/sorin").glob("*.txt")] == [0, 0, 0],
        "MATLAB 7.3": "7.3" in _refusal("matlab/hrvtool_ann.csv"),
        "pulse wave": bool(_refusal("pulse_wave/heartpy_ppg_bare.csv")),
    }


def _laboratory_ecgs():
    found, count, length_s = _beats("opensignals/opensignals_1A.txt"), 311, 245
    errors = [abs(len(found) - count), abs(found.rr_ms.sum() / 1000 - length_s)]
    what = f"OpenSignals ECG: error in its {count} intervals and {length_s} seconds"
    yield Check(what, errors, at_most(2), Tuned.YES, digits=2)
    found, listed = _beats("matlab/ecg_250hz.mat", 250), _beats("matlab/peaks_250hz.mat", 250)
    # The list runs on a clock of its own: its sample numbers do not fall on the file's R waves.
    shift_s = np.median(
        min((listed.time_s[lag:][:1000] - found.time_s[:1000] for lag in range(20)), key=np.std)
    )
    listed_s = listed.time_s - shift_s
    within = ((listed_s > found.time_s[0] - 0.15) & (listed_s < found.time_s[-1] + 0.15)).sum()
    matched = (np.abs(found.time_s[:, None] - listed_s).min(axis=1) < 0.15).sum()
    what = f"MATLAB ECG: beats on its authors' list, shifted by {shift_s:.2f} s"
    yield Check(what, 100 * matched / max(within, len(found)), at_least(99, "%"), Tuned.YES)


def _stamps():
    are_gaps, drifts_s = [], []
    for path in (DATA / "survey").glob("*/RR.csv"):
        with path.open(encoding="utf-8") as file:
            stamps = np.array([row["time"].split(":") for row in csv.DictReader(file)], dtype=float)
        recording, elapsed_s = read(path), np.diff(stamps @ [3600, 60, 1]) % 86400
        are_gaps.extend(recording.gap_before[1:][elapsed_s - recording.rr_ms[1:] / 1000 > JUMP_S])
        drifts_s.append(np.abs(recording.time_s[1:] - recording.time_s[0] - np.cumsum(elapsed_s)).max())
    what = f"Chest straps: dropouts over {JUMP_S} s found as gaps"
    yield Check(what, Tally(are_gaps), at_least(99.9, "%"), Tuned.YES)
    yield Check("Chest straps: drift from their clock", drifts_s, under(10, "s"), Tuned.YES, digits=2)


def _damage(files):
    files += [file for name in ("matlab", "opensignals", "biopac") for file in (DEVICES / name).iterdir()]
    were_read, handled = [], {}
    with tempfile.TemporaryDirectory() as folder:
        for file, seed in product(files, range(COPIES)):
            name, began = f"{file.relative_to(DEVICES)} seed {seed}", time.process_time()
            try:
                were_read.append(check_damaged_copy(Path(folder, file.name), file.read_bytes(), seed))
                handled[name] = time.process_time() - began < DAMAGED_S
            except Exception:  # noqa: BLE001 - any error but a refusal is the fault that is counted
                handled[name] = False
    what = f"Randomly damaged copies read or refused with a message, within {DAMAGED_S} s"
    yield Check(what, Tally(handled), ALL, Tuned.YES)
    yield Check("Damaged copies still read", Tally(were_read), over(10, "%"), Tuned.YES)
