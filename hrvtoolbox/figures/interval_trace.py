"""Heart rate or intervals over time. The plot thins itself to the pixels it has, whenever its range changes."""

import math
from collections.abc import Sequence
from typing import Literal

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from ..arrays import Floats, Mask
from ..beats.reasons import Reason
from ..beats.rhythm import CLASS_NAMES, is_class
from ..recording import Section
from ..rhythm.review import Review
from ..system.language import render, tr
from ..views.beat_marks import BeatMarks
from ..views.events import LIST_NAMES
from .chart import Chart, new_chart
from .colours import LIGHT, Theme
from .time_axis import use_time_axis
from .trace_marks import (
    SectionBands,
    class_marks,
    count_text,
    episode_bands,
    excluded_bands,
    gap_bands,
)

Quantity = Literal["bpm", "ms"]

#: With more intervals than this to a pixel, each column of pixels shows their lowest, mean and highest.
_CROWDED = 2.5
#: Rejected intervals widen the vertical axis by this factor at most; further ones sit on its edge.
_FURTHEST = 1.7
#: More marks than this go behind the line, which they would hide, with the rarest kind in front.
_MANY_MARKS = 1000


def recording_chart(
    review: Review,
    theme: Theme = LIGHT,
    *,
    sections: Sequence[Section] = (),
    quantity: Quantity = "bpm",
    range_s: tuple[float, float] | None = None,
    names_episodes: bool = True,
) -> Chart:
    """The intervals of a recording with their marks. Its table has one row for each interval in view."""
    with new_chart(theme, (10, 4)) as chart:
        axes = chart.figure.add_subplot()
        use_time_axis(axes, review.series.start_clock_s)
        axes.set_ylabel(tr("Heart rate (bpm)") if quantity == "bpm" else tr("Interval (ms)"))
        axes.yaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10]))
        plot = _Plot(axes, review, sections, quantity, theme)
        plot.add_legend(theme, names_episodes=names_episodes)
        axes.callbacks.connect("xlim_changed", lambda _: plot.refresh())
        axes.set_xlim(*(range_s or review.extent_s))
        chart.data = lambda: _table(review, sections, *axes.get_xlim())
    return chart


def shown_as(rr_ms: Floats, quantity: Quantity) -> Floats:
    """Intervals on the vertical axis."""
    return 60000 / np.maximum(rr_ms, 1) if quantity == "bpm" else rr_ms


class _Trace:
    """A line through some intervals, broken wherever time is missing between two of them."""

    def __init__(self, axes: Axes, time_s: Floats, values: Floats, breaks: Mask, colour: str) -> None:
        self._time_s, self._values, self._breaks = time_s, values, breaks
        self._spacing_s = float(np.median(np.diff(time_s))) if time_s.size > 1 else math.inf
        (self.line,) = axes.plot([], [], color=colour, linewidth=1, markeredgewidth=0, zorder=3)
        tint = to_rgba(colour, 0.35)
        self._range = axes.stairs([0], fill=True, facecolor=tint, edgecolor=tint, linewidth=0, zorder=2)

    def show(self, start_s: float, end_s: float, pixels: float) -> Floats:
        """Draw a range of time, and give the values in it."""
        first, stop = np.searchsorted(self._time_s, [start_s, end_s])
        crowded = end_s - start_s > _CROWDED * pixels * self._spacing_s
        self._range.set_visible(crowded)
        if crowded:
            self._show_columns(start_s, end_s, (end_s - start_s) / pixels)
        else:
            rows = slice(max(first - 1, 0), stop + 1)
            breaks = np.flatnonzero(self._breaks[rows])
            self.line.set_data(
                *(np.insert(one[rows], breaks, np.nan) for one in (self._time_s, self._values))
            )
            # A dot for every interval, however small: one that stands between two gaps has no line.
            self.line.set(
                marker="o", markersize=3.5 if 6 * (end_s - start_s) < pixels * self._spacing_s else 1.2
            )
        return self._values[first:stop]

    def _show_columns(self, start_s: float, end_s: float, column_s: float) -> None:
        # Columns keep their places in time, so that the shape does not shimmer while it is dragged.
        edges_s = column_s * np.arange(math.floor(start_s / column_s), math.ceil(end_s / column_s) + 1)
        borders = np.searchsorted(self._time_s, edges_s)
        counts = np.diff(borders)
        values, firsts = self._values[: borders[-1]], borders[:-1][counts > 0]
        lowest, total, highest = columns = np.full((3, counts.size), np.nan)
        for column, gather in zip(columns, (np.minimum, np.add, np.maximum), strict=True):
            column[counts > 0] = gather.reduceat(values, firsts)
        self._range.set_data(highest, edges_s, lowest)
        self.line.set_data(edges_s[:-1] + column_s / 2, total / np.maximum(counts, 1))
        self.line.set(marker="o", markersize=1)


class _Plot:
    def __init__(
        self, axes: Axes, review: Review, sections: Sequence[Section], quantity: Quantity, theme: Theme
    ) -> None:
        self._axes, self._review, self._has_sections = axes, review, bool(sections)
        series, recording = review.series, review.recording
        self._values = shown_as(recording.rr_ms, quantity)

        def trace(time_s: Floats, rr_ms: Floats, gap_before: Mask, chosen: Mask, colour: str) -> _Trace:
            after_gap = np.diff(np.cumsum(gap_before)[chosen], prepend=0) > 0
            waited_s = np.diff(time_s[chosen], prepend=-np.inf) - rr_ms[chosen] / 1000
            breaks = after_gap | (waited_s > review.long_gap_s)
            return _Trace(axes, time_s[chosen], shown_as(rr_ms[chosen], quantity), breaks, colour)

        self._normal = trace(series.time_s, series.rr_ms, series.gap_before, series.is_nn, theme.accent)
        apart = recording.gap_before | ~review.is_excluded
        self._left_out = trace(recording.time_s, recording.rr_ms, apart, review.is_excluded, theme.muted)
        marks = BeatMarks.of(review)
        self._other_rhythm = trace(
            recording.time_s, recording.rr_ms, recording.gap_before, marks.other_rhythm, theme.muted
        )
        self._classes = {
            name: (class_marks(axes, name, theme), rows) for name, rows in marks.by_class.items()
        }
        (crosses,) = axes.plot([], [], "X", color=theme.text, alpha=0.7, markeredgewidth=0)
        self._artefacts = (crosses, marks.artefacts)
        self._is_early = np.zeros(len(recording), dtype=bool)
        self._is_early[~review.is_excluded] = review.rhythm.is_cycle & is_class(
            review.rhythm.classes, "S", "V", "E"
        )
        self._is_early &= recording.rr_ms < np.median(series.rr_ms) if series.rr_ms.size else False
        (dots,) = axes.plot([], [], ".", color=theme.muted, alpha=0.55, markeredgewidth=0)
        self._marks = [(dots, marks.left_out), self._artefacts, *self._classes.values()]
        self._episodes = episode_bands(axes, review.rhythm.episodes, theme)
        self._gaps = gap_bands(axes, review.gaps_s, theme)
        self._excluded = excluded_bands(axes, review.edits.excluded_s, theme)
        self._sections = SectionBands(axes, sections, theme)
        self._shown: object = None

    def refresh(self) -> None:
        start_s, end_s = self._axes.get_xlim()
        pixels = max(self._axes.bbox.width, 300)
        if self._shown == (shown := (start_s, end_s, *self._axes.bbox.size)):
            return
        self._shown = shown
        normal = np.concatenate(
            [one.show(start_s, end_s, pixels) for one in (self._normal, self._other_rhythm)]
        )
        left_out = self._left_out.show(start_s, end_s, pixels)
        rows = self._review.rows_between(start_s, end_s)
        rejected = self._values[rows][self._review.reasons[rows] != 0]
        low, high = _limits(
            np.append(normal, self._values[rows][self._is_early[rows]]), np.append(rejected, left_out)
        )
        room = max(high - low, 0.05 * high)
        self._axes.set_ylim(low - 0.09 * room, high + (0.16 if self._has_sections else 0.05) * room)
        self._show_marks(rows, (low, high), (end_s - start_s) / pixels)
        self._gaps.show(start_s, end_s, least_s=0.7 * (end_s - start_s) / pixels)
        for tint, strip in self._episodes.values():
            tint.show(start_s, end_s, least_s=(end_s - start_s) / pixels)
            strip.show(start_s, end_s, widened_s=2 * (end_s - start_s) / pixels)
        self._excluded.show(start_s, end_s)
        self._sections.show(start_s, end_s)

    def _show_marks(self, rows: slice, limits: tuple[float, float], pixel_s: float) -> None:
        """Of the marks that would cover each other, one is drawn."""
        in_view = [own[slice(*np.searchsorted(own, [rows.start, rows.stop]))] for _, own in self._marks]
        count = sum(seen.size for seen in in_view)
        size = float(np.interp(count, [30, 300, 3000], [7, 4.2, 2.6]))
        for (marks, _), seen in zip(self._marks, in_view, strict=True):
            time_s, values = self._review.recording.time_s[seen], np.clip(self._values[seen], *limits)
            cells = np.floor(time_s / (3 * pixel_s)) * 256 + np.round(np.interp(values, limits, (0, 120)))
            drawn = np.unique(cells, return_index=True)[1]
            marks.set_data(time_s[drawn], values[drawn])
            marks.set(markersize=size, zorder=4 if count < _MANY_MARKS else 2.5 + 1 / (2 + seen.size))

    def add_legend(self, theme: Theme, *, names_episodes: bool) -> None:
        """Classes are counted in beats, of which one spoils two intervals."""
        review = self._review
        line = Line2D([], [], color=theme.accent if review.series.is_nn.any() else theme.muted)
        entries: list[tuple[Artist, str, int]] = [
            (line if name == "N" else self._classes[name][0], render(CLASS_NAMES[name]), count)
            for name, count in review.class_counts.items()
        ]
        if names_episodes:
            entries += [
                (strip.artist, render(LIST_NAMES[kind]), len(strip))
                for kind, (_, strip) in self._episodes.items()
            ]
        if count := self._artefacts[1].size:
            entries.append((self._artefacts[0], render(LIST_NAMES["artefact"]), count))
        if len(self._gaps):
            entries.append((self._gaps.artist, tr("Gaps"), len(self._gaps)))
        if len(self._excluded):
            entries.append((self._excluded.artist, tr("Excluded"), int(review.is_excluded.sum())))
        if not entries:
            return
        self._axes.legend(
            [handle for handle, _, _ in entries],
            [count_text(name, count) for _, name, count in entries],
            loc="lower left",
            bbox_to_anchor=(0, 1),
            ncols=math.ceil(len(entries) / math.ceil(len(entries) / 4)),
            frameon=False,
            borderaxespad=0.2,
            borderpad=0,
            handlelength=1.2,
            handletextpad=0.4,
            columnspacing=1.3,
        )


def _limits(normal: Floats, others: Floats) -> tuple[float, float]:
    """Every normal or early beat, and as many of the others as leave those readable."""
    if not normal.size:
        normal = np.quantile(others, [0.05, 0.95]) if others.size else np.array([50.0, 100.0])
    low, high = float(normal.min()), float(normal.max())
    return (
        max(float(others.min(initial=low)), min(low, low / _FURTHEST)),
        max(min(float(others.max(initial=high)), high * _FURTHEST), low + 1),
    )


def _table(review: Review, sections: Sequence[Section], start_s: float, end_s: float) -> pd.DataFrame:
    rows = review.rows_between(start_s, end_s + 1e-6)
    time_s, rr_ms = review.recording.time_s[rows], review.recording.rr_ms[rows]
    names = np.array([reason.name.lower() if reason else "" for reason in Reason], dtype=object)
    labels = np.full(time_s.size, "", dtype=object)
    for section in sections:
        labels[slice(*np.searchsorted(time_s, [section.start_s, section.end_s]))] = section.label
    return pd.DataFrame(
        {
            "time_s": time_s,
            "rr_ms": rr_ms,
            "heart_rate_bpm": np.where(rr_ms > 0, shown_as(rr_ms, "bpm"), np.nan),
            "is_nn": (review.reasons[rows] == 0) & ~review.is_excluded[rows],
            "reason": np.where(review.is_excluded[rows], "excluded", names[review.reasons[rows]]),
            "gap_before": review.recording.gap_before[rows],
            "section": labels,
        }
    )
