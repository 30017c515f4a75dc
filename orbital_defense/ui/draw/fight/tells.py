"""What an attacker gives away without words: its fuel, its next look, its law and its timing."""

import math
from collections.abc import Container
from functools import cache

import numpy as np

from orbital_defense.store.attacker_assets import by_law
from orbital_defense.ui.draw import arcs
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.markers import in_view
from orbital_defense.ui.draw.fight.moment import Moment
from orbital_defense.ui.draw.palette import BATTERY, FUEL, INK, dimmed, mix

_MOST = 10
_SIGHT_PITCH, _MOST_DOTS = 9.0, 120
_COUNTED_PLAY_S = 3.0  # a countdown shows from here


def draw_tells(canvas: Canvas, moment: Moment, forcing: Container[int]) -> None:
    """`forcing` holds the ids of the attackers that can force a hit."""
    inside = in_view(moment)
    rows = [row for row in moment.view.roster.attackers if inside.collidepoint(moment.point(row))]
    for row in rows[:_MOST]:
        _draw_tell(canvas, moment, row, forcing)


@cache
def _sight_lines() -> dict[str, bool]:
    return by_law("sight_line", bool)


def _draw_sight_line(canvas: Canvas, moment: Moment, row: int, clear: float) -> None:
    """Evenly spaced from its prey, so that the dots keep still as it closes."""
    roster = moment.view.roster
    own, prey = (np.array(moment.point(x)) for x in (row, roster.prey_of(row)))
    length = math.dist(own.tolist(), prey.tolist())
    if length > 2 * clear:
        steps = np.arange(clear, length - clear, _SIGHT_PITCH)[:_MOST_DOTS, None] / length
        canvas.dots(
            prey + steps * (own - prey), dimmed(moment.colour(roster.bodies[row]), 0.8), 1.3
        )


def _draw_tell(canvas: Canvas, moment: Moment, row: int, forcing: Container[int]) -> None:
    view, body, (x, y) = moment.view, moment.view.roster.bodies[row], moment.point(row)
    mind, colour = moment.minds.get(body.id), moment.colour(body)
    size = moment.shield_size(body)
    fuel = view.fuel[body.id] / max(body.tank, 1e-9)
    if moment.figure(body).runs_dry:
        arcs.gauge(canvas, (x, y), size + 7, (245, 295), fuel, dimmed(FUEL, 0.7))
    if _sight_lines().get(body.law):
        _draw_sight_line(canvas, moment, row, size + 8)
    if mind and mind.ping_play_s is not None:
        canvas.circle(
            (x, y), size - 4 + 34 * mind.ping_play_s, dimmed(colour, 1 - mind.ping_play_s)
        )
    if mind and mind.law != body.law:  # a badge of the law that it flies now
        canvas.shape(mind.law, (x + size + 12, y - size + 2), 9, colour, math.pi / 2)

    in_range = abs(moment.place(row) - moment.own_place) <= view.defender.craft.laser_range
    if view.conditions.shields and body.id not in view.defender.shielded and in_range:
        canvas.shape("sight", (x, y), size + 4, BATTERY)
    elif not view.own_body.burst and body.id in forcing:
        canvas.shape("brackets", (x, y), size, colour)

    ringed = (prompt.play_s for prompt in moment.prompts if prompt.row == row and prompt.ringed)
    play_s = next(ringed, mind.countdown_play_s if mind else None)
    if play_s is not None and play_s < _COUNTED_PLAY_S and not moment.captions:
        at = x, y - size - 16
        canvas.text(f"{play_s:.1f}", at, 18, mix(colour, INK, 0.3), "centre", bold=True)
