"""The Calibrate tab: targets, the fit, and how far to trust it."""

from .tab import CalibrateTab

__all__ = ["CalibrateTab"]
