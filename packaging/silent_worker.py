"""The very first script of the frozen program: a worker that fails must end, and never open a dialog.

A worker behind a dialog keeps its parent waiting. One that ends is reported, with the name of its file.
"""

import os
import sys

from hrvtoolbox.worker import WORKER_FLAG

if sys.argv[1:2] == [WORKER_FLAG]:
    # PyInstaller's loader calls this hook for any uncaught error, before it opens its own dialog.
    sys.excepthook = lambda *_: os._exit(1)
    if sys.platform == "win32":
        import msvcrt

        # The dialogs of Windows itself: for a crash, and for a disk that has gone.
        msvcrt.SetErrorMode(msvcrt.SEM_NOGPFAULTERRORBOX | msvcrt.SEM_FAILCRITICALERRORS)
