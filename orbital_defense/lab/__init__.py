"""The papers' experiments, run on the game's own `orbit` and `guidance` code.

A study is a module with `Settings` and `run`, which returns a `Report`. Its plots are the module
of the same name in `plots`, the only part that needs matplotlib. Every time is orbit time.
"""
