"""Paints the ground and the sky of the Moon, Mars and Saturn, as paint_backdrop.py does the Earth's.

Run `python assets/paint_worlds.py [WORLD...]`; the images are written in `worlds/`. No sky has
anything in it that could be taken for a rock, and each is dark where the fight is.
"""

import sys

import numpy as np
from paint_backdrop import Field, foreshorten, mix, noise, ramp, sample, save_world
from paint_relief import crater_radii, dig_craters, sunlit
from scipy import ndimage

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
    low = np.tanh(0.62 * sunlit(height, 0.11)) * 1.45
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
    height = (5 * noise(rng, 420, 2.7, GROUND) + 1.1 * noise(rng, 70, 2.6, GROUND)) * (
        1 - 0.8 * seas
    )
    odds = 1 - 0.8 * seas
    fresh = dig_craters(rng, height, crater_radii(rng, 130, 42, 170), odds)
    fresh += dig_craters(rng, height, crater_radii(rng, 6500, 4.5, 46), odds)
    rock = mix((176, 171, 164), (104, 106, 112), seas)
    rock *= (1 + 0.05 * noise(rng, 200, 1.1, GROUND))[..., None]
    rock = mix(rock, (232, 230, 226), (0.5 * fresh + 0.55 * paint_rays(rng, 4)).clip(0, 0.8))

    y, x = np.indices(SKY) / SKY[0]
    across = y + 0.5 - 0.62 * x + 0.04 * noise(rng, 260, 2.2, SKY)
    stars = np.exp(-((across / 0.2) ** 2)) * (0.3 + 0.7 * ramp(noise(rng, 200, 1.2, SKY), -2, 2))
    lanes = ramp(noise(rng, 150, 1.6, SKY) - 11 * np.abs(across), -1.2, 1.0)
    sky = mix((1, 1, 3), (19, 19, 24), stars * (1 - 0.8 * lanes))
    save_world("moon", sky, **in_relief(rock, height, 0.62))


def paint_mars(rng: np.random.Generator) -> None:
    highland = ramp(noise(rng, 1200, 2.2, GROUND), -0.4, 0.4)
    height = 3.5 * noise(rng, 420, 2.6, GROUND) + 0.7 * highland * noise(rng, 60, 2.4, GROUND)
    dig_craters(rng, height, crater_radii(rng, 60, 40, 150), 0.2 + 0.8 * highland)
    dig_craters(rng, height, crater_radii(rng, 1100, 6, 44), 0.2 + 0.8 * highland)
    faults = np.abs(blown(noise(rng, 1100, 2.6, GROUND), 2, 22) + 0.05 * noise(rng, 60, 2, GROUND))
    canyons = ramp(faults, 0.13, 0.04) * ramp(noise(rng, 1400, 2.6, GROUND), -0.2, 0.7)
    height -= 9 * canyons
    streaks = blown(noise(rng, 90, 1.3, GROUND), 1, 14)
    basalt = ramp(noise(rng, 700, 1.7, GROUND) + 0.3 * streaks + 1.2 * canyons, 0.1, 1.5)
    sand = mix((206, 104, 50), (240, 158, 88), ramp(noise(rng, 480, 1.6, GROUND), -1.4, 1.4))
    sand = mix(sand, (112, 62, 46), 0.85 * basalt) * (1 + 0.025 * streaks)[..., None]
    ground = in_relief(sand, height, 0.7)
    storms = ramp(noise(rng, 800, 1.9, GROUND) + 0.25 * streaks, 0.8, 2.4)
    ground["day"] = mix(ground["day"], (250, 190, 132), 0.75 * foreshorten(storms))

    y, x = np.indices(SKY) / SKY[0]
    height = 0.83 + 0.17 * (x - SKY[1] / SKY[0] / 2) ** 2 - y  # above the limb
    drift = np.stack((SKY[0] * height + 12 * noise(rng, 300, 3.2, SKY), SKY[0] * x))
    veils = sample(blown(noise(rng, 240, 1.7, SKY), 0.6, 34), drift)
    billows = sample(blown(noise(rng, 260, 1.8, SKY), 1, 5), drift)
    depth = np.exp(-height.clip(0) / 0.36) * (1 + 0.2 * billows + 0.11 * veils).clip(0.2)
    sky = mix((11, 6, 11), (66, 25, 20), ramp(depth, 0.02, 0.62))
    sky = mix(sky, (142, 62, 34), 0.9 * ramp(depth, 0.42, 1.35))
    sky = mix(sky, (176, 88, 48), 0.6 * np.exp(-height.clip(0) / 0.045))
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
    out = np.hypot(x, y - 4900) - 4000  # the ring curves less than the limb does
    broad, fine = ringlets(rng, out, 210, 1.5), ringlets(rng, out, 26, 0.7)
    depth = (0.3 + 0.7 * ramp(broad, -0.9, 0.9)) * (1 + 0.2 * fine).clip(0.2)
    depth *= ramp(np.abs(ringlets(rng, out, 330, 2.6)), 0.03, 0.12) * ramp(out, -60, 130)
    grain = sample(blown(noise(rng, 30, 0.8, RING), 0.5, 14), np.stack((out, x)))
    tint = mix((40, 44, 58), (66, 56, 46), ramp(ringlets(rng, out, 260, 1.6) + broad, -1.4, 1.0))
    sky = np.array([4, 6, 14]) + tint * (0.72 * depth * (1 + 0.06 * grain))[..., None]
    save_world("saturn", sky, day=foreshorten(cloud))


PAINTERS = {"moon": paint_moon, "mars": paint_mars, "saturn": paint_saturn}

if __name__ == "__main__":
    for world in sys.argv[1:] or PAINTERS:
        PAINTERS[world](np.random.default_rng(SEED))
