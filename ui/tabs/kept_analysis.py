"""A tab whose analysis runs on the user's word, and whose last outcome is kept with the study."""

import hashlib
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..session import Session, Topic
from .tab import Tab


class KeptAnalysisTab(Tab):
    """The outcome lives in the study's note, so that undo, saving and reopening all reach it."""

    watches = Topic.TABLE | Topic.NOTES
    #: The name of the note, and what makes the outcome from a study's notes.
    note_name: str
    restore: Callable[[Mapping[str, Any]], Any]

    def __init__(self, session: Session) -> None:
        self._note: Any = None
        self._outcome: Any = None
        self._waiting: Callable[[], object] | None = None
        super().__init__(session)
        session.changed.connect(self._run_waiting)

    @property
    def outcome(self) -> Any:
        """None if the study has none."""
        note = self.session.note(self.note_name)
        if note is not self._note:
            self._note, self._outcome = note, self.restore({self.note_name: note})
        return self._outcome

    def keep(self, outcome: Any, **remembered: object) -> None:
        """`remembered` is the tab's own: what its controls showed, and a fingerprint of the inputs."""
        self.session.set_note(self.note_name, outcome.to_json() | {"window": remembered})
        self._note, self._outcome = self.session.note(self.note_name), outcome
        self.invalidate()

    def remembered(self, name: str) -> Any:
        own = self._note.get("window") if self.outcome is not None else None
        value = own.get(name) if isinstance(own, dict) else None
        return value if isinstance(value, str | bool) else None

    def forget(self) -> None:
        self._waiting = None

    def when_analysed(self, action: Callable[[], object]) -> None:
        """Act now or, so that no recording is left out in silence, when the running batch has ended."""
        self._waiting = action
        self._run_waiting()

    def _run_waiting(self) -> None:
        if self._waiting and not self.session.analysing:
            action, self._waiting = self._waiting, None
            action()


def fingerprint(table: pd.DataFrame, *others: object) -> str:
    """Changes whenever a cell or one of `others` does, and is the same in the next session."""
    digest = hashlib.sha256(repr(others).encode())
    for _, cells in table.items():
        if cells.dtype.kind == "f":
            digest.update(np.nan_to_num(cells.to_numpy(), nan=-1e300).tobytes())
        else:
            digest.update(repr(cells.tolist()).encode())
    return digest.hexdigest()[:16]
