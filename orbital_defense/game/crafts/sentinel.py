"""The Sentinel: steady thrust, a burst that recharges, and a laser."""

from orbital_defense.game import tuning
from orbital_defense.game.command import Command
from orbital_defense.game.craft import SENTINEL
from orbital_defense.game.defender import Defender
from orbital_defense.game.laser import Shielded
from orbital_defense.game.sky import Sky


class Sentinel(Defender):
    id = SENTINEL
    accel = tuning.DEFENDER_ACCEL

    def steer(self, command: Command, fuel: float, tick: int) -> Command:
        ready = bool(self.craft.recharge_ticks and fuel and not self.recharge_ticks)
        fires = self.press.fires(command.burst, ready, tick)
        if fires:
            self.recharge_ticks = self.craft.recharge_ticks
        if self.recharge_ticks:
            self.recharge_ticks -= 1
        return command if fires == command.burst else command._replace(burst=fires)

    def shoot(
        self, command: Command, sky: Sky, shielded: Shielded, light: float
    ) -> dict[int, float]:
        laser = self.laser
        laser.point(command, sky, self.seat, self.craft.laser_range, shielded)
        return laser.fire(sky.roster, shielded, light)
