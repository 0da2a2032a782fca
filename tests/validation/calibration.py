"""Calibration on the healthy Holter records and on the survey."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from hrvtoolbox import analyze, calibrate, load_profile, save_profile
from hrvtoolbox.score import apply_scores
from hrvtoolbox.score.calibration import CALIBRATED_COLUMNS
from hrvtoolbox.stats.calibration import check_calibration
from tests.cohorts import WEIGHTS, with_weights
from tests.locations import DATA
from tests.validation.check import (
    ALL,
    Check,
    Observation,
    Tally,
    Tuned,
    at_least,
    between,
    number,
    under,
)

METHOD = """Both SCOREs are fitted to simulated answers for the 54 healthy days, then to the real questionnaires of
MMASH. R² is for people left out of the fit; under 0, it is worse than guessing the mean."""
HEALTHY = DATA / "holter" / "healthy"
#: The range of daily stress is that of the answers given; the others are those of the questionnaires.
SURVEYS = {
    "daily stress": ("daily_stress", "10:74"),
    "state anxiety": ("stai_state", "20:80"),
    "sleep quality": ("sleep_quality", "0:21"),
}
RANDOM_FITS = 200


def rows():
    results = analyze(HEALTHY, measures="score")
    yield known_targets(results)
    yield from random_targets(results)
    yield from against_age(results)
    yield from new_patients(results)
    yield from ranges(results)
    yield from survey()


def known_targets(results):
    fm, auc = results["fm_bpm"].clip(upper=79.5), results["auc_bpm"]
    made = {
        "gauss": apply_scores(results, with_weights().score)["score_gauss"],
        "brack": 2 + 0.06 * fm - 0.05 * auc + 0.002 * (fm - 60) ** 2 + 0.001 * (auc - 20) ** 2,
    }
    errors = []
    for model, targets in made.items():
        found = calibrate(results, pd.DataFrame({"file": results["file"], "target": targets}), model=model)
        if model == "gauss":
            errors += [each.value - WEIGHTS.get(each.name, 0.5) for each in found.coefficients]
        with tempfile.TemporaryDirectory() as folder:
            save_profile(found.profile, path := Path(folder, "fit.toml"))
            again = analyze(HEALTHY, path, measures="score")[CALIBRATED_COLUMNS[model]]
        errors += list(again - targets)
    what = "Error in recovering known weights and scores"
    return Check(what, np.abs(errors), under(1e-6), Tuned.NOTHING)


def random_targets(results):
    rng, quick = np.random.default_rng(0), load_profile(None, {"calibration.bootstrap_samples": 200})
    nothing_pct, medians = [], []
    for model in CALIBRATED_COLUMNS:
        tables = (
            results[["file"]].assign(target=rng.uniform(1, 10, len(results))) for _ in range(RANDOM_FITS)
        )
        fits = [calibrate(results, table, model=model, profile=quick) for table in tables]
        nothing_pct.append(Tally(fit.strength == "nothing" for fit in fits).pct)
        medians.append(np.median([fit.loo_r2 for fit in fits]))
    yield Check("Random answers: “predicts nothing”", nothing_pct, at_least(97, "%"), Tuned.YES)
    yield Check("Random answers: median R²", medians, under(0), Tuned.NOTHING, digits=2)


def against_age(results):
    people = pd.read_csv(DATA.parent / "reference" / "healthy-people.csv").set_index("file")
    people = people.loc[[Path(file).stem for file in results["file"]]]
    results = results.assign(age=people["age"].to_numpy(), sex=people["sex"].to_numpy())
    rng, quick = np.random.default_rng(0), load_profile(None, {"calibration.bootstrap_samples": 200})
    right_pct = {False: [], True: []}
    for model in CALIBRATED_COLUMNS:
        for source, adds in (("age", False), (f"score_{model}", True)):
            signal = 5.5 + 1.5 * (results[source] - results[source].mean()) / results[source].std()
            targets = ((signal + rng.normal(0, 0.7, len(results))).clip(1, 10) for _ in range(100))
            fits = (
                calibrate(results.assign(target=one), None, model=model, profile=quick) for one in targets
            )
            right_pct[adds].append(Tally(fit.adds_to_baseline is adds for fit in fits).pct)
    what = "Answers made from age: the SCORE adds nothing to age and sex"
    yield Check(what, right_pct[False], at_least(95, "%"), Tuned.YES)
    yield Check("Answers made from the measures: it adds", right_pct[True], at_least(90, "%"), Tuned.YES)


def new_patients(results):
    rng = np.random.default_rng(0)
    known = apply_scores(results, with_weights().score)["score_gauss"] + rng.normal(0, 0.2, len(results))
    old, new = (results.assign(target=known.clip(1, 10))[half::2] for half in (0, 1))
    profile = calibrate(old, None).profile
    slope = check_calibration(new, None, profile).slope
    yield Check("Slope on an unseen half", slope, between(0.85, 1.15), Tuned.NOT_FITTED)
    shuffled = (new.assign(target=rng.permutation(new["target"])) for _ in range(100))
    nothing = Tally("predicts nothing" in check_calibration(one, None, profile).verdict for one in shuffled)
    yield Check("That half shuffled: “predicts nothing”", nothing, at_least(97, "%"), Tuned.NOT_FITTED)


def ranges(results):
    median = (results["score_gauss_high"] - results["score_gauss_low"]).median()
    yield Check("Median uncertainty range of SCORE Gauss", median, under(1.5, "points"), Tuned.YES, digits=2)
    both = pd.concat([results, analyze(DATA / "holter" / "sorin", measures="score")])
    pairs = both.groupby([Path(file).stem for file in both["file"]])
    overlap = (pairs["score_gauss_low"].max() <= pairs["score_gauss_high"].min())[pairs.size() == 2]
    yield Check("A Sorin file's range overlaps its original's", Tally(overlap), ALL, Tuned.YES)


def survey():
    results = analyze(sorted(DATA.glob("survey/*/RR.csv")), measures="score")
    yield Check("FM of the MMASH days", results["fm_bpm"], between(45, 110, "bpm"), Tuned.YES)
    for name, (column, limits) in SURVEYS.items():
        fits = {
            model: calibrate(results, DATA / "survey" / "answers.csv", column, model, value_range=limits)
            for model in CALIBRATED_COLUMNS
        }
        outcomes = (
            f"{model.title()} {number(fit.loo_r2, 2)}, predicts {fit.strength}" for model, fit in fits.items()
        )
        what = f"R² for {name}, {min(fit.n for fit in fits.values())} people"
        yield Observation(what, "; ".join(outcomes), Tuned.NOT_FITTED)
