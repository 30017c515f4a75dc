"""All the objects of a match, as rows of arrays that step together.

The arrays are replaced, never written to, so a view of an earlier tick stays true.
"""

from collections.abc import Mapping
from itertools import compress

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.game import tuning
from orbital_defense.game.bodies import Body, Kind, Roster
from orbital_defense.orbit import elements_from_state


class Sky:
    def __init__(self, defenders: list[Body]) -> None:
        """The defenders start at rest in a line along the orbit, with its middle at the origin."""
        seats = np.arange(len(defenders))
        states = np.zeros((len(defenders), 6))
        states[:, 1] = (seats - seats.mean()) * tuning.DEFENDER_SPACING
        self.take_up(Roster(defenders), states, {body.id: body.tank for body in defenders})

    def take_up(self, roster: Roster, states: Floats, fuel: Mapping[int, float]) -> None:
        self.roster, self.states, self.fuel = roster, states, dict(fuel)
        self.accels: Floats = np.zeros((len(states), 3))
        self.last_id = max(roster.row)

    def add(self, newcomers: list[tuple[Body, Floats]]) -> range:
        """Give each newcomer an id and a row, as far as there is room. Returns their rows."""
        first = len(self.states)
        newcomers = newcomers[: tuning.MOST_BODIES - first]
        if newcomers:
            ids = range(self.last_id + 1, self.last_id + 1 + len(newcomers))
            bodies = [body._replace(id=i) for i, (body, _) in zip(ids, newcomers, strict=True)]
            self.last_id = ids[-1]
            self.roster = Roster((*self.roster.bodies, *bodies))
            self.states = np.vstack((self.states, *(state for _, state in newcomers)))
            self.accels = np.vstack((self.accels, np.zeros((len(bodies), 3))))
            self.fuel = self.fuel | {body.id: body.tank for body in bodies if body.max_accel}
        return range(first, len(self.states))

    def remove(self, rows: set[int]) -> None:
        kept = np.ones(len(self.states), bool)
        kept.put(list(rows), False)
        self.states, self.accels = self.states.compress(kept, 0), self.accels.compress(kept, 0)
        self._enrol(list(compress(self.roster.bodies, kept.tolist())))

    def replace(self, row: int, body: Body) -> None:
        self._enrol([*self.roster.bodies[:row], body, *self.roster.bodies[row + 1 :]])

    def move(self, row: int, state: Floats) -> None:
        """Put a body in another state. The roster is renewed, so that a replay notices."""
        self.states = np.vstack((self.states[:row], state, self.states[row + 1 :]))
        self.replace(row, self.roster.bodies[row]._replace())

    def gone_for_good(self, n: float, slot: Floats) -> set[int]:
        """The rows of unforced objects whose drift keeps them far from the slot for ever."""
        far = np.flatnonzero(np.abs(self.states[:, 1] - slot[1]) > tuning.FORGET_RANGE)
        if not far.size:
            return set()
        x_d, y_d, a_e, *_ = elements_from_state(self.states[far] - slot, n)
        leaving = (x_d * y_d <= 0) & (np.rint(np.abs(y_d) - a_e) > tuning.FORGET_RANGE)
        hulls = self.roster.rows_of(Kind.SOLID, Kind.WEAK_POINT)
        kept = {*self.roster.powered, *self.roster.fighters.tolist(), *hulls}
        return set(far[leaving].tolist()) - kept

    def _enrol(self, bodies: list[Body]) -> None:
        self.roster = Roster(bodies)
        self.fuel = {key: self.fuel[key] for key in self.roster.powered_ids}
