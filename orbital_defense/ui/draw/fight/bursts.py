"""A burst lasts one tick. Its jet lingers, so that it can be seen."""

import math
from dataclasses import dataclass

from orbital_defense.game.command import Vector
from orbital_defense.game.view import View
from orbital_defense.ui.draw import streaks
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.moment import Moment
from orbital_defense.ui.draw.palette import INK

_JET_PLAY_S = 0.4


@dataclass
class _Jet:
    key: int  # the craft's id
    heading: Vector  # of the burst
    age_play_s: float = 0.0


class Bursts:
    def __init__(self) -> None:
        self._jets: list[_Jet] = []

    def see(self, view: View) -> None:
        for key, (up, along) in view.bursts.items():
            if size := math.hypot(up, along):
                self._jets.append(_Jet(key, (up / size, along / size)))

    def advance(self, play_s: float) -> None:
        for jet in self._jets:
            jet.age_play_s += play_s
        self._jets = [jet for jet in self._jets if jet.age_play_s < _JET_PLAY_S]

    def draw(self, canvas: Canvas, moment: Moment) -> None:
        roster, size = moment.view.roster, moment.camera.craft_size
        for jet in self._jets:
            if (row := roster.row.get(jet.key)) is None:
                continue
            (x, y), (up, along) = moment.point(row), jet.heading
            colour, left = moment.colour(roster.bodies[row]), 1 - jet.age_play_s / _JET_PLAY_S
            nozzle, heading = (x - along * 12 * size, y + up * 12 * size), complex(along, -up)
            light = left * (0.6 if moment.calm else 1.0)
            streaks.draw_one(canvas, nozzle, heading * 70, light, colour, 11 * size)
            streaks.draw_one(canvas, nozzle, heading * 70 * left, light, INK, 4 * size)
