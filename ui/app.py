"""Start the window."""

import gc
import os
import signal
import sys
from types import TracebackType
from typing import NoReturn

from PySide6.QtCore import QEvent, QLibraryInfo, QLocale, QObject, QTimer, QTranslator
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from hrvtoolbox.errors import HrvError
from hrvtoolbox.system.bundled import resource
from hrvtoolbox.system.error_log import report_fault
from hrvtoolbox.system.language import current_language, render, set_language, tr
from hrvtoolbox.version import VERSION

from .dialogs import prompts
from .display import has_display
from .preferences import preferences

_COLLECT_MS = 300
# Painting a table calls into Python thousands of times, and each call may wait this long for a busy thread.
_SWITCH_S = 0.0005
# Windows waits in whole milliseconds. It would round less to none, and waiting threads would spin.
_WINDOWS_SWITCH_S = 0.001


def application() -> QApplication:
    existing = QApplication.instance()
    app = existing if isinstance(existing, QApplication) else QApplication(sys.argv[:1])
    sys.setswitchinterval(_WINDOWS_SWITCH_S if sys.platform == "win32" else _SWITCH_S)
    app.setApplicationName("HRV Toolbox")
    app.setApplicationVersion(VERSION)
    app.setDesktopFileName("hrvtoolbox")
    app.setWindowIcon(QIcon(str(resource("icon.svg"))))
    return app


def main() -> NoReturn:
    """`hrvtoolbox-gui [--demo] [STUDY | PATH…]`"""
    arguments = sys.argv[1:]
    if {"-h", "--help"} & set(arguments):
        print("Usage: hrvtoolbox-gui [--demo] [STUDY.hrvstudy | PATH...]\n\nOpen the HRV Toolbox window.")
        sys.exit(0)
    if not (has_display() or os.environ.get("QT_QPA_PLATFORM")):
        sys.exit("There is no display to open the window on. Try the command line: hrvtoolbox --help")
    gc.disable()  # Imports leave next to no garbage, and `collect_garbage_here` takes over after them.
    app = application()
    _choose_language(app)
    from .shell.window import MainWindow

    window = MainWindow()
    sys.excepthook = _show_error
    signal.signal(signal.SIGINT, lambda *_: window.close())
    collect_garbage_here(app)
    if sys.platform == "darwin":
        app.installEventFilter(_FileOpener(window))
    window.show()
    paths = [argument for argument in arguments if argument != "--demo"]
    QTimer.singleShot(0, lambda: window.begin(paths, demo="--demo" in arguments))
    sys.exit(app.exec())


def _choose_language(app: QApplication) -> None:
    set_language(str(preferences().value("language", QLocale.system().name()[:2])))
    own_dialogs = QTranslator(app)
    folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    if own_dialogs.load(f"qtbase_{current_language()}", folder):
        app.installTranslator(own_dialogs)


def _show_error(_: type[BaseException], error: BaseException, __: TracebackType | None) -> None:
    """An error in a slot ends that one action. The study is untouched, because changes to it are whole steps."""
    sentence = (
        render(error.message)
        if isinstance(error, HrvError)
        else render(report_fault(error)) + " " + tr("Your study is intact.")
    )
    QTimer.singleShot(0, lambda: prompts.tell_error_once(QApplication.activeWindow(), sentence))


def collect_garbage_here(app: QApplication) -> None:
    """Python's collector may run on any thread, and Qt crashes if a widget is freed on the wrong one."""

    def collect() -> None:
        counts, limits = gc.get_count(), gc.get_threshold()
        if counts[0] > limits[0]:
            gc.collect(2 if counts[2] > limits[2] else 1 if counts[1] > limits[1] else 0)

    gc.disable()
    gc.freeze()
    timer = QTimer(app, interval=_COLLECT_MS)
    timer.timeout.connect(collect)
    timer.start()


class _FileOpener(QObject):
    """macOS passes a double-clicked study as an event, not as an argument."""

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            self.parent().take_paths([event.file()])  # type: ignore[union-attr]
            return True
        return False
