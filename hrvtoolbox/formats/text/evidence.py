"""What in a table speaks against taking a column for heartbeats, and what is then done."""

from pathlib import Path

import numpy as np

from ...arrays import Floats
from ...errors import AmbiguousTableError, ReadError
from ...messages import Message, joined
from ...profile.settings.input import InputSettings
from ..plausibility import RESAMPLED, doubt_about_clock, doubt_about_intervals
from .column_names import Role, names_beats, names_measure, names_other_quantity, read_heading
from .fields import Field
from .headings import Table
from .times import SECONDS_IN, Stamps

RESULTS = Message("This is a table of HRV results, not a recording. Export the RR intervals instead.")
_OTHER_EVENTS = Message(
    "Nothing shows that these are heartbeats: the table seems to be about something else."
)
_COUNTERS = {
    "n",
    "no",
    "nr",
    "num",
    "number",
    "i",
    "id",
    "idx",
    "index",
    "count",
    "row",
    "x",
    "lp",
    "unnamed",
}


def raise_or_warn(path: Path, doubt: Message | None, settings: InputSettings) -> list[Message]:
    """Raise a doubt as a question to the user; where the user has already chosen, return it as a warning."""
    if doubt is None:
        return []
    if settings.column or settings.values != "auto" or settings.unit != "auto":
        return [doubt]
    way_out = Message("To read the file as beats all the same, say so in the preview, or set input.values.")
    raise AmbiguousTableError(path, joined([doubt, way_out]))


def holds_results(fields: list[Field]) -> bool:
    """Whether columns are named after measures of variability, such as RMSSD."""
    measures = [field.heading.words for field in fields if field.is_numeric and names_measure(field.heading)]
    # One alone may run beside the intervals, and HF is also German for the heart rate.
    names_intervals = any(field.role is Role.INTERVAL for field in fields)
    return len(measures) > 1 or (not names_intervals and any(words & {"rmssd", "sdnn"} for words in measures))


def interval_doubt(field: Field, others: list[Field], rr_ms: Floats, stamps: Stamps | None) -> Message | None:
    """Why a column seems not to hold one interval a beat; None if it may well."""
    if names_other_quantity(field.heading):
        return _OTHER_EVENTS
    if stamps is None and holds_results([field, *others]):
        return RESULTS
    if doubt := doubt_about_intervals(rr_ms, is_named=field.role is Role.INTERVAL):
        return doubt
    if stamps is not None:
        return doubt_about_clock(rr_ms / 1000, stamps.seconds)
    for clock in others:
        if (clock.is_clock or clock.role is Role.TIME or clock.heading.unit in SECONDS_IN) and clock.is_time:
            scale = 1.0 if clock.is_clock else SECONDS_IN.get(clock.heading.unit)
            if doubt := doubt_about_clock(rr_ms / 1000, clock.values * (scale or 1.0)):
                # Without a unit only evenness tells, and not how far apart the rows are.
                return doubt if scale or doubt is RESAMPLED else None
    return None


def beat_time_doubt(field: Field, others: list[Field]) -> Message | None:
    """Why a column of times seems to be of other events than heartbeats; None if it may well be of beats."""
    if any(names_beats(each.heading) or "N" in each.sample for each in (field, *others)):
        return None
    names = [each.heading for each in (field, *others)]
    names += [read_heading(text) for other in others if not other.is_numeric for text in other.sample]
    counts_something = any(other.is_index and other.heading.words - _COUNTERS for other in others)
    steps = np.diff(field.known)
    is_grid = (
        steps.size > 20 and np.ptp(steps) < 1e-4 * steps[0] and any(not other.is_index for other in others)
    )
    return _OTHER_EVENTS if any(map(names_other_quantity, names)) or counts_something or is_grid else None


def check_commas(path: Path, table: Table, fields: list[Field]) -> None:
    """Refuse `0,801,1,035` under two headings, in which commas both part the cells and mark decimals."""
    is_overfull = len(fields) > 2 and fields[0].name and not fields[-1].name and fields[-1].is_numeric
    if table.body.separator != "," or not is_overfull:
        return
    columns = [field.cells.sample(300) for field in fields if field.is_numeric]
    has_points = any("." in cell for column in columns for cell in column)
    if not has_points and any(
        cell[0] == "0" and cell[1:].isdigit() for column in columns[1:] for cell in column
    ):
        cause = Message(
            "Commas both part the columns and mark the decimals. Export the file with semicolons or tabs."
        )
        raise ReadError(path, cause)
