"""Heart rate variability: stress scores, the standard measures, dynamic DFA, classifiers and statistics.

The names listed here, in `hrvtoolbox.measures`, `hrvtoolbox.score` and `hrvtoolbox.errors` are the public
interface. Each is imported when it is first used, so that importing the package costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .version import VERSION as __version__

if TYPE_CHECKING:
    from .analysis import clean as clean
    from .analysis import read as read
    from .batch.table import analyze as analyze
    from .errors import HrvError as HrvError
    from .export.report import methods_text as methods_text
    from .export.report import report as report
    from .export.report import study_report as study_report
    from .export.tables import export_table as export_table
    from .profile import Profile as Profile
    from .profile import load_profile as load_profile
    from .profile import save_profile as save_profile
    from .recording import Recording as Recording
    from .simulate.day import simulate_day as simulate_day
    from .studies.agreement import agree as agree
    from .studies.agreement import agree_methods as agree_methods
    from .studies.breathing import breathing as breathing
    from .studies.calibration import calibrate as calibrate
    from .studies.classification import Model as Model
    from .studies.classification import compare_models as compare_models
    from .studies.classification import epoch_features as epoch_features
    from .studies.classification import load_model as load_model
    from .studies.classification import predict as predict
    from .studies.classification import train as train
    from .studies.correlation import correlate as correlate
    from .studies.ddfa.long_table import ddfa as ddfa
    from .studies.ddfa.summary import ddfa_summary as ddfa_summary
    from .studies.epochs import epochs as epochs
    from .studies.groups import compare as compare
    from .studies.groups import compare_methods as compare_methods
    from .studies.sections.changes import section_changes as section_changes
    from .studies.sections.rows import sections as sections
    from .studies.study import Study as Study
    from .studies.study_file import open_study as open_study
    from .studies.study_file import save_study as save_study

_HOMES = {
    "HrvError": "errors",
    "Model": "studies.classification",
    "Profile": "profile",
    "Recording": "recording",
    "Study": "studies.study",
    "agree": "studies.agreement",
    "agree_methods": "studies.agreement",
    "analyze": "batch.table",
    "breathing": "studies.breathing",
    "calibrate": "studies.calibration",
    "clean": "analysis",
    "compare": "studies.groups",
    "compare_methods": "studies.groups",
    "compare_models": "studies.classification",
    "correlate": "studies.correlation",
    "ddfa": "studies.ddfa.long_table",
    "ddfa_summary": "studies.ddfa.summary",
    "epoch_features": "studies.classification",
    "epochs": "studies.epochs",
    "export_table": "export.tables",
    "load_model": "studies.classification",
    "load_profile": "profile",
    "methods_text": "export.report",
    "open_study": "studies.study_file",
    "predict": "studies.classification",
    "read": "analysis",
    "report": "export.report",
    "save_profile": "profile",
    "save_study": "studies.study_file",
    "section_changes": "studies.sections.changes",
    "sections": "studies.sections.rows",
    "simulate_day": "simulate.day",
    "study_report": "export.report",
    "train": "studies.classification",
}
_PUBLIC_MODULES = ("errors", "measures", "score")

__all__ = ["__version__", *_HOMES]


def __getattr__(name: str) -> Any:
    if name in _PUBLIC_MODULES:
        return import_module(f".{name}", __name__)
    if name in _HOMES:
        return getattr(import_module(f".{_HOMES[name]}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, *_PUBLIC_MODULES]
