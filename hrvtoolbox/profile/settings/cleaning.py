"""Which intervals count as normal."""

from typing import Any, Literal

from ..fields import FloatRange, Settings, setting

Method = Literal[
    "auto",
    "none",
    "labels",
    "physionet",
    "lipponen",
    "threshold",
    "previous-five",
    "percent-change",
    "standard-deviation",
    "neighbours",
]


def _range(shortest_ms: float, longest_ms: float) -> Any:
    meaning = "Intervals outside this range are rejected."
    return setting((shortest_ms, longest_ms), "Possible intervals (ms)", meaning)


class AutoSettings(Settings):
    range_ms: FloatRange = _range(230.0, 2500.0)
    use_labels: bool = setting(
        True, "Use the file's labels", "The file's own labels of beats and rhythms are trusted."
    )
    early_steps: float = setting(
        5.0,
        "Prematurity (successive differences)",
        "A beat is ectopic if it is early by this many times the local median successive difference.",
        gt=0,
    )
    early_pct: FloatRange = setting(
        (12.0, 25.0),
        "Prematurity, least and most (%)",
        "The prematurity that makes a beat ectopic is kept within these percentages of the interval.",
    )
    run_pct: float = setting(
        30.0,
        "Run of ectopic beats (%)",
        "A run of ectopic beats starts and ends with a sudden change of interval larger than this.",
        gt=0,
        lt=100,
    )
    longest_run: int = setting(
        30,
        "Longest run (intervals)",
        "A longer run of short intervals counts as a true change of heart rate.",
        ge=1,
        le=1000,
    )
    paroxysm_bpm: float = setting(
        130.0,
        "Paroxysm (bpm)",
        "A faster run that starts and stops suddenly is rejected, however long it lasts.",
        gt=0,
    )
    outlier_pct: float = setting(
        20.0,
        "Outlier (%)",
        "An outlier must differ from the mean of its neighbours by more than this percentage.",
        gt=0,
    )
    outlier_spreads: float = setting(
        3.0,
        "Outlier (quartile deviations)",
        "An outlier must lie this many quartile deviations from the local mean, which spares "
        "strong sinus arrhythmia.",
        ge=0,
    )
    abrupt_pct: float = setting(
        15.0,
        "Abrupt change (%)",
        "An outlier must differ this much from the previous or next interval, which spares gradual changes.",
        ge=0,
    )


class LabelSettings(Settings):
    range_ms: FloatRange = _range(300.0, 2000.0)


class PhysionetSettings(Settings):
    range_ms: FloatRange = _range(400.0, 2000.0)
    limit_pct: float = setting(
        20.0, "Limit (%)", "An interval further than this from the mean of its neighbours is rejected.", gt=0
    )
    each_side: int = setting(
        20,
        "Neighbours on each side",
        "The neighbours' mean takes this many intervals on each side.",
        ge=1,
        le=1000,
    )


class LipponenSettings(Settings):
    spreads: float = setting(
        5.2,
        "Threshold (quartile deviations)",
        "The threshold is this many quartile deviations of the successive differences (α in the paper).",
        gt=0,
    )
    spread_beats: int = setting(
        91,
        "Intervals in the spread",
        "The quartile deviation is taken over this many intervals.",
        ge=5,
        le=501,
    )
    median_beats: int = setting(
        11, "Intervals in the median", "The local median is taken over this many intervals.", ge=3, le=101
    )
    least_ms: float = setting(
        50.0,
        "Least threshold (ms)",
        "The threshold never falls below this, so a very steady rhythm is not rejected.",
        ge=0,
    )
    slope: float = setting(
        0.13,
        "Slope of the ectopic border",
        "The line that separates ectopic beats has this slope (c1 in the paper).",
        ge=0,
    )
    offset: float = setting(
        0.17,
        "Offset of the ectopic border",
        "The line that separates ectopic beats has this offset (c2 in the paper).",
        ge=0,
    )
    median_limit: float = setting(
        3.0,
        "Limit from the median (thresholds)",
        "An interval more than this many thresholds from the local median is rejected.",
        gt=0,
    )


class ThresholdSettings(Settings):
    limit_ms: float = setting(
        250.0,
        "Limit at 60 bpm (ms)",
        "An interval further from the local median is rejected. "
        "Kubios offers 450 (very low), 350, 250, 150 and 50 (very strong).",
        gt=0,
    )
    median_beats: int = setting(
        11, "Intervals in the median", "The local median is taken over this many intervals.", ge=3, le=101
    )


class _RunningMeanSettings(Settings):
    seed_beats: int = setting(
        11,
        "Intervals at the start",
        "The running mean starts at the median of this many intervals.",
        ge=1,
        le=1000,
    )
    restart_after: int = setting(
        10,
        "Restart after (intervals)",
        "The running mean starts afresh after this many rejected intervals in a row.",
        ge=1,
    )


class PreviousFiveSettings(_RunningMeanSettings):
    limit_ms: float = setting(
        250.0, "Limit (ms)", "An interval further than this from the running mean is rejected.", gt=0
    )
    beats: int = setting(
        5, "Intervals in the mean", "The running mean takes this many preceding NN intervals.", ge=1, le=1000
    )


class PercentChangeSettings(_RunningMeanSettings):
    limit_pct: float = setting(
        30.0, "Limit (%)", "An interval further than this from the running mean is rejected.", gt=0
    )
    beats: int = setting(
        4, "Intervals in the mean", "The running mean takes this many preceding NN intervals.", ge=1, le=1000
    )


class StandardDeviationSettings(Settings):
    limit_sd: float = setting(
        5.0,
        "Limit (SD)",
        "An interval more standard deviations from the mean of its block is rejected.",
        gt=0,
    )
    block_s: float = setting(
        300.0, "Block (s)", "Each block of this length has its own mean and standard deviation.", ge=1
    )


class NeighbourSettings(Settings):
    range_ms: FloatRange = _range(300.0, 2000.0)
    limit_pct: float = setting(
        20.0, "Limit (%)", "An interval further than this from the mean of its neighbours is rejected.", gt=0
    )
    each_side: int = setting(
        5,
        "Neighbours on each side",
        "The neighbours' mean takes this many intervals on each side.",
        ge=1,
        le=1000,
    )
    reach: int = setting(
        10,
        "Reach (intervals)",
        "Neighbours are not sought beyond this many rejected intervals in a row.",
        ge=1,
        le=1000,
    )


class WarningSettings(Settings):
    marked_pct: float = setting(
        5.0,
        "Rejected (%)",
        "A warning is given when a larger share of the intervals is rejected.",
        ge=0,
        le=100,
    )
    gaps_pct: float = setting(
        10.0, "Gaps (%)", "A warning is given when more of the time is lost in gaps.", ge=0, le=100
    )
    irregular_pct: float = setting(
        5.0,
        "Outside sinus rhythm (%)",
        "A warning is given when more of the time is outside sinus rhythm.",
        ge=0,
        le=100,
    )


class CleaningSettings(Settings):
    method: Method = setting(
        "auto", "Method", "This method decides which intervals are rejected as artefacts or ectopic beats."
    )
    repair: bool = setting(
        False,
        "Repair rejected intervals",
        "Rejected intervals are repaired instead of left out: extra beats are merged, missed beats "
        "inserted and the rest interpolated.",
    )
    longest_repair: int = setting(
        4, "Longest repair (intervals)", "At most this many rejected intervals in a row are repaired.", ge=1
    )
    long_gap_s: float = setting(
        10.0,
        "Long gap (s)",
        "Spectra, dynamic DFA and breathing are never computed across a longer time without NN intervals.",
        gt=0,
    )
    warn: WarningSettings = setting(
        WarningSettings(), "Warnings", "A recording of doubtful quality gets a warning."
    )
    auto: AutoSettings = setting(
        AutoSettings(),
        "Method auto",
        "This program's own method rejects ectopic beats, outliers and all that is not sinus rhythm.",
    )
    labels: LabelSettings = setting(
        LabelSettings(), "Method labels", "This method uses only the file's labels and a range of intervals."
    )
    physionet: PhysionetSettings = setting(
        PhysionetSettings(), "Method physionet", "This method is the filter of PhysioNet's HRV Toolkit."
    )
    lipponen: LipponenSettings = setting(
        LipponenSettings(),
        "Method lipponen",
        "This method adapts its threshold to the local variability (Lipponen and Tarvainen 2019).",
    )
    threshold: ThresholdSettings = setting(
        ThresholdSettings(),
        "Method threshold",
        "This method compares each interval with the local median, as Kubios does.",
    )
    previous_five: PreviousFiveSettings = setting(
        PreviousFiveSettings(),
        "Method previous-five",
        "This method allows a fixed distance from the running mean (Pukkila 2021).",
    )
    percent_change: PercentChangeSettings = setting(
        PercentChangeSettings(),
        "Method percent-change",
        "This method allows a percentage change from the running mean (Forcolin 2015).",
    )
    standard_deviation: StandardDeviationSettings = setting(
        StandardDeviationSettings(),
        "Method standard-deviation",
        "This method rejects the outliers of each block of time (Forcolin 2015).",
    )
    neighbours: NeighbourSettings = setting(
        NeighbourSettings(),
        "Method neighbours",
        "This method compares each interval with its neighbours, repeatedly, until no more are rejected.",
    )
