"""What to train on, and how. Every choice but the table of labels is a setting of the study's profile."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QGridLayout, QWidget

from hrvtoolbox.classifiers.cohort import attach_labels
from hrvtoolbox.figures.classification import MODEL_NAMES
from hrvtoolbox.profile.settings.training import FEATURE_SETS
from hrvtoolbox.segments.attaching import labels_of
from hrvtoolbox.system.language import tr, translatable

from ....dialogs import prompts
from ....session import Session
from ....widgets.controls import Choice, label, tip
from ....widgets.setting_field import SettingField, declarations

_OPTIONS = {
    "recipe": {"drowsiness": translatable("Drowsiness"), "driving": translatable("Driving")},
    "model": MODEL_NAMES,
    "split": {
        "auto": translatable("Automatic"),
        "subject": translatable("By subject"),
        "blocks": translatable("Blocks of time"),
        "recording": translatable("By recording (optimistic)"),
        "shuffled": translatable("Shuffled (optimistic)"),
    },
    "selection": {
        "none": translatable("None"),
        "ridge": translatable("Quick (ridge)"),
        "model": translatable("By the model (slow)"),
    },
}
_SET_MEANINGS = {
    "weighted": translatable("This set holds WM, WSD, WM40 and WSD40 of each epoch."),
    "dominant": translatable("This set holds DRF, DRP%, DRF40 and DRP40% of each epoch."),
    "hrv": translatable("This set holds VLF, LF, HF, LF/(LF + HF) and the mean interval of each epoch."),
    "conventional": translatable(
        "This set holds mean NN, RMSSD, pNN20, pNN50, α1 and α2 in a window of intervals."
    ),
    "ddfa": translatable(
        "This set holds the mean and SD of the dynamic exponent at twenty scales, in a window of intervals."
    ),
}


class TrainingForm(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        #: The table of labels; None for the study's own sections.
        self.labels_file: str | None = None
        self._table_labels: list[str] = []
        self.source = _narrow(Choice(tr("Labels")))
        self.source.setToolTip(tip(tr("A table holds sections, first drowsy events or sleepiness ratings.")))
        self.source.activated.connect(lambda _: self._choose_source())
        self.choices = {name: self._choice(name) for name in ("positive", *_OPTIONS)}
        self.sets = {name: QCheckBox(name) for name in FEATURE_SETS}
        boxes = QGridLayout()
        for place, (name, box) in enumerate(self.sets.items()):
            box.setToolTip(tip(tr(_SET_MEANINGS[name])))
            box.clicked.connect(self._choose_sets)
            boxes.addWidget(box, place % 3, place // 3)

        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        form.addRow(tr("Labels"), self.source)
        form.addRow(tr("Positive"), self.choices["positive"])
        form.addRow(tr("Recipe"), self.choices["recipe"])
        form.addRow(label(tr("Feature sets")))
        form.addRow(boxes)
        form.addRow(tr("Model"), self.choices["model"])
        form.addRow(tr("Selection"), self.choices["selection"])
        form.addRow(tr("Split"), self.choices["split"])
        form.addRow(tr("Threshold"), SettingField.bound(session, "training.threshold"))

    def refresh(self) -> None:
        settings = self._session.profile.training
        table = {"table": Path(self.labels_file).name} if self.labels_file else {}
        self.source.set_options({"study": tr("The study's sections"), **table, "other": tr("Open a table…")})
        self.source.set_value("table" if self.labels_file else "study")
        own = {section.label for entry in self._session.entries for section in entry.sections}
        labels = {*(self._table_labels if self.labels_file else own), settings.positive} - {""}
        self.choices["positive"].set_options({"": tr("Automatic")} | {text: text for text in sorted(labels)})
        for name, choice in self.choices.items():
            choice.set_value(settings.kind if name == "model" else getattr(settings, name))
        for name in ("model", "selection"):
            self.choices[name].setEnabled(settings.recipe == "drowsiness")
        for name, box in self.sets.items():
            box.setChecked(name in settings.sets)

    def _choice(self, name: str) -> Choice:
        declared = declarations()[f"training.{name}"]
        options = {value: tr(text) for value, text in _OPTIONS.get(name, {}).items()}
        choice = _narrow(Choice(tr(declared.title or name), options))
        choice.setToolTip(tip(tr(declared.description or "")))
        choice.activated.connect(lambda _: self._session.set_settings({f"training.{name}": choice.value}))
        return choice

    def _choose_sets(self) -> None:
        if ticked := tuple(name for name, box in self.sets.items() if box.isChecked()):
            self._session.set_settings({"training.features": ticked})
        else:
            self._session.notice.emit(tr("A classifier needs at least one feature set."))
            self.refresh()

    def _choose_source(self) -> None:
        if self.source.value == "study":
            self.labels_file = None
        elif self.source.value == "other" and (path := prompts.ask_table(self, tr("Labels"))):
            read = partial(attach_labels, self._session.usable_entries, path, self._session.profile)
            self._session.jobs.start(
                lambda _: sorted(labels_of(read().sources)),
                partial(self._take, path),
                self._session.failed.emit,
            )
        self.refresh()

    def _take(self, path: str, labels: list[str]) -> None:
        self.labels_file, self._table_labels = path, labels
        self.refresh()


def _narrow(choice: Choice) -> Choice:
    """A long label or file name must not widen the form."""
    choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    choice.setMinimumContentsLength(8)
    return choice
