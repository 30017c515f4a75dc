"""The goals that a level can set, one to a file. `goal.py` describes their hooks."""
