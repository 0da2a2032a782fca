"""Tell the files that this program wrote from the user's: a search passes over them, and they may be replaced."""

import os
import re
import zipfile
import zlib
from contextlib import suppress
from pathlib import Path

from ..system.paths import STUDY_SUFFIX
from .decoding import to_utf8
from .limits import MEGABYTE
from .matlab import own_table

_OWN_SUFFIXES = (STUDY_SUFFIX, ".skops")
_PROGRAM_NAME = b"HRV Toolbox"
#: Every exported table has the first two headings; those of `beats` have the others.
_OWN_HEADINGS = ({"profile", "version"}, {"time_s", "rr_ms", "is_nn", "reason"})
_ENDS_BYTES = 16384


def is_own_output(file: Path) -> bool:
    """Whether a file is a study, a model, a table or a report of this program."""
    suffix = file.suffix.lower()
    if suffix in _OWN_SUFFIXES:
        return True
    # What cannot be looked into is listed, so that reading it gives the cause.
    with suppress(OSError, zipfile.BadZipFile, KeyError, RuntimeError, EOFError, ValueError, zlib.error):
        if suffix == ".csv" and file.is_file():
            first_line = to_utf8(_head_and_tail(file)[0]).partition(b"\n")[0].decode()
            return any(own <= set(re.split(r'[,;\t"]+', first_line)) for own in _OWN_HEADINGS)
        if suffix == ".mat" and file.is_file():
            return _head_and_tail(file)[0].startswith(own_table.SIGNATURE)
        if suffix == ".pdf" and file.is_file():
            return any(
                re.search(rb"/(Creator|Producer) ?\(" + _PROGRAM_NAME, end) for end in _head_and_tail(file)
            )
        if suffix == ".xlsx" and file.is_file():
            with zipfile.ZipFile(file) as archive, archive.open("docProps/core.xml") as properties:
                return _PROGRAM_NAME in properties.read(MEGABYTE)
    return False


def _head_and_tail(file: Path) -> tuple[bytes, bytes]:
    with file.open("rb") as stream:
        head = stream.read(_ENDS_BYTES)
        stream.seek(max(0, stream.seek(0, os.SEEK_END) - _ENDS_BYTES))
        return head, stream.read()
