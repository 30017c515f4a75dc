"""Relative motion without the CW approximations: full two-body gravity, and the Earth's J2.

The game does not fly this. The lab and the testbed use it to measure how true the game's physics
is, and to test the laws on a model that they were not designed for.

Each body of a formation is integrated from the Earth's centre by the classical fourth-order
Runge-Kutta-Nyström method, beside its own reference. Only what goes in and out is in the
reference's frame, so nothing is linearised. Arrays are component × body × formation.
"""

import math

import numpy as np

from orbital_defense.arrays import Flags, Floats, Ints
from orbital_defense.orbit.earth import EARTH_RADIUS, MU

J2 = 1.08263e-3

_COASTING_STEP = 0.02  # rad of orbit


def gravity(positions: Floats, j2: float = J2) -> Floats:
    """The acceleration at positions measured from the Earth's centre, with z towards the pole."""
    return pull(positions.T, j2).T


def pull(positions: Floats, j2: float) -> Floats:
    """`gravity` with the components first. Two of them stand for the equator's plane."""
    squares = positions * positions
    inverse = 1 / sum(squares[1:], squares[0])
    central: Floats = -MU * inverse * np.sqrt(inverse)
    if not j2:
        return positions * central
    bulge: Floats = 1.5 * j2 * EARTH_RADIUS**2 * inverse * central
    if len(positions) == 2:
        return positions * (central + bulge)
    accel: Floats = positions * (central + bulge * (1 - 5 * squares[2] * inverse))
    accel[2] += 2 * bulge * positions[2]
    return accel


class EquatorialFrame:
    """The frame of Liu et al.'s (1) and (2), whose origin keeps to an equatorial Kepler circle."""

    def __init__(self, radius: float, j2: float = J2) -> None:
        n = math.sqrt(MU / radius**3)
        self._origin, self._j2 = np.array([radius, 0.0, 0.0]), j2
        self._origin_pull = gravity(self._origin, j2)
        self._turning = np.eye(6, k=-3)  # states × this: the rates, with Coriolis and centrifugal
        self._turning[[0, 1, 4, 3], [3, 4, 3, 4]] = n * n, n * n, 2 * n, -2 * n

    def rates(self, states: Floats, accels: Floats) -> Floats:
        """The time derivative of six-vectors under the given thrust."""
        pull = gravity(states[..., :3] + self._origin, self._j2) - self._origin_pull
        rates = states @ self._turning
        rates[..., 3:] += pull + accels
        return rates


def reference_states(
    semi_major_axis: float, eccentricity: float, inclination: float, anomalies: Floats, j2: float
) -> Floats:
    """Inertial states (6×N) at these true anomalies, with the perigee at the ascending node.

    Speeds are scaled for the extra pull of `j2`, which keeps an equatorial circle a circle.
    """
    width = semi_major_axis * (1 - eccentricity**2)
    cosine, sine = np.cos(anomalies), np.sin(anomalies)
    plane = np.array([[1, 0], [0, math.cos(inclination)], [0, math.sin(inclination)]])
    radius = width / (1 + eccentricity * cosine)
    position = plane @ (radius * np.array((cosine, sine)))
    strength = -(pull(position, j2) * position).sum(axis=0) * radius  # μ, with no J2
    velocity = plane @ (np.sqrt(strength / width) * np.array((-sine, eccentricity + cosine)))
    return np.vstack((position, velocity))


def coast(states: Floats, radius: float, inclination: float, times: Floats, j2: float) -> Floats:
    """The true positions (time × N × 3) of unforced objects, seen from an unforced reference.

    The reference starts at its ascending node at circular speed. `states` (N×6) are relative to
    it at time 0, and `times` rise from there. The error is under a millimetre an orbit.
    """
    reference, now = (
        reference_states(radius, 0.0, inclination, np.zeros(1), j2),
        states.T[..., None],
    )
    formations, path = Formations(reference, now, j2), []
    for span in np.diff(times, prepend=0.0).tolist():
        steps = math.ceil(span / (_COASTING_STEP * math.sqrt(radius**3 / MU)))
        for _ in range(steps):
            now = formations.step(np.zeros((3, 0, 1)), span / steps)
        path.append(now[:3, :, 0].T)
    return np.array(path)


class Formations:
    def __init__(self, references: Floats, states: Floats, j2: float, axes: int = 3) -> None:
        """`references` are inertial (6×N), and `states` are relative to them (6 × body × N).

        With `axes` of 2, everything must lie in the equator's plane.
        """
        self._j2, self._axes = j2, axes
        self._position = np.empty((axes, 1 + states.shape[1], states.shape[2]))
        self._velocity = np.empty_like(self._position)
        self.place(slice(None), references, states)

    def place(self, which: Ints | slice, references: Floats, states: Floats) -> None:
        """Start these formations afresh."""
        axes = self._axes
        position, velocity = references[:axes, None], references[3 : 3 + axes, None]
        frame = _Frame(position[:, 0], velocity[:, 0], self._j2)
        offset = frame.outward(states[:axes])
        drift = frame.outward(states[3 : 3 + axes] + frame.sweep(states[:axes]))
        self._position[..., which] = np.concatenate((position, position + offset), axis=1)
        self._velocity[..., which] = np.concatenate((velocity, velocity + drift), axis=1)
        self._frame = self._present_frame()

    def keep(self, kept: Flags) -> None:
        self._position = self._position.compress(kept, axis=-1)
        self._velocity = self._velocity.compress(kept, axis=-1)
        self._frame = self._present_frame()

    def step(self, accels: Floats, dt: float) -> Floats:
        """The relative states `dt` seconds on. The first bodies thrust by `accels` (3 × body × N),
        which turns with the frame."""
        axes, position, velocity, frame = self._axes, self._position, self._velocity, self._frame
        # The thrust in space, as a series in time.
        turning = dt * frame.sweep(accels[:axes])
        early, bend = frame.outward(accels[:axes]), frame.outward(dt * frame.sweep(turning))
        turning = frame.outward(turning)

        def accel(at: Floats, thrust: Floats) -> Floats:
            total = pull(at, self._j2)
            total[:, 1 : 1 + thrust.shape[1]] += thrust
            return total

        first, stride = accel(position, early), dt * velocity
        middle = accel(
            position + 0.5 * stride + dt * dt / 8 * first, early + turning / 2 + bend / 8
        )
        stride += position
        last = accel(stride + dt * dt / 2 * middle, early + turning + bend / 2)
        middle *= 2
        first += middle
        self._position = position = stride + dt * dt / 6 * first
        self._velocity = velocity = velocity + dt / 6 * (first + middle + last)

        self._frame = frame = self._present_frame()
        states = np.zeros((6, position.shape[1] - 1, position.shape[2]))
        states[:axes] = offset = frame.inward(position[:, 1:] - position[:, :1])
        states[3 : 3 + axes] = frame.inward(velocity[:, 1:] - velocity[:, :1]) - frame.sweep(offset)
        return states

    def to_space(self, vectors: Floats, which: Ints | slice) -> Floats:
        """Directions (axis × N) in these formations' frames, as inertial ones."""
        frame = _Frame(self._position[:, 0, which], self._velocity[:, 0, which], self._j2)
        return frame.outward(vectors[: self._axes, None])[:, 0]

    def from_space(self, vectors: Floats) -> Floats:
        return self._frame.inward(vectors[:, None])[:, 0]

    def _present_frame(self) -> "_Frame":
        return _Frame(self._position[:, 0], self._velocity[:, 0], self._j2)


class _Frame:
    """Radial, along-track and cross-track axes, and the rates at which they turn."""

    def __init__(self, position: Floats, velocity: Floats, j2: float) -> None:
        radius = np.sqrt((position * position).sum(axis=0))
        up = position / radius
        level = velocity - up * (up * velocity).sum(axis=0)
        speed = np.sqrt((level * level).sum(axis=0))
        axes = [up, level / speed]
        self._pitch_rate = speed / radius
        if len(position) == 3:
            axes.append(np.cross(axes[0], axes[1], axis=0))
            # A pull out of the plane rolls the plane about the radial.
            self._roll_rate = (pull(position, j2) * axes[2]).sum(axis=0) / speed
        self._axes = np.array(axes)

    def inward(self, vectors: Floats) -> Floats:
        turned: Floats = np.einsum("ijn,jbn->ibn", self._axes, vectors)
        return turned

    def outward(self, vectors: Floats) -> Floats:
        turned: Floats = np.einsum("jin,jbn->ibn", self._axes, vectors)
        return turned

    def sweep(self, vectors: Floats) -> Floats:
        """ω × each vector, in the frame's own axes."""
        swept = np.empty_like(vectors)
        swept[0], swept[1] = -self._pitch_rate * vectors[1], self._pitch_rate * vectors[0]
        if len(vectors) == 3:
            swept[1] -= self._roll_rate * vectors[2]
            swept[2] = self._roll_rate * vectors[1]
        return swept
