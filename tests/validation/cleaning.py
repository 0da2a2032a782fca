"""The cleaning rules on day-long Holter records and on half-hour records with many ectopic beats."""

import csv
from dataclasses import replace

import numpy as np

from hrvtoolbox.analysis import read
from hrvtoolbox.measures.time_domain import rmssd_ms
from hrvtoolbox.profile.settings.cleaning import CleaningSettings
from hrvtoolbox.rhythm.cleaning import clean
from tests.locations import DATA, REFERENCE
from tests.validation.check import (
    ALL,
    Check,
    Observation,
    Tally,
    Tuned,
    at_least,
    under,
)

METHOD = """The day-long records are PhysioNet's nsr2db (healthy) and chf2db (heart failure), labelled by their
authors. The truth is the `physionet` rule with those labels, computed by a separate program. `auto` sees only the
intervals. The warning of irregular rhythm is tried on mitdb, whose record 231 has second-degree block."""

LEAST_PCT = {"healthy": 95, "heart-failure": 75}
NEAR_PCT = 10


def _table(name):
    with (REFERENCE / name).open(encoding="utf-8") as file:
        return {row["file"]: row for row in csv.DictReader(file, delimiter="\t")}


def _rmssd_error(series, row):
    return abs(rmssd_ms(series.rr_ms, series.is_nn, series.gap_before) / float(row["rmssd_ms"]) - 1)


def _compare(name, row, by_labels):
    recording = read(DATA / name)
    truth = clean(recording, CleaningSettings(method="physionet"))
    labels = clean(recording, CleaningSettings(method="labels"))
    auto = clean(replace(recording, labels=None, labelled_normal=None), CleaningSettings())
    return {
        "physionet": truth.is_nn.sum() == int(row["n_nn"]) and _rmssd_error(truth, row) < 1e-5,
        "labels": labels.is_nn.sum() == int(by_labels["n_nn"]),
        "near": _rmssd_error(auto, row) <= NEAR_PCT / 100,
        "good": truth.is_nn.sum(),
        "lost": (truth.is_nn & ~auto.is_nn).sum(),
    }


def rows():
    holter = _table("holter.tsv")
    found = {name: _compare(name, row, holter[name]) for name, row in _table("cleaning.tsv").items()}
    same = Tally(one["physionet"] and one["labels"] for one in found.values())
    yield Check(
        "`physionet` and `labels` match the separate program",
        same,
        ALL,
        Tuned.NOTHING,
    )
    lost_pct = []
    for people, least_pct in LEAST_PCT.items():
        group = [one for name, one in found.items() if f"/{people}/" in name]
        what = f"`auto`: RMSSD within {NEAR_PCT} %, {people} days"
        yield Check(what, Tally(one["near"] for one in group), at_least(least_pct, "%"), Tuned.YES)
        lost_pct.append(100 * sum(one["lost"] for one in group) / sum(one["good"] for one in group))
    note = f"{max(100 * one['lost'] / one['good'] for one in found.values()):.1f} % in one record"
    yield Check("`auto`: good intervals rejected, in each group", lost_pct, under(1, "%"), Tuned.YES, note, 2)
    yield from _rhythm_warning()


def _rhythm_warning():
    frequent, quiet, others = {}, {}, {}
    for path in sorted((DATA / "ecg" / "mitdb").glob("*.atr")):
        recording = read(path)
        warnings = clean(recording, CleaningSettings(method="none")).warnings
        warned = any("irregular" in warning for warning in warnings)
        all_sinus = all(rhythm.label == "sinus" for rhythm in recording.header.rhythms)
        if np.mean(recording.labels == "V") > 0.1:
            frequent[path.stem] = warned
        elif np.mean(recording.labelled_normal) > 0.95:
            (quiet if all_sinus else others)[path.stem] = not warned
    yield Check("A warning with over 10 % ventricular beats", Tally(frequent), ALL, Tuned.YES)
    yield Check(
        "No warning with over 95 % normal intervals, all in sinus rhythm", Tally(quiet), ALL, Tuned.YES
    )
    what = "Warnings with over 95 % normal intervals in other rhythms, excluded above after the fact"
    excluded = Tally(others)
    words = f"{len(excluded.wrong)} of {excluded.total} ({', '.join(excluded.wrong) or 'none'})"
    yield Observation(what, words, Tuned.YES)
