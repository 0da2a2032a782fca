"""What the rhythm does to the measures and scores, on real recordings whose labels are hidden."""

import re
from dataclasses import replace

import numpy as np
import wfdb

import hrvtoolbox
from hrvtoolbox.analysis import Source, clean_source, measure_loaded
from hrvtoolbox.beats.cleaning import mark_intervals
from hrvtoolbox.profile.settings.cleaning import CleaningSettings
from hrvtoolbox.recording import Recording
from tests.locations import DATA, INPUTS
from tests.validation.check import (
    ALL,
    Check,
    Tally,
    Tuned,
    at_least,
    error_pct,
)

METHOD = """The labels are hidden from the program, unless stated. The days with atrial fibrillation (AF) are
PhysioNet's ltafdb, labelled by their authors. The healthy days are nsr2db, nsrdb and MMASH."""

KEPT = (
    "sdnn_ms",
    "rmssd_ms",
    "pnn50_pct",
    "fm_bpm",
    "auc_bpm",
    "rgauss",
    "wgauss1_bpm",
    "wgauss2_bpm",
    "wgauss3_bpm",
)
HEALTHY = ("holter/healthy/*.ecg", "holter/healthy-young/*.atr", "survey/*/RR.csv")
LABELLED = hrvtoolbox.Profile()
HIDDEN = LABELLED.with_settings({"cleaning.auto.use_labels": False})


def _values(recording, profile, families=()):
    return measure_loaded(clean_source(Source(""), recording, None, profile), profile, families).values


def rows():
    yield from _fibrillation()
    yield from _healthy_days()
    traps = [*INPUTS.glob("*breathing*.txt"), INPUTS / "hard_exercise.txt"]
    sinus = {path.stem: _values(hrvtoolbox.read(path), HIDDEN)["sinus_pct"] == 100 for path in traps}
    yield Check("Simulated deep breathing and exercise read as sinus rhythm", Tally(sinus), ALL, Tuned.YES)
    yield _counts_from_labels()


def _counts_from_labels():
    folder = DATA / "ecg" / "mitdb"
    ectopic, flutter = (_values(hrvtoolbox.read(folder / f"{name}.atr"), LABELLED) for name in (119, 207))
    symbols = {name: "".join(wfdb.rdann(str(folder / str(name)), "atr").symbol) for name in (119, 207)}
    waves = max(map(len, re.findall("!+", symbols[207].replace("~", ""))))
    same = {
        "119": ectopic["v_beats"] == symbols[119].count("V"),
        "207": flutter["longest_v_run_beats"] == waves and not flutter["unreadable_min"],
    }
    what = "With labels, exact counts: ventricular beats (mitdb 119), flutter run (207)"
    return Check(what, Tally(same), ALL, Tuned.NOTHING)


def _fibrillation():
    unscored, errors, unchanged = [], [], []
    for path in sorted((DATA / "rhythm" / "ltafdb").glob("*.atr")):
        recording = hrvtoolbox.read(path)
        truth = _values(recording, LABELLED)
        if truth["af_burden_pct"] > 70:
            unscored.append("fm_bpm" not in _values(recording, HIDDEN, ["score"]))
        elif 5 <= truth["af_burden_pct"] <= 50:
            errors.append(abs(_values(recording, HIDDEN).get("rmssd_ms", np.inf) / truth["rmssd_ms"] - 1))
            for method in ("none", "labels", "physionet", "lipponen"):
                series = hrvtoolbox.clean(recording, settings={"cleaning.method": method})
                by_rule = mark_intervals(recording, CleaningSettings(method=method))
                unchanged.append(np.array_equal(series.reasons, by_rule) and series.is_sinus is None)
    yield Check("No SCORE with over 70 % AF", Tally(unscored), ALL, Tuned.YES)
    yield paroxysmal_rmssd(errors, Tuned.YES)
    what = "Cleaning methods other than `auto` reject only by their own rule"
    yield Check(what, Tally(unchanged), ALL, Tuned.NOTHING)


def paroxysmal_rmssd(errors, tuned):
    near_pct = 15
    what = f"RMSSD within {near_pct} % of its labelled value, with 5 to 50 % AF"
    return Check(what, Tally(100 * error <= near_pct for error in errors), at_least(80, "%"), tuned)


def _healthy_days():
    paths = [path for pattern in HEALTHY for path in DATA.glob(pattern)]
    no_pause, kept, found, kept_pct = [], {}, [], 1
    for path in sorted(paths):
        recording = hrvtoolbox.read(path)
        loaded = clean_source(Source(""), recording, None, HIDDEN)
        values = measure_loaded(loaded, HIDDEN, ["score"]).values
        no_pause.append(values["pauses"] == 0)
        is_nn = mark_intervals(recording, HIDDEN.cleaning) == 0
        blind = replace(loaded, series=replace(loaded.series, is_nn=is_nn, is_sinus=None))
        before = measure_loaded(blind, HIDDEN, ["score"]).values
        changes_pct = error_pct([values[name] for name in KEPT], [before[name] for name in KEPT])
        kept[record_name(path)] = changes_pct.size == len(KEPT) and changes_pct.max() <= kept_pct
        if path.parent.name == "healthy":
            found.append(_finds_pause(recording))
    what = f"Healthy days: rhythm analysis moves SDNN, RMSSD and the SCORE's inputs by {kept_pct} % at most"
    yield Check(what, Tally(kept), ALL, Tuned.YES)
    yield Check("Healthy days without a pause", Tally(no_pause), at_least(95, "%"), Tuned.YES)
    yield Check("An inserted pause of 6 s is found", Tally(found), at_least(95, "%"), Tuned.YES)


def record_name(path):
    return path.parent.name if path.stem == "RR" else path.stem


def _finds_pause(recording):
    rr_ms = recording.rr_ms[recording.rr_ms < 3000][:20_000].copy()
    rr_ms[10_000] = 6000
    return round(_values(Recording.from_intervals(rr_ms), HIDDEN)["longest_pause_s"], 3) == 6
