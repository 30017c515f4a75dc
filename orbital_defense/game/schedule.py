"""The schedule turns a level, a difficulty and a seed into arrivals, in order of time.

Each entry draws on a random stream of its own, and none depends on how the match goes. So two
pilots given one seed meet the same sky.
"""

import heapq
from collections.abc import Callable, Iterator
from functools import partial
from itertools import count, islice
from random import Random
from typing import Any, NamedTuple, TypeVar

from orbital_defense.arrays import Floats
from orbital_defense.game import tuning
from orbital_defense.game.bodies import Body, Kind
from orbital_defense.game.clock import ticks
from orbital_defense.game.level import (
    Attacker,
    Debris,
    Depot,
    Entry,
    Level,
    Setup,
    Side,
    WavesTable,
)
from orbital_defense.game.placement import place, slot_state

_LARGEST_WAVE = 200
_Item = TypeVar("_Item")


class Arrival(NamedTuple):
    body: Body  # with no id yet
    state: Floats


class Airframe(NamedTuple):
    """What an attacker's pilot must know to build its tables."""

    law: str
    accel: float  # m/s²
    burst: float  # m/s


def arrivals(setup: Setup, n: float, start_tick: int = 0, stream: str = "") -> Iterator[Arrival]:
    """The level's entries, with their times from `start_tick`. Each `stream` has its own luck."""
    return Restartable(partial(_arrivals, setup, n, start_tick, stream))


def _arrivals(setup: Setup, n: float, start_tick: int, stream: str) -> Iterator[Arrival]:
    level = setup.level
    streams = []
    for group in ("debris", "depots", "tankers", "attackers"):
        for index, entry in enumerate(getattr(level, group)):
            if _appears(entry, setup):
                chance = Random(f"{setup.seed}{stream} {group} {index}")
                streams.append(_repeat(entry, setup, n, chance, start_tick))
    if level.waves:
        streams.append(_waves(level.waves, setup, n))
    return heapq.merge(*streams, key=lambda arrival: arrival.body.born_tick)


def arrival(entry: Entry, tick: int, setup: Setup, n: float, chance: Random) -> Arrival:
    armed_tick = tick + ticks(tuning.FAIR_PLAY_S)
    if isinstance(entry, Debris):
        large = entry.size == "large" or (entry.size == "mixed" and chance.random() < 0.5)
        radius = tuning.LARGE_DEBRIS_RADIUS if large else tuning.SMALL_DEBRIS_RADIUS
        body = Body(-1, Kind.DEBRIS, radius, tick, armed_tick if tick else 0)
    elif isinstance(entry, Depot):
        body = Body(-1, Kind.DEPOT, entry.radius_m, tick)._replace(
            ration=ration(entry.fuel, setup),
            charge=entry.charge,
            gone_tick=tick + ticks(entry.life_s) if entry.life_s else 0,
        )
    elif isinstance(entry, Attacker):
        odds = tuning.DIFFICULTIES[setup.difficulty].mix
        drawn = chance.choices(list(odds), list(odds.values()))[0]
        law = _named(entry, setup) or drawn
        accel, tank = airframe(law, setup.difficulty, entry)
        armed_tick -= min(tick, ticks(tuning.WARNING_PLAY_S))
        body = Body(-1, Kind.ATTACKER, tuning.ATTACKER_RADIUS, tick, armed_tick, accel, tank, law)
        prey = 0 if entry.hunts == "defender" else len(setup.craft)  # the body after the defenders
        body = body._replace(burst=copied_burst(law, setup.level), prey=prey, wary=entry.wary)
        if (breed := tuning.breed(law)).brood:
            many = craft_in(entry) if _is_a_swarm(entry) else breed.brood
            body = body._replace(radius=tuning.SWARM_RADIUS, swarm=many, drag=breed.drag)
    else:
        body = Body(
            -1, Kind.TANKER, tuning.DEPOT_RADIUS, tick, 0, tuning.TANKER_ACCEL, tuning.TANKER_TANK
        )
    body = body._replace(drag=entry.drag or body.drag)
    return Arrival(body, place(entry, setup.level, n, chance, slot_state(setup.level, n, tick)))


def craft_in(entry: Attacker) -> int:
    """How many craft an entry sends at a time, as it is written. A swarm of one is a brood."""
    return entry.count if entry.count > 1 else tuning.breed(entry.strategy or "").brood or 1


def craft_for_one(setup: Setup) -> int:
    """How many craft stand for each attacker of a level that is made to fly a swarm's law."""
    own = any(map(_is_a_swarm, setup.level.attackers))
    return 1 if own else tuning.breed(setup.attacker or "").brood or 1


def _is_a_swarm(entry: Entry) -> bool:
    """Such an entry arrives as one, and its `count` is the swarm's size."""
    return isinstance(entry, Attacker) and bool(tuning.breed(entry.strategy or "").brood)


def _named(entry: Attacker, setup: Setup) -> str | None:
    """A level's own swarms keep their law, since its goal and its supplies are set by them."""
    return entry.strategy if _is_a_swarm(entry) else setup.attacker or entry.strategy


def airframe(law: str, difficulty: str, entry: Attacker) -> tuple[float, float]:
    """An attacker's thrust limit in m/s² and its tank in m/s."""
    breed, shift = tuning.breed(law), tuning.DIFFICULTIES[difficulty]
    thrust = entry.thrust or _within(round(breed.thrust + shift.thrust, 3), *_thrusts(law))
    tank = _within(breed.tank + shift.tank, *tuning.ATTACKER_TANK)
    return thrust * tuning.DEFENDER_ACCEL, tank if entry.fuel is None else entry.fuel


def ration(fuel: float | None, setup: Setup) -> float:
    """What a supply gives on this difficulty, or 0 if it fills the tank."""
    return (fuel or 0.0) * tuning.DIFFICULTIES[setup.difficulty].ration


def copied_burst(law: str, level: Level) -> float:
    """The burst that an attacker carries, in m/s."""
    burst = level.burst
    return burst.delta_v if burst and burst.copied and tuning.breed(law).copies else 0.0


def _thrusts(law: str) -> tuple[float, float]:
    """The range that a difficulty keeps this law's thrust within. A swarm's craft are light."""
    least, most = tuning.ATTACKER_THRUST
    return least, max(most, tuning.breed(law).thrust)


def _within(value: float, least: float, most: float) -> float:
    return min(max(value, least), most)


def possible_attackers(setup: Setup) -> set[Airframe]:
    """The attackers that the level's own entries and waves can send."""
    entries = [entry for entry in setup.level.attackers if _appears(entry, setup)]
    entries += [Attacker()] if setup.level.waves else []
    return {frame for entry in entries for frame in airframes_of(entry, setup)}


def airframes_of(entry: Attacker, setup: Setup) -> Iterator[Airframe]:
    named = _named(entry, setup)
    for law in [named] if named else tuning.DIFFICULTIES[setup.difficulty].mix:
        yield Airframe(
            law, airframe(law, setup.difficulty, entry)[0], copied_burst(law, setup.level)
        )


def hardened(setup: Setup, law: str, more_thrust: float, side: Side = "either") -> Attacker:
    """A wave's attacker or a boss's escort, with this share of the defender's thrust added."""
    accel, _ = airframe(setup.attacker or law, setup.difficulty, Attacker())
    thrust = round(accel / tuning.DEFENDER_ACCEL + more_thrust, 3)
    thrust = min(thrust, _thrusts(setup.attacker or law)[1])
    return Attacker(strategy=law, thrust=thrust, range_m=tuning.WAVE_RANGE, side=side)


def wave_ticks(waves: WavesTable) -> int:
    return ticks(waves.length_s + waves.breather_s)


def _appears(entry: Entry, setup: Setup) -> bool:
    rank = list(tuning.DIFFICULTIES).index
    return rank(setup.difficulty) >= rank(entry.from_difficulty)


def _repeat(
    entry: Entry, setup: Setup, n: float, chance: Random, start_tick: int
) -> Iterator[Arrival]:
    for turn in count() if entry.every_s else range(1):
        tick = ticks(entry.at_s + turn * (entry.every_s or 0))
        if entry.until_s is not None and tick > ticks(entry.until_s):
            return
        for _ in range(1 if _is_a_swarm(entry) else entry.count):
            yield arrival(entry, start_tick + tick, setup, n, chance)


def _waves(waves: WavesTable, setup: Setup, n: float) -> Iterator[Arrival]:
    chance = Random(f"{setup.seed} waves")
    pressure = tuning.DIFFICULTIES[setup.difficulty].pressure
    attacker, rock = Attacker(range_m=waves.range_m), Debris(size="mixed", pass_m=340)
    for wave in count():
        attackers = pressure * (waves.attackers + wave * waves.more_attackers)
        rocks = pressure * (waves.debris + wave * waves.more_debris)
        plan: list[tuple[float, Entry]] = []
        for amount, entry in ((attackers, attacker), (rocks, rock)):
            many = min(round(amount), _LARGEST_WAVE)
            lead = 0.15 if isinstance(entry, Attacker) else 0.06
            for i in range(many):
                plan.append((lead + (0.9 - lead) * (i + 0.6 * chance.random()) / many, entry))
        if waves.refill:
            plan.append((0.95, Entry()) if wave % 3 == 2 else (0.6, Depot(pass_m=220)))
        for share, coming in sorted(plan, key=lambda item: item[0]):
            tick = wave * wave_ticks(waves) + ticks(share * waves.length_s)
            yield arrival(coming, tick, setup, n, chance)


class Restartable(Iterator[_Item]):
    """An iterator that can be copied with its match, as a generator cannot. `make` must yield the
    same each time: a copy calls it again when asked for more, and passes over what was taken."""

    def __init__(self, make: Callable[[], Iterator[_Item]]) -> None:
        self._make, self._taken = make, 0
        self._items: Iterator[_Item] | None = None

    def __next__(self) -> _Item:
        if self._items is None:
            self._items = islice(self._make(), self._taken, None)
        self._taken += 1
        return next(self._items)

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_items": None}
