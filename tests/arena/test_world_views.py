"""What users' pilots see of a goal, the asteroid and the air, and what `sim` says of the goal."""

import json

import pytest

from orbital_defense.arena.make_views import defender_view
from orbital_defense.game.events import Happening
from orbital_defense.game.goals.goal import Cargo
from orbital_defense.game.level import Setup
from orbital_defense.game.rules.air import AirTable
from orbital_defense.game.rules.goal import GoalTable
from orbital_defense.match.match import Match
from tests.cli.terminal import run
from tests.match.bots import bot
from tests.scenes import Scene, level_of

LEVEL = """format = 3
name = "Seen"
body = "moon"
asteroid = {}
air = { density = 1e-9 }
goal = { kind = "gates", each_s = 0.1, gates = [{ position = [0, 900] }, { position = [0, -900] }] }
"""


def test_a_plain_level_shows_none_of_them():
    view = defender_view(Scene().view)
    assert (view.goal, view.asteroid, view.air, view.craft) == (None, None, None, "sentinel")
    assert view.allies == view.solids == view.gates == view.cargo == ()


def test_a_pilot_in_its_own_process_sees_them_and_sim_gives_the_progress(tmp_path):
    (level := tmp_path / "seen.toml").write_text(LEVEL, "utf-8")
    checks = (
        "assert (view.goal.kind, view.goal.needed) == ('gates', 2)",
        "assert view.goal.ticks_left == 6 - view.tick",
        "assert round(view.asteroid.gm, 3) == 34.073 and view.air.density == 1e-9",
        "assert [(x.id, x.harmless) for x in view.solids] == [(view.asteroid.id, False)]",
        "assert [round(x.state[1], -2) for x in view.gates] == [900, -900]",
        "return Command()",
    )
    status, out, err = run("sim", level, "--defender", bot(tmp_path, "; ".join(checks)), "--json")
    assert (status, json.loads(out)["outcome"]) == (0, "failed"), err
    assert json.loads(out)["goal"] == {"kind": "gates", "done": 0, "needed": 2, "failure": "missed"}
    assert "gates, 0 of 2 (failed: missed)" in run("sim", level).out


def test_the_air_in_a_view_foretells_a_gust_and_gives_its_drag():
    scene = Scene(format=3, body="mars", air=AirTable(0, 5e-9, gust_s=1, calm_s=3), drag=0.02)
    assert defender_view(scene.view).air.gust is None
    assert defender_view(scene.play(9, until=Happening.GUST_WARNING).view).air.gust == (120, 180)
    seen = defender_view(scene.step(times=120).view)
    slowing = 0.5 * seen.air.density * seen.air.speed**2 * seen.me.drag * seen.tick_orbit_s
    assert scene.step().view.own_state[4] == pytest.approx(-slowing, rel=1e-3) and slowing


def test_each_defender_sees_the_other_and_only_its_own_tow():
    goal = GoalTable("salvage", cargo=(Cargo(position=(0, -180)),))
    match = Match(Setup("two", level_of(format=3, goal=goal), craft=("sentinel",) * 2))
    view = match.world.step({})
    first, second = (defender_view(view.seen_from(seat)) for seat in (0, 1))
    assert ([x.id for x in first.allies], [x.id for x in second.allies]) == ([1], [0])
    assert (first.goal.towing, second.goal.towing) == (first.cargo[0].id, None)
