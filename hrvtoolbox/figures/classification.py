"""How good a classifier is: ROC curves, its confusion matrix, its subjects, and its rivals."""

import textwrap

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap, to_rgba
from matplotlib.lines import Line2D

from ..classifiers.feature_names import feature_labels
from ..classifiers.model_ranking import ModelRanking
from ..classifiers.output_tables import subjects_table
from ..classifiers.validation import HeldOutScore, Validation
from ..profile.settings.training import FEATURE_SETS
from ..system.language import tr, translatable
from ..system.number_text import fixed_text
from .chart import Chart, new_chart, plain
from .colours import Theme
from .panels import panel_grid, shorten

MODEL_NAMES = {
    "svm": translatable("Support vectors"),
    "forest": translatable("Random forest"),
    "knn": translatable("Nearest neighbours"),
}
# More names than this cannot be read along an axis.
_MOST_NAMED = 40
_LEGEND_LETTERS = 115


def roc_chart(validation: Validation, theme: Theme) -> Chart:
    """The pooled curve over each subject's, with the point that the threshold gives."""
    others = [score for score in validation.subjects if score.curve and len(validation.subjects) > 1]
    named: list[tuple[str, HeldOutScore]] = [
        ("all", validation),
        *((score.subject, score) for score in others),
    ]
    with new_chart(theme, (5.6, 5)) as chart:
        axes = chart.figure.subplots()
        axes.plot([0, 1], [0, 1], color=theme.muted, linewidth=0.8, linestyle=":")
        for score, style in ((validation, "-"), (validation.beside, "--")):
            if score and score.curve and score.roc_auc is not None:
                label = tr("Area {area:.2f}, {split}", area=score.roc_auc, split=score.split_text)
                colour = theme.contrast if score.optimistic else theme.accent
                axes.plot(
                    *np.transpose(score.curve),
                    style,
                    color=colour,
                    lw=2.2,
                    label=label,
                    zorder=3,
                    clip_on=False,
                )
        if others:
            curves = [score.curve for score in others]
            axes.add_collection(
                LineCollection(curves, colors=theme.muted, lw=0.7, alpha=0.5, label=tr("Each subject"))
            )
        if validation.sensitivity is not None and validation.specificity is not None:
            label = tr("Threshold {threshold:g}", threshold=validation.threshold)
            point = (1 - validation.specificity, validation.sensitivity)
            axes.plot(*point, "o", color=theme.text, label=label, zorder=4, clip_on=False)
        axes.set(
            xlim=(0, 1), ylim=(0, 1), xlabel=tr("1 − specificity (share)"), ylabel=tr("Sensitivity (share)")
        )
        axes.set_title(tr("ROC curves"))
        axes.legend(loc="lower right")
        if validation.beside:
            named.append((f"all ({validation.beside.split})", validation.beside))
        points = [(name, *point) for name, score in named for point in score.curve]
        chart.data = pd.DataFrame(points, columns=["subject", "false_positive_rate", "true_positive_rate"])
    return chart


def confusion_chart(validation: Validation, theme: Theme) -> Chart:
    """The confusion matrix. Each row is one true class, and its shares sum to 100 %."""
    counts = np.array(
        [
            [validation.true_positives, validation.false_negatives],
            [validation.false_positives, validation.true_negatives],
        ]
    )
    shares = counts / np.maximum(counts.sum(axis=1, keepdims=True), 1)
    names = [validation.positive, validation.negative_text]
    with new_chart(theme, (4.2, 4)) as chart:
        axes = chart.figure.subplots()
        texts = [[f"{counts[row, at]}\n{100 * shares[row, at]:.0f} %" for at in (0, 1)] for row in (0, 1)]
        _draw_cells(axes, shares, texts, theme)
        axes.set_xticks([0, 1], [shorten(name, 16) for name in names])
        axes.set_yticks([0, 1], [shorten(name, 16) for name in names], rotation=90, va="center")
        axes.set(xlabel=tr("Predicted (samples)"), ylabel=tr("Labelled (samples)"), aspect=1)
        axes.set_title(tr("Confusion matrix"))
        cells = [(names[row], names[column], counts[row, column]) for row, column in np.ndindex(2, 2)]
        chart.data = pd.DataFrame(cells, columns=["label", "predicted_label", "samples"])
    return chart


def subjects_chart(validation: Validation, theme: Theme) -> Chart:
    """The pooled figures, and under them each subject's."""
    table = subjects_table(validation)
    with new_chart(theme, (6, 1.8 + 0.22 * min(len(table), _MOST_NAMED))) as chart:
        axes, places, chart.data = chart.figure.subplots(), np.arange(len(table)), table
        axes.axvline(0.5, color=theme.muted, linewidth=0.8, linestyle=":")
        axes.axhspan(-0.5, 0.5, color=theme.grid, zorder=0)
        axes.plot(table["roc_auc"], places, "o", color=theme.accent, label=tr("ROC area"), clip_on=False)
        accuracy = table["balanced_accuracy"]
        axes.plot(
            accuracy, places, "D", ms=5, color=theme.contrast, label=tr("Balanced accuracy"), clip_on=False
        )
        step = -(-len(table) // _MOST_NAMED)
        axes.set_yticks(places[::step], [shorten(name, 20) for name in table["subject"][::step]])
        axes.set(xlim=(0, 1), ylim=(len(table) - 0.5, -0.5), xlabel=tr("Share (0.5 is chance)"))
        chart.figure.legend(loc="outside upper center")
    return chart


def model_grid_chart(compared: ModelRanking, theme: Theme) -> Chart:
    """The table of `compare_models`: feature sets down, models across."""
    table = compared.table
    sets, models = list(dict.fromkeys(table["features"])), list(dict.fromkeys(table["model"]))
    areas = table["roc_auc"].to_numpy(dtype=float).reshape(len(sets), len(models))
    texts = [
        "–" if np.isnan(area) else f"{fixed_text(area)}  ({100 * accuracy:.0f} %)"
        for area, accuracy in table[["roc_auc", "balanced_accuracy"]].to_numpy(dtype=float)
    ]
    with new_chart(theme, (8, 1.4 + 0.42 * len(sets))) as chart:
        axes, chart.data = chart.figure.subplots(), table
        _draw_cells(axes, np.nan_to_num(2 * areas - 1), np.reshape(texts, areas.shape).tolist(), theme)
        axes.set_xticks(range(len(models)), [tr(MODEL_NAMES[model]) for model in models])
        axes.set_yticks(range(len(sets)), map(_sets_name, sets))
        axes.xaxis.tick_top()
        axes.set_xlabel(tr("ROC area, with the balanced accuracy in brackets"))
    return chart


def roc_overlay_chart(compared: ModelRanking, theme: Theme) -> Chart:
    """A panel a model, with a pooled ROC curve for each choice of sets. The legend has what was selected."""
    table, curves = compared.table, compared.curves
    sets, models = list(dict.fromkeys(table["features"])), list(dict.fromkeys(table["model"]))
    lines = [
        Line2D(
            [],
            [],
            color=theme.series_colour(place),
            ls="-" if place < len(theme.series) else "--",
            label=label,
        )
        for place, label in enumerate(_curve_label(rows) for _, rows in table.groupby("features", sort=False))
    ]
    columns = 1 if table["selected"].any() else 2
    text_lines = sum(str(line.get_label()).count("\n") + 1 for line in lines) / columns
    with new_chart(theme, (10, 4.2 + 0.17 * text_lines)) as chart:
        panels = panel_grid(chart.figure, len(models), len(models), shared=True)
        for axes, model in zip(panels, models, strict=True):
            axes.plot([0, 1], [0, 1], color=theme.muted, linewidth=0.8, linestyle=":")
            for name, line in zip(sets, lines, strict=True):
                points = curves[(curves["features"] == name) & (curves["model"] == model)]
                rates = points["false_positive_rate"], points["true_positive_rate"]
                axes.plot(*rates, color=line.get_color(), ls=line.get_linestyle(), lw=1.5, clip_on=False)
            axes.set(xlim=(0, 1), ylim=(0, 1), xlabel=tr("1 − specificity (share)"))
            axes.set_title(tr(MODEL_NAMES[model]))
        panels[0].set_ylabel(tr("Sensitivity (share)"))
        title = tr("Feature sets, with the ROC area of each model")
        chart.figure.legend(handles=lines, loc="outside lower center", ncols=columns, title=title, fontsize=8)
        chart.data = curves
    return chart


def _curve_label(rows: pd.DataFrame) -> str:
    """One choice of sets: its areas, and what its best model selected."""
    areas = rows["roc_auc"].astype(float)
    label = _sets_name(rows["features"].iloc[0]) + ": "
    label += " / ".join(fixed_text(area) or "–" for area in areas)
    best = rows.loc[areas.fillna(0).idxmax()]
    if best["selected"]:
        names = "; ".join(feature_labels()[name] for name in best["selected"].split(","))
        label += ". " + tr(
            "{model} selected: {features}", model=tr(MODEL_NAMES[best["model"]]), features=names
        )
    return "\n".join(map(plain, textwrap.wrap(label, _LEGEND_LETTERS)))


def subject_grid_chart(compared: ModelRanking, theme: Theme) -> Chart:
    """Balanced accuracy with subjects down and feature sets across: a panel a model."""
    table = compared.subjects
    sets, models, everyone = (list(dict.fromkeys(table[name])) for name in ("features", "model", "subject"))
    subjects = everyone[:_MOST_NAMED]
    with new_chart(theme, (10, 2.6 + 0.22 * len(subjects))) as chart:
        panels, chart.data = panel_grid(chart.figure, len(models), len(models)), table
        for axes, model in zip(panels, models, strict=True):
            own = table[table["model"] == model].set_index(["subject", "features"])["balanced_accuracy"]
            shares = (
                own.reindex(pd.MultiIndex.from_product([subjects, sets])).to_numpy().reshape(-1, len(sets))
            )
            texts = [["–" if np.isnan(share) else f"{100 * share:.0f}" for share in row] for row in shares]
            _draw_cells(axes, np.nan_to_num(2 * shares - 1), texts, theme, size=8)
            axes.set_xticks(
                range(len(sets)), map(_sets_name, sets), rotation=40, ha="right", rotation_mode="anchor"
            )
            axes.set_yticks(range(len(subjects)), [shorten(name, 20) for name in subjects])
            axes.tick_params(labelleft=axes is panels[0], labelsize=8)
            axes.set_title(tr(MODEL_NAMES[model]))
        caption = tr("Balanced accuracy (%). 50 is chance; a dash means that a class was not tested.")
        if len(subjects) < len(everyone):
            caption += " " + tr(
                "The first {shown} of {count} subjects", shown=len(subjects), count=len(everyone)
            )
        chart.figure.supxlabel(caption)
    return chart


#: The figures of a comparison, by their names in `compare-models --plot`.
COMPARISON_CHARTS = {"table": model_grid_chart, "roc": roc_overlay_chart, "subjects": subject_grid_chart}


def _sets_name(sets: str) -> str:
    return tr("all five") if sets == ",".join(FEATURE_SETS) else sets.replace(",", ", ")


def _draw_cells(
    axes: Axes, shares: np.ndarray, texts: list[list[str]], theme: Theme, size: float = 10.5
) -> None:
    """A table whose cells are tinted by `shares`, from 0 to 1, never so deeply that the text is lost."""
    tints = LinearSegmentedColormap.from_list(
        "tints", [to_rgba(theme.accent, 0.04), to_rgba(theme.accent, 0.6)]
    )
    rows, columns = shares.shape
    edges = (np.arange(columns + 1) - 0.5, np.arange(rows + 1) - 0.5)
    axes.pcolormesh(*edges, shares, cmap=tints, vmin=0, vmax=1, edgecolors=theme.background, linewidth=2)
    for row, column in np.ndindex(rows, columns):
        axes.text(column, row, texts[row][column], ha="center", va="center", fontsize=size)
    axes.invert_yaxis()
    axes.grid(False)
    axes.spines[:].set_visible(False)
    axes.tick_params(length=0, labelcolor=theme.text, labelsize=9)
    axes.set_navigate(False)
