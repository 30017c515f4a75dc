"""Paints the ground and the sky of the Moon, Mars and Saturn, a gust, and the haze of a lane.

Run `python assets/paint_worlds.py [NAME...]`; the images are written in `worlds/`. No sky has
anything in it that could be taken for a rock, and each is dark where the fight is.
"""

import sys
from pathlib import Path

import numpy as np
import pygame
from paint_backdrop import Field, foreshorten, mix, noise, ramp, sample, save_world, to_surface
from paint_relief import crater_radii, dig_craters, sunlit
from scipy import ndimage

FOLDER = Path(__file__).parent / "worlds"
SEED = 3
GROUND = (900, 4096)
SKY = (540, 960)
RING = (1080, 1920)


def blown(field: Field, down: float, across: float) -> Field:
    """The field is smeared along the orbit, and left with unit variance."""
    smeared = ndimage.gaussian_filter(field, (down, across), mode="wrap")
    return np.asarray(smeared / smeared.std())


def in_relief(colour: Field, height: Field, high_sun: float) -> dict[str, Field]:
    """The ground under a high Sun, and under one that is about to set."""
    day = 0.2 + 0.8 * sunlit(height, high_sun)
    low = np.tanh(0.5 * sunlit(height, 0.16)) * 1.6
    return {
        "day": foreshorten(colour * day[..., None]),
        "lights": foreshorten(colour * low[..., None]),
    }


def paint_rays(rng: np.random.Generator, count: int) -> Field:
    y, x = np.indices(GROUND, dtype=np.float32)
    rays = np.zeros(GROUND, np.float32)
    for across in np.arange(count) * GROUND[1] / count + rng.uniform(0, 500, count):
        right, down = (x - across + GROUND[1] / 2) % GROUND[1] - GROUND[1] / 2, y - 560
        down += rng.uniform(-160, 200)
        spokes = np.interp(np.arctan2(down, right), np.linspace(-np.pi, np.pi, 90), rng.random(90))
        rays += np.exp(-np.hypot(right, down) / (40 + 260 * spokes**3))
    return rays


def paint_moon(rng: np.random.Generator) -> None:
    seas = ramp(noise(rng, 1100, 2.1, GROUND), 0.25, 0.6)
    height = (3 * noise(rng, 460, 3.0, GROUND) + 0.4 * noise(rng, 70, 2.6, GROUND)) * (
        1 - 0.8 * seas
    )
    odds = 1 - 0.8 * seas
    fresh = dig_craters(rng, height, crater_radii(rng, 210, 44, 190), odds)
    fresh += dig_craters(rng, height, crater_radii(rng, 3000, 6.5, 48), odds)
    rock = mix((158, 154, 148), (96, 98, 104), seas)
    rock *= (1 + 0.05 * noise(rng, 200, 1.1, GROUND))[..., None]
    rock = mix(rock, (232, 230, 226), (0.5 * fresh + 0.55 * paint_rays(rng, 4)).clip(0, 0.8))

    y, x = np.indices(SKY) / SKY[0]
    across = y + 0.5 - 0.62 * x + 0.04 * noise(rng, 260, 2.2, SKY)
    stars = np.exp(-((across / 0.2) ** 2)) * (0.3 + 0.7 * ramp(noise(rng, 200, 1.2, SKY), -2, 2))
    lanes = ramp(noise(rng, 150, 1.6, SKY) - 11 * np.abs(across), -1.2, 1.0)
    sky = mix((1, 1, 3), (19, 19, 24), stars * (1 - 0.8 * lanes))
    save_world("moon", sky, **in_relief(rock, height, 0.55))


def paint_mars(rng: np.random.Generator) -> None:
    highland = ramp(noise(rng, 1200, 2.2, GROUND), -0.4, 0.4)
    height = 3 * noise(rng, 420, 2.9, GROUND) + 0.4 * highland * noise(rng, 60, 2.4, GROUND)
    dig_craters(rng, height, crater_radii(rng, 130, 40, 160), 0.2 + 0.8 * highland)
    dig_craters(rng, height, crater_radii(rng, 1100, 8, 44), 0.2 + 0.8 * highland)
    faults = np.abs(blown(noise(rng, 1100, 2.6, GROUND), 2, 22) + 0.05 * noise(rng, 60, 2, GROUND))
    canyons = ramp(faults, 0.2, 0.08) * ramp(noise(rng, 1400, 2.6, GROUND), 0.4, 1.2)
    height -= 7 * ndimage.gaussian_filter(canyons, 2, mode="wrap")
    streaks = blown(noise(rng, 90, 1.3, GROUND), 1, 14)
    basalt = ramp(noise(rng, 700, 1.7, GROUND) + 0.3 * streaks + 1.2 * canyons, 0.1, 1.5)
    sand = mix((192, 102, 56), (228, 154, 94), ramp(noise(rng, 480, 1.6, GROUND), -1.4, 1.4))
    sand = mix(sand, (112, 62, 46), 0.85 * basalt) * (1 + 0.025 * streaks)[..., None]
    ground = in_relief(sand, height, 0.6)
    storms = ramp(noise(rng, 800, 1.9, GROUND) + 0.25 * streaks, 0.8, 2.4)
    ground["day"] = mix(ground["day"], (250, 190, 132), 0.75 * foreshorten(storms))

    y, x = np.indices(SKY) / SKY[0]
    height = 0.83 + 0.17 * (x - SKY[1] / SKY[0] / 2) ** 2 - y  # above the limb
    drift = np.stack((SKY[0] * height + 7 * noise(rng, 420, 3.6, SKY), SKY[0] * x))
    veils = sample(blown(noise(rng, 60, 1.6, SKY), 0.8, 70), drift)
    billows = sample(blown(noise(rng, 150, 1.8, SKY), 1, 30), drift)
    depth = np.exp(-height.clip(0) / 0.36) * (1 + 0.13 * billows + 0.06 * veils).clip(0.2)
    sky = mix((13, 8, 13), (62, 28, 24), ramp(depth, 0.02, 0.62))
    sky = mix(sky, (134, 68, 42), 0.9 * ramp(depth, 0.42, 1.35))
    sky = mix(sky, (170, 96, 58), 0.6 * np.exp(-height.clip(0) / 0.045))
    save_world("mars", sky, **ground)


def ringlets(rng: np.random.Generator, at: Field, size: float, slope: float) -> Field:
    """Noise in one dimension, at these places."""
    line = noise(rng, size, slope, (1, 4096))[0]
    return np.asarray(np.interp(at, np.arange(len(line)), line, period=len(line)))


def paint_saturn(rng: np.random.Generator) -> None:
    """The orbit's plane is the ring's, so the planet is seen from over its pole."""
    y, x = np.indices(GROUND, dtype=np.float32)
    eddies = blown(noise(rng, 130, 2.3, GROUND), 1, 7)
    band = (
        y + 9 * eddies * ramp(ringlets(rng, y, 200, 2), -0.8, 1.2) + 4 * noise(rng, 900, 3, GROUND)
    )
    ovals = np.zeros(GROUND, np.float32)
    for across, down, size in rng.uniform((0, 480, 14), (GROUND[1], 860, 30), (9, 3)):
        right = (x - across + GROUND[1] / 2) % GROUND[1] - GROUND[1] / 2
        near = np.exp(-((right / (1.7 * size)) ** 2) - ((y - down) / size) ** 2)
        band, ovals = band - 1.3 * (y - down) * near**0.4, ovals + near**2
    cloud = mix(
        (186, 138, 72),
        (240, 206, 132),
        ramp(np.sin(band / 34) + ringlets(rng, band, 130, 1.0), -2, 1.2),
    )
    cloud = mix(cloud, (252, 238, 196), 0.8 * ramp(ringlets(rng, band, 90, 1.1), 0.3, 1.8))
    cloud = mix(cloud, (160, 112, 70), 0.55 * ramp(ringlets(rng, band, 50, 0.9), 0.6, 2.0))
    cloud = mix(cloud, (255, 246, 220), 0.7 * ovals.clip(0, 1))
    cloud *= (1 + 0.022 * blown(noise(rng, 60, 1.2, GROUND), 0.6, 12))[..., None]

    y, x = np.indices(RING) - np.array([0, RING[1] / 2])[:, None, None]
    out = np.hypot(x, y - 6900) - 6000  # the ring curves less than the limb does
    broad, fine = ringlets(rng, out, 520, 1.7), ringlets(rng, out, 26, 0.7)
    depth = (0.3 + 0.7 * ramp(broad, -0.9, 0.9)) * (1 + 0.14 * fine).clip(0.2)
    depth *= ramp(np.abs(ringlets(rng, out, 600, 2.8)), 0.03, 0.12) * ramp(out, -60, 130)
    grain = sample(blown(noise(rng, 30, 0.8, RING), 0.5, 14), np.stack((out, x)))
    tint = mix((46, 48, 56), (66, 56, 46), ramp(ringlets(rng, out, 500, 1.6) + broad, -1.4, 1.0))
    sky = np.array([4, 6, 14]) + tint * (0.74 * depth * (1 + 0.06 * grain))[..., None]
    save_world("saturn", sky, day=foreshorten(cloud))


def paint_gust(rng: np.random.Generator) -> None:
    """The cloud is grey, for the game to tint. Its left half is its head."""
    shape = (360, 640)
    y, x = np.indices(shape)
    billows = blown(noise(rng, 70, 1.8, shape), 0.5, 7)
    streaks = blown(noise(rng, 30, 1.3, shape), 0.5, 40)
    behind = x - 115 + 24 * billows + 13 * streaks
    cloud = ramp(behind, -55, 45) * (0.42 + 0.5 * np.exp(-((behind / 130) ** 2)))
    cloud *= (1 + 0.15 * billows + 0.13 * streaks) * ramp(x, 0, 50)
    cloud *= 1 - 0.7 * ramp(y, 170, 330)  # the sky is already bright near the limb
    pygame.image.save(to_surface(mix((0,) * 3, (255,) * 3, cloud)), FOLDER / "gust.jpg")


def paint_lane(rng: np.random.Generator) -> None:
    """The haze of a lane of ice tiles along the orbit."""
    shape = (192, 512)
    y = np.indices(shape)[0]
    edge = ramp(np.minimum(y, shape[0] - 1 - y), 0, 44)
    grain = 0.16 * ringlets(rng, y, 14, 0.8) + 0.1 * blown(noise(rng, 26, 0.8, shape), 0.3, 9)
    pygame.image.save(
        to_surface(mix((0,) * 3, (30, 35, 42), edge * (1 + grain))), FOLDER / "lane.png"
    )


PAINTERS = {
    "moon": paint_moon,
    "mars": paint_mars,
    "saturn": paint_saturn,
    "gust": paint_gust,
    "lane": paint_lane,
}

if __name__ == "__main__":
    for world in sys.argv[1:] or PAINTERS:
        PAINTERS[world](np.random.default_rng(SEED))
