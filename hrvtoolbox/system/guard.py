"""Which files may be replaced. `atomic_write` asks here before every write.

A recording is known by its content, an input by having been named or read, and a file whose name the program picked
by a receipt in the user's folder. Losing a receipt only makes the guard stricter.
"""

import hashlib
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from itertools import count
from pathlib import Path
from types import ModuleType

from ..errors import WriteError
from ..messages import Message
from .folders import user_folder
from .paths import STUDY_SUFFIX

#: The source of the demo's files. Its recordings count as recordings.
SIMULATED = "simulated"
#: These are opened, changed and saved again.
_DOCUMENTS = (STUDY_SUFFIX, ".toml")

FileState = tuple[int, int, int, int]
_inputs: set[FileState] = set()
_outputs: set[FileState] = set()


def file_state(path: str | os.PathLike[str]) -> FileState | None:
    """The same for every link to a file and every spelling of it, until it changes. None if there is no file."""
    try:
        status = Path(path).stat()
    except (OSError, ValueError):
        return None
    return status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns


def protect_inputs(paths: Iterable[str | os.PathLike[str]]) -> None:
    """Keep these files from being replaced, for as long as they stay as they are."""
    _inputs.update(filter(None, map(file_state, paths)))


@contextmanager
def separate_run() -> Iterator[None]:
    """A command has inputs of its own. Otherwise the run is the whole script, or the window's life."""
    _inputs.clear()
    _outputs.clear()
    try:
        yield
    finally:
        _inputs.clear()


def check_target(path: str | os.PathLike[str], source: str | None = None) -> None:
    """Raise `WriteError` if `path` must not be replaced. `source` is as in `atomic_write`."""
    target = Path(os.path.realpath(path))
    if not os.path.isfile(target):  # noqa: PTH113 (never raises, whatever the name)
        return
    state, maker = file_state(target), _receipt_source(target)
    is_document = target.suffix.lower() in _DOCUMENTS and target.suffix.lower() == Path(path).suffix.lower()
    # A script may write a table, read it and write it again.
    if state in _inputs and state not in _outputs and not is_document:
        cause = Message("This file is one of the inputs, and is never written to. Choose another name.")
    elif source and (maker == _source_key(source) or target.parent == user_folder("demo").resolve()):
        return
    elif maker in (None, _source_key(SIMULATED)) and _recognition().is_recording(target):
        cause = Message("This file holds a recording, and is never written to. Choose another name.")
    elif source:
        cause = Message("Another file already has this name, and has been kept. Choose another folder.")
    else:
        return
    raise WriteError(path, cause)


def free_name(path: Path, source: str, taken: Iterable[Path] = ()) -> Path:
    """`path`, with a number if the program's output from another source has that name, or if it is `taken`."""
    numbered = (path.with_stem(f"{path.stem}_{number}") for number in count(2))
    candidate = path
    while candidate.is_file():
        maker = _receipt_source(candidate)
        if maker == _source_key(source) and file_state(candidate) not in _inputs - _outputs:
            break
        if candidate == path and maker is None and not _recognition().is_own_output(path):
            break  # It is the user's file, and writing will say so.
        others = {other.name.casefold() for other in taken}
        candidate = next(each for each in numbered if each.name.casefold() not in others)
    return candidate


def note_output(target: Path, source: str | None) -> None:
    """Remember that the program has just written this file."""
    if source is None and (state := file_state(target)):
        _outputs.add(state)
    elif source:
        with suppress(OSError):
            receipt = _receipt_path(target)
            receipt.parent.mkdir(parents=True, exist_ok=True)
            receipt.write_text(f"{_source_key(source)} {_content_key(target)}", encoding="ascii")


def _receipt_source(target: Path) -> str | None:
    """The key of the source that the program made this file from; None if it did not, or the file has changed."""
    with suppress(OSError, ValueError):
        source, content = _receipt_path(target).read_text(encoding="ascii").split()
        return source if content == _content_key(target) else None
    return None


def _receipt_path(target: Path) -> Path:
    return user_folder("recovery") / "receipts" / _source_key(os.fspath(target))


def _source_key(source: str) -> str:
    """A digest, since a path may hold a patient's name."""
    name = source if source == SIMULATED else os.path.normcase(os.path.realpath(source))
    return hashlib.sha256(os.fsencode(name)).hexdigest()[:32]


def _content_key(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _recognition() -> ModuleType:
    # The readers lie in a higher layer. They are fetched here so that no writer can forget to bring them.
    return import_module("..formats.recognition", __package__)
