"""Levels of format 3: a ward beside a boss or a run, and the pools that a run draws on."""

import pytest

from orbital_defense.game.bodies import Kind
from orbital_defense.game.bosses.boss import BossState
from orbital_defense.game.command import COAST
from orbital_defense.game.events import Happening, Outcome
from orbital_defense.game.level import RelativeOrbit, Setup
from orbital_defense.game.rules.boss import BossTable
from orbital_defense.game.rules.run import RunState, RunTable
from orbital_defense.game.rules.ward import WARD_BONUS, WardTable
from orbital_defense.match.match import Match
from orbital_defense.match.recording import Recorder
from orbital_defense.match.rerun import verify
from orbital_defense.orbit import elements_from_state
from orbital_defense.store.levels import read_level
from orbital_defense.store.replay.reader import Replay
from tests.runs import RULES, beat_the_boss, empty_waves, take, to_offers
from tests.scenes import Scene, attacker, level_of, rock
from tests.store.test_levels import faults_in, write
from tests.tapes import Live, facts, saved

WARD = WardTable(orbit=RelativeOrbit(a_e=500), hull=4)
HEAD = 'format = 3\nname = "New"\nshields = {}\nburst = {}\nchain = {}\n'
RUN = f'{HEAD}mode = "survival"\n[run]\n'


def test_a_level_with_a_ward_and_a_boss_is_won_when_the_boss_falls():
    scene = Scene(ward=WARD, boss=BossTable("warden"), **RULES)
    assert list(scene.view.rules) == ["ward", "boss"]
    beat_the_boss(scene)
    assert scene.view.outcome is Outcome.WON
    assert [event.points for event in scene.events(Happening.WARD_SAFE)] == [4 * WARD_BONUS]


def test_it_is_lost_with_the_ward_while_the_boss_lives():
    ward = WardTable(orbit=RelativeOrbit(y_d=900), hull=1)
    scene = Scene(rock(0, 900, at_s=2), ward=ward, boss=BossTable("carrier"), **RULES).play(5)
    assert (scene.view.outcome, BossState.of(scene.view).health) == (Outcome.DESTROYED, 8)


def test_a_boss_is_announced_at_its_time():
    scene = Scene(boss=BossTable("pack", at_s=0.5), **RULES).play(1)
    assert scene.ticks_of(Happening.BOSS) == [30]
    assert [BossState.of(view) is None for view in scene.views[29:31]] == [True, False]


def test_a_boss_that_strikes_a_ward_hurts_it_once_and_flies_on():
    scene = Scene(ward=WardTable(orbit=RelativeOrbit(y_d=600)), boss=BossTable("carrier"), **RULES)
    world = scene.play(3.1).match.world
    world.sky.move(2, world.sky.states[1])
    scene.step(times=20)
    assert (world.body(1).hull, BossState.of(scene.view).health) == (2, 8)


def test_a_ward_and_a_boss_are_recorded_and_verified_together(tmp_path):
    hunter = attacker("gutman", 0, 600, hunts="ward")
    level = level_of(hunter, ward=WARD, boss=BossTable("warden"), **RULES | {"format": 3})
    live = Live(Setup("both", level), most_ticks=450)
    assert live.summary.counts.keys() >= {"ward_hit", "tell"}
    replay = Replay(saved(tmp_path, live.content))
    assert [replay.view_at(view.tick).rules for view in live.views] == [x.rules for x in live.views]
    assert verify(replay).verified


def test_a_boss_in_a_run_with_a_ward_is_three_rules_and_the_ward_keeps_its_path(tmp_path):
    run = RunTable(pressure=0, first_wave=5, orbits=("far",))
    scene = Scene(ward=WARD, run=run, **RULES)
    assert list(scene.view.rules) == ["ward", "boss", "run"]
    with Recorder(scene.match, tmp_path / "run.odr", "script") as recorder:
        step = scene.match.step
        scene.match.step = lambda command: (step(command), recorder.add(scene.match))[0]
        assert beat_the_boss(scene) == ("far",)
        view = take(scene, "far").step(times=5).view
    (row,) = view.roster.rows_of(Kind.WARD)
    x_d, y_d, a_e, *_ = elements_from_state(view.states[row], view.conditions.n)
    assert (x_d, y_d, a_e) == pytest.approx((0, 0, 500), abs=0.1)
    assert facts(Replay(tmp_path / "run.odr").view_at(view.tick)) == facts(view)


def test_a_run_draws_only_on_its_pools():
    pools = {"upgrades": ("ram", "lens", "tank"), "themes": ("pincer",), "bosses": ("carrier",)}
    scene = empty_waves(first_wave=4, **pools)
    assert RunState.of(scene.view).theme == "pincer"
    assert set(to_offers(scene)) == {"ram", "lens", "refit"}  # the tank comes after wave 6
    assert BossState.of(take(scene, "ram").view).id == "carrier"


def test_with_no_orbit_to_offer_a_boss_pays_an_upgrade():
    offers = beat_the_boss(empty_waves(first_wave=5, orbits=()))
    assert len(set(offers) & set(RunTable().upgrades)) == 3


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        (
            f"{RUN}upgrades = ['miror']",
            "run.upgrades: unknown upgrade 'miror'. Did you mean 'mirror'?",
        ),
        (f"{RUN}bosses = ['carier']", "run.bosses: unknown boss 'carier'. Did you mean 'carrier'?"),
        (f"{RUN}orbits = ['hihg']", "run.orbits: unknown orbit 'hihg'. Did you mean 'high'?"),
        (f"{RUN}themes = ['strom']", "run.themes: unknown theme 'strom'. Did you mean 'storm'?"),
        (f"{HEAD}boss.id = 'pakc'", "boss.id: unknown boss 'pakc'. Did you mean 'pack'?"),
        (f"{HEAD}boss.id = 'x'", "boss.id: unknown boss 'x'. Valid: auger, carrier, dreadnought,"),
        (f"{RUN}bosses = []", "run.bosses: expected at least one name"),
        (f"{RUN}orbits = ['low', 'LOW']", "run.orbits: names 'low' more than once"),
        (f"{RUN}[boss]\nid = 'pack'", "boss: has no place beside [run], which sets that itself"),
        (f"{HEAD}duration_s = 9\nboss.id = 'pack'", "duration_s: has no place beside [boss]"),
        (
            f"{HEAD}boss.id = 'pack'".replace("3", "2"),
            "boss: is not in level format 2. Write format = 3",
        ),
        (f"{RUN}orbits = ['low']".replace("3", "2"), "run.orbits: is not in level format 2. Write"),
    ],
)
def test_a_name_or_a_table_that_does_not_fit_is_named_with_its_key(tmp_path, text, fault):
    (found,) = faults_in(tmp_path, text)
    assert found.startswith(fault)


def test_the_name_on_a_card_works_wherever_its_id_does(tmp_path):
    text = f"{RUN}start = ['Mirror', 'long lens', 'COOK-OFF']\nbosses = ['The High Warden']"
    level = read_level(write(tmp_path / "named.toml", text))
    assert (level.run.start, level.run.bosses) == (("mirror", "lens", "cookoff"), ("warden",))
    assert Match(Setup("named", level)).step(COAST).defender.build == level.run.start
