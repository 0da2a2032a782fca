"""The family `holter`: the hours, day against night, deceleration capacity, turbulence and fragmentation."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from functools import partial

import numpy as np

from ...arrays import Floats, Mask
from ...beats.series import CleanSeries
from ...errors import NotComputableError
from ...messages import Message
from ...profile import Profile
from ...profile.settings.holter import TurbulenceSettings
from .. import clock
from ..capacity import ac_ms, dc_ms
from ..fragmentation import heart_rate_fragmentation
from ..spectra.estimate import estimate_spectrum, power_ratio
from ..turbulence import Turbulence, heart_rate_turbulence
from . import coverage, rhythm
from .entry import Family, Measure, Sheet, Value
from .frequency import spectrum_of
from .time import TASK_FORCE

#: The measures in each row of `Sheet.hours`, after `hour` (from 1), `clock`, `start_s` and `end_s`.
HOUR_COLUMNS = (
    *("n_intervals", "n_nn", "marked_pct", "mean_hr_bpm", "min_hr_bpm", "max_hr_bpm"),
    *("mean_nn_ms", "sdnn_ms", "rmssd_ms", "pnn50_pct", "lf_ms2", "hf_ms2", "lf_hf"),
)
#: The measures of the family `rhythm` that follow them.
RHYTHM_HOUR_COLUMNS = (
    *("beats", "overall_hr_bpm", "sinus_h", "sinus_pct", "af_burden_pct", "af_episodes", "af_longest_min"),
    *("premature_beats", "s_beats", "v_beats", "v_burden_pct", "v_couplets", "runs", "v_runs", "s_runs"),
    *("pauses", "longest_pause_s", "paced_pct", "unreadable_min"),
)
#: The measures that the day and the night each have, as `day_…` and `night_…`.
PERIOD_COLUMNS = ("mean_hr_bpm", "sdnn_ms", "rmssd_ms", "pnn50_pct", "lf_ms2", "hf_ms2", "lf_hf")
_CLOCK_COLUMNS = (
    "day_night_hr_bpm",
    *(f"{name}_{column}" for name in ("day", "night") for column in PERIOD_COLUMNS),
)
# Less than this does not stand for a day or a night, and makes no hourly table.
_SHORTEST_PERIOD_S = 1800


@dataclass(frozen=True, eq=False)
class _Windows:
    """The middle of each window of the spectrum, and its power in LF and HF."""

    time_s: Floats
    lf_ms2: Floats
    hf_ms2: Floats


_NO_WINDOWS = _Windows(np.empty(0), np.empty(0), np.empty(0))


def fill(sheet: Sheet, series: CleanSeries, profile: Profile) -> None:
    arrays = series.rr_ms, series.is_nn, series.gap_before
    for column, function in (("dc_ms", dc_ms), ("ac_ms", ac_ms)):
        with sheet.attempt(column):
            sheet[column] = function(*arrays, limit_pct=profile.holter.anchor_limit_pct)
    with sheet.attempt("hrt_onset_pct", "hrt_slope_ms", "hrt_episodes"):
        response = turbulence_of(series, profile.holter.turbulence)
        sheet["hrt_onset_pct"], sheet["hrt_slope_ms"] = response.onset_pct, response.slope_ms_per_beat
        sheet["hrt_episodes"] = response.episodes
    with sheet.attempt("pip_pct", "ials", "pss_pct", "pas_pct"):
        sheet.values |= asdict(heart_rate_fragmentation(*arrays))
    windows = _windows(series, profile)
    if series.duration_s >= _SHORTEST_PERIOD_S:
        sheet.hours = _hours(series, profile, windows)
    with sheet.attempt(*_CLOCK_COLUMNS):
        _fill_day_and_night(sheet, series, profile, windows)


def turbulence_of(series: CleanSeries, settings: TurbulenceSettings) -> Turbulence:
    if series.is_ventricular is None:
        raise NotComputableError(Message("The file does not say which beats are ventricular."))
    return heart_rate_turbulence(
        series.rr_ms, series.is_ventricular, series.is_nn, series.gap_before, settings=settings
    )


def _windows(series: CleanSeries, profile: Profile) -> _Windows:
    if series.duration_s < _SHORTEST_PERIOD_S:
        return _NO_WINDOWS
    try:
        result = spectrum_of(series, profile.spectrum, profile.cleaning.long_gap_s)
        if result.window_s > profile.spectrum.window_s + 1:
            result = estimate_spectrum(result.signal, profile.spectrum.method, windowed=True)
        return _Windows(result.window_time_s, result.window_powers_ms2("lf"), result.window_powers_ms2("hf"))
    except NotComputableError:
        return _NO_WINDOWS


def _hours(series: CleanSeries, profile: Profile, windows: _Windows) -> list[dict[str, Value | None]]:
    rows: list[dict[str, Value | None]] = []
    first_s, last_s = max(float(series.time_s[0] - series.rr_ms[0] / 1000), 0), float(series.time_s[-1])
    clock_s = series.start_clock_s
    starts_s = clock.hour_starts_s(series.time_s, clock_s).tolist()
    for start_s in starts_s:
        end_s, hour = start_s + clock.HOUR_S, Sheet()
        part = series.between(start_s, end_s)
        coverage.fill(hour, part, profile)
        with suppress(NotComputableError):
            rhythm.fill_hourly(hour, rhythm.rhythm_of(part))
        with suppress(NotComputableError):
            rhythm.fill_basics(hour, part, profile)
            _fill_bands(hour, windows, (windows.time_s >= start_s) & (windows.time_s < end_s))
        when: dict[str, Value | None] = {
            "hour": round((start_s - starts_s[0]) / clock.HOUR_S) + 1,
            "clock": None if clock_s is None else clock.clock_text(clock_s + start_s),
            "start_s": max(start_s, first_s),
            "end_s": min(end_s, last_s),
        }
        rows.append(
            when | {column: hour.values.get(column) for column in (*HOUR_COLUMNS, *RHYTHM_HOUR_COLUMNS)}
        )
    return rows


def _fill_day_and_night(sheet: Sheet, series: CleanSeries, profile: Profile, windows: _Windows) -> None:
    if series.start_clock_s is None:
        raise NotComputableError(
            Message(
                "The file does not give the local time of day. If its clock is UTC, set input.utc_offset_h."
            )
        )
    hours = profile.holter
    for name, span in (
        ("day", (hours.day_from_h, hours.day_to_h)),
        ("night", (hours.night_from_h, hours.night_to_h)),
    ):
        period = Sheet()
        within = partial(clock.within_hours, start_clock_s=series.start_clock_s, from_h=span[0], to_h=span[1])
        with period.attempt(*PERIOD_COLUMNS):
            _fill_period(period, series, profile, within)
            _fill_bands(period, windows, within(windows.time_s))
        for column in PERIOD_COLUMNS:
            if column in period.values:
                sheet[f"{name}_{column}"] = period.values[column]
            elif column in period.missing:
                sheet.missing[f"{name}_{column}"] = period.missing[column]
    day_bpm, night_bpm = sheet.values.get("day_mean_hr_bpm"), sheet.values.get("night_mean_hr_bpm")
    if day_bpm is None or night_bpm is None:
        sheet.missing["day_night_hr_bpm"] = Message("It needs both a day and a night.")
    else:
        sheet["day_night_hr_bpm"] = float(day_bpm) - float(night_bpm)


def _fill_period(
    sheet: Sheet, series: CleanSeries, profile: Profile, within: Callable[[Floats], Mask]
) -> None:
    if (reason := series.why_no_variability) and series.rhythm:
        cycles_ms = series.rhythm.rr_ms[series.rhythm.is_cycle & within(series.rhythm.time_s)]
        if cycles_ms.sum() >= 1000 * _SHORTEST_PERIOD_S:
            sheet["mean_hr_bpm"] = 60_000 / float(cycles_ms.mean())
        raise NotComputableError(reason)
    is_nn = series.is_nn & within(series.time_s)
    if series.rr_ms[is_nn].sum() < 1000 * _SHORTEST_PERIOD_S:
        raise NotComputableError(Message("It needs 30 minutes of normal intervals in these hours."))
    rhythm.fill_basics(sheet, replace(series, is_nn=is_nn), profile)


def _fill_bands(sheet: Sheet, windows: _Windows, chosen: Mask) -> None:
    if not chosen.any():
        raise NotComputableError(Message("No window of the spectrum lies in these hours."))
    sheet["lf_ms2"] = lf_ms2 = float(windows.lf_ms2[chosen].mean())
    sheet["hf_ms2"] = hf_ms2 = float(windows.hf_ms2[chosen].mean())
    sheet["lf_hf"] = power_ratio(lf_ms2, hf_ms2)


def _day_and_night(column: str, label: str, unit: str, decimals: int = 1) -> list[Measure]:
    measure = partial(Measure, unit=unit, source=TASK_FORCE, shortest_s=_SHORTEST_PERIOD_S, decimals=decimals)
    by_day = "The measure is taken by day only, by default from 08:00 to 22:00."
    by_night = "The measure is taken by night only, by default from 00:00 to 06:00."
    return [
        measure(f"day_{column}", f"Day {label}", meaning=by_day),
        measure(f"night_{column}", f"Night {label}", meaning=by_night),
    ]


MEASURES = (
    Measure(
        "dc_ms",
        "Deceleration capacity",
        "ms",
        "The intervals lengthen this much around a deceleration. Low values mean higher risk.",
        "Bauer 2006",
        60,
        2,
    ),
    Measure(
        "ac_ms",
        "Acceleration capacity",
        "ms",
        "The intervals shorten this much around an acceleration.",
        "Bauer 2006",
        60,
        2,
    ),
    Measure(
        "hrt_onset_pct",
        "Turbulence onset",
        "%",
        "The sinus intervals change this much just after a ventricular beat; 0 % or more is abnormal.",
        "Bauer 2008",
        decimals=2,
    ),
    Measure(
        "hrt_slope_ms",
        "Turbulence slope",
        "ms/beat",
        "This is the steepest lengthening over five intervals after a ventricular beat; 2.5 or "
        "less is abnormal.",
        "Bauer 2008",
        decimals=2,
    ),
    Measure(
        "hrt_episodes",
        "Turbulence episodes",
        "",
        "Turbulence was averaged over this many ventricular beats.",
        "Bauer 2008",
        decimals=0,
    ),
    Measure(
        "pip_pct",
        "PIP",
        "%",
        "This fragmentation index is the share of NN intervals at which successive differences "
        "change sign or are zero.",
        "Costa 2017",
    ),
    Measure(
        "ials",
        "IALS",
        "",
        "This fragmentation index is the inverse of the mean length of accelerations and decelerations.",
        "Costa 2017",
        decimals=3,
    ),
    Measure(
        "pss_pct",
        "PSS",
        "%",
        "This fragmentation index is the share of successive differences outside runs of three or "
        "more of one sign.",
        "Costa 2017",
    ),
    Measure(
        "pas_pct",
        "PAS",
        "%",
        "This fragmentation index is the share of successive differences in alternating runs of "
        "four or more.",
        "Costa 2017",
    ),
    *_day_and_night("mean_hr_bpm", "heart rate", "bpm"),
    Measure(
        "day_night_hr_bpm",
        "Day − night heart rate",
        "bpm",
        "The mean heart rate falls this much at night.",
        TASK_FORCE,
        2 * _SHORTEST_PERIOD_S,
    ),
    *_day_and_night("sdnn_ms", "SDNN", "ms"),
    *_day_and_night("rmssd_ms", "RMSSD", "ms"),
    *_day_and_night("pnn50_pct", "pNN50", "%"),
    *_day_and_night("lf_ms2", "LF", "ms²", 0),
    *_day_and_night("hf_ms2", "HF", "ms²", 0),
    *_day_and_night("lf_hf", "LF/HF", "", 2),
)

FAMILY = Family("holter", "Whole day", MEASURES, fill)
