"""The numbers and texts in a MAT-file of version 4 to 7, by the names that MATLAB would reach them under.

SciPy's reader trusts the sizes in a file, so that a damaged one can fill the memory or end the process.
"""

import math
import struct
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import ReadError
from ...messages import Message
from ..binary import MAX_SAMPLE_BYTES, cut_off_error, damaged_error, read_exactly, size_of
from ..limits import MEGABYTE, check_size

Numbers = NDArray[Any]

HEADER_BYTES = 128
#: The kinds of element, and the classes of array, as MathWorks' *MAT-File Format* numbers them.
INT8, UINT8, INT32, UINT32, DOUBLE, MATRIX, COMPRESSED, UTF16 = 1, 2, 5, 6, 9, 14, 15, 17
CELL_CLASS, STRUCT_CLASS, CHAR_CLASS, DOUBLE_CLASS, UINT8_CLASS = 1, 2, 4, 6, 9
LOGICAL_FLAG = 0x200
_OBJECT_CLASSES, _NUMBER_CLASSES, _COMPLEX_FLAG, _UTF8 = (3, 17), range(6, 16), 0x800, 16
_DTYPES = {
    **{1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8", 13: "u8"},
    **{16: "u1", 17: "u2", 18: "u4"},
}
_VERSION_4_DTYPES = ("f8", "f4", "i4", "i2", "u2", "u1")
_BYTE_ORDERS = {b"\0\1IM": "<", b"\1\0MI": ">"}
_MOST_ARRAYS, _DEEPEST, _LONGEST_TEXT, _LONGEST_NAME = 400_000, 20, 100_000, 200


@dataclass
class Variables:
    #: Real vectors and matrices, each with two dimensions, in the type in which they are stored.
    numbers: dict[str, Numbers] = field(default_factory=dict)
    #: The rows of each array of characters, and the cells of each cell array of text.
    texts: dict[str, list[str]] = field(default_factory=dict)
    #: Whether there are tables, timetables or other objects, whose layout MathWorks does not publish.
    has_objects: bool = False


def is_version_5(head: bytes) -> bool:
    """Versions 6 and 7 have this layout too."""
    return head[HEADER_BYTES - 4 : HEADER_BYTES] in _BYTE_ORDERS and b"\0" not in head[:4]


def is_version_4(head: bytes) -> bool:
    """There is no signature, but the first array's type, size and name must be possible."""
    return _version_4_array(head) is not None


def read_variables(path: Path) -> Variables:
    parser = _Parser(path)
    try:
        parser.read()
    except (struct.error, zlib.error, ValueError, KeyError, IndexError, StopIteration) as error:
        raise damaged_error(path) from error
    return parser.found


def _version_4_array(head: bytes) -> tuple[np.dtype[Any], tuple[int, int], int, int, int] | None:
    """The type and shape, whether it is text (1) or sparse (2), whether it is complex, and the name's length."""
    for order, machine in (("<", 0), (">", 1000)) if len(head) >= 20 else ():
        code, rows, columns, is_complex, name_bytes = struct.unpack_from(order + "5I", head)
        precision, kind = divmod(code - machine, 10)
        if 0 <= precision < 6 and kind < 3 and is_complex < 2 and 1 < name_bytes <= _LONGEST_NAME:
            return (
                np.dtype(order + _VERSION_4_DTYPES[precision]),
                (rows, columns),
                kind,
                is_complex,
                name_bytes,
            )
    return None


class _Parser:
    def __init__(self, path: Path) -> None:
        self.found = Variables()
        self._path, self._order = path, "<"
        self._bytes = self._values = self._arrays = 0

    def read(self) -> None:
        size = size_of(self._path)
        head = read_exactly(self._path, 0, min(size, HEADER_BYTES))
        at, read_next = 0, self._read_version_4
        if is_version_5(head):
            at, read_next, self._order = HEADER_BYTES, self._read_version_5, _BYTE_ORDERS[head[-4:]]
        while at < size:
            at = read_next(at)

    def _count(self, n_bytes: int = 0, n_values: int = 0, n_arrays: int = 0) -> None:
        """Whole numbers are stored in few bytes, and count as the doubles that they stand for."""
        self._bytes, self._values = self._bytes + n_bytes, self._values + n_values
        self._arrays += n_arrays
        check_size(self._path, max(self._bytes, 8 * self._values), MAX_SAMPLE_BYTES)
        if self._arrays > _MOST_ARRAYS:
            cause = Message(
                "The file has more than the limit of {limit:,} arrays. Save the recording in a file of its own.",
                limit=_MOST_ARRAYS,
            )
            raise ReadError(self._path, cause)

    def _read_version_4(self, at: int) -> int:
        described = _version_4_array(read_exactly(self._path, at, 20))
        if described is None:
            raise damaged_error(self._path)
        dtype, shape, kind, is_complex, name_bytes = described
        n_bytes = math.prod(shape) * dtype.itemsize * (1 + is_complex)
        self._count(n_bytes, math.prod(shape), n_arrays=10)  # Each costs two visits to the disk.
        content = read_exactly(self._path, at + 20, name_bytes + n_bytes)
        if not kind and not is_complex:
            values = np.frombuffer(content, dtype, offset=name_bytes)
            self.found.numbers[_name(content[:name_bytes])] = values.reshape(shape, order="F")
        return at + 20 + len(content)

    def _read_version_5(self, at: int) -> int:
        kind, n_bytes = struct.unpack(self._order + "II", read_exactly(self._path, at, 8))
        if at + 8 + n_bytes > size_of(self._path):
            raise cut_off_error(self._path)
        if kind == COMPRESSED:
            self._read_array(self._inflate(at + 8, n_bytes), None, 0)
        elif kind == MATRIX:
            self._count(n_bytes)
            self._read_array(memoryview(read_exactly(self._path, at + 8, n_bytes)), None, 0)
        elif kind or n_bytes:
            raise damaged_error(self._path)
        self._count(n_arrays=10)
        return at + 8 + n_bytes

    def _inflate(self, at: int, n_bytes: int) -> memoryview:
        """An array's content. Its size stands first, and is checked before the rest is unpacked."""
        stream, content, promised = zlib.decompressobj(), bytearray(), None
        for first in range(0, n_bytes, MEGABYTE):
            packed = read_exactly(self._path, at + first, min(MEGABYTE, n_bytes - first))
            while not stream.eof and (piece := stream.decompress(packed, MEGABYTE)):
                content += piece
                packed = stream.unconsumed_tail
                if promised is None:
                    promised = struct.unpack_from(self._order + "II", content)[1]
                    self._count(promised)
                if len(content) > promised + 16:
                    raise damaged_error(self._path)
        if not stream.eof:
            raise damaged_error(self._path)
        return memoryview(content)[8:]

    def _elements(self, content: memoryview) -> Iterator[tuple[int, memoryview]]:
        at = 0
        while at + 8 <= len(content):
            kind, n_bytes = struct.unpack_from(self._order + "II", content, at)
            if kind >> 16:  # Up to four bytes share their tag's eight.
                yield kind & 0xFFFF, content[at + 4 : at + 4 + min(kind >> 16, 4)]
                at += 8
            else:
                yield kind, content[at + 8 : at + 8 + n_bytes]
                at += 8 + n_bytes + -n_bytes % 8

    def _numbers(self, element: tuple[int, memoryview]) -> Numbers:
        return np.frombuffer(element[1], self._order + _DTYPES[element[0]])

    def _read_array(self, content: memoryview, name: str | None, depth: int) -> None:
        """One array, and all that it holds. Only those at the top have names of their own."""
        self._count(n_arrays=1)
        if not content or depth > _DEEPEST:
            return
        parts = self._elements(content)
        flags = struct.unpack_from(self._order + "I", next(parts)[1])[0]
        kind = flags & 0xFF
        if kind in _OBJECT_CLASSES:
            self.found.has_objects = True
            return
        sizes = next(parts)[1][:128]
        shape = struct.unpack(f"{self._order}{len(sizes) // 4}I", sizes)
        own_name = _name(next(parts)[1])
        name, count = name or own_name, math.prod(shape)
        if not name:  # Where MATLAB keeps the insides of its objects.
            return
        if kind == CHAR_CLASS and count <= _LONGEST_TEXT:
            self.found.texts[name] = self._rows_of_text(next(parts), shape[0]) if count else [""]
        elif kind == CELL_CLASS:
            self._read_cells(parts, name, count, depth)
        elif kind == STRUCT_CLASS:
            self._read_struct(parts, name, count, depth)
        elif kind in _NUMBER_CLASSES and count and not flags & _COMPLEX_FLAG:
            self._count(n_values=count)
            values = self._numbers(next(parts)).reshape(shape, order="F")
            if (values := values if values.ndim == 2 else np.atleast_2d(values.squeeze())).ndim == 2:
                self.found.numbers[name] = values != 0 if flags & LOGICAL_FLAG else values

    def _rows_of_text(self, element: tuple[int, memoryview], n_rows: int) -> list[str]:
        self._count(n_values=len(element[1]), n_arrays=n_rows - 1)
        width = np.dtype(_DTYPES[element[0]]).itemsize
        wide = f"utf-{8 * width}-{'le' if self._order == '<' else 'be'}"
        encoding = "utf-8" if element[0] == _UTF8 else "latin-1" if width == 1 else wide
        text = str(element[1][: 4 * _LONGEST_TEXT], encoding, "replace")
        return [text[row::n_rows].rstrip(" \0") for row in range(n_rows)]

    def _read_cells(self, parts: Iterator[tuple[int, memoryview]], name: str, count: int, depth: int) -> None:
        texts = []
        for place in range(1, count + 1):
            self._read_array(next(parts)[1], cell := f"{name}{{{place}}}", depth + 1)
            texts += self.found.texts.pop(cell, [])[:1]
        if len(texts) == count:
            self.found.texts[name] = texts

    def _read_struct(
        self, parts: Iterator[tuple[int, memoryview]], name: str, count: int, depth: int
    ) -> None:
        width = struct.unpack(self._order + "I", next(parts)[1])[0]
        names = next(parts)[1]
        n_fields = len(names) // max(width, 1)
        for index in range(count * n_fields):
            place, key = divmod(index, n_fields)
            owner = name if count == 1 else f"{name}({place + 1})"
            inner = f"{owner}.{_name(names[key * width : (key + 1) * width])}"
            self._read_array(next(parts)[1], inner[-_LONGEST_NAME:], depth + 1)


def _name(content: bytes | memoryview) -> str:
    return bytes(content[:_LONGEST_NAME]).partition(b"\0")[0].decode("latin-1")
