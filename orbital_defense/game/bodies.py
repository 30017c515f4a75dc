"""The objects in orbit: what each one is, and which row of the arrays it has."""

from collections import defaultdict
from collections.abc import Iterable
from enum import StrEnum
from functools import cached_property
from itertools import chain, compress
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from orbital_defense.arrays import Flags, Floats, Ints

NO_PREY = -1


class Kind(StrEnum):
    DEFENDER = "defender"
    ATTACKER = "attacker"
    DEBRIS = "debris"
    DEPOT = "depot"
    TANKER = "tanker"
    WARD = "ward"
    MINE = "mine"
    DECOY = "decoy"
    SLUG = "slug"
    GATE = "gate"
    CARGO = "cargo"
    SOLID = "solid"  # nothing flies through it or destroys it, and it stops a beam
    WEAK_POINT = "weak_point"  # of a giant's hull


HOSTILE = (Kind.ATTACKER, Kind.DEBRIS, Kind.WEAK_POINT)
SUPPLY = (Kind.DEPOT, Kind.TANKER)
ORDNANCE = (Kind.MINE, Kind.DECOY, Kind.SLUG)  # a defender's own, which cannot hurt it


class Body(NamedTuple):
    id: int
    kind: Kind
    radius: float  # m
    born_tick: int = 0
    armed_tick: int = 0  # it cannot hurt the defender before this
    max_accel: float = 0.0  # m/s²; 0 for what only drifts
    tank: float = 0.0  # m/s, when full
    law: str = ""  # an attacker's, or that of the attacker this wreck once was
    burst: float = 0.0  # m/s; 0 for a craft that has none
    ration: float = 0.0  # m/s that a supply gives; 0 for one that fills the tank
    charge: float = 1.0  # the share of the battery that a supply gives
    gone_tick: int = 0  # when it expires; 0 for never
    prey: int = 0  # the id of what an attacker or a tanker flies at; one with `NO_PREY` coasts
    hull: int = 0  # what is left of a ward's or a boss's
    boss: str = ""  # the id of the boss that this craft is, or is one of
    station: tuple[float, float] | None = None  # where a boss waits to strike, from its prey
    owner: int = 0  # the seat of the defender that launched this ordnance
    drag: float = 0.0  # its C_D·A/m less the slot's, in m²/kg
    swarm: int = 0  # how many it came with; such a craft has no shield, and only stings
    wary: bool = False  # an attacker whose pilot steers round what is solid
    terrain: bool = False  # a piece of a field: a lock passes it over, and it leaves no fragments


_ID, _RADIUS, _MAX_ACCEL, _GONE_TICK = map(attrgetter, ("id", "radius", "max_accel", "gone_tick"))


class Roster:
    """The bodies in row order, defenders first. A roster is replaced, never changed."""

    def __init__(self, bodies: Iterable[Body]) -> None:
        bodies = self.bodies = tuple(bodies)
        rows = range(len(bodies))
        self._of_kind: dict[Kind, list[int]] = defaultdict(list)
        for row, body in enumerate(bodies):
            self._of_kind[body.kind].append(row)
        self.row = dict(zip(map(_ID, bodies), rows, strict=True))
        self.radius = np.fromiter(map(_RADIUS, bodies), float, len(bodies))
        self.hostile = np.zeros(len(bodies), bool)
        for kind in HOSTILE:
            self.hostile[self._of_kind[kind]] = True
        self.powered = tuple(compress(rows, map(_MAX_ACCEL, bodies)))
        self.attackers = self.rows_of(Kind.ATTACKER)
        # The attackers in two parts. Whatever costs something for each craft is for `solo` alone.
        self.swarm = tuple([row for row in self.attackers if bodies[row].swarm])
        self.solo = tuple([row for row in self.attackers if not bodies[row].swarm])
        self.piloted = tuple([row for row in self.powered if not bodies[row].swarm])
        self.fighters = np.array(self.rows_of(Kind.DEFENDER, Kind.ATTACKER, Kind.WARD), int)
        self.seats = len(self._of_kind[Kind.DEFENDER])
        self.expiring = tuple(compress(rows, map(_GONE_TICK, bodies)))

    @cached_property
    def powered_ids(self) -> list[int]:
        return [self.bodies[row].id for row in self.powered]

    @cached_property
    def swarm_columns(self) -> tuple[Ints, list[int], Floats]:
        """The row, the id and the thrust limit of each craft of a swarm."""
        craft = [self.bodies[row] for row in self.swarm]
        return np.array(self.swarm), list(map(_ID, craft)), np.array(list(map(_MAX_ACCEL, craft)))

    @cached_property
    def outside_swarms(self) -> Ints:
        kept = np.ones(len(self.bodies), bool)
        kept.put(self.swarm, False)
        return kept.nonzero()[0]

    @cached_property
    def solid(self) -> tuple[int, ...]:
        return self.rows_of(Kind.SOLID)

    @cached_property
    def obstacles(self) -> Ints:
        """The rows of what must be flown round: solid things and terrain."""
        flags = self.terrain.copy()
        flags.put(self.solid, True)
        return flags.nonzero()[0]

    @cached_property
    def terrain(self) -> Flags:
        return np.fromiter(map(attrgetter("terrain"), self.bodies), bool, len(self.bodies))

    @cached_property
    def principals(self) -> list[Body]:
        """The bodies that are neither of a swarm nor terrain, which come and go in dozens."""
        crowd = self.terrain.copy()
        crowd.put(self.swarm, True)
        return list(compress(self.bodies, (~crowd).tolist()))

    @cached_property
    def drag(self) -> Floats:
        return np.array([body.drag for body in self.bodies])

    def rows_of(self, *kinds: Kind) -> tuple[int, ...]:
        return tuple(sorted(chain.from_iterable([self._of_kind[kind] for kind in kinds])))

    def prey_of(self, row: int) -> int:
        """The row of what a body hunts, or the first defender's if that has gone or is nothing."""
        return self.row.get(self.bodies[row].prey, 0)
