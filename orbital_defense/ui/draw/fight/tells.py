"""What each craft gives away: its name, fuel and tell, or an edge marker when it is out of view."""

import math
from collections.abc import Container

from pygame import FRect

from orbital_defense.game import tuning
from orbital_defense.game.bodies import DEFENDER_ID, SUPPLY, Body, Kind
from orbital_defense.game.clock import TICKS_PER_PLAY_S
from orbital_defense.game.view import View
from orbital_defense.pilots.hunter import Mind
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.fight.craft import ATTACKER_SIZE
from orbital_defense.ui.draw.fight.depots import small_depots
from orbital_defense.ui.draw.fight.moment import Moment, distance_text
from orbital_defense.ui.draw.fight.shields import SHIELD_SIZE
from orbital_defense.ui.draw.labels import Labels
from orbital_defense.ui.draw.palette import FUEL, OWN, Colour, dimmed, of_law

_MOST_CAPTIONED = 10
_INSET = 18
_DISC = (14, 22, 48)  # behind an edge marker, which may lie over the bright Earth


def draw_tells(
    canvas: Canvas, moment: Moment, labels: Labels, taken: list[FRect], forcing: Container[int]
) -> None:
    """`forcing` holds the ids of the attackers that can force a hit."""
    view, edge = moment.view, _Edge(canvas, moment, labels, taken)
    own, bodies = view.states[DEFENDER_ID, :2].tolist(), view.roster.bodies
    small = small_depots(view.roster)
    rows = [row for row in view.roster.rows_of(Kind.ATTACKER, *SUPPLY) if row not in small]
    rows += _small_depot_to_point_at(moment, edge.inside)
    ranges = sorted((math.dist(own, view.states[row, :2].tolist()), row) for row in rows)
    for distance, row in ranges[:_MOST_CAPTIONED]:
        body, at = bodies[row], moment.point(row)
        if not edge.inside.collidepoint(at):
            if body.kind is not Kind.DEPOT or distance < tuning.LINK_RANGE:
                caption = f"{_name(body)} {distance_text(distance)}"
                edge.mark(body.id, at, caption, moment.colour(body))
        elif body.kind is Kind.ATTACKER:
            _draw_attacker(canvas, moment, body, at, labels, body.id in forcing)
        else:
            lines = [f"{_name(body)} {distance_text(distance)}"]
            labels.add(body.id, at, body.radius * moment.camera.scale + 6, lines, FUEL)

    for warning in view.inbound[:_MOST_CAPTIONED]:
        at, colour = moment.camera.point(warning.position), of_law(warning.law)
        left_play_s = (warning.tick - view.tick) / TICKS_PER_PLAY_S
        caption = f"{tuning.breed(warning.law).name.upper()} INBOUND"
        at = edge.mark(warning, at, caption, colour)
        wave = 0.5 if moment.calm else (-left_play_s * 1.5) % 1
        canvas.circle(at, 12 + 22 * wave, dimmed(colour, 1 - wave), 2)
    if not edge.inside.collidepoint(moment.slot):
        edge.mark("slot", moment.slot, f"SLOT {distance_text(view.slot_range)}", OWN)
    if not edge.inside.collidepoint(moment.point(DEFENDER_ID)):
        edge.mark("you", moment.point(DEFENDER_ID), "DEFENDER", OWN)


def _small_depot_to_point_at(moment: Moment, inside: FRect) -> list[int]:
    """The row of the best to meet, if it is out of view. They are too many to name each."""
    return [x.row for x in moment.meetings[:1] if not inside.collidepoint(moment.point(x.row))]


def _draw_attacker(
    canvas: Canvas, moment: Moment, body: Body, at: Point, labels: Labels, forcing: bool
) -> None:
    view, colour, size = moment.view, moment.colour(body), ATTACKER_SIZE * moment.camera.craft_size
    mind, fuel = moment.minds.get(body.id), view.fuel[body.id]
    if mind and mind.ping_play_s is not None:
        canvas.circle(at, size + 4 + 34 * mind.ping_play_s, dimmed(colour, 1 - mind.ping_play_s))
    if view.conditions.shields:
        size = (SHIELD_SIZE - 2) * moment.camera.craft_size
    gauge = FRect(at[0] - 13, at[1] - size - 10, 26, 2.5)
    canvas.meter(gauge, fuel / max(body.tank, 1e-9), colour)

    if view.conditions.shields or view.defender.burst:
        lines = [_name(body), *_short_tell(view, body, mind)]
    else:
        lines = [f"{_name(body)}  Δv {fuel:.0f}", *_tell(body, mind)]
        lines += ["CAN FORCE A HIT" if forcing else "can be outrun"]
        if forcing:
            _brackets(canvas, at, size + 5, colour)
    labels.add(body.id, at, size + 12, lines, colour, vital=True)


def _name(body: Body) -> str:
    if body.kind is Kind.ATTACKER:
        return tuning.breed(body.law).name.upper()
    return "TANKER" if body.kind is Kind.TANKER else "FUEL"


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
    if body.id in view.shielded and view.beam and view.beam.target == body.id:
        return ["shielded"]
    near = math.dist(*view.states[[DEFENDER_ID, view.roster.row[body.id]], :2].tolist())
    if view.conditions.shields and body.id not in view.shielded:
        return ["OPEN"] if near <= view.conditions.laser_range else []
    if mind is None:
        return []
    if mind.law == "hybrid":
        return ["striking" if mind.striking else "copies you" if body.burst else "studying you"]
    if mind.law != body.law:
        return [f"as {tuning.breed(mind.law).name}"]
    return ["will brake"] if mind.law == "pd" and not mind.striking else []


def _brackets(canvas: Canvas, at: Point, reach: float, colour: Colour) -> None:
    for side in (-1, 1):
        canvas.block(FRect(at[0] + side * reach - 0.75, at[1] - 8, 1.5, 16), colour)
        for y in (at[1] - 8, at[1] + 6.5):
            canvas.block(FRect(at[0] + side * (reach - 2) - 2, y, 4, 1.5), colour)


class _Edge:
    """Puts markers where the line to a far object leaves the view, clear of the instruments."""

    def __init__(self, canvas: Canvas, moment: Moment, labels: Labels, taken: list[FRect]) -> None:
        self._canvas, self._labels, self._taken = canvas, labels, taken
        self.inside = moment.camera.frame.inflate(-2 * _INSET, -2 * _INSET)

    def mark(self, key: object, at: Point, caption: str, colour: Colour) -> Point:
        middle = self.inside.center
        across, down = at[0] - middle[0], at[1] - middle[1]
        reach = max(2 * abs(across) / self.inside.width, 2 * abs(down) / self.inside.height, 1)
        at = middle[0] + across / reach, middle[1] + down / reach
        for box in self._taken:
            if crossing := box.inflate(_INSET * 1.5, _INSET * 1.5).clipline(middle, at):
                at = min(crossing, key=lambda point: math.dist(point, middle))
        self._canvas.circle(at, 12, _DISC, 0)
        self._canvas.glow(at, 24, dimmed(colour, 0.45))
        self._canvas.shape("pointer", at, 9, colour, math.atan2(-down, across))
        self._labels.add(("edge", key), at, 15, [caption], colour, vital=True)
        return at
