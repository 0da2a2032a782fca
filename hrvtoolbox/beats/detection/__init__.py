"""Find the beats in an ECG."""

from .detector import detect

__all__ = ["detect"]
