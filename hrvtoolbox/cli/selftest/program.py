"""Checks of the program's own parts: its modules, its resources and its worker processes."""

import os
import pkgutil
import re
import sys
from collections.abc import Iterator
from functools import partial
from importlib import import_module
from pathlib import Path

from ...analysis import Source
from ...batch import Problem, Work, map_sources
from ...batch.pool import ENDED_ABRUPTLY
from ...system.bundled import manual_folder
from ...system.language import LANGUAGES, translations
from ...system.licences import components
from .check import Check, expect

#: How long a worker may take to start and to fail.
_PATIENCE_S = 60


def program_checks() -> Iterator[Check]:
    yield Check("every module of the analysis", partial(import_all, "hrvtoolbox"))
    yield Check("translations, manual and licences", _resources)
    yield Check("worker processes", _workers)
    if (windowed := Path(sys.executable).with_stem("hrvtoolbox-gui")).exists() and hasattr(sys, "frozen"):
        yield Check("worker processes of the window's program", partial(_workers_of, windowed))


def import_all(package: str) -> None:
    for module in pkgutil.walk_packages(import_module(package).__path__, f"{package}."):
        if not module.name.endswith("__main__"):
            import_module(module.name)


def process_of(_: Source) -> int:
    return os.getpid()


def end_abruptly(_: Source) -> object:
    """A reply that cannot be sent is an error that nothing in a worker catches."""
    return lambda: None


def _resources() -> None:
    for code in set(LANGUAGES) - {"en"}:
        translations(code)
    expect((manual_folder() / "README.md").is_file(), "The manual is missing.")
    for page in manual_folder().rglob("*.md"):
        for name in re.findall(r"\]\(([\w-][\w/-]*\.(?:md|png))", page.read_text(encoding="utf-8")):
            expect((page.parent / name).is_file(), f"The manual lacks {name}.")
    expect(any(component.name == "numpy" for component in components()), "The licences are missing.")


def _workers() -> None:
    answers = map_sources(process_of, [Source("one"), Source("two")], work=Work(jobs=2))
    expect(all(isinstance(answer, int) for answer in answers), f"The workers answered: {answers}")
    expect(len({os.getpid(), *answers}) == 3, "The work was not shared between two other processes.")
    [lost] = map_sources(
        end_abruptly, [Source("one")], work=Work(jobs=1, isolate=True, timeout_s=_PATIENCE_S)
    )
    expect(
        isinstance(lost, Problem) and lost.message == ENDED_ABRUPTLY, f"A failed worker did not end: {lost}"
    )


def _workers_of(program: Path) -> None:
    """On Windows this program has no console, and must get its pipes all the same."""
    own, sys.executable = sys.executable, str(program)
    try:
        _workers()
    finally:
        sys.executable = own
