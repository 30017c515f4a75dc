"""The saddle point of the minimum-time pursuit game, exact for CW motion on all three axes.

The pursuer minimises the time to come within a radius l, and the evader maximises it. Each
knows the relative state and both thrust limits, ρ_P and ρ_E. With Z(T) the zero-effort miss at
time-to-go T and Φ₁₂ the position-from-velocity block, the miss under best play is

    V(T) = max over unit ξ of [ ξ·Z(T) − (ρ_P − ρ_E) ∫₀ᵀ |Φ₁₂(τ)ᵀ ξ| dτ ]

The capture time is the first T with V(T) ≤ l. Both craft thrust at their limits along
−Φ₁₂(T)ᵀ ξ. This module solves for T and ξ directly; `reach` tabulates them for flight.

The game is Gutman's, as in Selvakumar and Bakolas, "A Pursuit-Evasion Game in the Orbital
Plane", and section 3.1 of Tang et al. Their closed forms take ξ = Z/|Z|, which holds for a
harmonic oscillator but not for CW motion, where some directions are much cheaper than others.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from orbital_defense.arrays import Floats
from orbital_defense.errors import BadInput
from orbital_defense.guidance.thrust import magnitude, unit
from orbital_defense.orbit.cw import as_numbers, as_states, check_mean_motion, transition

_TOLERANCE = 1e-4  # metres of miss


class Saddle(NamedTuple):
    time_to_go: Floats  # inf where no capture is guaranteed
    miss_direction: Floats  # ξ


def capture_time(
    relative_state: ArrayLike,
    n: float,
    pursuer_accel: ArrayLike,
    evader_accel: ArrayLike,
    radius: ArrayLike,
) -> float | Floats:
    """Seconds of orbit time in which the pursuer can force a capture, whatever the evader does.

    `relative_state` is the pursuer's six-vector less the evader's, in m and m/s; `n` is in
    rad/s, the thrust limits in m/s² and the capture `radius` in m. The answer is `inf` if there
    is none within one orbit. Arrays broadcast over leading axes; one state gives a float.
    """
    limits = {"pursuer_accel": pursuer_accel, "evader_accel": evader_accel, "radius": radius}
    pursuer, evader, radii = arrays = [as_numbers(value, name) for name, value in limits.items()]
    for name, array in zip(limits, arrays, strict=True):
        if (array < 0).any():
            raise BadInput(f"{name} must be at least 0, not {array.min():g}")
    states = as_states(relative_state, "relative_state")
    check_mean_motion(n)
    shapes = states.shape[:-1], pursuer.shape, evader.shape, radii.shape
    try:
        np.broadcast_shapes(*shapes)
    except ValueError as error:
        raise BadInput(f"the states, limits and radius do not broadcast: {shapes}") from error
    time_to_go = solve(states, n, pursuer - evader, radii).time_to_go
    return time_to_go if time_to_go.ndim else float(time_to_go)


def solve(relative: Floats, n: float, advantage: ArrayLike, radius: ArrayLike) -> Saddle:
    """The saddle point for each state, where `advantage` is ρ_P − ρ_E."""
    shape = np.broadcast_shapes(relative.shape[:-1], np.shape(advantage), np.shape(radius))
    states = np.broadcast_to(relative, (*shape, 6))
    advantages, radii = np.broadcast_to(advantage, shape), np.broadcast_to(radius, shape)
    saddle = Saddle(np.empty(shape), np.empty((*shape, 3)))
    for craft in np.ndindex(shape):
        found = _first_root(states[craft], n, float(advantages[craft]), float(radii[craft]))
        saddle.time_to_go[craft], saddle.miss_direction[craft] = found
    return saddle


def thrust_direction(n: float, time_to_go: Floats, miss_direction: Floats) -> Floats:
    """The unit vector along −Φ₁₂(T)ᵀ ξ, which both players follow."""
    angle = n * time_to_go
    sine, bend = np.sin(angle), 2 - 2 * np.cos(angle)
    x, y, z = miss_direction[..., 0], miss_direction[..., 1], miss_direction[..., 2]
    push = np.empty((*np.broadcast(angle, x).shape, 3))
    push[..., 0] = bend * y - sine * x
    push[..., 1] = (3 * angle - 4 * sine) * y - bend * x
    push[..., 2] = -sine * z
    return unit(push)


def reach_along(n: float, times: Floats, directions: Floats) -> Floats:
    """∫|Φ₁₂ᵀξ| from `times[0]` to each time (rows), for each direction ξ (columns).

    This is how far a thrust of 1 m/s² can move the miss along ξ.
    """
    steps = np.diff(times)
    levers = transition(n, times[:-1] + steps / 2)[0][:, :3, 3:]
    gains = magnitude(directions @ levers) * steps[:, None]
    return np.vstack((np.zeros(len(directions)), np.cumsum(gains, axis=0)))


def _first_root(state: Floats, n: float, advantage: float, radius: float) -> tuple[float, Floats]:
    """Climb to the first root from below.

    The bracket in V, for any one ξ, is a lower bound on V. So there is no capture before that
    bound first falls to l, and the search can jump there and ask for the best ξ again. Unlike a
    scan over T, this cannot step over the brief window of a fast pass.
    """
    orbit_s = math.tau / n
    time_to_go, direction, miss = 0.0, unit(state[:3]), float(magnitude(state[:3]))
    for _ in range(200):
        if miss <= radius + _TOLERANCE:
            break
        spent = _reach_to(n, time_to_go, direction[None])[0]
        times = time_to_go + (orbit_s - time_to_go) * np.linspace(0, 1, 600) ** 3
        zero_effort_miss = transition(n, times)[0][:, :3] @ state
        reach = spent + reach_along(n, times, direction[None])[:, 0]
        gap = zero_effort_miss @ direction - advantage * reach - radius
        closed = np.flatnonzero(gap <= 0)
        if not closed.size:
            return math.inf, direction
        bracket = [closed[0], max(closed[0] - 1, 0)]
        time_to_go = float(np.interp(0, gap[bracket], times[bracket]))
        direction, miss = _best_direction(state, n, advantage, time_to_go, direction)
    return time_to_go, direction


@lru_cache(maxsize=1)
def _levers(n: float, time_to_go: float) -> Floats:
    """Φ₁₂ at the Gauss nodes of [0, T], each times its weight."""
    nodes, weights = gauss(48)
    levers = transition(n, (nodes + 1) * time_to_go / 2)[0][:, :3, 3:]
    return levers * (weights * time_to_go / 2)[:, None, None]


@lru_cache(maxsize=2)
def gauss(count: int) -> tuple[Floats, Floats]:
    """Gauss-Legendre nodes and weights on [−1, 1]."""
    return np.polynomial.legendre.leggauss(count)


def _reach_to(n: float, time_to_go: float, directions: Floats) -> Floats:
    reach: Floats = magnitude(directions @ _levers(n, time_to_go)).sum(axis=0)
    return reach


def _best_direction(
    state: Floats, n: float, advantage: float, time_to_go: float, guess: Floats
) -> tuple[Floats, float]:
    """ξ and V at one time-to-go: the best of a spread of directions, then ever finer nudges."""
    zero_effort_miss = transition(n, time_to_go)[0][:3] @ state
    nudges = np.mgrid[-2:3, -2:3, -2:3].reshape(3, -1).T
    if not state[2::3].any() and advantage >= 0:
        nudges = nudges[nudges[:, 2] == 0]  # by symmetry the best ξ lies in the plane
    tried = unit(np.vstack((guess, zero_effort_miss, nudges[nudges.any(axis=1)])))
    tried = tried[tried.any(axis=1)]
    for size in 0.2 * 0.5 ** np.arange(16):
        misses = tried @ zero_effort_miss - advantage * _reach_to(n, time_to_go, tried)
        best = tried[misses.argmax()]
        tried = unit(best + size * nudges)
    return best, float(misses.max())
