"""The list of formats, and reading a file by the first that recognises it."""

from contextlib import suppress
from dataclasses import replace
from datetime import datetime, timedelta, timezone
from importlib import import_module
from os import PathLike
from types import ModuleType

from ..errors import HrvError, NotARecordingError, ReadError
from ..messages import Message
from ..profile.settings.input import InputSettings
from ..recording import Ecg, Recording
from ..system.paths import is_study
from .archive import is_archive, local_file
from .contents import GZIP_MAGIC, explaining_failures
from .devices import sorin
from .discovery import archive_members
from .limits import check_ecg_span, check_interval_span
from .probe import Probe, probe_file
from .remarks import with_note
from .text.beat_rows import no_intervals
from .text.plan import not_a_recording
from .text.workbook import ZIP_MAGIC

#: Each module has `recognises(probe)` and `read(path, settings)`. Those with a sure signature come first.
FORMATS = (
    "matlab.recording",
    "foreign",
    "laboratory.opensignals",
    "laboratory.labchart",
    "devices.sorin",
    "devices.ishne",
    "edf.signals",
    "devices.garmin_fit",
    "laboratory.biopac",
    "text.workbook",
    "devices.polar_hrm",
    "devices.suunto",
    "devices.empatica",
    "devices.lifecard",
    "wfdb.record",
    "text.text_file",
)
#: A file with one of these endings was meant to be a recording, so if it is empty or garbled it is damaged.
_RECORDING_SUFFIXES = frozenset(
    ".txt .csv .rr .rri .ibi .hrm .fit .sml .edf .bdf .ecg .ann .atr .qrs .mat .acq .xlsx .xls .ods".split()  # noqa: SIM905
)
_EMPTY_ZIP_MAGIC = b"PK\x05\x06"
_DEFAULTS = InputSettings()


def read(path: str | PathLike[str], settings: InputSettings = _DEFAULTS) -> Recording | Ecg:
    """Read the intervals or the ECG in a file of any known format. Raises `ReadError`."""
    with explaining_failures(path), local_file(_sole_member(path)) as local:
        file = local.path
        found = format_of(probe_file(file)).read(file, settings)
        if isinstance(found, Ecg):
            check_ecg_span(file, found.duration_s)
        elif len(found):
            check_interval_span(file, found.duration_s)
        else:
            raise no_intervals(file)
    return _in_local_time(local.kept_for(found), settings.utc_offset_h)


def read_patient(path: str | PathLike[str]) -> str:
    """The name in a file's header; empty if it has none or cannot be read."""
    with suppress(HrvError, OSError, ValueError), local_file(path) as local:
        probe = probe_file(local.path)
        module = format_of(probe)
        if module is sorin:
            return sorin.patient_name(probe.text)
        if module.__name__.endswith((".ishne", ".edf.signals")):  # These leave their samples on disk.
            return str(module.read(probe.path, _DEFAULTS).header.patient)
    return ""


def format_of(probe: Probe) -> ModuleType:
    """The module that reads a file. Raises `ReadError` if none recognises it."""
    for name in FORMATS if probe.size else ():
        if (module := import_module(f"{__package__}.{name}")).recognises(probe):
            return module
    raise _unknown_format(probe)


def _sole_member(path: str | PathLike[str]) -> str | PathLike[str]:
    """An archive of one recording stands for it."""
    members = archive_members(path) if is_archive(path) else []
    if len(members) > 1:
        cause = Message("The archive holds several files. Name one of them, such as {name}.", name=members[0])
        raise ReadError(path, cause)
    return members[0] if members else path


def _unknown_format(probe: Probe) -> ReadError:
    path = probe.path
    kind = ReadError if path.suffix.lower() in _RECORDING_SUFFIXES else NotARecordingError
    if is_study(path):
        cause = Message("This is a study, and not one recording. Open it as a study.")
    elif not probe.size:
        return kind(path, Message("The file is empty. Export it again."))
    elif probe.head.startswith((ZIP_MAGIC, _EMPTY_ZIP_MAGIC)):
        cause = Message("This is an archive or a document. If it holds recordings, unpack it first.")
    elif probe.text:
        return not_a_recording(path)
    elif probe.head.startswith(GZIP_MAGIC):
        cause = Message("What is packed in this file cannot be read. Unpack it first.")
    else:
        cause = Message(
            "The file holds binary data in no known format. If it is a recording, export it again as text or EDF."
        )
        return kind(path, cause)
    return NotARecordingError(path, cause)


def _in_local_time(found: Recording | Ecg, utc_offset_h: float | None) -> Recording | Ecg:
    start = found.header.start
    if not isinstance(start, datetime) or start.tzname() != "UTC":
        return found
    if utc_offset_h is None:
        found = replace(found, header=replace(found.header, is_local_time=False))
        return with_note(found, Message("The file's clock is UTC. For local time, set input.utc_offset_h."))
    local = start.astimezone(timezone(timedelta(hours=utc_offset_h)))
    return replace(found, header=replace(found.header, start=local))
