"""Gates: the next is bright and named, and the two after it are faint."""

from functools import lru_cache

import numpy as np
import pygame

from orbital_defense.game.bodies import Kind
from orbital_defense.game.clock import ticks
from orbital_defense.game.goals.goal import GoalState
from orbital_defense.ui.draw import sprites
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.moment import Moment
from orbital_defense.ui.draw.labels import Labels
from orbital_defense.ui.draw.palette import DANGER, FUEL, INK, NIGHT, Colour, dimmed, mix

_BRIGHTNESS = (1.0, 0.75, 0.5)  # of the next gate, and of those after it
_LAST_TICKS = ticks(6.0)  # before a gate closes, in which it is red and counts down
_LARGEST_SPRITE = 120  # pixels; a larger gate is a plain circle
_DOT_PITCH, _MOST_DOTS = 16.0, 60


def draw_gates(canvas: Canvas, moment: Moment, goal: GoalState, labels: Labels | None) -> None:
    view = moment.view
    rows = view.roster.rows_of(Kind.GATE)[: len(_BRIGHTNESS)]
    left_ticks, last = goal.due_tick - view.tick, None
    for place, row in enumerate(rows):
        at, radius = moment.point(row), view.roster.bodies[row].radius * moment.camera.scale
        closing = not place and left_ticks < _LAST_TICKS
        colour = DANGER if closing else dimmed(FUEL, _BRIGHTNESS[place])
        if last:
            _draw_link(canvas, last, (complex(*at), radius), colour)
        last = complex(*at), radius
        if not moment.camera.frame.inflate(3 * radius, 3 * radius).collidepoint(at):
            continue
        if radius * canvas.unit > _LARGEST_SPRITE:
            canvas.circle(at, radius, colour, 3)
        else:
            canvas.picture(_hoop(colour, sprites.stepped(radius * canvas.unit), not place), at)
        if labels:
            number, tint = str(goal.done + place + 1), colour if place else INK
            canvas.text(number, at, 15 if place else 22, tint, "centre", bold=True)
        if labels and not place and not view.outcome:
            words = f"CLOSES IN {-(-left_ticks // ticks(1))}" if closing else "NEXT"
            labels.add("gate", at, radius + 8, [words], colour, vital=True)


def _draw_link(
    canvas: Canvas, start: tuple[complex, float], end: tuple[complex, float], colour: Colour
) -> None:
    """Dots lead from the rim of one gate to that of the next. They give the order, not a path."""
    way = end[0] - start[0]
    steps = np.arange(start[1] + _DOT_PITCH, abs(way) - end[1] - 8, _DOT_PITCH)[:_MOST_DOTS]
    if len(steps):
        points = start[0] + way / abs(way) * steps
        canvas.dots(points.view(float).reshape(-1, 2), colour, 1.3)


@lru_cache(maxsize=16)
def _hoop(colour: Colour, radius: int, bright: bool) -> pygame.Surface:
    """A lit ring, on a dark halo that keeps it clear against a bright planet."""
    axis = np.arange(-int(radius * 1.4) - 3, int(radius * 1.4) + 4)
    off = np.abs(np.hypot(axis[:, None], axis) - radius)
    core = np.clip(radius * (0.06 if bright else 0.025) + 0.9 - off, 0, 1)
    halo = np.exp(-((off / (radius * 0.17 + 1)) ** 2)) * (0.6 if bright else 0.3)
    heart, glow = np.array(mix(colour, INK, 0.55 * bright)), np.array(mix(NIGHT, colour, 0.7))
    hoop = pygame.Surface(off.shape, pygame.SRCALPHA)
    pygame.surfarray.pixels3d(hoop)[:] = glow + core[..., None] * (heart - glow)
    pygame.surfarray.pixels_alpha(hoop)[:] = 255 * np.maximum(core, halo)
    return hoop
