"""The objects themselves, and the laser between them."""

import math
from functools import lru_cache

import numpy as np
import pygame

from orbital_defense.arrays import Flags, Floats, Ints
from orbital_defense.game.bodies import DEFENDER_ID, Body, Kind, Roster
from orbital_defense.game.clock import TICKS_PER_PLAY_S
from orbital_defense.game.events import Outcome
from orbital_defense.game.view import View
from orbital_defense.ui.draw import arcs, sprites
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.fight.depots import draw_time_left
from orbital_defense.ui.draw.fight.moment import Moment, burst_charge, throttle_of
from orbital_defense.ui.draw.fight.shields import SHIELD_SIZE, draw_shield
from orbital_defense.ui.draw.palette import BATTERY, DANGER, FUEL, INK, OWN, ROCK, dimmed, mix

DEFENDER_SIZE, ATTACKER_SIZE = 25.0, 15.5
_GAUGE_SIZE = 36.0
_TURN_RATE = 0.22  # the share of the way to its thrust that a craft turns in a tick
_FADE_IN_TICKS = 12


class Craft:
    """Remembers which way each craft points. That is for the eye only: thrust is instant."""

    def __init__(self) -> None:
        self._headings: dict[int, float] = {}

    def turn(self, view: View) -> None:
        headings = {}
        for row in view.roster.powered:
            key = view.roster.bodies[row].id
            up, along, _ = view.accels[row].tolist()
            wanted = math.atan2(up, along) if up or along else None
            if key == DEFENDER_ID:  # it stays upright, and leans into its thrust
                wanted = math.pi / 2 - 0.45 * throttle_of(view, row)[1]
            heading = self._headings.get(key, wanted)
            if heading is not None:
                swing = 0.0 if wanted is None else math.remainder(wanted - heading, math.tau)
                headings[key] = heading + _TURN_RATE * swing
        self._headings = headings

    def draw(self, canvas: Canvas, moment: Moment) -> None:
        frame = moment.camera.frame.inflate(120, 120)
        x, y = moment.points.T
        seen = (x > frame.left) & (x < frame.right) & (y > frame.top) & (y < frame.bottom)
        _draw_beam(canvas, moment)
        plain = seen & _plain_rocks(moment.view)
        _draw_rocks(canvas, moment, np.flatnonzero(plain))
        for row in np.flatnonzero(seen & ~plain)[::-1].tolist():
            body, at = moment.view.roster.bodies[row], moment.point(row)
            if body.max_accel and not moment.view.outcome:
                _draw_flame(canvas, moment, row)
            if row == DEFENDER_ID:
                self._draw_defender(canvas, moment, at)
            elif body.kind is Kind.ATTACKER:
                self._draw_attacker(canvas, moment, body, at)
                if moment.view.conditions.shields:
                    draw_shield(canvas, moment, row)
            else:
                self._draw_drifter(canvas, moment, body, at)
            if heat := moment.view.heat.get(body.id):
                radius = max(body.radius * moment.camera.scale, ATTACKER_SIZE) + 7
                canvas.glow(at, radius * 1.6, dimmed(BATTERY, heat * 0.8))
                canvas.arc(at, radius, heat, BATTERY)

    def _draw_defender(self, canvas: Canvas, moment: Moment, at: Point) -> None:
        view, size = moment.view, DEFENDER_SIZE * moment.camera.craft_size
        if view.outcome is Outcome.DESTROYED:
            return
        canvas.glow(at, size * 2.1, dimmed(OWN, 0.45))
        canvas.shape("defender", at, size, OWN, self._headings.get(DEFENDER_ID, math.pi / 2))
        if view.defender.burst:
            _draw_gauges(canvas, view, at, _GAUGE_SIZE * moment.camera.craft_size)
        if view.grace_ticks:
            shimmer = 1.0 if moment.calm else 0.8 + 0.2 * math.sin(moment.play_s * 16)
            canvas.circle(at, size * 1.3, dimmed(INK, min(1, view.grace_ticks / 30) * shimmer), 2)

    def _draw_attacker(self, canvas: Canvas, moment: Moment, body: Body, at: Point) -> None:
        size, colour = ATTACKER_SIZE * moment.camera.craft_size, moment.colour(body)
        mind, presence, glow = moment.minds.get(body.id), _presence(moment, body), 0.6
        if body.law == "hybrid":
            presence *= 1.0 if mind and mind.striking else 0.5
            glow = 1.0 if mind and mind.striking else 0.3
        canvas.glow(at, size * 3, dimmed(colour, glow * presence))
        canvas.shape(body.law, at, size, colour, self._headings.get(body.id, 0.0), presence)

    def _draw_drifter(self, canvas: Canvas, moment: Moment, body: Body, at: Point) -> None:
        size, presence = max(body.radius * moment.camera.scale, 3.0), _presence(moment, body)
        if body.kind is not Kind.DEBRIS:
            size = max(size * 0.92, 7.0)
            pulse = 0.55 if moment.calm else 0.55 + 0.12 * math.sin(moment.play_s * 4)
            canvas.glow(at, size * 2.8, dimmed(FUEL, pulse * presence))
            name = "tanker" if body.tank else "depot"
            canvas.shape(name, at, size, FUEL, self._headings.get(body.id, 0.0), presence)
            if body.gone_tick:
                draw_time_left(canvas, moment, body, at, size)
            return
        if moment.view.tick < body.armed_tick:  # see-through while it is still harmless
            presence *= 0.55
        if body.law:  # a dry attacker
            size = ATTACKER_SIZE * 0.8 * moment.camera.craft_size
        canvas.glow(at, size * 2.3 + 5, dimmed(ROCK, 0.42 * presence))
        spin = float(_spin(np.array(body.id), moment.play_s))
        canvas.shape(body.law or sprites.rock_name(body.id), at, size, ROCK, spin, presence)


def _draw_gauges(canvas: Canvas, view: View, at: Point, radius: float) -> None:
    """Fuel on the left, the burst's recharge on top and the battery on the right."""
    fuel = view.fuel[DEFENDER_ID] / max(view.defender.tank, 1e-9)
    arcs.gauge(canvas, at, radius, (222, 138), fuel, DANGER if fuel < 0.2 else FUEL)
    colour = INK if view.burst_ready else dimmed(OWN, 0.75)
    arcs.gauge(canvas, at, radius, (122, 58), burst_charge(view), colour)
    if view.conditions.laser_range:
        arcs.gauge(canvas, at, radius, (-42, 42), view.battery, dimmed(BATTERY, 0.85))


@lru_cache(maxsize=2)
def _rock_facts(roster: Roster) -> tuple[Ints, Floats]:
    """Each row's id, and the tick from which it is a plain, solid rock, if it ever is."""
    solid_ticks = [
        max(body.armed_tick, body.born_tick + _FADE_IN_TICKS * bool(body.born_tick))
        if body.kind is Kind.DEBRIS and not body.law
        else math.inf
        for body in roster.bodies
    ]
    return np.array(list(roster.row)), np.array(solid_ticks)


def _plain_rocks(view: View) -> Flags:
    plain = _rock_facts(view.roster)[1] <= view.tick
    plain[[view.roster.row[key] for key in view.heat if key in view.roster.row]] = False
    return plain


def _draw_rocks(canvas: Canvas, moment: Moment, rows: Ints) -> None:
    """There may be hundreds, so they go in one batch."""
    roster, points = moment.view.roster, moment.points[rows]
    ids = _rock_facts(roster)[0][rows]
    sizes = np.maximum(roster.radius[rows] * moment.camera.scale, 3.0)
    glows = {
        x: sprites.glow(dimmed(ROCK, 0.42), (x * 2.3 + 5) * canvas.unit)
        for x in set(sizes.tolist())
    }
    canvas.stamp([glows[size] for size in sizes.tolist()], points, pygame.BLEND_RGB_ADD)
    canvas.stamp(sprites.rocks(ids, sizes * canvas.unit, _spin(ids, moment.play_s)), points)


def _spin(ids: Ints, play_s: float) -> Floats:
    return ids * 2.4 + play_s * ((ids * 0.37) % 1.6 - 0.8)


def _presence(moment: Moment, body: Body) -> float:
    if not body.born_tick:
        return 1.0
    return min(1.0, (moment.play_s * TICKS_PER_PLAY_S + 2 - body.born_tick) / _FADE_IN_TICKS)


def _draw_flame(canvas: Canvas, moment: Moment, row: int) -> None:
    body, (x, y) = moment.view.roster.bodies[row], moment.point(row)
    up, along = throttle_of(moment.view, row)
    throttle, size = math.hypot(up, along), moment.camera.craft_size
    if throttle > 0.08:
        colour = mix(moment.colour(body), INK, 0.25)
        for step in range(5):
            reach = size * (11 + 5.5 * step * throttle) / throttle
            at = x - along * reach, y + up * reach
            canvas.glow(at, size * (15 - step), dimmed(colour, throttle * (0.8 - 0.13 * step)))


def _draw_beam(canvas: Canvas, moment: Moment) -> None:
    beam, scale = moment.view.beam, moment.camera.scale
    if beam is None or moment.view.outcome:
        return
    start = moment.point(DEFENDER_ID)
    end = start[0] + beam.reach[1] * scale, start[1] - beam.reach[0] * scale
    splashing = beam.target in moment.view.shielded
    burning = beam.target is not None and not splashing
    if splashing:
        end = _draw_splash(canvas, moment, start, end)
    strength = (0.22 if burning else 0.12) + (
        0 if moment.calm else 0.03 * math.sin(moment.play_s * 40)
    )
    along = np.linspace(start, end, max(2, int(math.dist(start, end) / 5)))
    halo = sprites.glow(dimmed(OWN, strength), 13 * canvas.unit)
    canvas.stamp([halo] * len(along), along, pygame.BLEND_RGB_ADD)
    canvas.line(start, end, INK if burning else mix(OWN, INK, 0.4), 2 if burning else 1)
    if burning:
        canvas.glow(end, 30, mix(BATTERY, INK, 0.5))


def _draw_splash(canvas: Canvas, moment: Moment, start: Point, target: Point) -> Point:
    """Rays glance off a shield. Returns where the beam meets it."""
    size, back = moment.camera.craft_size, math.atan2(start[1] - target[1], start[0] - target[0])
    reach = min(SHIELD_SIZE * size, math.dist(start, target))
    x, y = target[0] + reach * math.cos(back), target[1] + reach * math.sin(back)
    for turn in (-1.35, -0.8, 0.8, 1.35):
        length = size * (22 + (0 if moment.calm else 6 * math.sin(moment.play_s * 30 + turn * 4)))
        tip = x + length * math.cos(back + turn), y + length * math.sin(back + turn)
        canvas.line((x, y), tip, mix(OWN, INK, 0.4))
    canvas.glow((x, y), 22, OWN)
    return x, y
