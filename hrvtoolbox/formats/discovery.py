"""Which files a list of files and folders stands for, and what identifies each."""

import hashlib
import os
import re
import stat
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

from ..errors import ReadError
from .archive import is_archive, local_file, unpack_heads
from .companions import files_of, one_per_record, record_name
from .contents import explaining_failures
from .own_output import is_own_output
from .probe import probe_file
from .text.text_file import start_in_name
from .wfdb.annotations import SUFFIXES, lacks_beats

_CLUTTER = frozenset({"thumbs.db", "desktop.ini", "__macosx", "$recycle.bin", "system volume information"})
_EXPORT_FOLDER = "hrvdata"


@dataclass(frozen=True)
class Found:
    #: As it was given, or joined to the folder that was given.
    path: str
    #: Whether the user named this very file, and did not merely add its folder.
    named: bool


def find_files(paths: Iterable[str | os.PathLike[str]] | str | os.PathLike[str]) -> list[Found]:
    """Each file once, in the order given. Folders and archives are searched in depth, and sorted as people count.

    A path that does not exist, or a folder that cannot be opened, is listed so that reading it says why.
    """
    found: dict[str, Found] = {}
    for item in [paths] if isinstance(paths, str | os.PathLike) else paths:
        given = os.fspath(item)
        named = not os.path.isdir(given)  # noqa: PTH112 (never raises, whatever the name)
        files = [given] if named else _walk(given, set())
        for path in chain.from_iterable(map(_members_or_itself, files)):
            identity, is_named = os.path.normcase(os.path.realpath(path)), named and path == given
            if identity not in found or (is_named and not found[identity].named):
                found[identity] = Found(path, is_named)
    spare = _spare_parts([Path(file.path) for file in found.values() if file.named])
    return [file for file in found.values() if not spare or Path(file.path) not in spare]


def content_hash(path: str | os.PathLike[str]) -> str:
    """A digest of all that reading the file depends on, wherever the file lies. Raises `ReadError`."""
    digest = hashlib.sha256()
    with explaining_failures(path), local_file(path) as local:
        probe_file(local.path)
        for file in files_of(local.path):
            with file.open("rb") as stream:
                digest.update(hashlib.file_digest(stream, "sha256").digest())
    if start := start_in_name(Path(path)):
        digest.update(start.isoformat().encode())
    return digest.hexdigest()


def archive_members(archive: str | os.PathLike[str]) -> list[str]:
    """The files that a search of an archive finds, as if it were a folder. Raises `ReadError`."""
    with explaining_failures(archive), unpack_heads(Path(archive)) as folder:
        names = [os.path.relpath(file, folder) for file in _walk(str(folder), set())]
    return [os.path.join(archive, name) for name in names]  # noqa: PTH118 (keeps the path as it was given)


def _members_or_itself(path: str) -> list[str]:
    with suppress(ReadError):
        return (archive_members(path) if is_archive(path) else []) or [path]
    return [path]


def _spare_parts(named: list[Path]) -> set[Path]:
    """Selecting all files names each part of a WFDB record. Beats named without their header are a choice."""
    records = {
        record_name(file)
        for file in named
        if file.suffix.lower() == ".hea" or (file.suffix.lower() in SUFFIXES and lacks_beats(file))
    }
    parts = [file for file in named if record_name(file) in records] if records else []
    return set(parts) - set(one_per_record(parts))


def _walk(folder: str, seen: set[str]) -> Iterator[str]:
    real = os.path.realpath(folder)
    if real in seen:
        return
    seen.add(real)
    try:
        with os.scandir(folder) as listing:
            entries = sorted((entry for entry in listing if not _is_hidden(entry)), key=_natural_order)
    except OSError:
        yield folder
        return
    folders = [entry for entry in entries if os.path.isdir(entry.path)]  # noqa: PTH112
    inner = {entry.path for entry in folders}
    files = {Path(entry.path): entry.path for entry in entries if entry.path not in inner}
    records = set(one_per_record([file for file in files if not is_own_output(file)]))
    yield from (path for file, path in files.items() if file in records)
    for entry in folders:
        # A link to a folder above would bring in everything that lies beside the one that was chosen.
        leads_up = entry.is_symlink() and Path(real).is_relative_to(os.path.realpath(entry.path))
        if entry.name.lower() != _EXPORT_FOLDER and not leads_up:
            yield from _walk(entry.path, seen)


def _natural_order(entry: os.DirEntry[str]) -> tuple[list[str], str]:
    parts = re.split(r"(\d+)", entry.name.casefold())
    return [part.zfill(20) if part.isdigit() else part for part in parts], entry.name


def _is_hidden(entry: os.DirEntry[str]) -> bool:
    if entry.name.startswith((".", "~$")) or entry.name.lower() in _CLUTTER:
        return True
    status = entry.stat(follow_symlinks=False) if os.name == "nt" else None
    return bool(getattr(status, "st_file_attributes", 0) & stat.FILE_ATTRIBUTE_HIDDEN)
