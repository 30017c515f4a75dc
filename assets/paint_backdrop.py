"""Paints the Earth, its sky and the window icon from seeded noise.

Run `python assets/paint_backdrop.py`; the images are written in `worlds/`, and the icon
beside it.

The Earth is an endless strip of ground. It is painted from above, then squeezed towards its top
edge as a sphere's surface is towards the limb, so the game has only to light it and bend it.
"""

from pathlib import Path
from typing import TypeAlias

import numpy as np
import pygame
from numpy.typing import ArrayLike, NDArray
from scipy import fft, ndimage

from orbital_defense.ui.draw.sky.limb import GROUND_ROWS
from orbital_defense.ui.draw.sky.look import look_of

Field: TypeAlias = NDArray[np.floating]

SEED = 7
MAP_SHAPE = (900, 6144)
NEBULA_SHAPE = (360, 640)
ICON_SIDE = 128


def noise(
    rng: np.random.Generator, size: float, slope: float, shape: tuple[int, int] = MAP_SHAPE
) -> Field:
    """Tiling noise of unit variance, with features up to `size`; a low `slope` makes it rough."""
    frequency = size * np.hypot(fft.fftfreq(shape[0])[:, None], fft.rfftfreq(shape[1]))
    amplitude = frequency / (1 + frequency**2) ** ((slope + 1) / 2)
    field: Field = fft.irfft2(fft.rfft2(rng.standard_normal(shape)) * amplitude, shape)
    return np.asarray(field / field.std(), np.float32)


def ramp(field: Field, low: float, high: float) -> Field:
    """Eases from 0 at `low` to 1 at `high`."""
    part = np.clip((field - low) / (high - low), 0, 1)
    return np.asarray(part * part * (3 - 2 * part))


def mix(under: ArrayLike, over: ArrayLike, cover: Field) -> Field:
    base = np.asarray(under, np.float32)
    return np.asarray(base + (np.asarray(over, np.float32) - base) * cover[..., None])


def sample(field: Field, places: Field) -> Field:
    return np.asarray(ndimage.map_coordinates(field, places, order=1, mode="grid-wrap"))


def relief(height: Field) -> Field:
    """The slope towards a light at the upper left, at unit variance."""
    slope = height - np.roll(height, (3, 2), (0, 1))
    return np.asarray(slope / slope.std())


def paint_surface(rng: np.random.Generator, height: Field, dryness: Field) -> Field:
    grain = noise(rng, 60, 1.0)
    sea = mix((7, 32, 84), (11, 52, 112), ramp(height, -1.6, 0.1))
    sea = mix(sea, (26, 122, 150), ramp(height + 0.06 * noise(rng, 150, 1.5), -0.2, 0.12) ** 2)

    land = mix((26, 66, 40), (66, 100, 52), ramp(dryness + 0.3 * grain, -1.3, 0.1))
    land = mix(land, (132, 122, 76), ramp(dryness + 0.15 * grain, -0.1, 0.7))
    sand = mix((164, 124, 84), (204, 180, 134), ramp(noise(rng, 200, 1.4), -1.3, 1.0))
    land = mix(land, sand, ramp(dryness, 0.5, 1.2))

    ranges = ramp(np.abs(noise(rng, 700, 1.9)), 0.5, 0.0) * ramp(height, 0.15, 0.8)
    peaks = -np.abs(noise(rng, 70, 1.7))
    land = mix(land, (112, 96, 78), 0.7 * ranges)
    land = mix(land, (226, 230, 236), 0.8 * ramp(ranges + 0.5 * peaks, 0.7, 0.95))
    land *= (1 + relief(peaks) * (0.04 + 0.2 * ranges) + 0.03 * grain)[..., None]
    return mix(sea, land, ramp(height, -0.015, 0.015))


def blow_winds(rng: np.random.Generator) -> tuple[Field, Field]:
    """Where each point's air came from, and how near it is to the heart of a storm."""
    rows, columns = MAP_SHAPE
    y, x = np.indices(MAP_SHAPE, dtype=np.float32)
    storms = np.zeros(MAP_SHAPE, np.float32)
    for centre in np.arange(0, columns, columns / 4) + rng.uniform(0, 700, 4):
        middle, radius = rng.uniform(0.5, 0.85) * rows, rng.uniform(130, 230)
        offset = (x - centre + columns / 2) % columns - columns / 2 + 1j * (y - middle)
        distance = np.abs(offset) / radius
        moved = offset * (np.exp(1j * rng.uniform(3, 5) * np.exp(-(distance**1.4))) - 1)
        arms = np.cos(2 * np.angle(offset + moved)) * ramp(distance, 0.1, 0.5)
        storms += np.exp(-(distance**2) / 1.3) * (0.9 + 1.1 * arms)
        storms -= 3 * np.exp(-((distance / 0.06) ** 2))
        x, y = x + moved.real, y + moved.imag
    return np.stack([y + 30 * noise(rng, 500, 3.0), x + 48 * noise(rng, 500, 3.0)]), storms


def paint_clouds(rng: np.random.Generator, desert: Field) -> Field:
    """Cloud cover from 0 to 1: fronts and storms, fields of cumulus, and streaks of cirrus."""
    winds, storms = blow_winds(rng)
    weather = sample(noise(rng, 520, 1.6), winds) + storms - 0.9 * desert
    fronts = ramp(weather + 0.26 * noise(rng, 36, 1.3), 0.25, 1.9)
    cumulus = ramp(noise(rng, 16, 1.7) + 0.6 * noise(rng, 240, 1.6) + 0.3 * weather, 1.2, 2.8)
    streaks = ndimage.gaussian_filter(noise(rng, 70, 1.2), (0.5, 12), mode="wrap")
    cirrus = ramp(sample(streaks, winds) + 0.5 * weather, -0.1, 2.6)
    return np.asarray(1 - (1 - fronts**0.85) * (1 - 0.8 * cumulus) * (1 - 0.45 * cirrus))


def paint_cities(rng: np.random.Generator, height: Field, desert: Field) -> Field:
    """Lamplight, thickest along fertile coasts and the roads between towns."""
    land = ramp(height, 0.0, 0.03)
    people = land * (1 - 0.9 * desert) * (0.3 + np.exp(-np.abs(height) / 0.25))
    people *= ramp(noise(rng, 260, 1.5), -0.9, 1.4)
    roads = ramp(np.abs(noise(rng, 130, 2.4)), 0.09, 0.0)
    chance = rng.random(MAP_SHAPE)
    towns = (chance < people * (0.012 + 0.12 * roads)) * rng.uniform(1, 5, MAP_SHAPE)
    cities = ndimage.gaussian_filter(1.0 * (chance < people * 0.0005), 4.5, mode="wrap")
    lamps = ndimage.gaussian_filter(towns, 0.7, mode="wrap")
    lamps += 130 * cities * land * rng.exponential(1, MAP_SHAPE)
    return np.asarray(lamps + 0.6 * ndimage.gaussian_filter(lamps, (14, 6), mode="wrap"))


def foreshorten(image: Field) -> Field:
    """Averages rows together: depth below a limb grows as the square of distance on the ground."""
    edges = np.round(np.sqrt(np.linspace(0, 1, GROUND_ROWS[-1] + 1)) * len(image)).astype(int)
    return np.stack([part.mean(axis=0) for part in np.split(image, edges[1:-1])])


def paint_earth(rng: np.random.Generator) -> tuple[Field, Field]:
    """The ground by day, and its lights by night."""
    height = noise(rng, 1300, 1.85) - 0.35
    dryness = noise(rng, 1100, 1.7) + 0.5 * np.clip(height, 0, 2) - 0.2
    desert = ramp(dryness, 0.3, 1.2) * ramp(height, -0.1, 0.3)
    clouds = paint_clouds(rng, desert)
    shadows = np.roll(ndimage.gaussian_filter(clouds, 1.5, mode="wrap"), (9, 3), (0, 1))
    day = paint_surface(rng, height, dryness) * (1 - 0.55 * shadows)[..., None]
    billows = relief(ndimage.gaussian_filter(clouds + 0.05 * noise(rng, 30, 1.6), 1.2, mode="wrap"))
    day = mix(day, mix((176, 192, 218), (246, 248, 252), ramp(billows, -3.5, 2.0)), clouds)

    lamps = foreshorten(paint_cities(rng, height, desert) * (1 - 0.85 * clouds))
    # Towards the limb they shine through more air.
    lamps *= 1 - 0.85 * np.exp(-np.linspace(0, 7, len(lamps)))[:, None]
    # Red saturates first, so suburbs are amber and centres nearly white.
    return foreshorten(day), 255 * (1 - np.exp(-lamps[..., None] * np.array([2.0, 1.15, 0.42])))


def paint_nebula(rng: np.random.Generator) -> Field:
    def wisps(size: float, slope: float) -> Field:
        drift = np.stack([noise(rng, 160, 2.8, NEBULA_SHAPE) for _ in range(2)])
        return sample(noise(rng, size, slope, NEBULA_SHAPE), np.indices(NEBULA_SHAPE) + 7 * drift)

    y, x = np.indices(NEBULA_SHAPE) / NEBULA_SHAPE[0]
    across = y - 0.62 + 0.33 * x + 0.05 * wisps(260, 2.0)
    gas = np.exp(-((across / 0.24) ** 2)) * (0.25 + 0.75 * ramp(wisps(220, 1.6), -1.8, 2.4))
    dust = ramp(wisps(130, 1.5) - 9 * np.abs(across), -1.0, 1.4)
    tint = mix((23, 12, 39), (5, 21, 36), ramp(x + 0.3 * wisps(300, 2.2), 0.3, 1.6))
    veil = mix((3, 5, 13), (6, 8, 21), ramp(wisps(300, 1.7), -1.0, 2.2))
    return np.asarray(veil + tint * (gas * (1 - 0.75 * dust))[..., None])


def to_surface(image: Field) -> pygame.Surface:
    return pygame.surfarray.make_surface(image.clip(0, 255).round().astype(np.uint8).swapaxes(0, 1))


def paint_icon() -> pygame.Surface:
    side = 4 * ICON_SIDE
    y, x = (np.indices((side, side)) + 0.5) / side - 0.5
    altitude = np.hypot(x, y - 1.15) - 0.9
    image = mix((5, 8, 24), (36, 110, 235), np.exp(-np.abs(altitude) / 0.05))
    sea = mix((10, 46, 124), (130, 205, 255), np.exp(-np.abs(altitude) / 0.04))
    image = mix(image, sea, ramp(altitude, 0.003, -0.003))

    turned = (x + 1j * (y + 0.09)) * np.exp(0.35j)
    along, up = np.abs(turned.real), np.abs(turned.imag)
    wings = np.maximum(np.abs(along - 0.28) - 0.125, up - 0.085)
    body = np.maximum(np.maximum(along - 0.095, up - 0.135), 0.7 * (along + up) - 0.135)
    craft = np.minimum(np.minimum(wings, body), np.maximum(along - 0.2, up - 0.016))
    image = mix(image, (30, 200, 255), 0.55 * np.exp(-craft.clip(0) / 0.045))
    image = mix(image, (110, 236, 255), 1.0 * (craft < 0))
    image = mix(image, (14, 92, 190), 1.0 * ((wings < -0.018) & (np.abs(along - 0.28) > 0.008)))
    image = mix(image, (228, 252, 255), 1.0 * (body < -0.018))
    image = mix(image, (14, 130, 210), 1.0 * (np.abs(turned) < 0.04))

    icon = pygame.Surface((side, side), pygame.SRCALPHA, 32)
    icon.blit(to_surface(image), (0, 0))
    corner = np.hypot((np.abs(x) - 0.32).clip(0), (np.abs(y) - 0.32).clip(0))
    pygame.surfarray.pixels_alpha(icon)[:] = 255 * (corner < 0.18)
    return pygame.transform.smoothscale(icon, (ICON_SIDE, ICON_SIDE))


def save_world(body: str, sky: Field, **ground: Field) -> None:
    """JPEG decodes four times as fast as PNG, and the Earth's load before the first frame."""
    folder = Path(__file__).parent / "worlds"
    for layer, image in ground.items():
        for rows in GROUND_ROWS:
            size = (image.shape[1] * rows // GROUND_ROWS[-1], rows)
            strip = pygame.transform.smoothscale(to_surface(image), size)
            pygame.image.save(strip, folder / f"{body}_{layer}_{rows}.jpg")
    pygame.image.save(to_surface(look_of(body).sky.gain * sky), folder / f"{body}_sky.jpg")


def main() -> None:
    earth_rng, sky_rng = np.random.default_rng(SEED).spawn(2)
    day, lights = paint_earth(earth_rng)
    save_world("earth", paint_nebula(sky_rng), day=day, lights=lights)
    pygame.image.save(paint_icon(), Path(__file__).parent / "icon.png")


if __name__ == "__main__":
    main()
