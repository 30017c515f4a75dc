"""Paints the asteroid, and the debris of each world but the Earth.

Run `python assets/paint_rocks.py`; the images are written in `worlds/`.
"""

from pathlib import Path

import numpy as np
import pygame
from paint_backdrop import Field, mix, noise, ramp, sample, to_surface
from paint_relief import crater_radii, dig_craters

from orbital_defense.ui.layers.asteroid.rock import MARGIN

SEED = 5
ASTEROID_SIDE = 560
SUN = np.array([0.0, -0.87, 0.5])  # right, down and towards the viewer


def with_alpha(image: Field, cover: Field) -> pygame.Surface:
    surface = pygame.Surface(cover.shape[::-1], pygame.SRCALPHA, 32)
    surface.blit(to_surface(image), (0, 0))
    pygame.surfarray.pixels_alpha(surface)[:] = (255 * cover.T).round()
    return surface


def paint_asteroid(rng: np.random.Generator) -> pygame.Surface:
    """It is carved on a stereographic map, where a crater is round wherever it lies."""
    shape, equator = (1100, 1100), 480  # the near side's radius on the map
    height = 9 * noise(rng, 520, 3.6, shape) - 2 * np.abs(noise(rng, 300, 2.8, shape))
    fresh = dig_craters(rng, height, np.geomspace(130, 36, 34))
    fresh += dig_craters(rng, height, crater_radii(rng, 300, 9, 56))
    height += 0.22 * noise(rng, 46, 1.9, shape)
    v, u = (np.indices(shape) - shape[0] / 2) / equator
    ball = np.stack((2 * u, 2 * v, 1 - u * u - v * v), axis=-1) / (1 + u * u + v * v)[..., None]
    skin = ball * (1 + 2.5 * height / equator / (1 + u * u + v * v))[..., None]
    normal = np.cross(np.gradient(skin, axis=1), np.gradient(skin, axis=0))
    normal /= np.linalg.norm(normal, axis=-1, keepdims=True)

    iron = mix((150, 134, 122), (182, 148, 118), ramp(noise(rng, 300, 1.5, shape), -1.2, 1.4))
    iron = mix(iron, (214, 208, 204), 0.5 * fresh.clip(0, 1))
    iron *= (1 + 0.05 * noise(rng, 20, 1.0, shape))[..., None]
    direct = (normal @ SUN).clip(0) ** 1.15 * ramp(ball @ SUN, -0.3, 0.2)
    fill = 0.17 + 0.32 * (normal @ np.array([0.45, 0.85, 0.1])).clip(0) ** 1.5
    lit = iron * (1.22 * direct[..., None] + fill[..., None] * np.array([0.72, 0.86, 1.15]))
    lit += 46 * ((normal @ np.array([0.0, -0.5, 0.866])).clip(0) ** 26 * direct)[..., None]

    y, x = ((np.indices((2 * ASTEROID_SIDE,) * 2) + 0.5) / ASTEROID_SIDE - 1) * MARGIN
    angle, waves = np.arctan2(y, x), np.arange(3, 30)
    lumps = sum(np.sin(k * angle + rng.uniform(0, 7)) / k**1.15 for k in waves)
    out = np.hypot(x, y) / (1 + (MARGIN - 1.005) * lumps / np.abs(lumps).max())
    on_map = equator * np.tan(np.arcsin(0.985 * out.clip(0, 1)) / 2)
    places = shape[0] / 2 + on_map * np.stack((np.sin(angle), np.cos(angle)))
    image = np.stack([sample(lit[..., channel], places) for channel in range(3)], axis=-1)
    # The dark side has a pale rim, so that the edge that hurts shows against a black sky.
    image = mix(image, (150, 160, 186), 0.45 * ramp(out, 0.965, 1.0) * ramp(y, -0.6, 0.3))
    image[out > 1.03] = 110
    picture = with_alpha(image, ramp(out, 1.003, 0.997))
    return pygame.transform.smoothscale(picture, (ASTEROID_SIDE,) * 2)


def main() -> None:
    folder = Path(__file__).parent / "worlds"
    pygame.image.save(paint_asteroid(np.random.default_rng(SEED)), folder / "asteroid.png")


if __name__ == "__main__":
    main()
