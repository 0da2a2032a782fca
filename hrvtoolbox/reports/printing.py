"""Make reports in worker processes, and write them to one file or to one file each."""

import os
from collections.abc import Generator, Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from ..analysis import Source, Status
from ..batch import Problem, Work, map_sources, run_sources
from ..batch.measuring import measure_all
from ..batch.running import NOT_REACHED
from ..errors import DataError, WriteError
from ..messages import Message, joined
from ..profile import Profile
from ..study.study import Study
from ..system.guard import free_name
from ..system.language import tr, using_language
from ..system.paths import short_names
from ..system.writing import atomic_write
from ..version import VERSION
from .stationery import Stationery

_LONGEST_STEM_BYTES = 200


@dataclass(frozen=True)
class ReportOutcome(Problem):
    """What became of one recording's report. With the status `ok`, there is nothing to say of it."""

    #: The file that holds its report; empty if there is none.
    report: str = ""


@dataclass(frozen=True)
class RenderedReport:
    """One recording's report, not yet written."""

    pdf: bytes = field(repr=False)
    bookmark: str = field(repr=False)
    warnings: tuple[Message, ...]


@dataclass(frozen=True)
class ReportRequest:
    """Which patient reports to make, and how."""

    sources: Sequence[Source]
    profile: Profile
    stationery: Stationery
    #: Printed in every report, after the comment that a study has for the recording.
    comment: str = ""
    #: What each recording is called, by path; by default, the shortest name that tells it from the others.
    names: Mapping[str, str] | None = None

    def render(self, work: Work) -> Generator[tuple[int, RenderedReport | Problem], None, None]:
        """Give (index, report) as each is finished."""
        names = self.names or short_names(source.path for source in self.sources)
        arguments = names, self.comment, self.profile, self.stationery
        finished = run_sources(_patient_report, self.sources, *arguments, work=work)
        with work.keeping_finished(), closing(finished):
            yield from finished


class _NoReportError(Exception):
    """Leaves `atomic_write` without replacing the file."""


def write_one_pdf(request: ReportRequest, path: str | os.PathLike[str], work: Work) -> list[ReportOutcome]:
    """One PDF in which each recording starts a page and has a bookmark. With no report, `path` is untouched."""
    outcomes = _not_reached(request)
    with suppress(_NoReportError), atomic_write(path) as draft, draft.open("wb") as file:
        binder = None
        if len(request.sources) > 1:
            from .binder import Binder

            binder = Binder(file)
        with closing(request.render(work)) as finished:
            for index, rendered in finished:
                if isinstance(rendered, RenderedReport) and binder:
                    binder.add(index, rendered.bookmark, rendered.pdf)
                elif isinstance(rendered, RenderedReport):
                    file.write(rendered.pdf)
                outcomes[index] = _outcome(request.sources[index], rendered, path)
        if not any(outcome.report for outcome in outcomes):
            raise _NoReportError
        if binder:
            with using_language(request.stationery.language):
                binder.finish(tr("Heart rate variability"), f"HRV Toolbox {VERSION}")
    return outcomes


def write_pdf_each(request: ReportRequest, folder: str | os.PathLike[str], work: Work) -> list[ReportOutcome]:
    """One PDF a recording. A file that cannot be written costs only itself."""
    outcomes = _not_reached(request)
    paths = [Path(folder, name) for name in report_file_names(request.sources)]
    for index, rendered in request.render(work):
        source = request.sources[index]
        paths[index] = free_name(paths[index], source.path, paths)
        try:
            if isinstance(rendered, RenderedReport):
                write_pdf(rendered.pdf, paths[index], source.path)
            outcomes[index] = _outcome(source, rendered, paths[index])
        except WriteError as error:
            outcomes[index] = ReportOutcome(source.path, "error", error.message)
    return outcomes


def names_folder(out: str | os.PathLike[str]) -> bool:
    """Whether `out` means one file a recording. An ending other than `.pdf` is taken for a slip."""
    path = Path(out)
    if path.is_dir() or os.fspath(out).endswith(("/", os.sep)) or not (path.suffix or path.exists()):
        return True
    if path.suffix.lower() == ".pdf" or path.is_char_device() or path.is_fifo():
        return False
    raise WriteError(out, Message("Name a file that ends in .pdf, or a folder."))


def with_profile(study: Study, profile: Profile) -> Study:
    """The study with another profile, and so without its results."""
    return study if profile == study.profile else replace(study, profile=profile, results={})


def with_all_results(study: Study, work: Work) -> Study:
    """The study with a result for every entry."""
    waiting = [entry for entry in study.entries if entry.path not in study.results]
    results = measure_all(waiting, study.profile, study.families, work, hours=False) if waiting else []
    new = {entry.path: result for entry, result in zip(waiting, results, strict=True)}
    return replace(study, results={**study.results, **new})


def report_file_names(sources: Sequence[Source]) -> list[str]:
    """A name each that differs from the others even on Windows, and from a recorder's own `name.pdf`."""
    shown = short_names(source.path for source in sources)
    names: dict[str, str] = {}
    for source in sources:
        stem = shown[source.path].removesuffix(Path(source.path).suffix)
        stem = "".join("-" if letter in "/\\:" else letter for letter in stem).strip("-.")
        stem = stem.encode(errors="replace")[:_LONGEST_STEM_BYTES].decode(errors="ignore")
        name, number = f"{stem}-report.pdf", 1
        while name.casefold() in names:
            number += 1
            name = f"{stem}-report-{number}.pdf"
        names[name.casefold()] = name
    return list(names.values())


def write_pdf(pdf: bytes, path: str | os.PathLike[str], source: str | None = None) -> None:
    with atomic_write(path, source) as draft:
        draft.write_bytes(pdf)


def make_patient_pdf(request: ReportRequest, work: Work) -> bytes:
    """The report of a request's only recording, or the error that it met."""
    ((_, rendered),) = request.render(work)
    return _pdf_or_raise(rendered)


def make_study_pdf(study: Study, comment: str, stationery: Stationery, work: Work) -> bytes:
    """The report of a whole study, all of whose recordings have been analysed."""
    # The names stay behind with the hourly tables: a study report needs neither.
    light = {path: replace(result, hours=[], patient="") for path, result in study.results.items()}
    arguments = replace(study, results=light), comment, stationery
    (rendered,) = map_sources(
        _study_report, [Source("study")], *arguments, work=replace(work, keep_finished=False)
    )
    return _pdf_or_raise(rendered)


def _pdf_or_raise(rendered: RenderedReport | Problem) -> bytes:
    if isinstance(rendered, Problem):
        raise DataError(rendered.message)
    return rendered.pdf


def _patient_report(
    source: Source, names: Mapping[str, str], comment: str, profile: Profile, stationery: Stationery
) -> RenderedReport:
    from .patient import patient_pdf, printed_name

    name = names[source.path]
    pdf, found = patient_pdf(source, name, comment, profile, stationery)
    patient = printed_name(source, found, stationery)[:100]
    return RenderedReport(pdf, f"{patient} ({name})" if patient else name, found.warnings)


def _study_report(_: Source, study: Study, comment: str, stationery: Stationery) -> RenderedReport:
    from .study import study_pdf

    with using_language(stationery.language):
        return RenderedReport(study_pdf(study, comment, stationery), "", ())


def _not_reached(request: ReportRequest) -> list[ReportOutcome]:
    return [ReportOutcome(source.path, "skipped", NOT_REACHED) for source in request.sources]


def _outcome(
    source: Source, rendered: RenderedReport | Problem, path: str | os.PathLike[str]
) -> ReportOutcome:
    if isinstance(rendered, Problem):
        return ReportOutcome(source.path, rendered.status, rendered.message)
    status: Status = "warning" if rendered.warnings else "ok"
    return ReportOutcome(source.path, status, joined(rendered.warnings), report=os.fspath(path))
