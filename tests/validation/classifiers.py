"""Breathing rates against known ones, and classifiers on real sleep and a real drive."""

from dataclasses import replace

import numpy as np
import pandas as pd

import hrvtoolbox
from hrvtoolbox.batch import Work, sources_of
from hrvtoolbox.classifiers.cross_validation import cross_validate
from hrvtoolbox.classifiers.roc import roc_area
from hrvtoolbox.classifiers.training import train_sources
from tests.locations import DATA, INPUTS, REFERENCE
from tests.validation.check import (
    Check,
    Observation,
    Tally,
    Tuned,
    at_least,
    at_most,
    between,
    error_pct,
)

METHOD = """Breathing is compared with the breaths annotated in 24 intensive-care patients (BIDMC, Pimentel et al.
2016). The classifier tells sleep from wake in 16 people with sleep apnoea (MIT-BIH Polysomnographic Database, staged
by its scorers), leaving one person out. That says nothing about drowsy driving."""

NIGHTS, STAGES = DATA / "sleep", DATA / "sleep" / "sections.csv"


def rows():
    yield from _breathing()
    yield _rates()
    yield from _sleep()
    yield from _other_features()
    yield from _drive()


def _breathing():
    right, near = pd.read_csv(REFERENCE / "breathing.tsv", sep="\t"), 2
    paths = [DATA / "breathing" / name for name in right.file]
    least_pct = hrvtoolbox.load_profile().breathing.least_trust_pct
    for use_ecg in (True, False):
        settings = {"breathing.use_ecg": use_ecg}
        found = hrvtoolbox.analyze(paths, settings=settings, measures="respiration", jobs=1, cache=False)
        is_near = (found.breaths_per_min - right.breaths_per_min).abs() <= near
        trusted = found.breaths_trust_pct >= (least_pct if use_ecg else 2 * least_pct)
        note = f"{Tally(is_near[trusted])} without a warning"
        what = f"Patients within {near} breaths a minute, from {'the ECG' if use_ecg else 'intervals alone'}"
        if use_ecg:
            yield Check(what, is_near.sum(), at_least(22), Tuned.YES, note)
        else:
            yield Observation(what, f"{is_near.sum()} ({note})", Tuned.YES)


def _rates():
    right = pd.read_csv(INPUTS / "expected.tsv", sep="\t").query("kind == 'breathing'")
    files = [INPUTS / name for name in right["file"].unique()]
    table = hrvtoolbox.analyze(
        files, settings={"cleaning.method": "none"}, measures="respiration", cache=False, jobs=1
    )
    found = table.set_axis([file.name for file in files])
    rates = [found.loc[row.file, row.column] for row in right.itertuples()]
    what = "Error of DRF and WM on simulated breathing"
    return Check(what, error_pct(rates, right["expected"]), at_most(5, "%"), Tuned.NOTHING, digits=1)


def _sleep():
    profile = hrvtoolbox.load_profile()
    training = train_sources(sources_of(NIGHTS), STAGES, profile, Work())
    found, data = training.model.validation, training.data
    areas = [score.roc_auc for score in found.subjects]
    note = f"by person {min(areas):.2f} to {max(areas):.2f}; balanced accuracy {100 * found.balanced_accuracy:.0f} %"
    yield Check("Sleep: ROC area, default features", found.roc_auc, at_least(0.8), Tuned.NOT_FITTED, note, 2)

    labelled, y = data.labelled(), data.y.copy()
    y[labelled] = np.random.default_rng(0).permutation(y[labelled])
    output = cross_validate(replace(data, y=y), "subject", profile.training, Work()).output
    chance = roc_area(y[labelled], output[labelled])
    yield Check("The same, labels shuffled", chance, between(0.43, 0.57), Tuned.NOT_FITTED, digits=2)


def _other_features():
    for what, argument, choices in (
        ("other features", "features", ("weighted", "hrv", "conventional", "ddfa", "conventional,ddfa")),
        ("profiles as published", "profile", ("drowsiness", "drowsiness-published")),
    ):
        areas = (
            f"`{choice}` {hrvtoolbox.train(NIGHTS, STAGES, **{argument: choice}).validation.roc_auc:.2f}"
            for choice in choices
        )
        yield Observation(f"Sleep: ROC area, {what}", ", ".join(areas), Tuned.NOT_FITTED)


def _drive():
    blocked = hrvtoolbox.train(
        DATA / "driving" / "drive05.dat", DATA / "driving" / "sections.csv", recipe="driving"
    ).validation
    for split, found in (
        ("blocks of time left out", blocked),
        ("shuffled windows, which overlap and so flatter", blocked.beside),
    ):
        words = f"ROC area {found.roc_auc:.2f}, balanced accuracy {100 * found.balanced_accuracy:.0f} %"
        yield Observation(f"Driving against rest in drive05, {split}", words, Tuned.YES)
