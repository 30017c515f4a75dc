"""What each ordinary wave sends, by its seed, number and orbit, and the orbits after a boss."""

import math
from collections.abc import Sequence
from random import Random
from typing import NamedTuple

from msgspec.structs import replace

from orbital_defense.game import tuning
from orbital_defense.game.clock import TICK_ORBIT_S, ticks
from orbital_defense.game.level import Debris, Entry, Setup, Side
from orbital_defense.game.planets import PLANETS
from orbital_defense.game.schedule import hardened
from orbital_defense.game.view import Conditions

BOSS_EVERY = 5

_FIRST_PLAY_S, _LONGER_PLAY_S, _LONGEST_PLAY_S = 12.0, 1.8, 36.0
_LEAD_PLAY_S = 2.5  # before the first attacker, which is more than its warning
# Attackers a second, as a quadratic in the waves gone by, since upgrades multiply each other.
_RATE = 0.3, 0.04, 0.0056
_ROCKS = 0.11  # a second
_MOST = 200


class Destination(NamedTuple):
    altitude_km: float
    debris: float = 1.0  # times the rocks of a wave
    ration: float = 1.0  # times what a depot gives
    attackers: float = 1.0  # times those of a wave
    repair: int = 0  # points of hull on arrival, beyond those for the boss


ORBITS = {
    "low": Destination(250.0, debris=0.25, ration=1.2),
    "belt": Destination(850.0, debris=2.5, repair=2),
    "high": Destination(3000.0, debris=0.6, ration=0.8),
    "far": Destination(20_200.0, debris=0.25, attackers=1.2),
}
USUAL = Destination(500.0)  # the terms of the level's own orbit


class Act(NamedTuple):
    """The waves up to a boss."""

    thrust: float  # added to each attacker's, as a share of the defender's
    joining: dict[str, int]  # added to the odds of each law


# The last is for every wave after the third boss.
ACTS = (
    Act(0.0, {}),
    Act(0.05, {"gutman": 1}),
    Act(0.15, {"gutman": 2, "hybrid": 1, "adaptive": 1}),
    Act(0.2, {"gutman": 2, "hybrid": 2, "adaptive": 2}),
)


class Theme(NamedTuple):
    laws: dict[str, int]  # the odds of each; with none, the difficulty's
    first_wave: int
    size: float = 1.0  # times the usual number of attackers
    rocks: float = 1.0
    pincer: bool = False  # they come in pairs, one from each side


THEMES = {
    "patrol": Theme({}, 1),
    "hounds": Theme({"pd": 5, "nash": 1}, 1, size=1.35),
    "stalkers": Theme({"nash": 5, "pd": 1}, 1, size=1.1),
    "lancers": Theme({"gutman": 4, "pd": 1}, 2, size=0.9),
    "storm": Theme({}, 2, size=0.7, rocks=4.0),
    "wraiths": Theme({"hybrid": 3, "pd": 1, "nash": 1}, 3, size=0.8),
    "pincer": Theme({"nash": 2, "gutman": 2, "pd": 1}, 4, size=0.9, pincer=True),
    "wardens": Theme({"adaptive": 2, "gutman": 1, "nash": 1}, 8, size=0.8),
    "prodigies": Theme({"learned": 3, "nash": 1, "pd": 1}, 6, size=0.85),
}


def theme_of(pool: Sequence[str], seed: int, wave: int) -> str:
    """A wave's theme. None comes twice between bosses, unless the pool runs short."""
    first = wave - (wave - 1) % BOSS_EVERY
    chance, drawn = Random(f"{seed} themes {first}"), list[str]()
    for number in range(first, wave + 1):
        ready = [name for name in pool if THEMES[name].first_wave <= number] or pool
        free = [name for name in ready if name not in drawn] or ready
        drawn.append(free[int(chance.random() * len(free))])
    return drawn[-1]


def laws(pool: Sequence[str], difficulty: str, wave: int) -> set[str]:
    """Every law that this wave may send, whichever theme of the pool it has."""
    themed = (THEMES[name].laws for name in pool)
    return set(tuning.DIFFICULTIES[difficulty].mix).union(act_of(wave).joining, *themed)


def act_of(wave: int) -> Act:
    return ACTS[min((wave - 1) // BOSS_EVERY, len(ACTS) - 1)]


def plan(
    setup: Setup, wave: int, theme: Theme, orbit: Destination, pressure: float, chance: Random
) -> list[tuple[int, Entry]]:
    """A wave's attackers and rocks in order, each with its tick from the wave's start."""
    length_play_s = min(_FIRST_PLAY_S + _LONGER_PLAY_S * (wave - 1), _LONGEST_PLAY_S)
    rate = _RATE[0] + (_RATE[1] + _RATE[2] * (wave - 1)) * (wave - 1)
    size = rate * length_play_s * theme.size * orbit.attackers * pressure
    sides: tuple[Side, ...] = ("ahead", "behind") if theme.pincer else ("either",)
    groups = min(round(size / len(sides)), _MOST)
    odds = dict(theme.laws or tuning.DIFFICULTIES[setup.difficulty].mix)
    for law, more in act_of(wave).joining.items():
        odds[law] = odds.get(law, 0) + more
    planned: list[tuple[int, Entry]] = []
    for group in range(groups):
        tick = ticks(_LEAD_PLAY_S + length_play_s * (group + 0.6 * chance.random()) / groups)
        for side in sides:
            law = chance.choices(list(odds), list(odds.values()))[0]
            planned.append((tick, hardened(setup, law, act_of(wave).thrust, side)))
    rock = Debris(size="mixed", pass_m=520)
    rocks = min(round(_ROCKS * length_play_s * theme.rocks * orbit.debris * pressure), _MOST)
    planned += [(ticks(0.8 * length_play_s * chance.random()) + 1, rock) for _ in range(rocks)]
    return sorted(planned, key=lambda item: item[0])


def orbits_offered(pool: Sequence[str], present: str, chance: Random) -> tuple[str, ...]:
    return tuple(sorted((x for x in pool if x != present), key=lambda _: chance.random()))[:3]


def arrived(conditions: Conditions, altitude_km: float, tick: int) -> Conditions:
    """The conditions at a new altitude, with the Sun where it was at this tick."""
    planet = PLANETS[conditions.body]
    n = planet.mean_motion(altitude_km)
    return replace(
        conditions,
        altitude_km=altitude_km,
        n=n,
        sun_at_start=(conditions.sun_angle(tick) - n * TICK_ORBIT_S * tick) % math.tau,
        shadow_half_angle=planet.shadow_half_angle(altitude_km),
    )
