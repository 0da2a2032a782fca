"""Features, models and splits of the classifiers."""

from typing import Literal

from pydantic import field_validator

from ...messages import Message, not_one_of
from ..fields import Settings, setting

Recipe = Literal["drowsiness", "driving"]
ModelKind = Literal["svm", "forest", "knn"]
Split = Literal["auto", "subject", "recording", "blocks", "shuffled"]

FEATURE_SETS = ("weighted", "dominant", "hrv", "conventional", "ddfa")
RECIPE_FEATURES = {"drowsiness": ("weighted", "hrv"), "driving": ("conventional", "ddfa")}
MAX_TREES = 1000


class TrainingSettings(Settings):
    recipe: Recipe = setting(
        "drowsiness",
        "Recipe",
        "The recipe drowsiness fits a regression to labels 0 and 1. "
        "The recipe driving tunes a support vector machine (SVM).",
    )
    features: tuple[str, ...] = setting(
        (),
        "Feature sets",
        "Choose among weighted, dominant, hrv, conventional and ddfa. "
        "If empty, drowsiness uses weighted and hrv, and driving the last two.",
    )
    model: ModelKind = setting(
        "forest",
        "Model",
        "The model is an SVM, a random forest or nearest neighbours. The recipe driving always uses an SVM.",
    )
    positive: str = setting(
        "",
        "Positive label",
        "This label counts as positive. If empty, it is drowsy, sleep or drive.",
        max_length=200,
    )
    threshold: float = setting(0.5, "Threshold", "An output above this is called positive.", ge=0, le=1)
    split: Split = setting(
        "auto",
        "Split",
        "This part is held out for testing; auto takes subjects, or time blocks of a single subject. "
        "The splits recording and shuffled are optimistic.",
    )
    drowsy_rating: int = setting(
        7,
        "Drowsy from a rating of",
        "A Karolinska sleepiness rating of at least this counts as drowsy.",
        ge=2,
        le=9,
    )
    rating_span_s: float = setting(
        300.0, "A rating describes (s)", "A Karolinska rating applies to this much time before it.", gt=0
    )
    max_marked_pct: float = setting(
        100.0,
        "Most rejected (%)",
        "A recording with a larger share of rejected intervals is left out of training.",
        ge=0,
        le=100,
    )

    epoch_s: float = setting(60.0, "Epoch (s)", "Each epoch of this length gives one sample.", ge=10, le=3600)
    window_intervals: int = setting(
        200,
        "Window (intervals)",
        "The feature sets conventional and ddfa use windows of this many intervals.",
        ge=50,
        le=2000,
    )
    window_step: int = setting(
        10,
        "Window step (intervals)",
        "Each window starts this many intervals after the one before.",
        ge=1,
        le=2000,
    )
    log_powers: bool = setting(True, "Logarithms of powers", "VLF, LF and HF enter the model as logarithms.")
    alert_start: bool = setting(
        False,
        "Assume an alert start",
        "The model also sees each epoch's change from the first minutes, when the person is assumed alert.",
    )
    alert_start_s: float = setting(
        180.0, "Alert start (s)", "The person is assumed alert for this long at the start.", ge=10
    )
    scale_within_recording: bool = setting(
        True,
        "Z-scores within each recording",
        "The recipe drowsiness standardises features within each recording, which must then hold "
        "both states.",
    )
    smoothing_epochs: int = setting(
        5,
        "Average outputs over (epochs)",
        "The recipe drowsiness averages its output over this odd number of epochs.",
        ge=1,
        le=61,
    )

    selection: Literal["none", "ridge", "model"] = setting(
        "none",
        "Feature selection",
        "The recipe drowsiness adds features while the ROC area rises, judged by ridge regression "
        "or, more slowly, by the model.",
    )
    max_selected: int = setting(
        8, "Most features selected", "Selection stops at this many features.", ge=1, le=200
    )
    selection_folds: int = setting(
        3, "Folds for selection", "Feature selection is cross-validated in this many folds.", ge=2, le=20
    )
    trees: int = setting(100, "Trees", "The random forest has this many trees.", ge=1, le=MAX_TREES)
    neighbours: int = setting(
        5, "Neighbours", "The nearest-neighbour model consults this many neighbours.", ge=1, le=200
    )
    quantiles: int = setting(
        10, "Quantiles", "The recipe driving transforms each feature with this many quantiles.", ge=2, le=1000
    )
    variance_pct: float = setting(
        90.0,
        "Variance kept (%)",
        "The recipe driving keeps the principal components that explain this much variance.",
        gt=0,
        lt=100,
    )
    search_folds: int = setting(
        5, "Folds for tuning", "The recipe driving tunes its SVM in this many folds.", ge=2, le=20
    )

    blocks: int = setting(
        10, "Blocks", "The split blocks cuts each recording into this many parts.", ge=2, le=100
    )
    test_pct: float = setting(
        30.0, "Test share (%)", "The split shuffled holds out this share of the samples.", ge=5, le=95
    )
    model_per_subject: bool = setting(
        False,
        "Test within each subject",
        "The splits blocks and shuffled train and test on one subject at a time.",
    )
    max_folds: int = setting(
        25, "Most folds", "With more subjects or recordings, several are held out at a time.", ge=2, le=5000
    )
    max_samples: int = setting(
        50_000, "Most samples", "A larger training set is thinned evenly.", ge=100, le=200_000
    )
    svm_samples: int = setting(
        5000,
        "Most samples for an SVM",
        "An SVM trains on at most this many samples, to save time.",
        ge=100,
        le=50_000,
    )
    search_samples: int = setting(
        600,
        "Most samples for tuning",
        "The recipe driving tunes its SVM on at most this many samples.",
        ge=100,
        le=50_000,
    )
    seed: int = setting(0, "Seed", "The same seed gives the same forest and shuffle.", ge=0, lt=2**32)

    @property
    def sets(self) -> tuple[str, ...]:
        """The feature sets in use."""
        return self.features or RECIPE_FEATURES[self.recipe]

    @property
    def kind(self) -> ModelKind:
        """The model in use."""
        return "svm" if self.recipe == "driving" else self.model

    @property
    def selects(self) -> bool:
        return self.recipe == "drowsiness" and self.selection != "none"

    @property
    def scales_recordings(self) -> bool:
        return self.recipe == "drowsiness" and self.scale_within_recording

    @property
    def smoothing_reach_s(self) -> float:
        """How far to each side outputs are averaged."""
        return self.smoothing_epochs // 2 * self.epoch_s if self.recipe == "drowsiness" else 0.0

    @field_validator("features")
    @classmethod
    def _known_sets(cls, names: tuple[str, ...]) -> tuple[str, ...]:
        asked = {name.strip().lower() for name in names}
        for name in sorted(asked - set(FEATURE_SETS)):
            raise ValueError(not_one_of(name, FEATURE_SETS))
        return tuple(name for name in FEATURE_SETS if name in asked)

    @field_validator("smoothing_epochs")
    @classmethod
    def _centred(cls, epochs: int) -> int:
        if epochs % 2 == 0:
            raise ValueError(Message("The number must be odd, so that the average is centred."))
        return epochs
