"""The main job as one call: from recordings to a table of scores and measures."""

from collections.abc import Iterable, Mapping

import pandas as pd

from ..batch import Paths, Work
from ..batch.measuring import measure_all
from ..batch.results_table import record_profile, results_table
from ..docstrings import documented
from ..measures.catalogue import family_names
from ..profile import ProfileLike
from ..study.inputs import open_inputs
from ..study.study import with_pacemaker_column
from .people import apply_people
from .reading import TableLike


@documented
def analyze(
    paths: Paths,
    profile: ProfileLike = None,
    *,
    settings: Mapping[str, object] | None = None,
    measures: str | Iterable[str] | None = None,
    people: TableLike | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    cache: bool = True,
    names: bool = False,
) -> pd.DataFrame:
    """Compute the stress scores and the measures of heart rate variability of many recordings.

    Parameters:
        measures: The families of measures, as in `"score,time"`, or `"all"`.
        scheduler: The address of a Dask scheduler on whose cluster to work.
        cache: Whether to reuse the results of files that were analysed before with these settings.
        names: Whether to add the patients' names, as a column `patient`.

    Returns:
        One row a recording. A bad file gets a row whose `status` and `message` say why.

    Example:
        >>> hrvtoolbox.analyze("demo/demo-01.txt", measures="time")["status"].tolist()
        ['ok']
    """
    families, (sources, chosen) = family_names(measures), open_inputs(paths, profile, settings)
    sources = apply_people(sources, people, chosen)
    results = measure_all(sources, chosen, families, Work(jobs, scheduler), cache=cache, hours=False)
    table = results_table(sources, results, chosen, families, names=names)
    table = with_pacemaker_column(table, sources, results)
    if people is not None and any(subjects := [source.subject for source in sources]):
        table = table.assign(subject=subjects)
    return record_profile(table, chosen)
