"""`hrvtoolbox export-rr`"""

from pathlib import Path
from typing import Annotated

import typer

from . import options


def command(
    paths: options.Paths,
    out: Annotated[Path, typer.Option(metavar="DIR", file_okay=False, help="Where to write.")] = Path(
        "HRVdata"
    ),
    normal_only: Annotated[
        bool, typer.Option("--normal-only", help="Leave out the rejected intervals.")
    ] = False,
    profile: options.ProfileName = None,
    set_: options.Set = None,
    channel: options.Channel = None,
    jobs: options.Jobs = None,
) -> None:
    """Write each recording as one column of milliseconds."""
    from ..batch import Problem
    from ..export.intervals import export_intervals
    from .inputs import recordings_from
    from .output import finish, say
    from .progress import working

    sources, chosen = recordings_from(paths, profile, set_, channel=channel)
    with working("Exporting", jobs, files=len(sources)) as work:
        outcomes = export_intervals(sources, out, chosen, work, normal_only=normal_only)
    problems = [outcome for outcome in outcomes if isinstance(outcome, Problem)]
    for source, outcome in zip(sources, outcomes, strict=True):
        if isinstance(outcome, Path) and outcome.stem != Path(source.path).stem:
            say(f"{source.path} is in {outcome.name}")
    say(f"Files written to {out}: {len(outcomes) - len(problems)}")
    finish(problems, work)
