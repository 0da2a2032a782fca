"""Find the recordings of a study again after they have been moved."""

import os
from collections.abc import Sequence
from pathlib import Path

from .. import formats
from ..batch import Work
from ..errors import ReadError
from ..formats.archive import is_archive
from .study import Entry, Study


def missing_entries(study: Study) -> list[Entry]:
    """The entries whose file is no longer where the study says."""
    return [entry for entry in study.entries if not os.path.lexists(formats.file_on_disk(entry.path))]


def find_moved(study: Study, folder: str, work: Work) -> dict[str, str]:
    """Old path to new, for the missing recordings that are somewhere under `folder`.

    A file is known by its content, so one that was renamed is found, and another of the same name is not taken.
    """
    missing = missing_entries(study)
    wanted: dict[str, list[str]] = {}
    for entry in missing:
        result = study.results.get(entry.path)
        wanted.setdefault(result.content_hash if result else "", []).append(entry.path)
    unhashed = wanted.pop("", [])

    in_use = {entry.path for entry in study.entries}
    names = {Path(entry.path).name for entry in missing}
    files = [
        path for path in Path(folder).absolute().rglob("*") if path.is_file() and str(path) not in in_use
    ]
    files += [
        Path(member.path)
        for member in formats.find_files(filter(is_archive, files))
        if member.path not in in_use and not member.named
    ]
    files.sort(key=lambda path: path.name not in names)
    moved: dict[str, str] = {}
    for done, path in enumerate(files):
        if not any(wanted.values()):
            break
        work.report(done, len(files))
        if alike := wanted.get(_hash(path)):
            old = max(alike, key=lambda old: _shared_tail(old, path))
            if Path(old).suffix.lower() == path.suffix.lower():
                alike.remove(old)
                moved[old] = str(path)
    taken = set(moved.values())
    return moved | _by_name(unhashed, [path for path in files if str(path) not in taken])


def _by_name(old_paths: Sequence[str], files: Sequence[Path]) -> dict[str, str]:
    """Files that were never analysed have no known content: take the one whose path ends most alike."""
    named: dict[str, list[Path]] = {}
    for path in files:
        named.setdefault(path.name, []).append(path)
    moved = {}
    for old in old_paths:
        namesakes = named.get(Path(old).name, [])
        ranks = [_shared_tail(old, path) for path in namesakes]
        if ranks and ranks.count(max(ranks)) == 1:
            moved[old] = str(namesakes.pop(ranks.index(max(ranks))))
    return moved


def _shared_tail(old: str, new: Path) -> int:
    pairs = zip(reversed(Path(old).parts), reversed(new.parts), strict=False)
    return next((count for count, (a, b) in enumerate(pairs) if a != b), len(new.parts))


def _hash(path: Path) -> str:
    try:
        return formats.content_hash(str(path))
    except ReadError:
        return ""
