"""The open study. Every view reads it here, and every change goes through here, and so can be undone."""

import os
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from enum import Flag, auto
from pathlib import Path
from typing import Any

import pandas as pd
from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from hrvtoolbox.analysis import Loaded, Result, Source
from hrvtoolbox.batch import Problem, sources_of
from hrvtoolbox.batch.patient_columns import findings_of
from hrvtoolbox.figures.colours import LIGHT, Theme
from hrvtoolbox.formats import file_on_disk
from hrvtoolbox.measures.catalogue import family_names
from hrvtoolbox.messages import about
from hrvtoolbox.patients.findings import Finding, finding_level
from hrvtoolbox.profile import Profile
from hrvtoolbox.segments.attaching import labels_of
from hrvtoolbox.study.study import Entry, Study
from hrvtoolbox.system.language import render, tr
from hrvtoolbox.system.paths import short_names

from .analyser import Analyser
from .jobs import Jobs
from .loader import Loader

#: The statuses of a recording that has measures.
_MEASURED = ("ok", "warning")
_MERGE_WITHIN_S = 1.5


class Topic(Flag):
    """What has changed."""

    #: The list of recordings, or what the user has said about one.
    ENTRIES = auto()
    #: The measures: some have arrived, or are no longer current.
    RESULTS = auto()
    PROFILE = auto()
    #: Another recording is selected, or the selected one's entry has changed.
    CURRENT = auto()
    #: A kept analysis, a baseline of visits, or the comment for the study's report.
    KEPT = auto()
    THEME = auto()
    #: Whatever `Session.table` depends on.
    TABLE = ENTRIES | RESULTS | PROFILE
    ALL = TABLE | CURRENT | KEPT | THEME


class Session(QObject):
    #: Carries the `Topic`s that changed.
    changed = Signal(object)
    time_range_changed = Signal()
    #: The English title of a page to turn to.
    page_wanted = Signal(str)
    #: Review should list the current recording's events of this kind.
    events_wanted = Signal(str)
    #: A sentence for the status bar.
    notice = Signal(str)
    #: A sentence for an error dialog.
    failed = Signal(str)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.undo_stack.setUndoLimit(200)
        self.jobs = Jobs(self)
        self.theme: Theme = LIGHT
        #: The seconds of the current recording that the time plots show; None for all of it.
        self.time_range: tuple[float, float] | None = None
        #: The paths selected in the file list.
        self.selected: list[str] = []
        self._loader = Loader()
        self._analyser = Analyser(self.jobs, self._loader, self)
        self._analyser.results_changed.connect(lambda: self._announce(Topic.RESULTS))
        self._analyser.failed.connect(self.failed)
        self._state = Study()
        self._by_path: dict[str, Entry] = {}
        self._names: dict[str, str] = {}
        self._current, self.user_chose = "", False
        self._unscored: pd.DataFrame | None = None
        self._table: pd.DataFrame | None = None

    @property
    def study(self) -> Study:
        """A snapshot, with the results so far. Safe to hand to a background job."""
        return replace(self._state, results=dict(self._analyser.results))

    @property
    def profile(self) -> Profile:
        return self._state.profile

    @property
    def entries(self) -> tuple[Entry, ...]:
        return self._state.entries

    @property
    def families(self) -> tuple[str, ...]:
        return self._state.families

    @property
    def keep_names(self) -> bool:
        return self._state.keep_names

    @property
    def usable_entries(self) -> list[Entry]:
        """The entries, without those known to be unreadable or no recordings."""
        return [entry for entry in self.entries if self.status(entry.path) in (*_MEASURED, "waiting")]

    @property
    def current(self) -> Entry | None:
        return self._by_path.get(self._current)

    @property
    def table(self) -> pd.DataFrame:
        """One row an entry, in their order, with the scores. `file` is the entry's path. Do not change it."""
        while self._table is None:
            self.advance_table()
        return self._table

    @property
    def measured_rows(self) -> pd.DataFrame:
        """The rows of `table` that have measures."""
        return self.table[self.table["status"].isin(_MEASURED)]

    @property
    def analysing(self) -> bool:
        return self._analyser.running

    @property
    def busy(self) -> bool:
        return self.analysing or len(self.jobs) > 0

    def advance_table(self) -> bool:
        """Make the next half of `table`, for a page that lets the window answer in between. False if it is ready."""
        if self._unscored is None:
            self._unscored = self.study.unscored_table()
        elif self._table is None:
            self._table = self.study.finished_table(self._unscored)
        else:
            return False
        return True

    def entry(self, path: str) -> Entry:
        return self._by_path[path]

    def result(self, path: str) -> Result | None:
        """None until the file has been analysed under the present settings."""
        return self._analyser.results.get(path)

    def status(self, path: str) -> str:
        """A result's status; `waiting` while there is none."""
        result = self.result(path)
        return result.status if result else "waiting"

    def is_measured(self, path: str) -> bool:
        return self.status(path) in _MEASURED

    def findings(self, path: str) -> tuple[Finding, ...]:
        """The worst first. A file that waits, or is no recording, has none."""
        result = self.result(path)
        return (
            findings_of(self.entry(path), result, self.profile)
            if result and result.status != "skipped"
            else ()
        )

    def mark(self, path: str) -> str:
        """The level of a recording's findings, or its status where it has no results."""
        return finding_level(self.findings(path)) if self.is_measured(path) else self.status(path)

    def has_old_results(self, path: str) -> bool:
        return _lacks_rhythm(self.result(path))

    def name(self, path: str) -> str:
        """The short name by which the window calls a recording."""
        return self._names.get(path) or Path(path).name

    def problem_lines(self, problems: Iterable[Problem]) -> list[str]:
        """What went wrong with each file, after its short name and in the user's language."""
        return [render(about(self.name(each.file), each.message)) for each in problems]

    def kept(self, name: str) -> Any:
        """What the study has kept under this name, as JSON values; None if nothing."""
        return self._state.notes.get(name)

    def load(self, entry: Source, profile: Profile | None = None) -> Loaded:
        """A recording's intervals, cleaned and edited. It may read the file: call it in the background."""
        return self._loader.load(entry, profile or self.profile)

    def select(self, path: str) -> None:
        if path != self._current and path in self._by_path:
            self._current, self.time_range, self.user_chose = path, None, True
            self.changed.emit(Topic.CURRENT)

    def show_page(self, title: str) -> None:
        """Turn to a workspace or a page, by its English title in `tabs/listing.py`."""
        self.page_wanted.emit(title)

    def open_patient(self, path: str) -> None:
        self.select(path)
        self.show_page("Summary")

    def set_time_range(self, seconds: tuple[float, float] | None) -> None:
        if seconds != self.time_range:
            self.time_range = seconds
            self.time_range_changed.emit()

    def set_theme(self, theme: Theme) -> None:
        self.theme = replace(theme, section_labels=self.theme.section_labels)
        self.changed.emit(Topic.THEME)

    def set_settings(self, values: Mapping[str, object], label: str = "") -> None:
        """Change settings by dotted name, or raise `SettingError`. Quick repeats are undone together."""
        profile = self.profile.with_settings(values)
        self.change(
            replace(self._state, profile=profile), label or tr("Change a setting"), merge=tuple(values)
        )

    def set_profile(self, profile: Profile, label: str) -> None:
        self.change(replace(self._state, profile=profile), label)

    def update_entries(self, changes: Mapping[str, Mapping[str, Any]], label: str) -> None:
        """Give entries, by path, new values for some fields: `{path: {"target": 4.0}}`."""
        self.change(self._state.with_entries_changed(changes), label)

    def keep(self, name: str, value: Any) -> None:
        """Keep the outcome of an analysis, as JSON values, with the study; None removes it."""
        self.change(self._state.with_note(name, value), tr("Keep the outcome of an analysis"))

    def change(self, study: Study, label: str, *, merge: object = None) -> None:
        """Make any change as one undoable step. The results in `study` are ignored."""
        study = replace(study, results={})
        if study != self._state:
            if len(changed := _changed_paths(self._state, study)) == 1:
                label = f"{label} ({self.name(changed[0])})"
            self.undo_stack.push(_Change(self._apply, self._revisit, self._state, study, label, merge))

    def add_paths(self, paths: Sequence[str], then: Callable[[], object] | None = None) -> None:
        """Add files and folders, which starts their analysis."""
        full = [os.path.normpath(Path(path).absolute()) for path in paths]

        def add(sources: list[Source]) -> None:
            self._add(sources)
            if then:
                then()

        self.jobs.start(lambda _: sources_of(full), add, self.failed.emit, tr("Looking for recordings"))

    def remove(self, paths: Iterable[str]) -> None:
        gone = set(paths)
        kept = tuple(entry for entry in self.entries if entry.path not in gone)
        self.change(replace(self._state, entries=kept), tr("Remove recordings"))

    def relocate(self, moved: Mapping[str, str]) -> None:
        """Point entries at the new places of their files. Their results stay."""
        known = {new: r for old, new in moved.items() if (r := self.result(old)) and r.content_hash}
        study = self._state.with_entries_changed({old: {"path": new} for old, new in moved.items()})
        self._analyser.follow(study, known)
        self.change(study, tr("Find moved recordings"))
        self.analyse(filter(self.has_old_results, moved.values()))

    def analyse(self, paths: Iterable[str]) -> None:
        """Analyse these files anew. One that has gone missing keeps the result that it has."""
        due = (path for path in paths if self.result(path) is None or os.path.lexists(file_on_disk(path)))
        self._analyser.analyse(due)
        self._announce(Topic.RESULTS)

    def open(self, study: Study) -> None:
        """Put another study in place of this one."""
        self.jobs.cancel_all()
        self.undo_stack.clear()
        if old := [path for path, result in study.results.items() if _lacks_rhythm(result)]:
            study = replace(study, families=family_names({*study.families, "rhythm"} - {"recording"}))
        self._analyser.restart(study)
        self._current, self.user_chose = "", False
        self._apply(replace(study, results={}), Topic.ALL)
        if old:
            self.analyse(old)

    def _add(self, sources: list[Source]) -> None:
        found = {os.path.normpath(source.path): source.named for source in sources}
        new = tuple(Entry(path, named) for path, named in found.items() if path not in self._by_path)
        if not sources:
            self.failed.emit(tr("There are no files in that folder."))
        elif not new:
            self.notice.emit(tr("These recordings are in the list already."))
        self.change(replace(self._state, entries=self.entries + new), tr("Add recordings"))

    def _apply(self, state: Study, topics: Topic | None = None) -> None:
        old, old_current, self._state = self._state, self.current, state
        topics = topics or Topic(0)
        if old.entries is not state.entries or (old.keep_names, old.families) != (
            state.keep_names,
            state.families,
        ):
            topics |= Topic.ENTRIES
            self._by_path = {entry.path: entry for entry in state.entries}
            if self._names.keys() != self._by_path.keys():
                self._names = short_names(self._by_path)
            if (labels := tuple(labels_of(state.entries))) != self.theme.section_labels:
                self.theme = replace(self.theme, section_labels=labels)
                topics |= Topic.THEME
        if old.profile != state.profile:
            topics |= Topic.PROFILE
            if (old.profile.score.brack_survey is None) != (state.profile.score.brack_survey is None):
                self._unscored = None  # Its column `missing` says whether SCORE Brack is calibrated.
        if old.notes != state.notes:
            topics |= Topic.KEPT
        if self._analyser.follow(state):
            topics |= Topic.RESULTS
        if self._current not in self._by_path:
            self._current, self.time_range = next(iter(self._by_path), ""), None
        if self.current != old_current:
            topics |= Topic.CURRENT
        self._announce(topics)

    def _revisit(self, state: Study, sentence: str) -> None:
        """Undo or redo: show a recording that it changes, and say what has happened."""
        changed = _changed_paths(self._state, state)
        self._apply(state)
        if changed and self._current not in changed:
            self.select(changed[0])
        self.notice.emit(sentence)

    def _announce(self, topics: Topic) -> None:
        if not self.user_chose and self.status(self._current) == "skipped":
            # A folder's first file may be its table of answers, on which every tab would have nothing to show.
            recordings = (path for path in self._by_path if self.status(path) != "skipped")
            self._current = next(recordings, self._current)
            topics |= Topic.CURRENT
        if topics & (Topic.ENTRIES | Topic.RESULTS):
            self._unscored = None
        if topics & Topic.TABLE:
            self._table = None
        self.changed.emit(topics)


def _lacks_rhythm(result: Result | None) -> bool:
    """Whether a result comes from version 1.0.0."""
    return bool(
        result and result.values and "sinus_pct" not in result.values and "sinus_pct" not in result.missing
    )


def _changed_paths(before: Study, after: Study) -> list[str]:
    """The recordings that are in both studies, with other entries."""
    if before.entries is after.entries:
        return []
    old = {entry.path: entry for entry in before.entries}
    return [entry.path for entry in after.entries if old.get(entry.path, entry) != entry]


class _Change(QUndoCommand):
    def __init__(
        self,
        apply: Callable[[Study], None],
        revisit: Callable[[Study, str], None],
        before: Study,
        after: Study,
        label: str,
        merge: object,
    ) -> None:
        super().__init__(label)
        self._apply, self._before, self._after, self._merge = apply, before, after, merge
        self._revisit, self._was_undone = revisit, False
        self._made_at = time.monotonic()

    def redo(self) -> None:
        if self._was_undone:
            self._revisit(self._after, tr("Done again: {change}", change=self.text()))
        else:
            self._apply(self._after)

    def undo(self) -> None:
        self._was_undone = True
        self._revisit(self._before, tr("Undone: {change}", change=self.text()))

    def id(self) -> int:
        return -1 if self._merge is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        assert isinstance(other, _Change)
        if other._merge != self._merge or other._made_at - self._made_at > _MERGE_WITHIN_S:
            return False
        self._after, self._made_at = other._after, other._made_at
        return True
