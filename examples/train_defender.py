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

ROUNDS, STEPS = 6, 20_000


def make():
    name = "orbital_defense.arena.rl:OrbitalDefense-v1"
    return gymnasium.make(name, level="first-light", ticks_per_step=15)


if __name__ == "__main__":
    torch.set_num_threads(1)
    envs = make_vec_env(make, 8, seed=0, monitor_kwargs={"info_keywords": ("outcome", "tick")})
    model = PPO("MlpPolicy", envs, n_steps=256, batch_size=256, gamma=0.98, seed=0, device="cpu")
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
