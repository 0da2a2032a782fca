"""A finished calibration: its coefficients, how well it predicts, and the verdict."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import TYPE_CHECKING, Any, Literal, Self

import numpy as np
from pydantic import TypeAdapter

from ...arrays import Floats
from ...measures.catalogue import CATALOGUE
from ...messages import Message
from ...profile import Profile, load_profile
from ...profile.settings.calibration import CalibrationRecord, Strength
from ...system.language import render, tr
from ...system.number_text import fixed_text
from ..inputs import CRITERIA
from ..provenance import baseline_sentence, formula_checksum
from .appraisal import GOOD_R2, LUCK, MODERATE_R2, SOME_R2, Accuracy, Baseline, f_test

if TYPE_CHECKING:
    from pandas import DataFrame

ScoreFormula = Literal["gauss", "brack"]
#: The column that each model's calibration changes.
CALIBRATED_COLUMNS: dict[ScoreFormula, str] = {"gauss": "score_gauss", "brack": "score_brack_survey"}
POINT_COLUMNS = ("target", "fitted", "left_out", "mean_of_others")
#: By how much all the measures must beat the formula for the formula to be called the limit.
_CLEAR_GAIN = 0.1


@dataclass(frozen=True)
class Coefficient:
    """One fitted number, by its name in the profile. One that was fixed, not fitted, has no interval."""

    name: str
    value: float
    #: Its 95 % interval.
    interval: tuple[float, float] | None = None

    @property
    def label(self) -> str:
        return coefficient_label(self.name)


@dataclass(frozen=True)
class Context:
    """Whom a fit was made on, and what it was set beside. Release 1.0.0 kept none of this."""

    date: str = ""
    #: What the targets are, such as the name of a survey.
    target: str = "target"
    people: int = 0
    #: The lowest and the highest known age, in whole years.
    ages: tuple[int, int] | None = None
    #: The settings that hold a Brack surface within its data.
    ranges: dict[str, str] = field(default_factory=dict)
    baseline: Baseline | None = None
    ceiling_r2: float | None = None
    #: Numbers of people, each with the R² that a fit to so many reaches on others.
    learning_curve: tuple[tuple[int, float], ...] = ()
    #: About how many more people would make the fit moderate; None if no number is in sight.
    more_people: int | None = None
    #: Each clinic, as predicted by a fit to the others.
    clinics: dict[str, Accuracy] = field(default_factory=dict)
    #: Why each recording that has a target was left out, by file.
    excluded: dict[str, Message] = field(default_factory=dict)
    #: The findings in spite of which the user took a recording back, by file.
    taken_back: dict[str, Message] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Calibration:
    """A SCORE refitted to targets. Predictions are held within 1 to 10, as the SCORE itself is."""

    model: ScoreFormula
    method: Literal["non-negative", "plain"]
    coefficients: tuple[Coefficient, ...]
    #: One row a recording: `file`, `target`, `fitted`, `residual`, and two predictions made without
    #: that person: `left_out` by the fit, and `mean_of_others`.
    points: "DataFrame"
    #: The chance that unrelated targets would fit as well.
    p_value: float
    #: The profile under which the fit was made, before it is applied.
    original: Profile
    notes: tuple[Message, ...] = ()
    context: Context = field(default_factory=Context)

    @property
    def n(self) -> int:
        return len(self.points)

    @property
    def r2(self) -> float:
        return self._r2("fitted")

    @property
    def rmse(self) -> float:
        return self._rmse("fitted")

    @property
    def loo_r2(self) -> float:
        """R² of each person's target as predicted from all the others."""
        return self._r2("left_out")

    @property
    def loo_rmse(self) -> float:
        return self._rmse("left_out")

    @property
    def mean_loo_r2(self) -> float:
        """R² of predicting each person by the others' mean. It is always a little under 0."""
        return self._r2("mean_of_others")

    @property
    def mean_loo_rmse(self) -> float:
        return self._rmse("mean_of_others")

    @property
    def baseline_loo_r2(self) -> float | None:
        """Leave-one-out R² of age and sex alone; None where too few ages are known."""
        return self.context.baseline.loo_r2 if self.context.baseline else None

    @property
    def adds_to_baseline(self) -> bool | None:
        """Whether the SCORE predicts more than age and sex do, beyond chance; None if that was not checked."""
        baseline = self.context.baseline
        return baseline.is_beaten and self.strength != "nothing" if baseline else None

    @property
    def is_worthless(self) -> bool:
        """Whether it predicts nothing, or nothing but age and sex. Such a fit is applied only after a question."""
        return self.strength == "nothing" or self.adds_to_baseline is False

    @property
    def strength(self) -> Strength:
        if self.loo_r2 < SOME_R2 or self.p_value >= LUCK:
            return "nothing"
        return "weak" if self.loo_r2 < MODERATE_R2 else "moderate" if self.loo_r2 < GOOD_R2 else "good"

    @property
    def verdict(self) -> str:
        """What the fit is worth, and whether it adds to age and sex."""
        return f"{self._worth} {render(baseline_sentence(self.adds_to_baseline))}"

    @property
    def advice(self) -> list[Message]:
        """What limits the fit, whether more people would help, and how it travels between clinics."""
        ceiling, people, more = self.context.ceiling_r2, self.context.people, self.context.more_people
        if ceiling is None:
            return []
        if ceiling > max(self.loo_r2, 0) + _CLEAR_GAIN and f_test(1 - ceiling, people, 1) < LUCK:
            limit = Message("All the measures together predict clearly better, so the formula is the limit.")
        else:
            limit = Message(
                "All the measures together do not predict clearly better, so the data are the limit."
            )
        is_moderate = self.strength in ("moderate", "good")
        if is_moderate and not self.is_worthless:
            outlook = Message("There are enough people for a useful fit. Check it on new patients.")
        elif more is None or is_moderate:
            outlook = Message(
                "No useful fit is in sight: nothing here suggests that more people would give one."
            )
        else:
            outlook = Message(
                "If the relation seen here is real, a useful fit needs about {n} more people.", n=more
            )
        curve = "; ".join(f"{fixed_text(r2)} ({size})" for size, r2 in self.context.learning_curve)
        clinics = (
            Message(
                "Clinic {name}, predicted from the others: n = {n}; error {rmse:.2f} points; bias {bias:z.2f}.",
                name=name, n=own.n, rmse=own.rmse, bias=own.bias,
            )
            for name, own in self.context.clinics.items()
        )  # fmt: skip
        return [
            limit,
            outlook,
            Message("R² for people left out, by the number of people in the fit: {curve}.", curve=curve),
            *clinics,
        ]

    @property
    def quality(self) -> list[tuple[str, float, float]]:
        """The fit and what it is set beside: each one's name, R² and root mean square error."""
        rows = {
            tr("The fit, on its own recordings"): self.r2,
            tr("The fit, leaving one out"): self.loo_r2,
            tr("Just the mean, leaving one out"): self.mean_loo_r2,
        }
        if self.context.ceiling_r2 is not None:
            rows[tr("All measures, leaving people out")] = self.context.ceiling_r2
        found = [
            (name, r2, float(self._column("target").std() * (1 - r2) ** 0.5)) for name, r2 in rows.items()
        ]
        if baseline := self.context.baseline:
            rows = {
                tr("Age and sex, leaving one out"): baseline.loo_r2,
                tr("Age, sex and SCORE, leaving one out"): baseline.with_score_loo_r2,
            }
            found += [(name, r2, baseline.sd * (1 - r2) ** 0.5) for name, r2 in rows.items()]
        return found

    @property
    def _worth(self) -> str:
        if self.loo_r2 < SOME_R2:
            return tr(
                "The fit predicts nothing: for a person it has not seen, it does no better than the mean target."
            )
        if self.strength == "nothing":
            return tr(
                "The fit predicts nothing that chance could not explain, with so few recordings (p = {p:.2f}).",
                p=self.p_value,
            )
        share = f"{100 * self.loo_r2:.0f}"
        if self.strength == "weak":
            return tr(
                "The fit is weak: it explains {share} % of the variation in people it has not seen, "
                "too little to judge one person by.",
                share=share,
            )
        if self.strength == "moderate":
            return tr(
                "The fit is moderate: it explains {share} % of the variation in people it has not seen.",
                share=share,
            )
        return tr(
            "The fit is good: it explains {share} % of the variation in people it has not seen.", share=share
        )

    @property
    def settings(self) -> dict[str, object]:
        """The fit as changes to a profile, by dotted name. A Brack fit fills SCORE Brack Survey."""
        if self.model == "brack":
            return {f"score.brack_survey.{each.name}": each.value for each in self.coefficients}
        return {
            f"score.gauss.{each.name}{'.weight' if each.name in CRITERIA else ''}": each.value
            for each in self.coefficients
        }

    @property
    def profile(self) -> Profile:
        """The profile with the fit applied, under a name that says so."""
        return self.applied_to(self.original)

    def applied_to(self, profile: Profile) -> Profile:
        """`profile` with the fit, and with the record of it that reports quote."""
        name, section = profile.name.removesuffix("-calibrated")[:180], "score.gauss"
        changes = self.settings | {"name": f"{name}-calibrated"}
        if self.model == "brack":
            section = "score.brack_survey"
            changes |= {
                f"{section}.{key}": self.context.ranges.get(key) for key in ("fm_range_bpm", "auc_range_bpm")
            }
        return profile.with_settings(changes | {f"{section}.calibrated": self._record()})

    def _record(self) -> CalibrationRecord | None:
        if not self.context.date:
            return None
        youngest, oldest = self.context.ages or (None, None)
        return CalibrationRecord(
            date=self.context.date,
            target=self.context.target[:200],
            people=self.context.people,
            youngest=youngest,
            oldest=oldest,
            verdict=self.strength,
            adds_to_baseline=self.adds_to_baseline,
            checksum=formula_checksum(
                self.original.with_settings(self.settings).score, CALIBRATED_COLUMNS[self.model]
            ),
        )

    def to_json(self) -> dict[str, Any]:
        """The report, from which `from_json` makes the calibration again."""
        figures = ("n", "r2", "loo_r2", "rmse", "loo_rmse", "mean_loo_r2", "mean_loo_rmse", "p_value")
        return {
            "model": self.model,
            "method": self.method,
            "verdict": self.verdict,
            **{name: getattr(self, name) for name in figures},
            "baseline_loo_r2": self.baseline_loo_r2,
            "adds_to_baseline": self.adds_to_baseline,
            **asdict(replace(self.context, excluded={}, taken_back={})),
            "excluded": self.context.excluded,
            "taken_back": self.context.taken_back,
            "advice": self.advice,
            "coefficients": {each.name: each.value for each in self.coefficients},
            "intervals": {each.name: list(each.interval) for each in self.coefficients if each.interval},
            "notes": list(self.notes),
            "points": self.points.to_dict("records"),
            "settings": {key: value for key, value in self.original.settings().items() if value is not None},
        }

    @classmethod
    def from_json(cls, kept: Mapping[str, Any]) -> Self:
        from pandas import DataFrame

        intervals = {name: (float(low), float(high)) for name, (low, high) in kept["intervals"].items()}
        values = kept["coefficients"].items()
        coefficients = tuple(Coefficient(name, float(value), intervals.get(name)) for name, value in values)
        points = DataFrame(kept["points"]).astype(dict.fromkeys((*POINT_COLUMNS, "residual"), float))
        original, notes = load_profile(None, kept["settings"]), tuple(kept["notes"])
        context = TypeAdapter(Context).validate_python(kept)
        p_value = float(kept["p_value"])
        return cls(kept["model"], kept["method"], coefficients, points, p_value, original, notes, context)

    def _column(self, name: str) -> Floats:
        return self.points[name].to_numpy(dtype=float)

    def _rmse(self, prediction: str) -> float:
        return float(np.sqrt(np.mean((self._column("target") - self._column(prediction)) ** 2)))

    def _r2(self, prediction: str) -> float:
        return 1 - self._rmse(prediction) ** 2 / float(self._column("target").var())


def coefficient_label(name: str) -> str:
    """What people call a coefficient: Gauss's by their measure, Brack's by their letter and term."""
    if name in CRITERIA:
        return tr(CATALOGUE[CRITERIA[name]].label)
    terms = {"a": "a · FM", "b": "b · AUC", "d": "d · (FM + e)²", "f": "f · (AUC + g)²"}
    return tr("Constant") if name in ("constant", "const") else terms.get(name, name)
