"""`hrvtoolbox sections`"""

from enum import StrEnum
from typing import Annotated

import typer

from . import options


class Plot(StrEnum):
    CHANGE = "change"
    SUBJECTS = "subjects"
    RESTS = "rests"


def command(
    paths: options.Paths,
    sections: options.SectionsFile = None,
    annotations: options.Annotations = False,
    measures: options.Measures = None,
    changes: Annotated[
        bool, typer.Option("--changes", help="Give each subject's change from the baseline instead.")
    ] = False,
    baseline: options.Baseline = None,
    figure: options.Figure = None,
    plot: Annotated[
        Plot,
        typer.Option(help="What --figure draws: box plots, a line a subject, or one rest against the other."),
    ] = Plot.CHANGE,
    task: Annotated[
        str | None,
        typer.Option(
            metavar="LABEL", help="For --plot rests, the section between them. By default, the second."
        ),
    ] = None,
    out: options.Out = None,
    profile: options.ProfileName = None,
    set_: options.Set = None,
    channel: options.Channel = None,
    jobs: options.Jobs = None,
) -> None:
    """Measure labelled sections, such as rest and driving: one row each."""
    from ..batch import Problem
    from ..errors import DataError
    from ..measures.catalogue import family_names
    from ..segments.attaching import with_sections
    from ..segments.section_changes import section_changes
    from ..segments.section_rows import recording_problems, sections_table
    from .inputs import recordings_from
    from .output import finish, output_figure, output_table, say
    from .progress import working

    options.check_section_options(sections, annotations)
    families = None if measures is None else family_names(measures)
    settings = options.with_settings(set_, {"sections.baseline": baseline or None})
    sources, chosen = recordings_from(paths, profile, settings, out=out, channel=channel)
    if not (sections or annotations or any(source.sections for source in sources)):
        raise typer.BadParameter("give a table of sections, or --annotations.", param_hint="--sections")
    with working("Measuring", jobs, files=len(sources)) as work:
        given = with_sections(sources, sections, chosen, work, annotations=annotations)
        table = sections_table(given, chosen, families, work)
    if not changes:
        output_table(table, out, chosen)
    say(*given.notes)
    problems = recording_problems(table) + [
        Problem(f"{row.file}, {row.label}", "warning", row.message)
        for row in table[table["status"] == "warning"].itertuples()
    ]
    try:
        if changes or figure:
            found = section_changes(table, chosen.sections.baseline)
        if changes:
            output_table(found.table(), out, chosen)
        if figure:
            from ..figures.section_changes import change_chart, subject_lines_chart, two_rests_chart

            if plot is Plot.RESTS:
                output_figure(figure, chosen, two_rests_chart, found, task)
            else:
                output_figure(
                    figure, chosen, change_chart if plot is Plot.CHANGE else subject_lines_chart, found
                )
    except DataError as error:
        problems.append(Problem("--changes" if changes else "--figure", "error", error.message))
    finish(problems, work)
