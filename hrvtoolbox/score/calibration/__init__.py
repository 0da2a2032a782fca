"""Refit a SCORE to targets, and say how far the fit can be trusted."""

from .fitting import fit_score
from .result import MODELS, Calibration, Coefficient, Model

__all__ = ["MODELS", "Calibration", "Coefficient", "Model", "fit_score"]
