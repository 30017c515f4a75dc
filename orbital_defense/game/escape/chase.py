"""How a long chase went. A replay stores this, and shows it with no rule or cost worked out again.

The structs are stored as maps. A later version may add a key with a default, and never change one.
"""

import hashlib
from typing import Annotated, NamedTuple, TypeAlias

from msgspec import Meta, Struct, structs

from orbital_defense.game.bounds import Amount
from orbital_defense.game.events import Outcome
from orbital_defense.game.level import Points
from orbital_defense.game.tally import Summary

ESCAPED, FUEL_KEPT, ARRIVAL = "escaped", "fuel_kept", "arrival"  # sources of points

Tilt: TypeAlias = Annotated[float, Meta(ge=0, le=180)]
Change: TypeAlias = Annotated[float, Meta(ge=-1e6, le=1e6)]
Name: TypeAlias = Annotated[str, Meta(pattern=r"^\w{1,40}\Z")]


class Place(NamedTuple):
    """An orbit in the player's terms, and so a place on the map. Heights are above the ground."""

    low_km: Amount
    high_km: Amount
    tilt_deg: Tilt = 0.0

    @property
    def mean_km(self) -> float:
        """The height of the circular orbit that has the same period."""
        return (self.low_km + self.high_km) / 2


class Window(NamedTuple):
    """The corners of the map."""

    least: Place
    most: Place


class RouteBurn(Struct, frozen=True):
    delta_v: Amount
    at_high_point: bool  # of the orbit between the burns; otherwise at its low point
    speed_change: Change  # m/s
    turn_deg: Change


class Route(Struct, frozen=True):
    """One craft's cheapest way to the chosen orbit, whether or not it can pay."""

    start: Place
    first: RouteBurn
    between: Place
    second: RouteBurn
    tank: Amount

    @property
    def cost(self) -> float:
        return self.first.delta_v + self.second.delta_v

    @property
    def left(self) -> float:
        """The fuel left after the route, in m/s. It is negative for a craft that falls short."""
        return self.tank - self.cost


class Chase(Struct, frozen=True):
    target: Place
    evader: Route
    pursuer: Route
    law: Name  # the pursuer's, as the scenario gives it
    window: Window
    best: Place
    best_escapes: bool
    merit: Annotated[float, Meta(ge=0, le=100)]  # 1 for a choice as good as the best
    points: dict[Name, Points]  # for a win, by source

    def __post_init__(self) -> None:
        least, most = self.window
        if most.low_km - least.low_km < 1 or most.high_km - least.high_km < 1:
            raise ValueError("its map has no size")
        for place in (self.target, self.evader.start):
            if not all(least[axis] <= place[axis] <= most[axis] for axis in (0, 1)):
                raise ValueError("an orbit is off its map")
        top_km = max(most.high_km, self.pursuer.start.high_km) + 1
        for place in (self.pursuer.start, self.evader.between, self.pursuer.between):
            if max(place.low_km, place.high_km) > top_km:
                raise ValueError("a transfer goes beyond both of its ends")

    @property
    def escaped(self) -> bool:
        return self.pursuer.left < 0

    @property
    def worth(self) -> int:
        return sum(self.points.values())

    def settle(self, fight: Summary) -> Summary:
        """The whole run's summary, from its fight's. After an escape, the fight has no ticks."""
        whole = structs.replace(fight, delta_v=fight.delta_v + self.evader.cost)
        if self.escaped:
            state = " ".join(f"{number:.3f}" for number in (*self.target, self.evader.left))
            digest = hashlib.sha256(state.encode()).hexdigest()[:16]
            whole = structs.replace(whole, outcome=Outcome.WON, digest=digest)
        if whole.outcome is not Outcome.WON:
            return whole
        points = whole.points | self.points
        return structs.replace(whole, score=whole.score + self.worth, points=points)
