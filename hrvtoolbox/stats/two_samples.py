"""Tests and effect sizes for two samples. Arrays in, numbers out; what is undefined is NaN."""

import math
import warnings
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from ..arrays import Floats

CONFIDENCE = 0.95
_Z = NormalDist().inv_cdf((1 + CONFIDENCE) / 2)
# Up to this many pairs, every pattern of signs is counted. Beyond it the normal approximation is good.
_EXACT_PAIRS = 50


@dataclass(frozen=True)
class Difference:
    """The mean of A minus the mean of B, with its interval and its t-test."""

    value: float = math.nan
    lower: float = math.nan
    upper: float = math.nan
    t: float = math.nan
    df: float = math.nan
    p_value: float = math.nan


def welch_test(a: Floats, b: Floats) -> Difference:
    """The t-test that does not assume equal variances (Welch 1947)."""
    if min(a.size, b.size) < 2:
        return Difference()
    share_a, share_b = variance(a) / a.size, variance(b) / b.size
    if share_a + share_b == 0:
        return Difference(float(a.mean() - b.mean()))
    df = (share_a + share_b) ** 2 / (share_a**2 / (a.size - 1) + share_b**2 / (b.size - 1))
    return _t_test(float(a.mean() - b.mean()), math.sqrt(share_a + share_b), df)


def paired_test(a: Floats, b: Floats) -> Difference:
    if a.size < 2:
        return Difference()
    a_minus_b = differences(a, b)
    if variance(a_minus_b) == 0:
        return Difference(float(a_minus_b.mean()))
    return _t_test(float(a_minus_b.mean()), math.sqrt(variance(a_minus_b) / a.size), a.size - 1)


def mann_whitney_p(a: Floats, b: Floats) -> float:
    from scipy import stats

    if min(a.size, b.size) < 2 or variance(np.concatenate([a, b])) == 0:
        return math.nan
    return float(stats.mannwhitneyu(a, b).pvalue)


def wilcoxon_p(a: Floats, b: Floats) -> float:
    """The signed-rank test. Pairs that are equal are dropped, as Wilcoxon did."""
    from scipy import stats

    a_minus_b = differences(a, b)
    a_minus_b = a_minus_b[a_minus_b != 0]
    if a.size < 2 or not a_minus_b.size:
        return math.nan
    if a_minus_b.size > _EXACT_PAIRS:
        with warnings.catch_warnings(action="ignore"):
            return float(stats.wilcoxon(a_minus_b).pvalue)
    # scipy's choice among its methods for tied ranks changes with its version, and one takes seconds.
    ranks = np.rint(2 * stats.rankdata(np.abs(a_minus_b))).astype(int)
    chance = np.zeros(ranks.sum() + 1)
    chance[0] = 1
    for rank in ranks:
        chance = (chance + np.roll(chance, rank)) / 2
    smaller = min(ranks[a_minus_b > 0].sum(), ranks[a_minus_b < 0].sum())
    return min(1.0, 2 * float(chance[: smaller + 1].sum()))


def hedges_g(a: Floats, b: Floats, paired: bool) -> tuple[float, float, float]:
    """The difference in pooled SDs, less its small-sample bias (Hedges 1981), and its interval.

    Pairs use the same SD, so that effects compare across designs; pairing only narrows the interval.
    """
    if min(a.size, b.size) < 2 or variance(a) + variance(b) == 0:
        return math.nan, math.nan, math.nan
    df = a.size + b.size - 2
    pooled = ((a.size - 1) * variance(a) + (b.size - 1) * variance(b)) / df
    unbias = math.exp(math.lgamma(df / 2) - math.lgamma((df - 1) / 2)) / math.sqrt(df / 2)
    g = unbias * float(a.mean() - b.mean()) / math.sqrt(pooled)
    if paired:  # Bonett 2008
        spread = float(np.sum(np.cov(a, b) ** 2)) / (8 * pooled**2)
        error = math.sqrt((g**2 * spread + variance(differences(a, b)) / pooled) / (a.size - 1))
    else:  # Hedges and Olkin 1985
        error = math.sqrt(1 / a.size + 1 / b.size + g**2 / (2 * (a.size + b.size)))
    return g, g - _Z * error, g + _Z * error


def holm(p_values: Floats) -> Floats:
    """Holm's (1979) adjusted p-values. Tests that could not be made stay NaN and do not count."""
    made = np.flatnonzero(np.isfinite(p_values))
    order = made[np.argsort(p_values[made], kind="stable")]
    adjusted = np.full(p_values.shape, np.nan)
    adjusted[order] = np.minimum(1, np.maximum.accumulate(p_values[order] * np.arange(order.size, 0, -1)))
    return adjusted


def differences(a: Floats, b: Floats) -> Floats:
    """A minus B, with mere rounding error as 0, lest a test find it significant."""
    return np.where(np.abs(a - b) <= 1e-12 * np.abs(a), 0.0, a - b)


def variance(values: Floats) -> float:
    """The sample variance; exactly 0 for values that differ only by rounding error."""
    return 0.0 if np.ptp(values) <= 1e-12 * np.abs(values).max() else float(values.var(ddof=1))


def _t_test(difference: float, error: float, df: float) -> Difference:
    from scipy import special

    t, margin = difference / error, float(special.stdtrit(df, (1 + CONFIDENCE) / 2)) * error
    p_value = 2 * float(special.stdtr(df, -abs(t)))
    return Difference(difference, difference - margin, difference + margin, t, df, p_value)
