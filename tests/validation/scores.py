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
from tests.validation.check import (
    ALL,
    Check,
    Observation,
    Tally,
    Tuned,
    at_least,
    at_most,
    error_pct,
)

METHOD = """The reference is a literal computation on 71 PhysioNet days, with single and with averaged window offsets.
Steadiness is tried on the 54 healthy days, by cutting up to 7 minutes off the start. None of this shows that the
scores measure stress."""

HOLTER = DATA / "holter"
_WIDTHS = ["wgauss1_bpm", "wgauss2_bpm", "wgauss3_bpm"]
_OTHERS = ["auc_bpm", "rgauss", "pnn50_pct"]
_TRIMS_S = (0, 140, 281, 420)
_PROFILES = {
    "averaged": hrvtoolbox.load_profile("default", {"cleaning.method": "labels"}),
    "single": hrvtoolbox.load_profile("published-2011"),
}


def rows():
    yield from _reference()
    yield from _sorin()
    yield from _steadiness()
    yield from _defaults()


@cache
def _measured(path, offsets, trim_s=0):
    profile = _PROFILES[offsets]
    series = load(path, profile).series
    return measure_series(series.between(series.time_s[0] + trim_s, np.inf), profile, ["score"]).values


def _healthy():
    return sorted((HOLTER / "healthy").glob("*.ecg"))


def _reference():
    right = pd.read_csv(REFERENCE / "holter.tsv", sep="\t")
    pairs = zip(right["file"], right["placement"], strict=True)
    found = pd.DataFrame([_measured(DATA / file, offsets, 0) for file, offsets in pairs])
    yield Check("FM equals the reference", Tally(found["fm_bpm"] == right["fm_bpm"]), ALL, Tuned.NOTHING)
    # How Wgauss rounds a curve that just touches a level was chosen to match this reference.
    for names, columns, tuned in (
        ("AUC, Rgauss, pNN50", _OTHERS, Tuned.NOTHING),
        ("Wgauss", _WIDTHS, Tuned.YES),
    ):
        errors_pct = error_pct(found[columns], right[columns])
        yield Check(f"Error of {names}", errors_pct, at_most(0.5, "%"), tuned, digits=1)
    classes = Counter(_measured(path, "averaged", 0)["idle_modes"] for path in _healthy())
    same = Tally(classes[kind] == count for kind, count in zip(IDLE_CLASSES, (22, 18, 11, 3), strict=True))
    yield Check("Idle-mode classes of the reference's size", same, ALL, Tuned.YES)


def _sorin():
    exports = sorted((HOLTER / "sorin").glob("*.txt"))
    originals = [HOLTER / "healthy" / f"{path.stem}.ecg" for path in exports]
    first, second = (
        hrvtoolbox.analyze(paths, settings={"cleaning.method": "none"}, measures="score", jobs=1, cache=False)
        for paths in (exports, originals)
    )
    for what, errors, limit in (
        (
            "Sorin files against their originals: FM",
            (first["fm_bpm"] - second["fm_bpm"]).abs(),
            at_most(1, "bpm"),
        ),
        ("The same: Wgauss", (first[_WIDTHS] - second[_WIDTHS]).abs(), at_most(1.5, "bpm")),
        ("The same: AUC, Rgauss, pNN50", error_pct(first[_OTHERS], second[_OTHERS]), at_most(2, "%")),
    ):
        yield Check(what, errors, limit, Tuned.YES, digits=2)


def _trimmed(offsets, column):
    """One row a trim, one column a record."""
    tables = (pd.DataFrame([_measured(path, offsets, trim) for path in _healthy()]) for trim in _TRIMS_S)
    return np.array([apply_scores(table, _PROFILES[offsets].score)[column] for table in tables])


def _steadiness():
    averaged, single = (
        Tally(~(np.ptp(_trimmed(offsets, "score_gauss"), axis=0) < 1 - 1e-9))
        for offsets in ("averaged", "single")
    )
    what = "The cut moves SCORE Gauss by a point or more"
    yield Check(what, averaged, at_most(10, "%"), Tuned.YES)
    yield Observation(f"{what}, with the single offset of Kosowski (2011)", str(single), Tuned.YES)
    classes = _trimmed("averaged", "idle_modes")
    same = Tally((classes[1:] == classes[0]).ravel())
    yield Check("The cut keeps the idle-mode class", same, at_least(90, "%"), Tuned.YES)


def _defaults():
    healthy, failing = (
        hrvtoolbox.analyze([HOLTER / folder], measures="score", cache=False)
        for folder in ("healthy", "heart-failure")
    )
    gauss = hrvtoolbox.load_profile().score.gauss
    errors_pct = [
        error_pct(getattr(gauss, name).thresholds, healthy[column].quantile([0.25, 0.5, 0.75]))
        for name, column in CRITERIA.items()
    ]
    yield Check(
        "Default thresholds against the healthy quartiles", errors_pct, at_most(2, "%"), Tuned.YES, digits=2
    )
    medians = (
        f"{name} {healthy[column].median():.1f} and {failing[column].median():.1f}"
        for name, column in (("Gauss", "score_gauss"), ("Brack", "score_brack"))
    )
    n_healthy, n_failing = (table["score_gauss"].count() for table in (healthy, failing))
    what = f"Median SCORE in {n_healthy} healthy and {n_failing} heart-failure days"
    yield Observation(what, "; ".join(medians), Tuned.YES)
