"""The download that needs no Python: `python -m standalone.build` makes it."""
