"""Notes and warnings that several readers give."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from ..arrays import Ints
from ..messages import Message
from ..recording import Ecg, Recording
from ..system.language import translatable

Read = TypeVar("Read", bound=Recording | Ecg)

_LINES_NAMED = 5

#: This warning of a reader is also a finding of the patient.
LABELLED_DANGER = translatable("The file’s labels show {rhythms}. Look at the ECG.")
NEEDS_SAMPLING_RATE = Message(
    "The values seem to be an ECG without times. Give its sampling rate in the preview, or set input.sampling_rate."
)
SAMPLING_RATE_UNUSED = Message(
    "The sampling rate was not used. If the values are samples, set input.unit or input.values."
)


def with_note(found: Read, note: Message) -> Read:
    return replace(found, header=found.header.with_remarks([note]))


def abridged_list(items: Sequence[object] | Ints, most: int) -> str:
    """The first `most` items with commas between them, and an ellipsis if there are more."""
    return ", ".join(map(str, items[:most])) + (", …" if len(items) > most else "")


def skipped_line_warnings(lines: Ints) -> tuple[Message, ...]:
    """A warning that gives the lines by number. Their text may hold a name, so it is never quoted."""
    if not lines.size:
        return ()
    if lines.size == 1:
        return (Message("Line {line} holds no usable value and was skipped.", line=lines[0]),)
    listed = abridged_list(lines, _LINES_NAMED)
    warning = Message(
        "{count} lines hold no usable value and were skipped: {lines}.", count=lines.size, lines=listed
    )
    return (warning,)


def cut_off_warnings(found_s: float, promised_s: float) -> tuple[Message, ...]:
    """A warning if a file ends well before the time that its header gives."""
    if promised_s - found_s < 60 + 0.002 * promised_s:
        return ()
    warning = Message(
        "The file seems cut off: it ends {minutes} min before its header says. Export it again.",
        minutes=round((promised_s - found_s) / 60),
    )
    return (warning,)
