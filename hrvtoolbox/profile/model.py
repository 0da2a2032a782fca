"""The profile: every setting in one immutable object."""

from collections.abc import Mapping
from typing import Self

from .fields import Settings, setting
from .settings.breathing import BreathingSettings
from .settings.calibration import CalibrationSettings
from .settings.cleaning import CleaningSettings
from .settings.ddfa import DdfaSettings
from .settings.detection import DetectionSettings
from .settings.dfa import DfaSettings
from .settings.entropy import EntropySettings
from .settings.epochs import EpochSettings
from .settings.gaussian import GaussianSettings
from .settings.groups import GroupSettings
from .settings.holter import HolterSettings
from .settings.input import InputSettings
from .settings.norms import NormSettings
from .settings.rhythm import RhythmSettings
from .settings.score import ScoreSettings
from .settings.sections import SectionSettings
from .settings.spectrum import SpectrumSettings
from .settings.time import TimeSettings
from .settings.training import TrainingSettings
from .values import apply_settings, flatten


class Profile(Settings):
    """Every setting of an analysis, read-only. Get one from `load_profile`, and vary it with `with_settings`.

    Attributes:
        name: The name that exports record.
        input, detection, cleaning: How files are read, beats are found and intervals are rejected.
        rhythm: What counts as an episode, and how much sinus rhythm the measures need.
        gaussian, score, calibration: The Gaussian measures, the SCOREs and their refitting.
        time, spectrum, dfa, entropy, holter, breathing: One family of measures each.
        norms: The reference for centiles.
        epochs, sections, ddfa: Measures over parts of a recording, and dynamic DFA.
        training, groups: Classifiers, and the comparison of groups and methods.
    """

    name: str = setting("default", "Name", "Every export records this name.", min_length=1, max_length=200)
    input: InputSettings = setting(InputSettings(), "Reading files", "These settings say how files are read.")
    detection: DetectionSettings = setting(
        DetectionSettings(), "Finding beats", "These settings say how beats are found in an ECG."
    )
    cleaning: CleaningSettings = setting(
        CleaningSettings(),
        "Cleaning",
        "Cleaning rejects artefacts and ectopic beats, and leaves the NN intervals.",
    )
    rhythm: RhythmSettings = setting(
        RhythmSettings(),
        "Rhythm",
        "These settings define episodes, and how much sinus rhythm the measures need.",
    )
    gaussian: GaussianSettings = setting(
        GaussianSettings(),
        "Gaussians",
        "Each window of minutes gives one Gaussian curve of the heart rate. "
        "A contour runs over the tops of all the curves.",
    )
    score: ScoreSettings = setting(
        ScoreSettings(), "Scores", "These settings hold the formulas of the stress scores."
    )
    calibration: CalibrationSettings = setting(
        CalibrationSettings(), "Calibration", "Calibration fits a score to your own patients."
    )
    time: TimeSettings = setting(
        TimeSettings(), "Time domain", "These settings apply to the time-domain and geometric measures."
    )
    spectrum: SpectrumSettings = setting(
        SpectrumSettings(), "Spectrum", "These settings apply to the frequency-domain measures."
    )
    dfa: DfaSettings = setting(
        DfaSettings(), "DFA", "These settings apply to detrended fluctuation analysis."
    )
    entropy: EntropySettings = setting(
        EntropySettings(), "Entropy", "These settings apply to approximate, sample and multiscale entropy."
    )
    holter: HolterSettings = setting(
        HolterSettings(),
        "Whole day",
        "These settings define day and night, and apply to the Holter measures.",
    )
    norms: NormSettings = setting(
        NormSettings(), "Norms", "Centiles compare a patient with healthy people of the same age."
    )
    epochs: EpochSettings = setting(
        EpochSettings(), "Epochs", "Epochs cut a recording into parts of equal length."
    )
    ddfa: DdfaSettings = setting(
        DdfaSettings(), "Dynamic DFA", "Dynamic DFA follows the scaling exponent α over time and scale."
    )
    sections: SectionSettings = setting(
        SectionSettings(),
        "Sections",
        "Sections are labelled parts of a recording, such as rest and exercise.",
    )
    breathing: BreathingSettings = setting(
        BreathingSettings(), "Breathing", "Breathing is estimated from the heart beat."
    )
    training: TrainingSettings = setting(
        TrainingSettings(),
        "Classifiers",
        "A classifier learns to tell two states apart, such as alert and drowsy.",
    )
    groups: GroupSettings = setting(
        GroupSettings(), "Groups", "These settings apply when groups or methods are compared."
    )

    def with_settings(self, values: Mapping[str, object]) -> Self:
        """A copy with some settings changed, by dotted name: `{"cleaning.method": "labels"}`.

        Values may be text as a person types it. A bad name or value raises `SettingError`.
        """
        return apply_settings(self, values)

    def settings(self) -> dict[str, object]:
        """Every setting by its dotted name."""
        return flatten(self.model_dump(mode="json"))
