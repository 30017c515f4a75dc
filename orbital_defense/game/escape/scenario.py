"""What the player knows before choosing: both orbits, their own tank, and bounds on the other."""

import math

import numpy as np
from numpy.typing import ArrayLike

from orbital_defense.arrays import Floats
from orbital_defense.errors import BadInput
from orbital_defense.game.escape.chase import Place, Route, RouteBurn, Window
from orbital_defense.game.level import AIR_KM, CEILING_KM, Level, Start
from orbital_defense.guidance.escape import Orbiter, reach_box
from orbital_defense.orbit import transfer
from orbital_defense.orbit.earth import EARTH_RADIUS
from orbital_defense.orbit.transfer import Orbit, cost_grid, plan_transfer

_MARGIN = 0.12  # of the map round your reach, as a share of that
_LEAST_MARGIN_KM = 5.0


class Scenario:
    def __init__(self, level: Level) -> None:
        if level.escape is None:
            raise BadInput(f"{level.name} is not an escape scenario")
        table = level.escape
        self.start, self.pursuer = _place(table.start), _place(table.pursuer)
        self.tank, self.may_tilt = level.defender.fuel, table.tilt
        self.least_pursuer_tank = table.pursuer_fuel
        self.most_pursuer_tank = table.pursuer_fuel + table.hidden_fuel
        self.law, self.hints, self.steps = table.strategy, table.hints, table.steps
        self.hidden = table.hidden_fuel > 0
        box = reach_box(Orbiter(as_orbit(self.start), self.tank), self.may_tilt)
        self.reach = Window(self.nearest(as_place(box.least)), self.nearest(as_place(box.most)))
        self.window = self._window()

    def nearest(self, place: Place) -> Place:
        """The orbit nearest to `place` that this scenario allows."""
        high = min(max(place.high_km, AIR_KM), CEILING_KM)
        tilt = min(max(place.tilt_deg, 0.0), 180.0) if self.may_tilt else self.start.tilt_deg
        return Place(min(max(place.low_km, AIR_KM), high), high, tilt)

    def check(self, place: Place) -> None:
        """Refuse what is not an orbit, or not one that can be chosen here, or paid for."""
        low, high, tilt = place
        if not all(map(math.isfinite, place)):
            raise BadInput(f"an orbit is three finite numbers, not {low:g}, {high:g}, {tilt:g}")
        if fault := Start(low, high, tilt).fault():
            raise BadInput(fault)
        if not self.may_tilt and tilt != self.start.tilt_deg:
            raise BadInput(f"this scenario keeps your tilt at {self.start.tilt_deg:g}°")
        if (cost := route(self.start, place, self.tank).cost) > self.tank:
            raise BadInput(f"that orbit costs {cost:.2f} m/s, and the tank holds {self.tank:g}")

    def costs(self, low_km: ArrayLike, high_km: ArrayLike, tilt_deg: ArrayLike) -> Floats:
        """The defender's and the pursuer's costs, stacked, with inf where there is no orbit."""
        ends = _radius(low_km), _radius(high_km), np.radians(tilt_deg)
        return np.stack([cost_grid(as_orbit(start), ends) for start in (self.start, self.pursuer)])

    def _window(self) -> Window:
        """The map holds the defender's reach, and the pursuer too unless that is far outside it."""
        least, most = np.array(self.reach)[:, :2]
        span, pursuer = most - least, np.array(self.pursuer[:2])
        if (np.maximum(least - pursuer, pursuer - most) <= span / 2).all():
            least, most = np.minimum(least, pursuer), np.maximum(most, pursuer)
        margin = np.maximum(_MARGIN * (most - least), _LEAST_MARGIN_KM)
        (left, foot), (right, top) = (least - margin).clip(0).tolist(), (most + margin).tolist()
        tilts = self.reach.least.tilt_deg, self.reach.most.tilt_deg
        return Window(Place(left, foot, tilts[0]), Place(right, top, tilts[1]))


def route(start: Place, end: Place, tank: float) -> Route:
    plan = plan_transfer(as_orbit(start), as_orbit(end))
    return Route(start, _burn(plan.first), as_place(plan.between), _burn(plan.second), tank)


def as_orbit(place: Place) -> Orbit:
    low, high = _radius(place[:2]).tolist()
    return Orbit(low, high, math.radians(place.tilt_deg))


def as_place(orbit: Orbit) -> Place:
    low, high = ((radius - EARTH_RADIUS) / 1e3 for radius in orbit[:2])
    return Place(low, high, math.degrees(orbit.inclination))


def _radius(height_km: ArrayLike) -> Floats:
    radius: Floats = EARTH_RADIUS + 1e3 * np.asarray(height_km, float)
    return radius


def _place(start: Start) -> Place:
    return Place(start.low_km, start.high_km, start.tilt_deg)


def _burn(burn: transfer.Burn) -> RouteBurn:
    return RouteBurn(burn.delta_v, burn.at_apoapsis, burn.speed_change, math.degrees(burn.turn))
