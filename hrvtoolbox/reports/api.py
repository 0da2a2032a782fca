"""The public functions that write reports and their methods paragraph."""

import os
import warnings
from collections.abc import Mapping
from functools import partial

import pandas as pd

from ..batch import Paths, Work, sources_of
from ..docstrings import documented
from ..errors import DataError, ReadError, WriteError
from ..messages import Message
from ..profile import ProfileLike, load_profile
from ..study.study import Study, as_entry
from ..study.study_file import open_study
from ..system.language import current_language
from ..system.paths import is_study
from ..tables.people import apply_people
from ..tables.reading import TableLike
from .methods import methods_text
from .own_columns import with_clinical_columns
from .printing import (
    ReportRequest,
    make_study_pdf,
    names_folder,
    with_all_results,
    with_profile,
    write_one_pdf,
    write_pdf,
    write_pdf_each,
)
from .stationery import Stationery

__all__ = ["methods_text", "report", "study_report"]


@documented
def report(
    paths: Paths | Study,
    out: str | os.PathLike[str],
    profile: ProfileLike = None,
    *,
    settings: Mapping[str, object] | None = None,
    clinic: str = "",
    logo: str | os.PathLike[str] | None = None,
    comment: str = "",
    paper: str = "a4",
    people: TableLike | None = None,
    names: bool = False,
    language: str | None = None,
    jobs: int | None = None,
) -> pd.DataFrame:
    """Write a PDF report of each recording: a page to sign, then the hours, the plots and any strips of ECG.

    A bad file costs only its own report. If no report could be made, the first file's error is raised.

    Parameters:
        out: A file ending in `.pdf`, for all the reports with a bookmark each; or a folder, for one file each.
        clinic: The name at the top of each report. Further lines, such as an address, are set smaller.
        logo: A picture, such as a PNG or JPEG file. One that cannot be read is left out, with a warning.
        comment: Text to print in every report, after the comment that a study has for the recording.
        paper: `"a4"` or `"letter"`.
        names: Whether to print the patients' names.
        language: `"en"`, `"fr"` or `"pl"`; by default, the current language.

    Returns:
        One row a recording, with its `file`, `status` and `message`, and the `report` file that holds it.

    Example:
        >>> hrvtoolbox.report("demo/demo-01.txt", "patient.pdf", clinic="Heart Clinic")["report"].tolist()
        ['patient.pdf']
    """
    study = _as_study(paths, profile, settings)
    request = ReportRequest(
        with_clinical_columns(apply_people(study.entries, people, study.profile), people),
        study.profile,
        _stationery(clinic, logo, paper, names, language),
        comment,
    )
    outcomes = (write_pdf_each if names_folder(out) else write_one_pdf)(request, out, Work(jobs))
    if not any(outcome.report for outcome in outcomes):
        raise ReadError(outcomes[0].file, outcomes[0].message)
    return pd.DataFrame(map(vars, outcomes), columns=["file", "status", "message", "report"])


@documented
def study_report(
    paths: Paths | Study,
    out: str | os.PathLike[str],
    profile: ProfileLike = None,
    *,
    settings: Mapping[str, object] | None = None,
    clinic: str = "",
    logo: str | os.PathLike[str] | None = None,
    comment: str = "",
    paper: str = "a4",
    language: str | None = None,
    jobs: int | None = None,
) -> None:
    """Write one PDF on a whole study: the cohort, the methods, and the analyses that the study has kept.

    Recordings that have no results yet are analysed first. No patient's name is printed.

    Parameters:
        out: The file to write, ending in `.pdf`.
        clinic: The name at the top of the report. Further lines, such as an address, are set smaller.
        logo: A picture, such as a PNG or JPEG file. One that cannot be read is left out, with a warning.
        comment: Text to print after the study's own comment.
        paper: `"a4"` or `"letter"`.
        language: `"en"`, `"fr"` or `"pl"`; by default, the current language.

    Returns:
        Nothing. The file is written whole or not at all.

    Example:
        >>> hrvtoolbox.study_report("demo/demo-01.txt", "study.pdf", comment="A pilot study.", jobs=1)
    """
    if names_folder(out):
        raise WriteError(out, Message("A study report is one file. Give it a name that ends in .pdf."))
    stationery = _stationery(clinic, logo, paper, False, language)
    study = with_all_results(_as_study(paths, profile, settings), Work(jobs))
    write_pdf(make_study_pdf(study, comment, stationery, Work(1)), out)


def _as_study(paths: Paths | Study, profile: ProfileLike, settings: Mapping[str, object] | None) -> Study:
    if isinstance(paths, str | os.PathLike) and is_study(paths):
        paths = open_study(paths)
    if isinstance(paths, Study):
        study = with_profile(paths, load_profile(profile or paths.profile, settings))
    else:
        study = Study(tuple(map(as_entry, sources_of(paths))), load_profile(profile, settings))
    if not study.entries:
        raise DataError(Message("There are no recordings to report on."))
    return study


def _stationery(
    clinic: str, logo: str | os.PathLike[str] | None, paper: str, names: bool, language: str | None
) -> Stationery:
    stationery = Stationery(clinic, b"", paper.lower(), names, language or current_language())
    return stationery.with_logo(logo, partial(warnings.warn, stacklevel=4))
