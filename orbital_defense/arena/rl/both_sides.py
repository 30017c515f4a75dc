"""The PettingZoo parallel environment: the defender and the attackers all learn.

Attackers come and go, and trainers want a fixed cast. So each attacking agent is a seat, which
lasts the whole episode and flies one craft after another. A craft that arrives to find every
seat taken is flown by the Warden's pilot until one is free.
"""

from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from pettingzoo import ParallelEnv

from orbital_defense.arena.rl import spaces
from orbital_defense.arena.rl.episodes import RENDER_MODES, TICKS_PER_STEP, Episodes
from orbital_defense.arena.rl.spaces import Vector32, Vectors
from orbital_defense.errors import BadInput
from orbital_defense.game.clock import TICKS_PER_PLAY_S
from orbital_defense.game.command import COAST
from orbital_defense.game.tuning import RIVAL
from orbital_defense.match.bots.make_views import attacker_view, defender_view
from orbital_defense.match.setup import setup_named

Observations: TypeAlias = dict[str, Vector32]
Infos: TypeAlias = dict[str, dict[str, Any]]

_DEFENDER = "defender"


class BothSidesEnv(ParallelEnv):  # type: ignore[misc]
    def __init__(
        self,
        level: str = "survival",
        difficulty: str = "normal",
        seats: int = 4,
        ticks_per_step: int = TICKS_PER_STEP,
        render_mode: str | None = None,
    ) -> None:
        if not (isinstance(seats, int) and seats >= 1):
            raise BadInput(f"seats must be a whole number above 0, not {seats}")
        setup = setup_named(level, difficulty, RIVAL, 0, first_rules=True)
        self._episodes = Episodes(setup, None, ticks_per_step, render_mode)
        self.render_mode = self._episodes.render_mode
        self.metadata = {
            "name": "orbital_defense_v0",
            "render_modes": RENDER_MODES,
            "render_fps": TICKS_PER_PLAY_S / ticks_per_step,
        }
        self._seats = [f"attacker_{seat}" for seat in range(seats)]
        self.possible_agents = [_DEFENDER, *self._seats]
        self.agents: list[str] = []
        self._spaces = {seat: spaces.attacker_spaces() for seat in self._seats}
        self._spaces[_DEFENDER] = spaces.defender_spaces()
        self._crafts: dict[str, int] = {}  # ids, by seat
        self._chance = np.random.default_rng()

    def observation_space(self, agent: str) -> Vectors:
        return self._spaces[agent][0]

    def action_space(self, agent: str) -> Vectors:
        return self._spaces[agent][1]

    def reset(
        self, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observations, Infos]:
        """`options={"record": path}` records the episode as a replay."""
        if seed is not None:
            self._chance = np.random.default_rng(seed)
        self._episodes.begin(seed, self._chance, options)
        self.agents, self._crafts = list(self.possible_agents), {}
        return self._look()

    def step(
        self, actions: Mapping[str, Vector32]
    ) -> tuple[Observations, dict[str, float], dict[str, bool], dict[str, bool], Infos]:
        """An agent with no action coasts. Each seat's reward is the defender's, negated."""
        if strangers := actions.keys() - set(self.possible_agents):
            raise BadInput(f"there is no agent {min(map(repr, strangers))}")
        command = spaces.defender_command(actions[_DEFENDER]) if _DEFENDER in actions else COAST
        others = {
            craft: spaces.attacker_command(actions[seat]) if seat in actions else COAST
            for seat, craft in self._crafts.items()
        }
        reward, terminated, truncated = self._episodes.advance(command, others)
        observations, infos = self._look()
        if terminated or truncated:
            self.agents = []
        return (
            observations,
            {_DEFENDER: reward, **dict.fromkeys(self._seats, -reward)},
            dict.fromkeys(self.possible_agents, terminated),
            dict.fromkeys(self.possible_agents, truncated),
            infos,
        )

    def render(self) -> NDArray[np.uint8] | None:
        return self._episodes.frame()

    def close(self) -> None:
        self._episodes.close()

    def _look(self) -> tuple[Observations, Infos]:
        view = self._episodes.view
        rows = {view.roster.bodies[row].id: row for row in view.roster.attackers}
        seated = {seat: craft for seat, craft in self._crafts.items() if craft in rows}
        free = [seat for seat in self._seats if seat not in seated]
        waiting = [craft for craft in rows if craft not in seated.values()]
        self._crafts = seated | dict(zip(free, waiting, strict=False))

        observations = {_DEFENDER: spaces.defender_observation(defender_view(view))}
        for seat in self._seats:
            sight = attacker_view(view, rows[self._crafts[seat]]) if seat in self._crafts else None
            observations[seat] = spaces.attacker_observation(sight)
        return observations, {agent: dict(self._episodes.info()) for agent in observations}
