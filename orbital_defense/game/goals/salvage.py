"""The goal of matching speed with drifting cargo, and towing it into the slot's ring."""

from collections.abc import Iterator

from orbital_defense.game import tuning
from orbital_defense.game.bodies import Kind
from orbital_defense.game.events import Happening
from orbital_defense.game.fight import Fight
from orbital_defense.game.goals.errand import ErrandGoal, solid_radius
from orbital_defense.game.goals.goal import Cargo, GoalKeys
from orbital_defense.game.goals.line import LENGTH, SNAP_LENGTH, TowLine
from orbital_defense.game.level import Level

HOOK_SPEED = 0.35  # m/s: the most at which the line catches
LOST, SLOW = "lost", "slow"

_ROOM = 220.0  # m between the asteroid and the ring, for a defender who leads its cargo in
_LOST_RANGE = 2 * tuning.LINK_RANGE


class SalvageGoal(ErrandGoal):
    id, keys, group, kind = "salvage", ("cargo", "count", "par_s", "each_s"), "cargo", Kind.CARGO
    points, usual_radius, turns = 3000, 22.0, (0.25, 0.5)
    usual_each_play_s, par_each_play_s = 60.0, 10.0

    def __init__(self, fight: Fight, given: GoalKeys) -> None:
        super().__init__(fight, given)
        self.note(ring=_ring(fight.setup.level))

    @classmethod
    def usual_loops(cls, level: Level) -> tuple[float, float]:
        least = 2 * _ring(level) + 450
        return least, least + 200

    @classmethod
    def faults(cls, level: Level, given: GoalKeys) -> Iterator[str]:
        yield from super().faults(level, given)
        if not _ring(level):
            least = solid_radius(level) + _ROOM
            yield f"rings_m: leaves no room to tow by the asteroid. Write one of {least:g} or more"

    def act(self) -> None:
        fight = self.fight
        for row in self.fallen():
            fight.destroy(row, Happening.CARGO_LOST)
        for row in fight.sky.roster.rows_of(Kind.CARGO):
            if row not in fight.lost and not self._within(row, _LOST_RANGE):
                fight.destroy(row, Happening.CARGO_LOST)
        self.note(line=self._tow(self.state.line) if self.state.line else self._hook())

    def review(self) -> None:
        state = self.state
        if state.done + len(self.fight.sky.roster.rows_of(Kind.CARGO)) < state.needed:
            self.note(failure=LOST)
        elif self.fight.tick >= state.due_tick:
            self.note(failure=SLOW)

    def _hook(self) -> TowLine | None:
        fight = self.fight
        for row in fight.sky.roster.rows_of(Kind.CARGO):
            for defender in fight.flying if row not in fight.lost else ():
                x, y, vx, vy = fight.relative(row, defender.seat)
                near = x * x + y * y <= LENGTH * LENGTH
                if near and vx * vx + vy * vy <= HOOK_SPEED * HOOK_SPEED:
                    fight.tell(Happening.HOOK, row, by=defender)
                    entry = self.entry_of[key := fight.body(row).id]
                    assert isinstance(entry, Cargo)
                    return TowLine(defender.seat, key, entry.mass)
        return None

    def _tow(self, line: TowLine) -> TowLine | None:
        """The line, if it still holds its cargo after this tick."""
        fight, defender = self.fight, self.fight.defenders[line.seat]
        row = fight.sky.roster.row.get(line.cargo)
        if row is None or row in fight.lost:
            return None
        x, y, _, _ = fight.relative(row, line.seat)
        if self._within(row, self.state.ring):
            self.complete(row, Happening.DELIVERY, defender)
        elif x * x + y * y > SNAP_LENGTH * SNAP_LENGTH or defender not in fight.flying:
            fight.tell(Happening.SNAP, row, by=defender)
        else:
            return line
        return None

    def _within(self, row: int, slot_range: float) -> bool:
        x, y = (self.fight.sky.states[row, :2] - self.fight.slot[:2]).tolist()
        return bool(x * x + y * y <= slot_range * slot_range)


def _ring(level: Level) -> float:
    """The innermost ring that cargo can be towed into, or 0 if there is none."""
    solid = solid_radius(level)
    least = solid + _ROOM if solid else min(LENGTH, level.rings_m[-1])
    return next((ring for ring in level.rings_m if ring >= least), 0.0)
