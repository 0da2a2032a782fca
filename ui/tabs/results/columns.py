"""Which columns the Patients table shows."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QTreeWidget, QTreeWidgetItem, QWidget

from hrvtoolbox.measures.catalogue import FAMILIES
from hrvtoolbox.patients.columns import PATIENT_COLUMNS
from hrvtoolbox.score import CODE_COLUMNS
from hrvtoolbox.score.inputs import RANGE_COLUMNS
from hrvtoolbox.system.language import tr, translatable

from ...widgets.controls import button, column, label, row, tip
from .model import ResultsModel

_SCORES = ("score_gauss", "score_brack", "score_brack_survey")
_LEADING = ("finding_level", "status", "patient", *_SCORES)
USUAL = (
    *_LEADING, "fm_bpm", "auc_bpm", "rgauss", "pnn50_pct", "wgauss1_bpm", "wgauss2_bpm", "wgauss3_bpm",
    "idle_modes", *RANGE_COLUMNS, "duration_h", "marked_pct", "start", "group", "target", "message",
)  # fmt: skip
OWN = translatable("My own")
#: The ready sets of columns, by their English titles. Each shows the SCOREs.
COLUMN_SETS = {
    translatable("Overview"): (
        "finding_level", "patient", "age", "findings", *_SCORES, "sdnn_ms", "rmssd_ms", "af_burden_pct",
        "v_burden_pct", "status",
    ),
    translatable("SCORE"): USUAL,
    translatable("Rhythm"): (
        *_LEADING, "mean_hr_bpm", "af_burden_pct", "af_episodes", "af_longest_min", "premature_beats", "s_beats",
        "s_runs", "v_beats", "v_burden_pct", "v_couplets", "v_runs", "pauses", "longest_pause_s", "sinus_h",
    ),
    translatable("Standard"): (
        *_LEADING, "age", "mean_hr_bpm", "sdnn_ms", "sdnn_centile", "rmssd_ms", "rmssd_centile", "pnn50_pct",
        "lf_ms2", "hf_ms2", "lf_hf", "dfa_alpha1", "duration_h", "marked_pct",
    ),
}  # fmt: skip


class ColumnChooser(QDialog):
    def __init__(
        self, model: ResultsModel, chosen: Sequence[str], imported: Sequence[str], parent: QWidget
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Columns"))
        self.tree = QTreeWidget()
        self.tree.setHeaderHidden(True)
        self.tree.setAccessibleName(tr("Columns"))
        self._before = list(chosen)
        self.items: dict[str, QTreeWidgetItem] = {}
        own = ("status", "patient", "start", "message", "subject", "group", "target", "comment", *imported)
        own = (*PATIENT_COLUMNS, *own)
        self._add_group(tr("General"), {name: (model.heading(name), "") for name in own})
        for family in FAMILIES.values():
            measures = [m for m in family.measures if m.column not in (*CODE_COLUMNS.values(), *self.items)]
            self._add_group(tr(family.label), {m.column: (m.heading, tr(m.meaning)) for m in measures})
        self._tick(chosen)
        note = label(tr("Exports hold every measure, whatever is chosen here."), "note", wrap=True)
        ok = button(tr("OK"), self.accept, primary=True)
        ok.setDefault(True)
        usual = button(tr("The usual ones"), lambda: self._tick(USUAL))
        self.setLayout(
            column(self.tree, note, row(usual, None, button(tr("Cancel"), self.reject), ok), margin=12)
        )
        self.resize(420, 560)

    def chosen(self) -> list[str]:
        """Those that were shown keep their order, and new ones follow the scores."""
        ticked = [name for name, item in self.items.items() if item.checkState(0) == Qt.CheckState.Checked]
        if set(ticked) == set(USUAL):
            return list(USUAL)
        kept = [name for name in self._before if name in ticked]
        place = max((kept.index(name) + 1 for name in _LEADING if name in kept), default=0)
        return kept[:place] + [name for name in ticked if name not in kept] + kept[place:]

    def _add_group(self, title: str, columns: dict[str, tuple[str, str]]) -> None:
        group = QTreeWidgetItem(self.tree, [title])
        group.setFlags(group.flags() | Qt.ItemFlag.ItemIsAutoTristate)
        for name, (heading, meaning) in columns.items():
            self.items[name] = item = QTreeWidgetItem(group, [heading])
            item.setToolTip(0, tip(meaning))

    def _tick(self, names: Sequence[str]) -> None:
        for name, item in self.items.items():
            item.setCheckState(0, Qt.CheckState.Checked if name in names else Qt.CheckState.Unchecked)
