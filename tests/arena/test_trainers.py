"""With the clients that people train with. These need the `test-training` extra."""

import re

import gymnasium
import numpy as np
import pytest

from orbital_defense.arena import rl
from tests.cli.terminal import run
from tests.match.bots import short_level
from tests.policies import CHASE, same_in_duel, same_in_sim

sb3, torch, supersuit, _ = (
    pytest.importorskip(name, reason="it needs the test-training extra")
    for name in ("stable_baselines3", "torch", "supersuit", "onnxruntime")
)

V1 = "orbital_defense.arena.rl:OrbitalDefense-v1"


def trained(env):
    return sb3.PPO(
        "MlpPolicy", env, n_steps=16, batch_size=16, n_epochs=1, seed=0, device="cpu"
    ).learn(32)


def acting(model):
    return lambda seen: model.predict(seen, deterministic=True)[0]


def as_onnx(model, path):
    policy = model.policy
    network = torch.nn.Sequential(policy.mlp_extractor.policy_net, policy.action_net).eval()
    example = torch.zeros(1, *model.observation_space.shape)
    torch.onnx.export(network, (example,), path, external_data=False, verbose=False)
    return path


@pytest.fixture(scope="module")
def chaser(tmp_path_factory):
    envs = gymnasium.make_vec(CHASE, 2, ticks_per_step=6, seconds=2, autoreset_mode="SameStep")
    model, path = trained(rl.sb3_vec_env(envs)), tmp_path_factory.mktemp("chaser") / "chaser.zip"
    model.save(path)
    return model, path


def test_a_stable_baselines_file_knows_its_environment_and_flies_the_same_chase(chaser):
    env = gymnasium.make(CHASE, ticks_per_step=6, seconds=2)
    same_in_duel(env, acting(chaser[0]), chaser[1], "attacker", "--seconds=2")


def test_an_onnx_file_flies_the_same_chase(chaser, tmp_path):
    name = f"{as_onnx(chaser[0], tmp_path / 'chaser.onnx')}(ticks_per_step=6, seconds=2)"
    env = gymnasium.make(CHASE, ticks_per_step=6, seconds=2)
    same_in_duel(env, acting(chaser[0]), name, "attacker", "--seconds=2")


@pytest.mark.parametrize("side", ["attacker", "defender"])
def test_either_side_of_the_whole_game_trains_and_then_flies_the_same_match(tmp_path, side):
    from stable_baselines3.common.env_checker import check_env

    level = str(short_level(tmp_path))
    check_env(env := gymnasium.make(V1, level=level, side=side))
    (model := trained(env)).save(tmp_path / "mine.zip")
    pilots = {"defender": "novice", side: tmp_path / "mine.zip"}
    same_in_sim(env, acting(model), level, *(f"--{x}={y}" for x, y in pilots.items()))


def test_a_file_for_the_other_side_or_of_another_shape_is_refused_with_the_shape(chaser, tmp_path):
    wrong = as_onnx(trained(gymnasium.make("Pendulum-v1")), tmp_path / "pendulum.onnx")
    for side, file, cause in (
        (
            "defender",
            chaser[1],
            r"chaser.zip: it was trained as the attacker.*maps \(249,\) to \(7,\)",
        ),
        ("attacker", wrong, r"pendulum.onnx: it maps \(3,\) to \(1,\).*maps \(11,\) to \(2,\)"),
    ):
        status, out, err = run("sim", "hounds", f"--{side}", file)
        assert (status, out) == (2, "") and re.search(cause, " ".join(err.split()))


def test_supersuits_copies_play_different_skies_and_stable_baselines_trains_on_them(tmp_path):
    env = rl.parallel_env_v1(str(short_level(tmp_path)), seats=1)
    env = supersuit.pad_action_space_v0(supersuit.pad_observations_v0(env))
    envs = supersuit.concat_vec_envs_v1(
        supersuit.pettingzoo_env_to_vec_env_v1(env), 3, base_class="stable_baselines3"
    )
    assert len(np.unique(envs.reset()[::2], axis=0)) == 3
    assert (
        sb3.PPO("MlpPolicy", envs, n_steps=64, n_epochs=1, device="cpu").learn(1).num_timesteps
        == 384
    )
