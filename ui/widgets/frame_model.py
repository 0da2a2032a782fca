"""A data frame as a Qt table. It sorts and filters by itself, which is far quicker than a proxy model."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt

from hrvtoolbox.measures.catalogue import CATALOGUE
from hrvtoolbox.patients.columns import DESCRIBED_COLUMNS
from hrvtoolbox.system.language import render, tr, with_decimal_sign

from ..session import Session
from .controls import tip

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
DISPLAY, TOOLTIP = Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole
ALIGNMENT = Qt.ItemDataRole.TextAlignmentRole
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_LONG_TEXT = 30


class FrameModel(QAbstractTableModel):
    """Columns of the catalogue get their heading, tooltip and decimals from it; `file` shows the short name."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.frame = pd.DataFrame()
        self.names: frozenset[str] = frozenset()
        self.columns: list[str] = []
        #: The places in `frame` of the rows shown, in the order shown.
        self.rows: list[int] = []
        self._headings: Mapping[str, str] = {}
        self._formats: Mapping[str, str] = {}
        self._values: dict[str, np.ndarray] = {}
        self._sorting: tuple[str, bool] | None = None
        self._words = ""

    def set_frame(
        self,
        frame: pd.DataFrame,
        columns: Sequence[str] | None = None,
        headings: Mapping[str, str] | None = None,
        formats: Mapping[str, str] | None = None,
    ) -> bool:
        """Show `columns` of `frame`. True if the table has another shape now, and its selection is gone."""
        shown = [name for name in (frame.columns if columns is None else columns) if name in frame]
        reshaped = shown != self.columns or len(frame) != len(self.frame)
        if reshaped:
            self.beginResetModel()
        self.frame, self.columns, self._values = frame, shown, {}
        self.names = frozenset(frame.columns.tolist())
        self._headings, self._formats = headings or {}, formats or {}
        if reshaped:
            self.rows = self._arranged()
            self.endResetModel()
        else:
            self._rearrange()
        return reshaped

    def set_filter(self, words: str) -> None:
        self._words = words.casefold().strip()
        self._rearrange()

    def sort_by(self, name: str | None, *, descending: bool = False) -> None:
        self._sorting = None if name is None else (name, descending)
        self._rearrange()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        name = self.columns[column] if 0 <= column < len(self.columns) else None
        self.sort_by(name, descending=order == Qt.SortOrder.DescendingOrder)

    @property
    def is_arranged(self) -> bool:
        """Whether the values decide which rows are shown, or their order."""
        return bool(self._words or self._sorting)

    def values(self, name: str) -> np.ndarray:
        if name not in self._values:
            self._values[name] = self.frame[name].to_numpy()
        return self._values[name]

    def heading(self, name: str) -> str:
        if name in self._headings:
            return self._headings[name]
        if name in DESCRIBED_COLUMNS:
            return DESCRIBED_COLUMNS[name].heading
        common = {
            "file": tr("Recording"),
            "status": tr("Status"),
            "message": tr("Message"),
            "label": tr("Label"),
        }
        common |= {
            "subject": tr("Subject"),
            "group": tr("Group"),
            "measure": tr("Measure"),
            "target": tr("Target"),
        }
        return (common | {"start_s": tr("Start (s)"), "end_s": tr("End (s)")}).get(name, str(name))

    def text(self, place: int, name: str) -> str:
        """What the cell in row `place` of the frame shows."""
        value = self.values(name)[place]
        if value is None or value is pd.NA or value != value:
            return ""
        if isinstance(value, str):
            return self._words_shown(name, value)
        return with_decimal_sign(self._number_shown(name, value))

    def _number_shown(self, name: str, value: Any) -> str:
        if name in self._formats:
            return format(value, self._formats[name])
        if name in DESCRIBED_COLUMNS:
            return DESCRIBED_COLUMNS[name].show(value)
        if isinstance(value, bool | np.bool_):
            return tr("yes") if value else tr("no")
        if isinstance(value, float):
            return f"{value:.0f}" if abs(value) >= 1000 else f"{value:.4g}"
        return str(value)

    def room_beside(self, name: str) -> str:
        """Text as wide as whatever the cells of a column show besides their `text`."""
        return ""

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if role == DISPLAY:
            return self.text(self.rows[index.row()], self.columns[index.column()])
        if role == ALIGNMENT:
            return self._alignment(self.columns[index.column()])
        if role == TOOLTIP:
            text = self.data(index)
            return tip(text) if len(text) > _LONG_TEXT else None
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if orientation != Qt.Orientation.Horizontal or not 0 <= section < len(self.columns):
            return None
        name = self.columns[section]
        if role == DISPLAY:
            return self.heading(name)
        if role == ALIGNMENT:
            return self._alignment(name)
        return (
            tip(tr(DESCRIBED_COLUMNS[name].meaning))
            if role == TOOLTIP and name in DESCRIBED_COLUMNS
            else None
        )

    def _words_shown(self, name: str, value: str) -> str:
        if name == "file":
            return self.session.name(value)
        if name == "measure" and value in DESCRIBED_COLUMNS:
            return DESCRIBED_COLUMNS[value].heading
        return tr(value) if name == "status" or name in CATALOGUE else render(value)

    def _alignment(self, name: str) -> Qt.AlignmentFlag:
        return _RIGHT if self.values(name).dtype.kind in "fiu" else _LEFT

    def _rearrange(self) -> None:
        rows = self._arranged()
        if len(rows) != len(self.rows):
            self.beginResetModel()
            self.rows = rows
            self.endResetModel()
        elif rows != self.rows:
            self.layoutAboutToBeChanged.emit()
            now = {place: row for row, place in enumerate(rows)}
            held = self.persistentIndexList()
            moved = [self.index(now.get(self.rows[index.row()], -1), index.column()) for index in held]
            self.rows = rows
            self.changePersistentIndexList(held, moved)
            self.layoutChanged.emit()
        elif rows and self.columns:
            self.dataChanged.emit(self.index(0, 0), self.index(len(rows) - 1, len(self.columns) - 1))

    def _arranged(self) -> list[int]:
        rows = list(range(len(self.frame)))
        if self._words:
            names = [n for n in dict.fromkeys(("file", *self.columns)) if n in self.frame]
            texts = [name for name in names if self.values(name).dtype.kind not in "fiu"]
            rows = [
                row for row in rows if any(self._words in self.text(row, name).casefold() for name in texts)
            ]
        if not self._sorting or self._sorting[0] not in self.frame:
            return rows
        name, descending = self._sorting
        values = self.values(name)
        keys = (
            values.tolist()
            if values.dtype.kind in "fiub"
            else [_natural(self.text(r, name)) for r in range(len(values))]
        )
        blank = [key != key or key == [""] for key in keys]
        filled = sorted((row for row in rows if not blank[row]), key=keys.__getitem__, reverse=descending)
        return filled + [row for row in rows if blank[row]]


def _natural(text: str) -> list[Any]:
    """A key that puts `user_2` before `user_10`."""
    return [
        int(part) if place % 2 else part for place, part in enumerate(re.split(r"(\d+)", text.casefold()))
    ]
