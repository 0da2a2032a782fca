"""Whether a window can be shown. Qt itself finds out by aborting the process."""

import os
import sys


def has_display() -> bool:
    return not sys.platform.startswith("linux") or bool(
        os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
    )
