"""The window as a new user meets it."""

from collections.abc import Iterator

from hrvtoolbox.views.demo_study import demo_study
from hrvtoolbox_ui.dialogs.profile_editor import ProfileEditor

from .stage import Stage


def scenes(stage: Stage) -> Iterator[str]:
    stage.session.open(demo_study(stage.scratch / "whole-demo"))
    stage.settle()
    stage.open("Patients")
    yield "results"
    stage.subject = ProfileEditor(stage.session, stage.window)
    stage.subject.show()
    yield "profile"
