"""The planets, the asteroid and the air, against independent values and integrations."""

import csv
import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from orbital_defense.game import tuning
from orbital_defense.game.bodies import Kind
from orbital_defense.game.clock import TICK_ORBIT_S, ticks
from orbital_defense.game.command import Command
from orbital_defense.game.events import Happening
from orbital_defense.game.level import Depot, Setup
from orbital_defense.game.rules.air import AirState, AirTable
from orbital_defense.game.rules.asteroid import AsteroidState, AsteroidTable
from orbital_defense.match.rerun import TakeOver, verify
from orbital_defense.orbit import transition
from orbital_defense.store.levels import read_level
from orbital_defense.store.replay.reader import Replay
from orbital_defense.store.replay.table import write_csv
from orbital_defense.store.scores import Scores, level_key
from tests.scenes import LOCK, Scene, attacker, level_of, planar, rock
from tests.store.test_levels import faults_in, write
from tests.tapes import Live, facts, saved

MOON = {"format": 3, "body": "moon", "asteroid": AsteroidTable(), "rings_m": (700.0,)}
MARS = {"format": 3, "body": "mars"}
GUSTS = AirTable(density=4e-10, gust_density=5e-9, gust_s=1, calm_s=4)


def integrated(n, start, orbit_s, gm=0.0, along=lambda _: 0.0, step=np.inf):
    def rates(time, state):
        x, y, vx, vy = state
        pull = gm / math.hypot(x, y) ** 3 if gm else 0.0
        return vx, vy, 3 * n * n * x + 2 * n * vy - pull * x, along(time) - 2 * n * vx - pull * y

    return solve_ivp(rates, (0, orbit_s), start, rtol=1e-10, atol=1e-10, max_step=step).y[:2, -1]


@pytest.mark.parametrize(
    ("body", "n"), [("moon", 4.888940e-4), ("mars", 9.904439e-4), ("saturn", 2.867469e-4)]
)
def test_each_world_has_its_own_orbit(body, n):
    assert Scene(format=3, body=body).view.conditions.n == pytest.approx(n, rel=1e-6)


@pytest.mark.parametrize(("body", "light"), [("moon", 1), ("mars", 0.43), ("saturn", 0.011)])
def test_the_battery_charges_with_the_sunlight(body, light):
    scene = Scene(format=3, body=body, sun_deg=0)
    scene.match.world.defenders[0].laser.battery = 0.5
    assert scene.play(1).view.defender.battery - 0.5 == pytest.approx(light * tuning.SUN_CHARGE)


def test_a_body_coasts_round_the_asteroid_as_in_hills_problem():
    scene = Scene(rock(400, 0, 0, -0.56), **MOON).play(10)
    view, gm = scene.view, AsteroidState.of(scene.view).gm
    assert gm == pytest.approx(34.073, abs=1e-3)
    assert view.states[2, :2] == pytest.approx([-185.553, -473.887], abs=0.01)
    start = scene.views[0].states[0, [0, 1, 3, 4]]
    assert view.states[0, :2] == pytest.approx(
        integrated(view.conditions.n, start, 2000, gm), abs=0.01
    )
    assert not view.states[1].any()


@pytest.mark.parametrize(
    ("radius", "density"), [(250, 7800), (20, 25_000), (1000, 25_000), (400, 0)]
)
def test_the_defender_and_depots_start_on_loops_that_circle_the_asteroid(radius, density):
    keys = MOON | {"asteroid": AsteroidTable(radius, density), "rings_m": (9e3,)}
    loops = Depot(loop_m=(2.2 * radius + 300, 2.4 * radius + 400), count=3, radius_m=1, fuel=1)
    view = Scene(loops, **keys).view
    gm, n = AsteroidState.of(view).gm, view.conditions.n
    for state in view.states[[0, 2, 3, 4]][:, [0, 1, 3, 4]]:
        reach = [np.hypot(*integrated(n, state, orbit_s, gm)) for orbit_s in (1500, 9000)]
        assert radius + 18 < min(reach) <= max(reach) < 2.4 * radius + 430


def test_a_defender_that_falls_is_hurt_once_and_bounces_clear():
    scene = Scene(start=planar(0, 300, 0, -1), **MOON).play(1.5)
    (hit,) = scene.events(Happening.HIT)
    assert (hit.body.kind, scene.view.defender.hull) == (Kind.SOLID, 2)
    assert min(view.slot_range for view in scene.views) > 250 + tuning.DEFENDER_RADIUS
    assert scene.views[scene.ticks_of(Happening.HIT)[0]].own_state[4] == pytest.approx(
        0.5, abs=0.03
    )


def test_an_attacker_flies_into_the_asteroid_and_a_rock_leaves_no_pieces_on_it():
    scene = Scene(attacker("gutman", 0, 700), rock(300, 0, -1, 0, size="large"), **MOON).play(3)
    assert [scene.count(x) for x in (Happening.LURE, Happening.CRASH, Happening.SMASH)] == [1, 1, 0]
    assert [body.kind for body in scene.view.roster.bodies] == [Kind.DEFENDER, Kind.SOLID]


def test_the_asteroid_blocks_a_beam():
    keys = MOON | {"asteroid": AsteroidTable(radius_m=100), "start": planar(0, -200)}
    assert Scene(rock(0, 200), **keys).step(LOCK).view.defender.beam is None
    aimed = Scene(rock(0, 200), **keys).step(Command(aim=(0, 1))).view.defender.beam
    assert (aimed.target, aimed.reach) == (None, pytest.approx((0, 100), abs=0.1))
    assert Scene(rock(300, -20), **keys).step(LOCK).view.defender.beam.target == 2


def test_steady_air_blows_a_light_body_back_then_down_then_ahead():
    scene = Scene(rock(0, 5000, drag=0.03), rock(0, -900), air=AirTable(), **MARS).play(10)
    path = [scene.views[ticks(play_s)].states[1, :2] - (0, 5000) for play_s in (2, 5, 10)]
    assert np.array(path) == pytest.approx(
        np.array([[-13, -47], [-195, -212], [-1345.4, 184.1]]), abs=0.06
    )
    assert scene.view.states[2, :2] == pytest.approx([0, -900])
    assert not scene.count(Happening.GUST)


def test_a_gust_is_announced_two_seconds_ahead_and_blows_as_an_integration_says():
    scene = Scene(air=GUSTS, drag=0.05, **MARS).play(10)
    gusts = scene.ticks_of(Happening.GUST)
    assert gusts
    assert [tick - 120 for tick in gusts] == scene.ticks_of(Happening.GUST_WARNING)[: len(gusts)]
    assert AirState.of(scene.views[gusts[0] - 121]).gust_tick == 0

    def along(orbit_s):
        blowing = any(0 <= orbit_s / TICK_ORBIT_S - tick < 60 for tick in gusts)
        return -0.5 * (5e-9 if blowing else 4e-10) * 4.28284e13 / 3_521_200 * 0.05

    true = integrated(scene.view.conditions.n, np.zeros(4), 2000, along=along, step=20)
    assert scene.view.own_state[:2] == pytest.approx(true, abs=0.01)


def test_a_rocks_pieces_keep_its_drag():
    scene = Scene(rock(0, 200, size="large", drag=0.02), air=GUSTS, **MARS).play(
        1, LOCK, Happening.SHOT
    )
    assert [body.drag for body in scene.view.roster.bodies] == [0, 0.02, 0.02, 0.02]


def test_a_replay_under_both_forces_has_the_same_bits_and_exports_and_is_taken_over(tmp_path):
    level = level_of(rock(400, 0, 0, -0.56, drag=0.01), air=GUSTS, drag=0.02, hull=9, **MOON)

    def hands(view):
        return Command((0.0, 1.0 if view.tick < 150 else 0.0))

    live = Live(Setup("both", level), hands, 420)
    assert live.summary.counts.keys() >= {"hit", "gust"}
    replay = Replay(saved(tmp_path, live.content))
    for view in live.views[::-7]:
        assert facts(replay.view_at(view.tick)._replace(fuel=view.fuel)) == facts(view)
    assert verify(replay).verified
    write_csv(replay, tmp_path / "run.csv", 0, None, lambda *_: None)
    with (tmp_path / "run.csv").open() as file:
        rows = np.array([row[4:] for row in csv.reader(file) if row[2] == "2"], dtype=float)
    stepped = rows[:-1] @ np.hstack(transition(replay.header.conditions.n, TICK_ORBIT_S)).T
    assert stepped == pytest.approx(rows[1:, :6], abs=1e-5)
    taken = TakeOver(replay, 200, Scores())
    taken.advance()
    while taken.match.view.tick < 420:
        taken.match.step(hands(taken.match.view))
    assert taken.match.world.summary() == replay.summary
    taken.run.discard()


HEAD = 'format = 3\nname = "New"\n'
ROCKY = f'{HEAD}body = "moon"\nrings_m = [700]\nasteroid = {{}}\n'


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        (
            'format = 2\nname = "Old"\nbody = "moon"',
            "body: is not in level format 2. Write format = 3",
        ),
        ('format = 2\nname = "Old"\n[air]', "air: is not in level format 2. Write format = 3"),
        (
            'format = 1\nname = "Old"\n[[debris]]\ndrag = 0.1',
            "debris[1].drag: is not in level format 1",
        ),
        (
            f'{HEAD}body = "satrun"',
            "body: expected one of earth, mars, moon, saturn, found 'satrun'. Did",
        ),
        (
            f'{HEAD}body = "mars"\naltitude_km = -50',
            "altitude_km: expected a number from 100 to 50000",
        ),
        (
            f"{ROCKY}[[debris]]\nposition = [100, 0]",
            "debris[1].position: is inside the asteroid. Write",
        ),
        (
            f"{ROCKY}[[attackers]]\norbit = {{ a_e = 300 }}",
            "attackers[1].orbit: its start is inside",
        ),
        (
            f"{ROCKY}[[depots]]\nloop_m = [200, 600]",
            "depots[1].loop_m: strikes the asteroid. Write at",
        ),
        (f"{ROCKY}[ward]", "ward.orbit: its start is inside the asteroid"),
        (
            f"{HEAD}air.gust_density = 1e-9",
            "air.gust_density: expected more than density (3.4e-09)",
        ),
    ],
)
def test_a_world_that_cannot_be_is_named_with_its_key_and_what_to_write(tmp_path, text, fault):
    (found,) = faults_in(tmp_path, text)
    assert found.startswith(fault)


def test_the_usual_altitude_written_out_is_the_same_level(tmp_path):
    bare, written = (
        read_level(write(tmp_path / "x.toml", f'format = 1\nname = "Old"\n{more}'))
        for more in ("", "altitude_km = 500")
    )
    assert level_key("x", bare) == level_key("x", written)
