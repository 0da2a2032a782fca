"""The histogram of NN intervals with its triangle, and that of their successive differences with its exponential."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ..measures.geometry import Decay, Histogram, Triangle
from ..system.language import tr
from ..views.standard_views import HistogramShapes
from .chart import Chart, new_chart, say_instead, stack_tables
from .colours import Theme


def histograms_chart(shapes: HistogramShapes, theme: Theme) -> Chart:
    with new_chart(theme, (10, 4.5)) as chart:
        left, right = chart.figure.subplots(1, 2, width_ratios=(3, 2))
        _draw_histogram(left, shapes.histogram, shapes.triangle, theme)
        _draw_difference_decay(right, shapes.decay, theme)
        chart.data = lambda: _table(shapes)
    return chart


def _draw_histogram(axes: Axes, histogram: Histogram | str, triangle: Triangle | str, theme: Theme) -> None:
    axes.set_title(tr("Normal intervals"))
    if isinstance(histogram, str):
        say_instead(axes, histogram, theme)
        return
    low_ms, high_ms = _draw_bars(axes, histogram, theme)
    if isinstance(triangle, Triangle):
        label = tr(
            "TINN {tinn:.0f} ms\nTriangular index {index:.1f}",
            tinn=triangle.tinn_ms,
            index=histogram.triangular_index,
        )
        corners = [triangle.left_ms, triangle.apex_ms, triangle.right_ms]
        axes.plot(corners, [0, triangle.height, 0], color=theme.contrast, linewidth=1.8, label=label)
        axes.legend(loc="upper right")
        low_ms, high_ms = min(low_ms, triangle.left_ms), max(high_ms, triangle.right_ms)
    margin_ms = 0.03 * (high_ms - low_ms) + 2 * histogram.bin_ms
    axes.set_xlim(max(low_ms - margin_ms, 0), high_ms + margin_ms)
    axes.set_xlabel(tr("Interval (ms)"))
    axes.set_ylabel(tr("Intervals in a bin of {width:.3g} ms", width=histogram.bin_ms))


def _draw_difference_decay(axes: Axes, decay: Decay | str, theme: Theme) -> None:
    axes.set_title(tr("Successive differences"))
    if isinstance(decay, str):
        say_instead(axes, decay, theme)
        return
    _, high_ms = _draw_bars(axes, decay.histogram, theme)
    label = tr("Logarithmic index {rate:.4f} / ms", rate=decay.rate_per_ms)
    # Beyond this the curve is under a thousandth of its height, and only a few stray differences are left.
    high_ms = min(high_ms, max(7 / decay.rate_per_ms, 4 * decay.histogram.bin_ms))
    differences_ms = np.linspace(decay.histogram.bin_ms / 2, high_ms, 200, dtype=np.float64)
    axes.plot(
        differences_ms, decay.height_at(differences_ms), color=theme.contrast, linewidth=1.8, label=label
    )
    axes.legend(loc="upper right")
    axes.set_xlim(0, high_ms)
    axes.set_xlabel(tr("Absolute difference (ms)"))
    axes.set_ylabel(tr("Differences in a bin of {width:.3g} ms", width=decay.histogram.bin_ms))


def _draw_bars(axes: Axes, histogram: Histogram, theme: Theme) -> tuple[float, float]:
    """Gives the range of the bars that are tall enough to be seen."""
    axes.stairs(histogram.counts, histogram.edges_ms, fill=True, color=theme.accent, alpha=0.55, linewidth=0)
    axes.set_ylim(0, 1.18 * histogram.counts.max())
    seen = np.flatnonzero(histogram.counts > histogram.counts.max() / 1000)
    return float(histogram.edges_ms[seen[0]]), float(histogram.edges_ms[seen[-1] + 1])


def _table(shapes: HistogramShapes) -> pd.DataFrame:
    def columns(histogram: Histogram, fit: Triangle | Decay | str) -> dict[str, object]:
        fitted = np.nan if isinstance(fit, str) else fit.height_at(histogram.centres_ms)
        return {"centre_ms": histogram.centres_ms, "count": histogram.counts, "fit": fitted}

    parts = {}
    if isinstance(shapes.histogram, Histogram):
        parts["intervals"] = columns(shapes.histogram, shapes.triangle)
    if isinstance(shapes.decay, Decay):
        parts["steps"] = columns(shapes.decay.histogram, shapes.decay)
    return stack_tables("histogram", parts)
