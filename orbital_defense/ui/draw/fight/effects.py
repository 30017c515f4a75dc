"""Turns events into things to see. Nothing here reaches the rules, and its chance is its own."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from orbital_defense.game.bodies import SUPPLY
from orbital_defense.game.clock import WARP
from orbital_defense.game.events import Event, Happening, Outcome
from orbital_defense.game.view import View
from orbital_defense.pilots.hunter import Mind
from orbital_defense.ui.draw import sprites
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.banners import Banner
from orbital_defense.ui.draw.fight.dust import Dust
from orbital_defense.ui.draw.fight.moment import Moment, blown_up, colour_of
from orbital_defense.ui.draw.fight.particles import Form, Particles
from orbital_defense.ui.draw.fight.reactions import Reaction, Reactions, reaction_to
from orbital_defense.ui.draw.palette import BATTERY, INK, NAMED, OWN, Colour, dimmed, of_law

Source: TypeAlias = tuple[complex, complex]  # a place in m, and a velocity in m a second of play

_FIRE = NAMED["fire"]
_FLARE_PLAY_S, _PING_PLAY_S = 0.45, 0.55
_SPARK_TICKS = 7  # between sprays from where the laser burns
_MOST_FLARES = 8
_RING_PLAY_S, _MOTES_PLAY_S = 0.55, 0.8
_MOST_SHOCKS = 6
_MOTES = np.linspace(0, 0.35, 7)  # how late each sets out, as a share of the time


@dataclass
class _Flare:
    source: Source
    colour: Colour
    radius: float  # m
    ping: bool = False  # only a thin ring
    age_play_s: float = 0.0


class Effects:
    def __init__(self) -> None:
        self.dust, self.particles = Dust(), Particles()
        self.shocks = Shocks()
        self.banner: Banner | None = None
        self._flares: list[_Flare] = []
        self._minds: Mapping[int, Mind] = {}

    def clear(self) -> None:
        self.particles.clear()
        self.shocks, self.banner, self._flares, self._minds = Shocks(), None, [], {}

    def see(self, view: View, minds: Mapping[int, Mind], reactions: Reactions) -> None:
        self.dust.see(view)
        for defender in view.defenders if view.tick % _SPARK_TICKS == 0 else ():
            target = defender.beam.target if defender.beam else None
            if target in view.roster.row and target not in defender.shielded:
                source = _source(view, view.roster.row[target])
                self.particles.emit(Form.SPARKS, source, BATTERY, 7, 110, 0.3)
        for event in view.events:
            self._react(view, event, reaction_to(event, reactions))
        if minds is not self._minds:
            self._notice_changes(view, minds)

    def advance(self, play_s: float) -> None:
        self.dust.advance(play_s)
        self.particles.advance(play_s)
        self.shocks.advance(play_s)
        for flare in self._flares:
            flare.age_play_s += play_s
        self._flares = [x for x in self._flares if x.age_play_s < _PING_PLAY_S][-_MOST_FLARES:]

    def draw(self, canvas: Canvas, moment: Moment) -> None:
        """Effects go behind the craft, so that none hides a threat."""
        camera = moment.camera
        for flare in self._flares:
            age, (place, velocity) = flare.age_play_s, flare.source
            at, radius = camera.point_of(place + velocity * age), flare.radius * camera.scale
            if flare.ping:
                left = 1 - age / _PING_PLAY_S
                canvas.circle(at, radius * (1 - left**3) + 3, dimmed(flare.colour, 0.7 * left))
            elif age < _FLARE_PLAY_S and not moment.calm:
                size = min(radius, 100) * canvas.unit
                canvas.light(sprites.flare(flare.colour, size, 1 - age / _FLARE_PLAY_S), at)
        self.particles.draw(canvas, camera, 0.6 if moment.calm else 1.0)

    def _react(self, view: View, event: Event, reaction: Reaction) -> None:
        x, y, vx, vy = event.state
        source, colour = (complex(x, y), complex(vx, vy) * WARP * 0.35), colour_of(event.body)
        if radius := reaction.blast:
            self._blast(source, colour, radius, _FIRE if event.body.law else colour)
            if event.what is Happening.HIT:
                self.particles.emit(Form.SHARDS, (source[0], 0j), OWN, 6, radius * 0.8, 1.1)
        elif radius := reaction.ripple:
            self._ripple(source, colour if event.body.kind in SUPPLY else BATTERY, radius)
        elif radius := reaction.shock:
            self.shocks.add(source[0], radius, reaction.colour)
        elif event.what is Happening.BURST:
            self._burst(source[0], complex(*view.bursts.get(event.body.id, (0, 0))), colour)
        elif event.what is Happening.END and view.outcome is Outcome.DESTROYED:
            for seat in range(len(view.defenders)):
                if blown_up(view, seat):
                    self._blast((_source(view, seat)[0], 0j), OWN, 380, _FIRE)
        elif event.what is Happening.END and view.outcome is Outcome.WON:
            for radius, colour in ((520, OWN), (330, INK), (190, BATTERY)):
                self._ripple((source[0], 0j), colour, radius)

    def _notice_changes(self, view: View, minds: Mapping[int, Mind]) -> None:
        """A Wraith's strike and a Warden's change of law make a ripple, and each ping a ring."""
        for key, mind in minds.items():
            before = self._minds.get(key)
            if before is None or key not in view.roster.row:
                continue
            source, colour = _source(view, view.roster.row[key]), of_law(mind.law)
            strikes = mind.law == "hybrid" and mind.striking and not before.striking
            if strikes or mind.law != before.law:
                self._ripple(source, colour, 150 if strikes else 90)
            elif (mind.ping_play_s or 0) > (before.ping_play_s or 0):
                self._flares.append(_Flare(source, colour, 170, ping=True))
        self._minds = minds

    def _blast(self, source: Source, colour: Colour, radius: int, fire: Colour) -> None:
        emit = self.particles.emit
        emit(Form.RING, source, fire, radius // 4, radius, 0.7)
        emit(Form.SPARKS, source, fire, radius // 9, radius * 1.1, 0.55)
        emit(Form.SHARDS, source, colour, min(radius // 18, 14), radius * 0.75, 1.1)
        self._flares.append(_Flare(source, fire, radius))
        self.dust.push(source[0], radius * 1.7, radius / 40)

    def _ripple(self, source: Source, colour: Colour, radius: int) -> None:
        self.particles.emit(Form.RING, source, colour, min(radius // 5, 60), radius, 0.55)

    def _burst(self, place: complex, change: complex, colour: Colour) -> None:
        back = -change / abs(change) if change else 0j
        self.particles.emit(Form.RING, (place + 50 * back, 260 * back), colour, 30, 130, 0.55)
        self.particles.emit(Form.SPARKS, (place + 30 * back, 0j), colour, 14, 60, 0.5, 380 * back)
        self._flares.append(_Flare((place + 45 * back, 0j), colour, 110))
        self.dust.push(place + 120 * back, 300, 2.5, 4 * back)


def _source(view: View, row: int) -> Source:
    x, y, _, vx, vy, _ = view.states[row].tolist()
    return complex(x, y), complex(vx, vy) * WARP


@dataclass
class _Shock:
    place: complex | None
    radius: float  # m
    colour: Colour
    age_play_s: float = 0.0

    @property
    def gone(self) -> float:
        return self.age_play_s / (_RING_PLAY_S if self.radius else _MOTES_PLAY_S)


class Shocks:
    """Rings that spread from a place or close on the defender, and motes that fly to it."""

    def __init__(self) -> None:
        self._shocks: list[_Shock] = []

    def add(self, place: complex | None, radius: float, colour: Colour) -> None:
        """A ring with no place closes on the defender. With no radius, motes fly to it instead."""
        self._shocks.append(_Shock(place, radius, colour))

    def advance(self, play_s: float) -> None:
        for shock in self._shocks:
            shock.age_play_s += play_s
        self._shocks = [shock for shock in self._shocks if shock.gone < 1][-_MOST_SHOCKS:]

    def draw(self, canvas: Canvas, moment: Moment) -> None:
        camera, own = moment.camera, moment.own_place
        for shock in self._shocks:
            left, place = 1 - shock.gone, own if shock.place is None else shock.place
            if not shock.radius:
                along = ((shock.gone - _MOTES) / (1 - _MOTES[-1])).clip(0, 1)
                places = place + (own - place) * (along**2 + 0.5j * along * (1 - along))
                canvas.dots(camera.spots(places).view(np.float64).reshape(-1, 2), shock.colour, 2.2)
                continue
            spread = left**2 if shock.place is None else 1 - left**4
            radius = shock.radius * camera.scale * (1.0 if moment.still else spread) + 3
            colour = dimmed(shock.colour, left * (0.6 if moment.calm else 1.2))
            canvas.circle(camera.point_of(place), radius, colour, 1 + 2 * left)
