"""Replays: what happened in a match, in a file that every later version can play.

`frames` is the container, `header` and `records` are what it holds, and docs/formats.md describes
all three.
"""

from orbital_defense.store.replay.frames import SUFFIX, NewerReplay
from orbital_defense.store.replay.header import PLAYER, Header, Prologue
from orbital_defense.store.replay.library import Filed, Library
from orbital_defense.store.replay.reader import Mark, Replay, Track

__all__ = [
    "PLAYER",
    "SUFFIX",
    "Filed",
    "Header",
    "Library",
    "Mark",
    "NewerReplay",
    "Prologue",
    "Replay",
    "Track",
]
