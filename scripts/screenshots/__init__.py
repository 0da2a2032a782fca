"""The manual's screenshots. Each module's `scenes(stage)` arranges the window and yields a name for each picture."""
