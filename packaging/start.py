"""Start the frozen program. main.py follows this script, unless it opens the window."""

import os
import sys
from pathlib import Path

from hrvtoolbox.system.folders import user_folder
from hrvtoolbox.worker import WORKER_FLAG

# Kept from one start to the next, since matplotlib takes seconds to list a computer's fonts.
os.environ["MPLCONFIGDIR"] = str(user_folder("cache") / "matplotlib")

if sys.platform == "linux":
    # The loader has read our library path by now. A PDF viewer or a browser that we start must not get it,
    # and so a worker has to set it up afresh.
    os.environ.pop("LD_LIBRARY_PATH", None)
    if "LD_LIBRARY_PATH_ORIG" in os.environ:
        os.environ["LD_LIBRARY_PATH"] = os.environ.pop("LD_LIBRARY_PATH_ORIG")
    os.environ["PYINSTALLER_RESET_ENVIRONMENT"] = "1"

# Under this name every argument is something to open, such as a folder that was dropped on the icon.
if Path(sys.argv[0]).stem.lower() == "hrvtoolbox-gui" and sys.argv[1:2] != [WORKER_FLAG]:
    from hrvtoolbox_ui.app import main

    main()
