"""From commands to accelerations: each craft's thruster and burst, as far as its tank can pay.

A burst is one tick of high acceleration, in place of that tick's thrust. So the CW step, a replay
and its CSV need no other rule for it.
"""

import math
from collections.abc import Mapping

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.game import tuning
from orbital_defense.game.bodies import DEFENDER_ID, HOSTILE, Body, Kind
from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.game.command import COAST, BurstPress, Command, Vector, in_steps
from orbital_defense.game.contact import approach, passing
from orbital_defense.game.sky import Sky
from orbital_defense.game.view import Conditions


class Engines:
    def __init__(self, conditions: Conditions) -> None:
        self.conditions = conditions
        self.bursts: dict[int, Vector] = {}  # of the last tick, in m/s, by id
        self.recharge_ticks = 0  # left until the defender can burst
        self.ready_ticks: dict[int, int] = {}  # when an attacker can burst again, by id
        self._press = BurstPress()

    def run(self, commands: Mapping[int, Command], sky: Sky, slot: Floats, tick: int) -> float:
        """Set the sky's accelerations and fuel for one tick. Returns what the defender spent."""
        sky.accels, sky.fuel, spent = np.zeros((len(sky.states), 3)), dict(sky.fuel), 0.0
        self.bursts = {}
        for row in sky.roster.powered:
            body = sky.roster.bodies[row]
            command, fuel = commands.get(body.id, COAST), sky.fuel[body.id]
            up, along = command.thrust
            if body.burst and self._fires(body, command, fuel, tick):
                if not (up or along):
                    up, along = sidestep(sky, slot, self.conditions.n)
                burn, length = min(body.burst, fuel), math.sqrt(up * up + along * along)
                up, along = self.bursts[body.id] = up / length * burn, along / length * burn
                sky.accels[row, 0], sky.accels[row, 1] = up / TICK_ORBIT_S, along / TICK_ORBIT_S
            else:
                burn = math.sqrt(up * up + along * along) * body.max_accel * TICK_ORBIT_S
                if not (burn and fuel):
                    continue
                if burn >= fuel:
                    up, along = in_steps(up * fuel / burn, along * fuel / burn)
                    burn = fuel
                sky.accels[row, 0], sky.accels[row, 1] = up * body.max_accel, along * body.max_accel
            sky.fuel[body.id] = fuel - burn
            if row == DEFENDER_ID:
                spent = burn
        self.recharge_ticks = max(0, self.recharge_ticks - 1)
        return spent

    def _fires(self, body: Body, command: Command, fuel: float, tick: int) -> bool:
        """A burst that only copies the defender's needs no recharge."""
        if body.id != DEFENDER_ID:
            ready = tick >= self.ready_ticks.get(body.id, 0)
            return bool(command.burst and fuel and ready and any(command.thrust))
        if not self._press.fires(command.burst, bool(fuel and not self.recharge_ticks), tick):
            return False
        self.recharge_ticks = self.conditions.recharge_ticks
        return True


def sidestep(sky: Sky, slot: Floats, n: float) -> Vector:
    """The way of a burst with no direction held: square to the most urgent threat's path.

    It takes the side that the threat would miss on. Where either side will do, it takes the one
    that leaves the defender nearer its slot. With no threat, it heads for the slot.
    """
    x, y, _, vx, vy, _ = (sky.states[DEFENDER_ID] - slot).tolist()
    home = -(x + vx * tuning.SIDESTEP_ORBIT_S), -(y + vy * tuning.SIDESTEP_ORBIT_S)
    threats = []
    for body, state in zip(sky.roster.bodies, (sky.states - sky.states[0]).tolist(), strict=True):
        x, y, _, vx, vy, _ = state
        place, reach = passing(n, x, y, vx, vy), body.radius + 3 * tuning.DEFENDER_RADIUS
        near = place[0] * place[0] + place[1] * place[1] < reach * reach
        distance, closing = approach(x, y, vx, vy)
        hunts = body.kind is Kind.ATTACKER and body.prey == DEFENDER_ID and not body.station
        if hunts or (body.kind in HOSTILE and near and closing > 0):
            threats.append((distance / max(closing, 0.5), place, state))
    if not threats:
        return home if any(home) else (1.0, 0.0)
    _, place, (x, y, _, vx, vy, _) = min(threats)
    if x * vx + y * vy >= 0:  # it is not coming yet, and will come from where it is
        vx, vy = x, y
    speed = math.sqrt(vx * vx + vy * vy)
    up, along = (-vy / speed, vx / speed) if speed else (1.0, 0.0)
    miss = place[0] * up + place[1] * along
    favour = -miss if abs(miss) > tuning.SIDESTEP_EVEN_MISS else home[0] * up + home[1] * along
    return (up, along) if favour >= 0 else (-up, -along)
