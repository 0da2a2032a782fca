"""Write the long table of dynamic DFA, a scale at a time."""

import io
import os
from collections.abc import Callable
from pathlib import Path
from typing import TextIO

import pandas as pd

from ..dynamic_dfa.long_table import COLUMNS, LongTable
from ..errors import WriteError
from ..messages import Message
from ..profile import Profile
from ..system.writing import atomic_write
from .delimited import write_csv
from .table_file import with_profile_and_version, write_table

Progress = Callable[[int, int], None]


def save_long_table(
    table: LongTable, path: str | os.PathLike[str], profile: Profile, progress: Progress
) -> None:
    """Write CSV, unless `path` ends in `.xlsx` or `.mat`. A table too long for Excel is refused before any work."""
    if Path(path).suffix.lower() == ".mat":
        write_table(table.parts(), path, profile)
        return
    if Path(path).suffix.lower() != ".xlsx":
        with (
            atomic_write(path) as draft,
            draft.open("w", encoding="utf-8", errors="replace", newline="") as file,
        ):
            stream_long_table(table, file, profile, progress)
        return
    from .workbook import MAX_ROWS

    if len(table) > MAX_ROWS:
        sentence = Message(
            "The table has {count:,} rows, and Excel holds {most:,}. Save it as .csv, or choose fewer scales "
            "or a step of {step} or more.",
            count=len(table),
            most=MAX_ROWS,
            step=-(-len(table) * table.step // (MAX_ROWS - len(table.scales))),
        )
        raise WriteError(path, sentence)
    write_table(table.parts(), path, profile)


def stream_long_table(table: LongTable, stream: TextIO, profile: Profile, progress: Progress) -> None:
    """The text that `write_csv` would give, several times sooner.

    A day has ten million rows, but all the scales share their counts and times, which are spelt only once.
    """
    sample = io.StringIO()
    write_csv(
        with_profile_and_version(pd.DataFrame([[0] * len(COLUMNS)], columns=list(COLUMNS)), profile), sample
    )
    header, row = sample.getvalue().split("\n", 1)
    stamp = row.removeprefix(",".join("0" * len(COLUMNS)))
    firsts = [str(first) for first in table.firsts(table.scales[0])]
    times = [repr(time_s).removesuffix(".0") for time_s in table.normal.time_s.tolist()]
    stream.write(header + "\n")
    for done, (scale, alpha) in enumerate(table.exponents(), start=1):
        cells = zip(firsts, times[table.middles(scale)], alpha.tolist(), strict=False)
        stream.write(
            "".join(
                [
                    f"{scale},{first},{time},{value if value == value else ''}{stamp}"
                    for first, time, value in cells
                ]
            )
        )
        progress(done, len(table.scales))
