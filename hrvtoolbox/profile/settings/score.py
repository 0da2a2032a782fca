"""The weights, thresholds and constants of the SCOREs."""

import tomllib
from typing import Any, Literal

from pydantic import ConfigDict, field_validator

from ...messages import Message
from ...system.bundled import resource
from ..fields import FloatRange, Settings, setting
from .calibration import CalibrationRecord

# scripts/fit_defaults.py writes these. Read here, they keep `ScoreSettings()` equal to the default profile.
_FITTED = tomllib.loads(resource("profiles", "default.toml").read_text(encoding="utf-8"))["score"]

# Far beyond any use, and small enough that no formula overflows.
_SANE = {"ge": -1e9, "le": 1e9}


class Criterion(Settings):
    """How one measure gets its colour, and how much that colour counts."""

    weight: float = setting(..., "Weight", "The measure's colour code is multiplied by this weight.", **_SANE)
    thresholds: tuple[float, ...] = setting(
        ...,
        "Thresholds",
        "These three rising values separate the four colours. "
        "A value on a threshold takes the better colour.",
    )
    worse: Literal["high", "low"] = setting(..., "Worse is", "Values at this end of the scale are red.")

    @field_validator("thresholds")
    @classmethod
    def _three_in_order(cls, thresholds: tuple[float, ...]) -> tuple[float, ...]:
        if len(thresholds) != 3 or list(thresholds) != sorted(thresholds):
            raise ValueError(Message("Give three thresholds, from the lowest to the highest."))
        if max(map(abs, thresholds)) > _SANE["le"]:
            raise ValueError(Message("The value must be at most {limit:g}.", limit=_SANE["le"]))
        return thresholds


def _criterion(name: str, weight: float, worse: Literal["high", "low"]) -> Criterion:
    return Criterion(weight=weight, thresholds=_FITTED["gauss"][name]["thresholds"], worse=worse)


def _code(value: float, label: str) -> Any:
    return setting(value, label, "A measure of this colour enters SCORE Gauss as this number.", **_SANE)


class CodeValues(Settings):
    green: float = _code(1.0, "Green")
    yellow: float = _code(4.0, "Yellow")
    orange: float = _code(7.0, "Orange")
    red: float = _code(10.0, "Red")


def _uncertainty(pct: float, label: str) -> Any:
    return setting(pct, label, "The measure may be off by this percentage.", ge=0, le=1000)


class Uncertainties(Settings):
    """What 9 in 10 healthy days stay within, when begun a few minutes later and timed by another clock."""

    fm: float = _uncertainty(1.6, "FM")  # It moves by whole beats, and this is one.
    auc: float = _uncertainty(2.0, "AUC")
    rgauss: float = _uncertainty(1.2, "Rgauss")
    pnn50: float = _uncertainty(11.0, "pNN50")
    wgauss1: float = _uncertainty(2.0, "Wgauss 1")
    wgauss2: float = _uncertainty(8.0, "Wgauss 2")
    wgauss3: float = _uncertainty(12.0, "Wgauss 3")


def _record() -> Any:
    return setting(
        None, "Record of the calibration", "Applying a calibration writes this record, and reports quote it."
    )


class GaussScoreSettings(Settings):
    """The weights are those of Kosowski 2011; the directions and thresholds are this program's own."""

    fm: Criterion = setting(_criterion("fm", 0.15, "high"), "FM", "FM is the most frequent heart rate.")
    auc: Criterion = setting(
        _criterion("auc", 0.10, "low"), "AUC", "AUC is the swing of the heart rate within seconds."
    )
    rgauss: Criterion = setting(
        _criterion("rgauss", 0.30, "high"), "Rgauss", "Rgauss is the ratio of two contour areas."
    )
    pnn50: Criterion = setting(
        _criterion("pnn50", 0.10, "low"),
        "pNN50",
        "pNN50 is the percentage of successive NN differences over 50 ms.",
    )
    wgauss1: Criterion = setting(
        _criterion("wgauss1", 0.10, "high"), "Wgauss 1", "Wgauss 1 is the contour's width at level 1."
    )
    wgauss2: Criterion = setting(
        _criterion("wgauss2", 0.10, "high"), "Wgauss 2", "Wgauss 2 is the contour's width at level 2."
    )
    wgauss3: Criterion = setting(
        _criterion("wgauss3", 0.15, "high"), "Wgauss 3", "Wgauss 3 is the contour's width at level 3."
    )
    constant: float = setting(
        0.0, "Constant", "This constant is added to the weighted sum. Calibration sets it.", **_SANE
    )
    smooth: bool = setting(
        False,
        "Smooth colour codes",
        "A colour code rises gradually across each threshold, instead of jumping as in Kosowski 2011.",
    )
    codes: CodeValues = setting(CodeValues(), "Colour codes", "Each colour stands for a number, its code.")
    uncertainty_pct: Uncertainties = setting(
        Uncertainties(), "Uncertainty (%)", "These uncertainties give the range shown with SCORE Gauss."
    )
    calibrated: CalibrationRecord | None = _record()


def _constant(name: str, meaning: str) -> Any:
    return setting(_FITTED["brack"][name], name, meaning, **_SANE)


class BrackConstants(Settings):
    """const + a·FM + b·AUC + d·(FM + e)² + f·(AUC + g)². The constants are this program's own."""

    const: float = _constant("const", "This constant is added to the score.")
    a: float = _constant("a", "This constant multiplies FM.")
    b: float = _constant("b", "This constant multiplies AUC.")
    d: float = _constant("d", "This constant multiplies (FM + e)².")
    e: float = _constant("e", "This constant is added to FM before squaring.")
    f: float = _constant("f", "This constant multiplies (AUC + g)².")
    g: float = _constant("g", "This constant is added to AUC before squaring.")

    def numbers(self) -> dict[str, float]:
        """The seven constants by name."""
        return {name: getattr(self, name) for name in BrackConstants.model_fields}


class FittedBrack(BrackConstants):
    """A fitted surface, which says nothing about values beyond those that it was fitted on."""

    model_config = ConfigDict(from_attributes=True)

    fm_range_bpm: FloatRange | None = setting(
        None, "Range of FM (bpm)", "FM is held within this range, which the calibration covered."
    )
    auc_range_bpm: FloatRange | None = setting(
        None, "Range of AUC (bpm)", "AUC is held within this range, which the calibration covered."
    )
    calibrated: CalibrationRecord | None = _record()


class ScoreSettings(Settings):
    gauss: GaussScoreSettings = setting(
        GaussScoreSettings(), "SCORE Gauss", "SCORE Gauss is the weighted sum of seven colour codes."
    )
    brack: BrackConstants = setting(
        BrackConstants(), "SCORE Brack", "SCORE Brack is const + a·FM + b·AUC + d·(FM + e)² + f·(AUC + g)²."
    )
    brack_survey: FittedBrack | None = setting(
        None,
        "SCORE Brack Survey",
        "SCORE Brack Survey is SCORE Brack with the constants that calibration finds.",
    )
    brack_fm_cap_bpm: float = setting(
        79.5, "Cap on FM (bpm)", "Both Brack scores read a higher FM as this value.", gt=0, le=1000
    )
