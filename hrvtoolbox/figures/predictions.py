"""A classifier's output along one recording."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.patches import Patch

from ..recording import Section
from ..system.language import tr
from .chart import Chart, new_chart
from .colours import Theme
from .panels import shorten
from .section_marks import draw_sections, label_legend
from .time_axis import use_time_axis


def predictions_chart(
    rows: pd.DataFrame,
    sections: Sequence[Section],
    positive: str,
    threshold: float,
    start_clock_s: float | None,
    theme: Theme,
) -> Chart:
    """The output over time. `rows` are one recording's predictions; a strip above shows its true labels."""
    start_s, end_s = rows["start_s"].to_numpy(dtype=float), rows["end_s"].to_numpy(dtype=float)
    gaps = np.flatnonzero(start_s[1:] > end_s[:-1] + 1e-6) + 1
    time_s = np.insert((start_s + end_s) / 2, gaps, end_s[gaps - 1])
    output = np.insert(rows["output"].to_numpy(dtype=float), gaps, np.nan)
    with new_chart(theme, (9, 4)) as chart:
        axes, chart.data = chart.figure.subplots(), rows
        colours = draw_sections(axes, sections, end_s[-1], theme)
        colour = colours.get(positive, theme.accent)
        above = (output > threshold).tolist()
        axes.fill_between(
            time_s, threshold, output, where=above, interpolate=True, color=colour, alpha=0.3, lw=0
        )
        # Markers show an output that stands alone between missing ones.
        axes.plot(time_s, output, ".-", color=theme.text, linewidth=1, markersize=2)
        axes.axhline(threshold, color=theme.muted, linestyle="--", linewidth=1)
        low, high = axes.get_ylim()
        axes.set(
            ylabel=tr("Output (1 is {label})", label=shorten(positive)), ylim=(min(low, 0), max(high, 1))
        )
        axes.set_xlim(start_s[0], end_s[-1])
        use_time_axis(axes, start_clock_s)
        called = Patch(color=colour, alpha=0.3, lw=0, label=tr("predicted {label}", label=shorten(positive)))
        label_legend(chart.figure, list(colours), colours, [called])
    return chart
