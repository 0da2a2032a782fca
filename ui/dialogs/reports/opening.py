"""Open the preview of a report. Its dialog is imported only then, which keeps the start of the program quick."""

from PySide6.QtWidgets import QDialog, QWidget

from hrvtoolbox.system.language import tr

from ...preloading import wait_for_preloading
from ...session import Session
from .. import prompts


def preview_patient_report(session: Session, parent: QWidget) -> None:
    if session.current is None:
        prompts.tell(parent, tr("Add recordings first, and choose one of them."))
    else:
        wait_for_preloading()
        from .patient import PatientReport

        _run(PatientReport(session, session.current, parent))


def preview_study_report(session: Session, parent: QWidget) -> None:
    if not session.entries:
        prompts.tell(parent, tr("Add recordings first."))
    else:
        wait_for_preloading()
        from .study import StudyReport

        _run(StudyReport(session, parent))


def _run(dialog: QDialog) -> None:
    dialog.exec()
    dialog.deleteLater()
