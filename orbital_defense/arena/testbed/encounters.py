"""A batch of encounters, and the rules of a tick: burn, move, sense, judge."""

import numpy as np

from orbital_defense.arena.testbed.contact import dot
from orbital_defense.arena.testbed.motion import motion_for
from orbital_defense.arena.testbed.referee import Referee, Scene
from orbital_defense.arena.testbed.sensors import Sensor
from orbital_defense.arena.testbed.starts import Starts
from orbital_defense.arena.testbed.terms import Terms, other
from orbital_defense.arrays import Flags, Floats, Ints, keep_freed_memory
from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.pilots.batch import BatchSight, Side

CRAFT: dict[Side, slice] = {"defender": slice(0, 1), "attacker": slice(1, None)}


class Encounters:
    """A batch holds only arrays, so it can be copied and pickled at any tick.

    An encounter that is over coasts on unheeded, until it is restarted or dropped.
    """

    def __init__(self, terms: Terms, starts: Starts) -> None:
        keep_freed_memory()
        self.terms, self.count = terms, len(starts.seeds)
        self.motion, self.seeds = motion_for(terms, starts), starts.seeds.copy()
        self.ages: int | Ints = 0
        self.tanks = np.array([terms.defender_fuel, *[terms.fuel] * terms.pack], float)[:, None]
        self.fuel = np.repeat(self.tanks, self.count, axis=1)  # craft × encounter
        self.accels = np.zeros((3, *self.fuel.shape))  # over the last tick
        self.relative = _relative(starts.craft)
        self.referee = Referee(terms, self.count)
        limits = [terms.accel("defender"), *[terms.accel("attacker")] * terms.pack]
        self._limits = np.array(limits)[:, None]
        self._sensors = {
            side: Sensor(terms, side, self.relative, self.seeds)
            for side in CRAFT
            if not terms.sensing(side).clean
        }

    def sight(self, side: Side) -> BatchSight:
        ours, theirs, sensor = CRAFT[side], CRAFT[other(side)], self._sensors.get(side)
        foe_accel = sensor.foe_accel if sensor else self.accels[:, theirs]
        if foe_accel.shape[1] < self.terms.pack:
            foe_accel = np.broadcast_to(foe_accel, (3, self.terms.pack, self.count))
        return BatchSight(
            side,
            self.ages,
            self.motion.craft[:, ours],
            self.fuel[ours],
            sensor.relative if sensor else self.relative,
            foe_accel,
            self.fuel[theirs],
            self.referee.active[1:],
            self.motion.debris,
            self.motion.sun,
        )

    def step(self, attack: Floats, defence: Floats) -> Ints:
        """Fly one tick, and return the encounters that it ended.

        Thrust is axis × craft × encounter, finite, and a share of each craft's limit.
        """
        before = self.scene()
        self._burn(attack, defence)
        self.motion.step(self.accels)
        self.relative, self.ages = _relative(self.motion.craft), self.ages + 1
        for side, sensor in self._sensors.items():
            sensor.update(self.relative, self.accels[:, CRAFT[side]], self.seeds, self.ages)
        return self.referee.judge(before, self.scene(), self.fuel, self.ages)

    def scene(self) -> Scene:
        return Scene(self.motion.craft, self.relative, self.motion.debris, self.motion.sun)

    def _burn(self, attack: Floats, defence: Floats) -> None:
        """Each craft gets as much of its thrust as its limit allows and its tank can pay for."""
        axes, self.accels = self.terms.axes, np.zeros(self.accels.shape)
        shares = self.accels[:axes]
        shares[:, :1], shares[:, 1:] = defence[:axes], attack[:axes]
        asked = np.sqrt(dot(shares, shares))
        burn = np.minimum(asked, self.referee.active)
        burn *= self._limits * TICK_ORBIT_S
        np.minimum(burn, self.fuel, out=burn)
        self.fuel = self.fuel - burn
        shares *= burn / (TICK_ORBIT_S * np.maximum(asked, 1e-30))

    def restart(self, which: Ints, starts: Starts) -> None:
        """Put new encounters in these places."""
        if isinstance(self.ages, int):
            self.ages = np.full(self.count, self.ages)
        self.motion.restart(which, starts)
        self.referee.restart(which)
        self.relative[..., which] = relative = _relative(starts.craft)
        self.seeds[which], self.fuel[:, which] = starts.seeds, self.tanks
        self.ages[which], self.accels[..., which] = 0, 0
        for sensor in self._sensors.values():
            sensor.restart(which, relative, starts.seeds)

    def keep(self, kept: Flags) -> None:
        """Drop the encounters that are not `kept`."""
        self.motion.keep(kept)
        self.referee.keep(kept)
        for sensor in self._sensors.values():
            sensor.keep(kept)
        self.fuel, self.accels, self.relative = (
            part.compress(kept, axis=-1) for part in (self.fuel, self.accels, self.relative)
        )
        self.seeds, self.count = self.seeds[kept], int(kept.sum())
        if not isinstance(self.ages, int):
            self.ages = self.ages[kept]


def _relative(craft: Floats) -> Floats:
    return craft[:, 1:] - craft[:, :1]
