"""The window: models, views and background work. No formula lives here."""
