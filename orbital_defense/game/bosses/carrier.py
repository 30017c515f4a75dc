"""The Carrier: a boss that coasts on a closed ellipse, out of the laser's reach from the ring."""

import math

from msgspec.structs import replace

from orbital_defense.game.bodies import NO_PREY, Body
from orbital_defense.game.bosses.boss import Boss
from orbital_defense.game.clock import TICK_ORBIT_S, ticks
from orbital_defense.game.level import Attacker, RelativeOrbit
from orbital_defense.game.schedule import hardened


class Carrier(Boss):
    """The Carrier's shield faces the way that it is going, and closes all round after a wound."""

    id = "carrier"
    hull, radius, escort_gap_play_s = 8, 48.0, 3.5
    A_E = 1200.0  # m
    _SEALED_TICKS = ticks(4.0)
    _LAUNCHES = (("nash", "nash"), ("nash", "gutman"), ("nash", "gutman", "hybrid"))  # by phase

    def enter(self, bare: Body, number: int) -> tuple[Body, Attacker]:
        self._beta_deg = 360 * self.chance.random()
        body = self.flying(bare, "nash")._replace(prey=NO_PREY, armed_tick=bare.born_tick)
        return body, Attacker(orbit=self._orbit(bare.born_tick))

    def manoeuvre(self, rows: list[int]) -> None:
        if self.fight.body(rows[0]).id in self.beaten_off():
            until_tick = self.fight.tick + self._SEALED_TICKS
            self.state = replace(self.state, sealed_until_tick=until_tick)

    def sealed(self) -> frozenset[int]:
        fight = self.fight
        if fight.tick >= self.state.sealed_until_tick:
            return frozenset()
        bodies = (fight.body(row) for row in fight.sky.roster.attackers)
        return frozenset(body.id for body in bodies if body.boss)

    def escorts(self, tick: int) -> list[Attacker]:
        laws = self._LAUNCHES[self.state.phase - 1]
        entries = (hardened(self.fight.setup, law, self.strength.escort_thrust) for law in laws)
        return [replace(entry, orbit=self._orbit(tick), scatter_m=160) for entry in entries]

    def _orbit(self, tick: int) -> RelativeOrbit:
        turned = self.fight.conditions.n * TICK_ORBIT_S * (tick - self.arrival_tick)
        return RelativeOrbit(a_e=self.A_E, beta_deg=self._beta_deg + math.degrees(turned))
