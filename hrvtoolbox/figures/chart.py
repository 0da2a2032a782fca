"""A figure together with the numbers that it shows."""

import math
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

import matplotlib
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullLocator, ScalarFormatter

from ..system.language import current_language, render
from ..system.number_text import shortest_text
from .colours import Theme
from .theme import style

_STYLE_LOCK = threading.RLock()
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass
class Chart:
    figure: Figure
    #: What "Save data" writes. Give a function where the table is costly to make.
    data: pd.DataFrame | Callable[[], pd.DataFrame] = field(default_factory=pd.DataFrame)

    def table(self) -> pd.DataFrame:
        return self.data if isinstance(self.data, pd.DataFrame) else self.data()


#: Makes a chart in a theme. The window calls it again to change theme, and to save in the light one.
Builder = Callable[[Theme], Chart]


@contextmanager
def themed(theme: Theme) -> Iterator[None]:
    """Matplotlib's settings are global, so one thread at a time may change them."""
    with _STYLE_LOCK, matplotlib.rc_context(style(theme)):
        yield


@contextmanager
def new_chart(theme: Theme, size_in: tuple[float, float] = (8, 4.5)) -> Iterator[Chart]:
    """An empty chart to fill within the block."""
    with themed(theme):
        yield (chart := Chart(Figure(figsize=size_in, layout="constrained")))
    if current_language() != "en":
        for axis in (axis for axes in chart.figure.axes for axis in (axes.xaxis, axes.yaxis)):
            if type(axis.get_major_formatter()) is ScalarFormatter:
                axis.set_major_formatter(_DecimalCommas())


class _DecimalCommas(ScalarFormatter):
    def __call__(self, x: float, pos: int | None = None) -> str:
        return super().__call__(x, pos).replace(".", ",")


class _DecadeLocator(LogLocator):
    """Whole decades. Where fewer than two are in view, their multiples of 1, 2 and 5, or still finer ticks."""

    def tick_values(self, vmin: float, vmax: float) -> Sequence[float]:
        decades = super().tick_values(vmin, vmax)
        if sum(min(vmin, vmax) <= tick <= max(vmin, vmax) for tick in decades) >= 2:
            return decades
        return LogLocator(subs=(1, 2, 5), numticks=8).tick_values(vmin, vmax)


def _decade_label(value: float, ticks: Sequence[float]) -> str:
    """A power of ten as `10⁻²`. Among finer ticks, all are plain numbers."""
    if all(tick > 0 and math.isclose(tick, 10 ** round(math.log10(tick))) for tick in (value, *ticks)):
        return "10" + str(round(math.log10(value))).translate(_SUPERSCRIPTS)
    return shortest_text(value)


def tick_decades(axis: Axis) -> None:
    """Label a logarithmic axis in plain text, which draws far faster than formulas."""
    axis.set_major_locator(locator := _DecadeLocator(numticks=8))
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(lambda value, _: _decade_label(value, locator()))


def plain(text: object) -> str:
    """A user's text made safe for a label: `$` starts no formula, and `_` does not hide it from a legend."""
    safe = " ".join((render(text) if isinstance(text, str) else str(text)).split()).replace("$", r"\$")
    return "\u200b" + safe if safe.startswith("_") else safe


def say_instead(axes: Axes, sentence: str, theme: Theme) -> None:
    """Fill a panel that has nothing to show with the reason."""
    axes.set_axis_off()
    axes.text(0.5, 0.5, plain(sentence), transform=axes.transAxes, ha="center", color=theme.muted, wrap=True)


def reason_chart(sentence: str, theme: Theme) -> Chart:
    """A chart that only says why there is nothing to show."""
    with new_chart(theme) as chart:
        say_instead(chart.figure.subplots(), sentence, theme)
    return chart


def stack_tables(key: str, parts: Mapping[str, Mapping[str, object]]) -> pd.DataFrame:
    """The columns of several curves as one table, whose first column `key` says which curve a row is of."""
    tables = [pd.DataFrame({key: name, **columns}) for name, columns in parts.items()]
    return pd.concat(tables, ignore_index=True) if tables else pd.DataFrame()
