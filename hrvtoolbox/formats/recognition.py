"""Whether a file that is about to be replaced holds a recording, be it one that cannot be read as it stands."""

import re
import zipfile
from contextlib import suppress
from pathlib import Path

from ..errors import AmbiguousTableError, NotARecordingError, ReadError
from .own_output import is_own_output
from .probe import Probe, probe_file
from .registry import format_of, read
from .text import text_file, workbook
from .text.interval_table import SEVERAL_RECORDINGS

#: Unknown binary data under any other ending may be a device's own.
_DOCUMENT_SUFFIXES = (".png", ".svg", ".pdf", ".xlsx", ".csv", ".json", ".skops", ".hrvstudy", ".toml")
#: A row without words, or one that starts with a time.
_NUMBER_ROW = re.compile(r"""(?m)^[ \t"']*[-+]?(?:\d(?:[^A-Za-z\n]|[A-Za-z](?![A-Za-z]{2}))*$|\d+[.:]\d)""")
#: So many rows of numbers are a series: of beats if the reader only stumbles, else of rates or samples.
_ROWS_OF_BEATS, _ROWS_OF_SAMPLES = 30, 200


def is_recording(path: Path) -> bool:
    """The program's own tables of beats are none, though they can be read as one."""
    try:
        probe = probe_file(path)
    except OSError:
        return True  # What cannot be looked into may be one.
    if not probe.size or is_own_output(path) or _is_model(path):
        return False
    if _is_named_in_header(path):
        return True
    try:
        module = format_of(probe)
    except ReadError:
        return not probe.text and path.suffix.lower() not in _DOCUMENT_SUFFIXES
    return module not in (text_file, workbook) or _holds_series(probe)


def _holds_series(probe: Probe) -> bool:
    rows = len(_NUMBER_ROW.findall(probe.text))
    if rows >= _ROWS_OF_SAMPLES:
        return True
    try:
        read(probe.path)
    except AmbiguousTableError:
        return (
            rows >= _ROWS_OF_BEATS or not probe.text or probe.text.count("\n") not in range(3, _ROWS_OF_BEATS)
        )
    except NotARecordingError as error:
        return error.cause == SEVERAL_RECORDINGS
    except ReadError:
        return rows >= _ROWS_OF_BEATS
    return True


def _is_model(path: Path) -> bool:
    """A model may be saved under any ending."""
    with (
        suppress(OSError, ValueError, NotImplementedError, zipfile.BadZipFile),
        zipfile.ZipFile(path) as archive,
    ):
        return "schema.json" in archive.namelist()
    return False


def _is_named_in_header(path: Path) -> bool:
    """A WFDB header may give its signal files any name."""
    line = re.compile(rf"(?mi)^{re.escape(path.name)}\s")
    for header in path.parent.glob("*.[hH][eE][aA]"):
        with suppress(OSError, ReadError):
            if line.search(probe_file(header).text):
                return True
    return False
