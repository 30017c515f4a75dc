"""The pilots made for one task each: plain baselines, put together from the game's laws."""

import numpy as np

from orbital_defense.arena.testbed.chance import Seeds
from orbital_defense.arena.testbed.contact import dot
from orbital_defense.arena.testbed.pilots import (
    Hunters,
    Pilot,
    as_rows,
    first_to_arrive,
    from_goal,
    from_rows,
)
from orbital_defense.arena.testbed.sight import Sight
from orbital_defense.arena.testbed.tasks import GUARD_REACH, shade_rate
from orbital_defense.arena.testbed.terms import Terms
from orbital_defense.arrays import Floats
from orbital_defense.guidance.pd import PD
from orbital_defense.guidance.thrust import saturate, unit
from orbital_defense.pilots.attackers.lancer import Lancer


def _directions(vectors: Floats) -> Floats:
    return unit(vectors.T).T


def _pass(relative: Floats) -> tuple[Floats, Floats]:
    """In how many seconds craft that fly straight are nearest, and their offset then."""
    position, velocity = relative[:3], relative[3:]
    orbit_s = -dot(position, velocity) / (dot(velocity, velocity) + 1e-12)
    return orbit_s, position + orbit_s * velocity


def _square_to(vectors: Floats) -> Floats:
    """A direction in the orbit plane that is square to each."""
    return _directions(np.array((vectors[1], -vectors[0], 0 * vectors[0])))


class Follow(Pilot):
    """`dock` and `shadow`: it copies the defender's thrust, and closes by the PD law."""

    _FREQUENCY, _LONGEST_PULL = 0.008, 3.0  # rad/s; times the offset that takes all its thrust

    def __init__(self, terms: Terms, seeds: Seeds) -> None:
        self._terms, self._limit = terms, terms.accel("attacker")
        longest_pull = self._LONGEST_PULL * self._limit / self._FREQUENCY**2
        self._law = PD(terms.n, self._FREQUENCY, longest_pull=longest_pull)

    def steer(self, sight: Sight) -> Floats:
        demand = self._law.accel(as_rows(from_goal(self._terms, sight))) + as_rows(sight.foe_accel)
        return from_rows(demand, sight.fuel.shape[1]) / self._limit


class Raid(Hunters):
    """The saddle-point law at the ward, with a swerve when the guard is about to meet it."""

    _WARY_ORBIT_S, _BERTH = 120.0, 2.0  # how far ahead it looks; times the guard's reach

    def __init__(self, terms: Terms, seeds: Seeds) -> None:
        super().__init__(Lancer, terms, seeds)

    def steer(self, sight: Sight) -> Floats:
        orbit_s, miss = _pass(sight.relative)
        berth = self._BERTH * GUARD_REACH * self._terms.radius
        before_ward = orbit_s < _pass(sight.own)[0]
        near = (orbit_s > 0) & (orbit_s < self._WARY_ORBIT_S) & (dot(miss, miss) < berth**2)
        swerve = _directions(miss + 1e-3 * _square_to(sight.relative[3:]))
        return np.where(near & before_ward, swerve, super().steer(sight))


class Block(Pilot):
    """It keeps between the ward and the attacker that would reach it first, and steers out its
    miss of that attacker as they close."""

    _FREQUENCY = 0.008  # rad/s
    _POST = 0.25  # of the way from the ward to the attacker
    _LUNGE_ORBIT_S, _NAVIGATION_GAIN = 200.0, 4.0

    def __init__(self, terms: Terms, seeds: Seeds) -> None:
        self._terms, self._law = terms, PD(terms.n, self._FREQUENCY, longest_pull=400.0)

    def steer(self, sight: Sight) -> Floats:
        raiders, own = from_goal(self._terms, sight), sight.own[:, 0]
        foe = first_to_arrive(raiders, self._terms.accel("attacker"), sight.flying)
        waiting = self._law.accel((own - self._POST * raiders[:, *foe]).T).T
        orbit_s, miss = _pass(sight.relative[:, *foe])
        lunge = self._NAVIGATION_GAIN * miss / np.maximum(orbit_s, 1.0) ** 2
        demand = np.where((orbit_s > 0) & (orbit_s < self._LUNGE_ORBIT_S), lunge, waiting)
        return saturate(demand.T / self._terms.accel("defender"), 1.0).T[:, None]


class Slip(Pilot):
    """It coasts until it is shaded, and then burns across the sun's line, away from the shade."""

    _SHADED = 0.7  # of the best score
    _LEAD_ORBIT_S = 100.0

    def __init__(self, terms: Terms, seeds: Seeds) -> None:
        pass

    def steer(self, sight: Sight) -> Floats:
        rates = np.where(sight.flying, shade_rate(sight.relative[:3], sight.sun), -1)
        relative = sight.relative[:, rates.argmax(axis=0), np.arange(rates.shape[1])]
        soon = relative[:3] + self._LEAD_ORBIT_S * relative[3:]
        aside = soon - dot(soon, sight.sun) * sight.sun + 1e-3 * _square_to(sight.sun)
        thrust: Floats = -_directions(aside) * (rates.max(axis=0) > self._SHADED)
        return thrust[:, None]
