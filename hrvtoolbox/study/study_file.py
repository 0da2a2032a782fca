"""The study file (`.hrvstudy`): a ZIP archive of JSON, with nothing in it that can run.

`study.json` holds the format version, the profile and the kept analyses. `recordings.jsonl` holds one line a recording:
its entry, with a path relative to the study, and its result.
"""

import json
import os
import zipfile
import zlib
from dataclasses import dataclass, replace
from functools import cache
from io import BufferedReader
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter
from pydantic_core import from_json

from ..analysis import Result
from ..docstrings import documented
from ..errors import ReadError, SettingError
from ..formats import file_on_disk
from ..measures.catalogue import family_names
from ..messages import Message, decoded, encoded, loads
from ..profile import load_profile
from ..profile.model import Profile
from ..profile.values import flatten
from ..system.writing import atomic_write
from ..version import VERSION
from .migration import migrate_analyses, migrate_result
from .study import Entry, Study

FORMAT_VERSION = 2
MAX_UNPACKED_BYTES = 2_000_000_000
_BUFFER_BYTES = 1 << 20

_DAMAGE = (
    ValueError, KeyError, TypeError, AttributeError, EOFError, RuntimeError, NotImplementedError,
    zipfile.BadZipFile, zlib.error,
)  # fmt: skip


@dataclass(frozen=True)
class _Head:
    format_version: int
    program_version: str
    #: Where the study was saved, in case it is later moved without its recordings.
    folder: str
    profile: dict[str, Any]
    families: list[str]
    keep_names: bool
    notes: dict[str, Any]


@documented
def save_study(study: Study, path: str | os.PathLike[str]) -> None:
    """Write a study whole, or leave the old file as it was.

    Parameters:
        study: What `open_study` gave, or a new `Study`.
        path: The file, which should end in `.hrvstudy`.

    Returns:
        Nothing.

    Example:
        >>> hrvtoolbox.save_study(hrvtoolbox.Study(), "empty.hrvstudy")
    """
    folder = _absolute(path).parent
    head = _Head(
        format_version=FORMAT_VERSION,
        program_version=VERSION,
        folder=str(folder),
        profile=study.profile.model_dump(mode="json"),
        families=list(study.families),
        keep_names=study.keep_names,
        notes=encoded(study.notes),
    )
    with (
        atomic_write(path) as draft,
        zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
    ):
        archive.writestr("study.json", json.dumps(vars(head), indent=1))
        with archive.open("recordings.jsonl", "w") as member:
            for entry in study.entries:
                member.write(json.dumps(_line(entry, study, folder), separators=(",", ":")).encode() + b"\n")


@documented
def open_study(path: str | os.PathLike[str]) -> Study:
    """Open a study that this or an earlier version saved. The recordings need not be at hand.

    Parameters:
        path: The `.hrvstudy` file.

    Returns:
        The study, with its results.

    Example:
        >>> hrvtoolbox.save_study(hrvtoolbox.Study(), "empty.hrvstudy")
        >>> hrvtoolbox.open_study("empty.hrvstudy").entries
        ()
    """
    try:
        with Path(path).open("rb") as file:
            try:
                with zipfile.ZipFile(file) as archive:
                    return _read(archive, path)
            except (*_DAMAGE, OSError):
                cause = Message(
                    "This study is damaged, or is not a study. It has been left as it was; try a backup."
                )
                raise ReadError(path, cause) from None
    except OSError as error:
        raise ReadError(
            path, Message("The file cannot be opened ({reason}).", reason=error.strerror)
        ) from None


def _line(entry: Entry, study: Study, folder: Path) -> dict[str, Any]:
    result = study.results.get(entry.path)
    if not study.keep_names:
        entry = replace(entry, record=replace(entry.record, name=""))
    return {
        "entry": _adapter(Entry).dump_python(
            replace(entry, path=_relative(entry.path, folder)), warnings=False
        ),
        "result": result and result.to_json() | ({} if study.keep_names else {"patient": ""}),
    }


def _read(archive: zipfile.ZipFile, path: str | os.PathLike[str]) -> Study:
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise ReadError(path, Message("This study unpacks to more than 2 GB, which is past the limit."))
    stored = loads(archive.read("study.json"))
    if stored["format_version"] > FORMAT_VERSION:
        raise ReadError(
            path, Message("This study comes from a newer HRV Toolbox. Update the program to open it.")
        )
    head: _Head = _adapter(_Head).validate_python(stored)
    profile, families = _settings(head, path)
    if head.format_version == 1:
        migrate_analyses(head.notes)
    folders = (_absolute(path).parent, Path(head.folder))
    entries: dict[str, Entry] = {}
    results: dict[str, Result] = {}
    with archive.open("recordings.jsonl") as member:
        for text in BufferedReader(member, _BUFFER_BYTES):  # type: ignore[type-var]
            line = _parsed_line(text)
            entry = _adapter(Entry).validate_python(line["entry"])
            location = _locate(entry.path, folders)
            entries[location] = replace(entry, path=location)
            if line["result"]:
                if head.format_version == 1:
                    migrate_result(line["result"])
                results[location] = Result.from_json(line["result"])
    return Study(tuple(entries.values()), profile, families, head.keep_names, head.notes, results)


def _parsed_line(text: bytes) -> Any:
    """Most of a line is numbers, which pydantic parses three times as fast as `loads` does."""
    try:
        line = from_json(text)
    except ValueError:  # It refuses a file's name that is not valid Unicode.
        return loads(text)
    if result := line["result"]:
        result |= {name: decoded(result[name]) for name in ("problems", "notes", "missing") if name in result}
    return line


def _settings(head: _Head, path: str | os.PathLike[str]) -> tuple[Profile, tuple[str, ...]]:
    try:
        return load_profile(settings=flatten(head.profile)), family_names(head.families)
    except SettingError as error:
        cause = Message(
            "This study has a setting that this version cannot use ({name}), and so comes from a newer HRV Toolbox. "
            "Update the program to open it.",
            name=error.key[:80],
        )
        raise ReadError(path, cause) from None


def _relative(path: str, folder: Path) -> str:
    try:
        return Path(os.path.relpath(path, folder)).as_posix()
    except ValueError:  # Windows has no relative path to another drive.
        return Path(path).as_posix()


def _locate(relative: str, folders: tuple[Path, Path]) -> str:
    """Beside the study where it is now; failing that, beside where it was saved."""
    here, there = (os.path.normpath(folder / relative) for folder in folders)
    return there if here != there and not _is_there(here) and _is_there(there) else here


def _absolute(path: str | os.PathLike[str]) -> Path:
    return Path(os.path.normpath(Path(path).absolute()))


@cache
def _adapter(kind: type) -> TypeAdapter[Any]:
    return TypeAdapter(kind)


def _is_there(path: str) -> bool:
    return os.path.lexists(file_on_disk(path))
