"""The family `entropy`: how unpredictable the intervals are."""

import numpy as np

from ...beats.series import CleanSeries
from ...messages import Message
from ...profile import Profile
from ...profile.settings.entropy import MAX_SCALE
from ..entropy import FEWEST_POINTS, entropies, multiscale_entropy
from .detrended import detrended
from .entry import Family, Measure, Sheet
from .time import copy_properties


def fill(sheet: Sheet, series: CleanSeries, profile: Profile) -> None:
    series = detrended(series, profile)
    settings, intervals = profile.entropy, (series.rr_ms, series.is_nn)
    patterns = {"m": settings.dimension, "block": settings.block_intervals}
    copy_properties(sheet, entropies(*intervals, r_sd=settings.tolerance_sd, **patterns), "apen", "sampen")
    by_scale = multiscale_entropy(
        *intervals, r_sd=settings.multiscale_tolerance_sd, largest_scale=settings.largest_scale, **patterns
    )
    n_nn = int(series.is_nn.sum())
    for scale in range(1, MAX_SCALE + 1):
        column = f"mse_{scale}"
        if scale > settings.largest_scale:
            sheet.missing[column] = Message(
                "The profile stops at scale {scale}.", scale=settings.largest_scale
            )
        elif n_nn < scale * FEWEST_POINTS:
            sheet.missing[column] = Message(
                "Scale n needs n × {count} normal intervals.", count=FEWEST_POINTS
            )
        elif np.isnan(by_scale[scale - 1]):
            sheet.missing[column] = Message("No two patterns of intervals are alike.")
        else:
            sheet[column] = float(by_scale[scale - 1])
    if np.isnan(by_scale).any():
        sheet.missing["mse_sum"] = Message("It needs the entropy at every scale.")
    else:
        sheet["mse_sum"] = float(by_scale.sum())


MEASURES = (
    Measure(
        "apen",
        "Approximate entropy",
        "",
        "Approximate entropy rises with the irregularity of the NN intervals, and depends on their number.",
        "Pincus 1991",
        decimals=3,
    ),
    Measure(
        "sampen",
        "Sample entropy",
        "",
        "Sample entropy is high when patterns that match for two intervals seldom match for a third.",
        "Richman 2000",
        decimals=3,
    ),
    Measure(
        "mse_sum",
        "Complexity index",
        "",
        "This is the sum of the multiscale entropies over all scales.",
        "Costa 2002",
    ),
    *(
        Measure(
            f"mse_{scale}",
            f"MSE {scale}",
            "",
            "Multiscale entropy at scale n is the sample entropy of the means of n intervals.",
            "Costa 2002",
            decimals=3,
        )
        for scale in range(1, MAX_SCALE + 1)
    ),
)

FAMILY = Family("entropy", "Entropy", MEASURES, fill)
