"""The run: waves, a pick after each, bosses and orbits. `rules.py` gives its course."""
