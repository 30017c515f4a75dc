"""Chases in the setting of Tang et al.: any of their pursuers against any of their evaders."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import numpy as np
from msgspec import Struct
from scipy.integrate import solve_ivp

from orbital_defense.arrays import Flags, Floats
from orbital_defense.errors import BadInput
from orbital_defense.guidance import lq
from orbital_defense.guidance.hybrid import Observer, Switch, compensated
from orbital_defense.guidance.saddle import Saddle, thrust_direction
from orbital_defense.guidance.thrust import magnitude, unit
from orbital_defense.lab.settings import HybridSettings
from orbital_defense.orbit.cw import system_matrix, transition

N = 7.2722e-5  # geostationary
STEP_S = 0.1
COSTS = lq.Costs(final=1.0, running=1.0, pursuer=1e6, evader=1.5e6)
_EVADER_START = np.array([0, 0, 0, -50.0, 0, 10])

# "saddle" is the complete-information LQ pair. "lq" is the one-sided pursuer, or the evader that
# knows it. "norm" is the norm-based law. "knowing" is the evader of their Remark 1, which also
# knows the pursuer's estimate.
Pursuer = Literal["saddle", "lq", "norm"] | Switch
Evader = Literal["saddle", "lq", "norm", "random", "knowing"]

_TOLERANCE = 1e-5  # metres of miss
_MOST_CLIMBS = 100


class HybridChase(Struct, frozen=True):
    capture_s: float  # inf if there is none by the horizon
    switch_s: float  # the first, or inf
    closest: float  # m
    closest_s: float
    delta_v: float  # the pursuer's
    range: Floats  # at the start of each step, as are the rest
    thrusts: Floats  # step × (pursuer, evader) × 3
    estimate_error: Floats  # of the evader's thrust, m/s²
    auxiliary_error: Floats  # m
    positions: Floats  # step × (pursuer, evader) × 3
    effort: float  # the pursuer's ½∫|u|² dt, in km²/s³


class Pursuit:
    def __init__(self, settings: HybridSettings) -> None:
        self._settings, self._steps = settings, round(settings.horizon_s / STEP_S)
        horizon_s = self._steps * STEP_S
        both = lq.riccati(N, COSTS, horizon_s, self._steps)
        alone = lq.riccati(N, replace(COSTS, evader=math.inf), horizon_s, self._steps)
        # Each is indexed by the steps left.
        self._pursuer_gains = {"saddle": lq.gain(both, COSTS.pursuer)}
        self._pursuer_gains["lq"] = lq.gain(alone, COSTS.pursuer)
        informed = _informed_evader(self._pursuer_gains["lq"])
        self._evader_gains = {"saddle": lq.gain(both, COSTS.evader)}
        self._evader_gains["lq"] = lq.gain(informed, COSTS.evader)
        self._observer = Observer(N, STEP_S, settings.observer_gain)
        self._tumble_steps = round(settings.tumble_s / STEP_S)

    def fly(
        self, pursuer: Pursuer, evader: Evader, seeds: Sequence[int] = (0,)
    ) -> list[HybridChase]:
        """Flies one chase for each seed, which only the random evader uses."""
        settings, observer, count = self._settings, self._observer, len(seeds)
        states = np.tile([[*settings.start_m, 0, 0, 0], _EVADER_START], (count, 1, 1))
        relative = states[:, 0] - states[:, 1]
        memory, tumbles = observer.start(relative), self._tumbles(seeds)
        phi, gamma = transition(N, STEP_S)
        limits = np.array([[settings.pursuer_accel], [settings.evader_accel]])
        flying, committed = np.ones(count, dtype=bool), np.full(count, pursuer == "norm")
        switch_s, closest, closest_s = np.full((3, count), np.inf)
        steps, log = np.zeros(count, dtype=int), []
        for k in range(self._steps):
            now_s, left = k * STEP_S, self._steps - k
            estimate, error = observer.disturbance(memory), observer.error(memory)
            thrusts = np.zeros((count, 2, 3))
            # Where no trigger and no craft needs the norm-based plan, it is not worth solving.
            if isinstance(pursuer, Switch) and not pursuer.strike_s:
                committed = pursuer.committed(committed, error, np.array(np.inf))
            watching = isinstance(pursuer, Switch) and pursuer.strike_s > 0
            to_go, aim = self._norm(relative, flying & (committed | watching | (evader == "norm")))
            if isinstance(pursuer, Switch):
                committed = pursuer.committed(committed, error, to_go) if watching else committed
                switch_s[committed & flying & np.isinf(switch_s)] = now_s
                thrusts[:, 0] = compensated(self._pursuer_gains["lq"][left], relative, estimate)
            elif pursuer != "norm":
                thrusts[:, 0] = relative @ self._pursuer_gains[pursuer][left].T
            thrusts[committed, 0] = settings.pursuer_accel * aim[committed]

            if evader == "norm":
                thrusts[:, 1] = settings.evader_accel * aim
            elif evader == "random":
                thrusts[:, 1] = settings.evader_accel * tumbles[:, k // self._tumble_steps]
            elif evader == "knowing":  # their (48)
                thrusts[:, 1] = compensated(self._evader_gains["lq"][left], relative, estimate)
            else:
                thrusts[:, 1] = relative @ self._evader_gains[evader][left].T
            thrusts *= limits / np.maximum(magnitude(thrusts)[..., None], limits)
            log.append((states[..., :3], thrusts, magnitude(estimate + thrusts[:, 1]), error))
            steps += flying

            observer.expect(memory, relative, thrusts[:, 0])
            states = states @ phi.T + thrusts @ gamma.T
            before, relative = relative, states[:, 0] - states[:, 1]
            observer.measure(memory, relative)
            when, gap = _nearest(before[:, :3], relative[:, :3])
            nearer = flying & (gap < closest)
            closest[nearer], closest_s[nearer] = gap[nearer], now_s + when[nearer] * STEP_S
            flying &= closest > settings.capture_radius
            if not flying.any():
                break
        capture_s = np.where(flying, np.inf, closest_s)
        outcomes = np.stack((capture_s, switch_s, closest, closest_s), axis=1).tolist()
        logs = [np.stack(column, axis=1) for column in zip(*log, strict=True)]
        return [
            _chase(outcomes[run], *(column[run, : steps[run]] for column in logs))
            for run in range(count)
        ]

    def _norm(self, relative: Floats, wanted: Flags) -> tuple[Floats, Floats]:
        """Returns the time to a guaranteed capture, and the direction in which both thrust."""
        settings = self._settings
        to_go, aim = np.full(len(relative), np.inf), np.zeros((len(relative), 3))
        if wanted.any():
            advantage = settings.pursuer_accel - settings.evader_accel
            # As the Lancer does, it steers inside the true radius, or the first root can vanish.
            plan = solve_norm_based(relative[wanted], N, advantage, settings.capture_radius / 2)
            to_go[wanted], aim[wanted] = plan.time_to_go, thrust_direction(N, *plan)
        return to_go, aim

    def _tumbles(self, seeds: Sequence[int]) -> Floats:
        """Draws the random evader's headings by the paper's (58): seed × draw × 3."""
        size = self._steps // self._tumble_steps + 1, 3
        return unit(np.array([np.random.default_rng(seed).normal(size=size) for seed in seeds]))


def _chase(
    outcome: list[float], positions: Floats, thrusts: Floats, estimate_error: Floats, error: Floats
) -> HybridChase:
    capture_s, switch_s, closest, closest_s = outcome
    burn = magnitude(thrusts[:, 0])
    return HybridChase(
        capture_s,
        switch_s,
        closest,
        closest_s,
        delta_v=float(burn.sum() * STEP_S),
        range=magnitude(positions[:, 0] - positions[:, 1]),
        thrusts=thrusts,
        estimate_error=estimate_error,
        auxiliary_error=error,
        positions=positions,
        effort=float(((burn / 1e3) ** 2).sum() * STEP_S / 2),
    )


def _informed_evader(pursuer_gains: Floats) -> Floats:
    """Solves the paper's (37) for P_E, by steps left, with P_p in the closed loop A_c."""
    times = STEP_S * np.arange(len(pursuer_gains))
    position = np.diag([1.0, 1, 1, 0, 0, 0])

    def backwards(to_go: float, flat: Floats) -> Floats:
        P, closed_loop = flat.reshape(6, 6), system_matrix(N)
        closed_loop[3:] += pursuer_gains[round(to_go / STEP_S)]
        own = P[:, 3:] @ P[3:] / COSTS.evader
        return (closed_loop.T @ P + P @ closed_loop + own + COSTS.running * position).ravel()

    final = COSTS.final * position.ravel()
    solved = solve_ivp(backwards, (0, times[-1]), final, t_eval=times, rtol=1e-6)
    if not solved.success:
        raise BadInput("the informed evader's problem has no bounded solution over this horizon")
    return np.asarray(solved.y.T.reshape(-1, 6, 6), dtype=float)


def _nearest(start: Floats, end: Floats) -> tuple[Floats, Floats]:
    """Returns how far along each step the path is nearest the origin, and how near."""
    step = end - start
    when = (-np.vecdot(start, step) / np.maximum(np.vecdot(step, step), 1e-300)).clip(0, 1)
    return when, magnitude(start + when[:, None] * step)


def solve_norm_based(relative: Floats, n: float, advantage: float, radius: float) -> Saddle:
    """Solves the paper's (16) and (17) for many chases, climbing to the first root along the
    miss's tangents, which cannot step over a fast pass.

    It takes ξ = Z/|Z| and a reach of ½ (ρ_P − ρ_E) T². These chases last under a hundredth of a
    radian of orbit, where that is `guidance.saddle` to a few parts in 10⁵. It is quick enough to
    solve at every step, and must be: on a stale plan the pursuer can miss its first pass.
    """
    rates = system_matrix(n).T
    first = relative @ rates  # Φ(T) x as a series, which is far quicker than its closed form
    second = first @ rates / 2
    third = second @ rates / 3
    to_go = np.zeros(len(relative))
    for _ in range(_MOST_CLIMBS):
        T = to_go[:, None]
        coasted = relative + T * (first + T * (second + T * third))
        direction = unit(coasted[:, :3])
        gap = magnitude(coasted[:, :3]) - radius - advantage * to_go**2 / 2
        if gap.max() <= _TOLERANCE:
            break
        opening = np.vecdot(direction, coasted[:, 3:]) - advantage * to_go
        climb = opening + np.sqrt(opening**2 + 2 * advantage * np.maximum(gap, 0))
        to_go += np.where(gap > _TOLERANCE, climb / advantage, 0)
    return Saddle(to_go, direction)
