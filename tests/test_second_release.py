"""All that the second release stored opens whole, and its replays follow from today's rule book."""

import tomllib

import gymnasium
import msgspec
import pytest

from orbital_defense.game.command import COAST, Command
from orbital_defense.game.level import Setup
from orbital_defense.match.match import Match
from orbital_defense.match.modes.survival import share_line
from orbital_defense.match.rerun import TakeOver, is_shipped, saved_run, verify
from orbital_defense.store.level_checks import level_from
from orbital_defense.store.levels import catalogue, find_level
from orbital_defense.store.replay.library import Library
from orbital_defense.store.replay.reader import Replay
from orbital_defense.store.scores import Scores, level_key
from orbital_defense.store.settings import SettingsFile
from orbital_defense.ui.app.career import medal
from tests.second_release import FACTS, REPLAYS, move_in, replay_of

V1 = "orbital_defense.arena.rl:OrbitalDefense-v1"


@pytest.fixture(autouse=True)
def old_home(home):
    move_in(home)


def as_json(value):
    return msgspec.json.decode(msgspec.json.encode(value))


def released_keys(value, facts):
    """A later release may add keys, and must keep the values of the old ones."""
    now = as_json(value)
    return {key: now[key] for key in facts}


@pytest.mark.parametrize("path", REPLAYS, ids=lambda path: path.stem)
def test_each_replay_opens_whole_and_verifies(path):
    replay, facts = Replay(path), FACTS["runs"][path.name]
    assert (replay.damage, released_keys(replay.summary, facts)) == (None, facts)
    verdict = verify(replay)
    assert verdict.verified, verdict.message


def test_the_library_lists_each_run_with_its_name_and_marks():
    entries = Library().entries()
    marks = {x.path.name: {"name": x.name, "kept": x.kept, "best": x.best} for x in entries}
    assert marks == FACTS["library"]
    for filed in entries:
        facts = FACTS["runs"][filed.path.name]
        assert (filed.problem, released_keys(filed.summary, facts)) == (None, facts)


def test_a_replay_of_a_shipped_level_is_still_known_as_one():
    levels = ("school-hound", "lancers", "escort-survey", "versus", "escape-first", "survival")
    assert [x for x in (*levels, "boss-rush") if is_shipped(Replay(replay_of(x)))] == [*levels]


@pytest.mark.parametrize("level", ["escort-survey", "versus", "pack-ordnance"])
def test_a_fight_can_be_taken_over_and_flown_on(level):
    taken = TakeOver(Replay(replay_of(level)), 200, Scores())
    taken.advance()
    assert taken.match.play(taken.match.defender("hold"), 220).ticks == 220
    taken.run.discard()


@pytest.mark.parametrize("slot", ["run", "daily"])
def test_each_saved_run_goes_on_as_it_did_and_the_whole_recording_verifies(slot):
    facts = FACTS["saved"][slot]
    saved, notice = saved_run("survival", daily=slot == "daily")
    assert (saved.setup.seed, [*saved.view.offers]) == (facts["seed"], facts["offers"])
    assert (share_line(saved.replay.header, saved.view), notice) == (facts["line"], None)
    scores = Scores()
    match, run = saved.resume(scores)
    match.pick(facts["offers"][1])
    for _ in range(150):  # until just before the first attacker steers
        match.step(Command((0.0, 0.25), lock=True))
        run.add(match)
    result, then = run.finish().result(), facts["after_150_ticks"]
    assert released_keys(result.summary, then) == then
    verdict = verify(Replay(result.replay))
    assert verdict.verified, verdict.message
    (score,) = scores.top("survival@2", "normal", seed=facts["seed"])
    assert score.score == then["score"]


def test_the_scores_and_medals_are_all_there():
    scores = Scores()
    progress = scores.progress()
    assert progress == FACTS["progress"]
    for contest, rows in FACTS["scores"].items():
        assert [row[:10] for row in as_json(scores.top(*contest.split()))] == rows
    for level_id, medals in FACTS["medals"].items():
        level = find_level(level_id).level
        wins = progress[level_key(level_id, level)]
        assert {difficulty: medal(level, best) for difficulty, best in wins.items()} == medals
    assert scores.take_notice() is None


def test_the_players_own_level_loads_and_keeps_its_scores():
    own = find_level("boss-rush")
    assert catalogue().broken == []
    assert level_key(own.id, own.level) == FACTS["own_level_key"]
    assert FACTS["own_level_key"] in Scores().progress()


def test_each_level_as_released_is_kept_key_for_key_and_under_its_old_score_key():
    for name, facts in FACTS["levels"].items():
        level_id, level, _ = find_level(name)
        keys = {"score_key": level_key(level_id, level), "fingerprint": level_key("copy", level)}
        assert keys == facts


def test_every_setting_and_rebound_key_is_kept(home):
    stored, file = tomllib.loads((home / "settings.toml").read_text()), SettingsFile()
    bindings = stored.pop("bindings")
    del stored["format"]
    assert (file.troubles, released_keys(file.now, stored)) == ([], stored)
    assert released_keys(file.now.bindings, bindings) == bindings


@pytest.mark.parametrize("first_wave", FACTS["offers"])
def test_a_seed_meets_the_offers_that_it_did(first_wave):
    tables = Replay(replay_of("survival")).level_tables()
    tables["run"] |= {"pressure": 0, "first_wave": int(first_wave)}
    for seed, released in enumerate(FACTS["offers"][first_wave]):
        match, met = Match(Setup("quiet", level_from(tables), seed=seed)), []
        while len(met) < len(released):
            if offers := match.step(COAST).offers:
                met.append([*offers])
                match.pick(offers[len(met) % 3])
        assert met == released


@pytest.mark.parametrize("side", ["defender", "attacker"])
def test_the_second_environment_keeps_its_spaces(side):
    env = gymnasium.make(V1, side=side)
    spaces = env.observation_space, env.action_space
    described = [[[*x.shape], x.low.min(), x.high.max(), str(x.dtype)] for x in spaces]
    assert described == FACTS["v1"]["spaces"][side]


def test_the_second_environment_shows_and_pays_what_it_did_through_an_offer():
    env = gymnasium.make(V1, attacker="pd", ticks_per_step=150, difficulty="easy")
    first, *rest = FACTS["v1"]["episode"]
    seen, info = env.reset(seed=5)
    assert (seen.tolist(), info) == (pytest.approx(first["seen"], abs=1e-4), first["info"])
    for step in rest:
        seen, reward, _, _, info = env.step([0, 0, 1, 0, 0, 0, 1])
        assert seen.tolist() == pytest.approx(step["seen"], abs=1e-4)
        assert (reward, info) == (pytest.approx(step["reward"]), pytest.approx(step["info"]))
