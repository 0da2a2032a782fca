"""The arguments and options that several commands share, and their checks."""

from pathlib import Path
from typing import Annotated, Any

import typer

from ..system.paths import STUDY_SUFFIX

TABLE_ENDINGS = (".csv", ".xlsx", ".mat")


def output_file(*endings: str, help: str, metavar: str = "FILE", other_endings: bool = False) -> Any:
    """An option that names a file to write. A wrong name is refused before the work starts, and not after it.

    With `other_endings`, any ending will do but those of tables, profiles and studies.
    """

    def check_ending(path: Path | None) -> Path | None:
        if path is None or path.is_char_device() or path.is_fifo():
            return path
        if path.is_dir():
            raise typer.BadParameter(f"{path} is a folder. Name a file.")
        ending = path.suffix.lower()
        if ending in endings or (other_endings and ending not in (*TABLE_ENDINGS, ".toml", STUDY_SUFFIX)):
            return path
        raise typer.BadParameter(f"{path} must end in {' or '.join(endings)}.")

    return typer.Option(metavar=metavar, callback=check_ending, help=help)


def with_settings(changes: list[str] | None, settings: dict[str, object]) -> list[str]:
    """The values of `--set`, and then those of the options that stand for a setting, if they were given."""
    return [*(changes or ()), *(f"{key}={value}" for key, value in settings.items() if value is not None)]


Paths = Annotated[
    list[str],
    typer.Argument(metavar="PATH...", help="Recordings, folders, ZIP archives or a .hrvstudy file."),
]
Results = Annotated[str, typer.Argument(metavar="RESULTS", help="A table from analyze, or a .hrvstudy.")]
File = Annotated[str, typer.Argument(metavar="FILE", help="A recording.")]
Out = Annotated[
    Path | None, output_file(*TABLE_ENDINGS, help="Write .csv, .xlsx or .mat instead of printing the table.")
]
Figure = Annotated[Path | None, output_file(".png", ".svg", ".pdf", help="Draw to .png, .svg or .pdf.")]
ProfileName = Annotated[
    str | None, typer.Option("--profile", metavar="NAME|FILE", help="A named profile, or a TOML file.")
]
Set = Annotated[
    list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="Change one setting. May be repeated.")
]
Measures = Annotated[
    str | None,
    typer.Option(
        metavar="LIST",
        help="Any of score, time, frequency, nonlinear, holter, rhythm, entropy and respiration, with commas; or all.",
    ),
]
MeasureColumns = Annotated[
    str | None, typer.Option(metavar="LIST", help="Columns or families, with commas: sdnn_ms,frequency.")
]
Length = Annotated[
    float | None, typer.Option(metavar="SECONDS", help="Measure epochs of this length, not whole recordings.")
]
Channel = Annotated[str | None, typer.Option(metavar="NAME", help="The ECG lead to find beats in.")]
Jobs = Annotated[
    int | None, typer.Option(metavar="N", min=1, help="Worker processes. By default, one a core.")
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on the Dask cluster at this address.")
]
NoCache = Annotated[bool, typer.Option("--no-cache", help="Neither use nor keep earlier results.")]
People = Annotated[
    str | None,
    typer.Option(
        metavar="FILE", help="A table of the patients: age or date of birth, sex, start, pacemaker, subject."
    ),
]
Names = Annotated[bool, typer.Option("--names", help="Include the patients' names.")]
SectionsFile = Annotated[
    Path | None,
    typer.Option(
        "--sections", metavar="FILE", help="A table: recording, label, start_s, end_s and maybe subject."
    ),
]
Annotations = Annotated[
    bool, typer.Option("--annotations", help="Take the sections from the files themselves.")
]
Baseline = Annotated[
    str | None,
    typer.Option("--baseline", metavar="LABEL", help="The section to compare with. By default, the first."),
]
Labels = Annotated[
    Path | None,
    typer.Option(
        "--labels",
        metavar="FILE",
        help="A table of recording and then label,start_s,end_s or first_event_s or time_s,kss; "
        "it may name the subject too. A study brings its own sections.",
    ),
]
Features = Annotated[
    str | None,
    typer.Option(
        "--features", metavar="LIST", help="Any of weighted, dominant, hrv, conventional, ddfa, with commas."
    ),
]
Recipe = Annotated[str | None, typer.Option(metavar="drowsiness|driving", help="By default, drowsiness.")]
Positive = Annotated[
    str | None,
    typer.Option(metavar="LABEL", help="The label that counts as 1. By default drowsy, sleep or drive."),
]
Split = Annotated[
    str | None,
    typer.Option(
        metavar="subject|recording|blocks|shuffled",
        help="What is held out. By default a subject or, with only one, blocks of time. "
        "recording and shuffled are optimistic.",
    ),
]


def check_labels(labels: Path | None, labelled: bool) -> None:
    """Refuse a call that has no labels, before the work starts."""
    if labels is None and not labelled:
        raise typer.BadParameter("name a table of labels.", param_hint="--labels")


def check_section_options(sections: Path | None, annotations: bool) -> None:
    if sections and annotations:
        raise typer.BadParameter("give this or --annotations, not both.", param_hint="--sections")
    if sections and not sections.exists():
        raise typer.BadParameter(f"there is no file {sections}.", param_hint="--sections")
