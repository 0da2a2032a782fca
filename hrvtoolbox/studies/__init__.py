"""Epochs, sections, groups, agreement, classification, and the study file."""
