"""Export what the open study holds: its results, its hours, and its intervals."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from hrvtoolbox.batch import Problem
from hrvtoolbox.batch.results_table import hours_table
from hrvtoolbox.export.intervals import DEFAULT_FOLDER, beats_table, export_intervals
from hrvtoolbox.system.language import tr

from ..session import Session
from . import prompts
from .saving import save_table


def export_results(parent: QWidget, session: Session) -> None:
    study = session.study
    save_table(
        parent,
        session,
        study.table,
        tr("Results"),
        lambda: {"Hours": hours_table(study.entries, study.ordered_results())},
    )


def export_hours(parent: QWidget, session: Session) -> None:
    study = session.study
    save_table(parent, session, lambda: hours_table(study.entries, study.ordered_results()), tr("Hours"))


def export_beats(parent: QWidget, session: Session) -> None:
    entry, profile = session.current, session.profile
    if entry:
        name = f"{Path(entry.path).stem} {tr('beats')}"
        save_table(parent, session, lambda: beats_table(session.load(entry, profile).series), name)


def export_interval_files(parent: QWidget, session: Session) -> None:
    """One column of milliseconds for each recording, in a folder of their own."""
    chosen = prompts.ask_folder(parent, tr("Where to make the folder {name}", name=DEFAULT_FOLDER))
    if not chosen:
        return
    folder = Path(chosen) if Path(chosen).name == DEFAULT_FOLDER else Path(chosen, DEFAULT_FOLDER)
    entries, profile = session.usable_entries, session.profile

    def done(outcomes: list[Path | Problem]) -> None:
        failures = session.problem_lines(one for one in outcomes if isinstance(one, Problem))
        written = tr(
            "Files written to {folder}: {count}.", folder=folder, count=len(outcomes) - len(failures)
        )
        if failures:
            prompts.tell_error(parent, f"{written}\n\n{failures[0]}", failures)
        else:
            session.notice.emit(written)

    session.jobs.start(
        lambda work: export_intervals(entries, folder, profile, work),
        done,
        session.failed.emit,
        tr("Exporting"),
    )
