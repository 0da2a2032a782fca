"""What the menus and buttons of the main window do."""

from dataclasses import replace

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from hrvtoolbox.batch import Work
from hrvtoolbox.batch.cache import clear_cache
from hrvtoolbox.measures.catalogue import family_names
from hrvtoolbox.study.study import Study
from hrvtoolbox.system.folders import user_folder
from hrvtoolbox.system.language import tr
from hrvtoolbox.views.demo_study import demo_study

from ..dialogs import prompts, study_exports
from ..dialogs.reports.opening import preview_patient_report, preview_study_report
from ..session import Session
from .document import Document


class Commands(QObject):
    """Dialogs are imported when they are opened, which keeps the start of the program quick."""

    def __init__(self, session: Session, document: Document, window: QWidget) -> None:
        super().__init__(window)
        self.session, self._document, self._window = session, document, window

    def add_files(self) -> None:
        if paths := prompts.ask_open_many(self._window, tr("Add recordings")):
            self.session.add_paths(paths)

    def add_folder(self) -> None:
        if folder := prompts.ask_folder(self._window, tr("Add a folder of recordings")):
            self.session.add_paths([folder])

    def open_demo(self) -> None:
        def make(work: Work) -> Study:
            return demo_study(user_folder("demo"), work.report)

        if self._document.may_discard():
            self.session.jobs.start(
                make, self._document.adopt_demo, self.session.failed.emit, tr("Simulating")
            )

    def remove(self) -> None:
        self.session.remove(self.session.selected)

    def remove_skipped(self) -> None:
        session = self.session
        session.remove(entry.path for entry in session.entries if session.status(entry.path) == "skipped")

    def score_selected(self) -> None:
        self.session.analyse(self.session.selected)

    def score_all(self) -> None:
        self.session.analyse(entry.path for entry in self.session.entries)

    def choose_reading(self) -> None:
        from ..dialogs.import_preview import choose_reading

        if self.session.current:
            choose_reading(self.session, self.session.current, self._window)

    def set_family(self, name: str, wanted: bool) -> None:
        study = self.session.study
        families = {*study.families, name} if wanted else set(study.families) - {name}
        self.session.change(replace(study, families=family_names(families)), tr("Choose the measures"))

    def keep_names(self, wanted: bool) -> None:
        self.session.change(replace(self.session.study, keep_names=wanted), tr("Include patients’ names"))

    def clear_cache(self) -> None:
        self.session.jobs.start(
            lambda _: clear_cache(),
            lambda _: self.session.notice.emit(tr("The stored results have been cleared.")),
            self.session.failed.emit,
        )

    def edit_profile(self) -> None:
        from ..dialogs.profile_editor import ProfileEditor

        ProfileEditor(self.session, self._window).exec()

    def export_results(self) -> None:
        study_exports.export_results(self._window, self.session)

    def export_hours(self) -> None:
        study_exports.export_hours(self._window, self.session)

    def export_beats(self) -> None:
        study_exports.export_beats(self._window, self.session)

    def export_intervals(self) -> None:
        study_exports.export_interval_files(self._window, self.session)

    def patient_report(self) -> None:
        preview_patient_report(self.session, self._window)

    def study_report(self) -> None:
        preview_study_report(self.session, self._window)

    def manual(self) -> None:
        from ..dialogs.manual import Manual

        Manual(self._window).show()

    def about(self) -> None:
        from ..dialogs.about import About

        About(self._window).exec()
