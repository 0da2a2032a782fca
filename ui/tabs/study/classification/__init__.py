"""The Classification page of the workspace Research."""
