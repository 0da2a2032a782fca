"""What differs on Windows, tried on any system."""

import sys
from pathlib import PureWindowsPath

import pytest

from hrvtoolbox_ui.app import application
from hrvtoolbox_ui.dialogs import prompts


class AbsentWindowsPath(PureWindowsPath):
    def exists(self):
        return False


@pytest.fixture
def windows_paths(monkeypatch):
    monkeypatch.setattr(prompts, "Path", AbsentWindowsPath)
    monkeypatch.setattr(prompts, "_last_folder", lambda: r"C:\Holter")


def test_the_switch_interval_is_not_rounded_to_no_milliseconds(qapp, monkeypatch):
    intervals_s = []
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        patch.setattr(sys, "setswitchinterval", intervals_s.append)
        application()
    assert [int(1000 * interval_s) for interval_s in intervals_s] == [1]


def test_another_kind_of_file_replaces_the_proposed_ending(windows_paths, person):
    person.files = [("C:/Holter/results.xlsx", "Text")]
    chosen = prompts.ask_save(None, "", "results", {"Workbook": ".xlsx", "Text": ".csv"})
    assert chosen == (r"C:\Holter\results.csv", "Text")


def test_chosen_paths_are_spelt_as_those_of_the_study_are(windows_paths, person):
    person.files = ["C:/Holter/a"] * 3
    chosen = [prompts.ask_open(None, ""), prompts.ask_folder(None, ""), *prompts.ask_open_many(None, "")]
    assert chosen == [r"C:\Holter\a"] * 3
