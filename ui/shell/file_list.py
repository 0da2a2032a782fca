"""The list of recordings on the left of the window."""

from typing import Any

from PySide6.QtCore import QAbstractListModel, QItemSelectionModel, QModelIndex, QSize, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QListView, QSizePolicy, QWidget

from hrvtoolbox.profile import profile_label
from hrvtoolbox.system.language import render, tr

from ..session import Session, Topic
from ..widgets.controls import button, column, label, row, tip
from ..widgets.frame_model import DISPLAY, ROOT, TOOLTIP, Index
from ..widgets.status_marks import LEVEL_NAMES, STATUS_NAMES, explanation, status_icon
from .commands import Commands


class _Files(QAbstractListModel):
    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(parent)
        self._session = session
        self.paths: list[str] = []

    def update(self) -> None:
        paths = [entry.path for entry in self._session.entries]
        if paths != self.paths:
            self.beginResetModel()
            self.paths = paths
            self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.paths)

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        session, path = self._session, self.paths[index.row()]
        if role == DISPLAY:
            return session.name(path)
        if role == Qt.ItemDataRole.DecorationRole:
            return status_icon(session.mark(path), session.theme)
        if role == Qt.ItemDataRole.AccessibleDescriptionRole:
            return tr((STATUS_NAMES | LEVEL_NAMES)[session.mark(path)])
        if role != TOOLTIP:
            return None
        found = [render(finding.sentence) for finding in session.findings(path) if finding.topic != "file"]
        return tip("\n".join([path, *found, explanation(session, path, found)]).strip())


class FileList(QWidget):
    def __init__(self, session: Session, commands: Commands) -> None:
        super().__init__()
        self._session, self._commands = session, commands
        self._files = _Files(session, self)
        self.view = view = QListView(uniformItemSizes=True)
        view.setAccessibleName(tr("Recordings"))
        view.setModel(self._files)
        view.setIconSize(QSize(16, 16))
        view.setStyleSheet("QListView::item { padding: 3px 2px; }")
        view.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        view.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        view.setSelectionMode(QListView.SelectionMode.ExtendedSelection)
        view.selectionModel().currentChanged.connect(self._choose)
        view.selectionModel().selectionChanged.connect(self._note_selection)
        view.activated.connect(self._activate)
        self._add_context_menu()

        self._heading = label(role="heading")
        self.choose_button = button(tr("Choose how to read it…"), commands.choose_reading, primary=True)
        self.profile_button = button("", commands.edit_profile)
        self.profile_button.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        layout = column(
            self._heading,
            (view, 1),
            self.choose_button,
            row(button(tr("Add files…"), commands.add_files), button(tr("Add folder…"), commands.add_folder)),
            row(button(tr("Remove"), commands.remove), button(tr("Score all"), commands.score_all)),
            self.profile_button,
        )
        layout.setContentsMargins(0, 7, 0, 0)
        layout.setSpacing(6)
        self.setLayout(layout)
        session.changed.connect(self._follow)
        self._follow(Topic.ALL)

    def _add_context_menu(self) -> None:
        commands = self._commands
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        for text, command, keys in (
            (tr("Score the selected recordings"), commands.score_selected, ""),
            (tr("Choose how this file is read…"), commands.choose_reading, ""),
            (tr("Patient report…"), commands.patient_report, ""),
            (tr("Remove"), commands.remove, "Del"),
        ):
            action = QAction(text, self.view, shortcutContext=Qt.ShortcutContext.WidgetShortcut)
            action.setShortcut(QKeySequence(keys))
            action.triggered.connect(command)
            self.view.addAction(action)

    def _follow(self, topics: Topic) -> None:
        session = self._session
        if topics & Topic.ENTRIES:
            self._files.update()
            self._heading.setText(tr("Recordings: {count}", count=len(session.entries)))
        if topics & (Topic.ENTRIES | Topic.CURRENT):
            self._show_current()
        if topics & Topic.PROFILE:
            name = profile_label(session.profile)
            short = name if len(name) < 22 else session.profile.name[:20] + " *"
            self.profile_button.setText(tr("Profile: {name}", name=short.replace("&", "&&")))
            hint = tr("The profile in use is {name}. Click to see or change its settings.", name=name)
            self.profile_button.setToolTip(tip(hint))
        result = session.result(session.current.path) if session.current else None
        self.choose_button.setVisible(bool(result and result.needs_choice))
        self.view.viewport().update()

    def _show_current(self) -> None:
        current = self._session.current
        index = self._files.index(self._files.paths.index(current.path)) if current else ROOT
        if index != self.view.currentIndex():
            self.view.selectionModel().setCurrentIndex(
                index, QItemSelectionModel.SelectionFlag.ClearAndSelect
            )
        self._note_selection()

    def _choose(self, index: QModelIndex) -> None:
        if index.isValid():
            self._session.select(self._files.paths[index.row()])

    def _note_selection(self) -> None:
        spans = self.view.selectionModel().selection().toList()
        self._session.selected = [
            path for span in spans for path in self._files.paths[span.top() : span.bottom() + 1]
        ]

    def _activate(self, index: QModelIndex) -> None:
        result = self._session.result(self._files.paths[index.row()])
        if result and result.needs_choice:
            self._commands.choose_reading()
        elif result and result.values:
            self._session.open_patient(self._files.paths[index.row()])
