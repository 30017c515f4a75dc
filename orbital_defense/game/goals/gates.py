"""The goal of passing gates in order. Each coasts on its own orbit, and closes if it must wait."""

from orbital_defense.game.bodies import Kind
from orbital_defense.game.contact import closest
from orbital_defense.game.events import Happening
from orbital_defense.game.fight import Fight
from orbital_defense.game.goals.errand import ErrandGoal, solid_radius
from orbital_defense.game.goals.goal import GoalKeys
from orbital_defense.game.level import Level

MISSED, FALLEN = "missed", "fallen"


class GatesGoal(ErrandGoal):
    id, keys, group, kind = "gates", ("gates", "par_s", "each_s"), "gates", Kind.GATE
    points, usual_radius, turns = 1000, 60.0, (0.14, 0.3)
    usual_each_play_s, par_each_play_s = 20.0, 4.5

    def __init__(self, fight: Fight, given: GoalKeys) -> None:
        super().__init__(fight, given)
        self._ids = list(self.entry_of)
        self.note(target=self._ids[0])

    @classmethod
    def usual_loops(cls, level: Level) -> tuple[float, float]:
        least = max(400.0, 2 * solid_radius(level) + 120)
        return least, least + 450

    def act(self) -> None:
        fight, before = self.fight, self.fight.view
        row = fight.sky.roster.row.get(self.state.target)
        if row is None or next(self.fallen(), None) is not None:
            self.note(failure=MISSED if row is None else FALLEN)
            return
        for defender in fight.flying:
            x, y, _, _ = before.seen_from(defender.seat).relative(
                before.roster.row[self.state.target]
            )
            x_end, y_end, _, _ = fight.relative(row, defender.seat)
            if closest(x, y, x_end - x, y_end - y)[1] <= fight.body(row).radius:
                self.complete(row, Happening.GATE, defender)
                self.note(target=self._ids[min(self.state.done, len(self._ids) - 1)])
                return
        if fight.tick >= self.state.due_tick:
            fight.destroy(row, Happening.GATE_SHUT)
            self.note(failure=MISSED)
