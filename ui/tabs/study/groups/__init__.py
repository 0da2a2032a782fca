"""The Groups page of the workspace Research."""

from .page import GroupsPage

__all__ = ["GroupsPage"]
