"""The main window: the recordings on the left, the workspaces on the right, and progress below."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QByteArray, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QPaintEvent
from PySide6.QtWidgets import QMainWindow, QSplitter, QStackedWidget

from hrvtoolbox.system.paths import is_study

from ..dialogs import prompts
from ..look import apply_look, theme_named
from ..preferences import preferences
from ..preloading import preload
from ..session import Session, Topic
from ..tabs.listing import WORKSPACES
from ..tabs.pages import ListedPages
from ..widgets.controls import column, panel
from .commands import Commands
from .document import Document
from .file_list import FileList
from .menus import build_menus
from .missing_banner import MissingBanner
from .status_bar import StatusBar
from .welcome import Welcome

_LIST_WIDTH_PX = 225


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.setAcceptDrops(True)
        self._was_painted = False
        self.session = session = Session(self)
        self._look(str(preferences().value("theme", "system")))
        self.document = Document(session, self)
        self.commands = Commands(session, self.document, self)
        self.files = FileList(session, self.commands)
        self.tabs = ListedPages(session, WORKSPACES, role="main")
        self.banner = MissingBanner(session)
        self.welcome = Welcome(self.commands, self.document)
        self._splitter = QSplitter(childrenCollapsible=False, handleWidth=8)
        self._splitter.addWidget(self.files)
        self._splitter.addWidget(self.tabs)
        self._splitter.setStretchFactor(1, 1)
        self._splitter.setSizes([_LIST_WIDTH_PX, 5 * _LIST_WIDTH_PX])
        self._views = QStackedWidget()
        self._views.addWidget(self.welcome)
        self._views.addWidget(panel(work_area := column(self.banner, (self._splitter, 1))))
        work_area.setContentsMargins(8, 4, 8, 0)
        self.setCentralWidget(self._views)
        self.status = StatusBar(session)
        self.setStatusBar(self.status)
        build_menus(self, self.commands, self.document, self.tabs, self.set_theme)

        session.changed.connect(self._follow)
        session.failed.connect(lambda sentence: prompts.tell_error(self, sentence))
        session.page_wanted.connect(self.tabs.open)
        session.events_wanted.connect(self._show_events)
        self.document.changed.connect(self._retitle)
        self._retitle()
        self._restore_layout()

    def begin(self, paths: Sequence[str] = (), *, demo: bool = False) -> None:
        """What happens once the window is on the screen."""
        if self.document.offer_recovery():
            return
        if demo:
            self.commands.open_demo()
        elif paths:
            self.take_paths(paths)

    def take_paths(self, paths: Sequence[str]) -> None:
        """Open a study, or add recordings and folders."""
        if len(paths) == 1 and is_study(paths[0]):
            self.document.open(paths[0])
        else:
            self.session.add_paths(paths)

    def set_theme(self, name: str) -> None:
        preferences().setValue("theme", name)
        self._look(name)

    def shut_down(self) -> None:
        """End all background work, and give up the autosave."""
        self.session.jobs.cancel_all(wait=True)
        self.document.close()

    def paintEvent(self, event: QPaintEvent) -> None:
        """Nothing is loaded ahead until the window is on the screen, which it would delay."""
        super().paintEvent(event)
        if not self._was_painted:
            self._was_painted = True
            QTimer.singleShot(0, self, self._preload)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        event.acceptProposedAction()
        self.take_paths([url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile()])

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.document.may_discard():
            event.ignore()
            return
        stored = preferences()
        stored.setValue("geometry", self.saveGeometry())
        stored.setValue("splitter", self._splitter.saveState())
        self.shut_down()

    def _preload(self) -> None:
        self.session.jobs.start(lambda _: preload(), lambda _: None, self.session.notice.emit)

    def _look(self, name: str) -> None:
        theme = theme_named(name)
        apply_look(theme)
        self.session.set_theme(theme)

    def _restore_layout(self) -> None:
        geometry, splitter = preferences().value("geometry"), preferences().value("splitter")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            screen = self.screen().availableGeometry()
            self.resize(min(1440, screen.width()), min(880, screen.height() - 40))
        if isinstance(splitter, QByteArray):
            self._splitter.restoreState(splitter)

    def _follow(self, topics: Topic) -> None:
        if topics & Topic.ENTRIES:
            self._views.setCurrentIndex(1 if self.session.entries else 0)

    def _show_events(self, kind: str) -> None:
        review: Any = self.tabs.open("Review")
        review.show_events(kind)

    def _retitle(self) -> None:
        self.setWindowTitle(f"{self.document.name}[*] – HRV Toolbox")
        self.setWindowModified(self.document.modified)
