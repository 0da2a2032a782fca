"""`hrvtoolbox.compare_methods`, under its path in 1.0.0."""

from ..stats.groups import compare_methods

__all__ = ["compare_methods"]
