"""What a doctor must read is whole on a screen 1366 wide, in every language."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton

from hrvtoolbox.beats.edits import BeatEdits
from hrvtoolbox.patients.record import PatientRecord
from hrvtoolbox.study.study import Entry
from hrvtoolbox.system import language
from hrvtoolbox.system.language import LANGUAGES, render, tr
from tests.ui.test_every_tab import study_of, written


@pytest.fixture(params=LANGUAGES, autouse=True)
def each_language(request, monkeypatch):
    monkeypatch.setattr(language, "_program_language", request.param)


def test_the_main_finding_is_in_sight_and_whole(window, settle, tmp_path):
    path = written(tmp_path / "a.txt")
    study = study_of(Entry(path, record=PatientRecord(age=71, name="Małgorzata Wiśniewska")))
    result = study.results[path]
    values = result.values | {"af_episodes": 22, "af_burden_pct": 45.0, "af_longest_min": 38.0}
    window.session.open(replace(study, results={path: replace(result, values=values)}))
    table = window.tabs.open("Patients").table
    settle()
    cell = table.visualRect(table.model().index(0, table.results.columns.index("findings")))
    sentence = render(window.session.findings(path)[0].sentence)
    flags = Qt.TextFlag.TextWordWrap if table.wordWrap() else 0
    assert "45" in sentence
    assert table.viewport().rect().contains(cell)
    assert cell.contains(table.fontMetrics().boundingRect(cell.adjusted(3, 0, -3, 0), flags, sentence))


def test_the_table_opens_on_the_worst_patient_and_follows_only_a_choice(window, settle, tmp_path):
    study = study_of(Entry(path := written(tmp_path / "a.txt")))
    well = study.results[path]
    ill = replace(well, values=well.values | {"af_episodes": 1, "af_burden_pct": 9.0, "af_longest_min": 1.0})
    results = {path: well} | {written(tmp_path / f"b{number}.txt"): ill for number in range(30)}
    window.session.open(replace(study, entries=tuple(map(Entry, results)), results=results))
    table = window.tabs.open("Patients").table
    settle()
    assert (table.currentIndex().row(), table.rows_in_view()[0]) == (30, 0)
    window.session.select(table.results.path(29))
    settle()
    assert 29 in table.rows_in_view()


def test_review_cuts_neither_the_names_of_events_nor_its_buttons(window, settle, tmp_path):
    edits = BeatEdits().add_episode("fast_run", 20, 30).add_episode("af", 100, 250).exclude(50, 60)
    path = written(tmp_path / "a.txt", [800] * 100 + [2400] + [800] * 300)
    window.session.open(study_of(Entry(path, edits=edits)))
    tab = window.tabs.open("Review")
    settle()
    table = tab.events.table
    names = [table.model().index(row, 0).data() for row in range(table.model().rowCount())]
    assert f"✓ {tr('Run of premature beats')}" in names
    assert max(map(table.fontMetrics().horizontalAdvance, names)) < table.columnWidth(0)
    tab.focus.choose_range(5, 300)
    settle()
    buttons = [one for one in tab.commands.findChildren(QPushButton) if one.isVisible()]
    assert {tr("Reject RR"), tr("Accept RR"), tr("Include")} <= {one.text() for one in buttons}
    assert all(one.fontMetrics().horizontalAdvance(one.text()) + 8 < one.width() for one in buttons)
    assert window.width() == 1366
