"""One patient's measures over their visits."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.ticker import MaxNLocator

from ..score.inputs import HIGHEST_SCORE
from ..system.language import tr
from ..system.number_text import column_numbers
from ..tables.results import heading_of
from .chart import Chart, new_chart, plain, reason_chart
from .colours import Theme


def visits_chart(visits: pd.DataFrame, measures: Sequence[str], theme: Theme) -> Chart:
    """Up to four measures in a row. A visit that cannot be compared with the dashed baseline is hollow."""
    if not measures:
        return reason_chart(tr("No visit has results."), theme)
    days = column_numbers(visits, "days")
    is_dated = bool(np.all(np.diff(days) > 0))
    places, baseline = days if is_dated else column_numbers(visits, "visit"), visits["is_baseline"].to_numpy()
    with new_chart(theme) as chart:
        # Fixed margins draw in a third of the time.
        chart.figure.set_layout_engine("none")
        margins = {"left": 0.06, "right": 0.985, "top": 0.85, "bottom": 0.25, "wspace": 0.33}
        panels = chart.figure.subplots(1, len(measures), squeeze=False, gridspec_kw=margins)[0]
        for axes, name in zip(panels, measures, strict=True):
            values = column_numbers(visits, name)
            is_alike = visits[f"{name}_change"].notna().to_numpy() | baseline
            axes.axhline(values[baseline][0], color=theme.muted, lw=0.8, linestyle="--")
            axes.plot(places[is_alike], values[is_alike], "o-", color=theme.accent, ms=5, clip_on=False)
            axes.plot(places[~is_alike], values[~is_alike], "o", color=theme.accent, mfc="none", ms=5)
            # From zero, so that a small change looks small.
            top = max(1.15 * np.nanmax(values), HIGHEST_SCORE if name.startswith("score_") else 1e-3)
            margin = 0.08 * np.ptp(places) or 1
            axes.set_xlim(places[0] - margin, places[-1] + margin)
            axes.set_ylim(min(0, 1.15 * np.nanmin(values)), top)
            axes.set_title(plain(heading_of(name)), fontsize=8.5, y=1)
            axes.set_xlabel(tr("Days from the baseline") if is_dated else tr("Visit"), fontsize=8.5)
            axes.xaxis.set_major_locator(MaxNLocator(3, integer=True))
            axes.yaxis.set_major_locator(MaxNLocator(3, steps=[1, 2, 5, 10]))
    chart.data = visits
    return chart
