"""Trains the `learned` attacker from nothing, by PPO in `OrbitalChase-v0`.

    pip install ".[train]"
    python examples/train_learned.py --seed 1 --out learned.npz

It is never shown a guidance law. It is paid 1 for a capture and 1 for closing the starting range,
and the discount makes sooner better. docs/attackers.md has the results.
"""

import argparse
import time

import gymnasium
import numpy as np
import torch
from gymnasium.spaces import Box
from stable_baselines3 import PPO
from stable_baselines3.common.vec_env import VecEnvWrapper

from orbital_defense.arena.rl import sb3_vec_env
from orbital_defense.guidance.line_of_sight import FEATURES, LineOfSight
from orbital_defense.pilots.attackers.prodigy import LOOK_TICKS

TICKS_PER_STEP = LOOK_TICKS
# `evade` copies an attacker's errors, and so forgives them. `flee` gains from each, `lq` dodges
# late, and `sidestep` never runs. Short chases teach the last second.
CHASES = [
    {"num_envs": 350, "opponent": "evade", "thrust": 1.3, "range": 1200},
    {"num_envs": 100, "opponent": "flee", "thrust": 1.3, "range": 1200},
    {"num_envs": 100, "opponent": "flee", "thrust": 1.3, "range": 400, "seconds": 12},
    {"num_envs": 250, "opponent": "lq", "thrust": 1.3, "range": 1300},
    {"num_envs": 200, "opponent": "sidestep", "thrust": 1.3, "range": 1200},
]
STEPS_PER_UPDATE = 20


class AlongAndAcross(VecEnvWrapper):
    """The policy sees and thrusts in the frame of the line of sight."""

    def __init__(self, envs):
        # An action is a direction for full thrust. The longer it is, the less noise turns it.
        super().__init__(envs, Box(-np.inf, np.inf, (len(FEATURES),)), Box(-100, 100, (2,)))

    def reset(self):
        self.line = line_of_sight(self.venv.reset())
        return self.line.features()

    def step_async(self, actions):
        self.venv.step_async(self.line.thrust(actions)[:, :2])

    def step_wait(self):
        seen, rewards, over, infos = self.venv.step_wait()
        for row in np.flatnonzero(over):
            info = infos[row]
            last = line_of_sight(info["terminal_observation"][None])
            info["terminal_observation"] = last.features()[0]
            if not info["is_success"]:  # it cannot see the clock, so it is not fined for the time
                rewards[row] -= info["reward_outcome"]
            self.endings.append((info["is_success"], info["ticks"] / 60))
        self.line = line_of_sight(seen)
        return self.line.features(), rewards, over, infos


def line_of_sight(seen):
    """An observation opens with the foe's relative position in km and velocity in m/s."""
    relative = np.zeros((len(seen), 6))
    relative[:, :2], relative[:, 3:5] = -1000 * seen[:, :2], -seen[:, 2:4]
    return LineOfSight.of(relative)


def train(seed, steps):
    make = gymnasium.make_vec
    shared = {"ticks_per_step": TICKS_PER_STEP, "fuel": 100, "autoreset_mode": "SameStep"}
    chases = [make("orbital_defense.arena.rl:OrbitalChase-v0", **shared, **x) for x in CHASES]
    envs = AlongAndAcross(sb3_vec_env(*chases))
    envs.endings = []
    model = PPO(
        "MlpPolicy",  # two layers of 64, with tanh
        envs,
        learning_rate=lambda left: 3e-3 * left,
        n_steps=STEPS_PER_UPDATE,
        batch_size=2000,
        n_epochs=5,
        gamma=0.975,
        gae_lambda=0.9,
        policy_kwargs={"log_std_init": -0.5},
        seed=seed,
        device="cpu",
    )

    def report(*_):
        if model.num_timesteps % (15 * STEPS_PER_UPDATE * envs.num_envs) == 0:
            caught, seconds = np.array(envs.endings).T
            print(
                f"{model.num_timesteps:>10,} steps, {time.process_time():4.0f} s of CPU:"
                f" {caught.mean():4.0%} caught, in a mean of {seconds.mean():4.1f} s",
                flush=True,
            )
            envs.endings.clear()
        return True

    return model.learn(steps, callback=report)


def save(model, path):
    """The three layers of the policy, for numpy. The critic is not needed to fly."""
    layers = [*model.policy.mlp_extractor.policy_net[::2], model.policy.action_net]
    arrays = {}
    for depth, layer in enumerate(layers):
        arrays[f"weights{depth}"] = layer.weight.detach().numpy().T
        arrays[f"bias{depth}"] = layer.bias.detach().numpy()
    np.savez(path, **arrays)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--steps", type=int, default=7_500_000)
    parser.add_argument("--out", default="learned.npz")
    arguments = parser.parse_args()
    torch.set_num_threads(1)
    save(train(arguments.seed, arguments.steps), arguments.out)
    print(f"Wrote {arguments.out} after {time.process_time():.0f} s of CPU.")
