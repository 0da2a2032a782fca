"""Say that recordings have moved, offer to find them, and notice when they are back."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QFrame

from hrvtoolbox.study.relocation import find_moved, missing_entries
from hrvtoolbox.study.study import Entry
from hrvtoolbox.system.language import tr

from ..dialogs import prompts
from ..session import Session, Topic
from ..widgets.controls import button, label, row

_LOOK_AGAIN_MS = 3000


class MissingBanner(QFrame):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.setProperty("role", "banner")
        self._session = session
        self._checked: tuple[list[str], set[str]] = ([], set())
        self._missing: set[str] = set()
        self._timer = QTimer(self, singleShot=True, interval=_LOOK_AGAIN_MS)
        self._timer.timeout.connect(self.check_files)
        self.text = label(wrap=True)
        self.find_button = button(tr("Find them…"), self._find)
        self.setLayout(row((self.text, 1), self.find_button, button(tr("Not now"), self.hide), margin=6))
        self.hide()
        session.changed.connect(self._follow)

    def check_files(self) -> None:
        """In the background: a network drive that is gone can take long to say so."""
        study, checked = self._session.study, self._checked
        self._session.jobs.start(
            lambda _: missing_entries(study),
            lambda missing: self._show(missing) if checked is self._checked else None,
            self._session.notice.emit,
        )

    def _follow(self, topics: Topic) -> None:
        session = self._session
        if not (topics & Topic.ENTRIES or (topics & Topic.RESULTS and not session.analysing)):
            return
        paths = [entry.path for entry in session.entries]
        unread = {p for p in paths if (r := session.result(p)) and r.status == "error" and not r.content_hash}
        if topics == Topic.ALL:
            # They may have been missing when the study was saved.
            self._missing = unread
            self.text.clear()
        if (paths, unread) != self._checked or topics == Topic.ALL:
            self._checked = (paths, unread)
            self.check_files()

    def _show(self, entries: list[Entry]) -> None:
        before, self._missing = self._missing, {entry.path for entry in entries}
        text = tr("Recordings that have moved: {count}. Their results are kept.", count=len(entries))
        if self._missing != before or text != self.text.text():
            self.text.setText(text)
            self.setVisible(bool(entries))
        if returned := before - self._missing:
            old = set(filter(self._session.has_old_results, returned))
            self._session.analyse(old | (returned & self._checked[1]))
        if entries:
            self._timer.start()

    def _find(self) -> None:
        if folder := prompts.ask_folder(self, tr("The folder that holds the recordings now")):
            study = self._session.study
            self._session.jobs.start(
                lambda work: find_moved(study, folder, work),
                self._found,
                self._session.failed.emit,
                tr("Looking for recordings"),
            )

    def _found(self, moved: dict[str, str]) -> None:
        if moved:
            self._session.relocate(moved)
            self._session.notice.emit(tr("Recordings found: {count}.", count=len(moved)))
        else:
            prompts.tell(self, tr("None of the missing recordings is in that folder."))
