"""Upgrades that leave things in orbit. What they leave coasts by the same equations as all else."""

import math

import numpy as np

from orbital_defense.game.bodies import Kind
from orbital_defense.game.clock import ticks
from orbital_defense.game.command import Command
from orbital_defense.game.contact import approach
from orbital_defense.game.events import Event, Happening
from orbital_defense.game.fight import Fight
from orbital_defense.game.upgrades.upgrade import Upgrade, blast

MINE_RADIUS, SLUG_RADIUS, DECOY_RADIUS = 50.0, 40.0, 18.0
FUSE_REACH = 110.0  # added to a mine's or a slug's
_BLAST_MARGIN = 60.0  # beyond its reach, so that it catches the craft that set it off
_FUSED_MARGIN = 300.0  # in its place


def set_off(fight: Fight, attacker: int, row: int) -> None:
    """Set off the ordnance in this row, which an attacker has touched."""
    body = fight.body(row)
    owner = fight.defenders[body.owner]
    if body.kind is Kind.DECOY:
        fight.destroy(row, Happening.POP, owner)
    elif fight.body(attacker).id not in fight.sealed:
        fight.lost.add(row)
        fight.damage(attacker, owner)
        margin = _FUSED_MARGIN if Fuse.id in owner.build else _BLAST_MARGIN
        blast(fight, row, body.radius + margin, owner)


def _fused(upgrade: Upgrade, radius: float) -> float:
    return radius + FUSE_REACH * (Fuse.id in upgrade.defender.build)


class Mines(Upgrade):
    """A burst leaves a mine on the old orbit, for which a beaten attacker is still bound."""

    def on_burst(self) -> None:
        fight = self.fight
        old_orbit = fight.advance(fight.view.states[[self.seat]], np.zeros((1, 3)))[0]
        self.launch(Kind.MINE, _fused(self, MINE_RADIUS), 10.0, old_orbit)


class Seeder(Upgrade):
    def on_depot(self, row: int) -> None:
        self.launch(Kind.MINE, _fused(self, MINE_RADIUS), 20.0, self.fight.sky.states[row])


class Slug(Upgrade):
    """A slug is aimed with the Coriolis force allowed for, at a target that is taken to coast."""

    DEPOTS, MAGAZINE = 2, 3
    SPEED, RANGE = 6.0, 800.0  # m/s and m
    _CONE = 0.9  # the cosine of the most by which the player's aim may be off its target
    _ready_tick = 0

    def fit(self) -> None:
        self.keep(slugs=self.MAGAZINE)

    def on_depot(self, row: int) -> None:
        made, parts = divmod(self.kit("slug_parts") + 1, self.DEPOTS)
        self.keep(slugs=min(self.kit("slugs") + made, self.MAGAZINE), slug_parts=parts)

    def act(self, command: Command) -> None:
        fight = self.fight
        if (
            not (self.kit("slugs") and (command.lock or command.aim))
            or fight.tick < self._ready_tick
        ):
            return
        for row in fight.hostile_within(self.seat, self.RANGE):
            if self._is_a_mark(row, command):
                self._fire(row)
                return

    def _is_a_mark(self, row: int, command: Command) -> bool:
        fight, body = self.fight, self.fight.body(row)
        x, y, vx, vy = fight.relative(row, self.seat)
        distance, closing = approach(x, y, vx, vy)
        if body.id not in self.defender.shielded or body.id in fight.sealed or closing <= 0:
            return False
        up, along = command.aim or (x, y)
        return up * x + along * y >= self._CONE * distance * math.sqrt(up * up + along * along)

    def _fire(self, row: int) -> None:
        fight, n = self.fight, self.fight.conditions.n
        x, y, vx, vy = fight.relative(row, self.seat)
        distance, closing = approach(x, y, vx, vy)
        orbit_s = max(distance, 1.0) / (self.SPEED + closing)
        up, along = x / orbit_s + vx - n * y, y / orbit_s + vy + n * x
        state = fight.sky.states[self.seat] + np.array([0, 0, 0, up, along, 0])
        self.launch(Kind.SLUG, _fused(self, SLUG_RADIUS), 2.5, state)
        self.keep(slugs=self.kit("slugs") - 1)
        self._ready_tick = fight.tick + ticks(1.0)


class Decoy(Upgrade):
    """A decoy fools one attacker whose law works from an estimate: a ping's, or an observer's."""

    FOOLS = ("nash", "hybrid", "adaptive")
    SEEN_WITHIN = 1000.0  # m

    def on_depot(self, row: int) -> None:
        self.launch(Kind.DECOY, DECOY_RADIUS, 10.0, self.fight.sky.states[row])

    def act(self, command: Command) -> None:
        fight, roster = self.fight, self.fight.sky.roster
        if fight.tick % ticks(0.2) or not roster.attackers:
            return
        hunted = {roster.bodies[row].prey for row in roster.attackers}
        for decoy in roster.rows_of(Kind.DECOY):
            if roster.bodies[decoy].id not in hunted and decoy not in fight.lost:
                self._fool_one(decoy)

    def _fool_one(self, decoy: int) -> None:
        fight = self.fight
        for row in fight.hostile_within(decoy, self.SEEN_WITHIN):
            body = fight.body(row)
            hunts_a_defender = 0 <= body.prey < fight.sky.roster.seats
            if body.max_accel and body.law in self.FOOLS and hunts_a_defender and not body.boss:
                fight.sky.replace(row, body._replace(prey=fight.body(decoy).id))
                fight.tell(Happening.FOOLED, row, by=self.defender)
                return


class Trap(Upgrade):
    needs = ("decoy",)
    TRIGGER, RADIUS = 200.0, 420.0

    def act(self, command: Command) -> None:
        fight = self.fight
        for decoy in fight.sky.roster.rows_of(Kind.DECOY):
            near = map(fight.body, fight.hostile_within(decoy, self.TRIGGER))
            own = decoy not in fight.lost and fight.body(decoy).owner == self.seat
            if own and any(x.prey == fight.body(decoy).id for x in near):
                fight.destroy(decoy, Happening.POP, self.defender)

    def on_event(self, event: Event) -> None:
        if event.what is Happening.POP:
            blast(self.fight, self.fight.sky.roster.row[event.body.id], self.RADIUS, self.defender)


class Fuse(Upgrade):
    """The fuse acts through `_fused` and `set_off`."""

    needs = ("mines", "seeder", "slug")
