"""The cleaning rule and Repair, which hold for every recording of the study."""

from typing import get_args

from PySide6.QtWidgets import QCheckBox, QWidget

from hrvtoolbox.profile.settings.cleaning import Method
from hrvtoolbox.system.language import tr

from ...session import Session, Topic
from ...widgets.controls import Choice, label, row, tip


class CleaningControls(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.method = Choice(tr("Cleaning method"), {method: method for method in get_args(Method)})
        self.method.setToolTip(
            tip(
                tr(
                    "This rule rejects artefacts and ectopic beats. It holds for every recording of the study."
                )
            )
        )
        self.repair = QCheckBox(tr("Repair"))
        self.repair.setToolTip(
            tip(tr("Replace the rejected intervals of every recording, instead of leaving them out."))
        )
        self.method.activated.connect(self._change)
        self.repair.clicked.connect(self._change)
        self.setLayout(row(label(tr("Cleaning of all recordings")), self.method, self.repair))
        session.changed.connect(self._follow)
        self._follow(Topic.PROFILE)

    def _follow(self, topics: Topic) -> None:
        if topics & Topic.PROFILE:
            cleaning = self._session.profile.cleaning
            self.method.set_value(cleaning.method)
            self.repair.setChecked(cleaning.repair)

    def _change(self) -> None:
        values = {"cleaning.method": self.method.value, "cleaning.repair": self.repair.isChecked()}
        self._session.set_settings(values, tr("Change the cleaning"))
