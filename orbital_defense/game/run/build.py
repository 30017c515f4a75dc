"""The upgrades that are held, and which are offered next."""

from collections.abc import Callable, Collection, Sequence
from random import Random
from typing import Any

from orbital_defense.game.bodies import Kind
from orbital_defense.game.command import Command
from orbital_defense.game.content import found_in
from orbital_defense.game.defender import Defender
from orbital_defense.game.events import Happening
from orbital_defense.game.fight import Fight
from orbital_defense.game.swarms import counts_as_one
from orbital_defense.game.upgrades.upgrade import Upgrade

OFFERS = 3
REFIT = "refit"  # a repair, which is offered when the upgrades run short

UPGRADES = found_in("upgrades", Upgrade)
FAMILY = {name: upgrade.family for name, upgrade in UPGRADES.items()}


def offers(
    pool: Sequence[str], held: Collection[str], banned: Collection[str], chance: Random
) -> tuple[str, ...]:
    """The upgrades to offer. One is of the family most held, if any is left, so builds can grow.

    The order is drawn before the build is looked at, so that players of one seed meet much the
    same offers.
    """
    order = sorted(pool, key=lambda _: chance.random())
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
    """One defender's upgrades, which act in the order of the pool, and then of their fitting.

    Each hook is called on only the upgrades that have it, since most have one or two.
    """

    def __init__(self, fight: Fight, defender: Defender, pool: Sequence[str]) -> None:
        self._fight, self._defender = fight, defender
        held = (name for name in dict.fromkeys((*pool, *defender.build)) if name in defender.build)
        self._upgrades = [UPGRADES[name](fight, defender) for name in held if name in UPGRADES]
        self._aim, self._act = self._hooks("aim"), self._hooks("act")

    def aim(self) -> None:
        laser = self._defender.laser
        laser.power = laser.drain = 1.0
        for hook in self._aim:
            hook()

    def spares(self, row: int) -> bool:
        return any(upgrade.spares(row) for upgrade in self._upgrades)

    def act(self, command: Command) -> None:
        fight, seat = self._fight, self._defender.seat
        for hook in self._act:
            hook(command)
        for event in fight.events:  # it grows as upgrades set each other off
            what, row = event.what, fight.sky.roster.row[event.body.id]
            for upgrade in self._upgrades if event.seat == seat else ():
                if what is Happening.BURST and row == seat:
                    upgrade.on_burst()
                elif what is Happening.KILL and counts_as_one(event.body):
                    upgrade.on_kill(row)
                elif what is Happening.REFUEL and event.body.kind is Kind.DEPOT:
                    upgrade.on_depot(row)
                upgrade.on_event(event)

    def _hooks(self, name: str) -> list[Callable[..., Any]]:
        plain = getattr(Upgrade, name)
        return [getattr(x, name) for x in self._upgrades if getattr(type(x), name) is not plain]
