"""Load the libraries of the plots and the reports in the background, before a page needs them."""

import gc
import threading
from functools import cache
from importlib import import_module

_MODULES = (
    "hrvtoolbox.figures.chart",
    "hrvtoolbox.reports.analyses.listing",
)
_loading = threading.Lock()


@cache
def preload() -> None:
    with _loading:
        for name in _MODULES:
            import_module(name)
    gc.freeze()  # The collector holds up the window, and need not go through the modules' objects again.


def wait_for_preloading() -> None:
    """Two threads that import matplotlib at once can each be handed a module that is half made."""
    with _loading:
        pass
