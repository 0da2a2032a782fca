"""How good a model is: what `train` reports, a model file holds and a study remembers."""

from typing import Annotated, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from ..batch.problems import Problem
from ..messages import Message
from ..profile.settings.training import ModelKind, Recipe
from ..system.language import tr
from .splits import SPLIT_TEXTS

Share = Annotated[float, Field(ge=0, le=1)]
Count = Annotated[int, Field(ge=0, lt=2**53)]
UsedSplit = Literal["subject", "recording", "blocks", "shuffled"]
#: The fields of a `HeldOutScore` that run from 0 to 1.
SHARES = ("roc_auc", "balanced_accuracy", "sensitivity", "specificity")


class _Record(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False, defer_build=True)


class HeldOutScore(_Record):
    """The results on held-out samples. A figure that needs a class that is not there is None."""

    roc_auc: Share | None
    balanced_accuracy: Share | None
    sensitivity: Share | None
    specificity: Share | None
    true_positives: Count
    false_negatives: Count
    false_positives: Count
    true_negatives: Count
    #: Points of the ROC curve: the false and the true positive rate.
    curve: tuple[tuple[Share, Share], ...]

    @property
    def positives(self) -> int:
        return self.true_positives + self.false_negatives

    @property
    def negatives(self) -> int:
        return self.true_negatives + self.false_positives


class SubjectScore(HeldOutScore):
    subject: str


class SplitScore(HeldOutScore):
    split: UsedSplit
    optimistic: bool

    @property
    def split_text(self) -> str:
        text = tr(SPLIT_TEXTS[self.split])
        return tr("{split} (optimistic)", split=text) if self.optimistic else text


class FeatureScore(_Record):
    """One feature on its own. Its ROC areas are folded to 0.5 to 1."""

    name: str
    area: Share | None
    #: In the order of `Validation.subjects`.
    area_by_subject: tuple[Share | None, ...]
    #: The share of the folds whose model used it.
    used_in_folds: Share


class LeftOut(_Record):
    """The `Problem` of a recording that was not trained on, as a model file stores it."""

    file: str
    reason: Message
    #: False where a rule left it out; True where it could not be read or labelled.
    failed: bool

    @classmethod
    def of(cls, problem: Problem) -> Self:
        return cls(file=problem.file, reason=problem.message, failed=problem.status == "error")

    def as_problem(self) -> Problem:
        return Problem(self.file, "error" if self.failed else "skipped", self.reason)


class Validation(SplitScore):
    """Everything here comes from samples that the model under test had not been fitted on."""

    recipe: Recipe
    model: ModelKind
    features: tuple[str, ...]
    sample: Literal["epoch", "window"]
    positive: str
    #: The other labels, which count as 0.
    negative: tuple[str, ...]
    threshold: float
    folds: Count
    recordings: Count
    subjects: tuple[SubjectScore, ...]
    feature_scores: tuple[FeatureScore, ...]
    #: What the final model selected, in order; empty without selection.
    selected: tuple[str, ...]
    #: The kernel and C that the final model was tuned to.
    tuned: tuple[str, float] | None
    #: With the split `blocks`, the result of `shuffled`, and the other way round.
    beside: SplitScore | None
    left_out: tuple[LeftOut, ...]
    notes: tuple[Message, ...]
    profile: str
    version: str

    @model_validator(mode="after")
    def _one_area_a_subject(self) -> Self:
        if any(len(feature.area_by_subject) != len(self.subjects) for feature in self.feature_scores):
            raise ValueError("every feature needs one area a subject")
        return self

    @property
    def negative_text(self) -> str:
        """What to call class 0."""
        return self.negative[0] if len(self.negative) == 1 else Message("not {label}", label=self.positive)

    def summary(self) -> list[str]:
        """The result in a few sentences."""
        scores = (self, self.beside) if self.beside else (self,)
        results = [
            tr(
                "ROC area {area:.2f} and balanced accuracy {accuracy:.0f} %, tested {split}.",
                area=score.roc_auc,
                accuracy=100 * score.balanced_accuracy,
                split=score.split_text,
            )
            for score in scores
            if score.roc_auc is not None and score.balanced_accuracy is not None
        ]
        counts = tr(
            "Samples tested: {positives} “{positive}” and {negatives} “{negative}”. "
            "Recordings: {recordings}. Subjects: {subjects}.",
            positives=self.positives,
            positive=self.positive,
            negatives=self.negatives,
            negative=self.negative_text,
            recordings=self.recordings,
            subjects=len(self.subjects),
        )
        return [*results, counts]
