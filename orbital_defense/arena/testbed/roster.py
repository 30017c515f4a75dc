"""The pilots that can fly a batch, by name.

The specialists are made for one task each: plain baselines, put together from the game's laws.
"""

from functools import partial
from typing import Protocol

import numpy as np

from orbital_defense.arena.testbed.contact import dot
from orbital_defense.arena.testbed.pilots import (
    Hunters,
    Maker,
    Runners,
    as_rows,
    first_to_arrive,
    from_goal,
    from_rows,
)
from orbital_defense.arena.testbed.starts import Seeds
from orbital_defense.arena.testbed.terms import GUARD_REACH, Terms
from orbital_defense.arrays import Floats
from orbital_defense.errors import BadInput, choose
from orbital_defense.game.tuning import RIVAL
from orbital_defense.guidance.pd import PD
from orbital_defense.guidance.reach import reach_table
from orbital_defense.guidance.thrust import saturate, unit
from orbital_defense.orbit import transition
from orbital_defense.pilots.attackers.lancer import PLAN_TICKS, Lancer, saddle_plan
from orbital_defense.pilots.batch import BatchPilot, BatchSight, Side
from orbital_defense.pilots.hunter import Ages, Matchup, due, planned, renewed
from orbital_defense.pilots.registry import HUNTERS, RUNNERS
from orbital_defense.pilots.runners import Evade, LQEvade, Threat, or_home
from orbital_defense.store.schema import SHOWN

_FARTHEST_PASS_ORBIT_S = 1000.0


def _directions(vectors: Floats) -> Floats:
    return unit(vectors.T).T


def _time_to_pass(relative: Floats, thrust: Floats) -> Floats:
    """The orbit seconds until two craft pass, if all of `thrust` went into closing the range."""
    position, velocity = relative[:3], relative[3:]
    distance = np.sqrt(dot(position, position)) + 1e-9
    closing, pull = -dot(position, velocity) / distance, np.sqrt(dot(thrust, thrust))
    speed = (closing + np.sqrt(closing**2 + 2 * pull * distance)) / 2
    orbit_s: Floats = np.minimum(distance / np.maximum(speed, 1e-9), _FARTHEST_PASS_ORBIT_S)
    return orbit_s


def _pass(n: float, relative: Floats, thrust: Floats) -> tuple[Floats, Floats]:
    """In how many seconds two craft pass, and their offset then, if the first holds this thrust
    and the second coasts. Over a few minutes the orbit bends a path as much as a thruster can."""
    orbit_s = _time_to_pass(relative, thrust)
    phi, gamma = transition(n, orbit_s)
    then = np.einsum("...ij,j...->i...", phi, relative)
    then += np.einsum("...ij,j...->i...", gamma, thrust)
    heading = _directions(then[3:])
    return orbit_s, then[:3] - dot(then[:3], heading) * heading


def _square_to(vectors: Floats) -> Floats:
    """A direction in the orbit plane that is square to each vector."""
    return _directions(np.array((vectors[1], -vectors[0], 0 * vectors[0])))


class Flee(Evade):
    """The saddle-point evader as the papers give it, and as `evade` was in the first release.

    It runs along the saddle point's direction while the attacker could force a capture on a
    defender with half its thrust. A hasty attacker can beat it to less than the game's value. But
    it gains from every error that an attacker makes, where `evade` would copy the error.
    """

    _EVASIONS = 1.0, 0.5, 0.0

    def prepare(self, matchup: Matchup) -> None:
        advantages = tuple(matchup.accel - share * matchup.prey_accel for share in self._EVASIONS)
        self._table = reach_table(self.n, advantages, matchup.radius, matchup.axes)

    def steer(self, tick: Ages, own: Floats, threat: Threat | None) -> Floats:
        assert threat
        if (rows := due(tick, PLAN_TICKS)) is not None:
            horizon = threat.fuel[rows] / threat.matchup.accel
            capture = self._table.solve(threat.relative[rows], horizon)
            self._danger = renewed(self._danger, rows, capture.rung)
            self._plan = renewed(self._plan, rows, saddle_plan(self.n, capture))
        safe = self._danger == len(self._EVASIONS) - 1
        return or_home(self.n, own, planned(self._plan, tick).copy(), safe)


class Sidestep(BatchPilot):
    """The defender thrusts square to the line of sight, the way that widens the miss."""

    def __init__(self, terms: Terms, seeds: Seeds) -> None:
        self._accel = terms.accel("attacker")

    def steer(self, sight: BatchSight) -> Floats:
        relative = sight.relative[:, *first_to_arrive(sight.relative, self._accel, sight.flying)]
        line = _directions(relative[:3])
        crossing = relative[3:] - dot(relative[3:], line) * line
        return _directions(1e-9 * _square_to(line) - crossing)[:, None]


class Follow(BatchPilot):
    """`dock` and `shadow` copy the defender's thrust, and close by the PD law."""

    _FREQUENCY, _LONGEST_PULL = 0.008, 3.0  # rad/s; times the offset that takes all its thrust

    def __init__(self, terms: Terms, seeds: Seeds) -> None:
        self._terms, self._limit = terms, terms.accel("attacker")
        longest_pull = self._LONGEST_PULL * self._limit / self._FREQUENCY**2
        self._law = PD(terms.n, self._FREQUENCY, longest_pull=longest_pull)

    def steer(self, sight: BatchSight) -> Floats:
        demand = self._law.accel(as_rows(from_goal(self._terms, sight))) + as_rows(sight.foe_accel)
        return from_rows(demand, sight.fuel.shape[1]) / self._limit


class Raid(Hunters):
    """A raider flies the saddle-point law at the ward, and swerves when the guard is near."""

    _WARY_ORBIT_S, _BERTH = 200.0, 1.4  # how far ahead it looks; times the guard's reach
    _SWERVE = 1.5  # times the law's own thrust

    def __init__(self, terms: Terms, seeds: Seeds) -> None:
        super().__init__(Lancer, terms, seeds)

    def steer(self, sight: BatchSight) -> Floats:
        thrust = super().steer(sight)
        orbit_s, miss = _pass(self._terms.n, sight.relative, self._terms.accel("attacker") * thrust)
        berth = self._BERTH * GUARD_REACH * self._terms.radius
        near = (orbit_s < self._WARY_ORBIT_S) & (dot(miss, miss) < berth**2)
        swerve = _directions(miss + 1e-3 * _square_to(sight.relative[3:]))
        return _directions(thrust + self._SWERVE * near * swerve)


class Block(BatchPilot):
    """The guard steers out its miss of the attacker that would reach the ward first, by augmented
    proportional navigation. If they would meet too near the ward, its spare thrust goes at that
    attacker. While none is coming, it makes for the ward."""

    _NAVIGATION_GAIN = 4.0
    _LEAD_ORBIT_S = 40.0  # how long before the attacker's arrival it wants to meet it

    def __init__(self, terms: Terms, seeds: Seeds) -> None:
        self._terms = terms

    def steer(self, sight: BatchSight) -> Floats:
        terms, raiders = self._terms, from_goal(self._terms, sight)
        foe = first_to_arrive(raiders, terms.accel("attacker"), sight.flying)
        relative, thrust = sight.relative[:, *foe], sight.foe_accel[:, *foe]
        orbit_s, miss = _pass(terms.n, relative, thrust)
        lunge = self._NAVIGATION_GAIN * miss / np.maximum(orbit_s, 1.0) ** 2
        lunge = saturate(lunge.T / terms.accel("defender"), 1.0).T
        late = orbit_s > _time_to_pass(raiders[:, *foe], thrust) - self._LEAD_ORBIT_S
        lunge += late * np.sqrt(np.maximum(1 - dot(lunge, lunge), 0)) * _directions(relative[:3])
        waiting = orbit_s >= _FARTHEST_PASS_ORBIT_S
        return or_home(terms.n, sight.own[:, 0].T, lunge.T, waiting).T[:, None]


class Slip(Runners):
    """The LQ evader's law, which keeps the place of best shade away from the attacker."""

    def __init__(self, terms: Terms, seeds: Seeds) -> None:
        super().__init__(LQEvade, terms, seeds)
        self._terms = terms

    def steer(self, sight: BatchSight) -> Floats:
        return super().steer(sight._replace(relative=from_goal(self._terms, sight)))


# Each specialist flies only its own task.
SPECIALISTS: dict[Side, dict[str, tuple[str, Maker]]] = {
    "attacker": {
        "dock": ("rendezvous", Follow),
        "raid": ("guard", Raid),
        "shadow": ("shade", Follow),
    },
    "defender": {
        "flee": ("capture", partial(Runners, Flee)),
        "sidestep": ("capture", Sidestep),
        "block": ("guard", Block),
        "slip": ("shade", Slip),
    },
}


class BatchGuest(Protocol):
    """A pilot that is not the game's own."""

    def fly_batch(self, law: str, terms: Terms, seeds: Seeds) -> BatchPilot: ...


def makers(side: Side, task: str) -> dict[str, Maker]:
    laws: dict[str, Maker] = (
        {name: partial(Hunters, law) for name, law in HUNTERS.items()}
        if side == "attacker"
        else {name: partial(Runners, law) for name, law in RUNNERS.items()}
    )
    return laws | {name: maker for name, (its, maker) in SPECIALISTS[side].items() if its == task}


def maker_named(
    name: str | BatchGuest, side: Side, task: str, attacker: str | BatchGuest = RIVAL
) -> Maker:
    """`attacker` is for a user's defender, which is told the law that it faces."""
    if not isinstance(name, str):
        law = attacker if isinstance(attacker, str) and attacker in HUNTERS else RIVAL
        return partial(name.fly_batch, law)
    able = makers(side, task)
    if name not in able and name in SPECIALISTS[side]:
        raise BadInput(f"the {side} {name} flies only --task {SPECIALISTS[side][name][0]}")
    return able[choose(side, name, able, SHOWN)]
