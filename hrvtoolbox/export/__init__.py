"""Tables, interval files and reports, written to disk."""
