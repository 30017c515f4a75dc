"""The playing field: the reference orbit, the slot and its scoring rings."""

import math
from functools import lru_cache

import numpy as np
import pygame
from pygame import FRect

from orbital_defense.arrays import Floats
from orbital_defense.game.forecast import HORIZON_TICKS, forecast, foreseen
from orbital_defense.game.view import View
from orbital_defense.orbit import transition
from orbital_defense.ui.draw import streaks
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.moment import Moment
from orbital_defense.ui.draw.palette import OWN, RING, dimmed, mix

_DASH_M = 50.0
_NOTCHES = np.exp(1j * np.linspace(0, math.tau, 36, endpoint=False))


def draw_field(canvas: Canvas, moment: Moment, *, scored: bool) -> None:
    view, camera, (x, y) = moment.view, moment.camera, moment.slot
    _draw_reference_orbit(canvas, moment)
    if view.slot.any():
        path = one_orbit(view.conditions.n, 90) @ view.slot
        canvas.dots(camera.points(path), dimmed(RING, 0.8))

    rings = view.conditions.rings[-1:] if view.conditions.race else view.conditions.rings
    earning = view.conditions.multiplier(view.slot_range)
    canvas.glow(moment.slot, min(max(rings[0], 200) * camera.scale, 200), dimmed(RING, 0.36))
    for number, ring in enumerate(rings):
        multiplier, radius = len(rings) - number, ring * camera.scale
        lit = multiplier == earning
        colour = mix(RING, OWN, 0.4) if lit else dimmed(RING, 0.95 - 0.15 * number)
        canvas.circle(moment.slot, radius, colour)
        if radius > 90 and (lit or len(rings) == 1):
            _notches(canvas.unit, lit).draw(canvas, complex(x, y) + _NOTCHES * radius)
        if radius > 26 and scored and not view.conditions.race:
            corner = x - 0.707 * radius - 9, y + 0.707 * radius + 8
            pays = multiplier * (view.defender.chain or 1)
            canvas.text(f"×{pays}", corner, 13, OWN if lit else RING, "centre", bold=lit)
    canvas.block(FRect(x - 6, y - 0.5, 12, 1), mix(RING, OWN, 0.6))
    canvas.block(FRect(x - 0.5, y - 6, 1, 12), mix(RING, OWN, 0.6))


@lru_cache(maxsize=2)
def _notches(unit: float, lit: bool) -> streaks.StreakBatch:
    lengths = np.where(np.arange(len(_NOTCHES)) % 9, 7, 16)
    return streaks.batch(unit, _NOTCHES * lengths, np.full(len(_NOTCHES), 0.6 + 0.4 * lit), RING)


@lru_cache(maxsize=4)
def one_orbit(n: float, times: int) -> Floats:
    """The maps from a state to its places round one orbit, as time × (x, y) × state."""
    return transition(n, np.linspace(0, math.tau / n, times))[0][:, :2]


def orbits_ahead(view: View, rows: list[int], times: int) -> Floats:
    """Body × time × (x, y): a whole orbit, or as far as can be told if a force bends any path."""
    forces = foreseen(view)
    if any(force.local for force in forces) or (forces and view.roster.drag[rows].any()):
        ahead = np.linspace(0, HORIZON_TICKS, times // 2).astype(int)
        return forecast(view, ahead, rows)[..., :2].swapaxes(0, 1)
    paths: Floats = (one_orbit(view.conditions.n, times) @ view.states[rows].T).transpose(2, 0, 1)
    return paths


def _draw_reference_orbit(canvas: Canvas, moment: Moment) -> None:
    """The dashes are fixed in space, so that they show the defender's own drift."""
    camera = moment.camera
    x, y = camera.point((0.0, 0.0))
    pitch = _DASH_M * camera.scale * 2 ** round(-math.log2(camera.wanted_zoom))
    frame, unit = camera.frame, canvas.unit
    if frame.top < y < frame.bottom:
        lefts = np.arange(frame.left + (x - frame.left) % pitch - pitch, frame.right, pitch) * unit
        dash, top = _dash(max(1, int(pitch * 0.45 * unit)), max(1, round(unit))), y * unit
        canvas.surface.fblits([(dash, (left, top)) for left in lefts.tolist()])


@lru_cache(maxsize=2)
def _dash(wide: int, high: int) -> pygame.Surface:
    dash = pygame.Surface((wide, high))
    dash.fill(dimmed(RING, 0.45))
    return dash
