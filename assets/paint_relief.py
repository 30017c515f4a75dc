"""Craters, and the light that shows them, for the scripts that paint worlds and rocks."""

import numpy as np
from paint_backdrop import Field, noise, ramp
from scipy import ndimage


def crater_radii(rng: np.random.Generator, count: int, least: float, most: float) -> Field:
    """Small craters are the most common, by an inverse square, and tend to be the newest."""
    radii = (least**-2 + rng.random(count) * (most**-2 - least**-2)) ** -0.5
    return np.asarray(radii[np.argsort(-radii * rng.lognormal(0, 0.5, count))])


def dig_craters(
    rng: np.random.Generator, height: Field, radii: Field, odds: Field | None = None
) -> Field:
    """Digs into a tiling `height`, and returns how much fresh, bright rock lies at each place.

    Each crater wipes out those under it. `odds` is the chance that one at each place is kept.
    """
    rows, columns = height.shape
    ragged, fresh = noise(rng, 70, 2.8, (rows, columns)), np.zeros_like(height)
    for radius in radii.tolist():
        y, x, kept, youth = rng.random(4) * (rows, columns, 1, 1)
        if odds is not None and kept > odds[int(y), int(x)]:
            continue
        reach = np.arange(-int(2.6 * radius) - 1, int(2.6 * radius) + 2)
        patch = np.ix_((int(y) + reach) % rows, (int(x) + reach) % columns)
        out = np.hypot(reach[:, None], reach) / radius
        out *= 1 + min(0.035, 1.4 / radius) * ragged[patch]
        large = min(radius / 60, 1.0)  # large craters have flat floors and central peaks
        bowl = ramp(out, 0.62 * large - 0.1, 1.1) ** 1.4 - 0.72
        bowl += 0.42 * large**2 * np.exp(-((out / 0.13) ** 2)) * (1 + 0.3 * ragged[patch])
        apron = 0.25 * np.maximum(out, 1) ** -4 * ramp(out, 2.5, 1.6)
        depth = radius * (0.42 - 0.2 * large) * (0.45 + 0.55 * youth)
        old = height[patch]
        wiped = 0.85 * ramp(out, 1.2, 0.8) * (old[out < 1.2].mean() - old)
        height[patch] = old + wiped + depth * np.minimum(bowl, apron)
        fresh[patch] += youth**6 * ramp(out, 2.5, 0.7) * (0.4 + 0.6 * ramp(out, 0.4, 0.9))
    height[:] = ndimage.gaussian_filter(height, 0.7, mode="wrap")
    return fresh


def sunlit(height: Field, elevation: float) -> Field:
    """The light on tiling ground from a Sun to the left, with shadows. Level ground gets 1."""
    down, across = ((np.roll(height, -1, k) - np.roll(height, 1, k)) / 2 for k in range(2))
    facing = (np.tan(elevation) + 0.9 * across + 0.45 * down) / np.sqrt(1 + across**2 + down**2)
    horizon = height.copy()
    for step in (*range(2, 16, 2), *range(16, 90, 6)):
        blocker = np.roll(height, (step // 2, step), (0, 1)) - 1.12 * step * np.tan(elevation)
        np.maximum(horizon, blocker, out=horizon)
    return np.asarray(facing.clip(0) / np.tan(elevation) * ramp(horizon - height, 1.2, 0))
