"""How the measures, the scores and the user's own columns go together."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..docstrings import documented
from ..errors import DataError
from ..measures.catalogue import CATALOGUE, FAMILIES
from ..messages import Message, joined
from ..profile import ProfileLike, load_profile
from ..system.number_text import column_numbers
from ..tables.imported_columns import read_columns
from ..tables.reading import TableLike
from ..tables.results import column_label, measure_columns, subjects_of
from .overlap import rows_to_test
from .two_samples import holm, variance

#: Fewer pairs than this leave a correlation no degree of freedom.
FEWEST_PAIRS = 3


@dataclass(frozen=True, eq=False)
class Correlation:
    """Every column against every other, each pair over the subjects that have both."""

    #: One row a pair: `measure_a, measure_b, n, r, p_value, p_adjusted`.
    table: pd.DataFrame
    #: The same r as a square.
    matrix: pd.DataFrame
    #: What was correlated, by subject.
    values: pd.DataFrame
    method: str
    notes: tuple[Message, ...] = ()

    @property
    def overlap(self) -> pd.DataFrame:
        """For each stress measure, score and imported column, the usual measure that is most like it.

        The nearer `r` is to 0, the more the column says that the usual measures do not.
        """
        usual = {m.column for name, family in FAMILIES.items() if name != "score" for m in family.measures}
        others = [column for column in self.matrix.columns if column not in usual]
        r = self.matrix.loc[others, [column for column in self.matrix.columns if column in usual]]
        closest = {name: row.abs().idxmax() for name, row in r.iterrows() if row.notna().any()}
        rows = [(name, other, r.at[name, other]) for name, other in closest.items()]
        return pd.DataFrame(rows, columns=["measure", "closest", "r"])


@documented
def correlate(
    results: TableLike,
    columns: TableLike | None = None,
    *,
    measures: str | Iterable[str] | None = None,
    profile: ProfileLike = None,
    settings: Mapping[str, object] | None = None,
) -> Correlation:
    """Correlate the measures with each other and with the user's own columns. A subject's rows are averaged first.

    Parameters:
        columns: A table, or its file, with further columns such as age or survey totals.

    Returns:
        The correlations, as a `table` of pairs with their p-values and as a square `matrix`.

    Example:
        >>> hrvtoolbox.correlate(table, measures="sdnn_ms,rmssd_ms").matrix.shape
        (2, 2)
    """
    chosen = load_profile(profile, settings).groups
    rows, notes = rows_to_test(results, chosen)
    values = pd.DataFrame({name: column_numbers(rows, name) for name in measure_columns(rows, measures)})
    if "target" in rows and np.isfinite(targets := column_numbers(rows, "target")).any():
        values["target"] = targets
    subjects: Mapping[str, str] = {}
    if columns is not None:
        imported = read_columns(columns, rows)
        subjects, notes = imported.subjects, [*notes, *imported.notes]
        for name, by_file in imported.numbers.items():
            own_name = (
                Message("{name} (imported)", name=name) if name in values or name in CATALOGUE else name
            )
            values[own_name] = [by_file.get(file, np.nan) for file in rows["file"]]
    values.index = pd.Index(subjects_of(rows, subjects), name="subject")
    if values.index.has_duplicates and chosen.unit == "subject":
        values = values.groupby(level=0, sort=False).mean()
        notes.append(
            Message("{rows} rows were averaged within subject, into {n}.", rows=len(rows), n=len(values))
        )
    elif values.index.has_duplicates:
        notes.append(
            Message("Several rows of one person count as different people, so these p-values are too small.")
        )
    return _correlation_of(values, chosen.correlation, notes)


def _correlation_of(values: pd.DataFrame, method: str, notes: Sequence[Message]) -> Correlation:
    from scipy import special

    if len(values) < FEWEST_PAIRS:
        raise DataError(Message("A correlation needs at least {n} subjects with results.", n=FEWEST_PAIRS))
    flat = [name for name in values.columns if not _varies(values[name].dropna().to_numpy())]
    values = values.drop(columns=flat)
    if values.shape[1] < 2:
        raise DataError(Message("A correlation needs two columns whose values vary."))
    if flat:
        names = joined(map(column_label, flat), ", ")
        notes = [
            *notes,
            Message("These have too few values, or do not vary, and were left out: {names}.", names=names),
        ]
    matrix = values.corr(method, min_periods=FEWEST_PAIRS).clip(-1, 1)
    present = values.notna().to_numpy(dtype=float)
    a, b = np.triu_indices(len(matrix), 1)
    n, r = (present.T @ present)[a, b], matrix.to_numpy()[a, b]
    # The t-test of r, written so that r = 1 needs no division by 0.
    p = special.betainc(np.maximum(n - 2, 1) / 2, 0.5, 1 - r**2)
    if method == "spearman":
        # Among so few, even ranks in perfect order can be chance: in 2 of the n! orders.
        p = np.maximum(p, np.minimum(1, 2 / special.gamma(np.minimum(n, 100) + 1)))
    names_of_pairs = {"measure_a": matrix.columns[a], "measure_b": matrix.columns[b]}
    table = pd.DataFrame(names_of_pairs | {"n": n.astype(int), "r": r, "p_value": p, "p_adjusted": holm(p)})
    return Correlation(table, matrix, values, method, tuple(notes))


def _varies(values: Floats) -> bool:
    return values.size >= FEWEST_PAIRS and variance(values) > 0
