"""PhysioNet's WFDB records: a header, signals and annotations."""
