"""The pages of the workspace Scores."""
