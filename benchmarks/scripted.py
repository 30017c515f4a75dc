"""Cheap tricks that a level must not reward, as pilots: running away, and flying by rote."""

import cmath
import math
from collections.abc import Callable
from functools import partial

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.game import tuning
from orbital_defense.game.clock import TICK_ORBIT_S, ticks
from orbital_defense.game.command import Command
from orbital_defense.game.view import View
from orbital_defense.match.match import Match
from orbital_defense.orbit import Elements, state_from_elements
from orbital_defense.pilots import cues
from orbital_defense.pilots.answers import next_strike, to_charge
from orbital_defense.pilots.guide import guide_thrust
from orbital_defense.pilots.perception import direction, look
from orbital_defense.pilots.pilot import Pilot
from orbital_defense.pilots.turret import perfect_aim
from orbital_defense.pilots.veteran import Veteran

_HEADINGS_DEG = range(0, 360, 45)  # 0 is up and 90 is along-track
_HIDEOUT_M = 2000.0  # as far as it can go along the orbit and safely keep its link
_SWEEP = 0.25  # rad, to each side
_LOOP_M = 390.0
_NO_ORBIT_N = 1e-8  # rad/s: so slow that every coast is a straight line


class Bolt:
    """Full thrust one way, for as long as the tank lasts."""

    def __init__(self, heading_deg: float) -> None:
        angle = math.radians(heading_deg)
        self._command = Command((math.cos(angle), math.sin(angle)), lock=True)

    def command(self, view: View) -> Command:
        return self._command


class Park:
    """Waits this far along the orbit from the slot, and holds the lock key."""

    def __init__(self, along_m: float) -> None:
        self._place = np.array([0, along_m, 0, 0, 0, 0])

    def command(self, view: View) -> Command:
        up, along, _ = guide_thrust(view.conditions.n, view.from_slot - self._place).tolist()
        return Command((up, along), lock=True)


class Lazy:
    """Perfect aim, and one rote way to move. With `bursts`, it also bursts at the right moment."""

    def __init__(self, thrust: Callable[[View], complex], *, bursts: bool) -> None:
        self._thrust, self._bursts = thrust, bursts
        self._still_until_tick = 0

    def command(self, view: View) -> Command:
        strike = next_strike(view, look(view)) if self._bursts and view.burst_ready else None
        burst = strike is not None and strike.play_s <= cues.BURST_PLAY_S
        if burst:  # flying on at once would take it back into the attacker's path
            self._still_until_tick = view.tick + ticks(cues.BURST_PLAY_S)
        thrust = self._thrust(view) if view.tick >= self._still_until_tick else 0j
        return Command((thrust.real, thrust.imag), perfect_aim(view), burst=burst)


class Masher:
    """Holds the slot, and bursts whenever an attacker is near."""

    def command(self, view: View) -> Command:
        near = any(seen.distance < 2 * tuning.LASER_RANGE for seen in look(view).attackers)
        thrust = 0j if near else _to_slot(view)
        return Command((thrust.real, thrust.imag), perfect_aim(view), burst=near)


class Sweeper:
    """Holds the slot, and sweeps its beam to and fro across a swarm whenever that is in reach."""

    def command(self, view: View) -> Command:
        thrust, aim = _to_slot(view), None
        near = min(look(view).attackers, key=lambda seen: seen.distance, default=None)
        if near and near.distance < tuning.LASER_RANGE:
            way = direction(near.position) * cmath.rect(1, _SWEEP * math.sin(view.tick / 8))
            aim = way.real, way.imag
        return Command((thrust.real, thrust.imag), aim)


def _to_slot(view: View, offset: Floats | float = 0.0) -> complex:
    up, along, _ = guide_thrust(view.conditions.n, view.from_slot - offset).tolist()
    return complex(up, along)


def _when_outside(view: View) -> complex:
    """Spends nothing until it has drifted out of the ring."""
    return _to_slot(view) if view.slot_range > view.conditions.rings[0] else 0j


def _charging(view: View) -> complex:
    """Knows the Wraith's answer too, and so lacks only the depots."""
    charged = to_charge(view, look(view))
    return 0.7 * direction(charged.position) if charged else _when_outside(view)


def _round_the_loop(view: View) -> complex:
    """Rides the depots' own kind of ellipse, in the hope that they come its way."""
    loop = Elements(a_e=_LOOP_M)
    return _to_slot(view, state_from_elements(loop, view.conditions.n, view.tick * TICK_ORBIT_S))


def _in_circles(view: View) -> complex:
    return _to_slot(view) / 2 + cmath.rect(0.7, view.tick / 25)


def _at_the_nearest_depot(view: View) -> complex:
    """Holds the stick towards it, as if there were neither an orbit nor momentum."""
    depot = min(look(view).supplies, key=lambda seen: seen.distance, default=None)
    return 0.5 * direction(depot.position) if depot else _to_slot(view)


def _guided_to_the_nearest_depot(view: View) -> complex:
    """The guide's PD law, with a depot in place of the slot."""
    depot = min(look(view).supplies, key=lambda seen: seen.distance, default=None)
    return _to_slot(view, view.states[depot.row] - view.slot if depot else 0.0)


LAZY: dict[str, Callable[[], Pilot]] = {
    "rote-burst": partial(Lazy, _to_slot, bursts=True),
    "drifter": partial(Lazy, _when_outside, bursts=True),
    "sentry": partial(Lazy, _charging, bursts=True),
    "looper": partial(Lazy, _round_the_loop, bursts=True),
    "magnet": partial(Lazy, _at_the_nearest_depot, bursts=True),
    "grazer": partial(Lazy, _guided_to_the_nearest_depot, bursts=False),
    "circler": partial(Lazy, _in_circles, bursts=False),
    "masher": Masher,
}
_FLEERS: dict[str, Callable[[], Pilot]] = {
    **{f"bolt-{heading}": partial(Bolt, heading) for heading in _HEADINGS_DEG},
    "hide-ahead": partial(Park, _HIDEOUT_M),
    "hide-behind": partial(Park, -_HIDEOUT_M),
}
FLEERS = (*_FLEERS, "evade")
LOCK_KEY, STRAIGHT_VETERAN = "lock-key", "veteran-straight"
SWEEPER = "sweeper"
_SCRIPTS: dict[str, Callable[[], Pilot]] = {
    SWEEPER: Sweeper,
    **LAZY,
    **_FLEERS,
    LOCK_KEY: partial(Park, 0.0),
}


def pilot_for(match: Match, name: str) -> Pilot:
    """One of these, or a built-in pilot."""
    if name == STRAIGHT_VETERAN:
        return Veteran(match.world.setup.seed, planning_n=_NO_ORBIT_N)
    return _SCRIPTS[name]() if name in _SCRIPTS else match.defender(name)
