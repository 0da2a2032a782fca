import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from hrvtoolbox.simulate.workbook_files import write_xlsx
from hrvtoolbox_ui.dialogs.import_preview import ImportPreview


@pytest.fixture
def opened(window, settle, tmp_path):
    def open_preview(name):
        window.session.add_paths([str(tmp_path)])
        settle()
        dialog = ImportPreview(window.session, window.session.entry(str(tmp_path / name)), window)
        dialog.show()
        settle()
        return dialog

    return open_preview


def test_a_clicked_column_is_read_in_every_file_like_it(qtbot, window, settle, opened, tmp_path):
    for name, heading in (("a.csv", "<b>x,right"), ("b.csv", "<b>x,right"), ("other.csv", "up,down")):
        (tmp_path / name).write_text(f"{heading}\n" + "790,990\n810,1010\n" * 30)
    dialog = opened("a.csv")
    assert "which column" in dialog.outcome.text()
    assert not dialog.apply_button.isEnabled()
    assert dialog.rows.horizontalHeaderItem(0).text() == "1: <b>x"

    cell = dialog.rows.visualItemRect(dialog.rows.item(0, 1)).center()
    qtbot.mouseClick(dialog.rows.viewport(), Qt.MouseButton.LeftButton, pos=cell)
    settle()
    assert "60 intervals over 1 min 0 s, typically 1000 ms (60 beats a minute)" in dialog.outcome.text()
    qtbot.keyClick(dialog.to_all, Qt.Key.Key_Space)
    qtbot.mouseClick(dialog.apply_button, Qt.MouseButton.LeftButton)
    settle()
    assert window.session.table["mean_nn_ms"].tolist()[:2] == [1000, 1000]
    assert window.session.table["status"].iloc[2] == "error"
    window.session.undo_stack.undo()
    assert not any(entry.reading for entry in window.session.entries)


def test_a_sheet_is_chosen_and_a_rate_typed_with_a_decimal_comma(qtbot, window, settle, opened, tmp_path):
    samples = [[201 * beat] for beat in range(1, 62)]
    write_xlsx({"Rest": [["RR"], [800], [810], [790]], "Peaks": samples}, tmp_path / "book.xlsx")
    dialog = opened("book.xlsx")
    qtbot.keyClick(dialog.findChild(QWidget, "input.sheet"), Qt.Key.Key_End)
    settle()
    assert "sample numbers" in dialog.outcome.text()

    rate = dialog.findChild(QWidget, "input.sampling_rate")
    qtbot.keyClicks(rate, "x")
    assert rate.property("invalid")
    qtbot.keyClick(rate, Qt.Key.Key_Backspace)
    qtbot.keyClicks(rate, "100,5")
    settle()
    assert "typically 2000 ms" in dialog.outcome.text()
    qtbot.keyClick(rate, Qt.Key.Key_Return)
    assert window.session.entries[0].reading == {"input.sheet": "Peaks", "input.sampling_rate": 100.5}
