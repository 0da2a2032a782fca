"""The family `score`: the measures behind the stress SCOREs.

The SCOREs and colours are declared here and filled by `hrvtoolbox.score.apply_scores`, so that a changed
weight never needs the recording again.
"""

from ...beats.series import CleanSeries
from ...errors import NotComputableError
from ...messages import Message
from ...profile import Profile
from ...profile.settings.gaussian import GaussianSettings
from ..gaussians import rgauss, wgauss_bpm
from ..heart_rate import Minutes, auc_bpm, count_minutes, most_frequent_bpm
from ..idle_modes import classify_idle_modes
from ..time_domain import nn50, pnn50_pct
from .detrended import detrended
from .entry import Family, Measure, Sheet
from .time import NN50, PNN50

#: The thresholds are for a whole day. Under this, a score comes with a warning.
WHOLE_DAY_H = 18
FEWEST_LONG_WINDOWS = 4
NOT_CALIBRATED = Message("It has no constants until SCORE Brack is calibrated.")

_SOURCE = "Kosowski 2011"
_OWN_RULE = "Kosowski 2011 (this program's own rule)"

_SCORES = (
    Measure(
        "score_gauss",
        "SCORE Gauss",
        "",
        "This research index of stress, from 1 to 10, is the weighted sum of seven colour codes.",
        _SOURCE,
        decimals=2,
    ),
    Measure(
        "score_brack",
        "SCORE Brack",
        "",
        "This research index of stress, from 1 to 10, is computed from FM and AUC.",
        "Kosowski 2011 (this program's own constants)",
        decimals=2,
    ),
    Measure(
        "score_brack_survey",
        "SCORE Brack Survey",
        "",
        "This is SCORE Brack with its constants fitted to your own patients.",
        _SOURCE,
        decimals=2,
    ),
)
_RANGE_MEANING = "SCORE Gauss could go this far if each measure were off by its uncertainty."
_RANGE = (
    Measure("score_gauss_low", "SCORE Gauss, lowest", "", _RANGE_MEANING, _OWN_RULE, decimals=2),
    Measure("score_gauss_high", "SCORE Gauss, highest", "", _RANGE_MEANING, _OWN_RULE, decimals=2),
)
_GAUSS_COLUMNS = ("score_gauss", *(measure.column for measure in _RANGE))
_RATES = (
    Measure(
        "fm_bpm", "FM", "bpm", "FM is the most frequent number of beats in a minute.", _SOURCE, decimals=0
    ),
    Measure(
        "auc_bpm",
        "AUC",
        "bpm",
        "AUC measures how much the heart rate swings within 2 to 12 seconds.",
        _SOURCE,
    ),
)
_WIDTH_MEANING = (
    "Wgauss 1, 2 and 3 show how far apart the steady heart rates lie, "
    "at 0.2, 0.6 and 0.8 of the contour's height."
)
_GAUSSIAN = (
    Measure(
        "rgauss",
        "Rgauss",
        "",
        "Rgauss compares how many heart rates are held for 5 minutes and for 30, as a ratio of "
        "contour areas.",
        _SOURCE,
        decimals=2,
    ),
    *(Measure(f"wgauss{n}_bpm", f"Wgauss {n}", "bpm", _WIDTH_MEANING, _SOURCE) for n in (1, 2, 3)),
    Measure(
        "idle_modes",
        "Idle modes",
        "",
        "The heart settles at this many distinct rates.",
        _OWN_RULE,
        decimals=None,
    ),
)
_CODE_MEANING = "The thresholds of SCORE Gauss make the measure green, yellow, orange or red."
_CODES = (
    Measure("fm_code", "FM colour", "", _CODE_MEANING, _SOURCE, decimals=None),
    Measure("auc_code", "AUC colour", "", _CODE_MEANING, _SOURCE, decimals=None),
    Measure("rgauss_code", "Rgauss colour", "", _CODE_MEANING, _SOURCE, decimals=None),
    Measure("pnn50_code", "pNN50 colour", "", _CODE_MEANING, _SOURCE, decimals=None),
    Measure("wgauss1_code", "Wgauss 1 colour", "", _CODE_MEANING, _SOURCE, decimals=None),
    Measure("wgauss2_code", "Wgauss 2 colour", "", _CODE_MEANING, _SOURCE, decimals=None),
    Measure("wgauss3_code", "Wgauss 3 colour", "", _CODE_MEANING, _SOURCE, decimals=None),
)


def fill(sheet: Sheet, series: CleanSeries, profile: Profile) -> None:
    if reason := series.why_no_score:
        with sheet.attempt("nn50", "pnn50_pct"):
            _fill_nn50(sheet, detrended(series, profile))
        sheet.warnings.append(reason)
        raise NotComputableError(reason)
    settings = profile.gaussian
    minutes = count_minutes(*series.sinus_intervals, rescale=settings.rescale_minutes)
    with sheet.attempt("fm_bpm", "fm_code"):
        sheet["fm_bpm"] = most_frequent_bpm(minutes.placed(settings.placement))
    with sheet.attempt("auc_bpm", "auc_code", *_GAUSS_COLUMNS, "score_brack"):
        sheet["auc_bpm"] = auc_bpm(series.rr_ms, series.time_s, series.is_nn)
    with sheet.attempt("nn50", "pnn50_pct", "pnn50_code", *_GAUSS_COLUMNS):
        _fill_nn50(sheet, detrended(series, profile))
    sheet.missing["score_brack_survey"] = NOT_CALIBRATED

    try:
        _fill_gaussians(sheet, minutes, settings)
    except NotComputableError as error:
        unset = (measure.column for measure in (*_GAUSSIAN, *_SCORES, *_RANGE, *_CODES))
        sheet.missing |= dict.fromkeys(unset, error.message)
        sheet.warnings.append(error.message)
    else:
        sheet.warnings += _score_warnings(sheet, series.duration_s / 3600, minutes.counts[0] / 60)


def _fill_nn50(sheet: Sheet, series: CleanSeries) -> None:
    sheet["nn50"] = nn50(series.rr_ms, series.is_nn, series.gap_before)
    sheet["pnn50_pct"] = pnn50_pct(series.rr_ms, series.is_nn, series.gap_before)


def _fill_gaussians(sheet: Sheet, minutes: Minutes, settings: GaussianSettings) -> None:
    needed = max(FEWEST_LONG_WINDOWS * settings.long_window_min, 2 * settings.window_min)
    if minutes.counts[0] < needed:
        raise NotComputableError(
            Message(
                "Too short for a stress score: it needs {needed} min of usable signal, and has {count} min.",
                needed=needed,
                count=minutes.counts[0],
            )
        )
    used = minutes.placed(settings.placement)
    ratio = rgauss(used, settings.short_window_min, settings.long_window_min, sd_floor=settings.sd_floor)
    widths = wgauss_bpm(used, settings.window_min, settings.levels, sd_floor=settings.sd_floor)
    sheet["rgauss"] = ratio
    sheet["wgauss1_bpm"], sheet["wgauss2_bpm"], sheet["wgauss3_bpm"] = widths
    with sheet.attempt("idle_modes"):
        sheet["idle_modes"] = classify_idle_modes(minutes).kind


def _score_warnings(sheet: Sheet, duration_h: float, usable_h: float) -> list[Message]:
    """Why the score of a recording that is long enough is missing, or should be read with care."""
    if "auc_bpm" not in sheet.values or "pnn50_pct" not in sheet.values:
        return [Message("There are too few normal beats for a stress score. Check the cleaning method.")]
    if duration_h < WHOLE_DAY_H:
        text = Message(
            "The recording lasts {hours:.1f} h, and the stress scores are meant for a whole day.",
            hours=duration_h,
        )
    elif usable_h < WHOLE_DAY_H:
        text = Message(
            "Only {hours:.1f} h of the signal are usable, and the stress scores are meant for a whole day.",
            hours=usable_h,
        )
    else:
        return []
    return [text]


FAMILY = Family(
    "score", "Stress scores", (*_RATES, *_GAUSSIAN, *_SCORES, *_RANGE, PNN50, NN50, *_CODES), fill
)
