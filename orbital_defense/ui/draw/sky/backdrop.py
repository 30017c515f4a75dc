"""What lies behind the game: deep space, and a planet's limb along the bottom."""

from functools import lru_cache

import numpy as np
import pygame

from orbital_defense.arrays import Floats, Points
from orbital_defense.game.planets import EARTH, PLANETS
from orbital_defense.store.world_assets import known_world
from orbital_defense.ui.draw.sky.limb import Limb
from orbital_defense.ui.draw.sky.look import look_of
from orbital_defense.ui.draw.sky.space import StarField
from orbital_defense.ui.draw.sky.sun import Flare, Shadow


class Backdrop:
    """A backdrop is built for one world and one window size, in real pixels."""

    def __init__(self, size: tuple[int, int], body: str = EARTH) -> None:
        self._size, self._body, self.look = size, body, look_of(body)
        self._sky = StarField(size, body)
        self._shadow = Shadow(size, self.look.sky.eclipse) if self.look.sky.eclipse else None
        self._altitude_km: float | None = None

    def _move_to(self, altitude_km: float) -> None:
        self._altitude_km, self._limb = altitude_km, Limb(self._size, self._body, altitude_km)
        self._sky.hide(self._limb.band, self._limb.silhouette)
        scale = min(self._size[0] / 1280, self._size[1] / 720)
        self._flare = Flare(self.look.sun, self._limb.sunset, self._limb.sunrise, scale)

    def draw(
        self,
        target: pygame.Surface,
        play_s: float,
        sun_angle: float,
        shadow_half_angle: float,
        camera_m: tuple[float, float] = (0.0, 0.0),
        altitude_km: float | None = None,
    ) -> None:
        """Paints every pixel of `target`. In smooth play the limb may be a frame or two behind.

        `sun_angle` is radians of orbit since local noon; the craft is in eclipse while it is
        within `shadow_half_angle` of π. `camera_m` is (radial, along-track).
        """
        altitude_km = altitude_km or PLANETS[self._body].usual_altitude_km
        if altitude_km != self._altitude_km:
            self._move_to(altitude_km)
        self._sky.draw(target, camera_m)
        if self._shadow:
            self._shadow.draw(target, sun_angle, shadow_half_angle)
        self._limb.draw(target, play_s, sun_angle, shadow_half_angle)
        self._flare.draw(target, sun_angle, shadow_half_angle)

    def above_limb(self, pixels: Points) -> Floats:
        """How far each pixel, across + down × i, is outside the planet as it was last drawn."""
        heights: Floats = np.abs(pixels - self._limb.centre) - self._limb.radius
        return heights


def backdrop(size: tuple[int, int], body: str = EARTH) -> Backdrop:
    """Only the backdrop that was last asked for is kept."""
    return _backdrop(size, known_world(body))


_backdrop = lru_cache(maxsize=1)(Backdrop)
