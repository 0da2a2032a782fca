"""Labelled ranges of time: reading them, measuring them, and the change between them."""
