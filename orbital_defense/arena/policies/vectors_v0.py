"""`OrbitalDefense-v0`'s observations and actions, as released. docs/training.md has the layout."""

from collections.abc import Sequence

from orbital_defense.arena.policies import vectors
from orbital_defense.arena.policies.vectors import HULL, Vector32, Vectors, bounded, seen
from orbital_defense.arena.views import AttackerView, DefenderView

_TANK = 30.0
_ATTACKERS, _ALLIES, _DEBRIS, _SUPPLIES = 4, 2, 6, 2  # the nearest so many are seen


def _defender_observation(view: DefenderView, offers: Sequence[str]) -> Vector32:
    me = view.me
    return bounded(
        [me.fuel / _TANK, view.hull / HULL, view.battery, view.sunlit, view.link],
        seen(me, [view.slot], 1, _TANK),
        seen(me, view.attackers, _ATTACKERS, _TANK),
        seen(me, view.debris, _DEBRIS, _TANK),
        seen(me, view.supplies, _SUPPLIES, _TANK),
    )


def _attacker_observation(view: AttackerView, offers: Sequence[str]) -> Vector32:
    me = view.me
    return bounded(
        [1.0, me.fuel / _TANK],
        seen(me, [view.slot, view.defender], 2, _TANK),
        seen(me, view.allies, _ALLIES, _TANK),
        seen(me, view.debris, _DEBRIS, _TANK),
    )


DEFENDER = Vectors(
    96, 5, _defender_observation, lambda x: vectors.thrust_and_laser(vectors.numbers(x, 5))
)
ATTACKER = Vectors(72, 2, _attacker_observation, vectors.attacker_command)
