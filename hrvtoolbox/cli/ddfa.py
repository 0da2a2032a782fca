"""`hrvtoolbox ddfa`"""

import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from . import options

if TYPE_CHECKING:
    from ..analysis import Source
    from ..batch import Work
    from ..profile import Profile

_FIGURE_COLUMNS = 1200


class View(StrEnum):
    SURFACE = "surface"
    DISTRIBUTION = "distribution"
    SCALES = "scales"
    RANGES = "ranges"
    RANKING = "ranking"


def command(
    paths: options.Paths,
    scales: Annotated[
        str | None, typer.Option(metavar="LOW:HIGH", help="The scales, in beats. By default 5:100.")
    ] = None,
    step: Annotated[
        int, typer.Option(metavar="N", min=1, help="Give every Nth segment of the long table.")
    ] = 1,
    view: Annotated[
        View,
        typer.Option(
            metavar="NAME",
            help="surface: the long table of one recording. distribution, scales, ranges or ranking: "
            "summaries by section, pooled over the recordings.",
        ),
    ] = View.SURFACE,
    sections: options.SectionsFile = None,
    annotations: options.Annotations = False,
    baseline: options.Baseline = None,
    between: Annotated[
        tuple[str, str] | None,
        typer.Option(metavar="LABEL LABEL", help="The two sections that the ranking separates."),
    ] = None,
    figure: options.Figure = None,
    out: options.Out = None,
    profile: options.ProfileName = None,
    set_: options.Set = None,
    channel: options.Channel = None,
    jobs: options.Jobs = None,
) -> None:
    """Dynamic DFA: the scaling exponent by time and scale."""
    from ..dynamic_dfa.summary import summarise_exponents
    from ..segments.attaching import with_sections
    from .inputs import recordings_from
    from .output import finish, output_figure, output_table, say
    from .progress import working

    options.check_section_options(sections, annotations)
    settings = options.with_settings(set_, {"ddfa.scales": scales, "sections.baseline": baseline})
    sources, chosen = recordings_from(paths, profile, settings, out=out, channel=channel)
    if view is View.SURFACE and len(sources) > 1:
        raise typer.BadParameter(
            "the surface is of one recording. Name one, or pool them with --view distribution, scales or ranges.",
            param_hint="PATH",
        )
    with working("Dynamic DFA", jobs, files=len(sources), keep_finished=False) as work:
        given = with_sections(sources, sections, chosen, work, annotations=annotations)
        if view is View.SURFACE:
            if given.sources:
                _output_surface(given.sources[0], chosen, step, out, figure, work)
            finish(given.problems)
            return
        summary = summarise_exponents(given, chosen, work)
    say(*summary.notes)
    if not summary.distributions:
        if not summary.problems:
            raise typer.BadParameter("none of these files is a recording.", param_hint="PATH")
        finish(summary.problems)
        return
    table = {
        View.DISTRIBUTION: summary.distribution_table,
        View.SCALES: summary.scale_table,
        View.RANGES: summary.range_table,
        View.RANKING: lambda: summary.ranking(between),
    }[view]()
    table.attrs["problems"] = list(summary.problems)
    output_table(table, out, chosen)
    if figure:
        from ..figures.ddfa_summary import distribution_chart, ranges_chart, scales_chart

        if view in (View.DISTRIBUTION, View.SCALES):
            output_figure(
                figure, chosen, scales_chart if view is View.SCALES else distribution_chart, summary
            )
        else:
            ranking = summary.ranking(between) if len(summary.labels) > 1 else None
            output_figure(figure, chosen, ranges_chart, summary, ranking)
    finish(summary.problems)


def _output_surface(
    source: "Source", profile: "Profile", step: int, out: Path | None, figure: Path | None, work: "Work"
) -> None:
    from ..analysis import load
    from ..dynamic_dfa.long_table import LongTable
    from ..errors import DataError, FileError
    from ..export.ddfa_table import save_long_table, stream_long_table
    from ..segments.section_checks import check_sections
    from .output import output_figure, output_table, say

    loaded = load(source, profile)
    try:
        table = LongTable.of(loaded.series, profile, step)
        outside = check_sections(source.sections, loaded.recording.time_s[-1])
    except DataError as error:
        raise FileError(source.path, error.message) from None
    header = loaded.recording.header
    for sentence in (*header.notes, *header.warnings, *loaded.series.warnings, *outside, *table.notes):
        say(f"{source.path}: {sentence}")
    if figure:
        from ..figures.ddfa_surface import surface_chart

        surface = table.surface(_FIGURE_COLUMNS)
        output_figure(figure, profile, surface_chart, surface, source.sections, header.start_clock_s)
    if out:
        save_long_table(table, out, profile, work.report)
    elif sys.stdout.isatty():
        output_table(table.parts(), None, profile)
    else:
        stream_long_table(table, sys.stdout, profile, work.report)
