"""Paints the whole Earth, for diagrams of orbits.

Run `python assets/paint_globe.py`; the image is written beside it. It is on black, so that the
game can add it to the sky.
"""

from pathlib import Path

import numpy as np
import pygame
from paint_backdrop import (
    MAP_SHAPE,
    Field,
    mix,
    noise,
    paint_cities,
    paint_clouds,
    paint_surface,
    ramp,
    sample,
    to_surface,
)

from orbital_defense.ui.draw.sky.globe import GLOBE_WITH_AIR

SEED = 7
SIDE = 640
SUN = np.array([-0.66, -0.42, 0.62])  # right, down and towards the viewer
CENTRE = 450, 2300  # the place on the flat map that faces the viewer


def paint_globe(rng: np.random.Generator) -> Field:
    height = noise(rng, 800, 1.85) - 0.3
    dryness = noise(rng, 700, 1.7) + 0.5 * np.clip(height, 0, 2) - 0.2
    desert = ramp(dryness, 0.3, 1.2) * ramp(height, -0.1, 0.3)
    clouds = 0.92 * paint_clouds(rng, desert)
    day = mix(paint_surface(rng, height, dryness), (240, 244, 252), clouds)
    lamps = paint_cities(rng, height, desert) * (1 - 0.85 * clouds)

    y, x = (np.indices((2 * SIDE, 2 * SIDE)) / SIDE - 1) * GLOBE_WITH_AIR
    radius = np.hypot(x, y)
    z = np.sqrt(np.clip(1 - radius**2, 0, 1))
    stretch = np.arcsin(radius.clip(0, 1)) / np.maximum(radius, 1e-6) * MAP_SHAPE[0] / 2.3
    places = np.stack((CENTRE[0] + y * stretch, CENTRE[1] + x * stretch))
    ground = np.stack([sample(day[..., channel], places) for channel in range(3)], axis=-1)

    sun = (SUN[0] * x + SUN[1] * y + SUN[2] * z) / np.maximum(radius, 1)
    light = mix((0.035, 0.055, 0.11), (0.42, 0.3, 0.27), ramp(sun, -0.14, 0.14))
    light = mix(light, (0.98, 0.98, 1.0), ramp(sun, -0.02, 0.75))
    glow = 1 - np.exp(-sample(lamps, places)[..., None] * np.array([1.5, 0.85, 0.3]))
    lit = ground * light + 255 * glow * (ramp(sun, 0.05, -0.15) * z)[..., None]
    air = mix((8, 20, 62), (86, 160, 255), ramp(sun, -0.45, 0.5))
    lit = mix(lit, air, 0.06 + 0.85 * (1 - z) ** 2.4)
    above = (radius - 1).clip(0)
    halo = air * (np.exp(-above / 0.022) * ramp(radius, GLOBE_WITH_AIR, 1.03))[..., None]
    return mix(lit, halo, ramp(radius, 0.997, 1.003))


if __name__ == "__main__":
    globe = to_surface(paint_globe(np.random.default_rng(SEED)))
    out = Path(__file__).parent / "globe.jpg"
    pygame.image.save(pygame.transform.smoothscale(globe, (SIDE, SIDE)), out)
