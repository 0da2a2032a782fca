"""A calibration: the fit against the targets, and what it leaves over."""

from matplotlib.axes import Axes

from ..score.calibration import Calibration
from ..system.language import tr
from .chart import Chart, new_chart
from .colours import Theme

_SCALE = (0.6, 10.4)


def calibration_chart(calibration: Calibration, theme: Theme, *, stacked: bool = False) -> Chart:
    """The fit and its residuals, side by side or, for a tall space, `stacked`."""
    with new_chart(theme, (4.5, 6) if stacked else (8, 4)) as chart:
        figure = chart.figure
        fit, residuals = figure.subplots(2, height_ratios=(2, 1)) if stacked else figure.subplots(1, 2)
        _draw_fit(fit, calibration, theme)
        _draw_residuals(residuals, calibration, theme)
        figure.legend(
            loc="outside lower center", ncols=3, columnspacing=0.8, handletextpad=0.3, handlelength=1.4
        )
        chart.data = calibration.points
    return chart


def _draw_fit(axes: Axes, calibration: Calibration, theme: Theme) -> None:
    points, size = calibration.points, _marker_size(calibration.n)
    axes.scatter(points["target"], points["fitted"], size, theme.accent, label=tr("Fitted"), lw=0, zorder=3)
    axes.scatter(
        points["target"],
        points["left_out"],
        size,
        marker="D",
        facecolors="none",
        edgecolors=theme.contrast,
        linewidths=0.9,
        label=tr("Predicted when left out"),
    )
    axes.plot(_SCALE, _SCALE, color=theme.muted, lw=1, ls="--", label=tr("Perfect fit"), zorder=1)
    axes.set(xlim=_SCALE, ylim=_SCALE, xticks=range(1, 11), yticks=range(1, 11))
    axes.set(title=tr("Fit against targets"), xlabel=tr("Target (points)"), ylabel=tr("Score (points)"))


def _draw_residuals(axes: Axes, calibration: Calibration, theme: Theme) -> None:
    points, size = calibration.points, _marker_size(calibration.n)
    axes.axhline(0, color=theme.muted, lw=1, ls="--", zorder=1)
    axes.scatter(points["fitted"], points["residual"], size, theme.accent, lw=0)
    # Never less than a point either way, or the rounding error of an exact fit would fill the plot.
    reach = max(1.0, 1.15 * float(points["residual"].abs().max()))
    axes.set(xlim=_SCALE, ylim=(-reach, reach), xticks=range(1, 11))
    axes.set(
        title=tr("Residuals: target − fitted"),
        xlabel=tr("Fitted score (points)"),
        ylabel=tr("Residual (points)"),
    )


def _marker_size(n_points: int) -> float:
    return 22.0 if n_points <= 200 else 7.0
