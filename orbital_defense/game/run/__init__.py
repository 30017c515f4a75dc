"""The parts of a run: its waves, its orbits and its builds. `rules/run.py` gives its course."""
