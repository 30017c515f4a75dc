"""Attackers' shields: whole while the laser cannot hurt, and broken while it can."""

import math

from orbital_defense.game.bodies import DEFENDER_ID
from orbital_defense.ui.draw import arcs
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.moment import Moment
from orbital_defense.ui.draw.palette import INK

SHIELD_SIZE = 28.0


def draw_shield(canvas: Canvas, moment: Moment, row: int) -> None:
    view, body = moment.view, moment.view.roster.bodies[row]
    up, along = (view.states[row, 3:5] - view.states[DEFENDER_ID, 3:5]).tolist()
    whole = body.id in view.shielded
    struck = whole and view.beam is not None and view.beam.target == body.id
    radius, colour = SHIELD_SIZE * moment.camera.craft_size, INK if struck else moment.colour(body)
    arcs.crescent(
        canvas, moment.point(row), radius, math.atan2(up, along), colour, broken=not whole
    )
