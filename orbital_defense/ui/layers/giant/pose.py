"""Where a giant is in one frame. A spot is a complex number in layout units: across + down × i."""

import cmath
import math

import numpy as np

from orbital_defense.game.clock import TICKS_PER_PLAY_S
from orbital_defense.game.giants.rig import GiantState
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.fight.moment import Moment
from orbital_defense.ui.draw.palette import Colour
from orbital_defense.ui.draw.ribbon import Ribbon


class Pose:
    def __init__(self, moment: Moment, giant: GiantState) -> None:
        self.moment, self.giant, self.scale = moment, giant, moment.camera.scale
        self.tick = moment.play_s * TICKS_PER_PLAY_S
        self.keel_row = moment.view.roster.row[giant.held[0].id]
        self.keel = complex(*moment.point(self.keel_row))
        self.ahead = on_screen(giant.heading.at(self.tick))

    def on_hull(self, forward: float, side: float) -> complex:
        return self.keel + complex(forward, side) * self.ahead * self.scale

    def spot(self, place: complex) -> complex:
        return complex(*self.moment.camera.point_of(place))

    def play_s_until(self, tick: float) -> float:
        return max(0.0, tick - self.tick) / TICKS_PER_PLAY_S


def on_screen(turns: float) -> complex:
    return cmath.rect(1, math.tau * (turns - 0.25))


def point(spot: complex) -> Point:
    return spot.real, spot.imag


def stroke(canvas: Canvas, spots: list[complex], colour: Colour, faded: float = 0.0) -> None:
    """Draw a glowing line, which is at its brightest when `faded` is 0."""
    Ribbon(np.array(spots), np.full(len(spots), faded), colour, canvas.unit).draw(canvas)


def dotted(canvas: Canvas, start: complex, end: complex, colour: Colour, pitch: float) -> None:
    count = min(max(2, round(abs(end - start) / pitch)), 300)
    canvas.dots(np.linspace(start, end, count).view(np.float64).reshape(-1, 2), colour, 1.3)
