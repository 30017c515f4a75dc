"""A window too large to draw whole. The renderer is tested in a real one, end to end."""

import math

import numpy as np
import pygame
import pytest

from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.palette import INK
from tests.scenes import level_of


def test_at_4k_the_picture_is_halved_and_its_text_is_not(launch):
    game = launch((3840, 2160)).frames()
    canvas, window = game.app.canvas, game.app.window.native.get_surface()
    assert canvas.surface.size == (1920, 1080)
    box = max((line.box for line in canvas.sharp_text.lines), key=lambda box: box.width)
    box = pygame.Rect(box.left // 2 * 2, box.top, box.width // 2 * 2, box.height)
    for part, sharp in ((box, True), (pygame.Rect(2000, 2000, 400, 100), False)):
        pixels = pygame.surfarray.array3d(window.subsurface(part))
        assert (pixels[::2] != pixels[1::2]).any() == sharp


@pytest.mark.parametrize(("size", "scale"), [((3840, 2160), 100), ((2560, 1080), 125)])
def test_the_pointer_aims_and_clicks_where_it_is(launch, size, scale):
    game = launch(size)
    game.app.change(interface_scale=scale)
    assert game.frames().choose("Options").screen == "Options"
    game.fly(level_of())
    own = 0.5 * size[0], 0.48 * size[1]
    at = round(own[0] + 300), round(own[1] - 300)
    game.post(pygame.MOUSEMOTION, pos=at, rel=(1, 1), buttons=(0, 0, 0))
    up, along = (
        game.post(pygame.MOUSEBUTTONDOWN, pos=at, button=1).frames().view.defender.beam.reach
    )
    assert math.degrees(math.atan2(up, along)) == pytest.approx(45, abs=1)


def test_sharp_text_keeps_to_its_clip_and_goes_under_a_later_panel():
    canvas = Canvas(pygame.Surface((1280, 720)), enlargement=2)
    with canvas.clipped(pygame.FRect(0, 0, 110, 720)):
        canvas.text("A long line of text", (100, 100), 20, INK)
    assert canvas.sharp_text.lines[0].box.right == 220
    assert not np.any(pygame.surfarray.array3d(canvas.surface))
    canvas.panel(pygame.FRect(90, 80, 15, 40))
    assert not canvas.sharp_text.lines
    assert pygame.surfarray.array3d(canvas.surface)[106:110, 90:110].max() > 100
