"""What is drawn of a giant is where the rules have it."""

import pygame
import pytest
from msgspec.structs import replace

from orbital_defense.game.bosses.boss import BossState
from orbital_defense.store.giant_assets import giant, giant_ids
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.hud import Hud
from orbital_defense.ui.draw.fight.stage import Stage
from orbital_defense.ui.export.film import blank
from orbital_defense.ui.layers.giant.paint import pictures
from orbital_defense.ui.sound import recipes
from tests.giants import Duel
from tests.scenes import with_state


@pytest.mark.parametrize("name", giant_ids())
def test_the_picture_of_a_hull_covers_what_is_solid_and_little_else(name):
    (plan, look), scale, keel = giant(name), 0.3, 200 + 200j
    canvas = Canvas(pygame.Surface((400, 400), pygame.SRCALPHA))
    canvas.unit, canvas.rect = 1.0, pygame.FRect(0, 0, 400, 400)
    pictures(name, 1.0).draw(canvas, list(range(len(plan.sections))), keel, 1j, scale)
    solid = pygame.Surface((400, 400), pygame.SRCALPHA)
    for forward, side, radius in (x for section in plan.sections for x in section.circles):
        at = keel + complex(forward, side) * 1j * scale
        pygame.draw.circle(solid, "white", (at.real, at.imag), radius * scale)
    seen, hurts = pygame.mask.from_surface(canvas.surface), pygame.mask.from_surface(solid)
    both = seen.overlap_area(hurts, (0, 0))
    assert both > 0.93 * hurts.count() and both > 0.7 * seen.count()
    assert look.music in recipes.load().music


def test_a_giant_from_a_later_version_is_drawn_as_its_circles():
    view = Duel("earth", "shells").to_phase(2).put(0, 700).view
    frames = []
    for shown in (view, with_state(view, replace(BossState.of(view), id="later"))):
        canvas, stage = blank((640, 360)), Stage(shown, Hud("", ""))
        stage.draw(canvas)
        x, y = stage.camera.point(view.states[view.roster.solid[0]] + 20)
        frames.append(canvas.surface.get_at((int(x * canvas.unit), int(y * canvas.unit))))
    assert frames[0] != frames[1] and min(frames[1][:3]) > 120
