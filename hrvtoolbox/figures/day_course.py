"""The heart rate of a whole recording with its episodes, for the window and for print."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.ticker import MaxNLocator

from ..beats.rhythm import KIND_NAMES
from ..messages import Message
from ..system.language import render, tr
from ..views.events import ranked_episodes
from ..views.rate_course import RateCourse
from .chart import Chart, new_chart, reason_chart
from .colours import Theme
from .time_axis import use_time_axis
from .trace_marks import EPISODE_STRIP, Bands, kind_colour

#: Episodes too brief to shade are marked above the curve, each kind in its own shape and row.
_MARKERS = {"v_run": "v", "pause": "s", "s_run": "o", "fast_run": "d"}
_ROW_SHARE = 0.065
#: The axis covers at least this, so that a rigid heart is not magnified into a lively one.
_LEAST_RANGE_BPM = (50, 120)
_LEAST_BAND_SHARE = 0.002


def day_course_chart(course: RateCourse | Message, theme: Theme) -> Chart:
    """The heart rate as a chart of its own, or the reason why there is none."""
    if isinstance(course, str):
        return reason_chart(course, theme)
    with new_chart(theme) as chart:
        draw_day_course(course, theme, chart.figure.subplots(), legend_columns=3)
    rates = {name: getattr(course, name) for name in ("mean_bpm", "lowest_bpm", "highest_bpm")}
    chart.data = pd.DataFrame({"time_s": course.middles_s, **rates})
    return chart


def draw_day_course(course: RateCourse, theme: Theme, axes: Axes, *, legend_columns: int = 5) -> None:
    """The mean heart rate, its range, the nights and the episodes, with a legend above and no title."""
    middles_s, span_s = course.middles_s, (course.edges_s[0], course.edges_s[-1])
    axes.plot(middles_s, course.mean_bpm, color=theme.text, lw=0.9, label=tr("Mean"))
    known = np.pad(~np.isnan(course.mean_bpm), 1)
    alone = known[1:-1] & ~known[:-2] & ~known[2:]
    axes.plot(middles_s[alone], course.mean_bpm[alone], ".", color=theme.text, ms=2.5)
    axes.fill_between(
        np.repeat(course.edges_s, 2)[1:-1],
        np.repeat(course.lowest_bpm, 2),
        np.repeat(course.highest_bpm, 2),
        color=to_rgba(theme.accent, 0.4),
        lw=0,
        label=tr("Lowest to highest"),
    )
    if len(course.nights_s):
        night = to_rgba(theme.accent, 0.09)
        Bands(axes, course.nights_s, facecolor=night, label=tr("Night")).show(*span_s)
    rows = _draw_episodes(course, theme, axes)

    rates_bpm = np.concatenate([course.mean_bpm, course.lowest_bpm, course.highest_bpm, _LEAST_RANGE_BPM])
    low, high = np.nanmin(rates_bpm), np.nanmax(rates_bpm)
    limits = low - 0.08 * (high - low), high + (high - low) * (0.03 + 1.4 * _ROW_SHARE * rows)
    axes.set(xlim=span_s, ylim=limits, ylabel=tr("bpm"))
    axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10], integer=True))
    spacing = {"borderaxespad": 0, "handlelength": 1.2, "handletextpad": 0.5, "columnspacing": 1.2}
    axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=legend_columns, labelspacing=0.2, **spacing)
    use_time_axis(axes, course.start_clock_s)


def _draw_episodes(course: RateCourse, theme: Theme, axes: Axes) -> int:
    """The gravest kind first. Gives the number of rows of markers."""
    span_s, rows = (course.edges_s[0], course.edges_s[-1]), 0
    widened_s = _LEAST_BAND_SHARE * (span_s[1] - span_s[0])
    for place, (kind, events) in enumerate(ranked_episodes(course.episodes).items()):
        ranges_s, colour = np.array([(one.start_s, one.end_s) for one in events]), kind_colour(kind, theme)
        is_doubtful = kind == "pause" and all(one.is_doubtful for one in events)
        name = tr("Pause or lost signal") if is_doubtful else render(KIND_NAMES[kind])
        if kind in _MARKERS:
            heights = np.full(len(events), 1 - _ROW_SHARE * (rows + 0.5))
            (marks,) = axes.plot(ranges_s.mean(axis=1), heights, _MARKERS[kind], color=colour, label=name)
            marks.set(markersize=4.5, markeredgewidth=0, transform=axes.get_xaxis_transform())
            rows += 1
            continue
        Bands(axes, ranges_s, facecolor=to_rgba(colour, 0.2)).show(*span_s)
        # Moments of lost signal are many, and widened they would pass for hours.
        strength, least_s = (0.5, 0) if kind == "unreadable" else (1, widened_s)
        strip = Bands(axes, ranges_s, (0, 1.5 * EPISODE_STRIP), facecolor=to_rgba(colour, strength))
        strip.artist.set(zorder=1 - place / 100, label=name)
        strip.show(*span_s, widened_s=least_s)
    return rows
