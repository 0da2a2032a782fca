"""The dialog of the study's report."""

from PySide6.QtWidgets import QApplication, QWidget

from hrvtoolbox.reports.printing import make_study_pdf, with_all_results
from hrvtoolbox.reports.study_methods import study_methods
from hrvtoolbox.system.language import tr
from hrvtoolbox.views.kept import COMMENT, kept_comment

from ...session import Session
from ...widgets.controls import button
from .preview import Maker, ReportDialog


class StudyReport(ReportDialog):
    def __init__(self, session: Session, parent: QWidget) -> None:
        title = tr("Study report")
        super().__init__(session, title, title, kept_comment(session.study), parent)
        hint = tr("Copy the methods paragraph as text, to paste into a paper.")
        self.copy = button(tr("Copy the methods"), self._copy_methods, hint=hint)
        self.lay_out([], [self.copy])

    def maker(self) -> Maker:
        study = self.session.study.with_note(COMMENT, self.comment.toPlainText())
        return lambda stationery, work: make_study_pdf(with_all_results(study, work), "", stationery, work)

    def keep_comment(self) -> None:
        study = self.session.study.with_note(COMMENT, self.comment.toPlainText() or None)
        self.session.change(study, tr("Change the comment"))

    def _copy_methods(self) -> None:
        QApplication.clipboard().setText(study_methods(self.session.study))
        self.say(tr("The methods paragraph has been copied."), "good")
