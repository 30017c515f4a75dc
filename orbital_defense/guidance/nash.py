"""Sampled-data Nash equilibrium between two craft, each against a worst-case disturbance.

With x the first craft's state less the second's, player j minimises

    ½ x(t_f)ᵀ S_j x(t_f) + ½ ∫ (u_jᵀ R_uj u_j − d_jᵀ R_dj d_j) dt

while a disturbance d_j on its own thrust maximises it. The players measure x only at the
sample times, and fly open loop in between.

From Liu, Chen, Zhang and Li, "Sample data game strategy for active rendezvous with disturbance
rejection" (2022), with the CW matrix for A. With no running cost on the state, their coupled
Riccati equations (23) and (24) have an exact solution over an interval. With the Gramians
W_j = ∫ Φ B (R_uj⁻¹ − R_dj⁻¹) Bᵀ Φᵀ dt, and K_j the value matrices at the interval's end:

    x(end) = F x(start),   F = (I + W₁K₁ + W₂K₂)⁻¹ Φ
    λ_j(t) = Φ(end − t)ᵀ K_j x(end),   u_j = −R_uj⁻¹ B_jᵀ λ_j
    K_j(start) = Fᵀ (K_j + K_j W_j K_j) F

That makes each cost stationary. It is a maximum over d_j only if the largest eigenvalue of
W_dj K_j is below 1 in every interval, where W_dj = ∫ Φ B R_dj⁻¹ Bᵀ Φᵀ dt. Otherwise the
disturbance can do unbounded harm while the player flies blind, and there is no worst case.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from orbital_defense.arrays import Floats
from orbital_defense.errors import BadInput
from orbital_defense.guidance.lq import inverse_weight, weight
from orbital_defense.guidance.saddle import gauss
from orbital_defense.orbit.cw import transition


@dataclass(frozen=True)
class Player:
    """One player's weights. Each is a number, three numbers (a diagonal) or a 3×3 matrix."""

    position: ArrayLike  # S_p
    velocity: ArrayLike  # S_v
    effort: ArrayLike  # R_u; inf for a player who will not help
    disturbance: ArrayLike = np.inf  # R_d; inf for none


class SampledNash:
    """The equilibrium for every appointment up to `samples` intervals away.

    `values[j, k]` is K_j with k intervals left. `disturbance_gain` is the largest eigenvalue of
    W_dj K_j over both players and every interval. Weights that make it 1 or more are refused,
    unless `need_worst_case` is off: the gains are then a stationary point and no equilibrium.
    """

    def __init__(
        self,
        n: float,
        players: tuple[Player, Player],
        interval_s: float,
        samples: int,
        *,
        need_worst_case: bool = True,
    ) -> None:
        if not (0 < interval_s < np.inf and samples >= 1):
            raise BadInput("a sampled game needs an interval above 0 s and at least one sample")
        self._n, self._interval_s = n, interval_s
        self._willing = np.array([inverse_weight(p.effort, "effort") for p in players])
        feared = np.array([inverse_weight(p.disturbance, "disturbance") for p in players])
        self._authority = self._willing - feared
        # The solution must exist all through an interval, so look at parts of it too.
        spans = interval_s * np.linspace(0, 1, 9)[1:]
        gramians = np.array([self._gramians(self._authority, span) for span in spans])
        phi = self.coast(interval_s)

        self.values = np.zeros((2, samples + 1, 6, 6))
        self._end_costates = np.zeros((2, samples + 1, 6, 6))
        for j, player in enumerate(players):
            self.values[j, 0, :3, :3] = weight(player.position, "position")
            self.values[j, 0, 3:, 3:] = weight(player.velocity, "velocity")
        for left in range(1, samples + 1):
            K = self.values[:, left - 1]
            coupling = np.eye(6) + (gramians @ K).sum(axis=1)
            if np.linalg.eigvals(coupling).real.min() <= 0:
                raise BadInput(
                    f"these weights have no bounded Nash solution {left} sample(s) from the end:"
                    " the disturbance is too cheap. Raise its weight above the effort's"
                )
            F = np.linalg.solve(coupling[-1], phi)
            self._end_costates[:, left] = K @ F
            value = F.T @ (K + K @ gramians[-1] @ K) @ F
            self.values[:, left] = (value + value.mT) / 2

        harm = self._gramians(feared, interval_s)[:, None] @ self.values[:, :-1]
        self.disturbance_gain = float(np.linalg.eigvals(harm).real.max())
        if need_worst_case and self.disturbance_gain >= 1:
            raise BadInput(
                "with these weights the disturbance has no worst case: the largest eigenvalue of"
                f" W_d K is {self.disturbance_gain:.3g}, and must be below 1. Raise the"
                " disturbance's weight, or sample more often"
            )

    def coast(self, seconds: ArrayLike) -> Floats:
        """Φ of the model that the game is designed on."""
        return transition(self._n, seconds)[0]

    def gains(self, player: int, since_sample_s: ArrayLike) -> Floats:
        """Matrices G (intervals left × times × 3 × 6) with thrust = G · the last measured x."""
        to_end = self._interval_s - np.atleast_1d(np.asarray(since_sample_s, dtype=float))
        lever = self.coast(to_end)[:, :, 3:].mT
        sign = 1 if player else -1  # the second craft's thrust enters x negated
        gains: Floats = sign * self._willing[player] @ lever @ self._end_costates[player][:, None]
        return gains

    def riccati(self, since_sample_s: Floats) -> Floats:
        """P_j of their (23), for which λ_j = P_j x: player × intervals left × times × 6 × 6."""
        to_end = self._interval_s - since_sample_s
        gramians = np.stack([self._gramians(self._authority, s) for s in to_end], axis=1)
        phi = self.coast(to_end)
        K = np.zeros_like(self.values)[:, :, None]
        K[:, 1:, 0] = self.values[:, :-1]
        coupling = np.eye(6) + (gramians[:, None] @ K).sum(axis=0)
        return phi.mT @ K @ np.linalg.solve(coupling, phi)

    def _gramians(self, authority: Floats, span_s: float) -> Floats:
        nodes, weights = gauss(16)
        lever = self.coast((nodes + 1) * span_s / 2)[:, :, 3:]
        terms = lever @ authority[:, None] @ lever.mT
        gramians: Floats = np.einsum("k,jkab->jab", weights * span_s / 2, terms)
        return gramians
