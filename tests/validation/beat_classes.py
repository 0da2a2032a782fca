"""Beat classes, pauses and unreadable stretches on real ECGs, from the program's own detections."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pandas as pd
import wfdb

from hrvtoolbox import formats
from hrvtoolbox.beats.detection import detect
from hrvtoolbox.profile.model import Profile
from hrvtoolbox.recording import Header
from hrvtoolbox.rhythm.cleaning import clean
from hrvtoolbox.rhythm.ecg import examine_ecg
from scripts.fit_beat_classes import RECORDS, examples, fit, labelled_beats, true_classes
from tests.ecgs import ecg_of, trace
from tests.locations import DATA
from tests.validation.check import (
    ALL,
    NONE,
    Check,
    Tally,
    Tuned,
    at_least,
    under,
)

METHOD = """Beats are detected, classed and matched to the authors' labels of PhysioNet's databases. Missed and false
beats both count; paced records, fusion and unclassifiable beats do not. For F1 the classifier is refitted four times,
each without a quarter of the records."""

_FOLDS = 4
_PROFILE = Profile()
_VENTRICULAR_RHYTHMS = ("VT", "VF", "VFL", "VFIB")


def rows():
    yield from _cross_validated()
    yield _ventricular_rhythms()
    yield _noisy_record()
    yield from _ordinary_ecgs()
    yield from _spliced_pauses()


def examined(ecg, weights=None):
    ecg = replace(ecg, header=Header())
    recording = detect(ecg, _PROFILE.detection)
    return replace(recording, ecg_beats=examine_ecg(ecg, recording, weights=weights))


def _cleaned(recording):
    return clean(recording, _PROFILE.cleaning)


def _cross_validated():
    learnt = {path: examples(path) for path in RECORDS}
    hits, totals = Counter(), Counter()
    for fold in range(_FOLDS):
        left_out = RECORDS[fold::_FOLDS]
        weights = fit([learnt[path] for path in RECORDS if path not in left_out])
        for path in left_out:
            beats = examined(formats.read(path), weights).ecg_beats
            truth = true_classes(beats.time_s, path)
            for name in "SV":
                called, key = beats.classes == name, (name, path.parent.name)
                hits[key] += (called & (truth == name)).sum()
                totals[key] += (called & (truth != "-")).sum() + (labelled_beats(path)[1] == name).sum()
    for name, database, least_pct in (("V", "mitdb", 95), ("V", "svdb", 88), ("S", "svdb", 70)):
        what = f"F1, {'ventricular' if name == 'V' else 'supraventricular'} beats, {database}"
        f1_pct = 200 * hits[name, database] / totals[name, database]
        yield Check(what, f1_pct, at_least(least_pct, "%"), Tuned.NOT_FITTED)


def _normal_s(series, spans_s):
    """The seconds of normal intervals that lie within the spans."""
    end_s = series.time_s[series.is_nn]
    start_s = end_s - series.rr_ms[series.is_nn] / 1000
    return sum(
        np.maximum(np.minimum(end_s, high) - np.maximum(start_s, low), 0).sum() for low, high in spans_s
    )


def _ventricular_rhythms():
    normal_s = total_s = 0.0
    for path in sorted((DATA / "ecg" / "vfdb").glob("*.dat")):
        ecg, marks = formats.read(path), wfdb.rdann(str(path.with_suffix("")), "atr")
        edges_s = np.append(marks.sample / marks.fs, ecg.duration_s)
        is_ventricular = np.isin([note.strip("(\0") for note in marks.aux_note], _VENTRICULAR_RHYTHMS)
        spans_s = np.column_stack([edges_s[:-1], edges_s[1:]])[is_ventricular]
        normal_s += _normal_s(_cleaned(examined(ecg)), spans_s)
        total_s += np.diff(spans_s).sum()
    path = DATA / "ecg" / "mitdb" / "207.dat"
    spans_s = labelled_beats(path)[2].reshape(-1, 2)
    share = _normal_s(_cleaned(examined(formats.read(path))), spans_s) / np.diff(spans_s).sum()
    what = "Ventricular tachycardia, flutter and fibrillation taken for NN intervals (vfdb; mitdb 207)"
    return Check(what, [100 * normal_s / total_s, 100 * share], under(3, "%"), Tuned.YES, digits=1)


def _noisy_record():
    path = DATA / "ecg" / "nstdb" / "118e06.dat"
    beats = examined(formats.read(path)).ecg_beats
    share = np.mean((beats.classes == "V") & (true_classes(beats.time_s, path) != "V"))
    what = "Beats wrongly called ventricular in electrode noise (nstdb 118e06)"
    return Check(what, 100 * share, under(2, "%"), Tuned.YES, digits=1)


def _ordinary_ecgs():
    paths = [*sorted((DATA / "driving").glob("*.dat")), DATA / "devices" / "ishne" / "1-300m.ecg"]
    bedside = [pd.read_csv(path)["ECG"].to_numpy() for path in sorted((DATA / "breathing").glob("*.csv.gz"))]
    groups = [formats.read(path) for path in paths], [ecg_of(values, rate_hz=125) for values in bedside]
    alarms, kept_pct = 0, []
    for ecgs in groups:
        kept_s = before_s = 0.0
        for recording in map(examined, ecgs):
            series, by_timing = _cleaned(recording), _cleaned(replace(recording, ecg_beats=None))
            alarms += sum(episode.kind in ("v_run", "pause") for episode in series.rhythm.episodes)
            kept_s += series.rr_ms[series.is_nn].sum()
            before_s += by_timing.rr_ms[by_timing.is_nn].sum()
        kept_pct.append(100 * kept_s / before_s)
    what = f"Ventricular runs and pauses in {len(paths)} ambulatory and {len(bedside)} intensive-care ECGs"
    yield Check(what, alarms, NONE, Tuned.YES)
    yield Check(
        "NN time in each group, against cleaning by timing alone", kept_pct, at_least(99, "%"), Tuned.YES
    )


def _spliced_pauses():
    """Each record's own baseline, from just before a P wave, is repeated forwards and backwards."""
    found = {"live": [], "dead": []}
    paths = [path for path in RECORDS if path.parent.name == "mitdb"]
    for path in paths:
        ecg, (time_s, classes, _) = formats.read(path), labelled_beats(path)
        rr_s = np.where((classes[1:] == "N") & (classes[:-1] == "N"), np.diff(time_s), 0)
        at = round((time_s[21 + rr_s[20:100].argmax()] - 0.25) * ecg.rate_hz)
        leads = [trace(ecg, lead)[: at + 10_000] for lead in range(2)]
        for name, seconds, mode in (("live", 5, "reflect"), ("dead", 10, "edge")):
            extra = round(seconds * ecg.rate_hz)
            spliced = [
                np.concatenate([x[:at], np.pad(x[at - 20 : at], (0, extra), mode)[20:], x[at:]])
                for x in leads
            ]
            episodes = examined(ecg_of(*spliced, rate_hz=ecg.rate_hz)).ecg_beats.episodes
            found[name].append(any(one.label == "pause" for one in episodes))
    what = "5 s of inserted baseline is a pause (mitdb)"
    yield Check(what, Tally(found["live"]), at_least(90, "%"), Tuned.YES)
    yield Check("10 s of dead leads is no pause", Tally(not pause for pause in found["dead"]), ALL, Tuned.YES)
