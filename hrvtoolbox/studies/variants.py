"""Measure the same recordings again under other settings, whole or in parts."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Literal, get_args

import pandas as pd

from ..analysis import Source
from ..batch import Work
from ..batch.measuring import measure_all
from ..batch.table import results_table
from ..measures.catalogue import DEFAULT_FAMILIES, FAMILIES, family_names
from ..profile import Profile
from ..profile.settings.cleaning import Method
from ..profile.settings.spectrum import SpectrumMethod
from . import epochs
from .results_table import measure_names
from .section_sources import Sectioned
from .sections import sections_table

#: What one row of results stands for.
Part = Literal["recordings", "epochs", "sections"]

CLEANING, SPECTRUM = "cleaning.method", "spectrum.method"
METHODS: dict[str, tuple[str, ...]] = {CLEANING: get_args(Method), SPECTRUM: get_args(SpectrumMethod)}


def in_parts(profile: Profile, length_s: float | None) -> tuple[Profile, Part]:
    """Epochs of `length_s`, which goes into the profile; without a length, whole recordings."""
    return epochs.with_length(profile, length_s), "recordings" if length_s is None else "epochs"


def families_for(measures: str | Iterable[str] | None, part: Part) -> tuple[str, ...]:
    """The families that have to be computed to get `measures`, which names families or columns."""
    names = measure_names(measures)
    if not names:
        return DEFAULT_FAMILIES if part == "recordings" else epochs.DEFAULT_FAMILIES
    # The last family wins, so that pNN50 costs the time domain and not the Gaussians.
    homes = {m.column: name for name, family in FAMILIES.items() for m in family.measures}
    return family_names({homes.get(name, name) for name in names} - {"recording"})


def measure_parts(
    sources: Sequence[Source], profile: Profile, families: Sequence[str], part: Part, work: Work
) -> pd.DataFrame:
    """A table of results, with the subjects and groups that a study's entries bring."""
    if part == "recordings":
        results = measure_all(sources, profile, families, work, hours=False)
        table = results_table(sources, results, profile, families)
    elif part == "sections":
        table = sections_table(Sectioned(list(sources)), profile, families, work)
    else:
        table = epochs.measure_epochs(sources, profile, families, work).table
    for name in ("subject", "group"):
        if any((own := {source.path: getattr(source, name, "") for source in sources}).values()):
            table[name] = table["file"].map(own)
    return table


def measure_under(
    profiles: Sequence[Profile], sources: Sequence[Source], families: Sequence[str], part: Part, work: Work
) -> Iterator[pd.DataFrame]:
    """A table for each profile in turn, with one count of progress over them all."""
    distinct = [profile for at, profile in enumerate(profiles) if profile not in profiles[:at]]
    tables: dict[int, pd.DataFrame] = {}
    for at, profile in enumerate(profiles):
        turn = distinct.index(profile)
        if turn not in tables:
            tables[turn] = measure_parts(sources, profile, families, part, _share(work, turn, len(distinct)))
        yield tables[turn] if profile in profiles[at + 1 :] else tables.pop(turn)


def _share(work: Work, turn: int, turns: int) -> Work:
    # Half a comparison is worth nothing, so a stopped one raises.
    return replace(
        work,
        keep_finished=False,
        on_progress=lambda done, total: work.report(turn * total + done, turns * total),
    )
