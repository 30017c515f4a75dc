"""Gymnasium's vector environments as one of Stable-Baselines3's, whose interface is its own."""

from typing import Any

import numpy as np
from gymnasium.vector import AutoresetMode, VectorEnv
from numpy.typing import NDArray
from stable_baselines3.common.vec_env import VecEnv

from orbital_defense.errors import BadInput


class Joined(VecEnv):  # type: ignore[misc]
    """`sb3_vec_env` joins the vector environments that it is given, one after another."""

    def __init__(self, *parts: VectorEnv[Any, Any, Any]) -> None:
        if not parts:
            raise BadInput("give at least one vector environment")
        spaces = parts[0].single_observation_space, parts[0].single_action_space
        for part in parts:
            if part.metadata.get("autoreset_mode") is not AutoresetMode.SAME_STEP:
                raise BadInput("Stable-Baselines3 needs make_vec(..., autoreset_mode='SameStep')")
            if (part.single_observation_space, part.single_action_space) != spaces:
                raise BadInput("the environments must have the same observations and actions")
        self._parts = parts
        self._firsts = np.cumsum([0, *(part.num_envs for part in parts)]).tolist()
        super().__init__(self._firsts.pop(), *spaces)

    def reset(self) -> NDArray[Any]:
        seeds = [self._seeds[first] for first in self._firsts]
        self._reset_seeds()
        pairs = zip(self._parts, seeds, strict=True)
        return np.concatenate([part.reset(seed=seed)[0] for part, seed in pairs])

    def step_async(self, actions: NDArray[Any]) -> None:
        self._actions = np.split(actions, self._firsts[1:])

    def step_wait(self) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any], list[dict[str, Any]]]:
        """Only an episode's last step has an `info`."""
        infos: list[dict[str, Any]] = [{} for _ in range(self.num_envs)]
        steps = []
        for part, first, actions in zip(self._parts, self._firsts, self._actions, strict=True):
            seen, reward, terminated, truncated, info = part.step(actions)
            steps.append((seen, reward, over := terminated | truncated))
            for row in np.flatnonzero(over).tolist():
                last = info["final_info"]
                infos[first + row] = {
                    **{key: last[key][row] for key in last if isinstance(last[key], np.ndarray)},
                    "terminal_observation": info["final_obs"][row],
                    "TimeLimit.truncated": not terminated[row],
                }
        seen, reward, over = map(np.concatenate, zip(*steps, strict=True))
        return seen, reward, over, infos

    def close(self) -> None:
        for part in self._parts:
            part.close()

    def get_attr(self, attr_name: str, indices: Any = None) -> list[Any]:
        return [getattr(part, attr_name) for part in self._holding(indices)]

    def set_attr(self, attr_name: str, value: Any, indices: Any = None) -> None:
        for part in self._holding(indices):
            setattr(part, attr_name, value)

    def env_method(
        self, method_name: str, *method_args: Any, indices: Any = None, **method_kwargs: Any
    ) -> list[Any]:
        """Each batch is called once, and its environments share the answer."""
        parts = self._holding(indices)
        answers = {
            part: getattr(part, method_name)(*method_args, **method_kwargs)
            for part in dict.fromkeys(parts)
        }
        return [answers[part] for part in parts]

    def env_is_wrapped(self, wrapper_class: type, indices: Any = None) -> list[bool]:
        return [False for _ in self._get_indices(indices)]

    def _holding(self, indices: Any) -> list[VectorEnv[Any, Any, Any]]:
        places = np.searchsorted(self._firsts, list(self._get_indices(indices)), "right")
        return [self._parts[place - 1] for place in places.tolist()]
