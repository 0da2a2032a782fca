"""Breathing through a recording: its spectrogram and its measures, on one time axis."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from ..arrays import Floats, Mask, true_runs
from ..measures.catalogue import CATALOGUE
from ..measures.respiration.window import WindowSpectrum
from ..recording import Section
from ..system.language import tr
from ..system.number_text import fixed_text
from ..views.breathing import BreathingView, window_table
from .chart import Chart, new_chart
from .colours import Theme
from .section_marks import draw_sections, label_legend
from .time_axis import plot_thinned, time_text, use_time_axis

_BUCKETS = 900
# The measures step by half a second, so a longer step is a gap.
_GAP_S = 0.75
_BREATHS = (lambda hz: hz * 60, lambda per_minute: per_minute / 60)


def breathing_chart(
    view: BreathingView, sections: Sequence[Section], theme: Theme, *, short: bool = False
) -> Chart:
    """The spectrogram, the two breathing rates, and how steady breathing is. `short` takes the 40 s measures."""
    mark = "40" if short else ""
    dominant, weighted = _line_colours(theme)
    with new_chart(theme, (9, 6)) as chart:
        spectrogram, rates, share, spread = chart.figure.subplots(
            4, sharex=True, height_ratios=(6, 4, 2.4, 2.4)
        )
        _draw_spectrogram(spectrogram, view, theme)
        _draw_line(rates, view, f"drf{mark}_hz", dominant, f"DRF{mark}")
        _draw_line(rates, view, f"wm{mark}_hz", weighted, f"WM{mark}")
        _frequency_axis(rates, view, tr("Rate\n(Hz)"))
        _legend_beside(rates, 1.06)
        _draw_line(share, view, f"drp{mark}_pct", dominant)
        share.set(ylabel=f"DRP{mark}%\n(%)", ylim=(0, 70))
        _draw_line(spread, view, f"wsd{mark}_hz", weighted)
        spread.set(ylabel=f"WSD{mark}\n(Hz)", ylim=(0, None))
        for axes in (rates, share, spread):
            _shade(axes, view.course.time_s, view.doubtful, theme)
        doubt = Patch(color=theme.muted, alpha=0.25, lw=0, label=tr("LF dwarfs HF: the values may be wrong"))
        keys = [doubt] if view.doubtful.any() else []
        _finish(chart, [spectrogram, rates, share, spread], view, sections, theme, keys)
    return chart


def rate_chart(view: BreathingView, sections: Sequence[Section], theme: Theme) -> Chart:
    """Breaths a minute over time, faint where they are not to be trusted, with the trust under them."""
    rate, least_pct = view.rate, view.rate.needed_trust_pct(view.settings.least_trust_pct)
    trusted, size = rate.trust_pct >= least_pct, 4 if rate.time_s.size < 400 else 1.5
    with new_chart(theme, (9, 5)) as chart:
        rates, trust = chart.figure.subplots(2, sharex=True, height_ratios=(5, 2))
        for axes, values in ((rates, rate.per_min), (trust, rate.trust_pct)):
            for chosen, colour, alpha in (
                (~trusted, theme.muted, 0.4),
                (trusted, _line_colours(theme)[0], 1),
            ):
                axes.plot(rate.time_s[chosen], values[chosen], "o", color=colour, alpha=alpha, ms=size, mew=0)
        rates.set(
            ylabel=CATALOGUE["breaths_per_min"].heading, ylim=(0, view.settings.rate_range_per_min[1] + 2)
        )
        trust.axhline(least_pct, color=theme.muted, lw=1, ls="--")
        trust.set(ylabel=tr("Trust (%)"), ylim=(0, 105))
        doubt = Patch(color=theme.muted, alpha=0.4, lw=0, label=tr("Little trust: the rate may be wrong"))
        _finish(chart, [rates, trust], view, sections, theme, [] if trusted.all() else [doubt])
    return chart


def window_chart(window: WindowSpectrum, start_clock_s: float | None, theme: Theme) -> Chart:
    """The spectrum of one window, with DRF, WM and WSD marked."""
    with new_chart(theme) as chart:
        axes = chart.figure.subplots()
        axes.plot(window.frequency_hz, window.ms2_per_hz, color=theme.accent)
        dominant, weighted = _line_colours(theme)
        if np.isfinite(window.drf_hz):
            axes.axvline(window.drf_hz, color=dominant, label=f"DRF {fixed_text(window.drf_hz, 3)} Hz")
        if np.isfinite(window.wm_hz):
            axes.axvline(window.wm_hz, color=weighted, ls="--", label=f"WM {fixed_text(window.wm_hz, 3)} Hz")
            edges_hz = window.wm_hz - window.wsd_hz, window.wm_hz + window.wsd_hz
            axes.axvspan(
                *edges_hz, color=weighted, alpha=0.1, lw=0, label=f"± WSD {fixed_text(window.wsd_hz, 3)} Hz"
            )
            axes.legend(loc="upper right")
        moment = time_text(window.middle_s, start_clock_s)
        axes.set(
            title=tr("{length:g} s around {time}", length=window.length_s, time=moment),
            xlabel=tr("Frequency (Hz)"),
            ylabel=tr("Power density (ms²/Hz)"),
            xlim=window.frequency_hz[[0, -1]],
            ylim=(0, None),
        )
        axes.secondary_xaxis("top", functions=_BREATHS).set_xlabel(tr("Per minute"))
        chart.data = window_table(window)
    return chart


def plain_hrv_chart(view: BreathingView, sections: Sequence[Section], theme: Theme) -> Chart:
    """The measures of the feature set `hrv`."""
    violet, ink = _line_colours(theme)
    with new_chart(theme, (9, 6)) as chart:
        interval, powers, share = chart.figure.subplots(3, sharex=True, height_ratios=(2, 3, 2))
        _draw_line(interval, view, "mean_nn_ms", ink)
        interval.set_ylabel(tr("Mean interval\n(ms)"))
        for band, colour in (("vlf", theme.series[4]), ("lf", violet), ("hf", ink)):
            _draw_line(powers, view, f"{band}_ms2", colour, band.upper())
        powers.set(ylabel=tr("Power\n(ms²)"), yscale="log" if "hf_ms2" in view.medians else "linear")
        _legend_beside(powers, 1.005)
        _draw_line(share, view, "lf_share", violet)
        share.set(ylabel=tr("LF/(LF + HF)\n(share)"), ylim=(0, 1))
        _finish(chart, [interval, powers, share], view, sections, theme, [])
    return chart


def _line_colours(theme: Theme) -> tuple[str, str]:
    """Two colours that the first few sections do not have."""
    return theme.series[6], theme.text


def _legend_beside(axes: Axes, across: float) -> None:
    """Within the panel it would hide the lines of a whole day."""
    axes.legend(
        loc="center left", bbox_to_anchor=(across, 0.5), borderaxespad=0, handlelength=1, frameon=False
    )


def _finish(
    chart: Chart,
    panels: list[Axes],
    view: BreathingView,
    sections: Sequence[Section],
    theme: Theme,
    keys: list[Patch],
) -> None:
    time_s = view.course.time_s
    colours = draw_sections(panels[0], sections, time_s[-1], theme)
    if colours or keys:
        label_legend(chart.figure, list(colours), colours, keys)
    use_time_axis(panels[-1], view.start_clock_s)
    panels[-1].set_xlim(time_s[0], time_s[-1])
    chart.figure.align_ylabels(panels)
    chart.data = view.table


def _draw_spectrogram(axes: Axes, view: BreathingView, theme: Theme) -> None:
    found = view.spectrogram
    step_s, step_hz = found.time_s[1] - found.time_s[0], found.frequency_hz[1] - found.frequency_hz[0]
    image = axes.imshow(
        found.relative_power.T.astype(np.float32),
        "magma" if theme.dark else "Blues",
        aspect="auto",
        origin="lower",
        vmin=0,
        vmax=1,
        interpolation_stage="data",
        extent=(
            found.time_s[0] - step_s / 2,
            found.time_s[-1] + step_s / 2,
            found.frequency_hz[0] - step_hz / 2,
            found.frequency_hz[-1] + step_hz / 2,
        ),
    )
    axes.grid(False)
    _frequency_axis(axes, view, tr("Frequency\n(Hz)"))
    bar = axes.figure.colorbar(
        image, ax=axes, pad=0.01, aspect=12, label=tr("Power (of the peak)"), ticks=(0, 0.5, 1)
    )
    bar.ax.set_navigate(False)


def _frequency_axis(axes: Axes, view: BreathingView, label: str) -> None:
    axes.set(ylabel=label, ylim=view.settings.pass_band_hz)
    axes.secondary_yaxis("right", functions=_BREATHS).set_ylabel(tr("Per minute"))


def _draw_line(axes: Axes, view: BreathingView, column: str, colour: str, label: str = "") -> None:
    """A line that breaks at gaps, and holds only the points that the screen can show at each zoom."""
    gaps = np.flatnonzero(np.diff(view.course.time_s) > _GAP_S) + 1
    time_s = np.insert(view.course.time_s, gaps, view.course.time_s[gaps] - _GAP_S)
    values = np.insert(view.course.values[column], gaps, np.nan)
    plot_thinned(axes, time_s, values, _BUCKETS, color=colour, linewidth=0.8, label=label)


def _shade(axes: Axes, time_s: Floats, where: Mask, theme: Theme) -> None:
    joined = where[1:] & where[:-1] & (np.diff(time_s) < _GAP_S)
    spans = [(start_s, end_s - start_s) for start_s, end_s in time_s[true_runs(joined)]]
    limits = axes.get_ylim()
    axes.broken_barh(
        spans, (0, 1), transform=axes.get_xaxis_transform(), color=theme.muted, alpha=0.18, linewidth=0
    )
    axes.set_ylim(limits)
