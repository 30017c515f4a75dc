"""One frame's worth of a match: a tick, the way to it from the last, and where it is seen from."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from orbital_defense.arrays import Floats
from orbital_defense.game import tuning
from orbital_defense.game.bodies import ORDNANCE, Body, Kind
from orbital_defense.game.command import Vector
from orbital_defense.game.events import Outcome
from orbital_defense.game.view import Inbound, View
from orbital_defense.pilots.hunter import Mind
from orbital_defense.pilots.meeting import Meeting
from orbital_defense.pilots.prompts import Prompt
from orbital_defense.ui.draw import palette
from orbital_defense.ui.draw.canvas import Point
from orbital_defense.ui.draw.fight.camera import Camera
from orbital_defense.ui.draw.fight.prediction import NearPass
from orbital_defense.ui.draw.palette import Colour

SHIELD_SIZE = 28.0


class Figure(NamedTuple):
    """How a body looks, and what it is called."""

    name: str
    shape: str
    bulk: float = 1.0  # an attacker's size on the screen, as a multiple of the usual
    runs_dry: bool = True  # so an attacker shows its fuel


class Moment(NamedTuple):
    view: View
    minds: Mapping[int, Mind]
    camera: Camera
    play_s: float  # between the last tick and this one
    places: Sequence[complex]  # of each row: radial + along-track × i
    points: Floats  # of each row, in layout units
    slot: Point
    calm: bool  # nothing may flash or flicker
    still: bool  # nothing may move that need not
    captions: bool  # things are also told in words
    figure: Callable[[Body | Inbound], Figure]
    approaches: Sequence[NearPass]  # the soonest first
    within_reach: Sequence[int]  # the rows of the rocks that the defender could soon thrust into
    meetings: Sequence[Meeting]  # with the small depots, the best first
    prompts: Sequence[Prompt]  # the most urgent first

    def point(self, row: int) -> Point:
        return self.camera.point_of(self.places[row])

    def place(self, row: int) -> complex:
        return self.places[row]

    @property
    def own_point(self) -> Point:
        return self.point(self.view.seat)

    @property
    def own_place(self) -> complex:
        return self.places[self.view.seat]

    def seen_from(self, seat: int) -> "Moment":
        return self if seat == self.view.seat else self._replace(view=self.view.seen_from(seat))

    def shield_size(self, body: Body) -> float:
        """The radius of an attacker's shield, in layout units."""
        return SHIELD_SIZE * self.camera.craft_size * self.figure(body).bulk

    def colour(self, body: Body) -> Colour:
        """A Warden wears the colour of the law that it is flying."""
        mind = self.minds.get(body.id)
        return palette.of_law(mind.law) if mind and body.kind is Kind.ATTACKER else colour_of(body)


_COLOURS = {
    **dict.fromkeys((Kind.DEFENDER, *ORDNANCE), palette.OWN),
    Kind.DEBRIS: palette.ROCK,
    Kind.SOLID: palette.ROCK,
    Kind.WEAK_POINT: palette.BATTERY,
    Kind.CARGO: palette.NAMED["foil"],
}


def usual_figure(body: Body | Inbound) -> Figure:
    if isinstance(body, Inbound) or body.kind is Kind.ATTACKER:
        breed = tuning.breed(body.law)
        if breed.brood:  # one figure stands for the swarm
            return Figure(f"{breed.name.upper()}S", body.law, bulk=0.5)
        return Figure(breed.name.upper(), body.law)
    return Figure("FUEL" if body.kind is Kind.DEPOT else body.kind.upper(), body.kind)


def colour_of(body: Body) -> Colour:
    """A rule's own kind of body has the palette's colour of that name."""
    if body.kind is Kind.ATTACKER:
        return palette.of_law(body.law)
    return _COLOURS.get(body.kind) or palette.NAMED.get(body.kind, palette.FUEL)


def blown_up(view: View, seat: int) -> bool:
    """A match can also be lost with the craft whole."""
    return view.outcome is Outcome.DESTROYED and view.defenders[seat].hull <= 0


def throttle_of(view: View, row: int) -> Vector:
    """A craft's thrust as a share of its limit. A burst, which is far past that, counts as full."""
    body = view.roster.bodies[row]
    up, along, _ = view.accels[row].tolist()
    limit = max(body.max_accel, math.hypot(up, along) if body.id in view.bursts else 0.0)
    return up / limit, along / limit


def burst_charge(view: View) -> float:
    """The charge is 0 just after a burst, or with no fuel for one, and 1 when a burst is ready."""
    left = view.defender.recharge_ticks / max(view.defender.craft.recharge_ticks, 1)
    return 1 - left if view.own_fuel else 0.0


def distance_text(metres: float) -> str:
    return f"{round(metres, -1):.0f} m" if metres < 995 else f"{metres / 1000:.1f} km"
