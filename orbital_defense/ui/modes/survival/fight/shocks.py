"""Rings and motes for a run's own events. A blast's ring stops at the blast's true reach."""

from dataclasses import dataclass

import numpy as np

from orbital_defense.game.events import Event, Happening
from orbital_defense.game.view import View
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.effects import Effects
from orbital_defense.ui.draw.fight.moment import Moment, colour_of
from orbital_defense.ui.draw.fight.particles import Form
from orbital_defense.ui.draw.palette import BATTERY, FUEL, INK, NAMED, OWN, Colour, dimmed
from orbital_defense.ui.modes.survival.fight.working import salvaged

_FIRE = NAMED["fire"]
_RINGS = {  # the radius of each, in metres
    Happening.LAUNCH: (90.0, OWN),
    Happening.RAM: (200.0, _FIRE),
    Happening.BARRIER: (260.0, FUEL),
    Happening.REPEL: (190.0, INK),
    Happening.PHASE: (700.0, _FIRE),
    Happening.TRANSFER: (1100.0, OWN),
}
_RING_PLAY_S, _MOTES_PLAY_S = 0.55, 0.8
_MOST = 6
_MOTES = np.linspace(0, 0.35, 7)  # how late each sets out, as a share of the time


@dataclass
class _Shock:
    place: complex | None  # with none, it closes on the defender
    radius: float  # m; with none, it is motes that fly from its place to the defender
    colour: Colour
    age_play_s: float = 0.0

    @property
    def gone(self) -> float:
        return self.age_play_s / (_RING_PLAY_S if self.radius else _MOTES_PLAY_S)


class Shocks:
    def __init__(self, effects: Effects) -> None:
        self._effects = effects
        self._shocks: list[_Shock] = []

    def see(self, view: View, event: Event) -> None:
        what, body, place = event.what, event.body, complex(*event.state[:2])
        if what in _RINGS:
            self._shocks.append(_Shock(place, *_RINGS[what]))
        elif what in (Happening.BLAST, Happening.PULSE):
            self._shocks.append(_Shock(place, body.radius, _FIRE))
            self._effects.dust.push(place, body.radius * 1.3, 3.0)
            if what is Happening.BLAST:
                self._throw(Form.RING, place, _FIRE, 48, body.radius, 0.7)
        elif what is Happening.REPAIR:
            self._shocks.append(_Shock(None, 260.0, OWN))
        elif what is Happening.DODGE and view.holds("matador"):
            self._shocks.append(_Shock(None, 300.0, _FIRE))
        elif view.holds("salvage") and salvaged(view, event):
            self._shocks.append(_Shock(place, 130.0, FUEL))
        if what is Happening.KILL and view.holds("siphon"):
            self._shocks.append(_Shock(place, 0.0, FUEL))
        if what is Happening.KILL and body.boss:
            self._shocks += [_Shock(place, 900.0, INK), _Shock(place, 600.0, colour_of(body))]
            self._throw(Form.RING, place, BATTERY, 110, 620, 1.4)
            self._throw(Form.SHARDS, place, colour_of(body), 22, 460, 2.0)
            self._effects.dust.push(place, 1100, 12.0)

    def _throw(
        self, form: Form, place: complex, colour: Colour, count: int, reach: float, play_s: float
    ) -> None:
        self._effects.particles.emit(form, (place, 0j), colour, count, reach, play_s)

    def clear(self) -> None:
        self._shocks = []

    def advance(self, play_s: float) -> None:
        for shock in self._shocks:
            shock.age_play_s += play_s
        self._shocks = [shock for shock in self._shocks if shock.gone < 1][-_MOST:]

    def draw(self, canvas: Canvas, moment: Moment) -> None:
        camera, own = moment.camera, moment.own_place
        for shock in self._shocks:
            left, place = 1 - shock.gone, own if shock.place is None else shock.place
            if not shock.radius:
                along = ((shock.gone - _MOTES) / (1 - _MOTES[-1])).clip(0, 1)
                places = place + (own - place) * (along**2 + 0.5j * along * (1 - along))
                canvas.dots(camera.spots(places).view(np.float64).reshape(-1, 2), FUEL, 2.2)
                continue
            spread = left**2 if shock.place is None else 1 - left**4
            radius = shock.radius * camera.scale * (1.0 if moment.still else spread) + 3
            colour = dimmed(shock.colour, left * (0.6 if moment.calm else 1.2))
            canvas.circle(camera.point_of(place), radius, colour, 1 + 2 * left)
