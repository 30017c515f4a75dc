"""The adapter by which a runner's law flies a defender in a match."""

import numpy as np

from orbital_defense.game.command import Command
from orbital_defense.game.view import View
from orbital_defense.pilots.hunter import Matchup
from orbital_defense.pilots.runners import Runner, Threat


class RunnerPilot:
    """The runner runs from whichever attacker could reach it first."""

    def __init__(self, law: type[Runner], seed: int, foes: list[Matchup], n: float) -> None:
        self.runner = law(n, [seed])
        for matchup in foes:
            self.runner.prepare(matchup._replace(n=n))

    def command(self, view: View) -> Command:
        threat = nearest_threat(view) if self.runner.watches else None
        up, along, _ = self.runner.steer(view.tick, view.from_slot[None], threat)[0].tolist()
        return Command((up, along))


def threat_from(view: View, row: int) -> Threat:
    body = view.roster.bodies[row]
    return Threat(
        Matchup(view.conditions.n, body.max_accel, view.own_body.max_accel),
        view.states[row : row + 1] - view.own_state,
        np.array([view.fuel[body.id]]),
        view.accels[row : row + 1],
    )


def nearest_threat(view: View) -> Threat | None:
    """The attacker that would arrive first, flying straight at full thrust."""

    def arrival_orbit_s(row: int) -> float:
        x, y, vx, vy = view.relative(row)
        distance = max((x * x + y * y) ** 0.5, 1.0)
        closing, accel = -(x * vx + y * vy) / distance, view.roster.bodies[row].max_accel
        return float(((closing * closing + 2 * accel * distance) ** 0.5 - closing) / accel)

    attackers = view.roster.attackers
    return threat_from(view, min(attackers, key=arrival_orbit_s)) if attackers else None
