from dataclasses import replace

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

from hrvtoolbox.beats.edits import BeatEdits
from hrvtoolbox.errors import ReadError
from hrvtoolbox.figures.colours import LIGHT
from hrvtoolbox.figures.ecg_paper import draw_strip
from hrvtoolbox.figures.ecg_strip import ecg_chart
from hrvtoolbox.figures.interval_trace import recording_chart
from hrvtoolbox.figures.section_marks import label_colours
from hrvtoolbox.profile.settings.cleaning import CleaningSettings
from hrvtoolbox.recording import Ecg, Recording, Section
from hrvtoolbox.rhythm.review import Review, peak_near

NONE = CleaningSettings(method="none")


def spikes(sign=1.0, asked=None):
    """A day at 250 Hz with a spike at every whole second."""

    def samples(channel, first, stop):
        if asked is not None:
            asked.append(stop - first)
        return sign * (np.arange(first, stop) % 250 == 0)

    return Ecg(250.0, 250 * 86400, ("II",), samples)


def test_a_day_is_thinned_to_the_screen_without_losing_its_one_peak():
    rr_ms = np.full(100_000, 800.0)
    rr_ms[54_321], rr_ms[777] = 1234, 567
    axes = recording_chart(Review.of(Recording.from_intervals(rr_ms), NONE), quantity="ms").figure.axes[0]
    highest, _, lowest = axes.patches[0].get_data()
    assert (np.nanmax(highest), np.nanmin(lowest)) == (1234, 567)
    assert highest.size + sum(len(line.get_xdata()) for line in axes.lines) < 3000
    axes.set_xlim(600, 640)
    assert 567 in axes.lines[0].get_ydata()


def test_the_line_breaks_at_a_gap_and_at_an_excluded_range():
    whole = Recording.from_intervals([1000.0] * 30)
    broken = replace(whole, time_s=whole.time_s + 5 * (np.arange(30) >= 10), gap_before=np.arange(30) == 10)
    chart = recording_chart(Review.of(broken, NONE, BeatEdits().exclude(25, 27)))
    time_s = chart.figure.axes[0].lines[0].get_xdata()
    assert np.nanmax(np.diff(time_s)) == 1
    assert np.count_nonzero(~np.isnan(time_s)) == 28
    assert chart.table().query("reason == 'excluded'").time_s.tolist() == [26, 27]


def test_the_legend_counts_beats_and_not_the_intervals_that_they_spoil():
    rr_ms = [800.0] * 30 + [1600] + [800] * 30 + [500, 1100] + [800] * 30
    legend = (
        recording_chart(Review.of(Recording.from_intervals(rr_ms), CleaningSettings()))
        .figure.axes[0]
        .get_legend()
    )
    assert [text.get_text() for text in legend.get_texts()] == [
        "Normal (93)",
        "Premature (1)",
        "Rejected interval (1)",
    ]


@pytest.mark.parametrize("rr_ms", [[], [0], [800], [100] * 50, [800, 0, 1e9]])
def test_odd_recordings_and_labels_can_be_drawn(rr_ms):
    review = Review.of(Recording.from_intervals(rr_ms), CleaningSettings(repair=True))
    chart = recording_chart(review, sections=[Section("$x_{ <b>", 0, 1e6)])
    FigureCanvasAgg(chart.figure).draw()
    assert len(chart.table()) == len(rr_ms)


def test_the_ecg_strip_reads_only_what_it_shows():
    asked = []
    review = Review.of(Recording.from_intervals([1000.0] * 86400), NONE)
    chart = ecg_chart(spikes(asked=asked), [0], review, range_s=(50_000.5, 50_010.5))
    table = chart.table()
    assert max(asked) < 2600
    assert table.time_s[table.is_beat].tolist() == list(range(50_001, 50_011))
    assert (table.ecg_mv[table.is_beat] == 1).all()


def test_an_ecg_that_can_no_longer_be_read_says_so():
    def samples(*_):
        raise ReadError("a.dat", "The file is gone.")

    review = Review.of(Recording.from_intervals([1000.0] * 5), NONE)
    axes = ecg_chart(Ecg(250.0, 2500, ("II",), samples), [0], review).figure.axes[0]
    assert "The file is gone." in [text.get_text() for text in axes.texts]


@pytest.mark.parametrize("sign", [1, -1])
def test_a_beat_settles_on_the_peak_nearby_either_way_up(sign):
    assert peak_near(spikes(sign), 0, 7.03, 0.05) == 7
    assert peak_near(spikes(sign), 0, 7.503, 0.05) == 7.503


@pytest.mark.parametrize(("height_mv", "gain"), [(1, 10), (6, 5), (0.2, 20)])
def test_a_printed_strip_runs_at_25_mm_a_second_on_the_usual_grid(height_mv, gain):
    rhythm = Review.of(Recording.from_intervals([1000.0] * 60), NONE).series.rhythm
    axes = Figure(figsize=(175 / 25.4, 40 / 25.4)).add_axes((0, 0, 1, 1))
    assert draw_strip(axes, spikes(height_mv), [0], rhythm, 20.5) == gain
    assert (*axes.get_xlim(), *axes.get_ylim()) == pytest.approx((20.5, 27.5, 0, 40 / gain))
    large, trace = axes.lines[1:]
    times_s, levels_mv = large.get_xdata()[::3], large.get_ydata()[::3]
    assert np.diff(times_s[:35]) == pytest.approx(0.2)
    assert np.diff(levels_mv[35:]) == pytest.approx(0.5)
    assert np.ptp(trace.get_ydata()) == pytest.approx(height_mv)
    assert [text.get_text() for text in axes.texts].count("N") == 7


def test_a_section_has_the_colour_that_the_other_figures_give_it():
    review = Review.of(Recording.from_intervals([1000.0] * 60), NONE)
    axes = recording_chart(review, sections=[Section("drive", 30, 50), Section("rest", 0, 20)]).figure.axes[0]
    drawn = {
        one.get_paths()[0].vertices[0, 0]: to_hex(one.get_facecolor()[0])
        for one in axes.collections
        if one.get_paths()
    }
    colours = label_colours(["rest", "drive"], LIGHT)
    assert drawn == {0: colours["rest"], 30: colours["drive"]}
