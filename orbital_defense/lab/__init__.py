"""The papers' experiments, run on the game's own `orbit` and `guidance` code.

A study is a module whose `run` takes its class in `settings` and returns a `StudyReport`. Its words
are in `assets/studies/`, and its `FIGURES` draw its slides. Only drawing needs matplotlib.
Times are orbit time.
"""
