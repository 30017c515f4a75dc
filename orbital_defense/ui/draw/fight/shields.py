"""Attackers' shields: whole while the laser cannot hurt, and broken while it can."""

import math

from orbital_defense.game.bodies import NO_PREY
from orbital_defense.ui.draw import arcs
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.moment import Moment, bulk_of
from orbital_defense.ui.draw.palette import INK

SHIELD_SIZE = 28.0


def draw_shield(canvas: Canvas, moment: Moment, row: int) -> None:
    view, body = moment.view, moment.view.roster.bodies[row]
    prey = 0.0 if body.prey == NO_PREY else view.states[view.roster.prey_of(row), 3:5]
    up, along = (view.states[row, 3:5] - prey).tolist()
    whole = body.id in view.defender.shielded
    struck = whole and view.defender.beam is not None and view.defender.beam.target == body.id
    radius = SHIELD_SIZE * moment.camera.craft_size * bulk_of(body)
    colour = INK if struck else moment.colour(body)
    arcs.crescent(
        canvas, moment.point(row), radius, math.atan2(up, along), colour, broken=not whole
    )
