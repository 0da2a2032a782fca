"""From an ECG to beats, and from beats to normal intervals."""
