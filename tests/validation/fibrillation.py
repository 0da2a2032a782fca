"""Atrial fibrillation, found with the labels hidden in people whom the network has not seen."""

from dataclasses import replace
from functools import cache
from unittest.mock import patch

import numpy as np

from hrvtoolbox import clean, read
from hrvtoolbox.measures.time_domain import rmssd_ms
from hrvtoolbox.rhythm import fibrillation
from hrvtoolbox.rhythm.fibrillation_network import fitted_weights
from scripts.fit_fibrillation import SETS, fit, read_people, true_fibrillation
from tests.locations import DATA
from tests.validation.check import (
    Check,
    Tally,
    Tuned,
    at_least,
    under,
)
from tests.validation.rhythm import HEALTHY, paroxysmal_rmssd, record_name

METHOD = """The detector is refitted three times, each time without a third of the people, and tried on them.
Agreement is counted in time, without labelled flutter. PhysioNet's afdb, labelled by its authors, gives the only
independent test: two records with little AF, one with long irregular stretches not labelled as AF. Record nsr014 has
an erratic sinus rhythm. The resting recordings are from Autonomic Aging (Schumann and Bär 2021)."""

FOLDS = 3
LTAFDB, AFDB, MITDB, REST = "rhythm/ltafdb/*.atr", "rhythm/afdb/*.atr", "ecg/mitdb/*.atr", "rest/*.txt"


@cache
def fold_weights(fold):
    left_out = {path for name in SETS for path in sorted(DATA.glob(name))[fold::FOLDS]}
    return fit(read_people(DATA, left_out))


def _hidden(recording):
    return replace(recording, labels=None, labelled_normal=None, header=replace(recording.header, rhythms=()))


def _rmssd(series):
    return rmssd_ms(series.rr_ms, series.is_nn, series.gap_before)


def _try(path, weights, from_ecg):
    labelled = read(path)
    recording = replace(read(path.with_suffix(".dat")), header=labelled.header) if from_ecg else labelled
    with patch.object(fibrillation, "fitted_weights", lambda: weights):
        series = clean(_hidden(recording))
    truth, found = true_fibrillation(recording), series.rhythm.within("af")
    counted = recording.rr_ms * (recording.rr_ms < 3000) * ~np.isnan(truth)
    true, called, both = (counted @ mask for mask in (truth == 1, found, found & (truth == 1)))
    paroxysmal = not from_ecg and 0.05 <= true / counted.sum() <= 0.5
    return {
        "name": record_name(path),
        "times": np.array([true, called, both]),
        "called_pct": 100 * called / counted.sum(),
        "rmssd_error": abs(_rmssd(series) / _rmssd(clean(labelled)) - 1) if paroxysmal else None,
    }


def held_out(name, from_ecg=False):
    return [
        _try(path, fold_weights(number % FOLDS) if name in SETS else fitted_weights(), from_ecg)
        for number, path in enumerate(sorted(DATA.glob(name)))
    ]


def _scores_pct(records):
    true, called, both = sum(record["times"] for record in records)
    return {"F1": 200 * both / (true + called), "sensitivity": 100 * both / true, "PPV": 100 * both / called}


def _accuracy(what, records, judged, least_pct, tuned):
    scores = _scores_pct(records)
    others = ", ".join(f"{name} {pct:.1f} %" for name, pct in scores.items() if name != judged)
    return Check(f"{judged} {what}", scores[judged], at_least(least_pct, "%"), tuned, others)


def _false_burden(people, patterns):
    days, limit = [day for pattern in patterns for day in held_out(pattern)], under(0.5, "%")
    note = f"met in {Tally({day['name']: limit.holds(day['called_pct']) for day in days})}"
    burdens_pct = [day["called_pct"] for day in days]
    return Check(f"False AF burden, {people} days", burdens_pct, limit, Tuned.NOT_FITTED, note, digits=2)


def rows():
    afdb, ltafdb = held_out(AFDB), held_out(LTAFDB)
    yield _accuracy(f"from intervals, {len(afdb)} afdb records", afdb, "F1", 96.5, Tuned.NO)
    yield _accuracy(f"from intervals, {len(ltafdb)} ltafdb days", ltafdb, "F1", 96, Tuned.NOT_FITTED)
    # The beat classes that this rests on were fitted on these records.
    yield _accuracy("from the ECG, mitdb", held_out(MITDB, from_ecg=True), "PPV", 80, Tuned.YES)
    errors = [record["rmssd_error"] for record in afdb + ltafdb if record["rmssd_error"] is not None]
    yield paroxysmal_rmssd(errors, Tuned.NOT_FITTED)
    yield _false_burden("healthy", HEALTHY)
    yield _false_burden("heart-failure", ["holter/heart-failure/*.ecg"])
    quiet = Tally(record["called_pct"] == 0 for record in held_out(REST))
    yield Check("No AF in five minutes at rest", quiet, at_least(98, "%"), Tuned.NOT_FITTED)
