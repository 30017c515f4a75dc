"""The truth: how craft, debris and the sun's direction really move in the slot's frame."""

import math

import numpy as np

from orbital_defense.arena.testbed.starts import Starts
from orbital_defense.arena.testbed.terms import Terms
from orbital_defense.arrays import Flags, Floats, Ints, blocks
from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.orbit import transition
from orbital_defense.orbit.earth import EARTH_RADIUS
from orbital_defense.orbit.two_body import J2, Formations, reference_states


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
