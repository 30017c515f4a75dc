"""What lies behind the game: deep space, and the Earth's limb along the bottom."""

from functools import lru_cache

import numpy as np
import pygame

from orbital_defense.arrays import Floats, Points
from orbital_defense.ui.draw.sky.earth import USUAL_ALTITUDE_KM, Earth
from orbital_defense.ui.draw.sky.space import Flare, StarField


class Backdrop:
    """A backdrop is built for one window size, in real pixels."""

    def __init__(self, size: tuple[int, int]) -> None:
        self._size, self._sky = size, StarField(size)
        self._altitude_km: float | None = None

    def _move_to(self, altitude_km: float) -> None:
        self._altitude_km, self._earth = altitude_km, Earth(self._size, altitude_km)
        self._sky.hide(self._earth.band, self._earth.silhouette)
        scale = min(self._size[0] / 1280, self._size[1] / 720)
        self._flare = Flare(self._earth.sunset, self._earth.sunrise, scale)

    def draw(
        self,
        target: pygame.Surface,
        play_s: float,
        sun_angle: float,
        shadow_half_angle: float,
        camera_m: tuple[float, float] = (0.0, 0.0),
        altitude_km: float = USUAL_ALTITUDE_KM,
    ) -> None:
        """Paints every pixel of `target`. In smooth play the Earth may be a frame or two behind.

        `sun_angle` is radians of orbit since local noon; the craft is in eclipse while it is
        within `shadow_half_angle` of π. `camera_m` is (radial, along-track).
        """
        if altitude_km != self._altitude_km:
            self._move_to(altitude_km)
        self._sky.draw(target, camera_m)
        self._earth.draw(target, play_s, sun_angle, shadow_half_angle)
        self._flare.draw(target, sun_angle, shadow_half_angle)

    def above_limb(self, pixels: Points) -> Floats:
        """How far each pixel, across + down × i, is outside the Earth as it was last drawn."""
        heights: Floats = np.abs(pixels - self._earth.centre) - self._earth.radius
        return heights


@lru_cache(maxsize=1)
def backdrop(size: tuple[int, int]) -> Backdrop:
    return Backdrop(size)
