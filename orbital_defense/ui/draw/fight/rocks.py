"""Plain debris. There may be hundreds of pieces, so they are drawn in batches."""

import math
from functools import lru_cache

import numpy as np
import pygame

from orbital_defense.arrays import Flags, Floats, Ints
from orbital_defense.game.bodies import Kind, Roster
from orbital_defense.game.clock import WARP
from orbital_defense.game.view import View
from orbital_defense.ui.draw import sprites, streaks
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.fight.moment import Moment
from orbital_defense.ui.draw.fight.painted_rocks import PaintedRocks, painted_rocks
from orbital_defense.ui.draw.palette import dimmed
from orbital_defense.ui.draw.sky.look import look_of

FADE_IN_TICKS = 12
TAIL_WIDTH = 4
_TAIL_PLAY_S = 1.2
_MOST_TAILS = 60


@lru_cache(maxsize=2)
def _rock_facts(roster: Roster) -> tuple[Ints, Floats]:
    """Each row's id, and the tick from which it is a plain, solid rock, if it ever is."""
    solid_ticks = [math.inf] * len(roster.bodies)
    for row in roster.rows_of(Kind.DEBRIS):
        body = roster.bodies[row]
        if not body.law:
            seen = body.born_tick and body.born_tick + FADE_IN_TICKS
            solid_ticks[row] = seen if seen > body.armed_tick else body.armed_tick
    return np.fromiter(roster.row, np.intp, len(solid_ticks)), np.array(solid_ticks, float)


def plain_rocks(view: View) -> Flags:
    plain = _rock_facts(view.roster)[1] <= view.tick
    plain[[view.roster.row[key] for key in view.heat if key in view.roster.row]] = False
    return plain


def draw_rocks(canvas: Canvas, moment: Moment, rows: Ints) -> None:
    painted = _painted(canvas, moment)  # with no rows too, so that it is baked as a level begins
    if not len(rows):
        return
    roster, points = moment.view.roster, moment.points[rows]
    ids, colour = _rock_facts(roster)[0][rows], look_of(moment.view.conditions.body).debris.colour
    sizes = np.maximum(roster.radius[rows] * moment.camera.scale, 3.0)
    crowd = len(rows if painted is None else roster.bodies) > _MOST_TAILS
    if not crowd:
        velocities = moment.view.states[rows, 3] + 1j * moment.view.states[rows, 4]
        tails = moment.camera.vectors(velocities * (_TAIL_PLAY_S * WARP))
        heads = points.view(np.complex128).ravel()
        streaks.draw(canvas, heads, tails, np.full(len(rows), 0.45), colour, TAIL_WIDTH)
    if painted is None or not crowd:
        glows = {
            x: sprites.glow(dimmed(colour, 0.42), (x * 2.3 + 5) * canvas.unit)
            for x in set(sizes.tolist())
        }
        canvas.stamp([glows[size] for size in sizes.tolist()], points, pygame.BLEND_RGB_ADD)
    pictures = sprites.rocks if painted is None else painted.sprites
    blend = 0 if painted is None else pygame.BLEND_PREMULTIPLIED
    canvas.stamp(pictures(ids, sizes * canvas.unit, spin(ids, moment.play_s)), points, blend)


def draw_rock(
    canvas: Canvas, moment: Moment, key: int, at: Point, size: float, presence: float
) -> None:
    """Draw one rock that is not plain, because it is hot or not yet solid."""
    ids, painted = np.array([key]), _painted(canvas, moment)
    pictures = sprites.rocks if painted is None else painted.sprites
    (picture,) = pictures(ids, np.array([size * canvas.unit]), spin(ids, moment.play_s))
    (canvas.picture if painted is None else canvas.premultiplied)(picture, at, presence)


def _painted(canvas: Canvas, moment: Moment) -> PaintedRocks | None:
    return painted_rocks(moment.view.conditions.body, moment.camera.usual_scale * canvas.unit)


def spin(ids: Ints, play_s: float) -> Floats:
    return ids * 2.4 + play_s * ((ids * 0.37) % 1.6 - 0.8)
