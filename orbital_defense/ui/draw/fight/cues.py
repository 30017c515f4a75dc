"""Prompts, drawn round the defender: a ring that closes on the moment to burst, or chevrons."""

import math
from collections.abc import Container

import numpy as np
from pygame import FRect

from orbital_defense.pilots.cues import BURST_PLAY_S
from orbital_defense.pilots.prompts import EARLIEST_PLAY_S, RING_PLAY_S, Move, Prompt
from orbital_defense.ui.draw import arcs
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.fight.moment import Moment
from orbital_defense.ui.draw.palette import INK, NIGHT, QUIET, Colour, dimmed, mix

MARK_SIZE = 48.0  # the fixed ring
_CLOSING = 85.0  # layout units a second of play
_MOST = 3
_WORDS = {
    Move.BURST: "NOW",
    Move.SIDESTEP: "SIDESTEP",
    Move.CHARGE: "FLY AT IT",
    Move.FEINT: "FEINT",
}
_THRUST_BEATS = ("pd", "nash")  # whatever their engines could do, their laws do not
_DASHES = np.exp(1j * math.tau * (np.arange(24)[:, None] + np.linspace(0, 0.36, 5)).ravel() / 24)
_DASH_POINTS = np.stack((_DASHES.real, _DASHES.imag), axis=1)
_CHEVRON_PITCH = 19.0


def ring_size(play_s: float) -> float:
    """The ring's radius at this long before impact."""
    return MARK_SIZE + _CLOSING * max(play_s - BURST_PLAY_S, 0.0)


def draw_cues(canvas: Canvas, moment: Moment, forcing: Container[int]) -> list[FRect]:
    """`forcing` holds the ids that can force a hit. Returns what captions must keep clear of."""
    if not moment.prompts:
        return []
    own, mark = moment.own_point, MARK_SIZE * moment.camera.craft_size
    rings = [prompt for prompt in moment.prompts if prompt.ringed][:_MOST]
    if rings:
        arcs.dashed_ring(canvas, own, mark, 0, dimmed(INK, 0.5))
    for prompt in reversed(rings):
        _draw_ring(canvas, moment, prompt, forcing)
    for prompt in [prompt for prompt in moment.prompts if not prompt.ringed][:_MOST]:
        _draw_chevrons(canvas, moment, prompt)
    words = _draw_word(canvas, moment) if moment.captions else []
    return [FRect(0, 0, 1.7 * mark, 1.7 * mark).move_to(center=own), *words]


def _draw_ring(canvas: Canvas, moment: Moment, prompt: Prompt, forcing: Container[int]) -> None:
    body, own = moment.view.roster.bodies[prompt.row], moment.own_point
    mind, radius = moment.minds.get(body.id), ring_size(prompt.play_s) * moment.camera.craft_size
    colour = dimmed(moment.colour(body), 0.45 + 2 * (RING_PLAY_S - prompt.play_s))
    if prompt.move is Move.BURST:
        canvas.circle(own, radius + 2.5, mix(colour, INK, 0.35), 5)
    elif body.id in forcing and (mind.law if mind else body.law) not in _THRUST_BEATS:
        canvas.circle(own, radius + 1.5, colour, 3)
    else:
        canvas.dots(own + radius * _DASH_POINTS, colour, 1.2)
    bearing = _bearing(moment, prompt.row)
    canvas.shape("pointer", _out(own, bearing, radius + 9), 7, colour, bearing + math.pi)
    # Which way to go: white and doubled for a burst, and single for plain thrust.
    for side in (
        [bearing + math.pi] if body.swarm else [bearing - math.pi / 2, bearing + math.pi / 2]
    ):
        if prompt.move is Move.BURST:
            for reach in (16, 29):
                canvas.shape("chevron", _out(own, side, radius + reach), 13, INK, side)
        elif prompt.move is Move.SIDESTEP:
            canvas.shape("chevron", _out(own, side, MARK_SIZE + 12), 11, colour, side)


def _draw_chevrons(canvas: Canvas, moment: Moment, prompt: Prompt) -> None:
    """Chevrons point at the attacker for a charge, and to either side for a feint."""
    own, size = moment.own_point, moment.camera.craft_size
    colour = moment.colour(moment.view.roster.bodies[prompt.row])
    bearing, count = _bearing(moment, prompt.row), 2
    bearings = [bearing - math.pi / 2, bearing + math.pi / 2]
    if prompt.move is Move.CHARGE:
        room = math.dist(own, moment.point(prompt.row)) / size - MARK_SIZE - 30
        bearings, count = [bearing], min(max(int(room / _CHEVRON_PITCH), 1), 6)
    march = 0.0 if moment.calm or moment.still else moment.play_s * 3 % 1
    for bearing in bearings:
        for number in range(count):
            at = _out(own, bearing, size * (MARK_SIZE - 4 + _CHEVRON_PITCH * (number + march)))
            canvas.shape("chevron", at, 11 * size, colour, bearing)


def _draw_word(canvas: Canvas, moment: Moment) -> list[FRect]:
    """The word goes under the defender, or over it when the attacker comes from below."""
    prompt = next((x for x in moment.prompts if x.move in _WORDS), moment.prompts[0])
    words, colour = _word(moment, prompt)
    if not words:
        return []
    x, y = moment.own_point
    side = -1 if math.sin(_bearing(moment, prompt.row)) < -0.6 else 1
    at = x, y + side * (ring_size(EARLIEST_PLAY_S) * moment.camera.craft_size + 20)
    size = 26 if prompt.move is Move.BURST else 18
    box = FRect(0, 0, canvas.width(words, size, bold=True) + 14, size + 4).move_to(center=at)
    canvas.panel(box, NIGHT, NIGHT, 0.75)
    canvas.text(words, at, size, colour, "centre", bold=True)
    return [box]


def _word(moment: Moment, prompt: Prompt) -> tuple[str, Colour]:
    view = moment.view
    if not view.own_fuel:
        return "NO FUEL", QUIET
    if prompt.move is Move.WAIT:
        return "RECHARGING" if prompt.play_s <= EARLIEST_PLAY_S else "", QUIET
    colour = moment.colour(view.roster.bodies[prompt.row])
    return _WORDS[prompt.move], INK if prompt.move is Move.BURST else mix(colour, INK, 0.3)


def _bearing(moment: Moment, row: int) -> float:
    (x, y), (to_x, to_y) = moment.own_point, moment.point(row)
    return math.atan2(y - to_y, to_x - x)


def _out(at: Point, bearing: float, reach: float) -> Point:
    return at[0] + reach * math.cos(bearing), at[1] - reach * math.sin(bearing)
