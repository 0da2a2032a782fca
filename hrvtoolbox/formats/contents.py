"""A file's bytes: unpacked if they are packed, within the size limit, with errors that people can read."""

import gzip
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from io import BufferedIOBase
from os import PathLike
from pathlib import Path

from ..errors import ReadError
from ..messages import Message
from .decoding import to_utf8
from .limits import MAX_ECG_TEXT_BYTES, MAX_UNPACKED_BYTES, MEGABYTE, check_size

GZIP_MAGIC = b"\x1f\x8b\x08"
DAMAGED_PACKING = Message("The packed file is damaged or cut off. Copy it again.")


@contextmanager
def explaining_failures(path: str | PathLike[str]) -> Iterator[None]:
    """Turn the system's errors into `ReadError`s, and name the file as the caller did."""
    try:
        yield
    except ReadError as error:
        if Path(error.path) == Path(path):
            error.path = str(path)
            error.args = (error.path, *error.args[1:])
        raise
    except (gzip.BadGzipFile, zlib.error, EOFError) as error:
        raise ReadError(path, DAMAGED_PACKING) from error
    except FileNotFoundError as error:
        cause = Message("The file was not found. Check its name, and whether it moved.")
        raise ReadError(path, cause) from error
    except PermissionError as error:
        cause = Message(
            "The file cannot be opened. Check that you may read it, and close it in other programs."
        )
        raise ReadError(path, cause) from error
    except OSError as error:
        cause = Message(
            "The file cannot be read ({reason}). Copy it again.", reason=error.strerror or error.errno
        )
        raise ReadError(path, cause) from error


def open_unpacked(path: Path) -> BufferedIOBase:
    return gzip.open(path) if _is_packed(path) else path.open("rb")


def read_unpacked(path: Path) -> bytes:
    if not _is_packed(path):
        check_size(path, path.stat().st_size)
        return path.read_bytes()
    with gzip.open(path) as file:
        # Measured first, so that a small file that unpacks to a huge one never fills the memory.
        size = 0
        while size <= MAX_UNPACKED_BYTES and (block := file.read(MEGABYTE)):
            size += len(block)
        check_size(path, size)
        file.seek(0)
        return file.read()


def read_utf8(path: Path) -> bytes:
    """The file's text as UTF-8 with Unix line ends, whatever it was written in."""
    return to_utf8(read_unpacked(path))


def utf8_blocks(path: Path, block_bytes: int) -> Iterator[bytes]:
    """A long text of samples in blocks of whole lines, each as `read_utf8` would give it."""
    size = 0
    with open_unpacked(path) as file:
        while block := file.read(block_bytes) + file.readline(MEGABYTE):
            size += len(block)
            check_size(path, size, MAX_ECG_TEXT_BYTES)
            yield to_utf8(block)


def _is_packed(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(len(GZIP_MAGIC)) == GZIP_MAGIC
