"""Each world's look and sound, and the layers of the asteroid, the air and the ice."""

import gc
import math
from itertools import combinations

import numpy as np
import pygame
import pytest
from msgspec.structs import replace

from orbital_defense.game.events import Happening
from orbital_defense.game.planets import PLANETS
from orbital_defense.game.rules.air import AirState, AirTable
from orbital_defense.game.rules.asteroid import AsteroidTable
from orbital_defense.game.rules.ice import IceTable, Lane
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.hud import Hud
from orbital_defense.ui.draw.fight.painted_rocks import FORMS, PaintedRocks, painted_rocks
from orbital_defense.ui.draw.fight.stage import Stage
from orbital_defense.ui.draw.sky.backdrop import Backdrop
from orbital_defense.ui.layers.asteroid import AsteroidLayer, AsteroidStory
from orbital_defense.ui.layers.asteroid.rock import Rock
from orbital_defense.ui.play.tips import cause
from orbital_defense.ui.play.trace import Trace
from tests.scenes import LOCK, Scene, level_of, planar, rock
from tests.ui.draw.test_layers import picture
from tests.ui.sound.test_listener import listen

SIZE = (640, 360)
OTHERS = ("moon", "mars", "saturn")
MOON = {"format": 3, "body": "moon", "asteroid": AsteroidTable(), "rings_m": (700.0,)}
MARS = {"format": 3, "body": "mars", "air": AirTable(density=0, gust_density=1e-9, calm_s=3)}


def frame(view, *, sky=True, **flags):
    canvas, stage = Canvas(pygame.Surface(SIZE, depth=32), dust=0), Stage(view, cues=False)
    vars(stage).update(flags)
    stage.draw(canvas, frame=None if sky else canvas.rect)
    return pygame.surfarray.array3d(canvas.surface).astype(int)


def test_each_world_has_its_own_ground_and_sky_and_is_darker_in_eclipse():
    days = []
    for body in PLANETS:
        sky, surface, pictures = Backdrop(SIZE, body), pygame.Surface(SIZE, depth=32), []
        for sun_angle in (0.0, math.pi):
            sky.draw(surface, 0.0, sun_angle, 0.9)
            pictures.append(pygame.surfarray.array3d(surface))
        day, night = pictures
        assert night[:, 320:].mean() < day[:, 320:].mean() / 2, body
        assert np.percentile(day[:, :230].max(axis=2), 98) < 110, f"{body} outshines the fight"
        days.append(day[200:440, 320:].mean(axis=(0, 1)))
    assert min(np.abs(a - b).max() for a, b in combinations(days, 2)) > 25


def test_a_body_from_a_later_version_looks_like_the_earth():
    view = Scene(rock(0, 300)).view
    later = view._replace(conditions=replace(view.conditions, body="../titan"))
    assert np.array_equal(frame(later), frame(view))


def test_a_world_is_loaded_by_its_first_frame_and_only_that_world_is_held():
    for body in ("moon", "saturn"):
        frame(Scene(format=3, body=body).view)
    held = [x for x in gc.get_objects() if type(x) is PaintedRocks]
    assert len(held) == 1
    baked = len(held[0])
    ice = IceTable(lanes=(Lane(height_m=400, width_m=300, spacing_m=20),))
    frame(Scene(format=3, body="saturn", ice=ice).view)
    assert len(held[0]) == baked


def test_the_instruments_name_the_world_and_the_altitude():
    assert "MARS  ·  125 km" in picture(Scene(**MARS).view, Hud("", ""))[1]


@pytest.mark.parametrize("body", OTHERS)
def test_debris_is_as_large_as_what_hurts(body):
    ids = np.arange(FORMS)
    for sprite in painted_rocks(body, 0.1).sprites(ids, np.full(FORMS, 30.0), ids * 1.0):
        area = np.count_nonzero(pygame.surfarray.array_alpha(sprite) > 220)
        assert math.sqrt(area / math.pi) == pytest.approx(30, rel=0.07)


@pytest.mark.parametrize("radius", [90, 700])
def test_the_asteroids_outline_is_true_to_its_radius(radius):
    surface, at = pygame.Surface((1280, 720), depth=32), (640, 200 + radius)
    Rock().draw(Canvas(surface), at, radius, 1.0, 0.0)
    x, y = np.indices(surface.size)
    out, lit = np.hypot(x - at[0], y - at[1]) / radius, pygame.surfarray.array_red(surface) > 1
    assert lit[out < 0.95].all()
    assert not lit[out > 1.05].any()


def test_a_fall_is_seen_on_the_surface_and_is_heard_and_named():
    scene = Scene(start=planar(0, -300, 0, 0.5), hull=1, **MOON)
    _, heard = listen(scene, 3)
    (hit,), view = scene.events(Happening.HIT), scene.view
    x, y, *_ = Stage(view).layer(AsteroidLayer).placed(view, hit).state
    assert math.hypot(x, y) == pytest.approx(250)
    assert math.dist((x, y), view.own_state[:2]) < view.own_body.radius + 2
    assert {"hit", "iron"} <= {noise.name for _, noise in heard}
    trace = Trace([AsteroidStory(level_of(**MOON))])
    trace.add(view)
    assert cause(view, trace) == "You struck the asteroid."


@pytest.fixture(scope="module")
def gust():
    scene = Scene(rock(0, 500, size="large"), **MARS).play(7)
    return scene.views, AirState.of(scene.views[scene.ticks_of(Happening.GUST)[0]])


def test_a_gust_is_counted_down_and_its_front_comes_from_ahead(gust):
    views, air = gust
    _, words, _ = picture(views[air.gust_tick - 100])
    assert "GUST" in words
    assert "GUST" not in picture(views[air.calm_tick])[1]
    early, late, blowing = (frame(views[air.gust_tick + x], sky=False) for x in (-90, -10, 40))
    behind, middle, ahead = np.s_[:100, :100], np.s_[400:440, :100], np.s_[600:, :100]
    assert max(early[middle].mean(), late[behind].mean()) < 3
    assert min(early[ahead].mean(), late[middle].mean(), blowing[behind].mean()) > 10


def test_a_gust_respects_reduced_motion_and_flashing(gust):
    views, air = gust
    first, second = (frame(views[air.gust_tick + x], sky=False, still=True) for x in (10, 40))
    assert np.array_equal(first[:, :60], second[:, :60])
    assert frame(views[air.gust_tick + 10], sky=False, still=True, calm=True).mean() < first.mean()


def test_a_lanes_haze_lies_where_the_lane_is():
    ice = IceTable(lanes=(Lane(height_m=400, width_m=100, spacing_m=10_000),))
    rows = np.median(frame(Scene(format=3, body="saturn", ice=ice).view, sky=False)[..., 2], axis=0)
    assert np.flatnonzero(rows > 10).mean() == pytest.approx(0.48 * 360 - 400 * 0.225, abs=3)


@pytest.mark.parametrize("body", OTHERS)
def test_each_world_has_its_own_ambience_and_its_debris_its_own_sound(body):
    listener, heard = listen(Scene(rock(0, 200, 0, -0.1), format=3, body=body), 2, LOCK)
    assert listener.levels[f"ambience_{body}"] == 1
    assert f"shot_{body}" in {noise.name for _, noise in heard}
