import copy
import pickle

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env
from gymnasium.wrappers.vector import NormalizeObservation, RecordEpisodeStatistics

from orbital_defense.arena.testbed.terms import TASKS, Ending
from orbital_defense.errors import BadInput
from tests.duels import flown

CHASE = "orbital_defense.arena.rl:OrbitalChase-v0"
BUSY = {"pack": 3, "debris": 2, "noise": (5, 0.05), "delay_ticks": 2, "seconds": 0.2}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("side", ["attacker", "defender"])
@pytest.mark.parametrize("task", TASKS)
def test_each_side_of_each_task_passes_gymnasiums_checks(task, side):
    check_env(gymnasium.make(CHASE, task=task, side=side, **BUSY).unwrapped, skip_render_check=True)


def test_it_draws_the_chase_as_it_goes():
    env = gymnasium.make(CHASE, render_mode="rgb_array", ticks_per_step=60)
    env.reset(seed=0)
    first = env.render()
    env.step(np.ones(2))
    assert (first.dtype, first.shape[2]) == (np.uint8, 3)
    assert (env.render() != first).any()


def test_a_defender_that_does_nothing_meets_the_encounters_of_duel():
    options = {"noise": (10, 0.1), "debris": 30, "truth": "j2", "space": "3d"}
    envs = gymnasium.make_vec(CHASE, 6, side="defender", opponent="gutman", **options)
    envs.reset(seed=7)
    ends = {}
    while len(ends) < 6:
        *_, terminated, _, info = envs.step(np.zeros((6, 3)))
        for row in np.flatnonzero(terminated & (info["run"] < 6)):
            ends[row] = info["ending"][row], info["ticks"][row]
    duel = flown("gutman", "idle", 6, 7, **options)
    names = [Ending(ending).name.lower() for ending in duel.ending]
    assert [ends[row] for row in range(6)] == list(zip(names, duel.ticks, strict=True))


def test_the_step_after_an_ending_resets_to_the_next_run_and_pays_nothing():
    envs, still = gymnasium.make_vec(CHASE, 2, ticks_per_step=12, **BUSY), np.zeros((2, 3, 2))
    envs.reset(seed=3)
    _, _, terminated, truncated, _ = envs.step(still)
    assert truncated.all() and not terminated.any()
    seen, reward, _, truncated, info = envs.step(still + 1)
    assert not (reward.any() or truncated.any())
    later, _ = gymnasium.make_vec(CHASE, 4, **BUSY).reset(seed=3)
    assert info["run"].tolist() == [2, 3]
    np.testing.assert_array_equal(seen, later[2:])


def test_same_step_autoreset_keeps_the_last_observation():
    usual, same = (
        gymnasium.make_vec(CHASE, 2, seconds=0.05, autoreset_mode=mode)
        for mode in ("NextStep", "SameStep")
    )
    for envs in (usual, same):
        envs.reset(seed=1)
    last, first = (usual.step(np.ones((2, 2)))[0] for _ in range(2))
    seen, *_, info = same.step(np.ones((2, 2)))
    np.testing.assert_array_equal([np.stack(info["final_obs"]), seen], [last, first])


def test_the_reward_is_its_parts_and_gymnasiums_wrappers_add_it_up():
    chase = gymnasium.make_vec(CHASE, 3, opponent="idle", range=200)
    envs, total = RecordEpisodeStatistics(chase), np.zeros(3)
    seen, info = envs.reset(seed=0)
    while "episode" not in info:
        seen, reward, terminated, _, info = envs.step(seen[:, :2] * 50 + seen[:, 2:4] * 5)
        parts = [info[f"reward_{part}"] for part in ("outcome", "approach", "fuel", "shade")]
        assert reward == pytest.approx(sum(parts))
        total += reward
    assert info["episode"]["r"][terminated] == pytest.approx(total[terminated])
    assert info["is_success"][terminated].all() and total[terminated].min() > 1.7
    assert NormalizeObservation(chase).reset(seed=0)[0].shape == seen.shape


def test_the_observation_holds_what_its_names_say():
    envs = gymnasium.make_vec(CHASE, 1, pack=2, debris=9)
    seen = dict(zip(envs.layout.names, envs.reset(seed=2)[0][0, 0], strict=True))
    (defender, own, ally), rocks = (
        envs.batch.motion.craft[..., 0].T,
        envs.batch.motion.debris[..., 0].T,
    )
    rock = min(rocks, key=lambda state: np.linalg.norm(state[:3] - own[:3]))
    states = {"foe": defender - own, "own": own, "other0": ally - own, "debris0": rock - own}
    for name, state in states.items():
        found = [seen[f"{name}_{part}"] for part in ("x", "y", "vx", "vy")]
        assert found == pytest.approx([*state[:2] / 1000, *state[3:5]], abs=1e-5)
    assert (seen["fuel"], seen["foe_fuel"], seen["time_left"]) == (1.5, 3, 1)


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))])
@pytest.mark.parametrize("opponent", ["random", "evade"])
def test_a_copy_in_mid_episode_steps_as_the_original_does(clone, opponent):
    envs, push = gymnasium.make_vec(CHASE, 2, opponent=opponent, **BUSY), np.ones((2, 3, 2))
    envs.reset(seed=0)
    envs.step(push)
    twin = clone(envs)
    for _ in range(8):
        np.testing.assert_array_equal(envs.step(push)[0], twin.step(push)[0])


def test_a_vector_worked_on_in_blocks_steps_as_a_whole_one_does(monkeypatch):
    def flown():
        envs = gymnasium.make_vec(CHASE, 7, **BUSY)
        envs.reset(seed=0)
        envs.action_space.seed(0)
        return [envs.step(envs.action_space.sample())[0] for _ in range(4)]

    whole = flown()
    monkeypatch.setattr("orbital_defense.arrays._BLOCK", 3)
    np.testing.assert_allclose(flown(), whole, atol=1e-6)


def test_a_defender_sees_the_nearest_attacker_first_and_none_that_is_out():
    envs = gymnasium.make_vec(CHASE, 1, side="defender", pack=3)
    envs.reset(seed=0)
    envs.batch.relative[:3, :, 0] = [[0, 0, 0], [900, 100, 500], [0, 0, 0]]
    envs.batch.referee.active[2] = False
    seen = dict(zip(envs.layout.names, envs._observe()[0], strict=True))
    names = "foe_y", "other0_flying", "other0_y", "other1_flying", "other1_y"
    assert [seen[name] for name in names] == pytest.approx([0.5, 1, 0.9, 0, 0])


def test_unseeded_environments_differ():
    assert (gymnasium.make(CHASE).reset()[0] != gymnasium.make(CHASE).reset()[0]).any()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"dealy_ticks": 3}, "delay_ticks"),
        ({"oponent": "hold"}, "opponent"),
        ({"opponent": "block"}, "only --task guard"),
        ({"num_envs": 10**7}, "from 1 to 1,000,000"),
        ({"num_envs": 10**6, "debris": 1000}, "num_envs can be at most"),
    ],
)
def test_bad_options_are_named(options, cause):
    with pytest.raises(BadInput, match=cause):
        gymnasium.make_vec(CHASE, **options)


@pytest.mark.parametrize(
    ("actions", "cause"),
    [([[0, 0], [0, np.nan]], "environment 1's action must be finite"), ([0, 0], r"shape \(2, 2\)")],
)
def test_bad_actions_are_named_and_change_nothing(actions, cause):
    envs = gymnasium.make_vec(CHASE, 2)
    envs.reset(seed=0)
    with pytest.raises(BadInput, match=cause):
        envs.step(actions)
    assert envs.batch.ages == 0
