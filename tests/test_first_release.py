"""All that the first release stored opens whole, and its replays follow from today's rule book."""

import tomllib

import gymnasium
import msgspec
import pytest

from orbital_defense.errors import BadInput
from orbital_defense.game import tuning
from orbital_defense.match.rerun import TakeOver, verify
from orbital_defense.store.levels import catalogue, find_level
from orbital_defense.store.replay.library import Library
from orbital_defense.store.replay.reader import Replay
from orbital_defense.store.scores import Scores, level_key
from orbital_defense.store.settings import SettingsFile
from tests import released
from tests.arena.zoo import parallel_env


@pytest.fixture(autouse=True)
def old_home(home):
    released.move_in(home)


@pytest.mark.parametrize("path", released.REPLAYS, ids=lambda path: path.stem)
def test_each_replay_verifies(path):
    replay = Replay(path)
    assert replay.damage is None
    assert verify(replay).verified, verify(replay).message


def test_a_rule_that_drifts_under_the_same_version_is_caught(monkeypatch):
    monkeypatch.setattr(tuning, "COOLING", tuning.COOLING * 1.01)
    monkeypatch.setattr(tuning, "SUN_CHARGE", tuning.SUN_CHARGE * 1.01)
    assert not verify(Replay(released.replay_of("school-hound"))).verified


def test_the_library_lists_each_run_as_it_ended_and_as_its_levels_best():
    entries = Library().entries()
    assert {filed.path.name for filed in entries} == released.FACTS["runs"].keys()
    for filed in entries:
        assert (filed.best, filed.problem) == (True, None)
        summary = msgspec.to_builtins(filed.summary)
        assert summary.items() >= released.FACTS["runs"][filed.path.name].items()


@pytest.mark.parametrize("level", ["lancers", "survival", "school-hound", "escape-stand"])
def test_each_fight_can_be_taken_over_and_flown_on(level):
    replay = Replay(released.replay_of(level))
    taken = TakeOver(replay, 300, Scores())
    taken.advance()
    assert taken.match.view.score == replay.view_at(300).score
    assert taken.match.play(taken.match.defender("hold"), 330).ticks == 330
    taken.run.discard()


def test_the_scores_are_all_there():
    scores = Scores()
    assert scores.progress() == released.FACTS["progress"]
    assert [score.score for score in scores.top("survival", "normal")] == [21606]
    assert scores.take_notice() is None


def test_the_players_own_level_loads_and_keeps_its_scores():
    own = find_level("close-pass")
    assert catalogue().broken == []
    assert level_key(own.id, own.level) in Scores().progress()


def test_each_level_as_released_is_kept_key_for_key_and_under_its_old_score_key():
    for level_id, fingerprint in released.FACTS["level_fingerprints"].items():
        level = find_level(f"{level_id}@1").level
        assert (level_key("copy", level), level_key(level_id, level)) == (fingerprint, level_id)


def test_a_rebuilt_level_keeps_its_id_and_has_a_table_of_its_own():
    assert level_key("hounds", find_level("hounds").level) == "hounds@2"
    assert find_level("hounds") == find_level("Hounds@2") != find_level("hounds@1")
    assert Scores().top("hounds@2", "normal") == []
    with pytest.raises(BadInput, match="Valid: hounds@1, hounds@2"):
        find_level("hounds@3")


def test_the_learning_environments_play_the_levels_as_released(tmp_path):
    env = gymnasium.make("orbital_defense.arena.rl:OrbitalDefense-v0", level="hounds")
    env.reset(seed=3)
    over = False
    while not over:
        _, _, over, _, info = env.step([0, 0, 1, 0, 0])
    assert info == released.FACTS["hounds_episode_on_the_lock"]

    def level_played(env):
        env.reset(seed=0, options={"record": tmp_path / "episode.odr"})
        env.close()
        return Replay(tmp_path / "episode.odr").header.level_key

    assert level_played(gymnasium.make("OrbitalDefense-v0")) == "survival"
    assert level_played(parallel_env()) == "survival"
    assert level_played(parallel_env("Siege")) == "siege"
    assert level_played(parallel_env("siege@2")) == "siege@2"


def test_every_setting_and_rebound_key_is_kept(home):
    stored = tomllib.loads((home / "settings.toml").read_text())
    file = SettingsFile()
    now = msgspec.json.decode(msgspec.json.encode(file.now))
    assert file.troubles == []
    assert now.pop("bindings").items() >= stored.pop("bindings").items()
    del stored["format"]
    assert now.items() >= stored.items()
