"""The objects themselves, with their flames, jets and gauges."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from orbital_defense.game.bodies import NO_PREY, ORDNANCE, Body, Kind
from orbital_defense.game.clock import TICKS_PER_PLAY_S
from orbital_defense.game.command import Vector
from orbital_defense.game.view import View
from orbital_defense.ui.draw import arcs, sprites, streaks
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.fight.beam import draw_beam, draw_shield
from orbital_defense.ui.draw.fight.depots import draw_time_left
from orbital_defense.ui.draw.fight.layer import Layer
from orbital_defense.ui.draw.fight.moment import Moment, blown_up, burst_charge, throttle_of
from orbital_defense.ui.draw.fight.rocks import (
    FADE_IN_TICKS,
    draw_rock,
    draw_rocks,
    plain_rocks,
    spin,
)
from orbital_defense.ui.draw.fight.swarm import draw_stings
from orbital_defense.ui.draw.palette import BATTERY, DANGER, FUEL, INK, OWN, ROCK, dimmed, mix

DEFENDER_SIZE, ATTACKER_SIZE = 27.0, 17.5
FLAME_WIDTH = 6
_GAUGE_SIZE = 36.0
_ORDNANCE_SIZES = {Kind.MINE: 11.0, Kind.DECOY: 20.0, Kind.SLUG: 10.0}
_TURN_RATE = 0.22  # the share of the way to its thrust that a craft turns in a tick
_JET_PLAY_S = 0.4


class Fleet:
    """The fleet remembers which way each craft points. That is for the eye: thrust is instant."""

    def __init__(self, layers: Sequence[Layer]) -> None:
        self._painters = {kind: layer.draw_body for layer in layers for kind in layer.draws}
        self._layers = layers
        self._headings: dict[int, float] = {}

    def turn(self, view: View) -> None:
        headings = {}
        for row in view.roster.piloted:
            body = view.roster.bodies[row]
            coasts = body.prey == NO_PREY
            up, along, _ = (view.states[row, 3:] if coasts else view.accels[row]).tolist()
            wanted = math.atan2(up, along) if up or along else None
            if body.kind is Kind.DEFENDER:  # it stays upright, and leans into its thrust
                wanted = math.pi / 2 - 0.45 * throttle_of(view, row)[1]
            heading = self._headings.get(body.id, wanted)
            if heading is not None:
                swing = 0.0 if wanted is None else math.remainder(wanted - heading, math.tau)
                headings[body.id] = heading + _TURN_RATE * swing
        self._headings = headings

    def draw(self, canvas: Canvas, moment: Moment) -> None:
        frame = moment.camera.frame.inflate(120, 120)
        x, y = moment.points.T
        seen = (x > frame.left) & (x < frame.right) & (y > frame.top) & (y < frame.bottom)
        for seat in range(len(moment.view.defenders)):
            draw_beam(canvas, moment.seen_from(seat))
        if moment.view.roster.swarm:
            seen.put(moment.view.roster.swarm, False)
        rows = moment.view.roster.row
        for layer in self._layers:
            if own := layer.own(moment.view):
                seen.put([rows[key] for key in own if key in rows], False)
        plain = seen & plain_rocks(moment.view)
        draw_rocks(canvas, moment, np.flatnonzero(plain))
        for row in np.flatnonzero(seen & ~plain)[::-1].tolist():
            body, at = moment.view.roster.bodies[row], moment.point(row)
            if body.max_accel and not moment.view.outcome:
                _draw_flame(canvas, moment, row)
            if body.kind is Kind.DEFENDER:
                self._draw_defender(canvas, moment.seen_from(row), at)
            elif body.kind is Kind.ATTACKER:
                self._draw_attacker(canvas, moment, body, at)
                if moment.view.conditions.shields and not body.station:
                    draw_shield(canvas, moment, row)
            elif body.kind in self._painters:
                self._painters[body.kind](canvas, moment, row)
            elif body.kind in ORDNANCE:
                _draw_ordnance(canvas, moment, row)
            else:
                self._draw_drifter(canvas, moment, body, at)
            if heat := moment.view.heat.get(body.id):
                radius = max(body.radius * moment.camera.scale, ATTACKER_SIZE) + 7
                canvas.glow(at, radius * 1.6, dimmed(BATTERY, heat * 0.8))
                canvas.arc(at, radius, heat, BATTERY)

    def _draw_defender(self, canvas: Canvas, moment: Moment, at: Point) -> None:
        view, size = moment.view, DEFENDER_SIZE * moment.camera.craft_size
        shape = sprites.craft_shape(view.defender.craft.id)
        if blown_up(view, view.seat):
            return
        if view.defender.wrecked and not view.outcome:  # it drifts while the others fight on
            canvas.shape(shape, at, size, ROCK, math.pi / 2, 0.55)
            return
        canvas.glow(at, size * 2.1, dimmed(OWN, 0.45))
        canvas.shape(shape, at, size, OWN, self._headings.get(view.seat, math.pi / 2))
        if not view.outcome:
            _draw_gauges(canvas, view, at, _GAUGE_SIZE * moment.camera.craft_size)
        if grace_ticks := view.defender.grace_ticks:
            shimmer = 1.0 if moment.calm else 0.8 + 0.2 * math.sin(moment.play_s * 16)
            canvas.circle(at, size * 1.3, dimmed(INK, min(1, grace_ticks / 30) * shimmer), 2)

    def _draw_attacker(self, canvas: Canvas, moment: Moment, body: Body, at: Point) -> None:
        figure, colour = moment.figure(body), moment.colour(body)
        size = ATTACKER_SIZE * moment.camera.craft_size * figure.bulk
        mind, presence = moment.minds.get(body.id), _presence(moment, body)
        heading = self._headings.get(body.id, 0.0)
        canvas.glow(at, size * 3, dimmed(colour, 0.55 * presence))
        if mind and mind.law == "hybrid" and mind.striking:
            canvas.light(sprites.flare(colour, size * 3.4 * canvas.unit, 0.8), at)
        canvas.shape(figure.shape, at, size, colour, heading, presence)

    def _draw_drifter(self, canvas: Canvas, moment: Moment, body: Body, at: Point) -> None:
        size, presence = max(body.radius * moment.camera.scale, 3.0), _presence(moment, body)
        if body.kind is not Kind.DEBRIS:
            size = max(size, 7.0)
            pulse = 0.55 if moment.calm else 0.55 + 0.12 * math.sin(moment.play_s * 4)
            canvas.glow(at, size * 2.8, dimmed(FUEL, pulse * presence))
            canvas.shape(body.kind, at, size, FUEL, self._headings.get(body.id, 0.0), presence)
            if body.gone_tick:
                draw_time_left(canvas, moment, body, at, size)
            return
        if moment.view.tick < body.armed_tick:  # see-through while it is still harmless
            presence *= 0.55
        if body.law:  # a dry attacker
            size = ATTACKER_SIZE * 0.8 * moment.camera.craft_size
        canvas.glow(at, size * 2.3 + 5, dimmed(ROCK, 0.42 * presence))
        if body.law:
            turn = float(spin(np.array(body.id), moment.play_s))
            canvas.shape(body.law, at, size, ROCK, turn, presence)
        else:
            draw_rock(canvas, moment, body.id, at, size, presence)


def _draw_ordnance(canvas: Canvas, moment: Moment, row: int) -> None:
    """A decoy stands upright as the defender does, and a slug points the way that it is going."""
    body, at = moment.view.roster.bodies[row], moment.point(row)
    size, colour = _ORDNANCE_SIZES[body.kind] * moment.camera.craft_size, moment.colour(body)
    up, along = moment.view.states[row, 3:5].tolist()
    angle = math.atan2(up, along) if body.kind is Kind.SLUG else math.pi / 2
    left = min(1.0, (body.gone_tick - moment.view.tick) / FADE_IN_TICKS)
    canvas.glow(at, size * 2.4, dimmed(colour, 0.5 * left))
    canvas.shape(body.kind, at, size, colour, angle, left)


def _draw_gauges(canvas: Canvas, view: View, at: Point, radius: float) -> None:
    """Fuel is on the left, the burst's recharge on top and the battery on the right."""
    fuel = view.own_fuel / max(view.own_body.tank, 1e-9)
    arcs.gauge(canvas, at, radius, (222, 138), fuel, DANGER if fuel < 0.2 else FUEL)
    if view.own_body.burst:
        colour = INK if view.burst_ready else dimmed(OWN, 0.75)
        arcs.gauge(canvas, at, radius, (122, 58), burst_charge(view), colour)
    if view.defender.craft.laser_range:
        arcs.gauge(canvas, at, radius, (-42, 42), view.defender.battery, dimmed(BATTERY, 0.85))
    if view.roster.swarm or view.defender.stings:
        draw_stings(canvas, view, at, radius)


def _presence(moment: Moment, body: Body) -> float:
    if not body.born_tick:
        return 1.0
    return min(1.0, (moment.play_s * TICKS_PER_PLAY_S + 2 - body.born_tick) / FADE_IN_TICKS)


def _draw_flame(canvas: Canvas, moment: Moment, row: int) -> None:
    body, (x, y) = moment.view.roster.bodies[row], moment.point(row)
    up, along = throttle_of(moment.view, row)
    throttle, size = math.hypot(up, along), moment.camera.craft_size
    if throttle > 0.08:
        colour, heading = mix(moment.colour(body), INK, 0.3), complex(along, -up) / throttle
        back = 12 * size * moment.figure(body).bulk
        nozzle = x - heading.real * back, y - heading.imag * back
        length, light = size * (14 + 30 * throttle), min(0.55 + 0.45 * throttle, 1.0)
        streaks.draw_one(canvas, nozzle, heading * length, light, colour, round(FLAME_WIDTH * size))


@dataclass
class _Jet:
    key: int  # the craft's id
    heading: Vector  # of the burst
    age_play_s: float = 0.0


class Bursts:
    """A burst lasts one tick. Its jet lingers, so that it can be seen."""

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
