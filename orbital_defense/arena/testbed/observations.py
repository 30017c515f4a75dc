"""From a side's sight to the numbers that a policy reads: one vector for each of its craft.

Nothing here needs the engine, so whatever can fill in a `BatchSight` gets the same numbers.
"""

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from orbital_defense.arena.testbed.contact import squared_gaps
from orbital_defense.arena.testbed.terms import Terms
from orbital_defense.arrays import Flags, Floats, Ints, blocks
from orbital_defense.pilots.batch import BatchSight

Singles: TypeAlias = NDArray[np.float32]

POSITION_UNIT, FUEL_UNIT = 1000.0, 10.0  # m and m/s. Velocities are in m/s.
_MOST_OTHERS, _MOST_DEBRIS = 3, 4
_INDEX_BITS = np.uint32(2**10 - 1)  # enough for the most debris
_ABSENT = np.float32(3e38)


class Layout(NamedTuple):
    axes: int
    last_tick: int
    sun: bool
    others: int  # attackers, besides itself or its foe
    debris: int

    @classmethod
    def of(cls, terms: Terms) -> "Layout":
        others, debris = min(terms.pack - 1, _MOST_OTHERS), min(terms.debris, _MOST_DEBRIS)
        return cls(terms.axes, terms.last_tick, terms.task == "shade", others, debris)

    @property
    def names(self) -> list[str]:
        axes = "xyz"[: self.axes]

        def state(of: str) -> list[str]:
            return [f"{of}_{part}{axis}" for part in ("", "v") for axis in axes]

        names = [*state("foe"), *state("own"), "fuel", "foe_fuel", "time_left"]
        names += [f"sun_{axis}" for axis in axes] * self.sun + ["flying"] * bool(self.others)
        for rank in range(self.others):
            names += [f"other{rank}_flying", *state(f"other{rank}")]
        for rank in range(self.debris):
            names += state(f"debris{rank}")
        return names

    @property
    def size(self) -> int:
        return len(self.names)


def observe(sight: BatchSight, layout: Layout) -> Singles:
    """The observations of a side: encounter × craft × `layout.names`."""
    axes, flying = layout.axes, sight.flying
    table, filled = np.empty((layout.size, *sight.fuel.shape), np.float32), 0

    def rows(count: int) -> Singles:
        nonlocal filled
        filled += count
        return table[filled - count : filled]

    def put_nearest(things: Singles, found: Ints, less: Singles | None = None) -> Singles:
        place = rows(2 * axes)
        np.take(things.reshape(2 * axes, -1), found, axis=1, out=place, mode="clip")
        if less is not None:
            place -= less
        return place

    own, foes = _scaled(sight.own, axes), _scaled(sight.relative, axes)
    foe_fuel, attacking = sight.foe_fuel, sight.side == "attacker"
    others: list[tuple[Ints, Flags]] = []
    if attacking or len(flying) == 1:
        np.multiply(foes, -1 if attacking else 1, out=rows(2 * axes))
    if attacking and layout.others:
        present = flying & ~np.eye(len(flying), dtype=bool)[..., None]
        others = _nearest(squared_gaps(own[:axes], own[:axes]), layout.others, present)
    elif not attacking and len(flying) > 1:
        gaps = np.square(foes[:axes]).sum(axis=0)[None]
        (foe, _), *others = _nearest(gaps, 1 + layout.others, flying[None])
        put_nearest(foes, foe)
        foe_fuel = foe_fuel.ravel()[foe]

    rows(2 * axes)[:] = own
    rows(1)[:], rows(1)[:] = sight.fuel / FUEL_UNIT, foe_fuel / FUEL_UNIT
    rows(1)[:] = 1 - sight.ages / layout.last_tick
    if layout.sun:
        rows(axes)[:] = sight.sun[:axes, None]
    if layout.others:
        rows(1)[:] = flying if attacking else 1
    for found, there in others:
        (mark := rows(1))[:] = there
        state = put_nearest(own, found, own) if attacking else put_nearest(foes, found)
        state *= mark
    if layout.debris:
        debris = _scaled(sight.debris, axes)
        for found, _ in _nearest(squared_gaps(own[:axes], debris[:axes]), layout.debris):
            put_nearest(debris, found, own)
    seen = np.empty(table.shape[::-1], np.float32)
    for block in blocks(len(seen)):
        seen[block] = table[..., block].T
    return seen


def _scaled(states: Floats, axes: int) -> Singles:
    scaled = np.empty((2 * axes, *states.shape[1:]), np.float32)
    np.multiply(states[:axes], 1 / POSITION_UNIT, out=scaled[:axes], casting="same_kind")
    scaled[axes:] = states[3 : 3 + axes]
    return scaled


def _nearest(gaps: Singles, count: int, present: Flags | None = None) -> list[tuple[Ints, Flags]]:
    """The nearest things in turn, from gaps (craft × thing × encounter), as flat indices, and
    whether there is one. `gaps` is used up.

    Positive floats sort as their bits do. With each thing's number in the last bits, a minimum
    finds it, which is many times faster than a sort along this axis.
    """
    if present is not None:
        np.copyto(gaps, _ABSENT, where=~present)
    keys, worlds = gaps.view(np.uint32), gaps.shape[2]
    keys &= ~_INDEX_BITS
    keys |= np.arange(gaps.shape[1], dtype=np.uint32)[:, None]
    found, passed = [], np.zeros((len(keys), worlds), np.uint32)
    for rank in range(count):
        least = keys.min(axis=1)
        key = least + passed
        index = (key & _INDEX_BITS).astype(np.intp) * worlds + np.arange(worlds)
        found.append((index, key.view(np.float32) < _ABSENT / 2))
        if rank + 1 < count:
            keys -= least[:, None] + np.uint32(1)  # those found wrap round to the far end
            passed = key + np.uint32(1)
    return found
