"""A giant's attacks. Each gives a tell, and lands no sooner than two seconds after it."""

import math

import numpy as np

from orbital_defense.game import collisions, tuning
from orbital_defense.game.bodies import Body, Kind
from orbital_defense.game.clock import TICK_ORBIT_S, TICKS_PER_PLAY_S, ticks
from orbital_defense.game.command import Vector
from orbital_defense.game.events import Happening
from orbital_defense.game.giants.hull import ARRIVAL_TICKS, Hull, unit
from orbital_defense.game.giants.plan import Attack
from orbital_defense.game.giants.rig import LANCE_WIDTH, Assault, Knot, bearing, facing
from orbital_defense.game.level import Attacker
from orbital_defense.game.schedule import arrival

TELL_TICKS = ticks(tuning.WARNING_PLAY_S)
RAM_PAST = 560.0  # m beyond the defender, where a ram ends

_LANCE_TICKS = ticks(0.8)
_RAM_AIM = 0.06  # turns; it does not ram until it faces the defender this nearly
_RAM_RECOIL, _SHORTEST_RAM, _LONGEST_RAM = 110.0, 600.0, 1900.0  # m
_ARENA = (950.0, 1500.0)  # m up and along from the slot, within which a ram ends
_CHAFF_TICKS = ticks(18.0)
_HASTE_PLAY_S = 150.0  # after so long, launches come twice as often: no giant can be outwaited
_UNEVEN = 0.2  # the seed makes each wait up to this share longer or shorter
_LAUNCH_M, _LAUNCH_SPREAD = 1100.0, 0.14  # from the defender, and turns either side of its back


class Weapons:
    def __init__(self, hull: Hull) -> None:
        self._hull, self._fight = hull, hull.fight
        self._start_tick = hull.fight.tick + ARRIVAL_TICKS
        self._due: dict[int, int] = {}  # the tick of each attack's next tell, by its place
        self._told: dict[Assault, Attack] = {}

    def go_on(self) -> None:
        hull, tick = self._hull, self._fight.tick
        for threat in hull.state.threats:
            if tick >= threat.strike_tick:
                self._strike(threat)
        if tick < self._start_tick:
            return
        for number, attack in enumerate(hull.phase.attacks):
            if tick >= self._due.setdefault(number, tick + ticks(1.5 * number)):
                end_tick = self._tell(attack)
                self._due[number] = end_tick + self._wait_ticks(attack) if end_tick else tick + 6

    def _wait_ticks(self, attack: Attack) -> int:
        play_s = attack.every_s * self._hull.chance.uniform(1 - _UNEVEN, 1 + _UNEVEN)
        if attack.weapon == "launch":
            fought_play_s = (self._fight.tick - self._start_tick) / TICKS_PER_PLAY_S
            play_s /= 1 + fought_play_s / _HASTE_PLAY_S
            play_s /= tuning.DIFFICULTIES[self._fight.setup.difficulty].pressure
        return ticks(max(play_s, 0.5))

    def _tell(self, attack: Attack) -> int | None:
        """Announce an attack, if it can be made now. Returns the tick at which it will be over."""
        hull, fight, state = self._hull, self._fight, self._hull.state
        strike_tick = end_tick = fight.tick + TELL_TICKS
        if attack.weapon == "launch":
            self._launch(attack, strike_tick)
            return fight.tick
        if attack.weapon in ("lance", "ram"):
            if fight.tick < state.shut_tick or not state.covers(fight.tick, *hull.prey):
                return None
            end_tick = self._plot_ram(attack) if attack.weapon == "ram" else end_tick + _LANCE_TICKS
            if not end_tick:
                return None
        threat = Assault(attack.weapon, strike_tick, end_tick, self._aim(), attack.count)
        self._told[threat] = attack
        hull.change(threats=(*state.threats, threat))
        fight.tell(Happening.TELL, hull.keel_row)
        return end_tick

    def _aim(self) -> Vector:
        """A place in line with the defender, and at least as far off as the origin. A beam swings
        about it as the giant moves, so one that is aimed at the asteroid stays on it."""
        hull = self._hull
        (x, y, _, _), (up, along) = hull.keel, hull.prey
        muzzle = hull.state.offset(self._fight.tick, *hull.plan.muzzle)
        x, y, up, along = x + muzzle[0], y + muzzle[1], up - muzzle[0], along - muzzle[1]
        far = math.sqrt(max(x * x + y * y, up * up + along * along))
        up, along = unit(up, along)
        return x + up * far, y + along * far

    def _strike(self, threat: Assault) -> None:
        hull, fight, attack = self._hull, self._fight, self._told[threat]
        if fight.tick == threat.strike_tick:
            what = {"lance": Happening.LANCE, "ram": Happening.RAMMING}.get(threat.weapon)
            fight.tell(what or Happening.VOLLEY, hull.keel_row)
            if not what:
                self._throw(attack)
        if threat.weapon == "lance":
            self._burn(threat)
        if fight.tick >= threat.end_tick:
            del self._told[threat]
            hull.change(threats=tuple(x for x in hull.state.threats if x != threat))
            if threat.weapon == "ram" and not hull.state.pieces:
                hull.open("ice")

    def _launch(self, attack: Attack, tick: int) -> None:
        """Attackers come from the defender's far side, where the hull is not in their way."""
        hull, fight = self._hull, self._fight
        (x, y, _, _), (up, along) = hull.keel, hull.prey
        for _ in range(8):
            way = facing(bearing(up, along) + _LAUNCH_SPREAD * hull.chance.uniform(-1, 1))
            at = x + up + way[0] * _LAUNCH_M, y + along + way[1] * _LAUNCH_M
            if self._is_clear(*at):
                n = fight.conditions.n
                entry = Attacker(
                    strategy=attack.law,
                    count=attack.count,
                    position=at,
                    velocity=(0.0, -1.5 * n * at[0]),
                )
                fight.arrivals.send(arrival(entry, tick, fight.setup, n, hull.chance))
                return

    def _is_clear(self, x: float, y: float) -> bool:
        sky = self._fight.sky
        rows = list(sky.roster.solid)
        up, along = sky.states[rows, 0] - x, sky.states[rows, 1] - y
        return bool((np.sqrt(up * up + along * along) > sky.roster.radius[rows] + 200).all())

    def _throw(self, attack: Attack) -> None:
        """Shells go up and down, so that they come round again. Chaff goes every way."""
        hull, fight = self._hull, self._fight
        (x, y, vx, vy), first = hull.keel, hull.chance.random()
        armed_tick = fight.tick + ticks(tuning.FAIR_PLAY_S)
        shell = Body(-1, Kind.DEBRIS, tuning.LARGE_DEBRIS_RADIUS, fight.tick, armed_tick)
        thrown = []
        for number in range(attack.count):
            speed = attack.speed * hull.chance.uniform(0.7, 1.3)
            if attack.weapon == "shells":
                side = 1 if number % 2 == (first < 0.5) else -1
                up, along = hull.state.offset(fight.tick, *hull.plan.muzzle)
                body, velocity = shell, hull.returning(x + up, side * speed)
            else:
                way = facing(first + number / attack.count)
                up, along = way[0] * hull.plan.muzzle[0], way[1] * hull.plan.muzzle[0]
                velocity = vx + way[0] * speed, vy + way[1] * speed
                body = shell._replace(radius=20.0, gone_tick=fight.tick + _CHAFF_TICKS)
            state = np.array([x + up, y + along, 0, *velocity, 0])
            thrown.append((body._replace(drag=attack.drag), state))
        fight.sky.add(thrown)

    def _burn(self, threat: Assault) -> None:
        hull, fight, sky = self._hull, self._fight, self._fight.sky
        for (x, y), (up, along), length, stopped in hull.state.rays(
            threat, fight.tick, sky.states, sky.roster
        ):
            if stopped:
                hull.open("rock")
            for defender in fight.flying:
                dx, dy = (
                    sky.states.item(defender.seat, 0) - x,
                    sky.states.item(defender.seat, 1) - y,
                )
                within = abs(dx * along - dy * up) < LANCE_WIDTH + tuning.DEFENDER_RADIUS
                if within and 0 < dx * up + dy * along < length:
                    collisions.scorch(fight, defender, fight.body(hull.keel_row))

    def _plot_ram(self, attack: Attack) -> int:
        """The giant draws back, flies through where the defender is, and stops on a circular
        orbit. Returns the tick at which it stops, or 0 if it cannot ram now."""
        hull, tick = self._hull, self._fight.tick
        (x, y, _, _), prey = hull.keel, hull.prey
        astray, (up, along) = bearing(*prey) - hull.state.heading.at(tick), unit(*prey)
        length = min(math.sqrt(prey[0] * prey[0] + prey[1] * prey[1]) + RAM_PAST, _LONGEST_RAM)
        for at, way, most in ((x, up, _ARENA[0]), (y, along, _ARENA[1])):
            if way:
                length = min(length, (math.copysign(most, way) - at) / way)
        if abs(astray - round(astray)) > _RAM_AIM or length < _SHORTEST_RAM:
            return 0
        end_tick = tick + TELL_TICKS + round(length / attack.speed / TICK_ORBIT_S)
        end_x, end_y = x + up * length, y + along * length
        course = (
            Knot(tick, hull.keel),
            Knot(tick + TELL_TICKS, (x - up * _RAM_RECOIL, y - along * _RAM_RECOIL, 0.0, 0.0)),
            Knot(end_tick, (end_x, end_y, 0.0, -1.5 * self._fight.conditions.n * end_x)),
        )
        hull.change(course=course, pieces=hull.phase.pieces)
        return end_tick
