"""Attackers come and go, and trainers want a fixed cast.

So each attacking agent is a seat, which lasts the whole episode and flies one craft after another.
A craft that finds every seat taken waits for one, flown by the Warden's pilot or coasting.
"""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from orbital_defense.arena.make_views import attacker_view
from orbital_defense.arena.policies.training import V0, Training
from orbital_defense.arena.policies.vectors import Vector32, attacker_command
from orbital_defense.arena.rl.episodes import Episodes, Stride
from orbital_defense.errors import BadInput
from orbital_defense.game.command import COAST
from orbital_defense.game.tuning import RIVAL


class Seats:
    def __init__(self, episodes: Episodes, names: Sequence[str], stand_in: bool) -> None:
        if not isinstance(stand_in, bool | np.bool_):
            raise BadInput(f"stand_in must be True or False, not {stand_in!r}")
        self._episodes, self.names, self._stand_in = episodes, names, stand_in
        self.crafts: dict[str, int] = {}  # ids, by seat

    def fill(self, afresh: bool = False) -> None:
        """Give each free seat a craft that is waiting. Bosses keep their own laws."""
        roster = self._episodes.view.roster
        ours = [
            roster.bodies[row].id for row in roster.attackers if roster.bodies[row].law == RIVAL
        ]
        seated = {
            seat: craft for seat, craft in self.crafts.items() if craft in ours and not afresh
        }
        free = [seat for seat in self.names if seat not in seated]
        waiting = [craft for craft in ours if craft not in seated.values()]
        self.crafts = seated | dict(zip(free, waiting, strict=False))

    def advance(self, defender: ArrayLike | None, actions: Mapping[str, ArrayLike]) -> Stride:
        """A seat with no action coasts. In v1, so does a craft that arrives for a free seat in the
        middle of a step."""
        commands = {
            craft: attacker_command(actions[seat]) if seat in actions else COAST
            for seat, craft in self.crafts.items()
        }
        free = 0 if self._episodes.env == V0 else len(self.names) - len(self.crafts)
        return self._episodes.advance(defender, commands, free if self._stand_in else math.inf)

    def observation(self, seat: str) -> Vector32:
        """A seat that has no craft observes zeros."""
        view, vectors = self._episodes.view, Training(self._episodes.env, "attacker").vectors
        if seat not in self.crafts:
            return np.zeros(vectors.observations, np.float32)
        return vectors.observation(attacker_view(view, view.roster.row[self.crafts[seat]]), ())
