"""What the figures of sections share: a colour for each label, box plots, and a strip over time."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from ..arrays import Floats
from ..recording import Section
from ..system.language import tr
from .chart import plain
from .colours import Theme

#: More labels than colours cannot be told apart. The tables hold them all.
MOST_LABELS = 8
_LONGEST_NAME = 24
_MOST_DOTS = 60
_STRIP_HEIGHT = 0.06


def label_name(label: str, longest: int = _LONGEST_NAME) -> str:
    if not label:
        return tr("Whole recording")
    return plain(label if len(label) <= longest else label[: longest - 1] + "…")


def labels_in(sections: Sequence[Section]) -> list[str]:
    """Each label once, in order of time."""
    return list(dict.fromkeys(each.label for each in sorted(sections, key=lambda each: each.start_s)))


def label_colours(labels: Sequence[str], theme: Theme) -> dict[str, str]:
    """The colour of each label, and of the whole recording under the empty label."""
    order = list(dict.fromkeys((*theme.section_labels, *labels)))
    if len(order) > len(theme.series):  # Colours would repeat: it matters more to tell these labels apart.
        order = list(labels)
    return {label: theme.series_colour(order.index(label)) for label in labels} | {"": theme.muted}


def label_legend(
    figure: Figure, labels: Sequence[str], colours: dict[str, str], extra: Sequence[Patch] = ()
) -> None:
    """A legend of the labels' colours, in one row above the panels."""
    handles = [Patch(facecolor=colours[label], label=label_name(label)) for label in labels[:MOST_LABELS]]
    if len(labels) > MOST_LABELS:
        handles.append(Patch(facecolor="none", label=tr("and {count} more", count=len(labels) - MOST_LABELS)))
    handles += extra
    figure.legend(handles=handles, loc="outside upper center", ncols=min(len(handles), 6), handlelength=1.1)


def draw_box(axes: Axes, values: Floats, place: float, width: float, colour: str) -> None:
    """Quartiles and whiskers, with a dot for each subject while they are few enough to see."""
    known = values[~np.isnan(values)]
    if known.size > 1:
        line = {"color": colour, "linewidth": 1}
        axes.boxplot(
            [known],
            positions=[place],
            widths=width,
            manage_ticks=False,
            patch_artist=True,
            showcaps=False,
            showfliers=known.size > _MOST_DOTS,
            boxprops={"facecolor": to_rgba(colour, 0.22), "edgecolor": colour},
            whiskerprops=line,
            medianprops=line | {"linewidth": 2},
            flierprops={"marker": ".", "markersize": 3, "markeredgecolor": colour},
        )
    if 0 < known.size <= _MOST_DOTS:
        spread = np.linspace(-0.25, 0.25, known.size + 2)[1:-1] * width
        axes.plot(place + spread, known, "o", color=colour, markersize=3, markeredgewidth=0)


def draw_sections(axes: Axes, sections: Sequence[Section], end_s: float, theme: Theme) -> dict[str, str]:
    """A strip of the sections above a plot over time. Gives the colour of each label."""
    labels = labels_in(sections)
    colours = label_colours(labels, theme)
    if sections:
        strip = axes.inset_axes((0, 1.015, 1, _STRIP_HEIGHT), sharex=axes)
        spans = [
            (section.start_s, max(min(section.end_s, end_s) - section.start_s, 0)) for section in sections
        ]
        strip.broken_barh(
            spans, (0, 1), facecolors=[colours[section.label] for section in sections], linewidth=0
        )
        strip.set(ylim=(0, 1), navigate=False)
        strip.set_axis_off()
    return {label: colours[label] for label in labels}
