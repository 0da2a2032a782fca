"""`hrvtoolbox.agree_methods`, under its path in 1.0.0."""

from ..stats.agreement import agree_methods

__all__ = ["agree_methods"]
