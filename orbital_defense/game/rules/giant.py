"""The giant rule: a boss that is a hull of parts, with a shield on one face and weak points behind.

A level asks for one by `[boss] id`, and gains this rule's table from that boss's file as it is
read. So a replay holds the giant that was fought. Its health is kept in the boss rule's state.
"""

import math
from collections.abc import Iterator, Mapping
from random import Random

from msgspec.structs import replace

from orbital_defense.game.bodies import Body, Kind
from orbital_defense.game.bosses.boss import PHASES, BossState
from orbital_defense.game.clock import ticks
from orbital_defense.game.command import Command
from orbital_defense.game.defender import Defender
from orbital_defense.game.events import Happening, Outcome
from orbital_defense.game.fight import Fight
from orbital_defense.game.giants.hull import STEER_TICKS, Hull, unit
from orbital_defense.game.giants.plan import GiantTable
from orbital_defense.game.giants.rig import GiantState, bearing
from orbital_defense.game.giants.weapons import Weapons
from orbital_defense.game.laser import Beam
from orbital_defense.game.level import Attacker, Level
from orbital_defense.game.rule import Rule
from orbital_defense.game.rules.air import AirState, AirTable
from orbital_defense.game.rules.boss import BOSSES, BossRule, BossTable
from orbital_defense.game.schedule import Airframe, airframes_of, ration
from orbital_defense.game.tuning import MOST_BODIES

DOWNWIND = -0.25  # turns

_REEFED_TICKS = ticks(1.5)  # after a gust, before a sail can be brought round again
_SAIL_TURN = 0.4  # turns a second: far faster than a defender can fly round it
_DYING_TICKS, _AFTERMATH_TICKS = ticks(3.0), ticks(2.0)
_WOUND_BONUS, _BONUS = 3000, 10_000
_SPILT_FUEL, _SPILT_CHARGE = 6.0, 0.45  # what a wound gives the defender that dealt it
_NEEDS = {"rock": "asteroid", "ice": "ice"}


class GiantRule(Rule):
    id, table_type, state_type = "giant", GiantTable, GiantState
    order = 1100  # after the goal's, so that nothing ends the match while it is dying
    needs, bars = ("boss",), ("run", "ward", "versus")
    state: GiantState | None  # None before it arrives

    def __init__(self, fight: Fight, earlier: Mapping[str, Rule]) -> None:
        super().__init__(fight, earlier)
        level, boss = fight.setup.level, earlier[BossRule.id]
        plan, named = GiantTable.of(level), BossTable.of(level)
        assert plan and named and isinstance(boss, BossRule)
        self._plan, self._named, self._boss, self._air = plan, named, boss, earlier.get("air")
        self._hull: Hull | None = None
        self._parts = sum(len(x.circles) + len(x.weak) for x in plan.sections)
        self._fall_tick = 0
        fight.armour.append(self._withstands)

    @classmethod
    def faults(cls, level: Level) -> Iterator[str]:
        plan, named, air = GiantTable.of(level), BossTable.of(level), AirTable.of(level)
        if not (plan and named):
            return
        if level.format < cls.since_format:
            yield f"boss.id: {named.id!r} is not in level format {level.format}. Write format = 3"
        if named.id in BOSSES:
            yield f"giant: has no place beside boss.id = {named.id!r}, which is not a giant"
        if plan.sections[0].circles[0][:2] != (0, 0):
            yield "giant.sections[1].circles: expected the first at (0, 0), since it is the keel"
        weak = {point.phase for section in plan.sections for point in section.weak}
        if len(weak) < PHASES:
            yield "giant.sections: expected a weak point for each of the three phases"
        for table in sorted({_NEEDS.get(phase.opened_by, "") for phase in plan.phases} - {""}):
            if not getattr(level, table):
                yield f"boss.id: {named.id!r} cannot be beaten without [{table}]. Add that table"
        if plan.sail and not (air and air.gust_density):
            yield f"boss.id: {named.id!r} cannot be beaten without gusts. Add air.gust_density"
        if not level.defender.laser:
            yield f"defender.laser: {named.id!r} cannot be beaten without it. Write true"

    def airframes(self, pick: str | None) -> set[Airframe]:
        laws = {x.law for phase in self._plan.phases for x in phase.attacks if x.weapon == "launch"}
        return {x for law in laws for x in airframes_of(Attacker(strategy=law), self.fight.setup)}

    def aim(self) -> None:
        fight, hull = self.fight, self._hull
        if not (hull and hull.state.phase):
            return
        state = hull.state
        weak = {pin.id for pin in state.held if pin.phase}
        bare = {pin.id for pin in state.weak_points} if state.is_open(fight.tick) else set()
        fight.sealed |= weak - bare
        for defender in fight.defenders:
            if state.covers(fight.tick, *fight.relative(defender.seat, hull.keel_row)[:2]):
                defender.shielded |= weak

    def spares(self, defender: Defender, row: int) -> bool:
        return self.fight.body(row).kind is Kind.WEAK_POINT  # the hull under it is what hurts

    def _withstands(self, row: int, by: Defender) -> bool:
        """A blow wounds a weak point, and closes the shutters."""
        fight, body, hull = self.fight, self.fight.body(row), self._hull
        if not hull or body.kind is not Kind.WEAK_POINT:
            return False
        fight.heat.quench(body.id)
        fight.sky.replace(row, body._replace(hull=body.hull - 1))
        fight.tell(Happening.WOUND, row, _WOUND_BONUS, by)
        hull.change(shut_tick=0)
        fight.sealed |= {body.id}
        if body.hull == 1:
            fight.lost.add(row)
        return True

    def act(self, commands: Mapping[int, Command]) -> None:
        fight, hull = self.fight, self._hull
        if not (hull and hull.state.phase):
            return
        for event in [x for x in fight.events if x.what is Happening.WOUND]:
            self._take_wound(hull, event.body, fight.defenders[event.seat])
        if not hull.state.phase:
            return
        for defender in fight.flying:
            self._turn_beam(hull, defender)
        if fight.tick % 2 == 0:
            for body in hull.smash():
                if not body.terrain:
                    hull.open("wreckage")
                elif any(x.weapon == "ram" for x in hull.state.threats):
                    hull.change(pieces=max(0, hull.state.pieces - 1))

    def _take_wound(self, hull: Hull, body: Body, by: Defender) -> None:
        fight, boss = self.fight, self._boss.state
        assert boss
        fight.fill(by.seat, ration(_SPILT_FUEL, fight.setup))
        by.laser.charge(_SPILT_CHARGE)
        if not body.hull:
            (section,) = (pin.section for pin in hull.state.held if pin.id == body.id)
            hull.change(held=tuple(pin for pin in hull.state.held if pin.id != body.id))
            if section and not any(x.phase and x.section == section for x in hull.state.held):
                hull.shed(section)
        phase = min((pin.phase for pin in hull.state.held if pin.phase), default=0)
        self._boss.state = replace(boss, health=boss.health - 1, phase=phase or PHASES)
        if not phase:
            self._fall_tick = fight.tick
            hull.change(phase=0, threats=())
        elif phase != hull.state.phase:
            hull.begin(phase)
            fight.tell(Happening.PHASE, hull.keel_row)

    def _turn_beam(self, hull: Hull, defender: Defender) -> None:
        """A beam that would hurt nothing ends on the shield, if it comes to that."""
        beam = defender.laser.beam
        if not beam or (beam.target is not None and beam.target not in defender.shielded):
            return
        x, y, _, _ = self.fight.relative(hull.keel_row, defender.seat)
        (up, along), radius = unit(*beam.reach), self._plan.shield_m
        ahead, aside = x * up + y * along, x * along - y * up
        far = ahead - math.sqrt(max(radius * radius - aside * aside, 0.0))
        meets = abs(aside) < radius and 0 < far < beam.reach[0] * up + beam.reach[1] * along
        if meets and hull.state.covers(self.fight.tick, far * up - x, far * along - y):
            defender.laser.beam = Beam((far * up, far * along), None, beam.locked)

    def judge(self, outcome: Outcome | None, pick: str | None) -> Outcome | None:
        if self._hull:
            self.state = self._hull.state
        if not self._fall_tick:
            return outcome
        over = self.fight.tick >= self._fall_tick + _DYING_TICKS + _AFTERMATH_TICKS
        return Outcome.WON if over else None

    def go_on(self, pick: str | None) -> None:
        fight = self.fight
        room = MOST_BODIES - len(fight.sky.states) >= self._parts
        if not self._hull and fight.tick >= ticks(self._named.at_s) and room:
            self._hull = Hull(fight, self._plan, Random(f"{fight.setup.seed} giant"))
            self._weapons = Weapons(self._hull)
            health = sum(x.wounds for section in self._plan.sections for x in section.weak)
            self._boss.state = BossState(self._named.id, 1, health, health, chain=0)
            fight.announce(Happening.BOSS)
        if not (hull := self._hull):
            return
        if hull.state.course and fight.tick >= hull.state.course[-1].tick:
            hull.change(course=())
        if self._fall_tick:
            self._die(hull, fight.tick - self._fall_tick)
        else:
            self._weapons.go_on()
            if fight.tick % STEER_TICKS == 0:
                self._steer(hull)
        self.state = hull.state

    def _steer(self, hull: Hull) -> None:
        state, tick, turn = hull.state, self.fight.tick, hull.phase.turn
        x, y, _, _ = hull.keel
        if self._plan.faces == "nothing":
            hull.spin(turn)
        elif self._plan.faces == "slot":
            slot_x, slot_y = self.fight.slot[:2].tolist()
            hull.change(heading=hull.towards(state.heading, bearing(slot_x - x, slot_y - y), turn))
        elif state.on_course(tick):
            start, end = state.course[0].state, state.course[-1].state
            way = bearing(end[0] - start[0], end[1] - start[1])
            hull.change(heading=hull.towards(state.heading, way, turn))
        elif tick < state.shut_tick:  # it is stunned
            hull.spin(0.0)
        else:
            hull.change(heading=hull.towards(state.heading, bearing(*hull.prey), turn))
        if state.sail:
            air = self._air.state if self._air else None
            blown = isinstance(air, AirState) and blows_a_sail(air, tick)
            way = DOWNWIND if blown else bearing(*hull.prey)
            hull.change(sail=hull.towards(state.sail, way, _SAIL_TURN))

    def _die(self, hull: Hull, age_ticks: int) -> None:
        """The giant takes its escorts with it, and sheds its sections one by one, the keel last."""
        fight = self.fight
        if not age_ticks:
            for row in fight.sky.roster.attackers:
                fight.tell(Happening.KILL, row)
            fight.sky.remove(set(fight.sky.roster.attackers))
            fight.arrivals.follow(iter(()))
            for defender in fight.flying:
                defender.shielded = frozenset()
                defender.safe_until_tick = fight.tick + _DYING_TICKS + _AFTERMATH_TICKS + 1
        elif age_ticks == _DYING_TICKS:
            keel_row = hull.keel_row
            for section in sorted({pin.section for pin in hull.state.held}, reverse=True):
                hull.shed(section, dying=True)
            fight.tell(Happening.BOSS_DOWN, keel_row, _BONUS)
        elif age_ticks < _DYING_TICKS and age_ticks % ticks(0.3) == 0:
            pin = hull.chance.choice(hull.state.held)
            if pin.section:
                hull.shed(pin.section, dying=True)
            else:
                fight.tell(Happening.BREAK, hull.row(pin))


def blows_a_sail(air: AirState, tick: float) -> bool:
    return 0 < air.gust_tick <= tick < air.calm_tick + _REEFED_TICKS
