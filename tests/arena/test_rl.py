import subprocess
import sys
from types import SimpleNamespace

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env

from orbital_defense.arena import rl
from orbital_defense.errors import BadInput
from orbital_defense.match.match import Match
from orbital_defense.match.rerun import verify
from orbital_defense.match.setup import setup_named
from orbital_defense.store.replay.reader import Replay
from tests.arena.zoo import check_parallel, parallel_env
from tests.match.bots import SHORT_LEVEL, short_level

NOTHING, LOCK = np.zeros(5), np.array([0, 0, 1, 0, 0])


@pytest.fixture
def level(tmp_path):
    return str(short_level(tmp_path))


def episode(env, action, **reset):
    env.reset(**reset)
    total, over = 0.0, False
    while not over:
        _, reward, over, _, info = env.step(action)
        total += reward
    return total, info


@pytest.mark.filterwarnings("error", "ignore:.*OrbitalDefense-v0 is out of date")
def test_the_defenders_environment_passes_gymnasiums_checks(level):
    check_env(gymnasium.make("OrbitalDefense-v0", level=level).unwrapped)


@pytest.mark.filterwarnings("error")
def test_the_parallel_environment_passes_pettingzoos_checks(level):
    check_parallel(parallel_env, level)


def test_an_episode_is_the_match_with_that_seed_and_leaves_a_replay(level, tmp_path):
    env, path = gymnasium.make("OrbitalDefense-v0", level=level, attacker="gutman"), tmp_path / "r"
    total, info = episode(env, NOTHING, seed=4, options={"record": path})
    match = Match(setup_named(level, "normal", "gutman", 4))
    summary = match.play(match.defender("idle"))
    assert (info["outcome"], info["tick"]) == ("destroyed", summary.ticks)
    assert total == pytest.approx(summary.score / 1000 - 1)
    assert Replay(path).summary == summary
    assert episode(env, LOCK, seed=4)[1]["outcome"] == "won"


def test_a_seat_flies_one_craft_after_another_and_the_replay_verifies(tmp_path):
    path = tmp_path / "two.toml"
    path.write_text(SHORT_LEVEL + "fuel = 0.5\n[[attackers]]\nat_s = 1\nposition = [0, -900]")
    env = parallel_env(str(path), seats=2)
    env.reset(seed=0, options={"record": tmp_path / "r"})
    seated = []
    while env.agents:
        seen, rewards, *_ = env.step({"attacker_0": np.array([1.0, 0.0])})
        assert rewards["attacker_1"] == -rewards["defender"]
        assert not seen["attacker_1"].any()
        seated.append(seen["attacker_0"][0])
    assert np.flatnonzero(np.diff(seated)).size == 2  # the first runs dry, and the second comes
    replay = Replay(tmp_path / "r")
    assert replay.commands_from(100)[4].thrust == (1, 0)
    assert verify(replay).verified


def test_both_environments_draw_the_match(level):
    alone = gymnasium.make("OrbitalDefense-v0", level=level, render_mode="rgb_array")
    for env, action in ((alone, LOCK), (parallel_env(level, render_mode="rgb_array"), {})):
        env.reset(seed=0)
        first = env.render()
        env.step(action)
        assert (first.shape, first.dtype) == ((360, 640, 3), np.uint8)
        assert (env.render() != first).any()


@pytest.mark.parametrize("action", [[0, np.nan, 0, 0, 0], [0, 0], "up"])
def test_a_bad_action_is_named(level, action):
    env = gymnasium.make("OrbitalDefense-v0", level=level).unwrapped
    env.reset()
    with pytest.raises(BadInput, match="an action must be"):
        env.step(action)


def test_training_without_pictures_never_imports_pygame():
    script = (
        "import sys, gymnasium;"
        "env = gymnasium.make('orbital_defense.arena.rl:OrbitalDefense-v0', attacker='pd');"
        "env.reset(); env.step(env.action_space.sample()); print('pygame' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "False"


def test_a_numpy_integer_is_a_seed_and_one_out_of_range_is_refused(level):
    env = parallel_env(level=level)
    assert env.reset(seed=np.int64(3))[1]["defender"]["seed"] == 3
    with pytest.raises(BadInput, match="seed"):
        env.reset(seed=2**63)


def test_where_pettingzoo_cannot_be_installed_the_error_says_so(monkeypatch):
    monkeypatch.setitem(sys.modules, "pettingzoo", None)
    monkeypatch.setattr(rl, "sys", SimpleNamespace(version_info=(3, 15)))
    with pytest.raises(BadInput, match=r"only before Python 3\.15"):
        rl.parallel_env()
