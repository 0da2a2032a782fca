import pytest
from matplotlib.figure import Figure

from hrvtoolbox.figures.chart import tick_decades


def labels_between(low, high):
    axes = Figure().subplots(subplot_kw={"xscale": "log"})
    tick_decades(axes.xaxis)
    axes.set_xlim(low, high)
    return [label.get_text() for label in axes.get_xticklabels() if low <= label.get_position()[0] <= high]


@pytest.mark.parametrize(
    ("low", "high", "labels"),
    [
        (0.005, 2, ["10⁻²", "10⁻¹", "10⁰"]),
        (0.015, 0.09, ["0.02", "0.05"]),
        (40, 300, ["50", "100", "200"]),
    ],
)
def test_a_logarithmic_axis_has_finer_labels_where_decades_are_too_few(low, high, labels):
    assert labels_between(low, high) == labels


def test_a_logarithmic_axis_has_labels_even_between_two_and_five():
    assert {"0.25", "0.3", "0.35"} <= set(labels_between(0.205, 0.395))
