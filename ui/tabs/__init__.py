"""The tabs, one module each. A tab's module is imported when the tab is first shown."""

from hrvtoolbox.language import translatable

#: Title -> "module:class".
TABS = {
    translatable("Results"): "results:ResultsTab",
    translatable("Recording"): "recording:RecordingTab",
    translatable("Gaussians"): "gaussians:GaussiansTab",
    translatable("Score"): "score:ScoreTab",
    translatable("Calibrate"): "calibrate:CalibrateTab",
    translatable("Time domain"): "time_domain:TimeDomainTab",
    translatable("Spectrum"): "spectrum:SpectrumTab",
    translatable("Nonlinear"): "nonlinear:NonlinearTab",
    translatable("DDFA"): "ddfa:DdfaTab",
    translatable("Breathing"): "breathing:BreathingTab",
    translatable("Study"): "study:StudyTab",
}
