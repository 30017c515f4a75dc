"""Ribbons behind the craft, along the paths that they really flew."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from orbital_defense.game.bodies import Kind
from orbital_defense.game.clock import ticks
from orbital_defense.game.view import View
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.camera import Camera
from orbital_defense.ui.draw.fight.moment import Moment, colour_of
from orbital_defense.ui.draw.palette import Colour
from orbital_defense.ui.draw.ribbon import Ribbon

_LENGTH_TICKS, _OWN_LENGTH_TICKS = ticks(4.0), ticks(6.0)
_EVERY_TICKS = 6
_MOST = 9
_HASTE = 4  # a lost craft's ribbon fades this many times as fast
_OWN_AGE = 0.25  # the defender's starts faded, so that it cannot be taken for the beam


@dataclass
class _Trail:
    colour: Colour
    length_ticks: int
    ticks: list[int] = field(default_factory=list)
    places: list[complex] = field(default_factory=list)
    cut: float = 0.0  # m of the path that have been forgotten
    drawn: tuple[object, Ribbon] | None = None  # and all that it depends on

    def add(self, tick: int, place: complex) -> None:
        self.ticks.append(tick)
        self.places.append(place)
        while self.ticks[0] < tick - self.length_ticks:
            self.cut += abs(self.places[1] - self.places[0])
            del self.ticks[0], self.places[0]

    def ribbon(self, canvas: Canvas, camera: Camera, late_ticks: int, least_age: float) -> Ribbon:
        key = self.ticks[-1], late_ticks, self.colour, round(camera.scale, 4), canvas.unit
        if not self.drawn or self.drawn[0] != key:
            ages = (self.ticks[-1] + late_ticks - np.array(self.ticks)) / self.length_ticks
            first = min(int(np.count_nonzero(ages > 1)), len(ages) - 1)
            path, ages = (
                camera.vectors(np.array(self.places[first:])),
                ages[first:].clip(least_age, 1),
            )
            self.drawn = key, Ribbon(path, ages, self.colour, canvas.unit, self.cut * camera.scale)
        return self.drawn[1]


class CraftTrails:
    """Each craft's place is noted every few ticks. The craft itself covers the gap."""

    def __init__(self) -> None:
        self._trails: dict[int, _Trail] = {}
        self._past: dict[int, View] = {}
        self._over_play_s = 0.0  # since the match ended

    def see(self, view: View) -> None:
        for row in view.roster.piloted:
            body = view.roster.bodies[row]
            if (trail := self._trails.get(body.id)) is None:
                length = _OWN_LENGTH_TICKS if body.kind is Kind.DEFENDER else _LENGTH_TICKS
                trail = self._trails[body.id] = _Trail(colour_of(body), length)
            elif view.tick - trail.ticks[-1] < _EVERY_TICKS and body.id not in view.bursts:
                continue
            trail.add(view.tick, complex(*view.states[row, :2].tolist()))
        oldest = view.tick - _LENGTH_TICKS // _HASTE
        self._trails = {key: x for key, x in self._trails.items() if x.ticks[-1] > oldest}
        self._over_play_s = 0.0

    def jump(self, view: View, view_at: Callable[[int], View] | None) -> None:
        """Rewinding jumps at every tick, so the views that it needs are kept."""
        self._trails = {}
        if view_at:
            first = max(0, (view.tick - _OWN_LENGTH_TICKS) // _EVERY_TICKS * _EVERY_TICKS)
            wanted = range(first, view.tick, _EVERY_TICKS)
            self._past = {tick: self._past.get(tick) or view_at(tick) for tick in wanted}
            for earlier in self._past.values():
                self.see(earlier)
        self.see(view)

    def advance(self, play_s: float) -> None:
        self._over_play_s += play_s

    def draw(self, canvas: Canvas, moment: Moment) -> None:
        view, camera = moment.view, moment.camera
        near, origin = camera.frame.inflate(400, 400), camera.point_of(0j)
        now = view.tick + (ticks(min(self._over_play_s, 9)) if view.outcome else 0)
        shown = [
            x for x in self._trails.items() if near.collidepoint(camera.point_of(x[1].places[-1]))
        ]
        for key, trail in shown[:_MOST]:
            if (row := view.roster.row.get(key)) is not None:
                trail.colour = moment.colour(view.roster.bodies[row])
            late_ticks = (now - trail.ticks[-1]) // _EVERY_TICKS * _EVERY_TICKS * _HASTE
            least_age = _OWN_AGE if key < len(view.defenders) else 0.0
            trail.ribbon(canvas, camera, late_ticks, least_age).draw(canvas, origin)
