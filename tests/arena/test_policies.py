"""A policy must fly as a pilot just as it did in its environment."""

import json
import runpy

import gymnasium
import pytest

from tests.cli.terminal import run
from tests.match.bots import quiet_run, short_level
from tests.policies import CHASE, same_in_duel, same_in_sim

POLICY = """
import numpy as np
from orbital_defense.arena import PolicyPilot

def act(seen):
    mixer = np.random.default_rng(0).normal(size=({actions}, len(seen)))
    return np.sin(3 * mixer @ seen).astype(np.float32)

Mine = PolicyPilot(act, {arguments})
"""


def policy(folder, actions, arguments):
    """A pilot's name, and its function, which depends on all that it sees."""
    path = folder / "mine.py"
    path.write_text(POLICY.format(actions=actions, arguments=arguments))
    return f"{path}:Mine", runpy.run_path(str(path))["act"]


@pytest.mark.parametrize("side", ["attacker", "defender"])
def test_a_function_from_the_chase_flies_the_same_encounter_in_duel(tmp_path, side):
    options = {"debris": 2, "space": "3d", "seconds": 2}
    name, act = policy(tmp_path, 3, f"'OrbitalChase-v0', 6, **{options}")
    env = gymnasium.make(CHASE, side=side, ticks_per_step=6, noise=(3, 0.03), **options)
    same_in_duel(
        env, act, name, side, "--noise=3,0.03", *(f"--{x}={y}" for x, y in options.items())
    )


@pytest.mark.parametrize(
    ("version", "actions", "level"),
    [("v0", 5, short_level), ("v1", 7, short_level), ("v1", 7, quiet_run)],
)
def test_a_function_from_the_whole_game_flies_the_same_match_in_sim(
    tmp_path, version, actions, level
):
    name, act = policy(tmp_path, actions, f"'OrbitalDefense-{version}', 7")
    level = str(level(tmp_path))
    env = gymnasium.make(
        f"orbital_defense.arena.rl:OrbitalDefense-{version}", level=level, ticks_per_step=7
    )
    same_in_sim(env, act, level, "--defender", name)


def test_an_attacker_from_the_whole_game_does_too(tmp_path):
    (name, act), level = policy(tmp_path, 2, "'OrbitalDefense-v1'"), str(short_level(tmp_path))
    env = gymnasium.make("orbital_defense.arena.rl:OrbitalDefense-v1", level=level, side="attacker")
    same_in_sim(env, act, level, "--attacker", name, "--defender", "novice")


def test_a_chaser_flies_in_a_level(tmp_path):
    path = tmp_path / "mine.py"
    path.write_text(
        "from orbital_defense.arena import PolicyPilot\n"
        "Mine = PolicyPilot(lambda x: 20 * x[:2] + 3 * x[2:4], 'OrbitalChase-v0')"
    )
    ran = run("sim", "hounds", "--attacker", f"{path}:Mine", "--defender", "hold", "--json")
    assert json.loads(ran.out)["outcome"] == "destroyed"


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("gone.zip", None, "there is no file"),
        ("cut.zip", b"PK\x03\x04", "cut.zip: the file is damaged.*maps (11,) to (2,)"),
    ],
)
def test_a_file_that_is_missing_or_damaged_is_refused_before_the_match(
    tmp_path, name, content, cause
):
    if content:
        (tmp_path / name).write_bytes(content)
    status, out, err = run("sim", "hounds", "--attacker", tmp_path / name)
    assert (status, out) == (2, "")
    assert all(part in " ".join(err.split()) for part in cause.split(".*"))


def test_a_function_that_gives_the_wrong_shape_forfeits_with_the_right_one(tmp_path):
    name, _ = policy(tmp_path, 5, "'OrbitalChase-v0'")
    assert "not numbers of shape (2,)" in run("duel", "--attacker", name, "--runs", 1).err
