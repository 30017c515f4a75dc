"""Finds a font on this machine for letters that the game's own fonts lack."""

import warnings
from collections.abc import Iterator
from functools import lru_cache

import pygame

# These have many scripts and suit the game's font, so they are tried before the rest.
_LIKELY = (
    *("notosans", "notosanscjksc", "segoeui", "microsoftyahei", "pingfangsc", "hiraginosans"),
    *("arialunicodems", "dejavusans"),
)


def has(font: pygame.Font, letter: str) -> bool:
    """A missing letter reports the measurements of the font's empty box."""
    return font.metrics(letter)[0] not in (None, font.metrics("\uffff")[0])


@lru_cache(maxsize=256)
def font_with(letters: frozenset[str]) -> str | None:
    """The path of a font that has all these letters, or else of the one that has the most."""
    best, most = None, 0
    for path in _paths():
        try:
            font = pygame.Font(path, 64)
            count = sum(has(font, letter) for letter in letters)
        except (OSError, RuntimeError, UnicodeError):  # such as a font of fixed-size pictures
            continue
        if count == len(letters):
            return path
        if count > most:
            best, most = path, count
    return best


def _paths() -> Iterator[str]:
    with warnings.catch_warnings(action="ignore"):  # of a machine with no list of fonts
        names = set(pygame.font.get_fonts())
    ordered = [name for name in _LIKELY if name in names] + sorted(names.difference(_LIKELY))
    return filter(None, map(pygame.font.match_font, ordered))
