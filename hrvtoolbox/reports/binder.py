"""Join reports into one PDF with bookmarks, without holding more than one of them in memory.

pypdf reads each report, whose objects are then written out at once: its own writer would keep them all.
The reports must have one flat list of pages, as those of reportlab do.
"""

from array import array
from io import BytesIO
from typing import Any, BinaryIO

from pypdf import PdfReader
from pypdf.generic import ArrayObject, DictionaryObject, IndirectObject, NameObject

_CATALOGUE, _PAGES, _OUTLINE = 1, 2, 3
#: How reportlab begins the name of every font that it embeds.
_FONT_TAG = "/AAAAA"


class Binder:
    """Writes one PDF to `file`: `add` each report, and then `finish`."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self._written = 0
        #: Where each object begins, by its number; 0 for a number that is not in use.
        self._offsets = array("Q", [0] * (_OUTLINE + 1))
        self._reports: dict[int, tuple[str, list[int]]] = {}
        self._write(b"%PDF-1.4\n%\xe2\xe3\xcf\xd3\n")

    def add(self, place: int, bookmark: str, pdf: bytes) -> None:
        """Reports may come in any order: their pages are put in the order of `place`."""
        tree: Any = PdfReader(BytesIO(pdf)).root_object.raw_get("/Pages")
        numbers = {tree.idnum: _PAGES}
        # A printer may take fonts of one name for the same, though each report's holds only its own letters.
        tag = "/" + "".join(chr(ord("A") + place // 26**digit % 26) for digit in range(5))

        def renumbered(value: Any) -> Any:
            """`value` as it stands in the joined file. The objects that it refers to are written on the way."""
            if isinstance(value, IndirectObject):
                if value.idnum not in numbers:
                    numbers[value.idnum] = self._reserve(1)
                    renumbered(value.get_object()).write_to_stream(body := BytesIO())
                    self._put(numbers[value.idnum], body.getvalue())
                return IndirectObject(numbers[value.idnum], 0, None)
            if isinstance(value, NameObject) and value.startswith(_FONT_TAG):
                return NameObject(tag + value.removeprefix(_FONT_TAG))
            if isinstance(value, DictionaryObject | ArrayObject):
                for key, item in list(value.items()):
                    value[key] = renumbered(item)
            return value

        self._reports[place] = bookmark, [renumbered(page).idnum for page in tree["/Kids"]]

    def finish(self, title: str, creator: str) -> None:
        reports = [self._reports[place] for place in sorted(self._reports)]
        pages = [page for _, its in reports for page in its]
        kids = b"\n".join(b"%d 0 R" % page for page in pages)
        self._put(_PAGES, b"<< /Type /Pages /Count %d /Kids [%s] >>" % (len(pages), kids))
        self._put_bookmarks(reports)
        catalogue = b"<< /Type /Catalog /Pages %d 0 R /Outlines %d 0 R /PageMode /UseOutlines >>"
        self._put(_CATALOGUE, catalogue % (_PAGES, _OUTLINE))
        info = self._reserve(1)
        self._put(info, b"<< /Title %s /Creator (%s) >>" % (_text_string(title), creator.encode("ascii")))
        table_at = self._written
        self._write(b"xref\n0 %d\n" % len(self._offsets))
        for offset in self._offsets:
            self._write(b"%010d 00000 n \n" % offset if offset else b"0000000000 65535 f \n")
        # Folders are searched for reports by the ends of their files, which a long table would fill.
        self._write(b"trailer\n%% /Creator (%s)\n" % creator.encode("ascii"))
        trailer = b"<< /Size %d /Root %d 0 R /Info %d 0 R >>\nstartxref\n%d\n%%%%EOF\n"
        self._write(trailer % (len(self._offsets), _CATALOGUE, info, table_at))

    def _put_bookmarks(self, reports: list[tuple[str, list[int]]]) -> None:
        first = self._reserve(len(reports))
        last = first + len(reports) - 1
        for number, (title, pages) in enumerate(reports, start=first):
            links = b"/Prev %d 0 R " % (number - 1) if number > first else b""
            links += b"/Next %d 0 R " % (number + 1) if number < last else b""
            mark = b"<< /Title %s /Parent %d 0 R %s/Dest [%d 0 R /Fit] >>"
            self._put(number, mark % (_text_string(title), _OUTLINE, links, pages[0]))
        outline = b"<< /Type /Outlines /First %d 0 R /Last %d 0 R /Count %d >>"
        self._put(_OUTLINE, outline % (first, last, len(reports)))

    def _reserve(self, count: int) -> int:
        """The first of `count` new numbers."""
        self._offsets.extend([0] * count)
        return len(self._offsets) - count

    def _put(self, number: int, body: bytes) -> None:
        self._offsets[number] = self._written
        self._write(b"%d 0 obj\n%s\nendobj\n" % (number, body))

    def _write(self, data: bytes) -> None:
        self._written += self._file.write(data)


def _text_string(words: str) -> bytes:
    return b"<FEFF%s>" % words.encode("utf-16-be", "replace").hex().encode()
