"""The whole Earth, on black, for diagrams of orbits."""

from functools import lru_cache

import pygame

from orbital_defense.resources import shipped

GLOBE_WITH_AIR = 1.12  # half the side of its image, in Earth radii


@lru_cache(maxsize=2)
def globe(side: int) -> pygame.Surface:
    """`side` is in pixels."""
    image = pygame.image.load(shipped("assets") / "globe.jpg")
    source = pygame.Surface(image.size, depth=32)
    source.blit(image, (0, 0))
    return pygame.transform.smoothscale(source, (max(side, 1),) * 2)
