"""What an upgrade can do to the fight, and to the defender that it is fitted to."""

from typing import ClassVar

from orbital_defense.arrays import Floats
from orbital_defense.game.bodies import Body, Kind
from orbital_defense.game.clock import ticks
from orbital_defense.game.command import Command
from orbital_defense.game.defender import Defender
from orbital_defense.game.events import Event, Happening
from orbital_defense.game.fight import Fight
from orbital_defense.game.laser import Fork


class Upgrade:
    """An upgrade's id is its class's name in lower case. It overrides only the hooks it needs.

    An upgrade is made afresh at each pick, so what must outlast a wave goes in the defender's kit.
    """

    id: ClassVar[str]
    family: ClassVar[str]  # its file's name, unless it gives another
    needs: ClassVar[tuple[str, ...]] = ()  # it is offered only to a build with one of these
    first_wave: ClassVar[int] = 1  # and only after this wave, or a later one

    def __init_subclass__(cls) -> None:
        cls.id = cls.__name__.lower()
        cls.family = vars(cls).get("family") or cls.__module__.rpartition(".")[2]

    def __init__(self, fight: Fight, defender: Defender) -> None:
        self.fight, self.defender, self.seat = fight, defender, defender.seat

    def fit(self) -> None:
        """Change the craft once, when the upgrade is picked."""

    def aim(self) -> None:
        """Change the laser or the shields in each tick, before the laser fires."""

    def spares(self, row: int) -> bool:
        """Whether the upgrade has dealt with the body in this row, which struck the defender."""
        return False

    def act(self, command: Command) -> None:
        """Do the upgrade's work in each tick, after the collisions have been settled."""

    def on_burst(self) -> None:
        """Answer the defender's burst."""

    def on_depot(self, row: int) -> None:
        """Answer the defender's taking the depot in this row."""

    def on_kill(self, row: int) -> None:
        """Answer the defender's kill of the attacker in this row, by any weapon."""

    def on_event(self, event: Event) -> None:
        """Answer any event that concerns the defender, bursts, depots and kills included."""

    def kit(self, name: str) -> int:
        return self.defender.kit.get(name, 0)

    def keep(self, **counts: int) -> None:
        kit = {**self.defender.kit, **counts}
        self.defender.kit = {name: count for name, count in kit.items() if count}

    def launch(self, kind: Kind, radius: float, life_play_s: float, state: Floats) -> None:
        fight, gone_tick = self.fight, self.fight.tick + ticks(life_play_s)
        body = Body(-1, kind, radius, fight.tick, gone_tick=gone_tick, owner=self.seat)
        for row in fight.sky.add([(body, state)]):
            fight.tell(Happening.LAUNCH, row, by=self.defender)

    def scorch(self, origin: int, row: int, power: float) -> None:
        """Heat one row from another for a tick, whichever way its shield faces."""
        fight = self.fight
        start, end = fight.relative(origin, self.seat)[:2], fight.relative(row, self.seat)[:2]
        self.defender.forks += (Fork(self.id, start, end, fight.body(row).id),)
        fight.burn(row, power, self.defender)


def blast(fight: Fight, row: int, radius: float, by: Defender) -> None:
    """Destroy what is hostile within this radius of a row."""
    front = fight.body(row)._replace(radius=radius)
    fight.show(Happening.BLAST, front, fight.sky.states[row], seat=by.seat)
    for caught in fight.hostile_within(row, radius):
        fight.damage(caught, by)
