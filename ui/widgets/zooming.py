"""Zoom and pan a figure's axes by wheel, drag and keys, never beyond what they first showed."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backend_bases import FigureCanvasBase, MouseButton

_STEP = 0.75
_DEEPEST = 1e-6


class Zooming:
    def __init__(self, canvas: FigureCanvasBase, ways: str, moved: Callable[[Axes], object]) -> None:
        #: Set False while a drag means something else, such as selecting.
        self.drag_pans = True
        self._canvas, self._ways, self._moved = canvas, ways, moved
        plots = [axes for axes in canvas.figure.axes if axes.name == "rectilinear" and axes.get_navigate()]
        #: The limits, for "x" and "y", that no zoom goes beyond.
        self.home = {axes: {"x": axes.get_xlim(), "y": axes.get_ylim()} for axes in plots}
        self._grip: tuple[Axes, float, float] | None = None
        canvas.mpl_connect("scroll_event", self._scroll)
        canvas.mpl_connect("button_press_event", self._press)
        canvas.mpl_connect("motion_notify_event", self._drag)
        canvas.mpl_connect("button_release_event", self._release)
        canvas.mpl_connect("key_press_event", self._key)

    @property
    def is_zoomed(self) -> bool:
        return any((a.get_xlim(), a.get_ylim()) != (home["x"], home["y"]) for a, home in self.home.items())

    def reset(self) -> None:
        for axes, home in self.home.items():
            axes.set(**{f"{way}lim": home[way] for way in self._ways})
        for axes in list(self.home)[:1]:
            self._moved(axes)
        self._canvas.draw_idle()

    def _scroll(self, event: Any) -> None:
        if event.inaxes in self.home:
            at = event.inaxes.transAxes.inverted().transform((event.x, event.y))
            self._move(event.inaxes, _STEP ** float(np.clip(event.step, -3, 3)), at)

    def _press(self, event: Any) -> None:
        if event.inaxes in self.home and event.button == MouseButton.LEFT and self.drag_pans:
            self._grip = None if event.dblclick else (event.inaxes, event.x, event.y)
            if event.dblclick:
                self.reset()

    def _drag(self, event: Any) -> None:
        if self._grip:
            axes, x, y = self._grip
            self._grip = (axes, event.x, event.y)
            self._move(axes, shift=((x - event.x) / axes.bbox.width, (y - event.y) / axes.bbox.height))

    def _release(self, _: Any) -> None:
        self._grip = None

    def _key(self, event: Any) -> None:
        axes = next(iter(self.home), None)
        if event.key == "home":
            self.reset()
        elif axes and event.key in ("+", "=", "-"):
            self._move(axes, 1 / _STEP if event.key == "-" else _STEP)
        elif axes and event.key in ("left", "right"):
            self._move(axes, shift=(0.2 if event.key == "right" else -0.2, 0))

    def _move(self, axes: Axes, scale: float = 1.0, at: Any = (0.5, 0.5), shift: Any = (0.0, 0.0)) -> None:
        """`at` and `shift` are fractions of the axes. The sums are in screen space, so that log axes work too."""
        for place, way in enumerate(self._ways):
            axis = axes.xaxis if way == "x" else axes.yaxis
            to_screen = axis.get_transform()
            low, high = to_screen.transform(np.array(axis.get_view_interval()))
            first, last = to_screen.transform(np.array(self.home[axes][way]))
            start, width = (low - first) / (last - first), (high - low) / (last - first)
            new_width = min(max(width * scale, _DEEPEST), 1.0)
            start = np.clip(start + (width - new_width) * at[place] + shift[place] * width, 0, 1 - new_width)
            limits = first + np.array([start, start + new_width]) * (last - first)
            axes.set(**{f"{way}lim": tuple(to_screen.inverted().transform(limits))})
        self._moved(axes)
        self._canvas.draw_idle()
