"""Tests an equilibrium by its definition: each player in turn strays, and the cost is added up.

There are four players: two craft, which lower their own costs, and each craft's disturbance, which
raises it. The other three keep their strategies. The cost comes from flying the linear model.

Smooth random strays cannot find where a disturbance wins, which is inside one blind interval. So
each player also tries the stray that the solver's value matrices say is the most harmful.
"""

import numpy as np
from msgspec import Struct

from orbital_defense.arrays import Floats
from orbital_defense.guidance.lq import inverse_weight, weight
from orbital_defense.guidance.nash import Player, SampledNash

SHAPES = 12  # random ones
_SIZES = np.linspace(-1e-3, 1e-3, 17)  # m/s², root mean square
_SIGNS = np.array([1.0, -1.0])  # the second craft's thrust enters the state negated


class Deviations(Struct, frozen=True):
    """Each change is a share of the craft's cost when nobody strays."""

    sizes: Floats
    cost_changes: Floats  # craft × random shape × size, when the craft strays
    best_saving: Floats  # for each craft, over every shape and any size at all; inf if unbounded
    disturbance_changes: Floats  # craft × random shape × size, when its disturbance strays
    harmful_changes: Floats  # craft × size, for the disturbance's most harmful shape
    most_harm: Floats  # as `best_saving`, for each disturbance


def deviations(
    game: SampledNash, player: Player, seconds: float, start: Floats, seed: int
) -> Deviations:
    """Both craft have the weights of `player`, whose disturbance's weight is finite."""
    samples = game.values.shape[1] - 1
    interval_s = seconds / samples
    nodes, spans = np.polynomial.legendre.leggauss(4 + 24 // samples)
    since, spans = (nodes + 1) * interval_s / 2, spans * interval_s / 2
    phi = game.coast(interval_s)
    levers = game.coast(interval_s - since)[:, :, 3:]
    gains = np.stack([game.gains(craft, since) for craft in (0, 1)], axis=1)
    prices = np.stack((weight(player.effort, "effort"), -weight(player.disturbance, "disturbance")))
    feared = inverse_weight(player.disturbance, "disturbance")
    shares = np.stack((np.eye(3), -feared @ prices[0]))  # of the craft's plan, that each flies

    times = interval_s * np.arange(samples)[:, None] + since
    harmful = _most_harmful(game.values[0], levers, spans, feared)
    shapes = np.concatenate((_smooth(times / seconds, seed), harmful[:, None]), axis=1)
    shapes[:, -1] *= np.sqrt(seconds / (np.vecdot(harmful, harmful) @ spans).sum())

    # Axes from here on: the role that strays (craft or disturbance), its side, shape, size, then
    # time and the vector. The cost is exactly a parabola in the size, so three sizes give it all.
    sizes = _SIZES[-1] * np.array([-1, 0, 1])
    states = np.tile(start, (2, 2, SHAPES + 1, sizes.size, 1))
    costs = np.zeros(states.shape[:-1])
    pushes = (levers * spans[:, None, None]).mT.reshape(-1, 6)
    for sample in range(samples):
        stray = sizes[:, None, None] * shapes[sample][:, None]
        plans = (states @ gains[samples - sample].reshape(-1, 6).T).reshape(*costs.shape, 2, -1, 3)
        net = (plans[..., 0, :, :] - plans[..., 1, :, :]) @ shares.sum(axis=0).T
        net += _SIGNS[:, None, None, None, None] * stray
        own = np.stack((plans[:, 0, :, :, 0], plans[:, 1, :, :, 1]), axis=1)
        for role in (0, 1):
            flown = own @ shares[role].T
            flown[role] += stray
            costs += np.vecdot(flown @ prices[role], flown) @ spans / 2
        states = states @ phi.T + net.reshape(*costs.shape, -1) @ pushes
    for part, given in ((states[..., :3], player.position), (states[..., 3:], player.velocity)):
        costs += np.vecdot(part @ weight(given, "final"), part) / 2

    below, level, above = np.moveaxis(costs, -1, 0)
    slope, bend = (above - below) / (2 * abs(level)), (above + below - 2 * level) / (2 * abs(level))
    scale = _SIZES / _SIZES[-1]
    craft, disturbance = slope[..., None] * scale + bend[..., None] * scale**2
    return Deviations(
        _SIZES,
        craft[:, :SHAPES],
        _deepest(slope[0], bend[0]),
        disturbance[:, :SHAPES],
        disturbance[:, -1],
        _deepest(slope[1], -bend[1]),
    )


def _smooth(progress: Floats, seed: int) -> Floats:
    """Returns random thrust histories of unit mean square: interval × shape × time × 3."""
    waves = np.random.default_rng(seed).normal(size=(SHAPES, 3, 4))
    waves /= np.sqrt((waves**2).sum(axis=(1, 2), keepdims=True) / 2)
    return np.cos(np.pi * progress[..., None] * np.arange(1, 5))[:, None] @ waves.mT


def _most_harmful(values: Floats, levers: Floats, spans: Floats, feared: Floats) -> Floats:
    """Finds the push in one interval that costs most for its price: interval × time × 3."""
    gramian = np.tensordot(spans, levers @ feared @ levers.mT, 1)
    harm, costates = np.linalg.eig(values[-2::-1] @ gramian)
    interval, which = np.unravel_index(harm.real.argmax(), harm.shape)
    push = np.zeros((len(harm), len(spans), 3))
    push[interval] = costates[interval, :, which].real @ levers @ feared
    return push


def _deepest(slope: Floats, bend: Floats) -> Floats:
    """Returns how far below zero any of a player's parabolas goes."""
    depths = np.divide(slope**2, 4 * bend, out=np.full_like(bend, np.inf), where=bend > 0)
    deepest: Floats = depths.max(axis=-1)
    return deepest
