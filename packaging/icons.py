"""The icon in the form that each system wants."""

from pathlib import Path

from PIL import Image
from project import ROOT
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

_SIDE_PX = 1024


def write_icon(path: Path) -> Path:
    """The ending of `path` chooses the format: `.ico` or `.icns`. Each holds the usual smaller sizes too."""
    picture = QImage(_SIDE_PX, _SIDE_PX, QImage.Format.Format_RGBA8888)
    picture.fill(0)
    with QPainter(picture) as painter:
        QSvgRenderer(str(ROOT / "resources" / "icon.svg")).render(painter)
    Image.frombytes("RGBA", (_SIDE_PX, _SIDE_PX), bytes(picture.constBits())).save(path)
    return path
