"""The pages of the workspace Research."""
