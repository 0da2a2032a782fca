"""The stress measures against a slow, literal computation, and how steady and how telling the scores are."""

from collections import Counter
from functools import cache

import numpy as np
import pandas as pd

import hrvtoolbox
from hrvtoolbox.analysis import load
from hrvtoolbox.measures.catalogue import measure_series
from hrvtoolbox.measures.idle_modes import IDLE_CLASSES
from hrvtoolbox.score import apply_scores
from hrvtoolbox.score.inputs import CRITERIA
from tests.locations import DATA, REFERENCE
from tests.validation.check import Check

TITLE = "Stress scores"
METHOD = (
    "The reference values come from a slow, literal computation of the same definitions on 71 day-long PhysioNet "
    "records (nsr2db, chf2db, nsrdb, chfdb), cleaned by their labels, in both placements. The Sorin files are "
    "three of those records in another layout. Steadiness is tried on the 54 healthy records, by cutting 0, 2.3, "
    "4.7 and 7 minutes off the start. These checks show that the scores are computed as defined, and not that "
    "they measure stress."
)

HOLTER = DATA / "holter"
_WIDTHS = ("wgauss1_bpm", "wgauss2_bpm", "wgauss3_bpm")
_TRIMS_S = (0, 140, 281, 420)
_PROFILES = {
    "averaged": hrvtoolbox.load_profile("default", {"cleaning.method": "labels"}),
    "single": hrvtoolbox.load_profile("published-2011"),
}


def checks():
    yield from _reference()
    yield from _sorin()
    yield from _steadiness()
    yield from _defaults()


@cache
def _measured(path, placement, trim_s=0):
    profile = _PROFILES[placement]
    series = load(path, profile).series
    return measure_series(series.between(series.time_s[0] + trim_s, np.inf), profile, ["score"]).values


def _healthy():
    return sorted((HOLTER / "healthy").glob("*.ecg"))


def _reference():
    right = pd.read_csv(REFERENCE / "holter.tsv", sep="\t")
    pairs = zip(right["file"], right["placement"], strict=True)
    ours = pd.DataFrame([_measured(DATA / file, placement, 0) for file, placement in pairs])
    equal = int((ours["fm_bpm"] == right["fm_bpm"]).sum())
    yield Check("FM against the reference", "equal", f"{equal} of {len(right)} rows", equal == len(right))
    groups = {"AUC": ["auc_bpm"], "Rgauss": ["rgauss"], "Wgauss": list(_WIDTHS), "pNN50": ["pnn50_pct"]}
    for label, columns in groups.items():
        worst = 100 * np.abs((ours[columns] / right[columns]).to_numpy() - 1).max()
        yield Check(f"{label} against the reference", "within 0.5 %", f"worst {worst:.4f} %", worst <= 0.5)
    classes = Counter(_measured(path, "averaged", 0)["idle_modes"] for path in _healthy())
    counts = [classes[kind] for kind in IDLE_CLASSES]
    yield Check(
        "Healthy records with one, two, more and unclassified idle modes",
        "22, 18, 11, 3",
        ", ".join(map(str, counts)),
        counts == [22, 18, 11, 3],
    )


def _sorin():
    exports = sorted((HOLTER / "sorin").glob("*.txt"))
    originals = [HOLTER / "healthy" / f"{path.stem}.ecg" for path in exports]
    first, second = (
        hrvtoolbox.analyze(paths, settings={"cleaning.method": "none"}, measures="score", jobs=1, cache=False)
        for paths in (exports, originals)
    )
    for label, columns, limit in (("FM", ["fm_bpm"], 1), ("Wgauss", list(_WIDTHS), 1.5)):
        worst = np.abs((first[columns] - second[columns]).to_numpy()).max()
        what = f"{label} of the Sorin files against their records"
        yield Check(what, f"within {limit} bpm", f"worst {worst:.2f} bpm", worst <= limit)
    others = ["auc_bpm", "rgauss", "pnn50_pct"]
    worst = 100 * np.abs((first[others] / second[others]).to_numpy() - 1).max()
    yield Check("Their AUC, Rgauss and pNN50", "within 2 %", f"worst {worst:.2f} %", worst <= 2)


def _trimmed(placement, column):
    """One row a trim, one column a record."""
    tables = (pd.DataFrame([_measured(path, placement, trim) for path in _healthy()]) for trim in _TRIMS_S)
    return np.array([apply_scores(table, _PROFILES[placement].score)[column] for table in tables])


def _steadiness():
    moved = {
        placement: 100 * np.mean(np.ptp(_trimmed(placement, "score_gauss"), axis=0) >= 1 - 1e-9)
        for placement in _PROFILES
    }
    yield Check(
        "Records whose SCORE Gauss moves by a point or more when the start is cut",
        "averaged: at most 10 %",
        f"averaged {moved['averaged']:.0f} %, single {moved['single']:.0f} %",
        moved["averaged"] <= 10,
    )
    classes = _trimmed("averaged", "idle_modes")
    same = 100 * np.mean(classes[1:] == classes[0])
    yield Check("Idle-mode class unchanged by the cut", "at least 90 %", f"{same:.0f} %", same >= 90)


def _defaults():
    healthy, failing = (
        hrvtoolbox.analyze([HOLTER / folder], measures="score", cache=False)
        for folder in ("healthy", "heart-failure")
    )
    gauss = hrvtoolbox.load_profile().score.gauss
    worst = 100 * max(
        np.abs(
            np.array(getattr(gauss, name).thresholds) / healthy[column].quantile([0.25, 0.5, 0.75]) - 1
        ).max()
        for name, column in CRITERIA.items()
    )
    yield Check(
        "Default thresholds against the healthy quartiles", "within 2 %", f"worst {worst:.2f} %", worst <= 2
    )
    for label, column in (("SCORE Gauss", "score_gauss"), ("SCORE Brack", "score_brack")):
        medians = f"{healthy[column].median():.1f} and {failing[column].median():.1f}"
        scored = bool(healthy[column].notna().all() and failing[column].notna().all())
        yield Check(f"Median {label} in health and in heart failure", "every record scored", medians, scored)
