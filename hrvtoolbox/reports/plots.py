"""A matplotlib figure on a page, as lines and text and not as a picture."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib
import numpy as np
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.backends.backend_mixed import MixedModeRenderer
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont
from matplotlib.path import Path
from matplotlib.transforms import Transform
from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable

from ..figures.chart import themed
from ..figures.printed import PRINT
from .fonts import BOLD, REGULAR, font_runs, printable

_POINTS_AN_INCH = 72
_PICTURE_DPI = 160
# Figures are lettered for a screen. At this scale their text is as large as that of the tables.
_SCALE = 0.8
_STRAIGHT = {int(Path.MOVETO): "m", int(Path.LINETO): "l"}
_QUADRATIC, _CUBIC, _CLOSE = int(Path.CURVE3), int(Path.CURVE4), int(Path.CLOSEPOLY)
_CAPS = {"butt": 0, "round": 1, "projecting": 2}
_JOINS = {"miter": 0, "round": 1, "bevel": 2}


class Plot(Flowable):
    """As wide as the page, and as high as there is room for, between two limits in points.

    It leaves room on its page for what it is `followed_by`. `scale` 1 prints the figure at its true size.
    """

    def __init__(
        self,
        build: Callable[[], Figure],
        lowest: float,
        highest: float | None = None,
        followed_by: Sequence[Flowable] = (),
        scale: float = _SCALE,
    ) -> None:
        super().__init__()
        self._build, self._lowest, self._highest = build, lowest, highest or lowest
        self._followed_by, self._scale, self.spaceBefore = followed_by, scale, 6

    def wrap(self, width: float, height: float) -> tuple[float, float]:
        after = sum(each.wrap(width, height)[1] for each in self._followed_by)
        if height - after < self._lowest:
            return width, self._lowest + after  # Too high for what is left, so it turns the page.
        self.width, self.height = width, min(height - after, self._highest)
        return self.width, self.height

    def draw(self) -> None:
        size = self.width / self._scale, self.height / self._scale
        inches = size[0] / _POINTS_AN_INCH, size[1] / _POINTS_AN_INCH
        self.canv.scale(self._scale, self._scale)
        # Text is measured as it will be printed, and not as fitted to the pixels of a screen.
        with themed(PRINT), matplotlib.rc_context({"text.hinting": "no_hinting"}), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")
            figure = self._build()
            FigureCanvasAgg(figure)
            figure.set_dpi(_POINTS_AN_INCH)
            figure.set_size_inches(*inches)
            figure.draw(MixedModeRenderer(figure, *inches, _PICTURE_DPI, _Pen(self.canv, size)))  # type: ignore[arg-type]


class _Pen(RendererBase):
    """Draws matplotlib's paths, texts and pictures on a reportlab canvas. Both count points from the lower left."""

    def __init__(self, canvas: Canvas, size: tuple[float, float]) -> None:
        super().__init__()
        self._canvas, self._size = canvas, size

    def flipy(self) -> bool:
        return False

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self._size

    def get_image_magnification(self) -> float:
        return _PICTURE_DPI / _POINTS_AN_INCH

    def draw_path(
        self, gc: GraphicsContextBase, path: Path, transform: Transform, rgbFace: Any = None
    ) -> None:
        stroked, filled = gc.get_linewidth() > 0 and gc.get_rgb()[3] > 0, rgbFace is not None
        # Clipping and simplifying suit lines, and would break up a filled shape.
        page, simplify = (None, False) if filled else ((0, 0, *self._size), path.should_simplify)
        outline = _outline(
            path.cleaned(transform, remove_nans=True, clip=page, simplify=simplify, curves=True)
        )
        if not outline or not (stroked or filled):
            return
        with self._clipped(gc) as canvas:
            if stroked:
                offset, dashes = gc.get_dashes()
                canvas.setStrokeColorRGB(*gc.get_rgb())
                canvas.setLineWidth(gc.get_linewidth())
                canvas.setLineCap(_CAPS[gc.get_capstyle()])
                canvas.setLineJoin(_JOINS[gc.get_joinstyle()])
                canvas.setDash([] if dashes is None else np.asarray(dashes).tolist(), offset or 0)
            if filled:
                own_alpha = rgbFace[3] if len(rgbFace) > 3 else 1.0
                canvas.setFillColorRGB(*rgbFace[:3], gc.get_alpha() if gc.get_forced_alpha() else own_alpha)
            canvas.addLiteral(f"{outline} {'B' if stroked and filled else 'f' if filled else 'S'}")

    def draw_text(
        self,
        gc: GraphicsContextBase,
        x: float,
        y: float,
        s: str,
        prop: FontProperties,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        if ismath:
            super().draw_text(gc, x, y, s, prop, angle, ismath, mtext)
            return
        with self._clipped(gc) as canvas:
            canvas.translate(x, y)
            canvas.rotate(angle)
            canvas.setFillColorRGB(*gc.get_rgb())
            canvas.setFont(BOLD if BOLD in findfont(prop) else REGULAR, prop.get_size_in_points())
            # The figure left room for the text in its own font, and so no other is used.
            own = (
                part if font == REGULAR else "\ufffd" * len(part) for font, part in font_runs(printable(s))
            )
            canvas.drawString(0, 0, "".join(own))

    def draw_image(self, gc: GraphicsContextBase, x: float, y: float, im: Any, transform: Any = None) -> None:
        if im.size:
            picture = ImageReader(Image.fromarray(np.ascontiguousarray(im[::-1])))
            height, width = np.divide(im.shape[:2], self.get_image_magnification())
            with self._clipped(gc) as canvas:
                canvas.drawImage(picture, x, y, width, height, mask="auto")

    @contextmanager
    def _clipped(self, gc: GraphicsContextBase) -> Iterator[Canvas]:
        self._canvas.saveState()
        if (box := gc.get_clip_rectangle()) is not None:
            frame = self._canvas.beginPath()
            frame.rect(*box.bounds)
            self._canvas.clipPath(frame, stroke=0)
        yield self._canvas
        self._canvas.restoreState()


def _outline(path: Path) -> str:
    """A cleaned path in PDF's own words. Through reportlab's path objects, a day's curves would take a second."""
    steps: list[str] = []
    points = iter(zip(np.asarray(path.vertices).tolist(), np.asarray(path.codes).tolist(), strict=True))
    last = [0.0, 0.0]
    for point, code in points:
        if code in _STRAIGHT:
            steps.append(f"{point[0]:.2f} {point[1]:.2f} {_STRAIGHT[code] if steps else 'm'}")
        elif code == _CLOSE and steps:
            steps.append("h")
        elif code in (_QUADRATIC, _CUBIC):
            bends = [point, next(points)[0]]
            if code == _CUBIC:
                bends.append(next(points)[0])
            else:  # PDF has cubic curves only.
                bends[:1] = [
                    [(a + 2 * b) / 3 for a, b in zip(end, point, strict=True)] for end in (last, bends[1])
                ]
            steps.append(" ".join(f"{x:.2f} {y:.2f}" for x, y in bends) + " c")
            point = bends[-1]
        last = point
    return "\n".join(steps)
