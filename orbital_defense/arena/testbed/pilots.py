"""The adapters by which the game's own laws fly one side of a batch."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from orbital_defense.arena.testbed.contact import dot
from orbital_defense.arena.testbed.motion import filter_for
from orbital_defense.arena.testbed.starts import Seeds
from orbital_defense.arena.testbed.terms import SHADE_RANGE, Terms
from orbital_defense.arrays import Flags, Floats, Ints
from orbital_defense.pilots.batch import BatchPilot, BatchSight
from orbital_defense.pilots.hunter import Hunter, Matchup
from orbital_defense.pilots.runners import Runner, Threat

# A maker builds a pilot for a batch, from the terms and each encounter's seed.
Maker: TypeAlias = Callable[[Terms, Seeds], BatchPilot]


def as_rows(vectors: Floats) -> Floats:
    """The vectors as the laws take them: a row for each craft of each encounter."""
    return vectors.reshape(len(vectors), -1).T


def from_rows(rows: Floats, count: int) -> Floats:
    return rows.T.reshape(rows.shape[1], -1, count)


def matchup_of(terms: Terms) -> Matchup:
    accels = terms.accel("attacker"), terms.accel("defender")
    return Matchup(terms.n, *accels, radius=terms.radius, axes=terms.axes)


def from_goal(terms: Terms, sight: BatchSight) -> Floats:
    """Each attacker's state less that of the place where it wants to be, as this side sees it."""
    if terms.task == "guard":
        return sight.own if sight.side == "attacker" else sight.own + sight.relative
    if terms.task != "shade":
        return sight.relative
    up, along, across = SHADE_RANGE * sight.sun
    goal = np.array((up, along, across, terms.n * along, -terms.n * up, 0 * across))
    offsets: Floats = sight.relative - goal[:, None]
    return offsets


def first_to_arrive(
    offsets: Floats, accel: float, flying: Flags
) -> tuple[int | Ints, slice | Ints]:
    """An index to the attacker of each encounter that could close its offset soonest, flying
    straight at full thrust."""
    if len(flying) == 1:
        return 0, slice(None)
    distance = np.maximum(np.sqrt(dot(offsets[:3], offsets[:3])), 1.0)
    closing = -dot(offsets[:3], offsets[3:]) / distance
    arrival = np.sqrt(closing * closing + 2 * accel * distance) - closing
    return np.where(flying, arrival, np.inf).argmin(axis=0), np.arange(flying.shape[1])


class Hunters(BatchPilot):
    """The attackers fly the law at the task's goal."""

    def __init__(self, law: type[Hunter], terms: Terms, seeds: Seeds) -> None:
        matchup = matchup_of(terms)
        if terms.task == "guard":  # a ward cannot run
            matchup = matchup._replace(prey_accel=0.0)
        elif sensor := filter_for(terms, "attacker"):
            # A pass that is planned for the very edge would miss as often as not.
            margin = min(2 * sensor.doubt_m, terms.radius / 2)
            matchup = matchup._replace(radius=terms.radius - margin)
        self._terms, self._hunter = terms, law(matchup, terms.pack * len(seeds))

    def steer(self, sight: BatchSight) -> Floats:
        terms, ages = self._terms, sight.ages
        ages = ages if isinstance(ages, int) else np.tile(ages, terms.pack)
        relative = as_rows(from_goal(terms, sight))
        accel = self._hunter.steer_packs(ages, relative, sight.fuel.ravel(), sight.flying)
        return from_rows(accel, sight.fuel.shape[1]) / terms.accel("attacker")

    def keep(self, kept: Flags) -> None:
        self._hunter.keep(np.tile(kept, self._terms.pack))


class Runners(BatchPilot):
    """The defender runs from the attacker that could arrive first."""

    def __init__(self, law: type[Runner], terms: Terms, seeds: Seeds) -> None:
        self._matchup, self._runner = matchup_of(terms), law(terms.n, seeds.tolist())
        self._runner.prepare(self._matchup)

    def steer(self, sight: BatchSight) -> Floats:
        threat = None
        if self._runner.watches:
            foe = first_to_arrive(sight.relative, self._matchup.accel, sight.flying)
            relative, accel = sight.relative[:, *foe].T, sight.foe_accel[:, *foe].T
            threat = Threat(self._matchup, relative, sight.foe_fuel[foe], accel)
        return self._runner.steer(sight.ages, sight.own[:, 0].T, threat).T[:, None]

    def restart(self, which: Ints, seeds: Seeds) -> None:
        self._runner.reseed(which, seeds.tolist())

    def keep(self, kept: Flags) -> None:
        self._runner.keep(kept)
