"""Read a PDF back with PDFium, which shares no code with what wrote it."""

from contextlib import closing
from itertools import combinations

import pypdfium2

_MARGIN = 20


def pages_of(pdf):
    """The text of each page, on one line."""
    with closing(pypdfium2.PdfDocument(pdf)) as document:
        return [" ".join(page.get_textpage().get_text_bounded().split()) for page in document]


def text_of(pdf):
    return " ".join(pages_of(pdf))


def untidy(pdf):
    """The pieces of text that leave the page or lie on one another."""
    faults = []
    with closing(pypdfium2.PdfDocument(pdf)) as document:
        for page in document:
            (width, height), text = page.get_size(), page.get_textpage()
            boxes = [text.get_rect(number) for number in range(text.count_rects())]
            for left, bottom, right, top in boxes:
                if min(left, bottom, width - right, height - top) < _MARGIN:
                    faults.append(text.get_text_bounded(left, bottom, right, top))
            for a, b in combinations(boxes, 2):
                if min(a[2], b[2]) - max(a[0], b[0]) > 1 and min(a[3], b[3]) - max(a[1], b[1]) > 1:
                    faults.append((text.get_text_bounded(*a), text.get_text_bounded(*b)))
    return faults
