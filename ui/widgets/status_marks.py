"""The mark and the words for each status of a file and each level of findings. The marks differ in shape."""

from collections.abc import Container
from functools import cache

from PySide6.QtCore import QByteArray
from PySide6.QtGui import QIcon, QPixmap

from hrvtoolbox.figures.colours import Theme
from hrvtoolbox.messages import Message, joined
from hrvtoolbox.system.language import render, translatable

from ..session import Session

#: A status is about the file and its signal, and must not read as a verdict on the patient.
STATUS_NAMES = {
    "ok": translatable("Readable"),
    "warning": translatable("With remarks"),
    "error": translatable("Error"),
    "skipped": translatable("Skipped"),
    "waiting": translatable("Waiting"),
}
_OLD_RESULTS = Message("These results are from version 1.0.0, which did not examine the rhythm.")
LEVEL_NAMES = {
    "attention": translatable("Needs attention"),
    "note": translatable("To note"),
    "none": translatable("None found"),
}

_SHAPES = {
    "attention": '<path d="M8 2.5l6 11H2z" fill="COLOUR"/><path d="M8 6.3v3.2M8 12v.1" stroke="white"/>',
    "note": '<path d="M8 4l4 4-4 4-4-4z" fill="COLOUR"/>',
    "none": '<circle cx="8" cy="8" r="3" stroke-width="1.1"/>',
    "ok": '<path d="M4 2.5h5l3 3v8H4z" stroke-width="1.1"/>',
    "warning": '<circle cx="8" cy="8" r="5.5" stroke-width="1.1"/><path d="M8 7.7v3M8 5.3v.1" stroke-width="1.4"/>',
    "error": '<path d="M4 4l8 8M12 4l-8 8"/>',
    "skipped": '<path d="M4.5 8h7"/>',
    "waiting": '<circle cx="8" cy="8" r="5" stroke-width="1.1"/><path d="M8 5.3V8l2 1.2" stroke-width="1.1"/>',
}


def status_icon(status: str, theme: Theme) -> QIcon:
    """The mark of a status or of a level."""
    colours = {"attention": theme.bad, "note": theme.warning, "error": theme.bad}
    return _icon(status, colours.get(status, theme.muted))


def explanation(session: Session, path: str, said: Container[str] = ()) -> str:
    """A recording's problems and notes in the user's language, without the sentences already `said`."""
    result = session.result(path)
    old = [_OLD_RESULTS] if session.has_old_results(path) else []
    remarks = (*old, *result.problems, *result.notes) if result else ()
    return render(joined(one for one in remarks if render(one) not in said))


@cache
def _icon(status: str, colour: str) -> QIcon:
    drawing = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="48" height="48" viewBox="0 0 16 16"><g fill="none" '
        f'stroke="{colour}" stroke-width="1.8" stroke-linecap="round" stroke-linejoin="round">'
        f"{_SHAPES[status].replace('COLOUR', colour)}</g></svg>"
    )
    picture = QPixmap()
    picture.loadFromData(QByteArray(drawing.encode()))
    return QIcon(picture)
