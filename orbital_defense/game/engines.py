"""From commands to accelerations: each craft's thruster and burst, as far as its tank can pay.

A burst is one tick of high acceleration, in place of that tick's thrust. So the CW step, a replay
and its CSV need no other rule for it.
"""

import math
from collections.abc import Mapping, Sequence
from itertools import chain, repeat

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.game import tuning
from orbital_defense.game.bodies import HOSTILE, Kind
from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.game.command import COAST, Command, Vector, in_steps
from orbital_defense.game.contact import approach, passing
from orbital_defense.game.defender import Defender
from orbital_defense.game.forces import Force, with_forces
from orbital_defense.game.room import covered, roomier_side, with_room
from orbital_defense.game.sky import Sky


class Engines:
    def __init__(self) -> None:
        self.ready_ticks: dict[int, int] = {}  # when an attacker can burst again, by id
        # Of the last tick, by id.
        self.bursts: dict[int, Vector] = {}  # in m/s
        self.overruled: dict[int, Vector] = {}  # the thrust of each craft that did not get its own

    def run(
        self,
        commands: Mapping[int, Command],
        flying: Sequence[Defender],
        sky: Sky,
        slot: Floats,
        n: float,
        tick: int,
        forces: list[Force],
    ) -> dict[int, float]:
        """Set the sky's accelerations and fuel for a tick. Returns what each seat spent."""
        sky.accels, sky.fuel = np.zeros((len(sky.states), 3)), dict(sky.fuel)
        self.bursts, self.overruled, steered, spent = {}, {}, {}, {}
        for defender in flying:
            seat = defender.seat
            steered[seat] = defender.steer(commands.get(seat, COAST), sky.fuel[seat], tick)
        bodies, seats, tanks, accels = sky.roster.bodies, sky.roster.seats, sky.fuel, sky.accels
        for row in _cruise(commands, sky) if sky.roster.swarm else sky.roster.powered:
            body = bodies[row]
            asked, fuel = commands.get(body.id, COAST), tanks[body.id]
            if row < seats:
                (up, along), _, _, fires = steered.get(row, COAST)
            else:  # a burst that only copies a defender's needs no recharge
                up, along = asked.thrust
                ready = asked.burst and tick >= self.ready_ticks.get(body.id, 0)
                fires = bool(ready and body.burst and fuel and (up or along))
            if fires:
                if not (up or along):
                    up, along = sidestep(sky, row, slot, n, tick, forces)
                burn, length = min(body.burst, fuel), math.sqrt(up * up + along * along)
                up, along = self.bursts[body.id] = up / length * burn, along / length * burn
                accels[row, 0], accels[row, 1] = up / TICK_ORBIT_S, along / TICK_ORBIT_S
                up = along = 0.0
            elif burn := math.sqrt(up * up + along * along) * body.max_accel * TICK_ORBIT_S:
                if burn >= fuel:
                    up, along = in_steps(up * fuel / burn, along * fuel / burn)
                    burn = fuel
                accels[row, 0], accels[row, 1] = up * body.max_accel, along * body.max_accel
            if (up, along) != asked.thrust:
                self.overruled[body.id] = up, along
            if burn:
                tanks[body.id] = fuel - burn
                if row < seats:
                    spent[row] = burn
        return spent


def _cruise(commands: Mapping[int, Command], sky: Sky) -> Sequence[int]:
    """Give a swarm its thrust as one array, by the same arithmetic as for a craft alone.

    Returns the rows that are left to do, which is all of them if one bursts or runs dry.
    """
    rows, ids, limits = sky.roster.swarm_columns
    thrusts, _, _, bursts = zip(*map(commands.get, ids, repeat(COAST)), strict=True)
    shares = np.fromiter(chain.from_iterable(thrusts), float, 2 * len(ids)).reshape(-1, 2)
    squares = shares * shares
    burns = np.sqrt(squares[:, 0] + squares[:, 1]) * limits * TICK_ORBIT_S
    left = (np.fromiter(map(sky.fuel.get, ids), float, len(ids)) - burns).tolist()
    if any(bursts) or min(left) <= 0:
        return sky.roster.powered
    sky.accels[rows, :2] = shares * limits[:, None]
    sky.fuel.update(zip(ids, left, strict=True))
    return sky.roster.piloted


def sidestep(sky: Sky, seat: int, slot: Floats, n: float, tick: int, forces: list[Force]) -> Vector:
    """The way of a burst with no direction held: square to the most urgent threat's path.

    The burst goes away from the side that the threat would miss on. Where either side will do, it
    takes the one that leaves the defender nearer its slot. With no threat, it heads for the slot.
    Room to stop in comes before the slot. From a swarm it goes straight away, so that its exhaust
    splits the swarm.
    """
    x, y, _, vx, vy, _ = (sky.states[seat] - slot).tolist()
    home = -(x + vx * tuning.SIDESTEP_ORBIT_S), -(y + vy * tuning.SIDESTEP_ORBIT_S)
    threats = []
    relative = (sky.states - sky.states[seat]).tolist()
    pushes = with_forces(np.zeros((len(relative), 3)), forces, sky.states, sky.roster, tick, n)
    forced = (pushes - pushes[seat])[:, :2].tolist()
    for row, (body, state) in enumerate(zip(sky.roster.bodies, relative, strict=True)):
        x, y, _, vx, vy, _ = state
        place = passing(n, x, y, vx, vy, forced[row])
        reach = body.radius + 3 * tuning.DEFENDER_RADIUS
        near = place[0] * place[0] + place[1] * place[1] < reach * reach
        distance, closing = approach(x, y, vx, vy)
        hunts = body.kind is Kind.ATTACKER and body.prey == seat and not body.station
        hunts = hunts and not covered(sky.states, sky.roster, seat, row)
        if hunts or (body.kind in HOSTILE and near and closing > 0):
            threats.append((distance / max(closing, 0.5), place, state, body.swarm))
    if not threats:
        up, along = home if any(home) else (1.0, 0.0)
        if sky.roster.obstacles.size:
            return with_room(sky.states, sky.roster, seat, up, along)
        return up, along
    _, place, (x, y, _, vx, vy, _), swarm = min(threats)
    if swarm and (x or y):
        return (
            with_room(sky.states, sky.roster, seat, -x, -y)
            if sky.roster.obstacles.size
            else (-x, -y)
        )
    if x * vx + y * vy >= 0:  # it is not coming yet, and will come from where it is
        vx, vy = x, y
    speed = math.sqrt(vx * vx + vy * vy)
    up, along = (-vy / speed, vx / speed) if speed else (1.0, 0.0)
    miss = place[0] * up + place[1] * along
    side = sky.roster.obstacles.size and roomier_side(sky.states, sky.roster, seat, up, along)
    favour = side or home[0] * up + home[1] * along
    favour = -miss if abs(miss) > tuning.SIDESTEP_EVEN_MISS else favour
    return (up, along) if favour >= 0 else (-up, -along)
