import copy
import pickle

import gymnasium
import numpy as np
import pygame
import pytest
from gymnasium.utils.env_checker import check_env
from gymnasium.wrappers.vector import NormalizeReward, RecordEpisodeStatistics
from msgspec.structs import replace

from orbital_defense.arena.make_views import defender_view
from orbital_defense.arena.policies import LAWS, OFFERS, V1_VECTORS
from orbital_defense.errors import BadInput
from orbital_defense.game.rules.run import RunTable
from orbital_defense.game.tuning import BREEDS
from orbital_defense.match.rerun import verify
from orbital_defense.store.replay.reader import Replay
from tests.arena.zoo import check_parallel, parallel_env, parallel_env_v1
from tests.match.bots import INTERCEPTOR, quiet_run, short_level
from tests.scenes import Scene

V0, V1 = (f"orbital_defense.arena.rl:OrbitalDefense-v{number}" for number in (0, 1))
CLONES = copy.deepcopy, lambda env: pickle.loads(pickle.dumps(env))
NOTHING = np.zeros(7)


@pytest.fixture
def level(tmp_path):
    return str(short_level(tmp_path))


def steps(env, action, most=10**6):
    for _ in range(most):
        yield (step := env.step(action))
        if step[2] or step[3]:
            return


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("side", ["attacker", "defender"])
def test_each_side_passes_gymnasiums_checks(level, side):
    check_env(gymnasium.make(V1, level=level, side=side).unwrapped, skip_render_check=True)


@pytest.mark.filterwarnings("error")
def test_both_sides_pass_pettingzoos_checks_and_have_a_state(level):
    check_parallel(parallel_env_v1, level)
    env = parallel_env_v1(level)
    env.reset(seed=0)
    assert env.state_space.contains(env.state())


def test_every_released_law_and_offer_has_a_place_of_its_own_in_the_observation():
    assert set(BREEDS) - set(LAWS) == {"flock"}  # which came later, and reads as "other"
    assert {*RunTable().upgrades, *RunTable().orbits} <= set(OFFERS)


def test_an_upgrade_that_came_later_reads_as_other_and_moves_nothing_else():
    view = defender_view(Scene().view)
    plain = V1_VECTORS["defender"].observation(view, ())
    later = V1_VECTORS["defender"].observation(replace(view, build=("warp",)), ("blink",))
    assert plain.shape == later.shape == (249,)
    assert np.flatnonzero(later != plain).tolist() == [248 - len(OFFERS), 248]


@pytest.mark.parametrize("clone", CLONES)
@pytest.mark.parametrize(
    ("name", "options"),
    [
        (V0, {}),
        (V1, {}),
        (V1, {"level": "escort-relay"}),
        (V1, {"level": "lancers", "side": "attacker", "defender": "veteran"}),
        (V1, {"level": "lancers", "attacker": INTERCEPTOR}),
    ],
)
def test_a_copy_in_mid_episode_steps_as_the_original_does(clone, name, options):
    env = gymnasium.make(name, ticks_per_step=20, **options)
    env.reset(seed=1)
    action = np.full(env.action_space.shape, 0.4)
    list(steps(env, action, 10))
    twin = clone(env)
    for ours, theirs in zip(steps(env, action, 12), steps(twin, action, 12), strict=True):
        np.testing.assert_array_equal(ours[0], theirs[0])
        assert ours[1:] == theirs[1:]
    env.close()
    twin.close()


@pytest.mark.parametrize("make", [parallel_env, parallel_env_v1])
def test_unseeded_copies_play_different_skies_and_seeded_ones_the_same(level, make):
    env = make(level)
    first, second = (clone(env).reset()[1]["defender"]["seed"] for clone in CLONES)
    assert first != second
    env.reset(seed=3)
    first, second = (clone(env).step({})[0]["defender"] for clone in CLONES)
    np.testing.assert_array_equal(first, second)


def test_it_draws_after_something_else_has_quit_pygame(level):
    env = gymnasium.make(V1, level=level, render_mode="rgb_array")
    env.reset(seed=0)
    env.render()
    pygame.quit()
    env.step(NOTHING)
    assert env.render().shape == (360, 640, 3)


def test_numpys_numbers_are_numbers_and_a_misspelt_reset_option_is_named(level):
    env = gymnasium.make(V1, level=level, ticks_per_step=np.int64(5))
    env.reset(seed=0)
    assert env.step(NOTHING)[4]["tick"] == 5
    with pytest.raises(BadInput, match=r"'recrod'.*record"):
        env.reset(options={"recrod": "x.odr"})


def test_a_vector_of_them_records_a_file_each_under_gymnasiums_wrappers(level, tmp_path):
    envs = NormalizeReward(RecordEpisodeStatistics(gymnasium.make_vec(V1, 3, level=level)))
    envs.reset(seed=0, options={"record": tmp_path / "run.odr"})
    ended = sum(envs.step(np.zeros((3, 7)))[4].get("_episode", np.zeros(3)) for _ in range(60))
    envs.close()
    replays = [Replay(path) for path in tmp_path.glob("run*.odr")]
    assert ended.all() and sorted(replay.header.seed for replay in replays) == [0, 1, 2]
    assert all(verify(replay).verified for replay in replays)


@pytest.mark.parametrize(
    ("action", "outcome"), [(NOTHING, "destroyed"), (np.eye(7)[1], "stranded")]
)
def test_losing_either_way_costs_more_than_playing_on_ever_can(action, outcome):
    env = gymnasium.make(V1, level="lancers", attacker="gutman" if outcome == "destroyed" else "pd")
    env.reset(seed=0)
    *before, (_, last, _, _, info) = steps(env, action)
    parts = [value for key, value in info.items() if key.startswith("reward_")]
    assert info["outcome"] == outcome and last == pytest.approx(sum(parts))
    assert last < -5
    slot = [step[4]["reward_slot"] for step in before]
    rest = np.array([step[1] for step in before]) - slot
    assert np.minimum(rest, 0).sum() > -4  # the hull and the link
    assert np.cumsum(slot).min() > -2.5 - 1e-9
    assert sum(slot) + info["reward_slot"] == pytest.approx(-2.5)  # the loss takes what is left


def test_an_action_bursts_and_picks(tmp_path):
    env = gymnasium.make(V1, level=str(quiet_run(tmp_path)))
    env.reset(seed=1)
    env.step(np.eye(7)[0] + np.eye(7)[5])
    match = env.unwrapped._episodes.match
    assert match.world.summary().bursts == 1
    while not match.view.offers:
        seen = env.step(NOTHING)[0]
    offers = match.view.offers
    assert [seen[-len(OFFERS) :][OFFERS.index(x)] for x in offers] == pytest.approx(
        [1 / 3, 2 / 3, 1]
    )
    env.step(np.eye(7)[6])
    assert match.view.defender.build == offers[2:]


@pytest.mark.parametrize(("stand_in", "outcome"), [(True, "destroyed"), (False, "won")])
def test_a_seat_is_not_paid_for_the_stand_ins_hits_and_that_can_be_turned_off(
    tmp_path, stand_in, outcome
):
    level = tmp_path / "two.toml"
    craft = "[[attackers]]\nposition = [0, {}]\n"
    head = 'format = 1\nname = "Two"\nduration_s = 6\ndefender.hull = 1\n'
    level.write_text(head + craft.format(2000) + craft.format(400))
    env, paid = parallel_env_v1(str(level), seats=1, stand_in=stand_in), 0
    env.reset(seed=0)
    while env.agents:
        info = env.step({})[4]
        paid += info["attacker_0"]["reward_hit"]
    assert (info["defender"]["outcome"], paid) == (outcome, 0)
