"""Escape's part of a match: the chase that comes before the fight."""
