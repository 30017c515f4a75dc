"""A batch of encounters, and the rules of a tick: burn, move, sense, judge.

The referee knows who is still flying, how near they have come, and how each encounter ends.
"""

from typing import NamedTuple

import numpy as np

from orbital_defense.arena.testbed.contact import Sweep, adrift, arrivals, crashes, dot
from orbital_defense.arena.testbed.motion import Sensor, motion_for
from orbital_defense.arena.testbed.starts import Starts
from orbital_defense.arena.testbed.terms import (
    GUARD_REACH,
    Ending,
    Terms,
    guard_score,
    other,
    shade_rate,
)
from orbital_defense.arrays import Flags, Floats, Ints, keep_freed_memory
from orbital_defense.game import tuning
from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.pilots.batch import BatchSight, Side

CRAFT: dict[Side, slice] = {"defender": slice(0, 1), "attacker": slice(1, None)}


class Scene(NamedTuple):
    """The truth at one tick."""

    craft: Floats
    relative: Floats  # each attacker's state less the defender's
    debris: Floats
    sun: Floats


class Marks(NamedTuple):
    """The best figures so far of an attacker or a pack. One that the task lacks is NaN."""

    closest_m: Floats  # to its target: the defender, or the ward
    closest_speed: Floats  # relative to that target, there; m/s
    guard_closest_m: Floats  # to the guard
    score: Floats


class Referee:
    def __init__(self, terms: Terms, count: int) -> None:
        self._terms = terms
        self.active = np.ones((1 + terms.pack, count), bool)  # none, once its encounter is over
        self.lasted = np.ones((terms.pack, count), bool)  # flying, or was in its last tick
        self.ending = np.full(count, Ending.TIME_UP.value)  # of those that are over
        self.shade = np.zeros(count)  # the score so far
        # Squared, by attacker: the range to the target, the speed there, the range to the guard.
        self._nearest = np.full((3, terms.pack, count), np.inf)
        hulls = [tuning.DEFENDER_RADIUS, *[tuning.ATTACKER_RADIUS] * terms.pack]
        self._crash_radii = np.array(hulls) + tuning.SMALL_DEBRIS_RADIUS

    @property
    def live(self) -> Flags:
        live: Flags = self.active[0]
        return live

    def judge(self, before: Scene, after: Scene, fuel: Floats, ages: int | Ints) -> Ints:
        """Take in a tick, and return the encounters that it ended."""
        terms, axes, flying = self._terms, self._terms.axes, self.active[1:]
        guarded = terms.task == "guard"
        start, end = (
            scene.craft[:, 1:] if guarded else scene.relative for scene in (before, after)
        )
        approach = Sweep.of(start[:axes], end[:axes])
        velocities = start[3:][:axes], end[3:][:axes]

        # Most encounters have nothing happen in most ticks, so find the few that might.
        spent = stirring = np.zeros_like(flying)
        if terms.task != "shade":
            spent = self._spent(flying & (fuel[1:] == 0), end, ages)
            stirring = (approach.nearest <= terms.radius**2) | spent
        if guarded:
            guard = Sweep.of(before.relative[:axes], after.relative[:axes])
            stirring |= guard.nearest <= (GUARD_REACH * terms.radius) ** 2
        time_up = self.live & (ages >= terms.last_tick)
        eventful = (stirring & flying).any(axis=0) | time_up
        if terms.debris:
            craft = before.craft[:axes], after.craft[:axes]
            debris = before.debris[:axes], after.debris[:axes]
            body, world, when = crashes(craft, debris, self._crash_radii, self.active)
            eventful[world] = True

        ended = which = np.flatnonzero(eventful)
        if which.size:
            # When in the tick each ending befalls each craft. The earliest stands.
            times = np.full((len(Ending), 1 + terms.pack, len(which)), np.inf)
            if terms.task != "shade":
                speeds = velocities[0][..., which], velocities[1][..., which]
                times[Ending.CAPTURE, 1:] = arrivals(
                    approach.take(which), terms.radius, speeds, terms.speed_limit
                )
                times[Ending.RUN_DRY, 1:] = np.where(spent[:, which], 2, np.inf)  # after contacts
            if guarded:
                reach = GUARD_REACH * terms.radius
                times[Ending.INTERCEPTED, 1:] = guard.take(which).within(reach)[0]
            if terms.debris:
                kinds = np.where(body, Ending.ATTACKER_CRASHED, Ending.DEFENDER_CRASHED)
                np.minimum.at(times, (kinds, body, which.searchsorted(world)), when)
            flying = flying.copy()
            ended, until = self._settle(which, times, time_up[which])
            approach.cut_short(which, until)
            if guarded:
                guard.cut_short(which, until)

        self._note(approach, *velocities, flying)
        if guarded:
            np.minimum(self._nearest[2], guard.nearest, out=self._nearest[2], where=flying)
        if terms.task == "shade":
            rates = np.where(flying, shade_rate(after.relative[:3], after.sun), -1)
            shares = flying.any(axis=0).astype(float)
            if which.size:
                shares[which] = (until * flying[:, which]).max(axis=0)
            self.shade += TICK_ORBIT_S * rates.max(axis=0) * shares
        return ended

    def _spent(self, dry: Flags, offsets: Floats, ages: int | Ints) -> Flags:
        """Which of the dry attackers can no longer hit."""
        if dry.any():
            terms = self._terms
            left = np.broadcast_to(terms.last_tick - ages, dry.shape)[dry] * TICK_ORBIT_S
            # Only CW motion can be foretold, so under any other a craft coasts to the time limit.
            foretold = terms.truth == "cw" and adrift(terms.n, offsets[:, dry], terms.radius, left)
            dry[dry.copy()] = foretold | (left <= 0)
        return dry

    def _note(self, approach: Sweep, early: Floats, late: Floats, flying: Flags) -> None:
        """Keep each nearest approach, with its speed, from the velocities at the tick's ends."""
        nearer = (approach.nearest < self._nearest[0]) & flying
        there = late - early
        there *= approach.when
        there += early
        self._nearest[0] = np.where(nearer, approach.nearest, self._nearest[0])
        self._nearest[1] = np.where(nearer, dot(there, there), self._nearest[1])

    def _settle(self, which: Ints, times: Floats, time_up: Flags) -> tuple[Ints, Floats]:
        """The encounters that end, and how much of the tick counts for each attacker."""
        active = self.active[:, which]
        fate, when = times.argmin(axis=0), np.where(active, times.min(axis=0), np.inf)
        won = np.where(fate[1:] == Ending.CAPTURE, when[1:], np.inf).min(axis=0)
        left = np.where(active[1:], when[1:], -1)  # it lasts until its last attacker goes
        last, columns = left.argmax(axis=0), np.arange(len(which))
        moments = np.array((won, when[0], left[last, columns], np.where(time_up, 3, np.inf)))
        endings = Ending.CAPTURE, Ending.DEFENDER_CRASHED, fate[1 + last, columns], Ending.TIME_UP
        self.ending[which] = np.choose(moments.argmin(axis=0), endings)
        over = np.isfinite(moments.min(axis=0))
        self.active[:, which] = active & np.isinf(when) & ~over
        self.lasted[:, which] = np.where(over, active[1:], self.active[1:, which])
        return which[over], np.minimum(when[1:], np.minimum(moments.min(axis=0), 1))

    def marks(self, which: Ints) -> Marks:
        nearest = np.sqrt(np.maximum(self._nearest[..., which], 0))
        closest, speed, _ = nearest[:, nearest[0].argmin(axis=0), np.arange(len(which))]
        none = np.full(len(which), np.nan)
        if self._terms.task == "guard":
            guard = nearest[2].min(axis=0)
            return Marks(closest, speed, guard, guard_score(closest, guard))
        return Marks(
            closest, speed, none, self.shade[which] if self._terms.task == "shade" else none
        )

    def restart(self, which: Ints) -> None:
        self.active[:, which], self.shade[which], self._nearest[..., which] = True, 0, np.inf
        self.lasted[:, which] = True

    def keep(self, kept: Flags) -> None:
        self.active = self.active.compress(kept, axis=-1)
        self.lasted = self.lasted.compress(kept, axis=-1)
        self._nearest = self._nearest.compress(kept, axis=-1)
        self.ending, self.shade = self.ending[kept], self.shade[kept]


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
