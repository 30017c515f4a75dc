"""Thin air, which drags on whatever is lighter than the slot, and comes in gusts.

The slot is taken to hold its own against the air, as no real orbit this low could for long. So
only the difference in drag acts: −½ρv²B along the orbit, where B is a body's `drag`.
"""

from collections.abc import Iterator, Mapping
from random import Random
from typing import Annotated, TypeAlias

import numpy as np
from msgspec import Meta
from msgspec.structs import replace

from orbital_defense.arrays import Floats, Ints
from orbital_defense.game import tuning
from orbital_defense.game.bodies import Roster
from orbital_defense.game.bounds import Count, Reach
from orbital_defense.game.clock import ticks
from orbital_defense.game.events import Happening
from orbital_defense.game.fight import Fight
from orbital_defense.game.forces import Force
from orbital_defense.game.level import Level, RuleTable
from orbital_defense.game.rule import Rule

Density: TypeAlias = Annotated[float, Meta(ge=0, le=1e-7)]  # kg/m³

_NOTICE_TICKS = ticks(tuning.WARNING_PLAY_S)
_UNEVEN = 0.25  # the seed makes each calm up to this share longer or shorter


class AirTable(RuleTable, frozen=True):
    rule = "air"
    density: Density = 3.4e-9  # as MAVEN measured it, 125.5 km above Mars
    gust_density: Density | None = None  # with none, there are no gusts
    gust_s: Annotated[float, Meta(ge=0.1, le=60)] = 1.5
    calm_s: Annotated[float, Meta(ge=3, le=600)] = 8.0  # between gusts


class AirState(Force, frozen=True):
    rule, foreseeable = "air", True
    speed: Reach  # of the orbit through the air, m/s
    density: Density  # between gusts
    gust_density: Density = 0.0
    # The last gust that has been announced blows from the first of these ticks to the second.
    gust_tick: Count = 0
    calm_tick: Count = 0

    def density_at(self, tick: float) -> float:
        """The density from this tick to the next, as far as gusts have been announced."""
        return self.gust_density if self.gust_tick <= tick < self.calm_tick else self.density

    def pressure(self, tick: float) -> float:
        """½ρv², which is the deceleration in m/s² of a body whose `drag` is 1."""
        return 0.5 * self.density_at(tick) * self.speed * self.speed

    def push(self, accels: Floats, states: Floats, roster: Roster, tick: int, n: float) -> None:
        accels[:, 1] -= self.pressure(tick) * roster.drag

    def foresee(self, accels: Floats, places: Floats, drag: Floats, edges: Ints) -> None:
        blown = np.minimum(np.maximum(edges, self.gust_tick), self.calm_tick)
        gusty = (blown[1:] - blown[:-1]) / (edges[1:] - edges[:-1])
        density = self.density + gusty * (self.gust_density - self.density)
        accels[:, 1] -= (0.5 * self.speed * self.speed * density)[:, None] * drag


class AirRule(Rule):
    id, table_type, state_type = "air", AirTable, AirState
    bars = ("run",)
    state: AirState

    def __init__(self, fight: Fight, earlier: Mapping[str, Rule]) -> None:
        super().__init__(fight, earlier)
        level = fight.setup.level
        given = AirTable.of(level)
        assert given
        self._given, self._chance = given, Random(f"{fight.setup.seed} gusts")
        speed = level.planet.speed(level.orbit_km)
        self.state = AirState(speed, given.density, given.gust_density or 0.0)
        self._next_tick = self._after_a_calm(0)

    @classmethod
    def faults(cls, level: Level) -> Iterator[str]:
        given = AirTable.of(level)
        if given and given.gust_density is not None and given.gust_density <= given.density:
            yield f"air.gust_density: expected more than density ({given.density:g})"

    def go_on(self, pick: str | None) -> None:
        fight = self.fight
        if self._given.gust_density and fight.tick == self._next_tick - _NOTICE_TICKS:
            calm_tick = self._next_tick + ticks(self._given.gust_s)
            self.state = replace(self.state, gust_tick=self._next_tick, calm_tick=calm_tick)
            self._next_tick = self._after_a_calm(calm_tick)
            fight.announce(Happening.GUST_WARNING)
        elif 0 < fight.tick == self.state.gust_tick:
            fight.announce(Happening.GUST)

    def _after_a_calm(self, tick: int) -> int:
        return tick + ticks(self._given.calm_s * self._chance.uniform(1 - _UNEVEN, 1 + _UNEVEN))
