"""The reports' styles, and any text made safe to print."""

from functools import cache
from xml.sax.saxutils import escape

from reportlab.lib.enums import TA_CENTER, TA_LEFT, TA_RIGHT
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Paragraph

from ..figures.printed import PRINT
from ..system.language import render
from .fonts import BOLD, REGULAR, font_runs, printable

_ALIGNMENTS = {"left": TA_LEFT, "centre": TA_CENTER, "right": TA_RIGHT}
#: Font, size and colour.
_LOOKS = {
    "title": (BOLD, 15, PRINT.text),
    "figure": (BOLD, 19, PRINT.text),
    "name": (BOLD, 11, PRINT.text),
    "heading": (BOLD, 9.5, PRINT.accent),
    "body": (REGULAR, 8.3, PRINT.text),
    "cell": (REGULAR, 7.6, PRINT.text),
    "strong": (BOLD, 7.6, PRINT.text),
    "small": (REGULAR, 6.8, PRINT.text),
    "small strong": (BOLD, 6.4, PRINT.text),
    "note": (REGULAR, 6.8, PRINT.muted),
}


def text(words: object, look: str = "body", align: str = "left", *, most: int | None = None) -> Paragraph:
    """A paragraph in which nothing is markup. It ends in “…” after `most` letters."""
    whole = render(words) if isinstance(words, str) else str(words)
    if most is not None and len(whole) > most:
        whole = whole[: most - 1] + "…"
    lines = (_markup(line) for line in whole.splitlines())
    return Paragraph("<br/>".join(lines), _style(look, align))


def draw_line(canvas: Canvas, x: float, y: float, words: str, size: float, width: float) -> None:
    """One line in the regular font, cut short with “…” if it is wider than `width`."""
    words = words[: int(width)]
    while (
        len(words) > 1
        and sum(stringWidth(part, font, size) for font, part in font_runs(printable(words))) > width
    ):
        words = words[:-2] + "…"
    line = canvas.beginText(x, y)
    for font, part in font_runs(printable(words)):
        line.setFont(font, size)
        line.textOut(part)
    canvas.drawText(line)


def _markup(line: str) -> str:
    return "".join(
        escape(part) if font == REGULAR else f'<font name="{font}">{escape(part)}</font>'
        for font, part in font_runs(printable(line))
    )


@cache
def _style(look: str, align: str) -> ParagraphStyle:
    font, size, colour = _LOOKS[look]
    return ParagraphStyle(
        look,
        fontName=font,
        fontSize=size,
        leading=size * (1.35 if look == "body" else 1.25),
        textColor=colour,
        alignment=_ALIGNMENTS[align],
    )
