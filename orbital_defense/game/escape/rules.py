"""What choosing an orbit leads to: an escape and its score, or a fight and its tanks.

A choice is scored against the cheapest escape, or else the best arrival.
"""

from functools import lru_cache
from random import Random
from typing import NamedTuple

import numpy as np
from msgspec import structs
from numpy.typing import ArrayLike

from orbital_defense.arrays import Floats
from orbital_defense.game import tuning
from orbital_defense.game.escape.chase import ARRIVAL, ESCAPED, FUEL_KEPT, Chase, Place
from orbital_defense.game.escape.scenario import Scenario, as_orbit, as_place, route
from orbital_defense.game.level import Attacker, DefenderTable, LessonStep, Level, Setup
from orbital_defense.guidance.escape import Box, Orbiter, cheapest_escape

_CLEAR_BY = 0.001  # m/s, so that no rounding brings the pursuer back within reach
_FIRST_LINES, _LATER_LINES, _ZOOMS = 33, 9, 8

ESCAPE_POINTS = 50_000
KEPT_POINTS = 50_000  # for keeping as much as the best escape does
MOST_MERIT = 2.0  # a lucky guess at a hidden tank can keep more than the sure answer
# The fight's own points come on top. In FIGHT_PLAY_S they cannot make up the rest of an escape's.
ARRIVAL_POINTS = 40_000
FIGHT_PLAY_S = 40.0


class Best(NamedTuple):
    place: Place
    escapes: bool
    kept: float  # m/s
    share: float  # `fuel_share` on arrival; 1 for an escape


def fuel_share(yours: ArrayLike, pursuers: ArrayLike) -> Floats:
    """The defender's part of all the fuel that comes to the fight."""
    return np.divide(yours, np.maximum(np.add(yours, pursuers), 1e-9))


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


def resolve(level: Level, seed: int, target: Place) -> Chase:
    """The chase that follows from choosing `target`. Raises `BadInput` if that is not allowed."""
    scenario = Scenario(level)
    scenario.check(target)
    least, most = scenario.least_pursuer_tank, scenario.most_pursuer_tank
    tank = Random(f"{seed} hidden tank").uniform(least, most)
    evader = route(scenario.start, target, scenario.tank)
    pursuer = route(scenario.pursuer, target, tank)

    # An escape that is sure, whatever the tank, is the mark. Failing that, hindsight sets it.
    best = best_against(level, most)
    if not best.escapes:
        best = best_against(level, tank)
    if pursuer.left < 0:
        ceiling = MOST_MERIT if scenario.hidden else 1.0
        merit = min(evader.left / best.kept, ceiling) if best.escapes and best.kept else 1.0
    else:
        share = float(fuel_share(evader.left, pursuer.left))
        merit = min(share / best.share, 1.0) if best.share else 1.0
    law, window, points = scenario.law, scenario.window, points_for(merit, pursuer.left < 0)
    return Chase(target, evader, pursuer, law, window, best.place, best.escapes, merit, points)


def points_for(merit: float, escaped: bool) -> dict[str, int]:
    if escaped:
        return {ESCAPED: ESCAPE_POINTS, FUEL_KEPT: round(KEPT_POINTS * merit)}
    return {ARRIVAL: round(ARRIVAL_POINTS * merit)}


def fight_after(setup: Setup, chase: Chase) -> Setup:
    """The match that a scenario's chase leads to. After an escape it is never stepped.

    The fight is on the circular orbit that has the chosen orbit's period. One hit is capture.
    """
    level, yours, its = setup.level, round(chase.evader.left, 2), round(chase.pursuer.left, 2)
    if level.escape is None or chase.escaped:
        return setup
    pursuer = Attacker(
        at_s=tuning.WARNING_PLAY_S,
        strategy=level.escape.strategy,
        thrust=level.escape.thrust,
        fuel=its,
    )
    other = ", or shoot it with {lock}" if level.defender.laser else " or {fire} until it is dry"
    line = f"You have {yours:.1f} m/s and it has {its:.1f}. Dodge early with {{thrust}}{other}."
    fight = structs.replace(
        level,
        altitude_km=round(chase.target.mean_km, 3),
        duration_s=FIGHT_PLAY_S,
        defender=DefenderTable(fuel=max(yours, 0.0), hull=1, laser=level.defender.laser),
        attackers=(pursuer,),
        steps=(LessonStep(line, "beat"),),
        escape=None,
    )
    return structs.replace(setup, level=fight, scenario=level)
