"""The planet: a flat strip of ground and air that slides left, is lit, and is bent to the limb.

The lighting is stagecraft, with one thing exact: the terminator passes under the Sun's place on
the limb just as eclipse begins or ends. From a higher orbit the planet is smaller, though
not so much smaller as a camera would show it.
"""

import math
from typing import TypeAlias

import numpy as np
import pygame
from numpy.typing import NDArray

from orbital_defense.arrays import Floats, Ints
from orbital_defense.game.planets import PLANETS
from orbital_defense.ui.draw.sky.look import BLACK, Gradient, LimbLook, look_of, picture_of

_Pixels: TypeAlias = NDArray[np.uint32]

# The heights the ground is painted at: pixel for pixel at 720p and at 1080p.
GROUND_ROWS = (137, 206)

_HEIGHT_SHARE = 0.19
# Larger windows get a planet of this size, scaled up.
_MOST_PIXELS = 1920 * 1200
_SMOOTH_CHANGE = 0.045  # in seconds of play and radians: under three frames' worth
# These four are in heights of the visible ground, from the usual orbit.
_SLIDE_PER_PLAY_S = 0.365
_AIR_HEIGHT = 0.3
_DROP_AT_SIDES = 0.8
_LEAST_RADIUS = 5.0

# Where the Sun rises, in half-widths right of the centre. It sets as far to the left.
_SUN_X = 0.42
# Radians of orbit between the centre of the window and its side.
HALF_SPAN = 0.5
_ELEVATIONS = np.linspace(-0.5, 0.9, 600)


class Limb:
    """`sunset` and `sunrise` are the pixels at which the Sun crosses the limb.

    It only adds its light, so whatever is behind its `band` must first be cut by its `silhouette`.
    """

    def __init__(self, size: tuple[int, int], body: str, altitude_km: float) -> None:
        look, planet = look_of(body).limb, PLANETS[body]
        usual = _apparent_size(planet.usual_altitude_km, planet.radius)
        scale = look.size * (_apparent_size(altitude_km, planet.radius) / usual) ** 0.8
        (window_width, height), drop = size, _DROP_AT_SIDES * _HEIGHT_SHARE * size[1]
        radius = (window_width**2 / 4 + drop**2) / (2 * drop)
        radius = max(radius, _LEAST_RADIUS * _HEIGHT_SHARE * height) * scale
        depth = min(_HEIGHT_SHARE * height * min(scale, 1.3) ** 0.25, 0.6 * radius)
        air = _AIR_HEIGHT * depth
        chord = 2 * math.sqrt((depth + air) * (2 * radius + air - depth))
        width = min(window_width, math.ceil(chord))
        detail = min(1.0, math.sqrt(_MOST_PIXELS * _HEIGHT_SHARE / (width * depth)))
        columns, rows = math.ceil(width * detail), math.ceil(depth * detail)
        air_rows = math.ceil(_AIR_HEIGHT * rows)
        self._day = _load_ground(body, "day", rows)
        self._lights = _load_ground(body, "lights", rows) if look.lights else None
        self._strip = pygame.Surface((columns, air_rows + rows), 0, 32)
        self._ground = self._strip.subsurface(0, air_rows, columns, rows)
        self._scratch = pygame.Surface((columns, rows), 0, 32)
        self._sunlight = _Sunlight(look, columns, air_rows, rows)
        self._bend = _Bend(columns, air_rows, rows, max(radius * detail, columns / 4))

        band_height = round(self._strip.height / detail)
        self.band = pygame.Rect(
            (window_width - width) // 2, height - band_height, width, band_height
        )
        self.silhouette = self._bend.silhouette(feathered=look.feathered)
        if self.silhouette.size != self.band.size:
            self.silhouette = pygame.transform.scale(self.silhouette, self.band.size)
        self._enlarged = pygame.Surface(self.band.size, 0, 32) if detail < 1 else None
        self._picture, self._lag = self._strip, look.lag
        self._painted, self._bent = (math.inf, 0.0, 0.0), False

        self.centre, self.radius = complex(window_width / 2, height - depth + radius), radius
        sun_y = height - (rows - self._bend.drop(_SUN_X * columns / 2)) / detail
        self.sunset = ((window_width - _SUN_X * width) / 2, sun_y)
        self.sunrise = ((window_width + _SUN_X * width) / 2, sun_y)

    def draw(
        self, target: pygame.Surface, play_s: float, sun_angle: float, shadow_half_angle: float
    ) -> None:
        """While time runs smoothly, one frame paints the ground and the next does the rest."""
        wanted = play_s, sun_angle, shadow_half_angle
        change = math.dist(wanted, self._painted)
        jumped = change > _SMOOTH_CHANGE
        paint = jumped or (self._bent and change > self._lag)
        if paint:
            self._entries = self._sunlight.entries(sun_angle, shadow_half_angle)
            self._paint_ground(play_s, self._entries)
            self._painted, self._bent = wanted, False
        if jumped or not (paint or self._bent):
            self._paint_air(self._entries)
            self._picture, self._bent = self._bend.apply(self._strip), True
            if self._enlarged is not None:
                size = self.band.size
                self._picture = pygame.transform.smoothscale(self._picture, size, self._enlarged)
        target.blit(self._picture, self.band, special_flags=pygame.BLEND_RGB_ADD)

    def _paint_ground(self, play_s: float, entries: Ints) -> None:
        ground, scratch, sunlight = self._ground, self._scratch, self._sunlight
        air_rows = len(sunlight.air)
        whole, part = divmod(play_s * _SLIDE_PER_PLAY_S * ground.height, 1)

        _look_up(sunlight.direct, entries, _pixels(self._strip)[air_rows:])
        _multiply_by_endless(ground, self._day, int(whole))
        lamps = sunlight.lamps[:, entries]
        if self._lights and lamps.any():
            _pixels(scratch)[:] = lamps
            _multiply_by_endless(scratch, self._lights, int(whole))
            ground.blit(scratch, (0, 0), special_flags=pygame.BLEND_RGB_ADD)

        # Fading towards the next whole pixel keeps the slow slide from juddering. An alpha of
        # exactly 255 would send SDL down a path fifteen times as slow.
        _pixels(scratch)[:] = _pixels(ground)  # a blit would leave it out of the cache
        scratch.set_alpha(round(254 * part))
        ground.blit(scratch, (-1, 0))
        scratch.set_alpha(None)

    def _paint_air(self, entries: Ints) -> None:
        sunlight = self._sunlight
        _look_up(sunlight.air, entries, _pixels(self._strip)[: len(sunlight.air)])
        _look_up(sunlight.haze, entries, _pixels(self._scratch))
        self._ground.blit(self._scratch, (0, 0), special_flags=pygame.BLEND_RGB_ADD)


class _Sunlight:
    """Tables of colour, by row of the strip and by the Sun's elevation."""

    def __init__(self, look: LimbLook, columns: int, air_rows: int, ground_rows: int) -> None:
        depth = np.arange(ground_rows) / ground_rows
        height = np.arange(air_rows, 0, -1) / ground_rows
        haze = 0.8 * np.exp(-depth / 0.13) + 0.2 * np.exp(-depth / 0.8)
        halo = 0.72 * np.exp(-height / 0.04) + 0.28 * np.exp(-height / 0.16)
        # The first row is repeated up into the corners, so it has to be black.
        halo *= 1 - height / height[0]
        airglow = np.exp(-(((height - 0.07) / 0.011) ** 2))
        airglow += 0.25 * np.exp(-(((height - 0.055) / 0.03) ** 2))
        rim = np.exp(-((height / 0.024) ** 1.5))

        lean = look.lean * np.sqrt(depth)
        self.air = _table(0 * height, (halo, look.halo), (rim, look.rim), (airglow, look.airglow))
        self.haze = _table(lean, (haze, look.haze), (np.exp(-depth / 0.028), look.rim))
        self.direct = _table(lean, (1 - look.veil * haze, look.direct))
        # One row serves for all, which saves a look-up per pixel.
        self.lamps = _table(np.zeros(1), (np.ones(1), look.lights or BLACK))
        self._along = np.linspace(-HALF_SPAN, HALF_SPAN, columns)

    def entries(self, sun_angle: float, shadow_half_angle: float) -> Ints:
        """Which entry of the tables lights each column of the strip."""
        from_midnight = np.abs((sun_angle + self._along) % math.tau - math.pi)
        return _entries(from_midnight - shadow_half_angle - _SUN_X * HALF_SPAN)


class _Bend:
    """Bends the strip's rows into arcs. Each pixel blends the two nearest in its own column."""

    def __init__(self, columns: int, air_rows: int, ground_rows: int, radius: float) -> None:
        self._radius = radius
        rows, top = air_rows + ground_rows, self._radius + air_rows
        x = np.arange(columns, dtype=np.float32) - (columns - 1) / 2
        y = top - np.arange(rows, dtype=np.float32)[:, None]
        row = (top - np.sqrt(x * x + y * y)).clip(0, rows - 1.01)
        self._sources = row.astype(np.intp)
        self._sources *= columns
        self._sources += np.arange(columns)
        self._lower_alpha = ((row - np.floor(row)) * 255).astype(np.uint32) << np.uint32(24)
        self._picture = pygame.Surface((columns, rows), 0, 32)
        self._lower = pygame.Surface((columns, rows), pygame.SRCALPHA, 32)
        self._sky = ((air_rows - row).clip(0, 1) * 255).astype(np.uint8)
        self._clear = row < air_rows - 1

    def silhouette(self, *, feathered: bool) -> pygame.Surface:
        """The silhouette is white where the sky shows, and black on the ground."""
        surface = pygame.Surface(self._picture.size, 0, 32)
        sky = self._sky if feathered else self._clear * np.uint8(255)
        _pixels(surface)[:] = sky * np.uint32(0x010101)
        return surface

    def drop(self, offset: float) -> float:
        """How far the limb has fallen, `offset` pixels to one side of its summit."""
        return self._radius - math.sqrt(self._radius**2 - offset**2)

    def apply(self, strip: pygame.Surface) -> pygame.Surface:
        """The bent strip, on a surface that the next call overwrites."""
        flat = _pixels(strip).ravel()
        # Blits may leave anything in the unused byte, which is about to become alpha.
        flat &= 0xFFFFFF
        _look_up(flat, self._sources, _pixels(self._picture))
        # The pixel below is from the strip's next row, except where that has next to no weight.
        np.bitwise_or(_pixels(self._picture)[1:], self._lower_alpha[:-1], _pixels(self._lower)[:-1])
        self._picture.blit(self._lower, (0, 0))
        return self._picture


def _apparent_size(altitude_km: float, radius: float) -> float:
    """The tangent of the angle from a planet's centre to its limb."""
    return math.tan(math.asin(1 / (1 + 1e3 * altitude_km / radius)))


def _load_ground(body: str, layer: str, rows: int) -> pygame.Surface:
    painted = next((height for height in GROUND_ROWS if height >= rows), GROUND_ROWS[-1])
    image = picture_of(body, f"{layer}_{painted}.jpg")
    ground = pygame.Surface(image.size, 0, 32)
    ground.blit(image, (0, 0))
    if painted == rows:
        return ground
    return pygame.transform.smoothscale(ground, (ground.width * rows // painted, rows))


def _multiply_by_endless(window: pygame.Surface, image: pygame.Surface, start: int) -> None:
    for x in range(-(start % image.width), window.width, image.width):
        window.blit(image, (x, 0), special_flags=pygame.BLEND_RGB_MULT)


def _look_up(table: _Pixels, entries: Ints, out: _Pixels) -> None:
    # No entry is out of range, but the default mode would copy its output through a buffer.
    table.take(entries, axis=-1, out=out, mode="wrap")


def _table(lean: Floats, *layers: tuple[Floats, Gradient]) -> _Pixels:
    """Colours by row and elevation: each gradient times its strength by row, set back by `lean`."""
    strengths = np.stack([strength for strength, _ in layers], axis=1).astype(np.float32)
    table = np.zeros((len(lean), len(_ELEVATIONS)), np.uint32)
    for channel in range(3):
        gradients = [
            np.interp(_ELEVATIONS, [at for at, _ in stops], [x[channel] for _, x in stops])
            for _, stops in layers
        ]
        level = np.einsum("rl,le->re", strengths, np.array(gradients, np.float32))
        table <<= 8
        table |= (level + 0.5).clip(0, 255).astype(np.uint8)
    for row, steps in zip(table, _entries(_ELEVATIONS[0] + lean), strict=True):
        row[steps:] = row[: len(row) - steps]
    return table


def _entries(elevation: Floats) -> Ints:
    return np.searchsorted(_ELEVATIONS[:-1], elevation)


def _pixels(surface: pygame.Surface) -> _Pixels:
    """A surface's pixels by row and column. It cannot be blitted while they are held."""
    return np.asarray(surface.get_view("2")).T
