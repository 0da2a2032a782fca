"""`hrvtoolbox report`"""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..system.paths import is_study
from . import options

if TYPE_CHECKING:
    from ..study.study import Study


class Paper(StrEnum):
    A4 = "a4"
    LETTER = "letter"


def command(
    paths: Annotated[
        list[str] | None,
        typer.Argument(metavar="PATH...", help="Recordings, folders of them, or a .hrvstudy file."),
    ] = None,
    out: Annotated[
        str | None,
        typer.Option(metavar="FILE|DIR", help="One .pdf for all recordings, or a folder for one file each."),
    ] = None,
    study: Annotated[bool, typer.Option("--study", help="Write one report on the whole study.")] = False,
    methods: Annotated[
        bool, typer.Option("--methods", help="Only print the methods paragraph. It needs no PATH.")
    ] = False,
    clinic: Annotated[str, typer.Option(metavar="TEXT", help="The name at the top of the report.")] = "",
    logo: Annotated[Path | None, typer.Option(metavar="FILE", help="A PNG or JPEG picture.")] = None,
    comment: Annotated[str, typer.Option(metavar="TEXT", help="Printed in every report.")] = "",
    paper: Annotated[Paper, typer.Option(case_sensitive=False, help="The size of the pages.")] = Paper.A4,
    people: options.People = None,
    names: options.Names = False,
    language: Annotated[str, typer.Option(metavar="CODE", help="en, fr or pl.")] = "en",
    profile: options.ProfileName = None,
    set_: options.Set = None,
    channel: options.Channel = None,
    jobs: options.Jobs = None,
) -> None:
    """Print a PDF report of each patient, or one of the whole study."""
    from ..batch import Work
    from ..batch.problems import problems_of
    from ..reports.own_columns import with_clinical_columns
    from ..reports.printing import (
        ReportRequest,
        make_study_pdf,
        with_all_results,
        write_one_pdf,
        write_pdf,
        write_pdf_each,
    )
    from ..reports.stationery import Stationery
    from ..system.language import using_language
    from .inputs import with_people_from
    from .output import finish, say
    from .progress import working

    stationery = Stationery(clinic, paper=str(paper), names=names, language=language)
    if methods:
        from ..reports.study_methods import study_methods

        if out:
            raise typer.BadParameter("--methods prints its text, and writes no file.", param_hint="--out")
        chosen = _study_from(paths or [], None, profile, set_, channel)
        with using_language(language):
            typer.echo(study_methods(chosen))
        return
    if not paths or not out:
        raise typer.BadParameter("name the recordings, and the report with --out FILE.pdf.")
    apart = _wants_one_file_each(out, study=study)
    stationery = stationery.with_logo(logo, lambda cause: say(f"warning: {cause}"))
    chosen = _study_from(paths, Path(out), profile, set_, channel)
    chosen = chosen.with_entries(with_people_from(chosen.entries, people, chosen.profile))
    if study:
        with working("Analysing", jobs, files=len(chosen.entries), keep_finished=False) as work:
            chosen = with_all_results(chosen, work)
        write_pdf(make_study_pdf(chosen, comment, stationery, Work(1)), out)
        finish(problems_of(chosen.results.items()))
        return
    request = ReportRequest(
        with_clinical_columns(chosen.entries, people), chosen.profile, stationery, comment
    )
    with working("Printing", jobs, files=len(chosen.entries)) as work:
        outcomes = (write_pdf_each if apart else write_one_pdf)(request, out, work)
    finish((each for each in outcomes if each.status != "ok"), work)
    if not any(each.report for each in outcomes):
        raise typer.BadParameter(f"there are no recordings in {', '.join(paths)}.", param_hint="PATH")


def _wants_one_file_each(out: str, *, study: bool) -> bool:
    from ..errors import WriteError
    from ..reports.printing import names_folder

    try:
        folder = names_folder(out)
    except WriteError as error:
        raise typer.BadParameter(str(error), param_hint="--out") from None
    if folder and study:
        raise typer.BadParameter("a study report is one file. Name a .pdf.", param_hint="--out")
    return folder


def _study_from(
    paths: list[str], out: Path | None, profile: str | None, changes: list[str] | None, channel: str | None
) -> "Study":
    """A study that is named alone keeps its results and analyses."""
    from ..reports.printing import with_profile
    from ..study.study import Study, as_entry
    from ..study.study_file import open_study
    from .inputs import profile_from, recordings_from

    if not paths:
        return Study(profile=profile_from(profile, changes, channel))
    if len(paths) == 1 and is_study(paths[0]) and (saved := open_study(paths[0])).entries:
        return with_profile(saved, profile_from(profile or saved.profile, changes, channel))
    sources, chosen = recordings_from(paths, profile, changes, out=out, channel=channel)
    return Study(tuple(map(as_entry, sources)), chosen)
