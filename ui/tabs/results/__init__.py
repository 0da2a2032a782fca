"""The workspace Patients: its grid, model and columns."""
