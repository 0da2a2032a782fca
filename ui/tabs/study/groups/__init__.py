"""The Groups page of the Study tab."""

from .page import GroupsPage

__all__ = ["GroupsPage"]
