"""The Sections page of the workspace Research."""
