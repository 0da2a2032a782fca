"""Check sections against each other and against their recording."""

from collections.abc import Iterable
from itertools import pairwise

from ..errors import DataError
from ..messages import NO_MESSAGE, Message
from ..recording import Section

#: Borders written to the millisecond may miss each other by a rounding error.
SAME_MOMENT_S = 1e-3
# The last beat falls a little before the recorder stops; a section that runs to that stop is not at fault.
_OVERSHOOT_S = 10.0


def ordered_sections(sections: Iterable[Section]) -> tuple[Section, ...]:
    """The sections in order of time. Raises `DataError` if one has no label, runs backwards or overlaps."""
    ordered = tuple(sorted(sections, key=lambda section: (section.start_s, section.end_s)))
    for section in ordered:
        if not section.label.strip():
            raise DataError(Message("The section at {start:.10g} s has no label.", start=section.start_s))
        if section.end_s < section.start_s:
            sentence = Message(
                "Section {section} runs backwards: it ends before it starts.", section=_section_text(section)
            )
            raise DataError(sentence)
        if section.end_s == section.start_s:
            raise DataError(Message("Section {section} has no length.", section=_section_text(section)))
    for earlier, later in pairwise(ordered):
        if later.start_s < earlier.end_s - SAME_MOMENT_S:
            raise DataError(
                Message(
                    "Sections {first} and {second} overlap. Let one end where the other starts.",
                    first=_section_text(earlier),
                    second=_section_text(later),
                )
            )
    return ordered


def check_sections(sections: Iterable[Section], end_s: float) -> list[Message]:
    """Check sections against a recording whose last beat is at `end_s`.

    Raises `DataError` for sections that overlap, run backwards or lie wholly outside the recording.
    Returns a warning for each one that is only partly outside.
    """
    warnings = []
    for section in ordered_sections(sections):
        if section.end_s <= 0 or section.start_s >= end_s:
            raise DataError(
                Message(
                    "Section {section} lies outside the recording, which runs from 0 to {end:.0f} s.",
                    section=_section_text(section),
                    end=end_s,
                )
            )
        if warning := overshoot_warning(section, end_s):
            warnings.append(warning)
    return warnings


def overshoot_warning(section: Section, end_s: float) -> Message:
    """A sentence if part of the section is outside the recording; otherwise empty."""
    if section.start_s >= -_OVERSHOOT_S and section.end_s <= end_s + _OVERSHOOT_S:
        return NO_MESSAGE
    return Message(
        "Section {section} lies partly outside the recording, which runs from 0 to {end:.0f} s. "
        "Only the part inside is used.",
        section=_section_text(section),
        end=end_s,
    )


def _section_text(section: Section) -> Message:
    start, end = round(section.start_s, 3), round(section.end_s, 3)
    return Message("“{label}” ({start:.10g} to {end:.10g} s)", label=section.label, start=start, end=end)
