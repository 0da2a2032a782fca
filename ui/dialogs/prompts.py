"""The short questions: which file, are you sure, and what went wrong."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from PySide6.QtCore import QStandardPaths, Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QInputDialog, QMessageBox, QWidget

from hrvtoolbox.system.language import tr

from ..preferences import preferences

_RECORDING_PATTERNS = (
    "*.txt *.csv *.rr *.rri *.ibi *.xlsx *.xls *.ods *.hrm *.fit *.sml *.json *.gz "
    "*.hea *.ecg *.ann *.edf *.bdf *.mat *.acq *.zip"
)


def table_filter() -> str:
    return tr("Tables") + " (*.csv *.tsv *.txt *.xlsx *.xls *.ods *.mat)"


def ask_open(parent: QWidget, title: str, name_filter: str = "") -> str:
    """The file that the user chose; empty if they cancelled."""
    return _remember(
        QFileDialog.getOpenFileName(parent, title, _last_folder(), _with_all_files(name_filter))[0]
    )


def ask_table(parent: QWidget, title: str) -> str:
    """The table that the user chose, with its sheet if a workbook has several; empty if they cancelled."""
    from hrvtoolbox.tables.reading import SHEET_MARK, table_sheets

    path = ask_open(parent, title, table_filter())
    if not path or len(sheets := table_sheets(path)) < 2:
        return path
    sheet, chosen = QInputDialog.getItem(parent, title, tr("Which sheet?"), sheets, editable=False)
    return f"{path}{SHEET_MARK}{sheet}" if chosen else ""


def ask_open_many(parent: QWidget, title: str) -> list[str]:
    # All files come first, since a recording may have any ending.
    filters = f"{_with_all_files('')};;{tr('Recordings and archives')} ({_RECORDING_PATTERNS})"
    paths = QFileDialog.getOpenFileNames(parent, title, _last_folder(), filters)[0]
    _remember(paths[0] if paths else "")
    return [str(Path(path)) for path in paths]


def ask_folder(parent: QWidget, title: str) -> str:
    return _remember(QFileDialog.getExistingDirectory(parent, title, _last_folder()))


def ask_save(parent: QWidget, title: str, name: str, kinds: Mapping[str, str]) -> tuple[str, str]:
    """The path, empty if cancelled, and the kind chosen. `kinds` maps descriptions to endings."""
    filters = {f"{description} (*{ending})": description for description, ending in kinds.items()}
    stem = re.sub(r'[\\/:*?"<>|]', "_", name)
    proposal = Path(_last_folder(), stem + next(iter(kinds.values())))
    path, chosen = QFileDialog.getSaveFileName(parent, title, str(proposal), ";;".join(filters))
    kind = filters.get(chosen, next(iter(kinds)))
    if not path:
        return "", kind
    ending = Path(path).suffix.lower()
    # A dialog that leaves the proposed ending in place while the user picks another kind means that kind.
    if ending not in kinds.values() or (Path(path) == proposal and ending != kinds[kind]):
        path = (path.removesuffix(Path(path).suffix) if ending in kinds.values() else path) + kinds[kind]
        if Path(path).exists() and not confirm(
            parent, tr("{name} exists. Replace it?", name=path), tr("Replace")
        ):
            return "", kind
    elif ending != kinds[kind]:
        kind = next(description for description in kinds if kinds[description] == ending)
    return _remember(path), kind


def tell(parent: QWidget | None, sentence: str, details: Sequence[str] = ()) -> None:
    _show(_box(parent, QMessageBox.Icon.Information, sentence), details)


def tell_error(parent: QWidget | None, sentence: str, details: Sequence[str] = ()) -> None:
    _show(_box(parent, QMessageBox.Icon.Warning, sentence), details)


def tell_error_once(parent: QWidget | None, sentence: str) -> None:
    """Like `tell_error`, but a fault that repeats while its message is open does not pile up dialogs."""
    shown = QApplication.activeModalWidget()
    if not (isinstance(shown, QMessageBox) and shown.text() == sentence):
        tell_error(parent, sentence)


def confirm(parent: QWidget, question: str, yes: str) -> bool:
    return choose(parent, question, yes) == yes


def choose(parent: QWidget, question: str, *answers: str) -> str:
    """The answer that the user pressed; empty for Cancel. The first is the default."""
    box = _box(parent, QMessageBox.Icon.Question, question)
    buttons = {answer: box.addButton(answer, QMessageBox.ButtonRole.AcceptRole) for answer in answers}
    box.addButton(tr("Cancel"), QMessageBox.ButtonRole.RejectRole)
    box.setDefaultButton(buttons[answers[0]])
    box.exec()
    return next((answer for answer, pressed in buttons.items() if pressed is box.clickedButton()), "")


def _box(parent: QWidget | None, icon: QMessageBox.Icon, text: str) -> QMessageBox:
    box = QMessageBox(icon, "HRV Toolbox", text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    return box


def _show(box: QMessageBox, details: Sequence[str]) -> None:
    box.setDetailedText("\n".join(details))
    box.exec()


def _with_all_files(name_filter: str) -> str:
    return ";;".join(filter(None, (name_filter, tr("All files") + " (*)")))


def _last_folder() -> str:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    return str(preferences().value("folder", documents))


def _remember(path: str) -> str:
    """Keep the path's folder for the next dialog. Gives the path as the system spells it: Qt always writes `/`."""
    if not path:
        return ""
    preferences().setValue("folder", str(Path(path).parent))
    return str(Path(path))
