"""Heart rate variability: stress scores, the standard measures, dynamic DFA, classifiers and statistics.

The names listed here, in `hrvtoolbox.measures`, `hrvtoolbox.score` and `hrvtoolbox.errors` are the public
interface. Each is imported when it is first used, so that importing the package costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .version import VERSION as __version__

if TYPE_CHECKING:
    from .analysis import clean, read
    from .batch.table import analyze
    from .errors import HrvError
    from .export.tables import export_table
    from .profile import Profile, load_profile, save_profile
    from .recording import Recording
    from .simulate.day import simulate_day
    from .studies.agreement import agree
    from .studies.calibration import calibrate
    from .studies.classification import load_model, predict, train
    from .studies.correlation import correlate
    from .studies.ddfa import ddfa
    from .studies.epochs import epochs
    from .studies.groups import compare
    from .studies.sections import sections
    from .studies.study import Study
    from .studies.study_file import open_study, save_study

_HOMES = {
    "HrvError": "errors",
    "Profile": "profile",
    "Recording": "recording",
    "Study": "studies.study",
    "agree": "studies.agreement",
    "analyze": "batch.table",
    "calibrate": "studies.calibration",
    "clean": "analysis",
    "compare": "studies.groups",
    "correlate": "studies.correlation",
    "ddfa": "studies.ddfa",
    "epochs": "studies.epochs",
    "export_table": "export.tables",
    "load_model": "studies.classification",
    "load_profile": "profile",
    "open_study": "studies.study_file",
    "predict": "studies.classification",
    "read": "analysis",
    "save_profile": "profile",
    "save_study": "studies.study_file",
    "sections": "studies.sections",
    "simulate_day": "simulate.day",
    "train": "studies.classification",
}
_PUBLIC_MODULES = ("errors", "measures", "score")

__all__ = [
    "HrvError", "Profile", "Recording", "Study", "__version__", "agree", "analyze", "calibrate", "clean",
    "compare", "correlate", "ddfa", "epochs", "export_table", "load_model", "load_profile", "open_study",
    "predict", "read", "save_profile", "save_study", "sections", "simulate_day", "train",
]  # fmt: skip


def __getattr__(name: str) -> Any:
    if name in _PUBLIC_MODULES:
        return import_module(f".{name}", __name__)
    if name in _HOMES:
        return getattr(import_module(f".{_HOMES[name]}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, *_PUBLIC_MODULES]
