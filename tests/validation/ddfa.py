"""Dynamic DFA against a literal implementation and known noise, and the sections of a real drive."""

import numpy as np
import pandas as pd

import hrvtoolbox
from hrvtoolbox.analysis import load
from hrvtoolbox.dynamic_dfa.long_table import LongTable
from hrvtoolbox.measures.dynamic_dfa.exponents import dynamic_exponents
from hrvtoolbox.simulate.drive import coloured_noise
from tests.locations import DATA, REFERENCE
from tests.plain_ddfa import plain_alpha
from tests.validation.check import (
    Check,
    Observation,
    Tuned,
    at_most,
    between,
    under,
)
from tests.validation.ecg import FLAT_ECG_S

METHOD = """No other program was available for comparison. The noise is simulated.
The drive is drive05 of drivedb, under the profile `driving`. Its sections are model-labelled from its
marker channel."""

_NOISE_ERROR = 0.07
_CHANGES = {"sdnn_ms": "SDNN", "rmssd_ms": "RMSSD", "pnn50_pct": "pNN50", "lf_hf": "LF/HF"}


def rows():
    errors = [*_reference_errors(), *_real_day_errors()]
    yield Check(
        f"Error of {len(errors)} exponents, against literal ones", errors, at_most(1e-6), Tuned.NOTHING
    )
    yield from _noises()
    yield _change_of_noise()
    yield from _drive()


def _reference_errors():
    right = pd.read_csv(REFERENCE / "ddfa.tsv", sep="\t")
    found = hrvtoolbox.ddfa(
        DATA / "kubios" / "series_1.txt", scales=(5, 300), settings={"cleaning.method": "none"}
    )
    both = right.merge(found, on=["scale", "first_interval"], how="left")
    return np.abs(both["alpha_x"] - both["alpha_y"])


def _real_day_errors():
    """An uncleaned day, with an offset that would show any loss of precision."""
    values = hrvtoolbox.read(min((DATA / "holter" / "healthy").glob("*.ecg"))).rr_ms
    rng = np.random.default_rng(0)
    return [
        abs(alpha[first] - plain_alpha(values, scale, first))
        for scale, alpha in dynamic_exponents(values + 1e9, range(5, 101))
        for first in rng.integers(0, alpha.size, 10)
    ]


def _noises():
    smallest = []
    for name, expected in (("white", 0.5), ("pink", 1.0), ("Brownian", 1.5)):
        values = 800 + 30 * coloured_noise(np.random.default_rng(1), 100_000, expected)
        means = {scale: alpha.mean() for scale, alpha in dynamic_exponents(values, [5, *range(30, 101)])}
        smallest.append(f"{name} {means.pop(5):.2f}")
        limit = between(round(expected - _NOISE_ERROR, 2), round(expected + _NOISE_ERROR, 2))
        yield Check(f"Mean α of {name} noise, scales 30 to 100", list(means.values()), limit, Tuned.NOTHING)
    yield Observation("Mean α of noise at scale 5", ", ".join(smallest), Tuned.NOTHING)


def _change_of_noise():
    errors = []
    for seed in range(20):
        rng = np.random.default_rng(seed)
        values = 800 + np.concatenate([rng.normal(0, 5, 4000), np.cumsum(rng.normal(0, 1.5, 4000))])
        ((_, alpha),) = dynamic_exponents(values, [20])
        errors.append(abs(np.cumsum(alpha - 1).argmin() + 50 - 4000))
    return Check("Error in locating a change of noise", errors, at_most(100, "beats"), Tuned.NOTHING)


def _drive():
    record = DATA / "driving" / "drive05.dat"
    table = hrvtoolbox.sections(record, DATA / "driving" / "sections.csv", "driving", jobs=1)
    changes = hrvtoolbox.section_changes(table, "rest1").table().query("label == 'drive'")
    change = changes.set_index("measure")["change"]
    yield Check("Mean NN, from rest to driving", change["mean_nn_ms"], under(0, "%"), Tuned.NO, digits=2)
    words = ", ".join(f"{name} {change[column]:+.0f} %" for column, name in _CHANGES.items())
    yield Observation("From rest to driving, one driver", words.replace("-", "−"), Tuned.NO)
    profile = hrvtoolbox.load_profile("driving")
    surface = LongTable.of(load(record, profile).series, profile).surface(5000)
    times_s = surface.middles_s
    blank_s = times_s[np.isnan(surface.alpha).all(axis=0) & (times_s > 1500) & (times_s < 2500)]
    is_unbroken = blank_s.size > 1 and np.diff(blank_s).max() < 2
    errors_s = np.abs(blank_s[[0, -1]] - FLAT_ECG_S) if is_unbroken else np.nan
    what = "No α where the ECG is flat: error of the gap's ends"
    yield Check(what, errors_s, at_most(40, "s"), Tuned.YES, digits=2)
