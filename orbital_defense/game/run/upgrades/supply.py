"""Upgrades for a build that lives on depots and the chain."""

from orbital_defense.game import tuning
from orbital_defense.game.bodies import DEFENDER_ID, Body, Kind
from orbital_defense.game.clock import ticks
from orbital_defense.game.collisions import glance
from orbital_defense.game.command import Command
from orbital_defense.game.events import Event, Happening
from orbital_defense.game.run.upgrades.upgrade import Upgrade, repair


class Scoop(Upgrade):
    def fit(self) -> None:
        self.alter(scoop=60.0)

    def act(self, command: Command) -> None:
        fight, roster = self.fight, self.fight.sky.roster
        x, y = (fight.sky.states[:, :2] - fight.sky.states[DEFENDER_ID, :2]).T
        reach = roster.radius + (tuning.DEFENDER_RADIUS + fight.conditions.scoop)
        for row in (x * x + y * y <= reach * reach).nonzero()[0].tolist():
            if roster.bodies[row].kind is Kind.DEPOT and row not in fight.lost:
                fight.refuel(row)


class Siphon(Upgrade):
    def on_kill(self, row: int) -> None:
        self.fight.fill(DEFENDER_ID, 0.7)
        self.fight.laser.charge(0.12)


class Salvage(Upgrade):
    def on_event(self, event: Event) -> None:
        fight = self.fight
        if event.what is Happening.SHOT:
            depot = Body(-1, Kind.DEPOT, 30.0, fight.tick, ration=2.5, charge=0.5)
            state = fight.sky.states[fight.sky.roster.row[event.body.id]]
            for row in fight.sky.add([(depot._replace(gone_tick=fight.tick + ticks(12)), state)]):
                fight.tell(Happening.ARRIVAL, row)


class Patch(Upgrade):
    DEPOTS = 14

    def on_depot(self, row: int) -> None:
        fight = self.fight
        if fight.hull < fight.conditions.full_hull:
            made, parts = divmod(self.kit.patch_parts + 1, self.DEPOTS)
            self.keep(patch_parts=parts)
            repair(fight, made)


class Aegis(Upgrade):
    LAPSE = 0.75

    def fit(self) -> None:
        self.alter(lapse_ticks=round(self.fight.conditions.lapse_ticks * self.LAPSE))

    def spares(self, row: int) -> bool:
        fight = self.fight
        full = 1 < fight.chain.length == fight.conditions.longest_chain
        if not full or fight.tick < fight.safe_until_tick:
            return False
        fight.safe_until_tick = fight.tick + ticks(tuning.GRACE_PLAY_S)
        glance(fight, row)
        fight.tell(Happening.BARRIER, DEFENDER_ID)
        fight.break_chain()
        return True


class Tank(Upgrade):
    def fit(self) -> None:
        fight, own = self.fight, self.fight.body(DEFENDER_ID)
        fight.sky.replace(DEFENDER_ID, own._replace(tank=2 * own.tank))
        self.alter(full_hull=max(1, fight.conditions.full_hull - 1))
        fight.hull = min(fight.hull, fight.conditions.full_hull)
        fight.fill(DEFENDER_ID, 2 * own.tank)

    def on_event(self, event: Event) -> None:
        if event.what is Happening.REFUEL:
            self.fight.fill(DEFENDER_ID, event.body.ration / 2)


FAMILY = (Scoop, Siphon, Salvage, Patch, Aegis, Tank)
