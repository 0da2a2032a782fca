"""The Summary and the Visits of the Patient workspace."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel

import hrvtoolbox
from hrvtoolbox.figures.section_marks import label_colours
from hrvtoolbox.recording import Section
from hrvtoolbox.views.kept import kept_baseline
from hrvtoolbox_ui.dialogs.reports.pages import page_count
from hrvtoolbox_ui.tabs.patient.parts import CentileBar, FindingLink
from hrvtoolbox_ui.tabs.patient.visits_report import VisitsReport


def words(widget):
    return " ".join(label.text() for label in widget.findChildren(QLabel) if label.isVisible())


def type_in(field, text):
    field.selectAll()
    QTest.keyClicks(field, text)
    QTest.keyClick(field, Qt.Key.Key_Return)


@pytest.fixture
def summary_of(window, settle, tmp_path):
    """Opens a sine wave of intervals for each (minutes, SDNN), and gives the Summary page."""

    def open_them(*shapes):
        for number, (minutes, sdnn_ms) in enumerate(shapes):
            rr_ms = 1000 + sdnn_ms * np.sqrt(2) * np.sin(np.arange(60 * minutes) * 2 * np.pi / 20)
            np.savetxt(tmp_path / f"visit{number}.txt", rr_ms, fmt="%.3f")
        window.session.add_paths([str(tmp_path / f"visit{number}.txt") for number in range(len(shapes))])
        settle()
        page = window.tabs.open("Summary")
        settle()
        return page

    return open_them


def test_a_rigid_heart_looks_ill_and_a_typed_age_brings_centiles(summary_of, settle):
    page = summary_of((19 * 60, 20.5))
    assert "▲ SDNN 20 ms: severely reduced." in words(page.findings)
    assert "cannot be read as low stress" in words(page.scores)
    assert "Centiles need the patient’s age." in words(page.measures)
    type_in(page.form.age, "old")
    assert "is not an age" in words(page.form)
    assert page.form.age.text() == "old"
    type_in(page.form.age, "54")
    settle()
    assert "under the 5th centile" in words(page.measures)
    assert any(bar.isVisible() for bar in page.findChildren(CentileBar))
    assert page.area.verticalScrollBar().maximum() == 0


def test_the_summary_outlives_its_file_and_a_failed_file_does_not_reassure(summary_of, window, settle):
    page, session = summary_of((5, 30), (0, 0)), window.session
    study = session.study
    moved, failed = (entry.path for entry in study.entries)
    Path(moved).unlink()
    session.select(failed)
    settle()
    assert "nothing is known of this patient" in words(page)
    assert not page.report.isEnabled()
    session.select(moved)
    settle()
    assert "SDNN 30.1 ms" in words(page.measures)  # 30 times the root of 300 over 299.
    assert "Too short for a stress score" in words(page.scores)


def test_a_click_on_a_finding_lists_its_events(window, settle, tmp_path):
    np.savetxt(tmp_path / "ectopic.txt", ([800, 810, 790, 805] * 5 + [500, 1100]) * 20)
    window.session.add_paths([str(tmp_path / "ectopic.txt")])
    settle()
    page = window.tabs.open("Summary")
    settle()
    link = next(one for one in page.findChildren(FindingLink) if "Premature beats" in one.text())
    QTest.mouseClick(link, Qt.MouseButton.LeftButton)
    settle()
    assert not page.isVisible()
    assert window.tabs.open("Review").events.kind == "E"


def test_a_section_has_the_colour_that_it_has_in_the_study(summary_of, window):
    summary_of((5, 30), (5, 20))
    session, (rest, drive) = window.session, (Section("rest", 0, 100), Section("drive", 100, 200))
    first, second = (entry.path for entry in session.entries)
    session.update_entries({first: {"sections": (rest, drive)}, second: {"sections": (drive,)}}, "")
    window.set_theme("dark")
    alone, together = (label_colours(labels, session.theme) for labels in (["drive"], ["rest", "drive"]))
    assert alone["drive"] == together["drive"] != together["rest"]


def test_one_patient_id_makes_visits_with_the_change_from_a_chosen_baseline(
    summary_of, window, settle, person, tmp_path
):
    summary, session = summary_of((5, 30), (5, 20)), window.session
    page = window.tabs.open("Visits")
    settle()
    assert "same patient ID" in words(page)
    window.tabs.open("Summary")
    for entry, day in zip(session.entries, ("2024-06-01", "2024-03-01"), strict=True):
        session.select(entry.path)
        settle()
        type_in(summary.form.subject, "A7")
        type_in(summary.form.start, day)
    window.tabs.open("Visits")
    settle()
    assert page.table.source.frame.loc["sdnn_ms", "Visit 2"].endswith("(+10.0; +50\u00a0%)")
    QTest.keyClick(page.baseline, Qt.Key.Key_Down)
    settle()
    assert page.table.source.frame.loc["sdnn_ms", "Visit 1"].endswith("(−10.0; −33\u00a0%)")
    hrvtoolbox.save_study(session.study, tmp_path / "visits.hrvstudy")
    reopened = hrvtoolbox.open_study(tmp_path / "visits.hrvstudy")
    assert kept_baseline(reopened, reopened.results) == session.entries[0].path

    person.files.append(tmp_path / "visits.csv")
    QTest.mouseClick(page.export, Qt.MouseButton.LeftButton)
    settle()
    assert pd.read_csv(tmp_path / "visits.csv")["days"].tolist() == [-92, 0]
    dialog = VisitsReport(session, page.visits, {e.path: "visit" for e in session.entries}, window)
    settle()
    assert dialog.status.text() == "Pages: 1."
    dialog.reject()

    pair = window.tabs.open("Two patients")
    settle()
    assert {"mean_nn_ms", "sdnn_ms", "rmssd_ms", "triangular_index", "tinn_ms"} <= set(
        pair.table.source.frame["measure"]
    )


def test_many_visits_with_long_findings_print_on_one_page(tmp_path):
    table = pd.DataFrame(
        {"file": list("abcdefghi"), "sdnn_ms": range(9), "findings": "A long finding. " * 200}
    )
    hrvtoolbox.visits_report(hrvtoolbox.visits(table), tmp_path / "visits.pdf")
    assert page_count((tmp_path / "visits.pdf").read_bytes()) == 1
