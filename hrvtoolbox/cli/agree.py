"""`hrvtoolbox agree`"""

from pathlib import Path
from typing import Annotated

import typer

from . import options


def command(
    inputs: Annotated[
        list[str],
        typer.Argument(
            metavar="RESULTS_A RESULTS_B", help="Two tables of results. With --between: recordings."
        ),
    ],
    pairs: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Where names differ: the name in A, then the name in B."),
    ] = None,
    between: Annotated[
        str | None,
        typer.Option(
            metavar="KEY=A,B", help="Measure under two values of a setting: spectrum.method=welch,lomb."
        ),
    ] = None,
    tolerance: Annotated[
        float | None,
        typer.Option(
            metavar="PERCENT", help="The limits must lie within this share of the mean. By default 10."
        ),
    ] = None,
    length: options.Length = None,
    measures: options.MeasureColumns = None,
    out: options.Out = None,
    figure: options.Figure = None,
    profile: options.ProfileName = None,
    set_: options.Set = None,
    jobs: options.Jobs = None,
) -> None:
    """Check that two methods or devices agree: one row a measure, with bias (A − B), limits and ICC."""
    from ..export.recorded_profile import RecordedProfile, profile_to_record
    from ..stats.agreement import agree
    from ..stats.agreement.api import agree_between_settings
    from ..stats.variants import choose_parts
    from ..tables.results import read_results
    from .inputs import profile_from, recordings_from
    from .output import finish, measures_to_draw, output_figure, output_table, say
    from .progress import working

    set_ = options.with_settings(set_, {"groups.tolerance_pct": tolerance})
    if between:
        key, equals, values = between.partition("=")
        if not equals or pairs:
            raise typer.BadParameter("write KEY=A,B, and give no --pairs.", param_hint="--between")
        sources, chosen = recordings_from(inputs, profile, set_, out=out)
        chosen, part = choose_parts(chosen, length)
        with working("Measuring", jobs, files=len(sources), keep_finished=False) as work:
            found = agree_between_settings(
                sources, key.strip(), values.split(","), chosen, part, measures, work
            )
        recorded: RecordedProfile = chosen
    elif len(inputs) != 2 or length:
        raise typer.BadParameter("name two tables. Recordings and --length go with --between.")
    else:
        chosen = profile_from(profile, set_)
        found = agree(inputs[0], inputs[1], pairs, measures=measures, profile=chosen)
        recorded = profile_to_record(chosen, *map(read_results, inputs))
    output_table(found.table, out, recorded)
    if figure:
        from ..figures.agreement import bland_altman_chart

        output_figure(figure, recorded, bland_altman_chart, found, measures_to_draw(found.measures))
    say(*found.notes, found.conclusion)
    finish(found.problems)
