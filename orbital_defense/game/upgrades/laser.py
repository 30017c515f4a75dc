"""Upgrades for a build that fights with the beam."""

from orbital_defense.game.clock import ticks
from orbital_defense.game.command import Command
from orbital_defense.game.upgrades.upgrade import Upgrade, blast


class Mirror(Upgrade):
    """A mirror's second beam starts at what the first one strikes, and so gets round a shield."""

    REACH = 750.0

    def act(self, command: Command) -> None:
        fight, beam = self.fight, self.defender.laser.beam
        if beam is None or beam.target is None:
            return
        struck = fight.sky.roster.row[beam.target]
        for row in fight.hostile_within(struck, self.REACH):
            if row != struck and fight.body(row).max_accel and not fight.body(row).boss:
                self.scorch(struck, row, 1.5 * self.defender.laser.power)
                return


class Lens(Upgrade):
    RANGE, DRAIN = 720.0, 0.85

    def fit(self) -> None:
        if self.defender.craft.laser_range:
            self.defender.refit(laser_range=self.RANGE)

    def aim(self) -> None:
        self.defender.laser.drain *= self.DRAIN


class Drill(Upgrade):
    def aim(self) -> None:
        self.defender.laser.bore = 0.75


class Overcharge(Upgrade):
    def aim(self) -> None:
        self.defender.laser.power *= 0.7 + 0.3 * max(self.defender.chain.length, 1)


class Flash(Upgrade):
    def on_burst(self) -> None:
        self.keep(flash_until_tick=self.fight.tick + ticks(1.5))

    def aim(self) -> None:
        if self.fight.tick < self.kit("flash_until_tick"):
            self.defender.laser.power *= 3


class Cookoff(Upgrade):
    RADIUS = 380.0

    def on_kill(self, row: int) -> None:
        blast(self.fight, row, self.RADIUS, self.defender)
