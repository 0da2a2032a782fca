"""The results as the table shows them: names down the side, statuses as marks, colour codes with their letter."""

from collections.abc import Collection
from typing import Any

import pandas as pd
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont

from hrvtoolbox.batch.patient_columns import case_of
from hrvtoolbox.figures.colours import CODE_NAMES, code_letter
from hrvtoolbox.patients.columns import DESCRIBED_COLUMNS
from hrvtoolbox.patients.findings import score_caution
from hrvtoolbox.patients.norms import norms_of
from hrvtoolbox.score import CODE_COLUMNS, calibration_notes
from hrvtoolbox.score.inputs import SCORE_COLUMNS
from hrvtoolbox.system.language import render, tr

from ...widgets.controls import tip
from ...widgets.frame_model import ALIGNMENT, DISPLAY, TOOLTIP, FrameModel, Index
from ...widgets.status_marks import LEVEL_NAMES, STATUS_NAMES, explanation, status_icon

# Qt asks for seven roles of every cell that it paints, and looking a role up by name is slow.
_BACKGROUND, _DECORATION, _FONT = (
    Qt.ItemDataRole.BackgroundRole,
    Qt.ItemDataRole.DecorationRole,
    Qt.ItemDataRole.FontRole,
)
_ROLES = frozenset((DISPLAY, TOOLTIP, ALIGNMENT, _BACKGROUND, _DECORATION, _FONT))
ICON_COLUMNS = ("finding_level", "status")


class ResultsModel(FrameModel):
    """Unless the user sorts it otherwise, whoever most needs attention comes first."""

    def path(self, row: int) -> str:
        return self.values("file")[self.rows[row]]

    def with_patients(self, table: pd.DataFrame) -> pd.DataFrame:
        """Names may always show in the window. Exports start from the study, and never from this table."""
        if "patient" in table:
            return table
        pairs = ((self.session.entry(path), self.session.result(path)) for path in table["file"].tolist())
        names = pd.Series(
            [entry.record.name or (result.patient if result else "") for entry, result in pairs],
            dtype=object,
            name="patient",
        )
        return pd.concat([table, names], axis=1)

    def heading(self, name: str) -> str:
        own = {"patient": tr("Patient"), "start": tr("Start"), "comment": tr("Comment")}
        own |= {
            "subject": tr("Patient ID"),
            "status": tr("File and signal"),
            "finding_level": tr("Findings"),
            "findings": tr("What was found"),
        }
        return own.get(name) or super().heading(name)

    def text(self, place: int, name: str) -> str:
        if name == "finding_level":
            # By the frame's status, since the session may have a result that the frame still lacks.
            has_results = self.values("status")[place] in ("ok", "warning")
            return tr(LEVEL_NAMES[self.values(name)[place]]) if has_results else ""
        if name == "status" and self.session.has_old_results(self.values("file")[place]):
            return tr("Old results")
        if name == "status":
            return tr(STATUS_NAMES[self.session.status(self.values("file")[place])])
        if name == "message":
            return explanation(self.session, self.values("file")[place])
        text = super().text(place, name)
        if name == "start":
            return text[:16].replace("T", " ") if "T" in text else text[:5]
        return text

    def calibration_text(self, names: Collection[str], path: str = "") -> str:
        """What the calibrated SCOREs among these columns rest on, and whether that suits this patient's age."""
        files = self.values("file").tolist() if "age" in self.names else []
        age = self.values("age")[files.index(path)] if path in files else None
        notes = calibration_notes(self.session.profile.score, None if pd.isna(age) else age, names)
        return " ".join(render(note.text) for note in notes)

    def room_beside(self, name: str) -> str:
        return "MM" if name in ICON_COLUMNS else " O" if name in CODE_COLUMNS else ""

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if role not in _ROLES:
            return None
        name, place = self.columns[index.column()], self.rows[index.row()]
        if role == DISPLAY:
            code = self._code(place, name)
            return self.text(place, name) + (f"  {code_letter(code)}" if code else "")
        if role == _BACKGROUND:
            code = self._code(place, name)
            is_tinted = not (code == "green" and self._caution(index.row()))
            return QColor(self.session.theme.code_tints[code]) if code and is_tinted else None
        if role == _DECORATION and name == "status":
            return status_icon(self.session.status(self.path(index.row())), self.session.theme)
        if role == _DECORATION and name == "finding_level" and self.text(place, name):
            return status_icon(self.values(name)[place], self.session.theme)
        if role == _FONT and name in SCORE_COLUMNS:
            font, is_doubtful = QFont(), bool(self._caution(index.row()))
            font.setBold(not is_doubtful)
            font.setItalic(is_doubtful)
            return font
        if role == TOOLTIP:
            return tip(self._tooltip(index.row(), name))
        return self._alignment(name) if role == ALIGNMENT else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if role not in _ROLES:
            return None
        if orientation == Qt.Orientation.Vertical:
            if not 0 <= section < len(self.rows) or role not in (DISPLAY, TOOLTIP):
                return None
            return self.session.name(self.path(section)) if role == DISPLAY else tip(self.path(section))
        if (
            role == DISPLAY
            and 0 <= section < len(self.columns)
            and not self.columns[section].startswith("finding")
            and (measure := DESCRIBED_COLUMNS.get(self.columns[section]))
        ):
            # Two short lines keep the columns narrow.
            return (
                f"{tr(measure.label)}\n{tr(measure.unit)}" if measure.unit else _two_lines(tr(measure.label))
            )
        return super().headerData(section, orientation, role)

    def _arranged(self) -> list[int]:
        rows, session = super()._arranged(), self.session
        name, descending = self._sorting or ("finding_level", False)
        # While rows are still arriving, they stay where they are.
        if name != "finding_level" or not rows or (session.analysing and not self._sorting):
            return rows
        rank = {path: place for place, path in enumerate(session.study.findings())}
        files = self.values("file")
        return sorted(rows, key=lambda row: rank.get(files[row], len(rank)), reverse=descending)

    def _code(self, place: int, name: str) -> str | None:
        codes = CODE_COLUMNS.get(name)
        code = self.values(codes)[place] if codes and codes in self.names else None
        return code if code in CODE_NAMES else None

    def _caution(self, row: int) -> str:
        """Why the row's SCOREs must not reassure."""
        session, path = self.session, self.path(row)
        if not (result := session.result(path)):
            return ""
        return score_caution(case_of(session.entry(path), result, session.profile), norms_of(session.profile))

    def _tooltip(self, row: int, name: str) -> str:
        path, place = self.path(row), self.rows[row]
        if name in ("status", "message"):
            return explanation(self.session, path)
        if name in ("finding_level", "findings"):
            return "\n".join(render(finding.sentence) for finding in self.session.findings(path))
        if code := self._code(place, name):
            return tr(CODE_NAMES[code])
        if name in SCORE_COLUMNS and self.text(place, name):
            return f"{render(self._caution(row))} {self.calibration_text([name], path)}".strip()
        result = self.session.result(path)
        return render(result.missing.get(name, "")) if result and not self.text(place, name) else ""


def _two_lines(text: str) -> str:
    return "\n".join(text.split(" ", 1))
