"""Trains a defender by PPO in `OrbitalDefense-v1`, and prints how its episodes end as it learns.

pip install ".[train]"
python examples/train_defender.py
orbital-defense play first-light --defender defender.zip
"""

from collections import Counter

import gymnasium
import numpy as np
import torch
from stable_baselines3 import PPO
from stable_baselines3.common.env_util import make_vec_env
from stable_baselines3.common.torch_layers import BaseFeaturesExtractor

ROUNDS, STEPS = 6, 15_000


class Essentials(BaseFeaturesExtractor):
    """A short run cannot sift 249 numbers, so it sees only the slot and one attacker."""

    def __init__(self, observation_space):
        super().__init__(observation_space, features_dim=9)

    def forward(self, seen):
        return torch.cat((3 * seen[:, 13:15], 8 * seen[:, 15:17], seen[:, 26:31]), dim=1)


def make():
    name = "orbital_defense.arena.rl:OrbitalDefense-v1"
    return gymnasium.make(name, level="first-light", ticks_per_step=15)


if __name__ == "__main__":
    torch.set_num_threads(1)
    envs = make_vec_env(make, 8, seed=0, monitor_kwargs={"info_keywords": ("outcome", "tick")})
    settings = {"n_steps": 128, "batch_size": 256, "learning_rate": 1e-3, "gamma": 0.97}
    # The usual noise would empty the tank before anything was learned.
    policy = {"features_extractor_class": Essentials, "log_std_init": -1.5}
    model = PPO("MlpPolicy", envs, policy_kwargs=policy, seed=0, device="cpu", **settings)
    for _ in range(ROUNDS):
        model.learn(STEPS, reset_num_timesteps=False)
        episodes = model.ep_info_buffer
        print(
            f"{model.num_timesteps:>8,} steps: return {np.mean([x['r'] for x in episodes]):5.1f},"
            f" lasting {np.mean([x['tick'] for x in episodes]) / 60:2.0f} s,",
            dict(Counter(x["outcome"] for x in episodes)),
            flush=True,
        )
        episodes.clear()
    model.save("defender.zip")
