"""A defender's laser, its battery, the heat that it leaves, and the shields that stop it."""

import math
from collections.abc import Collection, Set
from typing import NamedTuple, TypeAlias

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.game import tuning
from orbital_defense.game.bodies import NO_PREY, Body, Kind, Roster
from orbital_defense.game.bounds import Id, Place, Whole
from orbital_defense.game.clock import TICKS_PER_PLAY_S, WARP
from orbital_defense.game.command import Command
from orbital_defense.game.contact import approach, closest
from orbital_defense.game.sky import Sky

_LOOK_AHEAD_ORBIT_S = 3.0 * WARP
_HARMLESS = 1e6
_FLEETING = 1e-4  # times the delay of an attacker whose shield is open

Shielded: TypeAlias = Set[int] | None  # ids; None in a level with no shields
_AT_REST = [0.0] * 6


class Beam(NamedTuple):
    reach: Place  # its far end, from the defender
    target: Whole | None  # the id of what it strikes, which may be on a shield
    locked: bool


class Fork(NamedTuple):
    """An upgrade's own beam or flame."""

    upgrade: Id
    start: Place  # both ends are from the defender
    end: Place
    target: Whole  # an id


class Heat:
    """The share of a kill that has been done to each body. It fades off the beam."""

    def __init__(self) -> None:
        self.by_id: dict[int, float] = {}  # replaced, never changed

    def add(self, body: Body, power: float) -> bool:
        """Heat a body for one tick. Returns whether that was enough to destroy it."""
        heat = self.by_id.get(body.id, 0.0) + power / (dwell_play_s(body) * TICKS_PER_PLAY_S)
        self.by_id = {**self.by_id, body.id: heat}
        return heat >= 1

    def cool(self, roster: Roster, but: Collection[int]) -> None:
        cooled = tuning.COOLING / TICKS_PER_PLAY_S
        self.by_id = {
            key: heat if key in but else heat - cooled
            for key, heat in self.by_id.items()
            if heat > cooled and key in roster.row
        }

    def quench(self, key: int) -> None:
        self.by_id = {other: heat for other, heat in self.by_id.items() if other != key}


class Laser:
    def __init__(self, battery: float) -> None:
        self.power = self.drain = 1.0  # times the usual
        self.bore = 0.0  # the share of its power that gets through a shield with no hull behind it
        self.battery = battery
        self.flat = battery < tuning.RESTART_CHARGE
        self.beam: Beam | None = None

    def point(
        self, command: Command, sky: Sky, seat: int, reach: float, shielded: Shielded
    ) -> None:
        """Set the beam for this tick."""
        last, self.beam = self.beam, None
        if self.flat or (command.aim is None and not command.lock):
            return
        relative, roster = sky.states - sky.states[seat], sky.roster
        if command.aim is None:
            held = last.target if last and last.locked else None
            spare = self.battery >= tuning.LOCK_RESERVE
            row = most_urgent(relative, roster, shielded, held, spare, reach)
            if row is None and self.bore and shielded and self.battery >= tuning.BORE_RESERVE:
                hulled = {key for key in shielded if roster.bodies[roster.row[key]].hull}
                row = most_urgent(relative, roster, hulled, held, False, reach)
        else:
            length = math.sqrt(command.aim[0] * command.aim[0] + command.aim[1] * command.aim[1])
            up, along = command.aim[0] / length, command.aim[1] / length
            row = _first_in_beam(up, along, relative, roster, reach)
            reach = min(reach, _to_cover(up, along, relative, roster))
            self.beam = Beam((up * reach, along * reach), None, False)
        if row is not None:
            x, y = relative[row, :2].tolist()
            self.beam = Beam((x, y), roster.bodies[row].id, command.aim is None)

    def fire(self, roster: Roster, shielded: Shielded, light: float) -> dict[int, float]:
        """Drain or charge the battery for a tick. Returns the power on the target, by its id."""
        if self.beam is None:
            if light:
                self.charge(light * tuning.SUN_CHARGE / TICKS_PER_PLAY_S)
            return {}
        drain = tuning.LOCKED_DRAIN if self.beam.locked else tuning.AIMED_DRAIN
        self.battery = max(0.0, self.battery - self.drain * drain / TICKS_PER_PLAY_S)
        self.flat = self.battery == 0
        target, power = self.beam.target, self.power
        if target is not None and target in (shielded or ()):
            power *= 0.0 if roster.bodies[roster.row[target]].hull else self.bore
        return {target: power} if target is not None and power else {}

    def charge(self, share: float) -> None:
        self.battery = min(1.0, self.battery + share)
        self.flat = self.flat and self.battery < tuning.RESTART_CHARGE


def dwell_play_s(body: Body) -> float:
    if body.swarm:
        return tuning.SWARM_DWELL_PLAY_S
    if body.kind is Kind.ATTACKER:
        least, most = tuning.ATTACKER_THRUST
        build = min(max(body.max_accel / tuning.DEFENDER_ACCEL, least), most)
        return tuning.ATTACKER_DWELL_PLAY_S * build
    if body.kind is Kind.WEAK_POINT:
        return tuning.WEAK_POINT_DWELL_PLAY_S
    if body.radius >= tuning.LARGE_DEBRIS_RADIUS:
        return tuning.LARGE_DEBRIS_DWELL_PLAY_S
    return tuning.SMALL_DEBRIS_DWELL_PLAY_S


def most_urgent(
    relative: Floats,
    roster: Roster,
    shielded: Shielded,
    held: int | None = None,
    spare: bool = True,
    reach: float = tuning.LASER_RANGE,
) -> int | None:
    """The row that a lock would fire on: what will strike soonest, or else the nearest rock.

    `relative` holds each body's state less the defender's. The id `held` is favoured, so that a
    lock finishes its work unless something worse comes. Without charge to `spare`, a lock starts
    on nothing harmless.

    A lock skips what it cannot hurt, and saves its charge while it waits for a shield to open. An
    opening is brief, so it comes before any rock.
    """
    best: tuple[float, int] | None = None
    for row, (x, y, _, vx, vy, _) in _in_range(relative, roster, reach):
        body = roster.bodies[row]
        if body.terrain or (shielded and body.id in shielded):
            continue
        if roster.solid and not in_sight(x, y, relative, roster):
            continue
        distance, closing = approach(x, y, vx, vy)
        _, miss = closest(x, y, vx * _LOOK_AHEAD_ORBIT_S, vy * _LOOK_AHEAD_ORBIT_S)
        if body.kind is not Kind.DEBRIS or miss < body.radius + 3 * tuning.DEFENDER_RADIUS:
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
    up: float, along: float, relative: Floats, roster: Roster, reach: float
) -> int | None:
    struck = []
    for row, (x, y, *_) in _in_range(relative, roster, reach):
        ahead, aside = x * up + y * along, abs(x * along - y * up)
        width = roster.bodies[row].radius + tuning.BEAM_WIDTH + tuning.BEAM_SPREAD * ahead
        if ahead > 0 and aside <= width and in_sight(x, y, relative, roster):
            struck.append((ahead, row))
    return min(struck)[1] if struck else None


def _in_range(relative: Floats, roster: Roster, reach: float) -> list[tuple[int, list[float]]]:
    """The row and the relative state of each hostile body in range."""
    x, y = relative[:, 0], relative[:, 1]
    rows = np.flatnonzero(roster.hostile & (x * x + y * y <= reach * reach))
    return list(zip(rows.tolist(), relative[rows].tolist(), strict=True))


def in_sight(x: float, y: float, relative: Floats, roster: Roster) -> bool:
    """Whether nothing solid is between the defender and this place, which is given from it."""
    distance = math.sqrt(x * x + y * y)
    return not distance or distance <= _to_cover(x / distance, y / distance, relative, roster)


def _to_cover(up: float, along: float, relative: Floats, roster: Roster) -> float:
    """How far a beam goes in this direction before something solid stops it."""
    nearest = math.inf
    for row in roster.solid:
        x, y, radius = relative.item(row, 0), relative.item(row, 1), roster.bodies[row].radius
        ahead, aside = x * up + y * along, x * along - y * up
        if ahead > 0 and abs(aside) < radius:
            nearest = min(nearest, max(0.0, ahead - math.sqrt(radius * radius - aside * aside)))
    return nearest


def shielded_from(sky: Sky, seat: int, braking: float) -> frozenset[int]:
    """The ids of the attackers that the laser of the defender in this seat cannot hurt.

    A shield faces the way that its craft moves, relative to its prey. So a laser bites from behind,
    and while more than the share `braking` of an attacker's thrust limit points away from its prey.
    A defender that is the prey is behind while the range opens.
    """
    states, accels, roster = sky.states, sky.accels, sky.roster
    covered = []
    own = states[seat].tolist()
    for row in roster.solo:
        body = roster.bodies[row]
        x, y, _, vx, vy, _ = states[row].tolist()
        up, along, _ = accels[row].tolist()
        prey = own
        if body.prey != seat:
            prey = _AT_REST if body.prey == NO_PREY else states[roster.prey_of(row)].tolist()
        behind = (x - own[0]) * (vx - prey[3]) + (y - own[1]) * (vy - prey[4]) > 0
        x, y = x - prey[0], y - prey[1]
        brakes = x * up + y * along > braking * body.max_accel * math.sqrt(x * x + y * y)
        if not (behind or brakes):
            covered.append(body.id)
    return frozenset(covered)
