"""Text as cached surfaces. Sizes here are pixels."""

import re
from functools import lru_cache

import pygame
from fontpkg_chakra_petch import ROOT

from orbital_defense.text import plain
from orbital_defense.ui.draw import system_fonts
from orbital_defense.ui.draw.palette import Colour

# Opened directly, because asking `fontpkg` costs half as much again as importing pygame.
_FILES = {False: "ChakraPetch-Medium.ttf", True: "ChakraPetch-SemiBold.ttf"}
_FINER = 2  # letters stand on whole pixels, so they are spaced more evenly if set large and shrunk
_PIECES = re.compile(r"[0-9]|[^0-9]+")


@lru_cache(maxsize=128)
def lettered(text: str, size: int, colour: Colour, bold: bool) -> pygame.Surface:
    """One line, with a shadow that keeps it legible over stars and clouds."""
    font, pieces, wide = _set(text, size, bold)
    line = pygame.Surface((wide // _FINER + 2, font.get_linesize() // _FINER + 1), pygame.SRCALPHA)
    line.fblits([(_piece(font, piece, colour), (left // _FINER, 0)) for piece, left in pieces])
    return line


@lru_cache(maxsize=1024)
def width(text: str, size: int, bold: bool) -> int:
    return _set(text, size, bold)[2] // _FINER


def _set(text: str, size: int, bold: bool) -> tuple[pygame.Font, list[tuple[str, int]], int]:
    """The font, the pieces with their places, and the width.

    Each digit is a piece of its own. So a changing number needs no new rendering, and the font's
    tight kerning cannot make 1.1 read as 11.
    """
    text = text if text.isprintable() else plain(text)
    font, pieces, wide = _font_for(text, size * _FINER, bold), [], 0
    for piece in _PIECES.findall(text):
        if advance := _advance(font, piece):
            pieces.append((piece, wide))
            wide += advance
    return font, pieces, wide


@lru_cache(maxsize=1024)
def _advance(font: pygame.Font, piece: str) -> int:
    """A piece's width, which comes to whole pixels once the piece is shrunk."""
    return -(-font.size(piece)[0] // _FINER) * _FINER


@lru_cache(maxsize=768)
def _piece(font: pygame.Font, piece: str, colour: Colour) -> pygame.Surface:
    large = pygame.Surface((_advance(font, piece), font.get_linesize()), pygame.SRCALPHA)
    large.fill((*colour, 0))
    large.blit(font.render(piece, True, colour), (0, 0), special_flags=pygame.BLEND_RGBA_MAX)
    face = pygame.transform.smoothscale_by(large, 1 / _FINER)
    shadow = face.copy()
    shadow.fill((0, 0, 0), special_flags=pygame.BLEND_RGB_MULT)
    surface = pygame.Surface((face.width + 1, face.height + 1), pygame.SRCALPHA)
    surface.fblits([(shadow, (1, 1)), (face, (0, 0))])
    return surface


@lru_cache(maxsize=256)
def shortened(text: str, size: int, bold: bool, most: int) -> str:
    if width(text, size, bold) <= most:
        return text
    keep = len(text) * most // width(text, size, bold) + 2
    while keep > 0 and width(text[:keep] + "…", size, bold) > most:
        keep -= 1
    return text[:keep].rstrip() + "…"


@lru_cache(maxsize=64)
def wrapped(text: str, size: int, most: int) -> tuple[str, ...]:
    lines = [""]
    for word in plain(text).split():
        if lines[-1] and width(f"{lines[-1]} {word}", size, False) > most:
            lines.append("")
        for letter in f" {word}" if lines[-1] else word:
            if width(lines[-1] + letter, size, False) > most:  # a path, or a script with no spaces
                lines.append("")
            lines[-1] += letter
    return tuple(lines)


def _font_for(text: str, size: int, bold: bool) -> pygame.Font:
    """The game's font, if it has every letter. Users' text may need pygame's or the system's."""
    ours = str(ROOT / "files" / _FILES[bold])
    if text.isascii() or all(_has(ours, letter) for letter in text):
        return _font(ours, size)
    if all(_has(None, letter) for letter in text):
        return _font(None, round(size * 1.35))  # pygame shrinks its default font
    return _font(system_fonts.font_with(frozenset(text)) or ours, size)


@lru_cache(maxsize=64)
def _font(path: str | None, size: int) -> pygame.Font:
    if not _font.cache_info().currsize:
        pygame.register_quit(_font.cache_clear)  # whoever quits pygame, its fonts are dead
    pygame.font.init()
    return pygame.Font(path, max(size, 1))


@lru_cache(maxsize=1024)
def _has(path: str | None, letter: str) -> bool:
    return system_fonts.has(_font(path, 64), letter)
