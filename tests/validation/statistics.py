"""Group comparisons whose outcome is known, and how well the methods agree with one another."""

import numpy as np
from scipy import stats

from hrvtoolbox import agree_methods, analyze, compare
from hrvtoolbox.system.number_text import p_phrase
from tests.locations import DATA
from tests.validation.check import (
    Check,
    Observation,
    Tally,
    Tuned,
    at_most,
    number,
    under,
)

SHUFFLES = 400
METHOD = f"""25 people sitting and doing sums (Howell and Porr) are compared in pairs, and 54 healthy days with 15 in
heart failure. Holm's adjustment covers all default measures. A false positive is any adjusted p under 0.05, in one of
{SHUFFLES} shuffles of the groups. Methods are compared on the healthy days' 5-minute epochs, by Bland-Altman limits."""
#: A setting, two of its values, the measure and its name, and whether these records tuned either method.
METHOD_PAIRS = (
    ("cleaning.method", ("auto", "percent-change"), "rmssd_ms", "RMSSD (ms)", Tuned.YES),
    ("cleaning.method", ("percent-change", "standard-deviation"), "rmssd_ms", "RMSSD (ms)", Tuned.NOTHING),
    ("spectrum.method", ("welch", "lomb"), "lf_hf", "LF/HF", Tuned.NOTHING),
    ("spectrum.method", ("welch", "ar"), "lf_hf", "LF/HF", Tuned.NOTHING),
)


def rows():
    sums = compare(analyze(DATA / "arithmetic"), DATA / "arithmetic" / "groups.csv", paired=True)
    row = sums.table.set_index("measure").loc["mean_nn_ms"]
    is_shorter = row["group_a"] == "maths" and row["difference"] < 0
    what = "Mean NN is shorter during sums: adjusted p"
    note = f"{row['mean_a']:.0f} against {row['mean_b']:.0f} ms"
    yield Check(what, row["p_adjusted"] if is_shorter else np.nan, under(0.01), Tuned.NO, note, digits=1)
    holter = analyze([DATA / "holter" / "healthy", DATA / "holter" / "heart-failure"])
    yield from heart_failure(holter)
    yield from shuffled(holter)
    yield from agreement()


def heart_failure(holter):
    found = compare(holter, by="folder")
    table = found.table.set_index("measure")
    for measure, name in (("sdnn_ms", "SDNN"), ("dc_ms", "DC")):
        row = table.loc[measure]
        words = (
            f"{row['mean_b']:.1f} against {row['mean_a']:.1f} ms; "
            f"{p_phrase(row['p_value'])}, adjusted {p_phrase(row['p_adjusted'])}"
        )
        yield Observation(f"{name}, heart failure against health", words, Tuned.YES)
    peers = {
        measure: stats.ttest_ind(
            *(found.points(measure, group) for group in found.groups), equal_var=False
        ).pvalue
        for measure in table.dropna(subset="p_value").index
    }
    errors = [abs(table.at[measure, "p_value"] / p - 1) for measure, p in peers.items()]
    yield Check(f"Relative error of {len(peers)} p-values against SciPy", errors, under(1e-9), Tuned.NOTHING)


def shuffled(holter):
    rng, limit, by_rank = np.random.default_rng(0), at_most(5, "%"), []
    healthy = holter[holter["file"].str.contains("healthy")]
    for people, days, n_first in (("healthy", healthy, 27), ("mixed", holter, 15)):
        groups = np.where(np.arange(len(days)) < n_first, "a", "b")
        tables = [compare(days.assign(group=rng.permutation(groups))).table for _ in range(SHUFFLES)]
        t_test, rank = (
            Tally((table[column] < 0.05).any() for table in tables).pct
            for column in ("p_adjusted", "p_rank_adjusted")
        )
        what = f"False positives, t-test, {n_first} against {len(days) - n_first} {people} days"
        yield Check(what, t_test, limit, Tuned.NOTHING)
        by_rank.append(rank)
    yield Check("False positives, rank test, both designs", by_rank, limit, Tuned.NOTHING)


def agreement():
    for setting, values, measure, name, tuned in METHOD_PAIRS:
        found = agree_methods(DATA / "holter" / "healthy", setting, values, length_s=300, measures=measure)
        row = found.table.set_index("measure").loc[measure]
        mean, bias, low, high = (
            number(row[key], 2) for key in ("mean", "bias", "lower_limit", "upper_limit")
        )
        words = f"mean {mean}, bias {bias}, limits {low} to {high}; {row['close_pct']:.0f} % within 5 %"
        yield Observation("{}, `{}` against `{}`".format(name, *values), words, tuned)
