"""The game's swept test, for arrays: a path is taken as straight within a tick.

A time here is a share of the tick, and is inf for what does not happen in it.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from orbital_defense.arrays import Flags, Floats, Ints, blocks
from orbital_defense.orbit import transition

_LOOKS = 192  # at a coasting path, in each orbit


def dot(first: Floats, second: Floats) -> Floats:
    """The dot product over the first axis."""
    total: Floats = np.einsum("i...,i...->...", first, second)
    squared: np.ndarray = total
    return squared


class Sweep(NamedTuple):
    """Offsets that move through a tick, as the terms of |start + t·travel|²."""

    start: Floats  # squared
    cross: Floats
    travel: Floats  # squared
    when: Floats  # they are nearest
    nearest: Floats  # squared

    @classmethod
    def of(cls, before: Floats, after: Floats) -> "Sweep":
        step = after - before
        start, cross, travel = dot(before, before), dot(before, step), dot(step, step) + 1e-30
        when = np.minimum(np.maximum(-cross / travel, 0), 1)
        return cls(start, cross, travel, when, start + when * (2 * cross + when * travel))

    def take(self, which: Ints) -> "Sweep":
        return Sweep._make(part[..., which] for part in self)

    def cut_short(self, which: Ints, until: Floats) -> None:
        """Leave out of `when` and `nearest` what comes after `until`, in these encounters."""
        start, cross, travel, when, _ = self.take(which)
        self.when[..., which] = when = np.minimum(when, until)
        self.nearest[..., which] = start + when * (2 * cross + when * travel)

    def within(self, radius: float | Floats) -> tuple[Floats, Floats]:
        """The first and last time at which each offset is within `radius`."""
        room = self.cross**2 - self.travel * (self.start - radius**2)
        half = np.sqrt(np.maximum(room, 0))
        first = np.maximum((-self.cross - half) / self.travel, 0)
        last = np.where(self.travel > 1e-20, (half - self.cross) / self.travel, 1)
        reached = self.nearest <= radius**2
        return np.where(reached, np.minimum(first, 1), np.inf), np.minimum(last, 1)


def arrivals(
    offsets: Sweep, radius: float, velocities: tuple[Floats, Floats], speed_limit: float | None
) -> Floats:
    """When each offset is first within `radius`, at no more than any `speed_limit`."""
    first, last = offsets.within(radius)
    if speed_limit is None:
        return first
    slow, fast_again = Sweep.of(*velocities).within(speed_limit)
    first = np.maximum(first, slow)
    return np.where(first <= np.minimum(last, fast_again), first, np.inf)


def adrift(n: float, offsets: Floats, radius: float, orbit_s: Floats) -> Flags:
    """Which dry attackers can no longer hit, from their states less their targets' (6 × N).

    Such a craft is drawing away, and if its target coasts too, they stay more than `radius` apart
    for the `orbit_s` that are left. The answer leans towards "no".
    """
    times, maps, turn = _looks(n)
    lost: Flags = dot(offsets[:3], offsets[3:]) >= 0
    for block in blocks(len(lost), 500):
        rows = block.start + np.flatnonzero(lost[block])
        states, left = offsets[:, rows], orbit_s[rows]
        while rows.size:
            path = maps @ states
            steps = np.diff(path, axis=1)
            # Between two looks a craft stays within a step of the first.
            gaps = np.sqrt(dot(path, path)[:-1]) - np.sqrt(dot(steps, steps))
            near = ((gaps <= radius) & (times[:-1, None] < left)).any(axis=0)
            lost[rows[near]] = False
            going = ~near & (left > times[-1])
            rows, states, left = rows[going], turn @ states[:, going], left[going] - times[-1]
    return lost


@lru_cache(maxsize=8)
def _looks(n: float) -> tuple[Floats, Floats, Floats]:
    """Times through one orbit, the maps from a state to its position then, and that orbit's Φ."""
    times = np.linspace(0, 2 * np.pi / n, _LOOKS + 1)
    phis = transition(n, times)[0]
    return times, np.ascontiguousarray(phis[:, :3].swapaxes(0, 1)), phis[-1]


def crashes(
    craft: tuple[Floats, Floats], debris: tuple[Floats, Floats], radii: Floats, heeded: Flags
) -> tuple[Ints, Ints, Floats]:
    """Which craft of which encounters touch debris, and when.

    Each pair is positions before and after the tick (axis × body × encounter). `radii` are those
    of a touch, by craft, and only the craft that are `heeded` (craft × encounter) are tested.
    """
    # Only pairs that end the tick near each other need the swept test. Single precision is
    # enough to find them, with an allowance for its rounding.
    rocks = debris[1].astype(np.float32)
    rock_step = np.abs(rocks - debris[0].astype(np.float32)).max(axis=1).sum(axis=0)
    reach = radii[:, None] + rock_step + np.abs(craft[1] - craft[0]).sum(axis=0)
    reach += 1e-6 * np.abs(craft[1]).sum(axis=0) + 0.01
    limit = (reach * reach * heeded - ~heeded).astype(np.float32)
    near = np.flatnonzero(squared_gaps(craft[1], rocks) <= limit[:, None])
    if not near.size:
        return near, near, np.zeros(0)
    body, piece, world = np.unravel_index(near, (len(radii), *rocks.shape[1:]))
    offsets = (c[:, body, world] - d[:, piece, world] for c, d in zip(craft, debris, strict=True))
    when = Sweep.of(*offsets).within(radii[body])[0]
    touched = when <= 1
    return body[touched], world[touched], when[touched]


def squared_gaps(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Squared distances between two sets of positions (first × second × encounter), as singles."""
    ones, others = (each.astype(np.float32, copy=False) for each in (first, second))
    total = others[0] - ones[0, :, None]
    total *= total
    gap = np.empty_like(total)
    for one, another in zip(ones[1:], others[1:], strict=True):
        np.subtract(another, one[:, None], out=gap)
        gap *= gap
        total += gap
    squared: np.ndarray = total
    return squared
