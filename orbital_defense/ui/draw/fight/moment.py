"""One frame's worth of a match: a tick, the way to it from the last, and where it is seen from."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from orbital_defense.arrays import Floats
from orbital_defense.game import tuning
from orbital_defense.game.bodies import ORDNANCE, Body, Kind
from orbital_defense.game.command import Vector
from orbital_defense.game.view import View
from orbital_defense.pilots.hunter import Mind
from orbital_defense.pilots.meeting import Meeting
from orbital_defense.pilots.prompts import Prompt
from orbital_defense.ui.draw import palette
from orbital_defense.ui.draw.canvas import Point
from orbital_defense.ui.draw.fight.camera import Camera
from orbital_defense.ui.draw.fight.prediction import Approach
from orbital_defense.ui.draw.palette import Colour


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
    approaches: Sequence[Approach]  # the soonest first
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

    def colour(self, body: Body) -> Colour:
        """A Warden wears the colour of the law that it is flying."""
        mind = self.minds.get(body.id)
        return palette.of_law(mind.law) if mind and body.kind is Kind.ATTACKER else colour_of(body)


def colour_of(body: Body) -> Colour:
    if body.kind is Kind.ATTACKER:
        return palette.of_law(body.law)
    if body.kind in ORDNANCE:
        return palette.OWN
    colours = {Kind.DEFENDER: palette.OWN, Kind.DEBRIS: palette.ROCK, Kind.WARD: palette.WARD}
    return colours.get(body.kind, palette.FUEL)


def shape_of(body: Body) -> str:
    if body.boss or body.kind in ORDNANCE:
        return boss_shape(body.boss) if body.boss else body.kind
    return body.law if body.kind is Kind.ATTACKER else "tanker" if body.tank else "depot"


def boss_shape(boss: str) -> str:
    return f"boss_{boss}"


def bulk_of(body: Body) -> float:
    """An attacker's size on the screen, as a multiple of the usual."""
    return 1.2 + min(body.radius, 60) / 28 if body.boss else 1.0


def name_of(body: Body) -> str:
    if body.kind is Kind.ATTACKER:
        return (body.boss or tuning.breed(body.law).name).upper()
    return "TANKER" if body.kind is Kind.TANKER else "FUEL"


def throttle_of(view: View, row: int) -> Vector:
    """Its thrust as a share of its limit. A burst, which is far past that, counts as full."""
    body = view.roster.bodies[row]
    up, along, _ = view.accels[row].tolist()
    limit = max(body.max_accel, math.hypot(up, along) if body.id in view.bursts else 0.0)
    return up / limit, along / limit


def burst_charge(view: View) -> float:
    """From 0 just after a burst, or with no fuel for one, to 1 when it is ready."""
    left = view.defender.recharge_ticks / max(view.defender.craft.recharge_ticks, 1)
    return 1 - left if view.own_fuel else 0.0


def distance_text(metres: float) -> str:
    return f"{round(metres, -1):.0f} m" if metres < 995 else f"{metres / 1000:.1f} km"
