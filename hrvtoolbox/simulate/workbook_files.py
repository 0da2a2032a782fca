"""The least that makes a workbook in each of the three spreadsheet formats."""

import struct
import zipfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from xml.sax.saxutils import escape, quoteattr

Sheets = Mapping[str, Sequence[Sequence[str | float]]]

_ODS_TYPE = "application/vnd.oasis.opendocument.spreadsheet"
_ODS_NAMES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
)
#: Record types of Excel 97's BIFF8, from Microsoft's [MS-XLS].
_BEGIN, _END, _SHEET, _NUMBER, _LABEL = 0x0809, 0x000A, 0x0085, 0x0203, 0x0204
#: Sizes and marks of the compound file that holds them, from [MS-CFB].
_SECTOR, _SMALLEST_STREAM = 512, 4096
_FREE, _END_OF_CHAIN, _TABLE_SECTOR = -1, -2, -3


def write_xlsx(sheets: Sheets, path: Path) -> None:
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)


def write_ods(sheets: Sheets, path: Path) -> None:
    tables = "".join(
        f"<table:table table:name={quoteattr(name)}>"
        + "".join(f"<table:table-row>{''.join(map(_ods_cell, row))}</table:table-row>" for row in rows)
        + "</table:table>"
        for name, rows in sheets.items()
    )
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    manifest = '<manifest:manifest xmlns:manifest="urn:oasis:names:tc:opendocument:xmlns:manifest:1.0"/>'
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", _ODS_TYPE, zipfile.ZIP_STORED)
        archive.writestr("META-INF/manifest.xml", manifest)
        archive.writestr(
            "content.xml", f"<office:document-content {_ODS_NAMES}>{body}</office:document-content>"
        )


def write_xls(sheets: Sheets, path: Path) -> None:
    def directory(offsets: Sequence[int]) -> bytes:
        entries = (
            _record(_SHEET, struct.pack("<IHBB", offset, 0, len(name), 1) + name.encode("utf-16-le"))
            for name, offset in zip(sheets, offsets, strict=True)
        )
        return _substream(0x0005, b"".join(entries))

    parts = [_substream(0x0010, _xls_cells(rows)) for rows in sheets.values()]
    first = len(directory([0] * len(parts)))
    offsets = [first + sum(map(len, parts[:index])) for index in range(len(parts))]
    path.write_bytes(_compound_file(directory(offsets) + b"".join(parts)))


def _ods_cell(value: str | float) -> str:
    if isinstance(value, str):
        return f'<table:table-cell office:value-type="string"><text:p>{escape(value)}</text:p></table:table-cell>'
    return f'<table:table-cell office:value-type="float" office:value="{value}"/>'


def _record(kind: int, body: bytes = b"") -> bytes:
    return struct.pack("<HH", kind, len(body)) + body


def _substream(kind: int, records: bytes) -> bytes:
    return _record(_BEGIN, struct.pack("<HH12x", 0x0600, kind)) + records + _record(_END)


def _xls_cells(rows: Sequence[Sequence[str | float]]) -> bytes:
    return b"".join(
        _record(_LABEL, struct.pack("<HHHHB", row, column, 0, len(value), 1) + value.encode("utf-16-le"))
        if isinstance(value, str)
        else _record(_NUMBER, struct.pack("<HHHd", row, column, 0, value))
        for row, values in enumerate(rows)
        for column, value in enumerate(values)
    )


def _compound_file(stream: bytes) -> bytes:
    """The stream's sectors, one sector of directory, then the table that chains them."""
    count = -(-max(len(stream), _SMALLEST_STREAM) // _SECTOR)
    tables = -(-(count + 1) // (_SECTOR // 4 - 1))
    chain = [*range(1, count), _END_OF_CHAIN, _END_OF_CHAIN] + [_TABLE_SECTOR] * tables
    header = struct.pack(
        "<8s16xHHHHH10xiiiiiiii",
        b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1",
        *(0x3E, 3, 0xFFFE, 9, 6),
        *(tables, count, 0, _SMALLEST_STREAM, _END_OF_CHAIN, 0, _END_OF_CHAIN, 0),
    )
    entries = _entry("Root Entry", 5, 1, _END_OF_CHAIN, 0) + _entry("Workbook", 2, _FREE, 0, count * _SECTOR)
    return (
        (header + struct.pack(f"<{tables}i", *range(count + 1, count + 1 + tables))).ljust(_SECTOR, b"\xff")
        + stream.ljust(count * _SECTOR, b"\0")
        + entries.ljust(_SECTOR, b"\0")
        + struct.pack(f"<{len(chain)}i", *chain).ljust(tables * _SECTOR, b"\xff")
    )


def _entry(name: str, kind: int, child: int, first_sector: int, size: int) -> bytes:
    written = name.encode("utf-16-le")
    return struct.pack(
        "<64sHBBiii36xiQ", written, len(written) + 2, kind, 1, _FREE, _FREE, child, first_sector, size
    )
