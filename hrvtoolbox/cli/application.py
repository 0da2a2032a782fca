"""The list of commands, and the way from a call to its exit code."""

import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated, NoReturn

import typer

from ..errors import CancelledError, HrvError, SettingError
from ..version import VERSION
from .guarding import guarded

COMMANDS = (
    "demo", "analyze", "report", "visits", "fit-norms", "beats", "events", "export-rr", "plot", "gaussians",
    "scores", "calibrate", "epochs", "sections", "ddfa", "breathing", "compare", "correlate", "agree",
    "features", "train", "compare-models", "predict", "profile", "self-test",
)  # fmt: skip

EXIT_FAILED, EXIT_WRONG_CALL, EXIT_INTERRUPTED = 1, 2, 130
#: New objects between two collections. At Python's 700, the collector keeps going through the modules that load.
_COLLECT_AFTER = 50_000


def _show_version(asked: bool) -> None:
    if asked:
        typer.echo(f"hrvtoolbox {VERSION}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Heart rate variability: stress scores, standard measures, dynamic DFA, statistics and reports.

    Exit code 0: no file failed. 1: some failed, and the rest were written. 2: a wrong call.
    """


def _application() -> typer.Typer:
    app = typer.Typer(
        callback=_root,
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    )
    for name in COMMANDS:
        app.command(name)(guarded(import_module(f".{name.replace('-', '_')}", __package__).command))
    return app


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    """Run one command, and exit with its code."""
    if arguments is None:  # The process is the command's own.
        gc.set_threshold(_COLLECT_AFTER)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        typer.main.get_command(_application()).main(arguments, prog_name="hrvtoolbox")
    except SettingError as error:
        _fail(str(error), EXIT_WRONG_CALL)
    except (CancelledError, KeyboardInterrupt):
        _fail("Interrupted.", EXIT_INTERRUPTED)
    except HrvError as error:
        _fail(str(error), EXIT_FAILED)
    except Exception as error:
        if os.environ.get("HRVTOOLBOX_DEBUG"):
            raise
        from ..system.error_log import report_fault

        _fail(report_fault(error), EXIT_FAILED)
    sys.exit(0)


def _fail(sentence: str, code: int) -> NoReturn:
    typer.echo(f"Error: {sentence}", err=True)
    sys.exit(code)
