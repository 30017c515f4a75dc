"""The answers that a choice is scored against: the cheapest escape, or else the best arrival."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from orbital_defense.arrays import Floats
from orbital_defense.game.escape.chase import Place
from orbital_defense.game.escape.scenario import Scenario, as_orbit, as_place, route
from orbital_defense.game.level import Level
from orbital_defense.guidance.escape import Box, Orbiter, cheapest_escape

_CLEAR_BY = 0.001  # m/s, so that no rounding brings the pursuer back within reach
_FIRST_LINES, _LATER_LINES, _ZOOMS = 33, 9, 8


class Best(NamedTuple):
    place: Place
    escapes: bool
    kept: float  # m/s
    share: float  # `fuel_share` on arrival; 1 for an escape


def fuel_share(yours: ArrayLike, pursuers: ArrayLike) -> Floats:
    """The defender's part of all the fuel that comes to the fight."""
    share: Floats = np.divide(yours, np.maximum(np.add(yours, pursuers), 1e-9))
    return share


@lru_cache(maxsize=32)
def best_against(level: Level, pursuer_tank: float) -> Best:
    scenario = Scenario(level)
    escape = cheapest_escape(
        Orbiter(as_orbit(scenario.start), max(scenario.tank - _CLEAR_BY, 0.0)),
        Orbiter(as_orbit(scenario.pursuer), pursuer_tank + _CLEAR_BY),
        scenario.may_tilt,
        Box(*map(as_orbit, scenario.reach)),
    )
    if escape is None:
        place, share = _best_arrival(scenario, pursuer_tank)
    else:
        place = scenario.nearest(as_place(escape.orbit)) if escape.cost else scenario.start
        share = 1.0
    escapes = route(scenario.pursuer, place, pursuer_tank).left < 0
    return Best(place, escapes, route(scenario.start, place, scenario.tank).left, share)


def _best_arrival(scenario: Scenario, pursuer_tank: float) -> tuple[Place, float]:
    """The orbit with the best `fuel_share`, and that share, from ever finer grids over the reach.

    The costs have creases along each craft's own elements, so those are always lines of the grid.
    """
    least, most = np.array(scenario.reach)
    creases = np.array((scenario.start, scenario.pursuer)).T
    low, high, lines = least, most, _FIRST_LINES
    best, best_share = np.array(scenario.start), -1.0
    for _ in range(_ZOOMS):
        spread = np.linspace(low, high, lines).T
        axes = [np.unique(np.append(spread[k], creases[k]).clip(low[k], high[k])) for k in range(3)]
        nodes = np.column_stack((best, np.reshape(np.meshgrid(*axes), (3, -1))))
        nodes[0] = np.minimum(nodes[0], nodes[1])  # the impossible half folds on to the circles
        yours, pursuers = scenario.costs(*nodes)
        kept = np.maximum(scenario.tank - yours - _CLEAR_BY, 0)
        shares = fuel_share(kept, np.maximum(pursuer_tank - pursuers, 0))
        best, best_share = nodes[:, shares.argmax()], float(shares.max())
        reach = (high - low) * 2 / (lines - 1)
        low, high = np.clip((best - reach, best + reach), least, most)
        lines = _LATER_LINES
    return Place(*best.tolist()), best_share
