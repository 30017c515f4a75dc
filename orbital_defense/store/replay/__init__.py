"""Replays: what happened in a match, in a file that every later version can play.

`frames` is the container, `header` and `records` are what it holds, and docs/formats.md describes
all three.
"""
