"""The methods paragraph of a paper, written from the settings that were used."""

from collections.abc import Iterable, Iterator

from ..docstrings import documented
from ..measures.catalogue import family_names
from ..profile import Profile, ProfileLike, load_profile, profile_label
from ..profile.settings.cleaning import CleaningSettings
from ..profile.settings.spectrum import SpectrumSettings
from ..system.language import tr, translatable
from ..system.number_text import shortest_text
from ..version import VERSION

#: The fields are the settings of each rule; `low` and `high` are the ends of its range.
_RULES = {
    "auto": translatable(
        "Intervals were rejected if they lay outside {low:g} to {high:g} ms, or if the program's "
        "automatic rule found a premature, missed or extra beat or an abrupt outlier."
    ),
    "none": translatable("No cleaning rule was applied."),
    "labels": translatable(
        "Intervals were rejected if the file labelled them so, or if they lay outside {low:g} to {high:g} ms."
    ),
    "physionet": translatable(
        "As in PhysioNet's HRV Toolkit, intervals were rejected if the file labelled them so, if they "
        "lay outside {low:g} to {high:g} ms, or if they differed by over {limit_pct:g} % from the mean of "
        "{each_side} intervals on each side."
    ),
    "lipponen": translatable(
        "Intervals were rejected by the method of Lipponen and Tarvainen (2019), with a threshold of "
        "{spreads:g} quartile deviations over {spread_beats} intervals and at least {least_ms:g} ms."
    ),
    "threshold": translatable(
        "Intervals were rejected if they differed from the median of {median_beats} intervals by "
        "over {limit_ms:g} ms at 60 bpm, scaled to the heart rate."
    ),
    "previous-five": translatable(
        "Intervals were rejected if they differed by over {limit_ms:g} ms from the mean of the "
        "{beats} preceding normal intervals (Pukkila 2021)."
    ),
    "percent-change": translatable(
        "Intervals were rejected if they differed by over {limit_pct:g} % from the mean of the "
        "{beats} preceding normal intervals (Forcolin 2015)."
    ),
    "standard-deviation": translatable(
        "Intervals were rejected if they lay over {limit_sd:g} standard deviations from the mean of "
        "their block of {block_s:g} s (Forcolin 2015)."
    ),
    "neighbours": translatable(
        "Intervals were rejected if they lay outside {low:g} to {high:g} ms, or differed by over "
        "{limit_pct:g} % from the mean of {each_side} normal neighbours on each side."
    ),
}
_DETECTORS = {
    "auto": translatable("Where a recording was an ECG, beats were found by the program's own detector."),
    "pan-tompkins": translatable(
        "Where a recording was an ECG, beats were found by the method of Pan and Tompkins (1985)."
    ),
    "gqrs": translatable("Where a recording was an ECG, beats were found by the gqrs detector of WFDB."),
}
_SPECTRA = {
    "welch": translatable(
        "Spectra were estimated by Welch's method (Hann windows of {window_s:g} s, {overlap_pct:g} % overlap) "
        "after cubic-spline resampling at {resampling_hz:g} Hz."
    ),
    "ar": translatable(
        "Spectra were estimated by an autoregressive model of order {ar_order} after cubic-spline resampling at "
        "{resampling_hz:g} Hz."
    ),
    "aic": translatable(
        "Spectra were estimated by an autoregressive model, whose order of at most {ar_order} was chosen by "
        "Akaike's criterion, after cubic-spline resampling at {resampling_hz:g} Hz."
    ),
    "lomb": translatable("Spectra were estimated by the Lomb-Scargle periodogram of the normal intervals."),
    "autocorrelation": translatable(
        "Spectra were estimated from the autocorrelation, up to a lag of {longest_lag_s:g} s, after cubic-spline "
        "resampling at {resampling_hz:g} Hz."
    ),
}


@documented
def methods_text(profile: ProfileLike = None, measures: str | Iterable[str] | None = None) -> str:
    """The methods paragraph for a paper: how beats were found and cleaned, and how the measures were computed.

    Parameters:
        profile: The profile that was used: its name, its TOML file or a `Profile`.
        measures: The families of measures to describe, as in `analyze`: `"time,frequency"`.

    Returns:
        One paragraph in the current language, with the values of the settings and the sources of the methods.

    Example:
        >>> "Lomb-Scargle" in hrvtoolbox.methods_text("driving", measures="frequency")
        True
    """
    chosen, families = load_profile(profile), family_names(measures)
    sentences = [
        tr(
            "Heart rate variability was analysed with HRV Toolbox {version} (profile {profile}).",
            version=VERSION,
            profile=profile_label(chosen),
        ),
        tr(_DETECTORS[chosen.detection.method]),
        *_describe_cleaning(chosen.cleaning),
        *_describe_rhythm(chosen, "rhythm" in families),
    ]
    if "time" in families:
        sentences.append(
            tr(
                "Time-domain measures followed the Task Force (1996), with blocks of {block:g} s for SDANN and "
                "histogram bins of {bin:g} ms.",
                block=chosen.time.block_s,
                bin=chosen.time.bin_ms,
            )
        )
    if "frequency" in families:
        sentences += _describe_spectrum(chosen.spectrum, chosen.cleaning.long_gap_s)
    sentences += _describe_other_measures(chosen, families)
    if "score" in families:
        sentences += _describe_scores(chosen)
    return " ".join(sentences)


def _describe_cleaning(settings: CleaningSettings) -> Iterator[str]:
    if settings.method == "none":
        yield tr(_RULES["none"])
        return
    values = dict(getattr(settings, settings.method.replace("-", "_")))
    low, high = values.pop("range_ms", (0, 0))
    yield tr(_RULES[settings.method], low=low, high=high, **values)
    if values.get("use_labels"):
        yield tr("Intervals that the file itself labelled as not normal were rejected too.")
    if settings.repair:
        yield tr(
            "Runs of up to {count} rejected intervals were repaired by merging, splitting or interpolation, and "
            "longer runs were left out.",
            count=settings.longest_repair,
        )
    else:
        yield tr("Rejected intervals were left out, and no successive difference was taken across them.")


def _describe_rhythm(profile: Profile, is_reported: bool) -> Iterator[str]:
    is_auto = profile.cleaning.method == "auto"
    if is_auto or is_reported:
        yield tr(
            "The program classed beats by the shape of the ECG, where there was one, and by their timing. It took "
            "atrial fibrillation from {shortest_af_s:g} s, runs from {run_beats} ectopic beats at over "
            "{run_bpm:g} bpm, and pauses from {pause_s:g} s.",
            **dict(profile.rhythm),
        )
        if profile.cleaning.auto.use_labels:
            yield tr("A file's own labels of beats and rhythms took precedence.")
    if is_auto:
        yield tr(
            "Variability was measured in sinus rhythm only. No stress index was given with a pacemaker or with "
            "{no_score_pct:g} % or more of the readable time outside sinus rhythm, and no variability measure from "
            "{no_variability_pct:g} %.",
            **dict(profile.rhythm),
        )


def _describe_spectrum(settings: SpectrumSettings, long_gap_s: float) -> Iterator[str]:
    kind = "aic" if settings.method == "ar" and settings.ar_order_by_aic else settings.method
    yield tr(_SPECTRA[kind], **dict(settings))
    if kind == "autocorrelation" and settings.lag_window == "hann":
        yield tr("The autocorrelation was tapered by a Hann window.")
    if kind != "welch":
        yield tr(
            "Recordings of over 2 h, or with long gaps, were averaged over windows of {window:g} s with "
            "{overlap:g} % overlap.",
            window=settings.window_s,
            overlap=settings.overlap_pct,
        )
    if settings.detrend_lambda and settings.detrend_on == "beats":
        yield tr(
            "The intervals were first detrended by smoothness priors (λ = {value:g}).",
            value=settings.detrend_lambda,
        )
    elif settings.detrend_lambda:
        yield tr(
            "The resampled series was first detrended by smoothness priors (λ = {value:g}).",
            value=settings.detrend_lambda,
        )
    if settings.detrend_lambda and settings.detrend_all:
        yield tr("The same trend was removed for the time-domain and nonlinear measures of variability.")
    yield tr("Windows that held over {gap:g} s without a normal interval were left out.", gap=long_gap_s)
    yield tr(
        "The bands were VLF (up to {vlf:g} Hz), LF ({vlf:g} to {lf:g} Hz) and HF ({lf:g} to {hf:g} Hz).",
        vlf=settings.vlf_top_hz,
        lf=settings.lf_top_hz,
        hf=settings.hf_top_hz,
    )
    if not settings.detrend_lambda:
        yield tr(
            "In recordings of 18 h or more, ULF (up to {ulf:g} Hz) was parted from VLF, and both came from one "
            "periodogram of the whole recording.",
            ulf=settings.ulf_top_hz,
        )


def _describe_other_measures(profile: Profile, families: tuple[str, ...]) -> Iterator[str]:
    if "nonlinear" in families:
        yield tr(
            "Nonlinear measures were SD1 and SD2 of the Poincaré plot (Brennan 2001), and the exponents α1 "
            "({short} beats) and α2 ({long} beats) of detrended fluctuation analysis (Peng 1995).",
            short="{}–{}".format(*profile.dfa.short),
            long="{}–{}".format(*profile.dfa.long),
        )
    if "holter" in families:
        holter = profile.holter
        yield tr(
            "Deceleration and acceleration capacity (Bauer 2006) left out "
            "successive differences of over {limit:g} %, heart rate "
            "turbulence (Bauer 2008) needed at least {episodes} ventricular beats, and fragmentation followed "
            "Costa (2017). Day was {day} and night {night}.",
            limit=holter.anchor_limit_pct,
            episodes=holter.turbulence.fewest_episodes,
            day=f"{_clock(holter.day_from_h)}–{_clock(holter.day_to_h)}",
            night=f"{_clock(holter.night_from_h)}–{_clock(holter.night_to_h)}",
        )
    if "entropy" in families:
        yield tr(
            "Approximate and sample entropy used m = {dimension} and r = {tolerance_sd:g} SD, and multiscale "
            "entropy r = {multiscale_tolerance_sd:g} SD up to scale {largest_scale}, averaged over blocks of at "
            "most {block_intervals} intervals.",
            **dict(profile.entropy),
        )
    if "respiration" in families:
        yield tr(
            "The breathing rate was estimated from the intervals in the band {band} Hz, in windows of {long:g} and "
            "{short:g} s.",
            band="{:g}–{:g}".format(*profile.breathing.pass_band_hz),
            long=profile.breathing.long_window_s,
            short=profile.breathing.short_window_s,
        )


def _describe_scores(profile: Profile) -> Iterator[str]:
    gaussian = profile.gaussian
    yield tr(
        "The stress indices SCORE Gauss and SCORE Brack followed Kosowski (2011), with Gaussian curves of the heart "
        "rate over {window} min for the widths (at {levels} of the top), and over {short} and {long} min for their "
        "area ratio.",
        window=gaussian.window_min,
        levels="; ".join(map(shortest_text, gaussian.levels)),
        short=gaussian.short_window_min,
        long=gaussian.long_window_min,
    )
    if gaussian.placement == "averaged":
        yield tr("Their inputs were averaged over the 60 seconds at which the minutes could begin.")
    if not gaussian.rescale_minutes:
        yield tr("The beats of incomplete minutes were counted without rescaling.")
    if not gaussian.sd_floor:
        yield tr("The curves' SD had no lower limit, and windows of equal counts were left out.")
    yield tr(
        "Their weights, thresholds and constants were those of the profile. They are not validated as measures "
        "of stress."
    )


def _clock(hours: float) -> str:
    minutes = round(hours * 60)
    return f"{minutes // 60:02}:{minutes % 60:02}"
