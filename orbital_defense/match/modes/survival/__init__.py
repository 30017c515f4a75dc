"""The run's part in a match: going on from a saved one, and the daily run."""
