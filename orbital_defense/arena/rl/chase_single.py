"""`OrbitalChase-v0` as a single environment: a batch of one."""

from typing import Any

import gymnasium
import numpy as np
from gymnasium.vector import AutoresetMode
from numpy.typing import ArrayLike

from orbital_defense.arena.rl.chase import ChaseVectorEnv, Info
from orbital_defense.arena.testbed.observations import Singles
from orbital_defense.errors import BadInput


class ChaseEnv(gymnasium.Env[Singles, Singles]):
    """It takes the arguments of `ChaseVectorEnv`, less `num_envs` and `autoreset_mode`."""

    metadata = {"render_modes": ["rgb_array"]}  # noqa: RUF012 - Gymnasium declares it

    def __init__(self, **arguments: Any) -> None:
        if vector_only := arguments.keys() & {"num_envs", "autoreset_mode"}:
            raise BadInput(f"{min(vector_only)} is for gymnasium.make_vec")
        self._vector = vector = ChaseVectorEnv(
            1, autoreset_mode=AutoresetMode.DISABLED, **arguments
        )
        self.terms, self.layout, self.render_mode = vector.terms, vector.layout, vector.render_mode
        self.metadata = {**self.metadata, "render_fps": vector.metadata["render_fps"]}
        self.observation_space = vector.single_observation_space
        self.action_space = vector.single_action_space

    def reset(
        self, *, seed: int | None = None, options: Info | None = None
    ) -> tuple[Singles, Info]:
        """With a seed it starts run 0 of `duel --seed`, and with none the run after the last."""
        if options:
            raise BadInput(f"unknown reset option {next(iter(options))!r}: there are none")
        observations, info = self._vector.reset(seed=seed)
        super().reset(seed=None if seed is None else int(seed))
        return observations[0], _first(info)

    def step(self, action: ArrayLike) -> tuple[Singles, float, bool, bool, Info]:
        try:
            shape = np.shape(action)
        except ValueError as error:
            raise BadInput(f"the action must be a regular array: {error}") from None
        if shape != self.action_space.shape:
            raise BadInput(f"the action must have shape {self.action_space.shape}, not {shape}")
        seen, reward, terminated, truncated, info = self._vector.step(np.asarray(action)[None])
        return seen[0], float(reward[0]), bool(terminated[0]), bool(truncated[0]), _first(info)

    def render(self) -> Any:
        frames = self._vector.render()
        return frames[0] if frames else None

    def close(self) -> None:
        self._vector.close_extras()


def _first(info: Info) -> Info:
    return {key: values.item(0) for key, values in info.items() if key[0] != "_"}
