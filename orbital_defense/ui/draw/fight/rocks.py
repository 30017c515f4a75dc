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
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.moment import Moment
from orbital_defense.ui.draw.palette import ROCK, dimmed

FADE_IN_TICKS = 12
TAIL_WIDTH = 4
_TAIL_PLAY_S = 1.2
_MOST_TAILS = 60


@lru_cache(maxsize=2)
def _rock_facts(roster: Roster) -> tuple[Ints, Floats]:
    """Each row's id, and the tick from which it is a plain, solid rock, if it ever is."""
    solid_ticks = [
        max(body.armed_tick, body.born_tick + FADE_IN_TICKS * bool(body.born_tick))
        if body.kind is Kind.DEBRIS and not body.law
        else math.inf
        for body in roster.bodies
    ]
    return np.array(list(roster.row)), np.array(solid_ticks)


def plain_rocks(view: View) -> Flags:
    plain = _rock_facts(view.roster)[1] <= view.tick
    plain[[view.roster.row[key] for key in view.heat if key in view.roster.row]] = False
    return plain


def draw_rocks(canvas: Canvas, moment: Moment, rows: Ints) -> None:
    if not len(rows):
        return
    roster, points = moment.view.roster, moment.points[rows]
    ids = _rock_facts(roster)[0][rows]
    sizes = np.maximum(roster.radius[rows] * moment.camera.scale, 3.0)
    if len(rows) <= _MOST_TAILS:
        velocities = moment.view.states[rows, 3] + 1j * moment.view.states[rows, 4]
        tails = moment.camera.vectors(velocities * (_TAIL_PLAY_S * WARP))
        heads = points.view(np.complex128).ravel()
        streaks.draw(canvas, heads, tails, np.full(len(rows), 0.45), ROCK, TAIL_WIDTH)
    glows = {
        x: sprites.glow(dimmed(ROCK, 0.42), (x * 2.3 + 5) * canvas.unit)
        for x in set(sizes.tolist())
    }
    canvas.stamp([glows[size] for size in sizes.tolist()], points, pygame.BLEND_RGB_ADD)
    canvas.stamp(sprites.rocks(ids, sizes * canvas.unit, spin(ids, moment.play_s)), points)


def spin(ids: Ints, play_s: float) -> Floats:
    return ids * 2.4 + play_s * ((ids * 0.37) % 1.6 - 0.8)
