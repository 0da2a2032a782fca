"""Run every check of the self-test in a scratch folder, and print one line for each."""

import os
import tempfile
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import chdir, contextmanager
from importlib import import_module
from pathlib import Path

import typer

from ...system.error_log import log_path
from ...version import VERSION
from .check import Check, CheckFailedError
from .commands import command_checks
from .files import file_checks
from .patients import patient_checks
from .program import program_checks


def run_checks(*, window: bool) -> bool:
    """Print one line a check, and say whether all passed."""
    began = time.monotonic()
    groups = [
        program_checks,
        file_checks,
        patient_checks,
        command_checks,
        *([_window_checks] if window else []),
    ]
    with _scratch_home():
        passed = [outcome for group in groups for outcome in _run_group(group)]
    verdict = "passed" if all(passed) else "FAILED"
    typer.echo(
        f"HRV Toolbox {VERSION} {verdict} its self-test: "
        f"{sum(passed)} of {len(passed)} checks, in {time.monotonic() - began:.0f} s."
    )
    return all(passed)


def _window_checks() -> Iterator[Check]:
    # By name, since this package must work without Qt.
    yield from import_module("hrvtoolbox_ui.self_test").window_checks()


def _run_group(group: Callable[[], Iterator[Check]]) -> Iterator[bool]:
    try:
        for check in group():
            yield _run(check)
    except Exception:  # noqa: BLE001 - the other groups may still pass
        yield _report(group.__name__.strip("_").replace("_", " "), traceback.format_exc())


def _run(check: Check) -> bool:
    try:
        check.run()
        fault = ""
    except CheckFailedError as error:
        fault = f"{error}\n"
    except Exception:  # noqa: BLE001 - the edge of one check
        fault = traceback.format_exc()
    # Workers, threads and commands turn an unexpected error into a sentence, and leave the rest in the log.
    if (log := log_path()).exists():
        fault += log.read_text(encoding="utf-8")
        log.unlink()
    return _report(check.name, fault)


def _report(name: str, fault: str) -> bool:
    typer.echo(f"{'FAILED' if fault else 'ok':7}{name}")
    for line in fault.strip().splitlines():
        typer.echo(f"{'':9}{line}")
    return not fault


@contextmanager
def _scratch_home() -> Iterator[None]:
    """Work in a folder with an awkward name, and leave the user's cache and preferences alone."""
    earlier = os.environ.get("HRVTOOLBOX_HOME", "")
    with tempfile.TemporaryDirectory(prefix="hrvtoolbox é ł ", ignore_cleanup_errors=True) as folder:
        os.environ["HRVTOOLBOX_HOME"] = str(Path(folder, "home"))
        try:
            with chdir(folder):
                yield
        finally:
            os.environ["HRVTOOLBOX_HOME"] = earlier
