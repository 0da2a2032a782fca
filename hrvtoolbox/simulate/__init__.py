"""Believable recordings that belong to nobody: the data of the demo, the self-test and the tests."""
