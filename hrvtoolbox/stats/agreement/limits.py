"""How well two tables of results agree: bias and limits (Bland and Altman 1986), and the intraclass correlation."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...batch import Problem
from ...errors import DataError
from ...messages import Message
from ...profile.settings.groups import GroupSettings
from ...system.language import tr
from ...system.number_text import column_numbers
from ...tables.reading import TableLike
from ...tables.results import measure_columns, table_from_json, table_to_json, usable_rows
from ..overlap import disjoint_rows
from ..two_samples import differences, paired_test, variance
from .pairing import pair_rows

COLUMNS = (
    *("measure", "n", "bias", "lower_limit", "upper_limit", "mean", "p_value", "icc"),
    *("bias_pct", "lower_limit_pct", "upper_limit_pct", "sd", "bias_lower", "bias_upper", "mean_a", "mean_b"),
    *("median_difference", "close_pct", "only_a", "only_b"),
)
#: A study file keeps the whole table, and this many pairs for the plots: epochs can run to millions.
KEPT_PAIRS = 1000
#: From this intraclass correlation on, reliability is called excellent (Koo and Li 2016).
EXCELLENT_ICC = 0.9
#: A pair is close if it differs by at most this share of its mean. The limit is unpublished.
CLOSE = 0.05


@dataclass(frozen=True, eq=False)
class Agreement:
    """Two methods on the same recordings or epochs. Differences are A minus B."""

    #: One row a measure.
    table: pd.DataFrame
    #: The paired rows of each side, in step: `file`, `start_s` or `label` where there is one, and the measures.
    a: pd.DataFrame
    b: pd.DataFrame
    names: tuple[str, str] = ("A", "B")
    #: How many rows found no partner.
    only_a: int = 0
    only_b: int = 0
    notes: tuple[Message, ...] = ()
    #: The recordings that could not be measured, where they were measured for this.
    problems: tuple[Problem, ...] = ()
    #: The share of the mean within which the limits had to lie, for the column `agrees`.
    tolerance_pct: float = GroupSettings.model_fields["tolerance_pct"].default

    @property
    def measures(self) -> list[str]:
        return self.table["measure"].tolist()

    @property
    def conclusion(self) -> str:
        """One sentence on how well the two agree."""
        return tr(
            "{a} against {b}: {n} of {total} measures agree closely "
            "(limits within ±{tolerance:g} % of the mean, and ICC of 0.9 or more).",
            a=self.names[0],
            b=self.names[1],
            n=int(self.table["agrees"].sum()),
            total=len(self.table),
            tolerance=self.tolerance_pct,
        )

    def points(self, measure: str) -> pd.DataFrame:
        """The points of a Bland-Altman plot, with the rows that they come from."""
        a, b = column_numbers(self.a, measure), column_numbers(self.b, measure)
        names = self.a[[column for column in self.a.columns if column not in self.measures]]
        points = names.assign(a=a, b=b, mean=(a + b) / 2, difference=differences(a, b))
        return points[np.isfinite(a + b)]

    def to_json(self) -> dict[str, Any]:
        kept = np.sort(np.random.default_rng(0).permutation(len(self.a))[:KEPT_PAIRS])
        tables = {"table": self.table, "a": self.a.iloc[kept], "b": self.b.iloc[kept]}
        counts = {"only_a": self.only_a, "only_b": self.only_b, "tolerance_pct": self.tolerance_pct}
        words = {"names": list(self.names), "notes": list(self.notes)}
        return {name: table_to_json(table) for name, table in tables.items()} | counts | words

    @classmethod
    def from_json(cls, kept: Mapping[str, Any]) -> Self:
        table, a, b = (table_from_json(kept[name]) for name in ("table", "a", "b"))
        name_a, name_b = kept["names"]
        counts = int(kept["only_a"]), int(kept["only_b"])
        tolerance_pct = float(kept.get("tolerance_pct", cls.tolerance_pct))
        table = _with_verdict(table[list(COLUMNS)], tolerance_pct)
        return cls(table, a, b, (name_a, name_b), *counts, tuple(kept["notes"]), (), tolerance_pct)


def allowed_difference(measure: str, mean: float, tolerance_pct: float) -> float:
    """The tolerance in a measure's own unit. For a logarithm, it is a share of the power and not of the mean."""
    share = tolerance_pct / 100
    return math.log1p(share) if measure.endswith("_ln") else share * abs(mean)


def _with_verdict(table: pd.DataFrame, tolerance_pct: float) -> pd.DataFrame:
    """The ICC alone is high whenever people differ widely, however far apart the two methods are."""
    widest = table[["lower_limit", "upper_limit"]].abs().max(axis=1)
    allowed = [
        allowed_difference(*each, tolerance_pct) for each in zip(table["measure"], table["mean"], strict=True)
    ]
    narrow = widest <= allowed
    identical = (table["bias"] == 0) & (table["sd"] == 0)
    return table.assign(agrees=(narrow & (table["icc"] >= EXCELLENT_ICC)) | identical)


def measure_agreement(
    results_a: TableLike,
    results_b: TableLike,
    settings: GroupSettings,
    names: tuple[str, str],
    pairs: TableLike | None = None,
    measures: str | Iterable[str] | None = None,
) -> Agreement:
    (all_a, notes_a), (all_b, notes_b) = usable_rows(results_a), usable_rows(results_b)
    pairing = pair_rows(all_a, all_b, pairs)
    disjoint, overlap_notes = disjoint_rows(all_a.iloc[pairing.rows_a])
    if disjoint.sum() < 2:
        raise DataError(Message("Agreement needs at least two recordings or epochs that both sides have."))
    in_b = measure_columns(all_b, measures)
    columns = [column for column in measure_columns(all_a, measures) if column in in_b]
    if not columns:
        raise DataError(Message("The two tables have no measure in common."))
    a, b = _paired_side(all_a, pairing.rows_a, columns), _paired_side(all_b, pairing.rows_b, columns)
    n_paired = (np.isfinite(a[columns]) & np.isfinite(b[columns])).sum().to_numpy()
    only_a, only_b = len(all_a) - len(a), len(all_b) - len(b)
    a, b = a[disjoint].reset_index(drop=True), b[disjoint].reset_index(drop=True)
    rows = [
        {"measure": name} | _limits(a[name].to_numpy(), b[name].to_numpy(), settings.limits_sd)
        for name in columns
    ]
    table = pd.DataFrame(rows, columns=list(COLUMNS))
    # A row without a partner and a value without a partner are the same loss to a measure.
    table["only_a"] = [np.isfinite(column_numbers(all_a, name)).sum() for name in columns] - n_paired
    table["only_b"] = [np.isfinite(column_numbers(all_b, name)).sum() for name in columns] - n_paired
    notes = [
        *dict.fromkeys(notes_a + notes_b),
        *pairing.notes,
        *overlap_notes,
        *_notes(a, names, only_a, only_b),
    ]
    table = _with_verdict(table, settings.tolerance_pct)
    return Agreement(table, a, b, names, only_a, only_b, tuple(notes), (), settings.tolerance_pct)


def intraclass_correlation(a: Floats, b: Floats) -> float:
    """Absolute agreement of single values, ICC(2,1) of Shrout and Fleiss (1979). A bias lowers it."""
    n, a_minus_b = a.size, differences(a, b)
    between_rows, error = variance(a + b) / 2, variance(a_minus_b) / 2
    between_methods = n * float(a_minus_b.mean()) ** 2 / 2
    total = between_rows + error + 2 * (between_methods - error) / n
    return (between_rows - error) / total if total > 0 else math.nan


def _paired_side(table: pd.DataFrame, rows: list[int], measures: list[str]) -> pd.DataFrame:
    side = table.iloc[rows].reset_index(drop=True)
    names = {name: side[name] for name in ("file", "start_s", "label") if name in side}
    return pd.DataFrame(names | {name: column_numbers(side, name) for name in measures})


def _limits(a: Floats, b: Floats, limits_sd: float) -> dict[str, float]:
    both = np.isfinite(a) & np.isfinite(b)
    a, b = a[both], b[both]
    if a.size < 2:
        return {"n": a.size}
    test, sd, mean = paired_test(a, b), math.sqrt(variance(differences(a, b))), float(np.mean(a + b) / 2)
    row = {
        "bias": test.value,
        "lower_limit": test.value - limits_sd * sd,
        "upper_limit": test.value + limits_sd * sd,
    }
    row |= {f"{name}_pct": 100 * value / abs(mean) for name, value in row.items() if mean}
    row |= {"n": a.size, "mean": mean, "sd": sd, "mean_a": float(a.mean()), "mean_b": float(b.mean())}
    row |= {"p_value": test.p_value, "bias_lower": test.lower, "bias_upper": test.upper}
    # A few wild pairs can make the bias and the limits; these two say how the usual pair fares.
    row["median_difference"] = float(np.median(differences(a, b)))
    row["close_pct"] = 100 * float(np.mean(np.abs(a - b) <= CLOSE * np.abs(a + b) / 2))
    return row | {"icc": intraclass_correlation(a, b)}


def _notes(paired: pd.DataFrame, names: tuple[str, str], only_a: int, only_b: int) -> list[Message]:
    notes = [
        Message("Rows that only {name} has, and that were left out: {n}.", name=name, n=n)
        for name, n in zip(names, (only_a, only_b), strict=True)
        if n
    ]
    if paired["file"].duplicated().any():
        notes.append(
            Message(
                "With many epochs even a tiny bias is “significant”, and epochs of one person are not "
                "independent. Judge by the bias and the limits beside the mean, not by p."
            )
        )
    return notes
