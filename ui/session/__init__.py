"""The open study, and the work that keeps its results current."""

from .session import Session, Topic

__all__ = ["Session", "Topic"]
