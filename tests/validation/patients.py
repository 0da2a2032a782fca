"""Centiles on people left out of the fit, and who is said to need attention."""

import numpy as np

import hrvtoolbox
from hrvtoolbox.patients.fitting import fit_reference
from hrvtoolbox.patients.norms import NORMED, Norms, centile_of
from hrvtoolbox.profile.settings.norms import Curve
from scripts.fit_norms import healthy_cases
from tests.locations import DATA
from tests.validation.check import (
    ALL,
    Check,
    Observation,
    Tally,
    Tuned,
    at_most,
    between,
)

METHOD = """The healthy references are nsr2db, nsrdb and the RHRV book's days, and Autonomic Aging at rest. Each is
refitted ten times, each time without a tenth of the people, who then get their centiles. The checks pool all
measures. The age groups are under 40, 40 to 59, and 60 or over."""

_FOLDS = 10
_AGES = ((0, 40), (40, 60), (60, 200))


def _left_out_centiles(cases, kind):
    centiles = np.full((len(cases), len(NORMED[kind])), np.nan)
    for fold in range(_FOLDS):
        others = [case for place, case in enumerate(cases) if place % _FOLDS != fold]
        # The youngest and the oldest are judged too, when they are left out.
        reference = fit_reference(others, kind, hrvtoolbox.Profile()).model_copy(update={"ages": (0, 120)})
        norms = Norms(kind, reference, tuple(map(Curve.from_text, reference.curves)))
        for place in range(fold, len(cases), _FOLDS):
            centiles[place] = [centile_of(norms.z_score(cases[place], column)) for column in NORMED[kind]]
    return centiles


def rows():
    table = hrvtoolbox.analyze(DATA / "holter")
    is_urgent = table["finding_level"] == "attention"
    ill = is_urgent[(table["sdnn_ms"] < 50) | (table["v_burden_pct"] > 10)]
    what = "Days with SDNN under 50 ms or over 10 % ventricular beats need attention"
    yield Check(what, Tally(ill), ALL, Tuned.YES)
    well = is_urgent[table["file"].str.contains("healthy")]
    yield Check("Healthy days said to need attention", Tally(well), at_most(12.5, "%"), Tuned.YES)
    yield from _centiles("day", "Whole days")
    yield from _centiles("rest", "At rest")


def _centiles(kind, name):
    cases = healthy_cases(kind)
    centiles, ages = _left_out_centiles(cases, kind), np.array([case.age for case in cases])
    groups = [centiles[(first <= ages) & (ages < stop)] for first, stop in _AGES]
    low, known = (centiles < 5).sum(axis=0), np.isfinite(centiles).sum(axis=0)
    what = f"{name}, {len(cases)} people: values under the 5th centile"
    yield Check(what, 100 * low.sum() / known.sum(), between(2, 9, "%"), Tuned.NOT_FITTED, digits=2)
    sizes = "groups of " + ", ".join(str(len(group)) for group in groups)
    medians = [np.nanmedian(group) for group in groups]
    yield Check(f"{name}: median centile by age", medians, between(35, 65), Tuned.NOT_FITTED, sizes, digits=2)
    low_pct, medians = 100 * low / known, np.array([np.nanmedian(group, axis=0) for group in groups])
    yield Observation(
        f"{name}, measure by measure",
        f"{low_pct.min():.1f} to {low_pct.max():.1f} % under the 5th; "
        f"medians {medians.min():.0f} to {medians.max():.0f}",
        Tuned.NOT_FITTED,
    )
