"""Paints the asteroid, and the debris of each world but the Earth.

Run `python assets/paint_rocks.py`; the images are written in `worlds/`.
"""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import pygame
from paint_backdrop import Field, mix, noise, ramp, sample, to_surface
from paint_relief import crater_radii, dig_craters
from scipy.spatial import ConvexHull

from orbital_defense.ui.draw.fight.painted_rocks import CELL_MARGIN, FORMS, TURNS
from orbital_defense.ui.draw.palette import Colour
from orbital_defense.ui.layers.asteroid.rock import MARGIN

SEED = 5
ASTEROID_SIDE = 560
SUN = np.array([0.0, -0.87, 0.5])  # right, down and towards the viewer


class Stone(NamedTuple):
    side: int  # of a cell, in pixels
    corners: int  # on its near side
    stroke: int  # of its outline, in quarters of a pixel
    dark: Colour
    middle: Colour
    bright: Colour
    edge: Colour


STONES = {
    "moon": Stone(56, 12, 8, (44, 44, 52), (128, 124, 118), (226, 220, 206), (236, 232, 222)),
    "mars": Stone(56, 5, 10, (26, 20, 28), (84, 62, 60), (196, 150, 124), (255, 236, 216)),
    "saturn": Stone(88, 4, 6, (38, 66, 112), (128, 176, 216), (244, 252, 255), (214, 238, 255)),
}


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


def facets(rng: np.random.Generator, corners: int) -> tuple[Field, Field]:
    """A convex lump whose outline is near the unit circle: its near faces, and their normals."""
    sides = 7 + corners // 5
    angles = (np.arange(sides) + rng.uniform(-0.28, 0.28, sides)) * 2 * np.pi / sides
    rim = np.stack((np.cos(angles), np.sin(angles), 0 * angles), axis=1)
    turns = np.arange(corners) * 2.4 + rng.uniform(-0.4, 0.4, corners)
    out = 0.82 * np.sqrt((np.arange(corners) + rng.uniform(0.2, 0.9, corners)) / corners)
    top = np.stack((out * np.cos(turns), out * np.sin(turns), 0.9 * np.sqrt(1 - out**2)), axis=1)
    points = np.vstack((rim * rng.uniform(0.95, 1.07, (sides, 1)), top))
    hull = ConvexHull(points)
    near = hull.equations[:, 2] > 0
    return points[hull.simplices[near], :2], hull.equations[near, :3]


def paint_debris(rng: np.random.Generator, stone: Stone) -> pygame.Surface:
    """Each turn is lit afresh. A pale outline in a dark one sets it apart from any scenery."""
    sheet = pygame.Surface((TURNS * stone.side, FORMS * stone.side), pygame.SRCALPHA, 32)
    half = 2 * stone.side
    for form in range(FORMS):
        faces, normals = facets(rng, stone.corners + form)
        corners, tones = faces[..., 0] + 1j * faces[..., 1], rng.normal(0, 0.05, len(faces))
        outline = corners.ravel()[ConvexHull(faces.reshape(-1, 2)).vertices]
        for turn in range(TURNS):
            spin = np.exp(-2j * np.pi * turn / TURNS)
            facing = ((normals[:, 0] + 1j * normals[:, 1]) * spin * (-0.5 + 0.62j)).real
            light = (facing + 0.6 * normals[:, 2] + tones).clip(0, 1)
            colours = mix(stone.dark, stone.middle, ramp(light, -0.25, 0.7))
            colours = mix(colours, stone.bright, ramp(light, 0.5, 1.05))
            cell = pygame.Surface((2 * half, 2 * half), pygame.SRCALPHA, 32)
            scale = spin * half / CELL_MARGIN
            shade = [(half + x.real, half + x.imag) for x in outline * scale * 1.12]
            pygame.draw.polygon(cell, (0, 0, 0, 170), shade)
            for face, colour in zip(corners, colours, strict=True):
                points = [(half + x.real, half + x.imag) for x in face * scale]
                pygame.draw.polygon(cell, colour.tolist(), points)
                pygame.draw.polygon(
                    cell, (0.75 * colour + 0.25 * np.array(stone.edge)).tolist(), points, 3
                )
            points = [(half + x.real, half + x.imag) for x in outline * scale * 0.98]
            pygame.draw.polygon(cell, stone.edge, points, stone.stroke)
            for point in points:
                pygame.draw.circle(cell, stone.edge, point, stone.stroke / 2)
            small = pygame.transform.smoothscale(cell, (stone.side,) * 2)
            sheet.blit(small, (turn * stone.side, form * stone.side), None, pygame.BLEND_RGBA_MAX)
    return sheet


def main() -> None:
    folder = Path(__file__).parent / "worlds"
    pygame.image.save(paint_asteroid(np.random.default_rng(SEED)), folder / "asteroid.png")
    for body, stone in STONES.items():
        sheet = paint_debris(np.random.default_rng(SEED), stone)
        pygame.image.save(sheet, folder / f"{body}_debris.png")


if __name__ == "__main__":
    main()
