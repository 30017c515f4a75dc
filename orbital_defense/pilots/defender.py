"""A defender's pilot in a full match, and how a runner becomes one."""

from collections.abc import Callable
from typing import Protocol

import numpy as np

from orbital_defense.game.command import Command
from orbital_defense.game.view import View
from orbital_defense.pilots.hunter import Matchup
from orbital_defense.pilots.runners import Runner, Threat


class Defender(Protocol):
    def command(self, view: View) -> Command: ...


class Opponent(Protocol):
    """Flies attackers in place of their laws, as a person does in Versus."""

    def commands(self, view: View) -> dict[int, Command]: ...


def choice(defender: Defender, view: View) -> str:
    """The offer that a pilot takes: by its `choose`, if it has one, and otherwise the first."""
    choose = getattr(defender, "choose", None)
    pick: str = choose(view, view.offers) if choose else view.offers[0]
    return pick


class ForEachOrbit:
    """For a pilot that is built for one mean motion: a new one takes over in each new orbit."""

    def __init__(self, make: Callable[[float], Defender], n: float) -> None:
        self._make, self._n, self._pilot = make, n, make(n)

    def command(self, view: View) -> Command:
        if view.conditions.n != self._n:
            self._n = view.conditions.n
            self._pilot = self._make(self._n)
        return self._pilot.command(view)

    def choose(self, view: View, offers: tuple[str, ...]) -> str:
        return choice(self._pilot, view)


class RunnerPilot:
    """Flies a runner against whichever attacker could reach it first."""

    def __init__(self, runner: Runner) -> None:
        self.runner = runner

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
