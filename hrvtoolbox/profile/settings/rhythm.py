"""What counts as an episode, and how much sinus rhythm the measures need."""

from ..fields import Settings, setting


class RhythmSettings(Settings):
    shortest_af_s: float = setting(
        30.0, "Shortest fibrillation (s)", "An episode of atrial fibrillation lasts at least this long.", ge=0
    )
    run_beats: int = setting(
        3, "Shortest run (beats)", "A run has at least this many ectopic beats in a row.", ge=2
    )
    run_bpm: float = setting(
        100.0, "Slowest run (bpm)", "Ectopic beats count as a run only above this rate.", ge=0
    )
    paced_beats: int = setting(
        3,
        "Shortest paced stretch (beats)",
        "A paced episode has at least this many paced beats in a row.",
        ge=1,
    )
    bigeminy_cycles: int = setting(
        3,
        "Shortest bigeminy (cycles)",
        "In bigeminy, a normal and an ectopic beat alternate at least this many times.",
        ge=2,
    )
    pause_s: float = setting(
        3.0, "Shortest pause (s)", "An interval of at least this length is a pause.", ge=1
    )
    lost_signal_s: float = setting(
        15.0, "Lost signal (s)", "Without an ECG, a longer interval is taken for lost signal.", ge=1
    )
    clear_beats: int = setting(
        30,
        "Clear signal around (beats)",
        "Without an ECG, no pause or run is reported within this many beats of an artefact or gap.",
        ge=0,
        le=10_000,
    )
    most_dropouts: int = setting(
        10,
        "Most sudden long intervals",
        "Without an ECG, no pause is reported if more long intervals than this, and most of them, "
        "come without slowing.",
        ge=0,
    )
    bradycardia_bpm: float = setting(
        40.0, "Bradycardia (bpm)", "Sinus rhythm below this rate is bradycardia.", gt=0
    )
    tachycardia_bpm: float = setting(
        130.0, "Tachycardia (bpm)", "Sinus rhythm above this rate is tachycardia.", gt=0
    )
    shortest_rate_s: float = setting(
        30.0,
        "Shortest slow or fast episode (s)",
        "An episode of bradycardia or tachycardia lasts at least this long.",
        gt=0,
    )
    strict_from_pct: float = setting(
        3.0,
        "Strict cleaning from (% fibrillation)",
        "Above this AF burden, the method auto cleans more strictly if it has neither ECG nor beat labels.",
        ge=0,
        le=100,
    )
    strict_jump_pct: float = setting(
        15.0,
        "Limit of strict cleaning (%)",
        "Near rejected intervals, strict cleaning also rejects successive differences larger than this.",
        gt=0,
    )
    no_score_pct: float = setting(
        50.0,
        "No SCORE from (%)",
        "With this share of the readable time outside sinus rhythm, the method auto gives no SCORE.",
        gt=0,
        le=100,
    )
    no_variability_pct: float = setting(
        80.0,
        "No variability from (%)",
        "With this share of the readable time outside sinus rhythm, the method auto measures no variability.",
        gt=0,
        le=100,
    )
