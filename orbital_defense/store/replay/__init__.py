"""Replays: what happened in a match, in a file that every later version can play.

`frames` is the container, `header`, `records` and `columns` are what it holds, and `migration`
reads the older formats. docs/formats.md describes them all.
"""
