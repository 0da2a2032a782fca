"""Measures over the epochs of one recording, under its heart rate."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ..measures.catalogue import CATALOGUE
from ..segments.epoch_rows import HeartRate
from ..system.language import tr
from .chart import Chart, new_chart, reason_chart
from .colours import Theme
from .panels import shorten
from .section_marks import label_colours
from .time_axis import use_time_axis

_MOST_LABELS_NAMED = 8


def epochs_chart(
    rows: pd.DataFrame, columns: Sequence[str], name: str, rate: HeartRate, theme: Theme
) -> Chart:
    """A panel a measure, under the heart rate. `rows` are one file's epochs, and `name` is what to call it."""
    if not rows[list(columns)].notna().to_numpy().any():
        return reason_chart(tr("No epoch of {name} has this measure.", name=name), theme)
    with new_chart(theme, (9, 2 + 2 * len(columns))) as chart:
        top, *panels = chart.figure.subplots(
            1 + len(columns), sharex=True, height_ratios=[2, *[3] * len(columns)]
        )
        top.plot(rate.time_s, rate.bpm, color=theme.text, linewidth=0.7)
        top.set(title=shorten(name, 50), ylabel=tr("Heart rate (bpm)").replace(" (", "\n("))
        for axes, column in zip(panels, columns, strict=True):
            _draw_measure(axes, rows, column, theme)
        keys, labels = panels[0].get_legend_handles_labels()
        if labels:
            top.legend(
                keys,
                labels,
                loc="lower right",
                bbox_to_anchor=(1, 1),
                ncols=4,
                borderaxespad=0,
                frameon=False,
            )
        top.set_xlim(rows.start_s.min(), rows.end_s.max())
        use_time_axis(panels[-1], rate.start_clock_s)
        chart.figure.align_ylabels()
        chart.data = rows[["start_s", "end_s", "label", *columns]]
    return chart


def _draw_measure(axes: Axes, rows: pd.DataFrame, column: str, theme: Theme) -> None:
    """Each value stands at the middle of its epoch, and the line breaks where epochs were left out."""
    start_s, end_s, values = (rows[each].to_numpy(float) for each in ("start_s", "end_s", column))
    middle_s, steps_s = (start_s + end_s) / 2, np.diff(start_s)
    left_out = np.flatnonzero(steps_s > 1.5 * steps_s.min(initial=np.inf)) + 1
    axes.plot(
        np.insert(middle_s, left_out, np.nan),
        np.insert(values, left_out, np.nan),
        color=theme.muted,
        linewidth=0.7,
    )
    labels = [label for label in dict.fromkeys(rows.label) if label]
    size = 4 if len(rows) < 400 else 2
    colours = label_colours(labels, theme) if labels else {"": theme.series_colour(0)}
    for number, label in enumerate([*labels, ""]):
        chosen = (rows.label == label).to_numpy()
        named = shorten(label) if label and number < _MOST_LABELS_NAMED else None
        axes.plot(middle_s[chosen], values[chosen], "o", color=colours[label], markersize=size, label=named)
    axes.set_ylabel(CATALOGUE[column].heading.replace(" (", "\n("))
