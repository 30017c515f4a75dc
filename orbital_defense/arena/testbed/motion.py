"""How craft, debris and the sun really move in the slot's frame, and how they are seen.

A side may see the other late and with noise, through a Kalman filter or not.
Each pair of an attacker and the defender is measured once a tick, in relative position and
velocity, with independent Gaussian noise on each axis. A craft knows its own state and thrust.
"""

import math

import numpy as np

from orbital_defense.arena.testbed.starts import Seeds, Starts, Stream, normal
from orbital_defense.arena.testbed.terms import Terms, other
from orbital_defense.arrays import Flags, Floats, Ints, blocks
from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.guidance.kalman import Kalman, Model, kalman
from orbital_defense.orbit import transition
from orbital_defense.orbit.earth import EARTH_RADIUS
from orbital_defense.orbit.two_body import J2, Formations, reference_states
from orbital_defense.pilots.batch import Side

THRUST_MEMORY_ORBIT_S = 300.0  # how long the filter expects the other side to hold a thrust


def product(matrix: Floats, vectors: Floats) -> Floats:
    """`matrix` times each of an array of vectors whose components come first."""
    columns = vectors.reshape(len(vectors), -1)
    result = np.empty((len(matrix), columns.shape[1]))
    for block in blocks(columns.shape[1]):
        np.matmul(matrix, columns[:, block], out=result[:, block])
    return result.reshape(len(matrix), *vectors.shape[1:])


def stepped(phi: Floats, states: Floats, gamma: Floats, accels: Floats) -> Floats:
    """Φ·state + Γ·accel, for arrays whose components come first."""
    before, pushes = states.reshape(6, -1), accels.reshape(3, -1)
    after = np.empty(before.shape)
    for block in blocks(before.shape[1]):
        np.matmul(phi, before[:, block], out=after[:, block])
        after[:, block] += gamma @ pushes[:, block]
    return after.reshape(states.shape)


class Motion:
    """The exact CW step. `step` replaces its arrays, so those from before it stay true."""

    def __init__(self, terms: Terms, starts: Starts) -> None:
        self.craft, self.debris = starts.craft.copy(), starts.debris.copy()
        self.sun = starts.sun.copy()  # followed only where it matters
        self._terms, self._sunny = terms, terms.task == "shade"
        self._phi, self._gamma = transition(terms.n, TICK_ORBIT_S)
        cosine, sine = math.cos(terms.n * TICK_ORBIT_S), math.sin(terms.n * TICK_ORBIT_S)
        self._turn = np.array([[cosine, sine, 0], [-sine, cosine, 0], [0, 0, 1]])

    def step(self, accels: Floats) -> None:
        self.craft = stepped(self._phi, self.craft, self._gamma, accels)
        if self._terms.debris:
            self.debris = product(self._phi, self.debris)
        if self._sunny:
            self.sun = self._turn @ self.sun

    def restart(self, which: Ints, starts: Starts) -> None:
        self.craft[..., which], self.debris[..., which] = starts.craft, starts.debris
        self.sun[:, which] = starts.sun

    def keep(self, kept: Flags) -> None:
        self.craft, self.debris, self.sun = (
            part.compress(kept, axis=-1) for part in (self.craft, self.debris, self.sun)
        )


class Gravity(Motion):
    """Two-body gravity, with or without J2. The slot is a body that coasts through it."""

    def __init__(self, terms: Terms, starts: Starts) -> None:
        super().__init__(terms, starts)
        self._j2 = J2 if terms.truth == "j2" else 0.0
        self._formations = Formations(*self._placed(starts), self._j2, terms.axes)
        self._fixed_sun = self._formations.to_space(starts.sun, slice(None))

    def _placed(self, starts: Starts) -> tuple[Floats, Floats]:
        terms = self._terms
        size, tilt = EARTH_RADIUS + 1000 * terms.altitude_km, math.radians(terms.inclination_deg)
        references = reference_states(size, terms.eccentricity, tilt, starts.anomaly, self._j2)
        return references, np.concatenate((starts.craft, starts.debris), axis=1)

    def step(self, accels: Floats) -> None:
        states, craft = self._formations.step(accels, TICK_ORBIT_S), accels.shape[1]
        self.craft, self.debris = states[:, :craft], states[:, craft:]
        if self._sunny:
            self.sun = np.zeros_like(self.sun)
            self.sun[: self._terms.axes] = self._formations.from_space(self._fixed_sun)

    def restart(self, which: Ints, starts: Starts) -> None:
        super().restart(which, starts)
        self._formations.place(which, *self._placed(starts))
        if self._sunny:
            self._fixed_sun[:, which] = self._formations.to_space(starts.sun, which)

    def keep(self, kept: Flags) -> None:
        super().keep(kept)
        self._formations.keep(kept)
        self._fixed_sun = self._fixed_sun.compress(kept, axis=-1)


def motion_for(terms: Terms, starts: Starts) -> Motion:
    return Motion(terms, starts) if terms.truth == "cw" else Gravity(terms, starts)


def filter_for(terms: Terms, side: Side) -> Kalman | None:
    noise, delay, how = terms.sensing(side)
    # Full thrust in any direction has this spread on each axis.
    spread = terms.accel(other(side)) / math.sqrt(terms.axes)
    model = Model(terms.n, TICK_ORBIT_S, noise, delay, spread, THRUST_MEMORY_ORBIT_S)
    return kalman(model) if how == "kalman" else None


class Sensor:
    """A sensor keeps one side's `relative` and `foe_accel`, as in `BatchSight`."""

    def __init__(self, terms: Terms, side: Side, relative: Floats, seeds: Seeds) -> None:
        noise, delay, _ = terms.sensing(side)
        self._axes, self._noise = terms.axes, np.array(noise)[:, None, None, None]
        self._stream = Stream.ATTACKER_NOISE if side == "attacker" else Stream.DEFENDER_NOISE
        self._sign = 1.0 if side == "attacker" else -1.0  # of its own thrust, in `relative`
        self._phi, self._gamma = transition(terms.n, TICK_ORBIT_S)
        # Before the start, both craft coasted.
        self._backwards = transition(terms.n, -TICK_ORBIT_S * np.arange(delay + 1))[0]
        self.filter = filter_for(terms, side)

        shape = relative.shape[1:]
        self.relative, self.foe_accel = np.zeros((6, *shape)), np.zeros((3, *shape))
        self._history, self._newest = np.zeros((delay + 1, 6, *shape)), 0
        # What its own thrust has added to the relative state. The filter follows the rest, so it
        # need not remember its own burns to predict across the delay.
        self._own_doing, self._belief = np.zeros((6, *shape)), np.zeros((9, *shape))
        self.restart(np.arange(len(seeds)), relative, seeds)

    def restart(self, which: Ints, relative: Floats, seeds: Seeds) -> None:
        slots = (self._newest - np.arange(len(self._history))) % len(self._history)
        past = np.empty((*self._history.shape[:-1], len(which)))
        past[slots] = np.tensordot(self._backwards, relative, 1)
        self._history[..., which] = past
        self._own_doing[..., which] = self._belief[..., which] = 0
        seen = self._look(which, seeds, 0)
        self.relative[..., which], self.foe_accel[..., which] = seen

    def update(self, relative: Floats, own_accel: Floats, seeds: Seeds, ages: int | Ints) -> None:
        """Take in the truth after a tick in which this side thrust by `own_accel`."""
        if self.filter:
            self._own_doing = product(self._phi, self._own_doing)
            self._own_doing += product(self._sign * self._gamma, own_accel)
        self._newest = (self._newest + 1) % len(self._history)
        np.subtract(relative, self._own_doing, out=self._history[self._newest])
        self.relative, self.foe_accel = self._look(slice(None), seeds, ages)

    def _look(self, which: Ints | slice, seeds: Seeds, ages: int | Ints) -> tuple[Floats, Floats]:
        measured = self._history[(self._newest + 1) % len(self._history)][..., which].copy()
        _, pairs, count = measured.shape
        if self._noise.any():
            errors = normal(seeds, self._stream, pairs * self._axes, ages)
            errors = errors.reshape(2, pairs, self._axes, count).swapaxes(1, 2) * self._noise
            measured[: self._axes] += errors[0]
            measured[3 : 3 + self._axes] += errors[1]
        if not self.filter:
            return measured, np.zeros((3, pairs, count))
        ages = ages if isinstance(ages, int) else np.tile(ages, pairs)
        belief = self._belief[..., which].reshape(9, -1)
        belief = self.filter.update(belief, measured.reshape(6, -1), ages)
        self._belief[..., which] = belief.reshape(9, pairs, count)
        present = self.filter.present(belief).reshape(9, pairs, count)
        return present[:6] + self._own_doing[..., which], -self._sign * present[6:]

    def keep(self, kept: Flags) -> None:
        arrays = self.relative, self.foe_accel, self._history, self._own_doing, self._belief
        self.relative, self.foe_accel, self._history, self._own_doing, self._belief = (
            part.compress(kept, axis=-1) for part in arrays
        )
