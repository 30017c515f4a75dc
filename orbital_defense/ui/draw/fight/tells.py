"""What an attacker gives away: in signs round it, and in captions if the player wants those."""

import math
from collections.abc import Container

import numpy as np

from orbital_defense.game import tuning
from orbital_defense.game.bodies import Body, Kind
from orbital_defense.game.view import View
from orbital_defense.pilots.hunter import Mind
from orbital_defense.store.attacker_assets import by_law
from orbital_defense.ui.draw import arcs
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.markers import in_view, nearest_named
from orbital_defense.ui.draw.fight.moment import Moment, distance_text
from orbital_defense.ui.draw.labels import Labels
from orbital_defense.ui.draw.palette import BATTERY, FUEL, INK, dimmed, mix

_MOST = 10
_SIGHT_LINES = by_law("sight_line", bool)
_SIGHT_PITCH, _MOST_DOTS = 9.0, 120
_COUNTED_PLAY_S = 3.0  # a countdown shows from here


def draw_tells(canvas: Canvas, moment: Moment, forcing: Container[int]) -> None:
    """`forcing` holds the ids of the attackers that can force a hit."""
    inside = in_view(moment)
    rows = [row for row in moment.view.roster.attackers if inside.collidepoint(moment.point(row))]
    for row in rows[:_MOST]:
        _draw_tell(canvas, moment, row, forcing)


def _draw_sight_line(canvas: Canvas, moment: Moment, row: int, clear: float) -> None:
    """The dots are evenly spaced from the prey, so that they keep still as the attacker closes."""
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
    if _SIGHT_LINES.get(body.law):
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


def add_captions(moment: Moment, labels: Labels, forcing: Container[int]) -> None:
    """`forcing` holds the ids of the attackers that can force a hit."""
    view, inside = moment.view, in_view(moment)
    for distance, row in nearest_named(moment):
        body, at = view.roster.bodies[row], moment.point(row)
        if not inside.collidepoint(at):
            continue
        name = moment.figure(body).name
        if body.kind is not Kind.ATTACKER:
            lines = [f"{name} {distance_text(distance)}"]
            labels.add(body.id, at, body.radius * moment.camera.scale + 6, lines, FUEL)
            continue
        mind = moment.minds.get(body.id)
        if view.conditions.shields or view.own_body.burst:
            lines = [name, *_short_tell(view, body, mind)]
        else:
            lines = [f"{name}  Δv {view.fuel[body.id]:.0f}", *_tell(body, mind)]
            lines += ["CAN FORCE A HIT" if body.id in forcing else "can be outrun"]
        clearance = moment.shield_size(body) + 10
        labels.add(body.id, at, clearance, lines, moment.colour(body), vital=True)


def _tell(body: Body, mind: Mind | None) -> list[str]:
    if mind is None:
        return []
    words = [f"as {tuning.breed(mind.law).name}"] if mind.law != body.law else []
    if mind.countdown_play_s is not None:
        what = "appointment" if mind.law == "nash" else "impact"
        words.append(f"{what} {mind.countdown_play_s:.1f} s")
    elif mind.law == "pd":
        words.append("braking" if mind.striking else "trailing")
    elif mind.law == "hybrid":
        words.append("striking" if mind.striking else "studying you")
    return [" · ".join(words)] if words else []


def _short_tell(view: View, body: Body, mind: Mind | None) -> list[str]:
    """The cue round the defender gives the time, so this gives only what the cue cannot."""
    defender = view.defender
    if body.id in defender.shielded and defender.beam and defender.beam.target == body.id:
        return ["shielded"]
    near = math.dist(*view.states[[view.seat, view.roster.row[body.id]], :2].tolist())
    if view.conditions.shields and body.id not in defender.shielded:
        return ["OPEN"] if near <= defender.craft.laser_range else []
    if mind is None:
        return []
    if mind.law == "hybrid":
        return ["striking" if mind.striking else "copies you" if body.burst else "studying you"]
    if mind.law != body.law:
        return [f"as {tuning.breed(mind.law).name}"]
    return ["will brake"] if mind.law == "pd" and not mind.striking else []
