"""What gates and salvage share: bodies that coast, to be dealt with one by one against a clock."""

import math
from collections.abc import Iterator, Sequence
from random import Random
from typing import ClassVar

from orbital_defense.arrays import Floats
from orbital_defense.game import tuning
from orbital_defense.game.bodies import Body, Kind
from orbital_defense.game.clock import ticks
from orbital_defense.game.defender import Defender
from orbital_defense.game.events import Happening
from orbital_defense.game.fight import Fight
from orbital_defense.game.goals.goal import Coaster, Goal, GoalKeys
from orbital_defense.game.level import Entry, Level
from orbital_defense.game.placement import loop_state, place, slot_state

THRIFT_BONUS = 5000  # for a win, less the share of a tank that was burnt

_MOST = 200
_DRY_DRAIN = 2  # of the link: a defender whose last drop put it on course has time to arrive
_CORE = 20.0  # m; a body is lost when its middle comes this near something solid


class ErrandGoal(Goal):
    group: ClassVar[str]  # the key of its entries in `[goal]`
    kind: ClassVar[Kind]
    points: ClassVar[int]  # for each, at the longest chain
    usual_radius: ClassVar[float]
    usual_each_play_s: ClassVar[float]
    par_each_play_s: ClassVar[float]
    turns: ClassVar[tuple[float, float]]  # the least and most of a loop from one to the next

    def __init__(self, fight: Fight, given: GoalKeys) -> None:
        super().__init__(fight, given)
        chance, self.entry_of = Random(f"{fight.setup.seed} {self.group}"), dict[int, Coaster]()
        turn = chance.random()
        for entry in self.entries(given):
            body = Body(-1, self.kind, entry.radius_m or self.usual_radius, drag=entry.drag)
            for _ in range(entry.count):
                turn += chance.uniform(*self.turns)
                for row in fight.sky.add([(body, self._start(entry, turn, chance))]):
                    self.entry_of[fight.body(row).id] = entry
        fight.helpless_drain = _DRY_DRAIN
        self._each_ticks = ticks(given.each_s or self.usual_each_play_s)
        self.note(due_tick=self._each_ticks)

    @classmethod
    def entries(cls, given: GoalKeys) -> Sequence[Coaster]:
        entries: Sequence[Coaster] = getattr(given, cls.group)
        return entries

    @classmethod
    def total(cls, given: GoalKeys) -> int:
        return sum(entry.count for entry in cls.entries(given))

    @classmethod
    def usual_loops(cls, level: Level) -> tuple[float, float]:
        """The least and most half-length of a loop, for an entry that gives no place."""
        raise NotImplementedError

    @classmethod
    def faults(cls, level: Level, given: GoalKeys) -> Iterator[str]:
        group, total = f"goal.{cls.group}", cls.total(given)
        if not total:
            yield (
                f'{group}: is missing, and goal.kind = "{cls.id}" needs it. '
                f"Add [[{group}]], with a count or an orbit"
            )
        elif total > _MOST:
            yield f"{group}: expected at most {_MOST} in all, found {total}"
        elif given.count and given.count > total:
            yield f"goal.count: is {given.count}. Write at most {total}, or add [[{group}]]"
        for number, entry in enumerate(cls.entries(given), 1):
            yield from (f"{group}[{number}]{fault}" for fault in _misplaced(entry, level))

    @classmethod
    def needed(cls, level: Level, given: GoalKeys, difficulty: str) -> int:
        return given.count or cls.total(given)

    @classmethod
    def par_play_s(cls, level: Level, given: GoalKeys, difficulty: str) -> float:
        return cls.par_each_play_s * cls.needed(level, given, difficulty)

    @classmethod
    def worth(cls, level: Level, given: GoalKeys) -> float:
        each = cls.points / level.chain.longest if level.chain else cls.points
        return each * cls.needed(level, given, "normal") + 0.2 * THRIFT_BONUS

    def complete(self, row: int, how: Happening, by: Defender) -> None:
        """Pay for the body in this row, take it away, and start the clock for the next."""
        fight, chain = self.fight, by.chain.length
        points = self.points * chain // by.craft.longest_chain if chain else self.points
        fight.lost.add(row)
        fight.tell(how, row, points, by)
        self.note(done=self.state.done + 1, due_tick=fight.tick + self._each_ticks)

    def fallen(self) -> Iterator[int]:
        """The rows of the goal's bodies that have come down on something solid."""
        fight, roster = self.fight, self.fight.sky.roster
        for solid in roster.solid:
            reach = roster.bodies[solid].radius + _CORE
            for row in map(roster.row.get, self.entry_of):
                if row is not None and row not in fight.lost:
                    x, y, _, _ = fight.relative(row, solid)
                    if x * x + y * y <= reach * reach:
                        yield row

    def reward(self) -> None:
        tanks = sum(self.fight.body(x.seat).tank for x in self.fight.defenders)
        if self.fight.tally.delta_v < tanks:
            spared = 1 - self.fight.tally.delta_v / tanks
            self.fight.announce(Happening.THRIFT, round(THRIFT_BONUS * spared))

    def _start(self, entry: Coaster, turn: float, chance: Random) -> Floats:
        level, n, slot = self.fight.setup.level, self.fight.conditions.n, self.fight.slot
        if entry.orbit or entry.position:
            return _given_start(entry, level)
        half_length = chance.uniform(*(entry.loop_m or self.usual_loops(level)))
        state: Floats = slot + loop_state(level, n, half_length, math.tau * (turn % 1))
        return state


def solid_radius(level: Level) -> float:
    """The radius of what is in the middle of the level, if anything is."""
    return max((table.solid_radius() for table in level.rule_tables()), default=0.0)


def _given_start(entry: Coaster, level: Level) -> Floats:
    where = Entry(orbit=entry.orbit, position=entry.position, velocity=entry.velocity)
    n = level.planet.mean_motion(level.orbit_km)
    return place(where, level, n, Random(0), slot_state(level, n, 0))


def _misplaced(entry: Coaster, level: Level) -> Iterator[str]:
    """Each fault follows the entry's key."""
    solid, n = solid_radius(level), level.planet.mean_motion(level.orbit_km)
    if sum(map(bool, (entry.orbit, entry.position, entry.loop_m))) > 1:
        yield ": expected one of loop_m, orbit and position, found two"
    elif entry.velocity and not entry.position:
        yield ".velocity: expected a position beside it"
    elif entry.loop_m and entry.loop_m[0] > entry.loop_m[1]:
        yield ".loop_m: expected the least first, then the most"
    elif entry.loop_m and solid:
        quarters = (loop_state(level, n, entry.loop_m[0], math.tau * x / 4) for x in range(4))
        if min(math.hypot(*state[:2]) for state in quarters) <= solid + _CORE:
            yield f".loop_m: strikes the asteroid. Write at least {2 * solid + 50:g}"
    elif entry.orbit or entry.position:
        key, (x, y) = "orbit" if entry.orbit else "position", _given_start(entry, level)[:2]
        if entry.count > 1:
            yield f".count: expected 1 beside {key}. Write an entry for each"
        if solid and math.hypot(x, y) <= (least := solid + _CORE):
            yield f".{key}: starts inside the asteroid. Write one more than {least:g} m out"
        if not level.slot and math.hypot(x, y) > tuning.FORGET_RANGE:
            yield f".{key}: is out of reach. Write one within {tuning.FORGET_RANGE:g} m of the slot"
