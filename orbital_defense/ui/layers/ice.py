"""The lanes of ice in the window: a haze of fine ringlets lies where each one truly is."""

from functools import lru_cache

import pygame

from orbital_defense.game.clock import WARP
from orbital_defense.game.rules.ice import IceState
from orbital_defense.game.view import View
from orbital_defense.store.world_assets import world_file
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.camera import Camera
from orbital_defense.ui.draw.fight.effects import Effects
from orbital_defense.ui.draw.fight.hud import Dashboard
from orbital_defense.ui.draw.fight.layer import Layer
from orbital_defense.ui.draw.fight.moment import Moment

_FRINGE_M = 190.0  # of haze beyond a lane's width, both sides together
_DEEPEST = 1600  # pixels; the haze of a wider lane has no edge in view


class IceLayer(Layer):
    rank = -2

    def __init__(self, camera: Camera, effects: Effects) -> None:
        super().__init__(camera, effects)
        image = pygame.image.load(world_file("lane.png"))
        painted = pygame.Surface(image.size, 0, 32)
        painted.blit(image, (0, 0))
        self._haze = lru_cache(maxsize=24)(
            lambda deep: pygame.transform.smoothscale(painted, (painted.width, deep))
        )

    def arrange(self, board: Dashboard, view: View) -> None:
        board.backed = True

    def draw_field(self, canvas: Canvas, moment: Moment) -> None:
        ice, camera, unit = IceState.of(moment.view), moment.camera, canvas.unit
        clip, play_s = canvas.surface.get_clip(), 0.0 if moment.still else moment.play_s
        for height, width in ice.lanes if ice else ():
            flowed = -1.5 * moment.view.conditions.n * height * WARP * play_s
            x, y = camera.point_of(complex(height, flowed))
            deep = min(4 * round((abs(width) + _FRINGE_M) * camera.scale * unit / 4 + 1), _DEEPEST)
            if clip.top - deep / 2 < y * unit < clip.bottom + deep / 2:
                haze, top = self._haze(deep), round(y * unit - deep / 2)
                lefts = range(round(x * unit) % haze.width - haze.width, clip.right, haze.width)
                canvas.surface.fblits([(haze, (x, top)) for x in lefts], pygame.BLEND_RGB_ADD)
