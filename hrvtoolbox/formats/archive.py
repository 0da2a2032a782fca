"""ZIP archives as folders. A member has the path `visits.zip/day 1/rr.txt`.

To be read, a member is unpacked into a private temporary folder, with the other files of its record.
"""

import os
import re
import shutil
import tempfile
import time
import weakref
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import cache
from os import PathLike
from pathlib import Path, PurePosixPath

from ..arrays import Floats
from ..errors import FileError, ReadError
from ..messages import Message
from ..recording import Ecg
from .contents import DAMAGED_PACKING
from .limits import DAY_S, MAX_ECG_TEXT_BYTES, MAX_UNPACKED_BYTES, MEGABYTE, check_size
from .probe import HEAD_BYTES
from .remarks import Read

MAX_MEMBERS = 10_000
#: No recording packs this well.
_TIGHTEST_PACKING = 100
_PREFIX = "hrvtoolbox-unpacked-"
#: A workbook or a document is a ZIP archive too.
_DOCUMENT_PARTS = {"[Content_Types].xml", "mimetype"}
_DAMAGE_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, NotImplementedError, OverflowError)


class _Scratch:
    """A temporary folder that lasts as long as anything refers to it."""

    def __init__(self) -> None:
        _remove_leftovers()
        self.path = Path(tempfile.mkdtemp(prefix=_PREFIX))
        weakref.finalize(self, shutil.rmtree, self.path, ignore_errors=True)


@dataclass(frozen=True)
class LocalFile:
    """A file that can be opened: the one that was named, or the unpacked copy of a member."""

    path: Path
    scratch: _Scratch | None = None

    def kept_for(self, found: Read) -> Read:
        """An ECG stays on disk, so it keeps its copy for as long as it is in use."""
        if self.scratch is None or not isinstance(found, Ecg):
            return found
        return replace(found, samples=_SamplesOfCopy(found.samples, self.scratch))


@dataclass(frozen=True)
class _SamplesOfCopy:
    fetch: Callable[[int, int, int], Floats]
    scratch: _Scratch

    def __call__(self, channel: int, first: int, stop: int) -> Floats:
        return self.fetch(channel, first, stop)


def is_archive(path: str | PathLike[str]) -> bool:
    return Path(path).suffix.lower() == ".zip" and os.path.isfile(path)  # noqa: PTH113 (never raises)


def file_on_disk(path: str | PathLike[str]) -> Path:
    """The archive that holds a member; any other path as it is."""
    return next(filter(is_archive, Path(path).parents), Path(path))


@contextmanager
def local_file(path: str | PathLike[str]) -> Iterator[LocalFile]:
    """The file behind a path. An error in the block names `path`, and not its copy."""
    archive = file_on_disk(path)
    if archive == Path(path):
        yield LocalFile(archive)
        return
    name, scratch = Path(path).relative_to(archive).as_posix(), _Scratch()
    try:
        _unpack_record(archive, name, scratch.path)
        yield LocalFile(scratch.path / name, scratch)
    except FileError as error:
        raise type(error)(path, error.cause) from None


@contextmanager
def unpack_heads(archive: Path) -> Iterator[Path]:
    """A folder with the beginning of each member, which is enough to tell records apart. Raises `ReadError`."""
    scratch = _Scratch()
    with _open_archive(archive) as (packed, members):
        for name, member in {} if _DOCUMENT_PARTS & members.keys() else members.items():
            target = scratch.path / name
            target.parent.mkdir(parents=True, exist_ok=True)
            target.touch()
            # A member that cannot be unpacked stays empty, and reading it says why.
            with (
                suppress(ReadError, OSError, *_DAMAGE_ERRORS),
                _open_member(archive, packed, member) as content,
            ):
                target.write_bytes(content.read(HEAD_BYTES + 1))
    yield scratch.path


@contextmanager
def _open_archive(archive: Path) -> Iterator[tuple[zipfile.ZipFile, dict[str, zipfile.ZipInfo]]]:
    too_many = Message(
        "The archive holds more than the limit of {limit:,} files. Unpack it first.", limit=MAX_MEMBERS
    )
    try:
        if _list_bytes(archive) > 1000 * MAX_MEMBERS:
            raise ReadError(archive, too_many)
        with zipfile.ZipFile(archive) as packed:
            files = [member for member in packed.infolist() if not member.filename.endswith(("/", "\\"))]
            if len(files) > MAX_MEMBERS:
                raise ReadError(archive, too_many)
            yield packed, {name: member for member in files if (name := _safe_name(member))}
    except _DAMAGE_ERRORS as error:
        raise ReadError(archive, DAMAGED_PACKING) from error


def _list_bytes(archive: Path) -> int:
    """The size of the list of members, which `zipfile` would load whole, from the records at the end."""
    with archive.open("rb") as file:
        file.seek(max(0, archive.stat().st_size - 2 * HEAD_BYTES))
        tail = file.read()
    found = re.findall(rb"PK\x06\x06.{36}(.{8})", tail, re.DOTALL) or re.findall(
        rb"PK\x05\x06.{8}(.{4})", tail, re.DOTALL
    )
    return int.from_bytes(found[-1], "little") if found else 0


def _safe_name(member: zipfile.ZipInfo) -> str:
    """A name that stays within its folder, and that every system can store."""
    name = member.filename
    with suppress(UnicodeError):  # macOS writes UTF-8 without saying so.
        name = name if member.flag_bits & 0x800 else name.encode("cp437").decode()
    parts = (re.sub(r'[\0-\x1f:*?"<>|]', "_", part).rstrip(". ") for part in re.split(r"[/\\]", name))
    return "/".join(filter(None, parts))


def _open_member(archive: Path, packed: zipfile.ZipFile, member: zipfile.ZipInfo) -> zipfile.ZipExtFile:
    if member.flag_bits & 1:
        raise ReadError(archive, Message("The archive has a password. Unpack it first."))
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ReadError(archive, Message("What is packed in this file cannot be read. Unpack it first."))
    return packed.open(member)  # type: ignore[return-value]


def _unpack_record(archive: Path, name: str, folder: Path) -> None:
    with _open_archive(archive) as (packed, members):
        if name not in members:
            raise FileNotFoundError(name)
        wanted = PurePosixPath(name)
        beside: dict[str, list[PurePosixPath]] = {}
        for other in map(PurePosixPath, members):
            if other.parent == wanted.parent:
                beside.setdefault(other.stem.casefold(), []).append(other)
        namesakes = beside.pop(wanted.stem.casefold())
        is_record = any(file.suffix.lower() in (".hea", ".ann") for file in namesakes)
        waiting, size = namesakes if is_record else [wanted], 0
        (folder / wanted.parent).mkdir(parents=True, exist_ok=True)
        for file in waiting:
            member = members[str(file)]
            size += member.file_size
            is_plausible = member.file_size < _TIGHTEST_PACKING * member.compress_size
            check_size(archive, member.file_size, MAX_ECG_TEXT_BYTES if is_plausible else MAX_UNPACKED_BYTES)
            check_size(archive, size, MAX_ECG_TEXT_BYTES)
            with _open_member(archive, packed, member) as content, (folder / file).open("wb") as copy:
                shutil.copyfileobj(content, copy, MEGABYTE)
            if file.suffix.lower() == ".hea" and member.file_size < MEGABYTE:
                # Each line of a WFDB header begins with the name of a signal file, or of a further record.
                for named in re.findall(r"(?m)^\s*([^\s#]+)", (folder / file).read_text("utf-8", "replace")):
                    waiting += beside.pop(PurePosixPath(named).stem.casefold(), [])


@cache
def _remove_leftovers() -> None:
    """A process that was killed could not remove its copies."""
    for folder in Path(tempfile.gettempdir()).glob(f"{_PREFIX}*"):
        with suppress(OSError):
            if time.time() - folder.stat().st_mtime > 2 * DAY_S:
                shutil.rmtree(folder)
