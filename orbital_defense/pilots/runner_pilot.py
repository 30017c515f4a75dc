"""The adapter by which a runner's law flies a defender in a match."""

import numpy as np

from orbital_defense.game.command import Command
from orbital_defense.game.view import View
from orbital_defense.pilots.clearance import plain
from orbital_defense.pilots.guide import from_home, way_home
from orbital_defense.pilots.hunter import Matchup
from orbital_defense.pilots.runners import Hold, Runner, Threat


class RunnerPilot:
    """The runner runs from whichever attacker could reach it first."""

    def __init__(self, law: type[Runner], seed: int, foes: list[Matchup], n: float) -> None:
        self._runner = law(n, [seed])
        for matchup in foes:
            self._runner.prepare(matchup._replace(n=n))

    def command(self, view: View) -> Command:
        if type(self._runner) is Hold and not plain(view):  # a runner knows only the plain sky
            thrust = way_home(view)
            return Command((thrust.real, thrust.imag))
        threat = nearest_threat(view) if self._runner.watches else None
        up, along, _ = self._runner.steer(view.tick, from_home(view)[None], threat)[0].tolist()
        return Command((up, along))


def nearest_threat(view: View) -> Threat | None:
    """The attacker that would arrive first, flying straight at full thrust."""

    def arrival_orbit_s(row: int) -> float:
        x, y, vx, vy = view.relative(row)
        distance = max((x * x + y * y) ** 0.5, 1.0)
        closing, accel = -(x * vx + y * vy) / distance, view.roster.bodies[row].max_accel
        return float(((closing * closing + 2 * accel * distance) ** 0.5 - closing) / accel)

    if not view.roster.attackers:
        return None
    row = min(view.roster.attackers, key=arrival_orbit_s)
    body = view.roster.bodies[row]
    matchup = Matchup(view.conditions.n, body.max_accel, view.own_body.max_accel)
    relative = view.states[row : row + 1] - view.own_state
    return Threat(matchup, relative, np.array([view.fuel[body.id]]), view.accels[row : row + 1])
