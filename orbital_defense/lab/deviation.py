"""Tests a Nash equilibrium by its definition: each craft in turn strays, and its cost is added up.

The other craft and both worst-case disturbances keep their strategies. The cost comes from flying
the linear model, not from the solver's value matrices.
"""

from dataclasses import dataclass

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.guidance.nash import Player, SampledNash
from orbital_defense.guidance.weights import inverse_weight, weight
from orbital_defense.orbit.cw import transition

_SHAPES = 12
_SIZES = np.linspace(-1e-3, 1e-3, 17)  # m/s², root mean square


@dataclass(frozen=True)
class Deviations:
    sizes: Floats
    cost_changes: Floats  # craft × shape × size, as a share of the cost without deviating
    best_saving: Floats  # for each craft, over every shape and any size at all


def deviations(
    game: SampledNash, player: Player, n: float, seconds: float, start: Floats, seed: int
) -> Deviations:
    """Both craft have the weights of `player`. Each shape is a random smooth thrust history."""
    samples = game.values.shape[1] - 1
    interval_s = seconds / samples
    nodes, spans = np.polynomial.legendre.leggauss(4 + 24 // samples)
    since, spans = (nodes + 1) * interval_s / 2, spans * interval_s / 2
    phi = transition(n, interval_s)[0]
    levers = transition(n, interval_s - since)[0][:, :, 3:] * spans[:, None, None]
    gains = np.stack([game.gains(craft, since) for craft in (0, 1)], axis=1)
    effort = weight(player.effort, "effort")
    opposed = inverse_weight(player.disturbance, "disturbance") @ effort  # d = −this · u

    waves = np.random.default_rng(seed).normal(size=(_SHAPES, 3, 4))
    waves /= np.sqrt((waves**2).sum(axis=(1, 2), keepdims=True) / 2)
    # Axes from here on: who strays, shape, size, then craft, time and the vector.
    states = np.tile(start, (2, _SHAPES, _SIZES.size, 1))
    costs = np.zeros(states.shape[:-1])
    for sample in range(samples):
        angles = np.pi * np.outer(np.arange(1, 5), sample * interval_s + since) / seconds
        stray = _SIZES[:, None, None] * (waves @ np.cos(angles)).mT[:, None]
        planned = (states @ gains[samples - sample].reshape(-1, 6).T).reshape(
            *costs.shape, 2, -1, 3
        )
        net = (planned[..., 0, :, :] - planned[..., 1, :, :]) @ (np.eye(3) - opposed).T
        for craft, sign in enumerate((1, -1)):
            own = planned[craft, :, :, craft]
            thrust, feared = own + stray, own @ opposed.T
            # The second term is dᵀ R_d d, written so that it holds for an infinite R_d too.
            running = np.vecdot(thrust @ effort, thrust) - np.vecdot(feared @ effort, own)
            costs[craft] += running @ spans / 2
            net[craft] += sign * stray
        states = states @ phi.T + np.tensordot(net, levers, ((-2, -1), (0, 2)))
    for part, given in ((states[..., :3], player.position), (states[..., 3:], player.velocity)):
        costs += np.vecdot(part @ weight(given, "final"), part) / 2

    changes = costs / costs[..., _SIZES.size // 2, None] - 1
    # The cost is exactly a parabola in the size, so its lowest point is known.
    slope, bend = (changes[..., -1] - changes[..., 0]) / 2, changes[..., -1] + changes[..., 0]
    return Deviations(_SIZES, changes, (slope**2 / (2 * bend)).max(axis=1))
