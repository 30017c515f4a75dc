"""Upgrades for a build that fights with the thruster and the burst."""

import math

from orbital_defense.game import tuning
from orbital_defense.game.clock import ticks
from orbital_defense.game.command import Command
from orbital_defense.game.defender import Defender
from orbital_defense.game.events import Event, Happening
from orbital_defense.game.fight import Fight
from orbital_defense.game.upgrades.upgrade import Upgrade


class Twin(Upgrade):
    GAP_TICKS, RECHARGE_TICKS = ticks(0.2), ticks(2.5)
    SAVING = 0.25  # of each burst's fuel

    def fit(self) -> None:
        self.keep(spare_burst_tick=self.fight.tick)

    def on_burst(self) -> None:
        fight = self.fight
        if fight.sky.fuel[self.seat]:  # or the last drop would never run out
            fight.fill(self.seat, self.SAVING * fight.body(self.seat).burst)
        if fight.tick > self.kit("spare_burst_tick"):
            self.defender.recharge_ticks = min(self.defender.recharge_ticks, self.GAP_TICKS)
            self.keep(spare_burst_tick=fight.tick + self.RECHARGE_TICKS)


class Ram(Upgrade):
    TICKS, RECHARGE = ticks(0.6), 1.5

    def fit(self) -> None:
        self.defender.refit(
            recharge_ticks=round(self.defender.craft.recharge_ticks * self.RECHARGE)
        )

    def on_burst(self) -> None:
        self.keep(ram_until_tick=self.fight.tick + self.TICKS)

    def spares(self, row: int) -> bool:
        fight = self.fight
        if fight.tick >= self.kit("ram_until_tick") and self.seat not in fight.engines.bursts:
            return False
        body = fight.body(row)
        fight.tell(Happening.RAM, row, by=self.defender)
        fight.struck.add(row)  # a ram is no dodge, and a rock's pieces get time to clear
        if body.hull:
            fight.sky.replace(row, body._replace(armed_tick=fight.tick + ticks(tuning.FAIR_PLAY_S)))
        fight.damage(row, self.defender)
        return True


class Pulse(Upgrade):
    RADIUS, TICKS = 480.0, ticks(0.8)
    CHARGE = 0.12  # of the battery, for each shield

    def __init__(self, fight: Fight, defender: Defender) -> None:
        super().__init__(fight, defender)
        self._bare, self._until_tick = frozenset[int](), 0

    def on_burst(self) -> None:
        fight = self.fight
        caught = fight.hostile_within(self.seat, self.RADIUS)
        self._bare = frozenset(fight.body(row).id for row in caught)
        self._until_tick = fight.tick + self.TICKS
        self.defender.laser.charge(
            self.CHARGE * len((self._bare & self.defender.shielded) - fight.sealed)
        )
        front = fight.body(self.seat)._replace(radius=self.RADIUS)
        fight.show(Happening.PULSE, front, fight.sky.states[self.seat], seat=self.seat)

    def aim(self) -> None:
        if self.fight.tick < self._until_tick:
            self.defender.shielded -= self._bare


class Matador(Upgrade):
    def on_event(self, event: Event) -> None:
        if event.what is Happening.DODGE:
            self.defender.recharge_ticks = 0
            self.fight.fill(self.seat, self.fight.body(self.seat).burst / 2)


class Jammer(Upgrade):
    """A jammer takes the shield and the burst from attackers that copy bursts. With no burst, a
    Wraith flies the hybrid law as it is published."""

    def aim(self) -> None:
        fight = self.fight
        attackers = map(fight.body, fight.sky.roster.attackers)
        self.defender.shielded -= {
            x.id for x in attackers if tuning.breed(x.law).copies and not x.boss
        }

    def act(self, command: Command) -> None:
        sky = self.fight.sky
        for row in sky.roster.attackers:
            if sky.roster.bodies[row].burst:
                sky.replace(row, sky.roster.bodies[row]._replace(burst=0.0))


class Torch(Upgrade):
    LENGTH, CONE = 420.0, 0.8  # m, and the cosine of half the plume's angle
    POWER = 1.5  # times the laser's, at full thrust

    def act(self, command: Command) -> None:
        fight = self.fight
        up, along, _ = fight.sky.accels[self.seat].tolist()
        push = math.sqrt(up * up + along * along)
        if not push:
            return
        for row in fight.hostile_within(self.seat, self.LENGTH):
            x, y, _, _ = fight.relative(row, self.seat)
            behind = -(x * up + y * along) >= self.CONE * push * math.sqrt(x * x + y * y)
            if behind and fight.body(row).id not in fight.sealed:
                self.scorch(self.seat, row, self.POWER * push / tuning.DEFENDER_ACCEL)
