"""Nothing that the user types or undoes is lost or hidden."""

from dataclasses import replace

from PySide6.QtCore import QLocale, Qt
from PySide6.QtWidgets import QApplication, QLineEdit

from hrvtoolbox.figures.colours import CODE_NAMES, code_letter
from hrvtoolbox.study.study import Entry
from hrvtoolbox.system.language import using_language
from hrvtoolbox_ui.tabs.study.groups.editor import GroupEditor
from hrvtoolbox_ui.widgets.controls import NumberBox
from tests.ui.test_every_tab import study_of, written
from tests.ui.test_main_window import shown


def open_files(window, settle, folder, *names):
    for name in names:
        (folder / name).parent.mkdir(exist_ok=True)
    paths = [written(folder / name) for name in names]
    window.session.open(study_of(*map(Entry, paths)))
    window.activateWindow()
    settle()
    return paths


def test_thresholds_that_are_in_order_only_together_are_all_taken(window, settle, qtbot, tmp_path):
    open_files(window, settle, tmp_path, "a.txt")
    page = window.tabs.open("Thresholds")
    settle()
    page.findChild(QLineEdit).setFocus(Qt.FocusReason.TabFocusReason)
    for text in ("80", "85", "90"):
        qtbot.keyClicks(QApplication.focusWidget(), text + "\t")
        settle()
        assert page.fields.refusal.isHidden()
    assert window.session.profile.score.gauss.fm.thresholds == (80, 85, 90)


def test_undo_shows_and_names_the_recording_that_it_changes(window, settle, tmp_path):
    first, second = open_files(window, settle, tmp_path, "a.txt", "b.txt")
    window.session.update_entries({second: {"comment": "x"}}, "Comment")
    window.session.select(first)
    window.session.undo_stack.undo()
    assert window.session.current.path == second
    assert window.status.currentMessage() == "Undone: Comment (b.txt)"


def test_a_file_that_was_not_found_is_analysed_when_it_is_back(window, settle, tmp_path):
    window.session.open(study_of(Entry(path := str(tmp_path / "a.txt"))))
    settle()
    assert (window.session.status(path), window.banner.isVisible()) == ("error", True)
    written(tmp_path / "a.txt")
    window.banner.check_files()
    settle()
    assert window.session.result(path).values["mean_nn_ms"] > 0
    assert window.banner.isHidden()


def test_a_cancelled_analysis_goes_on_at_a_click(window, settle, tmp_path):
    window.session.open(replace(study_of(Entry(path := written(tmp_path / "a.txt"))), results={}))
    window.status.cancel.click()
    settle()
    assert window.status.resume.isVisible()
    window.status.resume.click()
    settle()
    assert window.session.result(path).values
    assert window.status.resume.isHidden()


def test_groups_come_from_folders_or_fill_a_selection(window, settle, tmp_path):
    open_files(window, settle, tmp_path, "ill/a.txt", "ill/b.txt", "well/c.txt")
    editor = GroupEditor(window, window.session)
    editor.from_folders.click()
    assert [entry.group for entry in window.session.entries] == ["ill", "ill", "well"]
    editor.table.selectColumn(1)
    editor.table.model().setData(editor.table.model().index(0, 1), "all")
    assert [entry.group for entry in window.session.entries] == ["all"] * 3


def test_french_has_its_own_letters_and_a_decimal_comma(qtbot):
    with using_language("fr"):
        assert "".join(map(code_letter, CODE_NAMES)) == "VJOR"
        box = NumberBox("", 0, 9)
        box.selectAll()
        qtbot.keyClicks(box, "1.5\r")
        assert (box.value(), box.text()) == (1.5, "1,50")


def test_one_click_leaves_a_duplicate_out_of_a_comparison(window, settle, tmp_path):
    paths = [written(tmp_path / f"{n}.txt", [800, 820 + n % 5, 790] * 150) for n in range(6)]
    window.session.open(study_of(*(Entry(path, group="AB"[n % 2]) for n, path in enumerate(paths))))
    page = window.tabs.open("Groups")
    settle()
    page.compare_button.click()
    settle()
    assert page.doubts.texts["duplicate"].text().endswith(": 5.txt.")
    assert len(page.outcome.values) == 6
    page.doubts.boxes["duplicate"].click()
    settle()
    assert len(page.outcome.values) == 5


def test_english_shows_decimal_points_in_any_region_and_takes_a_comma(
    window, settle, qtbot, tmp_path, monkeypatch
):
    monkeypatch.setattr(QLocale, "system", lambda: QLocale(QLocale.Language.German))
    (path,) = open_files(window, settle, tmp_path, "a.txt")
    sdnn_ms = window.session.result(path).values["sdnn_ms"]
    assert shown(window.tabs.open("Patients"), "sdnn_ms") == [f"{sdnn_ms:.1f}"]
    box = NumberBox("Weight", 0, 10)
    box.selectAll()
    qtbot.keyClicks(box, "2,5\r")
    assert (box.value(), box.text()) == (2.5, "2.50")
