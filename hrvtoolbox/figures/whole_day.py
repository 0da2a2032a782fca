"""Trends hour by hour, day against night, deceleration capacity and heart rate turbulence."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ..measures.capacity import Capacity
from ..measures.catalogue import CATALOGUE, Value
from ..measures.catalogue.holter import PERIOD_COLUMNS
from ..measures.turbulence import Turbulence
from ..system.language import tr
from ..views.standard_views import HourlyMeasures, Reflexes
from .chart import Chart, new_chart, reason_chart, say_instead, stack_tables
from .colours import Theme
from .time_axis import use_time_axis


def hours_chart(hours: HourlyMeasures | str, theme: Theme) -> Chart:
    if isinstance(hours, str):
        return reason_chart(hours, theme)
    with new_chart(theme, (9, 6)) as chart:
        rate, spread, power = chart.figure.subplots(3, sharex=True)
        _draw_hourly_rate(rate, hours, theme)
        _draw_trends(spread, hours, ("sdnn_ms", "rmssd_ms"), theme)
        spread.set(ylabel=tr("Variability (ms)"), ylim=(0, None))
        _draw_trends(power, hours, ("lf_ms2", "hf_ms2"), theme)
        power.set(ylabel=tr("Power (ms²)"), ylim=(0, None))
        use_time_axis(power, hours.start_clock_s)
        chart.figure.align_ylabels()
        chart.data = hours.table
    return chart


def _draw_hourly_rate(axes: Axes, hours: HourlyMeasures, theme: Theme) -> None:
    """The mean heart rate of each hour, over a band from its lowest to its highest."""
    table = hours.table
    axes.bar(
        table.start_s,
        table.max_hr_bpm - table.min_hr_bpm,
        table.end_s - table.start_s,
        table.min_hr_bpm,
        align="edge",
        color=theme.accent,
        alpha=0.2,
        linewidth=0,
        label=tr("Lowest to highest"),
    )
    axes.use_sticky_edges = False
    _draw_trends(axes, hours, ("mean_hr_bpm",), theme, name_night=True)
    axes.set_ylabel(tr("Heart rate (bpm)"))


def day_night_chart(values: Mapping[str, Value], missing: Mapping[str, str], theme: Theme) -> Chart:
    """Bars of day and night, from the values of the family `holter` and the reasons for those missing."""
    table = pd.DataFrame(
        [
            (each, values.get(f"day_{each}", np.nan), values.get(f"night_{each}", np.nan))
            for each in PERIOD_COLUMNS
        ],
        columns=["measure", "day", "night"],
    )
    if table[["day", "night"]].isna().all(axis=None):
        return reason_chart(missing.get("day_mean_hr_bpm", ""), theme)
    with new_chart(theme, (9, 5)) as chart:
        *panels, last = chart.figure.subplots(2, 4).flat
        for axes, (column, *both) in zip(panels, table.itertuples(index=False), strict=True):
            measure = CATALOGUE[column]
            bars = axes.bar([0, 1], np.nan_to_num(both), 0.62, color=[theme.series[4], theme.accent])
            axes.bar_label(bars, [measure.show(value) or "–" for value in both], padding=2)
            axes.set_xticks([0, 1], [tr("Day"), tr("Night")])
            axes.set(title=measure.heading, ylim=(0, 1.2 * np.nan_to_num(both).max() or 1))
            axes.grid(False, axis="x")
        fall = CATALOGUE["day_night_hr_bpm"]
        last.set_axis_off()
        last.text(0.5, 0.55, fall.show(values.get(fall.column)) or "–", ha="center", size=22)
        last.text(0.5, 0.48, f"{tr(fall.label)}\n({tr(fall.unit)})", ha="center", va="top", color=theme.muted)
        chart.data = table
    return chart


def reflexes_chart(reflexes: Reflexes, theme: Theme) -> Chart:
    with new_chart(theme, (10, 4.5)) as chart:
        left, right = chart.figure.subplots(1, 2)
        _draw_capacity(left, reflexes.deceleration, reflexes.acceleration, theme)
        _draw_turbulence(right, reflexes.turbulence, theme)
        curves = {
            name: {"beat": curve.beats, "mean_ms": curve.mean_ms}
            for name, curve in vars(reflexes).items()
            if not isinstance(curve, str)
        }
        chart.data = stack_tables("curve", curves)
    return chart


def _draw_capacity(axes: Axes, slowing: Capacity | str, quickening: Capacity | str, theme: Theme) -> None:
    axes.set_title(tr("Capacity"))
    if isinstance(slowing, str) and isinstance(quickening, str):
        say_instead(axes, slowing, theme)
        return
    axes.axvspan(-2.4, 1.4, color=theme.muted, alpha=0.13, linewidth=0)
    if isinstance(slowing, Capacity):
        label = tr("Slowing: DC {value:.2f} ms", value=slowing.capacity_ms)
        axes.plot(slowing.beats, slowing.mean_ms, ".-", color=theme.accent, label=label)
    if isinstance(quickening, Capacity):
        label = tr("Quickening: AC {value:.2f} ms", value=quickening.capacity_ms)
        axes.plot(quickening.beats, quickening.mean_ms, ".--", color=theme.contrast, label=label)
    axes.margins(y=0.22)
    axes.legend(loc="upper left")
    axes.set(xlabel=tr("Distance from the anchor (beats)"), ylabel=tr("Mean interval (ms)"))


def _draw_turbulence(axes: Axes, response: Turbulence | str, theme: Theme) -> None:
    axes.set_title(tr("Heart rate turbulence"))
    if isinstance(response, str):
        say_instead(axes, response, theme)
        return
    sinus = (response.beats < -1) | (response.beats > 0)
    sinus_ms = np.where(sinus, response.mean_ms, np.nan)
    axes.plot(response.beats, response.mean_ms, ":", color=theme.muted, linewidth=1)
    label = tr("Onset {onset:+.2f} %, episodes: {count}", onset=response.onset_pct, count=response.episodes)
    axes.plot(response.beats, sinus_ms, "o-", color=theme.accent, markersize=3.5, label=label)
    label = tr("Slope {slope:.2f} ms a beat", slope=response.slope_ms_per_beat)
    axes.plot(response.line_beats, response.line_ms, color=theme.contrast, linewidth=2, label=label)
    # The early beat and its pause are far larger than the answer to them, and may run off the plot.
    low_ms, high_ms = np.nanmin(sinus_ms), np.nanmax(sinus_ms)
    margin_ms = max(0.6 * (high_ms - low_ms), 15)
    axes.set_ylim(low_ms - margin_ms, high_ms + margin_ms)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.legend(loc="upper right")
    axes.set(xlabel=tr("Distance from the pause (beats)"), ylabel=tr("Mean interval (ms)"))


def _draw_trends(
    axes: Axes, hours: HourlyMeasures, columns: tuple[str, ...], theme: Theme, *, name_night: bool = False
) -> None:
    table = hours.table
    for column, colour, line in zip(columns, (theme.accent, theme.contrast), ("o-", "s--"), strict=False):
        size = 3.5 if len(table) < 80 else 0
        axes.plot(
            (table.start_s + table.end_s) / 2,
            table[column],
            line,
            color=colour,
            markersize=size,
            label=tr(CATALOGUE[column].label),
        )
    for number, (start_s, end_s) in enumerate(hours.nights_s):
        label = tr("Night") if name_night and not number else None
        axes.axvspan(start_s, end_s, color=theme.muted, alpha=0.13, linewidth=0, label=label)
    axes.set_xlim(table.start_s.min(), max(table.end_s.max(), table.start_s.min() + 1))
    axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=3, borderaxespad=0, frameon=False)
