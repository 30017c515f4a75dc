"""What choosing an orbit leads to: an escape and its score, or a fight and its tanks."""

from random import Random

from msgspec import structs

from orbital_defense.game import tuning
from orbital_defense.game.escape.best import best_against, fuel_share
from orbital_defense.game.escape.chase import ARRIVAL, ESCAPED, FUEL_KEPT, Chase, Place
from orbital_defense.game.escape.scenario import Scenario, route
from orbital_defense.game.level import Attacker, DefenderTable, LessonStep, Level, Setup

ESCAPE_POINTS = 50_000
KEPT_POINTS = 50_000  # for keeping as much as the best escape does
MOST_MERIT = 2.0  # a lucky guess at a hidden tank can keep more than the sure answer
# The fight's own points come on top. In FIGHT_PLAY_S they cannot make up the rest of an escape's.
ARRIVAL_POINTS = 40_000
FIGHT_PLAY_S = 40.0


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
