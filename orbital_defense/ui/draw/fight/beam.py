"""The laser's beam, and where it lands."""

import math

import numpy as np

from orbital_defense.ui.draw import sprites
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.fight.moment import Moment, bulk_of
from orbital_defense.ui.draw.fight.shields import SHIELD_SIZE
from orbital_defense.ui.draw.palette import BATTERY, INK, OWN, mix
from orbital_defense.ui.draw.ribbon import Ribbon

_BURNING, _IDLE = np.array([0.0, 0.0]), np.array([0.3, 0.45])  # as a ribbon's ages


def draw_beam(canvas: Canvas, moment: Moment) -> None:
    beam, scale = moment.view.defender.beam, moment.camera.scale
    if beam is None or moment.view.outcome:
        return
    start = moment.own_point
    end = start[0] + beam.reach[1] * scale, start[1] - beam.reach[0] * scale
    splashing = beam.target in moment.view.defender.shielded
    burning = beam.target is not None and not splashing
    if splashing:
        roster = moment.view.roster
        struck = roster.bodies[roster.row.get(beam.target or 0, moment.view.seat)]
        end = _draw_splash(canvas, moment, start, end, bulk_of(struck))
    path = np.array([complex(*start), complex(*end)])
    Ribbon(path, _BURNING if burning else _IDLE, mix(OWN, INK, 0.3), canvas.unit).draw(canvas)
    if burning:
        canvas.line(start, end, INK)
        canvas.light(sprites.flare(BATTERY, 34 * canvas.unit, 0.6 if moment.calm else 1.0), end)


def _draw_splash(canvas: Canvas, moment: Moment, start: Point, target: Point, bulk: float) -> Point:
    """Rays glance off a shield. Returns where the beam meets it."""
    size, back = moment.camera.craft_size, math.atan2(start[1] - target[1], start[0] - target[0])
    reach = min(SHIELD_SIZE * size * bulk, math.dist(start, target))
    x, y = target[0] + reach * math.cos(back), target[1] + reach * math.sin(back)
    for turn in (-1.35, -0.8, 0.8, 1.35):
        length = size * (22 + (0 if moment.calm else 6 * math.sin(moment.play_s * 30 + turn * 4)))
        tip = x + length * math.cos(back + turn), y + length * math.sin(back + turn)
        canvas.line((x, y), tip, mix(OWN, INK, 0.4))
    canvas.glow((x, y), 22, OWN)
    return x, y
