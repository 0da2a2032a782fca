"""The Sections page: the sections of each recording on the left, and their comparison on the right."""

from datetime import datetime, time

from PySide6.QtWidgets import QWidget

from hrvtoolbox.segments.attaching import Sectioned, attach_annotations, attach_sections, sections_frame
from hrvtoolbox.system.language import render, tr

from ....dialogs import prompts
from ....dialogs.saving import save_table
from ....session import Session
from ....widgets.controls import button, column, menu_button, panel, row
from .changes import SectionChanges
from .editor import SectionEditor

_EDITOR_WIDTH_PX = 320
_PROBLEMS_SHOWN = 3


class SectionsPage(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.editor, self.comparison = SectionEditor(session), SectionChanges(session)
        self.import_button = menu_button(
            tr("Import"),
            {
                tr("From a table…"): self.import_table,
                tr("From the files' own annotations"): self.import_annotations,
            },
        )
        self.export_button = button(
            tr("Export…"), self.export, hint=tr("Save the sections of every recording.")
        )
        buttons = row(self.import_button, self.export_button, None)
        buttons.setContentsMargins(10, 10, 10, 0)
        left = column(buttons, (self.editor, 1))
        side = panel(left)
        side.setFixedWidth(_EDITOR_WIDTH_PX)
        self.setLayout(whole := row(side, (self.comparison, 1)))
        for layout in (left, whole):
            layout.setSpacing(0)

    def import_table(self) -> None:
        if path := prompts.ask_table(self, tr("Import sections")):
            entries, profile = self.session.usable_entries, self.session.profile
            starts = {
                e.path: _start(result.start) for e in entries if (result := self.session.result(e.path))
            }
            self.session.jobs.start(
                lambda _: attach_sections(entries, path, profile, starts=starts),
                self._take,
                self.session.failed.emit,
                tr("Importing sections"),
            )

    def import_annotations(self) -> None:
        entries, profile = self.session.usable_entries, self.session.profile
        self.session.jobs.start(
            lambda work: attach_annotations(entries, profile, work),
            self._take,
            self.session.failed.emit,
            tr("Importing sections"),
        )

    def export(self) -> None:
        entries = self.session.entries
        save_table(self, self.session, lambda: sections_frame(entries), tr("Sections"))

    def _take(self, table: Sectioned) -> None:
        """The imported sections replace those of the recordings that they name, as one step to undo."""
        changes = {each.path: {"sections": each.sections, "subject": each.subject} for each in table.sources}
        self.session.update_entries(changes, tr("Import sections"))
        done = tr("Recordings that were given sections: {count}.", count=len(changes))
        refused = self.session.problem_lines(table.problems)
        if refused or table.notes:
            details = refused if len(refused) > _PROBLEMS_SHOWN else ()
            prompts.tell(
                self, "\n\n".join([done, *refused[:_PROBLEMS_SHOWN], *map(render, table.notes)]), details
            )
        else:
            self.session.notice.emit(done)


def _start(iso: str) -> datetime | time | None:
    if not iso:
        return None
    return datetime.fromisoformat(iso) if "T" in iso else time.fromisoformat(iso)
