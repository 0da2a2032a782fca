"""From a table of results and a way to group it to a `Comparison`."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from ...analysis import Source
from ...docstrings import documented
from ...profile import ProfileLike, load_profile
from ...profile.model import Profile
from ...tables.reading import TableLike
from ..overlap import rows_to_test
from .assignment import assign_groups
from .comparison import Comparison, compare_groups
from .doubts import find_doubts


@documented
def compare(
    results: TableLike,
    groups: TableLike | None = None,
    *,
    by: str | None = None,
    paired: bool = False,
    measures: str | Iterable[str] | None = None,
    profile: ProfileLike = None,
    settings: Mapping[str, object] | None = None,
) -> Comparison:
    """Test every measure between every pair of groups, by t-test and by rank, with Holm's adjustment.

    Returns:
        The comparison, whose `table` has one row a measure and pair of groups.

    Example:
        >>> hrvtoolbox.compare(table, "demo/answers.csv", measures="rmssd_ms").groups
        ('calm', 'strained')
    """
    return compare_results(results, groups, by, paired, measures, load_profile(profile, settings))


def compare_results(
    results: TableLike,
    groups: TableLike | None,
    by: str | None,
    paired: bool,
    measures: str | Iterable[str] | None,
    profile: Profile,
    sources: Sequence[Source] = (),
) -> Comparison:
    rows, notes = rows_to_test(results, profile.groups)
    grouping = assign_groups(rows, groups, by, profile, paired, sources)
    doubts = find_doubts(rows[[bool(group) for group in grouping.groups]])
    grouping = replace(grouping, notes=(*notes, *grouping.notes, *(doubt.sentence for doubt in doubts)))
    return compare_groups(rows, grouping, profile.groups, paired, measures)
