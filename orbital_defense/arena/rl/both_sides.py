"""The PettingZoo parallel environments: the defender and the attackers' seats all learn."""

from collections.abc import Mapping
from operator import index
from typing import Any, TypeAlias

import numpy as np
from gymnasium.spaces import Box
from numpy.typing import NDArray
from pettingzoo import ParallelEnv

from orbital_defense.arena.policies import LARGEST, TICKS_PER_STEP, V0, V1, Vector32
from orbital_defense.arena.rl import rewards
from orbital_defense.arena.rl.episodes import Episodes, Seats
from orbital_defense.arena.testbed.options import whole
from orbital_defense.errors import BadInput
from orbital_defense.game.tuning import RIVAL
from orbital_defense.match.setup import setup_named

Observations: TypeAlias = dict[str, Vector32]
Infos: TypeAlias = dict[str, dict[str, Any]]

_DEFENDER = "defender"


class BothSidesEnv(ParallelEnv):  # type: ignore[misc]
    """The environment that `parallel_env_v1` makes."""

    _ID = V1

    def __init__(
        self,
        level: str = "survival",
        difficulty: str = "normal",
        seats: int = 4,
        ticks_per_step: int = TICKS_PER_STEP,
        render_mode: str | None = None,
        stand_in: bool = True,
    ) -> None:
        names = [f"attacker_{seat}" for seat in range(whole(1, 10_000, "seats", seats))]
        setup = setup_named(level, difficulty, RIVAL, 0, first_rules=self._ID == V0)
        self._episodes = episodes = Episodes(self._ID, setup, ticks_per_step, render_mode)
        self._seats = Seats(episodes, names, stand_in)
        self.render_mode = episodes.render_mode
        self.metadata = {"name": f"orbital_defense_{self._ID[-2:]}", **episodes.metadata}
        self.possible_agents = [_DEFENDER, *names]
        self.agents: list[str] = []
        self._spaces = {seat: episodes.spaces("attacker") for seat in names}
        self._spaces[_DEFENDER] = episodes.spaces("defender")
        size = sum(seen.shape[0] for seen, _ in self._spaces.values())
        self.state_space = Box(-LARGEST, LARGEST, (size,))
        self._chance: np.random.Generator | None = None  # so that unseeded copies differ

    def observation_space(self, agent: str) -> "Box[np.float32]":
        return self._spaces[agent][0]

    def action_space(self, agent: str) -> "Box[np.float32]":
        return self._spaces[agent][1]

    def reset(
        self, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observations, Infos]:
        """`options={"record": path}` records the episode as a replay."""
        self._episodes.begin(seed, self._chance or np.random.default_rng(), options)
        if seed is not None:
            self._chance = np.random.default_rng(index(seed))
        self.agents = list(self.possible_agents)
        self._seats.fill(afresh=True)
        return self._look(), {agent: self._episodes.info() for agent in self.agents}

    def step(
        self, actions: Mapping[str, Vector32]
    ) -> tuple[Observations, dict[str, float], dict[str, bool], dict[str, bool], Infos]:
        """An agent with no action coasts."""
        if strangers := actions.keys() - set(self.possible_agents):
            raise BadInput(f"there is no agent {min(map(repr, strangers))}")
        episodes, seats, agents = self._episodes, self._seats, self.possible_agents
        step = seats.advance(actions.get(_DEFENDER), actions)
        if self._ID == V0:
            parts: dict[str, rewards.Parts] = {agent: {} for agent in agents}
            paid = {agent: -rewards.released(step) for agent in agents}
            paid[_DEFENDER] *= -1
        else:
            parts = {
                seat: rewards.attacker_parts(step, seats.crafts.get(seat)) for seat in seats.names
            }
            parts[_DEFENDER] = rewards.defender_parts(step)
            paid = {agent: sum(parts[agent].values()) for agent in agents}
        seats.fill()
        if episodes.over:
            self.agents = []
        return (
            self._look(),
            paid,
            dict.fromkeys(agents, bool(step.after.outcome)),
            dict.fromkeys(agents, episodes.truncated),
            {agent: episodes.info() | parts[agent] for agent in agents},
        )

    def state(self) -> Vector32:
        """Every agent's observation, in the order of `possible_agents`, for a central critic."""
        return np.concatenate(list(self._look().values()))

    def render(self) -> NDArray[np.uint8] | None:
        return self._episodes.frame()

    def close(self) -> None:
        self._episodes.close()

    def _look(self) -> Observations:
        seated = {seat: self._seats.observation(seat) for seat in self._seats.names}
        return {_DEFENDER: self._episodes.observation(), **seated}


class BothSidesEnvV0(BothSidesEnv):
    """`parallel_env` has the levels, the vectors and the rewards as first released."""

    _ID = V0
