"""The upgrades that are held, and which are offered next."""

from collections.abc import Callable, Collection
from random import Random
from typing import Any

from orbital_defense.game.bodies import DEFENDER_ID, Kind
from orbital_defense.game.command import Command
from orbital_defense.game.events import Happening
from orbital_defense.game.fight import Fight
from orbital_defense.game.run.upgrades import engine, laser, ordnance, supply
from orbital_defense.game.run.upgrades.upgrade import Upgrade

OFFERS = 3
REFIT = "refit"  # a repair, which is offered when the upgrades run short

_FAMILIES: dict[str, tuple[type[Upgrade], ...]] = {
    "laser": laser.FAMILY,
    "ordnance": ordnance.FAMILY,
    "engine": engine.FAMILY,
    "supply": supply.FAMILY,
}
UPGRADES = {kind.__name__.lower(): kind for kinds in _FAMILIES.values() for kind in kinds}
FAMILY = {kind.__name__.lower(): name for name, kinds in _FAMILIES.items() for kind in kinds}


def offers(held: Collection[str], banned: Collection[str], chance: Random) -> tuple[str, ...]:
    """One comes from the family of which most is held, if there is any left, so builds can grow.

    The order is drawn before the build is looked at, so that players of one seed meet much the
    same offers.
    """
    order = sorted(UPGRADES, key=lambda _: chance.random())
    places = sorted(range(OFFERS), key=lambda _: chance.random())
    free = [
        name
        for name in order
        if name not in held
        and name not in banned
        and (not UPGRADES[name].needs or any(need in held for need in UPGRADES[name].needs))
    ]
    if len(free) < OFFERS:
        return (*free, REFIT)
    kin = max(free, key=lambda name: sum(FAMILY.get(own) == FAMILY[name] for own in held))
    drawn = [kin, *(name for name in free if name != kin)]
    return tuple(drawn[place] for place in places)


class Build:
    """Calls each hook on only the upgrades that have it, since most have one or two."""

    def __init__(self, fight: Fight, held: Collection[str]) -> None:
        self._fight = fight
        self._upgrades = [kind(fight) for name, kind in UPGRADES.items() if name in held]
        self._aim, self._act = self._hooks("aim"), self._hooks("act")

    def aim(self) -> None:
        laser = self._fight.laser
        laser.power = laser.drain = 1.0
        for hook in self._aim:
            hook()

    def spares(self, row: int) -> bool:
        return any(upgrade.spares(row) for upgrade in self._upgrades)

    def act(self, command: Command) -> None:
        fight = self._fight
        for hook in self._act:
            hook(command)
        for event in fight.events:  # it grows as upgrades set each other off
            what, row = event.what, fight.sky.roster.row[event.body.id]
            for upgrade in self._upgrades:
                if what is Happening.BURST and row == DEFENDER_ID:
                    upgrade.on_burst()
                elif what is Happening.KILL:
                    upgrade.on_kill(row)
                elif what is Happening.REFUEL and event.body.kind is Kind.DEPOT:
                    upgrade.on_depot(row)
                upgrade.on_event(event)

    def _hooks(self, name: str) -> list[Callable[..., Any]]:
        return [getattr(x, name) for x in self._upgrades if name in vars(type(x))]
