"""Programs for the developers, run from the project's root."""
