"""`OrbitalDefense-v1`'s observations and actions. docs/training.md has the layout.

Trained policies depend on it. So laws and offers are listed here, and any that the game gains
later reads as the last of its list.
"""

from collections.abc import Sequence

from numpy.typing import ArrayLike

from orbital_defense.arena.policies import vectors
from orbital_defense.arena.policies.vectors import (
    HULL,
    KM,
    THIRD,
    Vector32,
    Vectors,
    bounded,
    numbers,
    padded,
    seen,
)
from orbital_defense.arena.views import AttackerView, DefenderView, Track
from orbital_defense.game.command import Command

LAWS = ("pd", "nash", "gutman", "hybrid", "adaptive", "learned", "other")
OFFERS = (
    *("mirror", "lens", "drill", "overcharge", "flash", "cookoff", "mines", "seeder", "slug"),
    *("decoy", "trap", "fuse", "twin", "ram", "pulse", "matador", "jammer", "torch", "scoop"),
    *("siphon", "salvage", "patch", "aegis", "tank", "refit"),
    *("low", "belt", "high", "far", "home", "endless", "other"),
)

_TANK, _ACCEL, _RATE, _CHAIN, _WAVES, _TICKS = 10.0, 0.006, 0.001, 5.0, 15.0, 6000.0  # read as 1
_ATTACKERS, _INBOUND, _ALLIES, _DEBRIS, _SUPPLIES, _ORDNANCE = 4, 2, 2, 6, 3, 2
_TRAITS = 5 + len(LAWS)


def _defender_observation(view: DefenderView, offers: Sequence[str]) -> Vector32:
    me, ward = view.me, view.ward
    inbound = [
        part
        for x, y in view.inbound[:_INBOUND]
        for part in (1.0, (x - me.state[0]) / KM, (y - me.state[1]) / KM)
    ]
    traits = [part for foe in view.attackers[:_ATTACKERS] for part in _traits(foe, me)]
    offered = [0.0] * len(OFFERS)
    for place, offer in enumerate(offers):
        offered[_place(OFFERS, offer)] = (1 + place) / 3
    return bounded(
        [me.fuel / _TANK, view.hull / HULL, view.battery, view.sunlit, view.link],
        [view.burst_ready, view.chain / _CHAIN, ward.hull / HULL if ward else 0.0],
        [
            view.laser_range / KM,
            view.n / _RATE,
            (view.ticks_left or 0) / _TICKS,
            view.wave / _WAVES,
        ],
        seen(me, [view.slot, ward] if ward else [view.slot], 2, _TANK),
        seen(me, view.attackers, _ATTACKERS, _TANK),
        seen(me, view.debris, _DEBRIS, _TANK),
        seen(me, view.supplies, _SUPPLIES, _TANK),
        seen(me, view.ordnance, _ORDNANCE, _TANK),
        padded(traits, _ATTACKERS * _TRAITS),
        padded(inbound, 3 * _INBOUND),
        _marked(OFFERS, view.build),
        offered,
    )


def _attacker_observation(view: AttackerView, offers: Sequence[str]) -> Vector32:
    me = view.me
    known = (view.defender, *filter(None, [view.ward]), *view.ordnance)
    prey = next((track for track in known if track.id == me.prey), view.defender)
    return bounded(
        [1.0, me.fuel / _TANK, me.max_accel / _ACCEL, me.shielded, me.harmless, view.n / _RATE],
        seen(me, [prey, view.defender, view.slot], 3, _TANK),
        seen(me, view.allies, _ALLIES, _TANK),
        seen(me, view.debris, _DEBRIS, _TANK),
        seen(me, view.ordnance, _ORDNANCE, _TANK),
    )


def _traits(foe: Track, me: Track) -> list[float]:
    hunts_me = foe.prey == me.id
    facts = [foe.shielded, foe.harmless, hunts_me, foe.max_accel / _ACCEL, foe.hull / HULL]
    return [*facts, *_marked(LAWS, [foe.law])]


def _marked(names: Sequence[str], chosen: Sequence[str]) -> list[float]:
    marks = [0.0] * len(names)
    for name in chosen:
        marks[_place(names, name)] = 1.0
    return marks


def _place(names: Sequence[str], name: str) -> int:
    return names.index(name) if name in names else -1


def _defender_command(action: ArrayLike) -> Command:
    *parts, burst, _ = numbers(action, 7)
    return vectors.thrust_and_laser(parts)._replace(burst=burst > THIRD)


def _pick(action: ArrayLike, offers: Sequence[str]) -> str:
    wish = numbers(action, 7)[-1]
    return offers[min((wish >= -THIRD) + (wish > THIRD), len(offers) - 1)]


DEFENDER = Vectors(185 + 2 * len(OFFERS), 7, _defender_observation, _defender_command, _pick)
ATTACKER = Vectors(97, 2, _attacker_observation, vectors.attacker_command)
