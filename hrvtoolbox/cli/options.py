"""The arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

_TABLE_ENDINGS = (".csv", ".xlsx")
_FIGURE_ENDINGS = (".png", ".svg", ".pdf")


def check_ending(path: Path | None, *endings: str) -> Path | None:
    """Refuse a file that could not be written before the work starts, and not after it."""
    if path is None or path.is_char_device() or path.is_fifo():
        return path
    if path.is_dir():
        raise typer.BadParameter(f"{path} is a folder. Name a file.")
    if path.suffix.lower() not in endings:
        raise typer.BadParameter(f"{path} must end in {' or '.join(endings)}.")
    return path


def _table_file(path: Path | None) -> Path | None:
    return check_ending(path, *_TABLE_ENDINGS)


def _figure_file(path: Path | None) -> Path | None:
    return check_ending(path, *_FIGURE_ENDINGS)


Paths = Annotated[
    list[str], typer.Argument(metavar="PATH...", help="Recordings, folders of them, or a .hrvstudy file.")
]
File = Annotated[str, typer.Argument(metavar="FILE", help="A recording.")]
Out = Annotated[
    Path | None,
    typer.Option(
        "--out",
        metavar="FILE",
        callback=_table_file,
        help="Write .csv or .xlsx instead of printing the table.",
    ),
]
Figure = Annotated[
    Path | None,
    typer.Option("--figure", metavar="FILE", callback=_figure_file, help="Draw to .png, .svg or .pdf."),
]
ProfileName = Annotated[
    str | None, typer.Option("--profile", metavar="NAME|FILE", help="A named profile, or a TOML file.")
]
Set = Annotated[
    list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="Change one setting. May be repeated.")
]
Measures = Annotated[
    str | None,
    typer.Option(
        "--measures",
        metavar="LIST",
        help="Any of score, time, frequency, nonlinear, holter, entropy and respiration, with commas; or all.",
    ),
]
Channel = Annotated[
    str | None, typer.Option("--channel", metavar="NAME", help="The ECG lead to find beats in.")
]
Jobs = Annotated[
    int | None, typer.Option("--jobs", metavar="N", min=1, help="Worker processes. By default, one a core.")
]
Scheduler = Annotated[
    str | None,
    typer.Option("--scheduler", metavar="ADDRESS", help="Run on the Dask cluster at this address."),
]
NoCache = Annotated[bool, typer.Option("--no-cache", help="Neither use nor keep earlier results.")]
Names = Annotated[bool, typer.Option("--names", help="Include the patients' names.")]
