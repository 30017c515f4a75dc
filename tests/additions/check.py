"""Run by `test_additions.py`, in a copy of the game that has this folder's files added."""

import pygame
import pytest
from orbital_defense.game.rules.toll import TollState

from orbital_defense.game.bosses.boss import BossState
from orbital_defense.game.command import COAST, Command
from orbital_defense.game.level import Setup
from orbital_defense.match.match import Match
from orbital_defense.match.rerun import verify
from orbital_defense.store.level_checks import level_from
from orbital_defense.store.levels import find_level
from orbital_defense.store.replay.reader import Replay
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.stage import Stage
from tests.tapes import Live, edited, rewrite, saved

KICK = Command((1.0, 0.0), burst=True)


def run_of(**keys):
    rules = {"shields": {}, "burst": {}, "chain": {}, "run": {"pressure": 0, **keys}}
    return Setup("run", level_from({"format": 3, "name": "Run", "mode": "survival", **rules}))


def pixels(view):
    canvas = Canvas(pygame.Surface((320, 180)))
    canvas.dust = 0
    Stage(view).draw(canvas, frame=canvas.rect)
    return pygame.surfarray.array3d(canvas.surface)


@pytest.fixture(autouse=True)
def fonts():
    pygame.font.init()


def test_the_upgrade_is_offered_where_a_level_names_it_and_its_kit_is_recorded(tmp_path):
    live = Live(run_of(upgrades=["Heavy Ballast"]), lambda view: KICK, 130)
    assert next(view.offers for view in live.views if view.offers) == ("ballast", "refit")
    replay = Replay(saved(tmp_path, live.content))
    assert replay.view_at(130).defender.kit == {"ballast": 1}
    assert verify(replay).verified
    assert pixels(replay.view_at(130)).any()


def test_the_boss_comes_only_where_a_level_names_it():
    def boss(**keys):
        return BossState.of(Match(run_of(**keys)).step(COAST)).id

    assert [boss(first_wave=wave) for wave in (5, 20)] == ["warden", "warden"]
    assert boss(first_wave=10, bosses=["pack", "adder"]) == "adder"


def test_the_rule_has_a_level_key_a_state_a_part_of_the_replay_and_a_layer(tmp_path):
    live = Live(Setup("toll", find_level("toll").level), lambda view: KICK)
    replay = Replay(saved(tmp_path, live.content))
    assert (replay.summary.outcome, replay.summary.bursts) == ("won", 3)
    for tick, owed in ((110, 1), (0, 3), (30, 2)):
        view = replay.view_at(tick)
        assert TollState.of(view) == TollState(owed)
        assert (pixels(view) == (255, 0, 255)).all(axis=2).any(axis=1).sum() == round(
            10 * owed * Canvas(pygame.Surface((320, 180))).unit
        )
    assert verify(replay).verified

    def forge(stretch):
        rewrite(stretch.rules, "toll", lambda row, state: {"owed": 7} if row == 40 else state)

    verdict = verify(Replay(saved(tmp_path, edited(live.content, 2, forge))))
    assert verdict.message == "Tick 40 is the first that differs, in its toll."


def test_the_craft_flies_its_own_way_and_is_recorded_and_drawn(tmp_path):
    level = find_level("toll").level
    live = Live(Setup("toll", level, craft=("flea",)), lambda view: KICK, 50)
    replay = Replay(saved(tmp_path, live.content))
    assert [tick for tick in range(51) if replay.view_at(tick).accels.any()] == [1]
    assert replay.commands_from(20) == {0: KICK}
    assert verify(replay).verified
    assert (pixels(replay.view_at(0)) != pixels(Match(Setup("toll", level)).view)).any()
