"""Centiles for a patient's age, against healthy people's whole days or five minutes at rest."""

import hashlib
import math
import tomllib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

import numpy as np

from ..messages import NO_MESSAGE, Message
from ..profile import Profile
from ..profile.settings.norms import Curve, Reference, ReferenceKind
from ..system.bundled import resource
from .case import Case, detrends_all
from .limits import NEEDS_A_DAY, norms_apply

#: Nine healthy people in ten lie between these.
USUAL_CENTILES = (5, 95)
BASIC_MEASURES = ("mean_hr_bpm", "sdnn_ms", "rmssd_ms")
NORMED: dict[ReferenceKind, tuple[str, ...]] = {
    "day": (
        *BASIC_MEASURES, "sdann_ms", "pnn50_pct", "triangular_index", "lf_ms2", "hf_ms2", "dc_ms", "dfa_alpha1",
        "score_gauss", "score_brack",
    ),
    "rest": (*BASIC_MEASURES, "lf_ms2", "hf_ms2", "sd1_ms", "sd2_ms", "stress_index"),
}  # fmt: skip
#: Each index is the mean of these z-scores at rest, with these signs.
AUTONOMIC_INDICES = {
    "parasympathetic_index": {"mean_hr_bpm": -1, "rmssd_ms": 1, "hf_ms2": 1},
    "sympathetic_index": {"mean_hr_bpm": 1, "stress_index": 1, "sd2_ms": -1},
}
MIDDLE_AGE = 45
REST_MIN = (4, 7)
#: With fewer people, nothing can be said of the outer 1 %.
_MANY_PEOPLE = 500

_SPECTRUM = ("spectrum.",)
_GAUSSIAN = ("gaussian.", "score.gauss.")
#: The settings, by their beginnings, that change a measure. Cleaning changes them all.
_CHANGED_BY = {
    "sdann_ms": ("time.block_s",),
    "triangular_index": ("time.bin_ms", "time.prevent_aliasing"),
    "stress_index": ("time.stress_bin_ms",),
    "lf_ms2": _SPECTRUM,
    "hf_ms2": _SPECTRUM,
    "dc_ms": ("holter.anchor_limit_pct",),
    "dfa_alpha1": ("dfa.short",),
    "score_gauss": _GAUSSIAN,
    "score_brack": ("gaussian.placement", "score.brack.", "score.brack_fm_cap_bpm"),
}
_WITHOUT_EFFECT = ("cleaning.auto.use_labels", "spectrum.slope_range_hz", "spectrum.ulf_top_hz")


@dataclass(frozen=True)
class Norms:
    """The reference that a profile chooses, with those of its curves that hold under the profile's settings."""

    kind: ReferenceKind
    reference: Reference
    curves: tuple[Curve, ...]
    is_off: bool = False

    def __hash__(self) -> int:
        return hash((self.kind, len(self.curves)))

    @property
    def basis(self) -> Message:
        """What the centiles rest on."""
        low, high = self.reference.ages
        if self.kind == "day":
            return Message(
                "Centiles for age, from whole days of {n} healthy people aged {low:g} to {high:g}.",
                n=self.reference.people, low=low, high=high,
            )  # fmt: skip
        return Message(
            "Centiles for age, from five minutes at rest of {n} healthy people aged {low:g} to {high:g}.",
            n=self.reference.people, low=low, high=high,
        )  # fmt: skip

    def curve(self, column: str) -> Curve | None:
        return next((curve for curve in self.curves if curve.column == column), None)

    def why_none(self, case: Case) -> Message:
        """Why a recording has no centiles at all; empty if it has some."""
        if self.is_off:
            return Message("Centiles are turned off.")
        if reason := why_unlike(case, self.kind):
            return reason
        if case.age is None:
            return Message("Centiles need the patient’s age.")
        low, high = self.reference.ages
        if not low <= case.age < high + 1:
            return Message("The norms are for ages {low:g} to {high:g}.", low=low, high=high)
        return NO_MESSAGE

    def why_no_curve(self, column: str) -> Message:
        """Why no recording has a centile of this measure; empty if there is a curve."""
        if self.curve(column):
            return NO_MESSAGE
        if any(curve.startswith(f"{column} ") for curve in self.reference.curves):
            return Message("The norms were made under other settings, which change this measure.")
        return Message("The reference has no norm for this measure.")

    def z_score(self, case: Case, column: str) -> float:
        """How many SDs a measure lies above the middle for the patient's age; NaN where there is no centile."""
        if (curve := self.curve(column)) is None or self.why_none(case):
            return math.nan
        return float(z_scores(curve, case[column], case.age, SEX_CODES[case.sex]))

    def words(self, centile: float) -> Message:
        """A centile in no finer words than the number of people bears: “under the 5th centile”."""
        if math.isnan(centile):
            return NO_MESSAGE
        if self.reference.people >= _MANY_PEOPLE:
            if not 1 <= centile <= 99:
                return Message("under the 1st centile") if centile < 1 else Message("over the 99th centile")
        elif not 5 <= centile <= 95:
            return Message("under the 5th centile") if centile < 5 else Message("over the 95th centile")
        return Message("centile {n:.0f}", n=centile)


SEX_CODES = {"F": -0.5, "": 0.0, "M": 0.5}


@lru_cache(maxsize=8)
def norms_of(profile: Profile) -> Norms:
    """The norms that a profile's `norms` chooses."""
    settings = profile.norms
    kind: ReferenceKind = "rest" if settings.reference == "rest" else "day"
    reference = settings.own if settings.own.curves and settings.own.kind == kind else built_in(kind)
    curves = [Curve.from_text(text) for text in reference.curves]
    digests = settings_digests(profile, (curve.column for curve in curves))
    valid = tuple(curve for curve in curves if curve.settings == digests[curve.column])
    return Norms(kind, reference, valid, settings.reference == "none")


@cache
def built_in(kind: ReferenceKind) -> Reference:
    """The reference of healthy people that ships with the program."""
    return Reference(**tomllib.loads(resource("norms.toml").read_text(encoding="utf-8"))[kind])


def why_unlike(case: Case, kind: ReferenceKind) -> Message:
    """Why a recording cannot be set beside those of a reference; empty if it can."""
    if case.failure or "sinus_pct" not in case.values:
        return Message("The rhythm has not been examined.")
    if reason := case.why_no_verdict:
        return reason
    if kind == "day":
        return NO_MESSAGE if norms_apply(case.values) else NEEDS_A_DAY
    normal_min = case["n_nn"] * case["mean_nn_ms"] / 60_000
    if REST_MIN[0] <= 60 * case["duration_h"] <= REST_MIN[1] and normal_min >= 0.75 * REST_MIN[0]:
        return NO_MESSAGE
    return Message(
        "The resting norms need a recording of 4 to 7 minutes, with 3 minutes of normal intervals."
    )


def settings_digests(profile: Profile, columns: Iterable[str]) -> dict[str, str]:
    """For each measure, a short text that is the same for two profiles if they measure it alike."""
    usual = _default_settings()
    changed = {key: value for key, value in profile.settings().items() if value != usual.get(key)}
    method = profile.cleaning.method.replace("-", "_")
    always = ("cleaning.method", "cleaning.repair", "cleaning.long", f"cleaning.{method}.")
    detrending = ("spectrum.detrend",) if detrends_all(profile.spectrum) else ()
    digests = {}
    for column in columns:
        keeps_trend = column in ("mean_hr_bpm", "score_brack")
        starts = (*always, *_CHANGED_BY.get(column, ()), *(() if keeps_trend else detrending))
        own = sorted(
            item for item in changed.items() if item[0].startswith(starts) and item[0] not in _WITHOUT_EFFECT
        )
        digests[column] = hashlib.sha256(repr(own).encode()).hexdigest()[:8] if own else "default"
    return digests


@cache
def _default_settings() -> dict[str, object]:
    return Profile().settings()


def centile_column(column: str) -> str:
    """`sdnn_centile` for `sdnn_ms`."""
    name, _, unit = column.rpartition("_")
    return f"{name if unit in ('ms', 'ms2', 'bpm', 'pct') else column}_centile"


def as_positive(column: str, values: Any) -> Any:
    """Values as the transform takes them. pNN50 may be 0 in health, and DC below it in disease."""
    return np.maximum(values + (0.1 if column == "pnn50_pct" else 0), 1e-6)


def box_cox(values: Any, power: float) -> Any:
    """The Box-Cox transform, which is the logarithm at a power of 0."""
    return (values**power - 1) / power if power else np.log(values)


def z_scores(curve: Curve, values: Any, ages: Any, sex_codes: Any) -> Any:
    """Numbers or arrays against a curve. Where the sex is unknown, the spread is that of both together."""
    x = np.log(np.maximum(ages, 1) / MIDDLE_AGE)
    mean = curve.centre + curve.slope * x + curve.bend * x**2 + curve.male * sex_codes
    sd = np.hypot(np.exp(curve.spread + curve.spread_slope * x), curve.male / 2 * (sex_codes == 0))
    return (box_cox(as_positive(curve.column, values), curve.power) - mean) / sd


def centile_of(z_score: float) -> float:
    """The percentage of a normal distribution that lies under a z-score."""
    return 50 * math.erfc(-z_score / math.sqrt(2))
