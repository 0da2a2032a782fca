from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import wfdb
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QPushButton

from hrvtoolbox.analysis import Source, measure_source
from hrvtoolbox.profile import load_profile
from hrvtoolbox.recording import Recording
from hrvtoolbox.simulate.ecg import simulate_ecg
from hrvtoolbox.study.study import Study
from hrvtoolbox.study.study_file import open_study, save_study
from hrvtoolbox.tables.analyze import analyze
from hrvtoolbox_ui.tabs.recording.dialogs import LabelDialog

LEFT, SHIFT, Key = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ShiftModifier, Qt.Key
PLAIN = Qt.KeyboardModifier.NoModifier
#: A missed beat ends at 102 s and an ectopic one at 200.6 s; from 300 s the heart beats every 0.9 s.
RR_MS = [1000] * 100 + [2000] + [1000] * 98 + [600, 1400] + [1000] * 98 + [900] * 200


class Hands:
    """Works the tab as a person does."""

    def __init__(self, window, settle, path):
        self.session, self.settle, self.path = window.session, settle, str(path)
        source, profile, families = Source(self.path), load_profile(), ("time", "rhythm")
        self.session.open(Study.of([source], [measure_source(source, profile, families)], profile, families))
        self.tab = window.tabs.open("Review")
        window.activateWindow()
        settle()

    def at(self, plot, time_s, height=0.5):
        area = plot.surface.area
        return QPoint(round(plot.surface.x_of(time_s)), round(area.bottom() - height * area.height()))

    def click(self, plot, time_s, height=0.5):
        QTest.mouseClick(plot.glass, LEFT, pos=self.at(plot, time_s, height))
        self.settle()

    def drag(self, plot, from_s, to_s, height=0.5, held=PLAIN):
        start, end = self.at(plot, from_s, height), self.at(plot, to_s, height)
        QTest.mousePress(plot.glass, LEFT, held, start)
        QTest.mouseMove(plot.glass, end)
        QTest.mouseRelease(plot.glass, LEFT, held, end)
        self.settle()

    def wheel(self, plot, time_s, notches):
        at = QPointF(self.at(plot, time_s))
        turn = QPoint(0, 120 * notches)
        none, phase = Qt.MouseButton.NoButton, Qt.ScrollPhase.NoScrollPhase
        QApplication.sendEvent(plot.glass, QWheelEvent(at, at, QPoint(), turn, none, PLAIN, phase, False))
        self.settle()

    def type(self, plot, key, held=PLAIN):
        plot.glass.setFocus()
        QTest.keyClick(plot.glass, key, held)
        self.settle()

    def press(self, text, within=None):
        buttons = (within or self.tab).findChildren(QPushButton)
        QTest.mouseClick(next(one for one in buttons if one.text() == text and one.isVisible()), LEFT)
        self.settle()

    def label(self, text):
        self.press("Label…")
        dialog = self.tab.findChild(LabelDialog)
        dialog.name.clearEditText()
        QTest.keyClicks(dialog.name, text)
        self.press("OK", dialog)

    def pick(self, kind):
        kinds = self.tab.events.kinds
        (item,) = kinds.findItems(kind, Qt.MatchFlag.MatchExactly)
        QTest.mouseClick(kinds.viewport(), LEFT, pos=kinds.visualItemRect(item).center())
        self.settle()

    def key(self, key):
        """Wherever the keyboard is."""
        QTest.keyClick(QApplication.focusWidget(), key)
        self.settle()

    def turn_to(self, page):
        bar = self.tab.side.tabBar()
        QTest.mouseClick(bar, LEFT, pos=bar.tabRect(self.tab.side.indexOf(page)).center())
        self.settle()

    def undo(self):
        """Gives the name of the step that was taken back."""
        name = self.session.undo_stack.undoText()
        self.session.undo_stack.undo()
        self.settle()
        return name

    @property
    def counts(self):
        items = self.tab.events.kinds.findItems("", Qt.MatchFlag.MatchContains)
        return {item.text(0): int(item.text(1)) for item in items}

    def result(self, column):
        return self.session.table[column].iloc[0]

    @property
    def said(self):
        return self.tab.commands.chosen.text()


def written_ecg(folder, recording):
    ecg = simulate_ecg(recording, n_leads=2)
    leads = np.column_stack([ecg.samples(lead, 0, ecg.n_samples) for lead in range(2)])
    wfdb.wrsamp("e", ecg.rate_hz, ["mV"] * 2, ["I", "II"], leads, fmt=["16"] * 2, write_dir=str(folder))
    return folder / "e.hea"


def with_ventricular_beats(*middle_ms):
    """Five ventricular beats, 10 s apart, then the given intervals, and 15 s of sinus rhythm."""
    rr_ms = ([1000.0] * 8 + [600, 1400]) * 5 + [*middle_ms] + [1000] * 15
    return replace(Recording.from_intervals(rr_ms), labels=np.where(np.array(rr_ms) == 600, "V", "N"))


@pytest.fixture
def hands(window, settle, tmp_path):
    np.savetxt(tmp_path / "rr.txt", RR_MS, fmt="%d")
    return Hands(window, settle, tmp_path / "rr.txt")


def test_marked_beats_are_listed_unmarked_and_marked_and_undo_takes_it_back(hands):
    plot = hands.tab.intervals
    hands.pick("Rejected interval")
    assert hands.said == "0:01:42  ·  2000 ms  ·  30 bpm  ·  Missed beat"
    hands.press("Accept RR")
    assert ("Normal, by hand" in hands.said, hands.result("n_nn")) == (True, 497)
    hands.click(plot, 130, height=0.95)
    hands.type(plot, Key.Key_M)
    assert hands.said == "0:02:10  ·  1000 ms  ·  60 bpm  ·  Rejected by hand"
    hands.session.undo_stack.undo()
    hands.settle()
    assert hands.said.endswith("Normal")
    QTest.mouseMove(plot.glass, hands.at(plot, 120, height=0.95))
    assert plot.readout.text().startswith("0:02:00  ·  1000 ms")


def test_an_excluded_range_leaves_the_results_and_the_study_carries_it(hands, tmp_path):
    plot = hands.tab.intervals
    hands.drag(plot, 290, 480)
    hands.press("Exclude")
    assert hands.result("mean_nn_ms") == 1000
    save_study(hands.session.study, tmp_path / "a.hrvstudy")
    assert analyze(open_study(tmp_path / "a.hrvstudy").entries, jobs=1).mean_nn_ms[0] == 1000
    hands.type(plot, Key.Key_Escape)
    hands.click(plot, 400)
    hands.press("Include")
    assert hands.result("n_intervals") == len(RR_MS)


def test_a_range_is_analysed_beside_the_whole_and_exported(hands, person, tmp_path):
    hands.drag(hands.tab.intervals, 310, 470)
    hands.press("Analyse…")
    person.files = [(tmp_path / "range.csv", "Standard")]
    hands.press("Export…", hands.tab.measures)
    mean = pd.read_csv(tmp_path / "range.csv", index_col="measure").loc["mean_nn_ms"]
    assert float(mean["range"]) == 900
    assert float(mean["whole"]) == pytest.approx((296 * 1000 + 200 * 900) / 496)


def test_sections_are_drawn_renamed_and_never_overlap(hands, person):
    plot = hands.tab.intervals
    hands.drag(plot, 20, 150)
    hands.label("rest")
    hands.type(plot, Key.Key_Escape)
    hands.drag(plot, 300, 151)
    hands.label("$x_ <b>")
    first, second = hands.session.current.sections
    assert (first.label, second.label, second.start_s) == ("rest", "$x_ <b>", first.end_s)
    hands.click(plot, 80, height=0.98)
    hands.label("sitting")
    hands.drag(plot, 100, 200)
    hands.label("across")
    assert "overlap" in person.told[-1]
    assert [section.label for section in hands.session.current.sections] == ["sitting", "$x_ <b>"]


def test_zoom_and_pan_are_shared_and_the_saved_data_is_what_is_in_view(hands, person, tmp_path):
    plot, session = hands.tab.intervals, hands.session
    hands.wheel(plot, 240, 2)
    start_s, end_s = session.time_range
    assert (end_s - start_s, start_s + end_s) == pytest.approx((480 * 0.49, 480), abs=1)
    session.set_time_range((100, 200))
    hands.settle()
    assert plot.surface.axes.get_xlim() == (100, 200)
    hands.drag(plot, 150, 130)
    hands.type(plot, Key.Key_Right)
    assert session.time_range == pytest.approx((130, 230), abs=0.2)
    hands.drag(plot, 150, 160, held=SHIFT)
    assert "lasts 0:00:10" in hands.said
    person.files = [(tmp_path / "view.csv", "Standard")]
    plot.save_data()
    hands.settle()
    assert pd.read_csv(tmp_path / "view.csv").time_s.between(129, 231).all()
    hands.type(plot, Key.Key_Home)
    assert session.time_range is None


def test_beats_are_deleted_added_and_moved_on_the_ecg(window, settle, tmp_path):
    hands = Hands(window, settle, written_ecg(tmp_path, Recording.from_intervals([1000.0] * 60)))
    strip, count = hands.tab.ecg, hands.result("n_intervals")
    start_s = strip.range_s[0]
    hands.wheel(strip, 5, -20)
    assert strip.range_s[0] == pytest.approx(start_s + 2 * strip.width_s)
    assert strip.surface.area.width() / strip.logicalDpiX() * 25.4 / strip.width_s == pytest.approx(
        25, rel=0.01
    )
    beat_s = hands.tab.focus.beat_near(strip.middle_s)
    hands.click(strip, beat_s)
    hands.press("Delete the beat")
    assert ("Missed beat" in hands.said, hands.result("n_intervals")) == (True, count - 1)
    QTest.mouseDClick(strip.glass, LEFT, pos=hands.at(strip, beat_s + 0.04))
    settle()
    assert hands.session.current.edits.added_s == pytest.approx([beat_s], abs=0.005)
    hands.drag(strip, beat_s, beat_s - 0.3, height=0.97, held=SHIFT)
    assert hands.session.current.edits.added_s == pytest.approx([beat_s - 0.3], abs=0.02)
    assert "Unclassified beat" in hands.said
    hands.drag(strip, beat_s - 0.3, beat_s, height=0.97)
    assert hands.said.endswith("Normal")

    other = 1 - strip.lead.currentIndex()
    QTest.keyClick(strip.lead, Key.Key_Down if other else Key.Key_Up)
    settle()
    hands.press("Find the beats in this lead")
    assert hands.session.load(hands.session.current).recording.header.channel == ("I", "II")[other]
    assert not hands.tab.use_lead.isVisible()


def test_episodes_are_listed_worst_first_and_are_judged_by_keys(window, settle, tmp_path):
    calm = [1000] * 100
    np.savetxt(
        path := tmp_path / "rr.txt", [*calm, 3500, *calm, *[400] * 5, 1500, *calm, 4500, *calm], fmt="%d"
    )
    hands = Hands(window, settle, path)
    assert hands.counts.items() >= {"All episodes": 3, "Pause": 2, "Run of premature beats": 1}.items()
    hands.tab.show_events()
    assert hands.said.startswith("Pause or lost signal: intervals alone cannot tell  ·  0:05:07  ·  4.5 s")
    assert hands.session.time_range == pytest.approx((307 + 2.25 - 60, 307 + 2.25 + 60))
    hands.key(Key.Key_Delete)
    assert (hands.result("pauses"), hands.result("longest_pause_s")) == (1, 3.5)
    assert "5 at 150 bpm" in hands.said
    hands.key(Key.Key_C)
    assert hands.said.startswith("Probably lost signal")
    hands.pick("Run of premature beats")
    assert hands.said.endswith("confirmed by you")
    hands.key(Key.Key_V)
    assert hands.counts["Ventricular beat"] == 5
    hands.pick("Rejected episode")
    hands.press("Confirm")
    assert hands.result("pauses") == 2
    assert [hands.undo().removesuffix(" (rr.txt)") for _ in range(4)] == [
        "Confirm: Pause, 0:05:07",
        "Relabel 5 beats as V",
        "Confirm: Run of premature beats, 0:03:24",
        "Reject: Pause, 0:05:07",
    ]


def test_an_episode_is_added_and_resized_and_the_study_carries_it(hands, tmp_path):
    plot = hands.tab.intervals
    hands.drag(plot, 310, 430)
    hands.press("Add an episode…")
    menu = hands.tab.commands.episode_kinds
    chosen = next(action for action in menu.actions() if action.text() == "Atrial fibrillation")
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(chosen).center())
    hands.tab.activateWindow()
    hands.settle()
    assert hands.result("af_longest_min") == pytest.approx(2, abs=0.03)
    hands.drag(plot, 430, 370)
    assert hands.result("af_longest_min") == pytest.approx(1, abs=0.03)
    assert hands.said.endswith("confirmed by you")
    hands.click(plot, 280)
    beat_s = hands.tab.focus.beat_s
    hands.type(plot, Key.Key_B)
    assert hands.result("af_longest_min") == pytest.approx((370 - beat_s) / 60, abs=0.03)
    hands.type(plot, Key.Key_Escape)
    hands.click(plot, 340, height=0.01)
    assert hands.said.startswith("Atrial fibrillation")
    save_study(hands.session.study, tmp_path / "a.hrvstudy")
    assert analyze(open_study(tmp_path / "a.hrvstudy").entries, jobs=1).af_episodes[0] == 1


@pytest.mark.parametrize("by_labels", [False, True])
def test_one_key_relabels_a_group_of_shapes(window, settle, tmp_path, by_labels):
    path = written_ecg(tmp_path, recording := with_ventricular_beats())
    if by_labels:
        samples = np.round(250 * recording.time_s).astype(int)
        wfdb.wrann("e", "atr", samples, recording.labels.tolist(), write_dir=str(tmp_path))
    hands = Hands(window, settle, path.with_suffix(".atr") if by_labels else path)
    hands.turn_to(hands.tab.shapes)
    tiles = hands.tab.shapes.tiles
    (group,) = tiles.findItems("V 5", Qt.MatchFlag.MatchExactly)
    QTest.mouseClick(tiles.viewport(), LEFT, pos=tiles.visualItemRect(group).center())
    tiles.setFocus()
    hands.key(Key.Key_J)
    assert hands.tab.ecg.middle_s == pytest.approx(18.6, abs=0.05)
    hands.key(Key.Key_S)
    assert (group.text(), hands.result("v_beats"), hands.result("s_beats")) == ("S 5", 0, 5)
    hands.undo()
    assert (group.text(), hands.result("v_beats")) == ("V 5", 5)


def test_beats_are_selected_on_the_poincare_plot(window, settle, tmp_path):
    np.savetxt(path := tmp_path / "rr.txt", with_ventricular_beats().rr_ms, fmt="%d")
    hands = Hands(window, settle, path)
    hands.turn_to(cloud := hands.tab.cloud)
    corners_ms = [(500, 1300), (700, 1300), (700, 1500), (500, 1500)]
    corners = [QPointF(*place).toPoint() for place in cloud.to_pixels().transform(corners_ms)]
    QTest.mousePress(cloud.glass, LEFT, pos=corners[0])
    for corner in corners[1:]:
        QTest.mouseMove(cloud.glass, corner)
    QTest.mouseRelease(cloud.glass, LEFT, pos=corners[-1])
    assert hands.said == "Selected beats: 1 of 5 is shown  ·  Premature (5)"
    hands.type(cloud, Key.Key_V)
    assert hands.counts["Ventricular beat"] == 5
    hands.turn_to(hands.tab.events)
    hands.pick("Ventricular beat")
    hands.type(hands.tab.intervals, Key.Key_Q)
    hands.press("Next")
    assert (hands.tab.focus.beat_s, hands.tab.events.place.text()) == (pytest.approx(18.6), "1 of 4")


def test_a_beat_added_in_a_pause_is_not_a_normal_one(window, settle, tmp_path):
    hands = Hands(window, settle, written_ecg(tmp_path, with_ventricular_beats(1000, 1000, 2000)))
    normal = hands.result("n_nn")
    hands.pick("Rejected interval")
    hands.press("Add a beat")
    assert "Unclassified beat" in hands.said
    assert hands.result("n_nn") <= normal


def test_a_gap_is_an_event_at_which_the_ecg_is_shown(window, settle, tmp_path):
    whole = Recording.from_intervals([1000.0] * 60)
    broken = replace(whole, time_s=whole.time_s + 20 * (np.arange(60) >= 30), gap_before=np.arange(60) == 30)
    hands = Hands(window, settle, written_ecg(tmp_path, broken))
    hands.pick("Gap")
    start_s, end_s = hands.tab.ecg.range_s
    assert start_s < 29 < 32 < end_s
