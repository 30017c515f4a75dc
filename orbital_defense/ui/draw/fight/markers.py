"""Markers at the edge of the view, for what is out of it or about to arrive."""

import math
from collections.abc import Sequence

from pygame import FRect

from orbital_defense.game import tuning
from orbital_defense.game.bodies import SUPPLY, Kind
from orbital_defense.game.clock import TICKS_PER_PLAY_S
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.fight.depots import small_depots
from orbital_defense.ui.draw.fight.layer import Layer
from orbital_defense.ui.draw.fight.moment import Moment, distance_text
from orbital_defense.ui.draw.fight.swarm import nearest_of_swarm
from orbital_defense.ui.draw.labels import Labels
from orbital_defense.ui.draw.palette import OWN, ROCK, Colour, dimmed, of_law
from orbital_defense.ui.draw.sprites import craft_shape

_MOST = 10
_INSET = 30
_GONE_M = 10_000.0  # an attacker or a tanker this far away gets no marker
_APART = 26  # a marker that would be closer than this to a nearer craft's is left out
_DISC = (14, 22, 48)  # behind a marker, which may lie over the bright Earth


def in_view(moment: Moment) -> FRect:
    """What is outside this box gets a marker."""
    return moment.camera.frame.inflate(-2 * _INSET, -2 * _INSET)


def nearest_named(moment: Moment) -> list[tuple[float, int]]:
    """The range and row of each attacker and large supply, and of the nearest of a swarm."""
    roster, own = moment.view.roster, moment.own_place
    small = small_depots(roster)
    rows = [row for row in (*roster.solo, *roster.rows_of(*SUPPLY)) if row not in small]
    rows += [nearest_of_swarm(moment)] if roster.swarm else []
    return sorted((abs(moment.place(row) - own), row) for row in rows)[:_MOST]


def draw_markers(
    canvas: Canvas, moment: Moment, labels: Labels, taken: list[FRect], layers: Sequence[Layer]
) -> None:
    view, edge, own = moment.view, _Edge(canvas, moment, labels, taken), moment.own_place
    marked = [row for layer in layers for row in layer.marked(view)]
    for row in marked:
        body, at = view.roster.bodies[row], moment.point(row)
        if not edge.inside.collidepoint(at):
            figure, far = moment.figure(body), distance_text(abs(moment.place(row) - own))
            edge.mark(body.id, at, figure.shape, f"{figure.name} {far}", moment.colour(body))
    best = [(abs(moment.place(x.row) - own), x.row) for x in moment.meetings[:1]]
    for distance, row in (*nearest_named(moment), *best):
        body, at = view.roster.bodies[row], moment.point(row)
        of_use = distance < (tuning.LINK_RANGE if body.kind is Kind.DEPOT else _GONE_M)
        if of_use and not (edge.inside.collidepoint(at) or edge.crowded(at)):
            figure = moment.figure(body)
            caption = f"{figure.name} {distance_text(distance)}" if moment.captions else ""
            at = edge.mark(body.id, at, figure.shape, caption, moment.colour(body))
            for layer in layers:
                layer.badge(canvas, view, at, body.prey)
    for row in moment.within_reach:
        at = moment.point(row)
        if not (moment.camera.frame.collidepoint(at) or edge.crowded(at)):
            edge.mark(view.roster.bodies[row].id, at, "rock", "", ROCK)

    for warning in view.inbound[:_MOST]:
        at, colour = moment.camera.point(warning.position), of_law(warning.law)
        left_play_s = (warning.tick - view.tick) / TICKS_PER_PLAY_S
        figure = moment.figure(warning)
        at = edge.mark(
            warning, at, figure.shape, f"{figure.name} INBOUND" * moment.captions, colour
        )
        for layer in layers:
            layer.badge(canvas, view, at, warning.prey)
        wave = 0.5 if moment.calm else (-left_play_s * 1.5) % 1
        canvas.circle(at, 16 + 24 * wave, dimmed(colour, 1 - wave), 2)
    if not edge.inside.collidepoint(moment.slot):
        edge.mark("slot", moment.slot, "slot", f"SLOT {distance_text(view.slot_range)}", OWN)
    for seat, defender in enumerate(view.defenders):
        if not edge.inside.collidepoint(at := moment.point(seat)):
            edge.mark(seat, at, craft_shape(defender.craft.id), "DEFENDER", OWN)


class _Edge:
    """A marker goes where the line to a far object leaves the view, clear of the instruments."""

    def __init__(self, canvas: Canvas, moment: Moment, labels: Labels, taken: list[FRect]) -> None:
        self._canvas, self._labels, self._taken = canvas, labels, taken
        self.inside = in_view(moment)
        self._placed: list[Point] = []

    def crowded(self, at: Point) -> bool:
        place = self._place(at)
        return any(math.dist(place, other) < _APART for other in self._placed)

    def _place(self, at: Point) -> Point:
        middle = self.inside.center
        across, down = at[0] - middle[0], at[1] - middle[1]
        reach = max(2 * abs(across) / self.inside.width, 2 * abs(down) / self.inside.height, 1)
        at = middle[0] + across / reach, middle[1] + down / reach
        for box in self._taken:
            if crossing := box.inflate(_INSET * 1.5, _INSET * 1.5).clipline(middle, at):
                at = min(crossing, key=lambda point: math.dist(point, middle))
        return at

    def mark(self, key: object, far: Point, shape: str, caption: str, colour: Colour) -> Point:
        (x, y), canvas, at = self.inside.center, self._canvas, self._place(far)
        bearing = math.atan2(y - far[1], far[0] - x)
        self._placed.append(at)
        canvas.shape("disc", at, 15, _DISC)
        canvas.glow(at, 28, dimmed(colour, 0.4))
        canvas.shape(shape, at, 9, colour, bearing + math.pi)
        tip = at[0] + 20 * math.cos(bearing), at[1] - 20 * math.sin(bearing)
        if not self.inside.collidepoint(far):
            canvas.shape("pointer", tip, 5, colour, bearing)
        if caption:
            self._labels.add(("edge", key), at, 20, [caption], colour, vital=True)
        return at
