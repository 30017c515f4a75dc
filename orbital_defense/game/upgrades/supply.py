"""Upgrades for a build that lives on depots and the chain."""

import numpy as np

from orbital_defense.game import tuning
from orbital_defense.game.bodies import Body, Kind
from orbital_defense.game.clock import ticks
from orbital_defense.game.collisions import glance
from orbital_defense.game.command import Command
from orbital_defense.game.craft import Craft
from orbital_defense.game.events import Event, Happening
from orbital_defense.game.upgrades.upgrade import Upgrade, blast


class Scoop(Upgrade):
    first_wave = 6  # with it, a pilot who ignores depots has chain enough for the first boss

    def fit(self) -> None:
        self.defender.refit(scoop=45.0)

    def act(self, command: Command) -> None:
        fight, roster = self.fight, self.fight.sky.roster
        x, y = (fight.sky.states[:, :2] - fight.sky.states[self.seat, :2]).T
        reach = roster.radius + self.defender.craft.depot_reach
        for row in (x * x + y * y <= reach * reach).nonzero()[0].tolist():
            if roster.bodies[row].kind is Kind.DEPOT and row not in fight.lost:
                fight.refuel(self.defender, row)


class Siphon(Upgrade):
    def on_kill(self, row: int) -> None:
        self.fight.fill(self.seat, 0.35)
        self.defender.laser.charge(0.06)


class Salvage(Upgrade):
    """Salvage leaves a depot on the closed ellipse round the slot that passes through the wreck."""

    KILLS, LIFE_TICKS = 4, ticks(14.0)

    def on_kill(self, row: int) -> None:
        made, parts = divmod(self.kit("salvage_parts") + 1, self.KILLS)
        self.keep(salvage_parts=parts)
        if made:
            self._leave_depot(row)

    def on_event(self, event: Event) -> None:
        if event.what is Happening.SHOT:
            self._leave_depot(self.fight.sky.roster.row[event.body.id])

    def _leave_depot(self, wreck: int) -> None:
        fight, n = self.fight, self.fight.conditions.n
        x, y = fight.sky.states[wreck, :2].tolist()
        depot = Body(-1, Kind.DEPOT, 24.0, fight.tick, ration=2.5, charge=0.25)
        depot = depot._replace(gone_tick=fight.tick + self.LIFE_TICKS)
        for row in fight.sky.add([(depot, np.array([x, y, 0, n * y / 2, -2 * n * x, 0]))]):
            fight.tell(Happening.ARRIVAL, row, by=self.defender)


class Patch(Upgrade):
    DEPOTS = 12

    def fit(self) -> None:
        self.defender.refit(full_hull=self.defender.craft.full_hull + 1)
        self.defender.hull += 1

    def on_depot(self, row: int) -> None:
        if self.defender.hull < self.defender.craft.full_hull:
            made, parts = divmod(self.kit("patch_parts") + 1, self.DEPOTS)
            self.keep(patch_parts=parts)
            self.fight.repair(self.defender, made)


class Aegis(Upgrade):
    LAPSE, CHAIN, BLAST = 0.75, 3, 600.0

    @classmethod
    def chain_needed(cls, craft: Craft) -> int:
        return min(cls.CHAIN, craft.longest_chain)

    def fit(self) -> None:
        self.defender.refit(lapse_ticks=round(self.defender.craft.lapse_ticks * self.LAPSE))

    def spares(self, row: int) -> bool:
        fight = self.fight
        if (
            self.defender.chain.length < self.chain_needed(self.defender.craft)
            or fight.tick < self.defender.safe_until_tick
            or (fight.body(row).swarm and self.defender.stings.spare(fight.tick))
        ):
            return False
        self.defender.safe_until_tick = fight.tick + ticks(tuning.GRACE_PLAY_S)
        glance(fight, self.defender, row)
        fight.tell(Happening.BARRIER, self.seat)
        fight.break_chain(self.defender)
        blast(fight, self.seat, self.BLAST, self.defender)
        return True


class Tank(Upgrade):
    first_wave = 6  # with it, a pilot who ignores depots has fuel enough for the first boss

    def fit(self) -> None:
        fight, own = self.fight, self.fight.body(self.seat)
        fight.sky.replace(self.seat, own._replace(tank=2 * own.tank))
        self.defender.refit(full_hull=max(1, self.defender.craft.full_hull - 1))
        self.defender.hull = min(self.defender.hull, self.defender.craft.full_hull)
        fight.fill(self.seat, 2 * own.tank)

    def on_event(self, event: Event) -> None:
        if event.what is Happening.REFUEL:
            self.fight.fill(self.seat, event.body.ration / 2)
