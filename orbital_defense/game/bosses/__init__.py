"""The bosses. `rules/boss.py` brings one into a fight."""
