"""What an upgrade can do, and the craft that it is fitted to."""

from typing import ClassVar

from msgspec.structs import replace

from orbital_defense.arrays import Floats
from orbital_defense.game.bodies import DEFENDER_ID, Body, Kind
from orbital_defense.game.clock import ticks
from orbital_defense.game.command import Command
from orbital_defense.game.events import Event, Happening
from orbital_defense.game.fight import Fight
from orbital_defense.game.laser import Fork
from orbital_defense.game.progress import Kit, RunState


class Upgrade:
    """Its id is its class's name in lower case. It overrides only the hooks that it needs.

    It is made afresh at each pick, so what must outlast a wave goes in the `Kit`.
    """

    needs: ClassVar[tuple[str, ...]] = ()  # it is offered only to a build with one of these
    first_wave: ClassVar[int] = 1  # and only after this wave, or a later one

    def __init__(self, fight: Fight) -> None:
        self.fight = fight

    def fit(self) -> None:
        """Once, when it is picked."""

    def aim(self) -> None:
        """Each tick, before the laser fires."""

    def spares(self, row: int) -> bool:
        """Whether it has dealt with the body in this row, which has struck the defender."""
        return False

    def act(self, command: Command) -> None:
        """Each tick, after the collisions."""

    def on_burst(self) -> None:
        """The defender's."""

    def on_depot(self, row: int) -> None:
        """The defender has taken the depot in this row."""

    def on_kill(self, row: int) -> None:
        """The attacker in this row has been destroyed by a weapon."""

    def on_event(self, event: Event) -> None:
        """Any event, those above too."""

    @property
    def run(self) -> RunState:
        assert self.fight.run
        return self.fight.run

    @property
    def kit(self) -> Kit:
        return self.run.kit

    def keep(self, **changes: int) -> None:
        self.fight.run = replace(self.run, kit=replace(self.kit, **changes))

    def alter(self, **changes: float) -> None:
        """Change the match's conditions."""
        self.fight.change(replace(self.fight.conditions, **changes))

    def launch(self, kind: Kind, radius: float, life_play_s: float, state: Floats) -> None:
        fight = self.fight
        body = Body(-1, kind, radius, fight.tick, gone_tick=fight.tick + ticks(life_play_s))
        for row in fight.sky.add([(body, state)]):
            fight.tell(Happening.LAUNCH, row)

    def scorch(self, origin: int, row: int, power: float) -> None:
        """Heat one row from another for a tick, whichever way its shield faces."""
        fight, body = self.fight, self.fight.body(row)
        start, end = fight.relative(origin)[:2], fight.relative(row)[:2]
        fight.forks += (Fork(type(self).__name__.lower(), start, end, body.id),)
        if fight.laser.burn(body, power):
            fight.damage(row)


def blast(fight: Fight, row: int, radius: float) -> None:
    """Destroy what is hostile within this radius of a row."""
    fight.show(Happening.BLAST, fight.body(row)._replace(radius=radius), fight.sky.states[row])
    for caught in fight.hostile_within(row, radius):
        fight.damage(caught)


def repair(fight: Fight, points: int) -> None:
    if points and fight.hull < fight.conditions.full_hull:
        fight.hull = min(fight.hull + points, fight.conditions.full_hull)
        fight.tell(Happening.REPAIR, DEFENDER_ID)
