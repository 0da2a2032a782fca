"""The settings, one module a section of the profile."""
