"""The giants: bosses that are a hull of parts. `rules/giant.py` brings one into a fight."""
