"""A giant's hull in a fight: how it arrives, turns, is struck and comes apart."""

import math
from random import Random
from typing import Any

import numpy as np
from msgspec.structs import replace

from orbital_defense.game import tuning
from orbital_defense.game.bodies import Body, Kind
from orbital_defense.game.clock import TICKS_PER_PLAY_S, ticks
from orbital_defense.game.command import Vector
from orbital_defense.game.events import Happening
from orbital_defense.game.fight import Fight
from orbital_defense.game.giants.plan import GiantTable, Phase
from orbital_defense.game.giants.rig import GiantState, Knot, Pin, Planar, Turning, bearing
from orbital_defense.game.level import Depot
from orbital_defense.game.placement import place

ARRIVAL_TICKS = ticks(5.0)
STEER_TICKS = 15  # between changes to a rate of turn
RETURN_TICKS = ticks(8.0)  # debris younger than this is still leaving the hull
WEAK_RADIUS = 30.0

_ENTRY_M = 2200.0  # beyond the place where it joins its orbit
_ENTRY_SPEED = 4.5  # m/s
_WRECK_SPEEDS = (0.3, 0.5)  # m/s
_WRECK_SHARE = 0.8  # of a circle's radius, that its wreck has


class Hull:
    def __init__(self, fight: Fight, plan: GiantTable, chance: Random) -> None:
        self.fight, self.plan, self.chance = fight, plan, chance
        loop = Depot(loop_m=(plan.loop_m, plan.loop_m))
        orbit = place(loop, fight.setup.level, fight.conditions.n, chance, fight.slot)
        x, y, _, vx, vy, _ = orbit.tolist()
        y += plan.ahead_m
        up, along = unit(x, y)
        entry = x + up * _ENTRY_M, y + along * _ENTRY_M, -up * _ENTRY_SPEED, -along * _ENTRY_SPEED
        self.state = GiantState(
            (),
            Turning(fight.tick, bearing(-x, -y)),
            plan.shield_m,
            plan.shield_turns,
            plan.muzzle,
            Turning(fight.tick, bearing(-x, -y)) if plan.sail else None,
            (Knot(fight.tick, entry), Knot(fight.tick + ARRIVAL_TICKS, (x, y, vx, vy))),
        )
        self._build(entry)
        self.begin(1)

    def _build(self, keel: Planar) -> None:
        fight, parts = self.fight, []
        for number, section in enumerate(self.plan.sections):
            for forward, side, radius in section.circles:
                parts.append((Pin(-1, number, forward, side), Body(-1, Kind.SOLID, radius)))
            for weak in section.weak:
                body = Body(-1, Kind.WEAK_POINT, WEAK_RADIUS, hull=weak.wounds)
                parts.append((Pin(-1, number, *weak.at, weak.phase), body))
        newcomers = []
        for pin, body in parts:
            up, along = self.state.offset(fight.tick, pin.forward, pin.side)
            state = np.array([keel[0] + up, keel[1] + along, 0, keel[2], keel[3], 0])
            newcomers.append((body._replace(born_tick=fight.tick), state))
        rows = zip(parts, fight.sky.add(newcomers), strict=True)
        self.change(held=tuple(pin._replace(id=fight.body(row).id) for (pin, _), row in rows))

    def change(self, **fields: Any) -> None:
        self.state = replace(self.state, **fields)

    def begin(self, number: int) -> None:
        """Start a phase, with its shutters closed."""
        phase = self.plan.phases[number - 1]
        self.change(phase=number, opened_by=phase.opened_by, shut_tick=0, pieces=phase.pieces)

    @property
    def phase(self) -> Phase:
        return self.plan.phases[self.state.phase - 1]

    def row(self, pin: Pin) -> int:
        return self.fight.sky.roster.row[pin.id]

    @property
    def keel_row(self) -> int:
        return self.row(self.state.held[0])

    @property
    def keel(self) -> Planar:
        x, y, _, vx, vy, _ = self.fight.sky.states[self.keel_row].tolist()
        return x, y, vx, vy

    @property
    def prey(self) -> Vector:
        """The place of the nearest defender, from the keel."""
        places = (self.fight.relative(x.seat, self.keel_row)[:2] for x in self.fight.flying)
        return min(places, key=lambda at: at[0] * at[0] + at[1] * at[1])

    def towards(self, turning: Turning, turns: float, fastest: float) -> Turning:
        """Turn the short way to an angle, at no more than `fastest` turns a second."""
        tick, most = self.fight.tick, abs(fastest) / TICKS_PER_PLAY_S
        astray = turns - turning.at(tick)
        rate = (astray - round(astray)) / STEER_TICKS
        return Turning(tick, turning.at(tick), min(max(rate, -most), most))

    def spin(self, turns_a_second: float) -> None:
        tick, heading = self.fight.tick, self.state.heading
        if (rate := turns_a_second / TICKS_PER_PLAY_S) != heading.rate:
            self.change(heading=Turning(tick, heading.at(tick), rate))

    def open(self, cause: str) -> None:
        """Open the shutters, if this is what opens them now."""
        fight = self.fight
        if self.state.phase and cause == self.state.opened_by:
            if not self.state.is_open(fight.tick):
                fight.tell(Happening.OPENING, self.row(self.state.weak_points[0]))
            self.change(shut_tick=fight.tick + ticks(self.phase.open_s))

    def smash(self) -> list[Body]:
        """Destroy the debris that has run into the hull. Returns it."""
        fight, states, roster = self.fight, self.fight.sky.states, self.fight.sky.roster
        x, y = (states[:, :2] - states[self.keel_row, :2]).T
        reach = self.plan.shield_m + roster.radius
        rows = [
            row
            for row in (roster.hostile & (x * x + y * y < reach * reach)).nonzero()[0].tolist()
            if (body := roster.bodies[row]).kind is Kind.DEBRIS
            and (body.terrain or fight.tick >= body.born_tick + RETURN_TICKS)
            and row not in fight.lost
        ]
        if not rows:
            return []
        own = [self.row(pin) for pin in self.state.held]
        x, y = x[rows, None] - x[own], y[rows, None] - y[own]
        reach = roster.radius[rows, None] + roster.radius[own]
        struck = np.array(rows)[(x * x + y * y < reach * reach).any(axis=1)].tolist()
        for row in struck:
            fight.crashed.add(row)
            fight.destroy(row, Happening.SMASH)
        return [roster.bodies[row] for row in struck]

    def shed(self, section: int, *, dying: bool = False) -> None:
        """Let a section go, as debris. It is thrown up or down and keeps the giant's period, so it
        comes round again. A dying giant's are thrown outwards."""
        fight, keel = self.fight, self.keel
        pins = [pin for pin in self.state.held if pin.section == section]
        armed_tick = fight.tick + ticks(tuning.CLEARING_PLAY_S if dying else tuning.WARNING_PLAY_S)
        fight.tell(Happening.BREAK, self.row(pins[0]), 0)
        for row in map(self.row, pins):
            x, y, _, vx, vy, _ = fight.sky.states[row].tolist()
            speed = self.chance.uniform(*_WRECK_SPEEDS)
            if dying:
                up, along = unit(x - keel[0], y - keel[1])
                vx, vy = vx + 2 * speed * up, vy + 2 * speed * along
            else:
                vx, vy = self.returning(x, math.copysign(speed, x - keel[0]))
            radius = fight.body(row).radius * _WRECK_SHARE
            wreck = Body(fight.body(row).id, Kind.DEBRIS, radius, fight.tick, armed_tick)
            fight.sky.replace(row, wreck)
            fight.sky.move(row, np.array([x, y, 0, vx, vy, 0]))
        wrecks = (pin for pin in self.state.wrecks if pin.id in fight.sky.roster.row)
        held = tuple(pin for pin in self.state.held if pin.section != section)
        self.change(held=held, wrecks=(*wrecks, *pins))

    def returning(self, x: float, rising: float) -> Vector:
        """The velocity at this height with which a body drifts as the keel does, and so is back
        where it left the hull after one orbit."""
        keel_x, _, vx, vy = self.keel
        return vx + rising, vy - 2 * self.fight.conditions.n * (x - keel_x)


def unit(x: float, y: float) -> Vector:
    length = math.sqrt(x * x + y * y)
    return (x / length, y / length) if length else (1.0, 0.0)
