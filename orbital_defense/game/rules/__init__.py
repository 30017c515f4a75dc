"""The rules that a level can put in force, one to a file. `rule.py` describes their hooks."""
