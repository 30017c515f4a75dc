"""The asteroid in the fight: the rock, its caption, and what strikes it."""

import math
from typing import ClassVar

from orbital_defense.game.bodies import Kind
from orbital_defense.game.events import Event, Happening
from orbital_defense.game.rules.asteroid import AsteroidState
from orbital_defense.game.view import View
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.camera import Camera
from orbital_defense.ui.draw.fight.effects import Effects
from orbital_defense.ui.draw.fight.hud import Dashboard
from orbital_defense.ui.draw.fight.layer import Layer
from orbital_defense.ui.draw.fight.moment import Moment
from orbital_defense.ui.draw.fight.particles import Form
from orbital_defense.ui.draw.fight.prediction import SPARE_TURN, TURNS, next_turn
from orbital_defense.ui.draw.fight.reactions import Reaction
from orbital_defense.ui.draw.labels import Labels
from orbital_defense.ui.draw.palette import BATTERY, INK, NAMED, ROCK
from orbital_defense.ui.layers.asteroid.rock import Rock
from orbital_defense.ui.sound.listener import Soundtrack

_INTRODUCTION_PLAY_S = 6.0
_TWILIGHT = 0.12  # rad of orbit
_BOUNCES = Happening.HIT, Happening.GLANCE
_FALLS = Happening.LURE, Happening.CRASH
_TOUCHING = 2.0  # m


def contact(view: View, event: Event) -> complex | None:
    """Where this event struck the asteroid's surface, if it did."""
    if not (asteroid := AsteroidState.of(view)):
        return None
    place = complex(*event.state[:2])
    if event.what in _BOUNCES and event.body.id == asteroid.id:
        place = complex(*view.states[event.seat, :2].tolist())
    elif event.what not in _FALLS or abs(place) > asteroid.radius + event.body.radius + _TOUCHING:
        return None
    return asteroid.radius * (place / abs(place) if place else 1)


class AsteroidLayer(Layer):
    rank = -1
    draws = (Kind.SOLID,)  # it is drawn with the field, so that impacts show on it
    reactions: ClassVar = {Happening.CRASH: Reaction(blast=110)}

    def __init__(self, camera: Camera, effects: Effects) -> None:
        super().__init__(camera, effects)
        self._rock = Rock()

    def placed(self, view: View, event: Event) -> Event:
        place = contact(view, event)
        return event if place is None else event._replace(state=(place.real, place.imag, 0, 0))

    def react(self, view: View, event: Event) -> None:
        """An impact throws sparks and chips of iron back off the surface."""
        if place := contact(view, event):
            size = 0.5 if event.what in (Happening.CRASH, Happening.GLANCE) else 1.0
            source, out = (place, 0j), size * place / abs(place)
            emit = self.effects.particles.emit
            emit(Form.SPARKS, source, BATTERY, round(44 * size), 150 * size, 0.9, 260 * out)
            emit(Form.SHARDS, source, NAMED["iron"], round(8 * size), 90 * size, 1.3, 200 * out)
            self.effects.shocks.add(place, 170 * size, INK)

    def draw_field(self, canvas: Canvas, moment: Moment) -> None:
        if not (asteroid := AsteroidState.of(moment.view)):
            return
        conditions, camera = moment.view.conditions, moment.camera
        at, radius = camera.point_of(0j), asteroid.radius * camera.scale
        if camera.frame.inflate(2.2 * radius, 2.2 * radius).collidepoint(at):
            # Turning the picture is dear, so it waits for a frame with no other slow work.
            angle = conditions.sun_angle(next_turn(moment.view.tick, SPARE_TURN) - TURNS / 2)
            risen = abs(angle % math.tau - math.pi) - conditions.shadow_half_angle
            light = min(max(0.5 + risen / _TWILIGHT, 0.0), 1.0)
            self._rock.draw(canvas, at, radius, 0.7 if moment.still else angle, light)

    def arrange(self, board: Dashboard, view: View) -> None:
        board.backed = True

    def annotate(self, canvas: Canvas, moment: Moment, labels: Labels) -> None:
        asteroid, early = AsteroidState.of(moment.view), moment.play_s < _INTRODUCTION_PLAY_S
        if asteroid and (early or moment.captions) and not moment.view.outcome:
            lines = ["ASTEROID", *["it is solid, and it pulls"] * early]
            clear = asteroid.radius * moment.camera.scale + 8
            labels.add("asteroid", moment.camera.point_of(0j), clear, lines, ROCK)


class AsteroidSoundtrack(Soundtrack):
    def under(self, view: View, event: Event) -> str | None:
        return "iron" if event.what is not Happening.CRASH and contact(view, event) else None
