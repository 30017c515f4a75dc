"""Bakes a fight's sprites a few at a time behind the menus, so that no explosion waits for them."""

import time
from collections.abc import Iterator
from functools import lru_cache

from orbital_defense.ui.draw import arcs, streaks
from orbital_defense.ui.draw.fight import swarm
from orbital_defense.ui.draw.fight.craft import FLAME_WIDTH
from orbital_defense.ui.draw.fight.moment import SHIELD_SIZE
from orbital_defense.ui.draw.fight.particles import SPARK_WIDTH
from orbital_defense.ui.draw.fight.rocks import TAIL_WIDTH

_SLICE_S = 0.0015


def warm_up(unit: float) -> None:
    """Bake for a slice of this frame."""
    until_s = time.perf_counter() + _SLICE_S
    for _ in _baking(unit):
        if time.perf_counter() > until_s:
            return


@lru_cache(maxsize=1)
def _baking(unit: float) -> Iterator[object]:
    for width in (SPARK_WIDTH, 1.0, FLAME_WIDTH, TAIL_WIDTH):
        yield from streaks.baking(unit, width)
    yield from arcs.baking_crescents(unit, SHIELD_SIZE)
    yield from swarm.baking(unit)
