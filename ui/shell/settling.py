"""Wait until the window has nothing left to do: for the self-test, the screenshots and the tests."""

import time

from PySide6.QtCore import QEvent, QTimer
from PySide6.QtWidgets import QApplication

from .window import MainWindow

_QUIET_ROUNDS = 3


def settle(window: MainWindow, timeout_s: float = 600) -> None:
    deadline, quiet = time.monotonic() + timeout_s, 0
    while quiet < _QUIET_ROUNDS:
        if time.monotonic() > deadline:
            raise TimeoutError("the window is still working")
        QApplication.processEvents()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        due = any(
            t.isActive() and t.isSingleShot() and t.interval() < 1000 for t in window.findChildren(QTimer)
        )
        quiet = 0 if window.session.busy or due else quiet + 1
        time.sleep(0 if quiet else 0.005)
