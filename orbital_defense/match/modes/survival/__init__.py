"""The run's part in a match, beyond its rules."""
