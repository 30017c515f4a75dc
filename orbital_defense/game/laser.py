"""The defender's laser and the battery that feeds it."""

import math
from collections.abc import Set
from typing import NamedTuple, TypeAlias

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.game import tuning
from orbital_defense.game.bodies import Body, Kind, Roster
from orbital_defense.game.clock import TICKS_PER_PLAY_S, WARP
from orbital_defense.game.command import Command, Vector
from orbital_defense.game.contact import approach, closest

_LOOK_AHEAD_ORBIT_S = 3.0 * WARP
_HARMLESS = 1e6
_FLEETING = 1e-4  # times the delay of an attacker whose shield is open

Shielded: TypeAlias = Set[int] | None  # ids; None in a level with no shields


class Beam(NamedTuple):
    reach: Vector  # its far end, from the defender
    target: int | None  # the id of what it strikes, which may be on a shield
    locked: bool


class Fork(NamedTuple):
    """An upgrade's own beam or flame."""

    upgrade: str
    start: Vector  # both ends are from the defender
    end: Vector
    target: int  # an id


class Laser:
    def __init__(self) -> None:
        self.range = tuning.LASER_RANGE
        self.power = self.drain = 1.0  # times the usual
        self.bore = 0.0  # the share of its power that gets through a shield, but not a boss's
        self.battery = 1.0
        self.flat = False
        self.beam: Beam | None = None
        self.heat: dict[int, float] = {}  # by id; 1 destroys

    def operate(
        self, command: Command, states: Floats, roster: Roster, shielded: Shielded, sunlit: bool
    ) -> int | None:
        """Fire, cool and charge for one tick. Returns the row of what was destroyed, if any."""
        self.beam = None if self.flat else self._point(command, states, roster, shielded)
        target, power = self.beam.target if self.beam else None, self.power
        if target is not None and target in (shielded or ()):
            power *= 0.0 if roster.bodies[roster.row[target]].boss else self.bore
            target = target if power else None
        if self.heat:
            cooled = tuning.COOLING / TICKS_PER_PLAY_S
            self.heat = {
                key: heat if key == target else heat - cooled
                for key, heat in self.heat.items()
                if heat > cooled and key in roster.row
            }

        if self.beam:
            drain = tuning.LOCKED_DRAIN if self.beam.locked else tuning.AIMED_DRAIN
            self.battery = max(0.0, self.battery - self.drain * drain / TICKS_PER_PLAY_S)
            self.flat = self.battery == 0
        elif sunlit:
            self.charge(tuning.SUN_CHARGE / TICKS_PER_PLAY_S)

        if target is None:
            return None
        row = roster.row[target]
        return row if self.burn(roster.bodies[row], power) else None

    def burn(self, body: Body, power: float) -> bool:
        """Heat a body for one tick. Returns whether that was enough."""
        heat = self.heat.get(body.id, 0.0) + power / (dwell_play_s(body) * TICKS_PER_PLAY_S)
        self.heat = {**self.heat, body.id: heat}
        return heat >= 1

    def cool(self, key: int) -> None:
        self.heat = {other: heat for other, heat in self.heat.items() if other != key}

    def charge(self, share: float) -> None:
        self.battery = min(1.0, self.battery + share)
        self.flat = self.flat and self.battery < tuning.RESTART_CHARGE

    def _point(
        self, command: Command, states: Floats, roster: Roster, shielded: Shielded
    ) -> Beam | None:
        if command.aim is None and not command.lock:
            return None
        if command.aim is None:
            held = self.beam.target if self.beam and self.beam.locked else None
            spare = self.battery >= tuning.LOCK_RESERVE
            row = most_urgent(states, roster, shielded, held, spare, self.range)
            if row is None and self.bore and shielded and self.battery >= tuning.BORE_RESERVE:
                bosses = {key for key in shielded if roster.bodies[roster.row[key]].boss}
                row = most_urgent(states, roster, bosses, held, False, self.range)
            if row is None:
                return None
        else:
            length = math.sqrt(command.aim[0] * command.aim[0] + command.aim[1] * command.aim[1])
            up, along = command.aim[0] / length, command.aim[1] / length
            row = _first_in_beam(up, along, states, roster, self.range)
            if row is None:
                return Beam((up * self.range, along * self.range), None, False)
        x, y = (states[row, :2] - states[0, :2]).tolist()
        return Beam((x, y), roster.bodies[row].id, command.aim is None)


def dwell_play_s(body: Body) -> float:
    if body.kind is Kind.ATTACKER:
        least, most = tuning.ATTACKER_THRUST
        build = min(max(body.max_accel / tuning.DEFENDER_ACCEL, least), most)
        return tuning.ATTACKER_DWELL_PLAY_S * build
    if body.radius >= tuning.LARGE_DEBRIS_RADIUS:
        return tuning.LARGE_DEBRIS_DWELL_PLAY_S
    return tuning.SMALL_DEBRIS_DWELL_PLAY_S


def most_urgent(
    states: Floats,
    roster: Roster,
    shielded: Shielded,
    held: int | None = None,
    spare: bool = True,
    reach: float = tuning.LASER_RANGE,
) -> int | None:
    """The row that a lock would fire on: what will strike soonest, or else the nearest rock.

    The id `held` is favoured, so that a lock finishes its work unless something worse comes.
    Without charge to `spare`, it starts on nothing harmless.

    It skips what it cannot hurt, and saves its charge while it waits for a shield to open. An
    opening is brief, so it comes before any rock.
    """
    best: tuple[float, int] | None = None
    for row, (x, y, _, vx, vy, _) in _in_range(states, roster, reach):
        body = roster.bodies[row]
        if shielded and body.id in shielded:
            continue
        distance, closing = approach(x, y, vx, vy)
        _, miss = closest(x, y, vx * _LOOK_AHEAD_ORBIT_S, vy * _LOOK_AHEAD_ORBIT_S)
        if body.kind is Kind.ATTACKER or miss < body.radius + 3 * tuning.DEFENDER_RADIUS:
            delay = distance / max(closing, 0.5)
            if shielded is not None and body.kind is Kind.ATTACKER:
                delay *= _FLEETING
        elif (spare and not shielded) or body.id == held:
            delay = _HARMLESS + distance
        else:
            continue
        delay *= 0.4 if body.id == held else 1.0
        if best is None or delay < best[0]:
            best = delay, row
    return best[1] if best else None


def _first_in_beam(
    up: float, along: float, states: Floats, roster: Roster, reach: float
) -> int | None:
    struck = []
    for row, (x, y, *_) in _in_range(states, roster, reach):
        ahead, aside = x * up + y * along, abs(x * along - y * up)
        width = roster.bodies[row].radius + tuning.BEAM_WIDTH + tuning.BEAM_SPREAD * ahead
        if ahead > 0 and aside <= width:
            struck.append((ahead, row))
    return min(struck)[1] if struck else None


def _in_range(states: Floats, roster: Roster, reach: float) -> list[tuple[int, list[float]]]:
    """The row and the state relative to the defender of each hostile body in range."""
    relative = states - states[0]
    x, y = relative[:, 0], relative[:, 1]
    rows = np.flatnonzero(roster.hostile & (x * x + y * y <= reach * reach))
    return list(zip(rows.tolist(), relative[rows].tolist(), strict=True))
