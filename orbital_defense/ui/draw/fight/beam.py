"""A laser's beam, and the attackers' shields that turn it."""

import math

import numpy as np

from orbital_defense.game.bodies import NO_PREY
from orbital_defense.ui.draw import arcs, sprites
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.fight.moment import Moment
from orbital_defense.ui.draw.palette import BATTERY, INK, OWN, mix
from orbital_defense.ui.draw.ribbon import Ribbon

_BURNING, _IDLE = np.array([0.0, 0.0]), np.array([0.3, 0.45])  # as a ribbon's ages


def draw_beam(canvas: Canvas, moment: Moment) -> None:
    view, beam, scale = moment.view, moment.view.defender.beam, moment.camera.scale
    if beam is None or view.outcome:
        return
    start = moment.own_point
    end = start[0] + beam.reach[1] * scale, start[1] - beam.reach[0] * scale
    splashing = beam.target in view.defender.shielded
    burning = beam.target is not None and not splashing
    if splashing:
        struck = view.roster.bodies[view.roster.row.get(beam.target or 0, view.seat)]
        end = _draw_splash(canvas, moment, start, end, moment.shield_size(struck))
    path = np.array([complex(*start), complex(*end)])
    Ribbon(path, _BURNING if burning else _IDLE, mix(OWN, INK, 0.3), canvas.unit).draw(canvas)
    if burning:
        canvas.line(start, end, INK)
        canvas.light(sprites.flare(BATTERY, 34 * canvas.unit, 0.6 if moment.calm else 1.0), end)


def _draw_splash(
    canvas: Canvas, moment: Moment, start: Point, target: Point, shield: float
) -> Point:
    """Rays glance off a shield. Returns where the beam meets it."""
    size, back = moment.camera.craft_size, math.atan2(start[1] - target[1], start[0] - target[0])
    reach = min(shield, math.dist(start, target))
    x, y = target[0] + reach * math.cos(back), target[1] + reach * math.sin(back)
    for turn in (-1.35, -0.8, 0.8, 1.35):
        length = size * (22 + (0 if moment.calm else 6 * math.sin(moment.play_s * 30 + turn * 4)))
        tip = x + length * math.cos(back + turn), y + length * math.sin(back + turn)
        canvas.line((x, y), tip, mix(OWN, INK, 0.4))
    canvas.glow((x, y), 22, OWN)
    return x, y


def draw_shield(canvas: Canvas, moment: Moment, row: int) -> None:
    """A shield is whole while the laser cannot hurt, and broken while it can."""
    view, body = moment.view, moment.view.roster.bodies[row]
    prey = 0.0 if body.prey == NO_PREY else view.states[view.roster.prey_of(row), 3:5]
    up, along = (view.states[row, 3:5] - prey).tolist()
    whole = body.id in view.defender.shielded
    struck = whole and view.defender.beam is not None and view.defender.beam.target == body.id
    radius = moment.shield_size(body)
    colour = INK if struck else moment.colour(body)
    arcs.crescent(
        canvas, moment.point(row), radius, math.atan2(up, along), colour, broken=not whole
    )
