"""One chase in the setting of Tang et al.: any of their pursuers against any of their evaders."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from scipy.integrate import solve_ivp

from orbital_defense.arrays import Floats
from orbital_defense.errors import BadInput
from orbital_defense.game import contact
from orbital_defense.guidance import lq, saddle
from orbital_defense.guidance.hybrid import Observer, Switch, compensated
from orbital_defense.guidance.thrust import magnitude, saturate, unit
from orbital_defense.orbit.cw import Step, system_matrix

N = 7.2722e-5  # geostationary
STEP_S = 0.1
COSTS = lq.Costs(final=1.0, running=1.0, pursuer=1e6, evader=1.5e6)
_EVADER_START = np.array([0, 0, 0, -50.0, 0, 10])
_REPLANS = 12  # the saddle point is solved again after this fraction of its time-to-go
_TUMBLE_STEPS = 10  # the random evader holds each direction for this long

# "saddle" is the complete-information LQ pair. "lq" is the one-sided pursuer, or the evader that
# knows it. "norm" is the saddle-point law of `guidance.saddle`.
Pursuer = Literal["saddle", "lq", "norm"] | Switch
Evader = Literal["saddle", "lq", "norm", "random"]


@dataclass(frozen=True)
class Settings:
    start_m: tuple[float, float, float]
    horizon_s: float
    capture_radius: float
    error_bound: float
    strike_s: float
    observer_gain: float
    pursuer_accel: float
    evader_accel: float
    seed: int


@dataclass(frozen=True)
class Chase:
    capture_s: float  # inf if there is none by the horizon
    switch_s: float  # the first, or inf
    closest: float  # m
    closest_s: float
    delta_v: float  # the pursuer's
    range: Floats  # at the start of each step, as are the rest
    thrusts: Floats  # step × (pursuer, evader) × 3
    estimate_error: Floats  # of the evader's thrust, m/s²
    auxiliary_error: Floats  # m


class Pursuit:
    def __init__(self, settings: Settings) -> None:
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

    def fly(self, pursuer: Pursuer, evader: Evader) -> Chase:
        settings, observer, step = self._settings, self._observer, Step(N, STEP_S)
        relative = np.array([*settings.start_m, 0, 0, 0]) - _EVADER_START
        memory, norm = observer.start(relative), _NormBased(settings)
        tumbles = unit(np.random.default_rng(settings.seed).normal(size=(self._steps, 3)))
        committed, switch_s, closest, closest_s = np.array(False), math.inf, math.inf, 0.0
        rows, thrusts = [], []
        for k in range(self._steps):
            now_s, left = k * STEP_S, self._steps - k
            estimate, error = observer.disturbance(memory), observer.error(memory)
            if isinstance(pursuer, Switch):
                to_go = norm.time_to_go(now_s, relative) if pursuer.strike_s else math.inf
                committed = pursuer.committed(committed, error, np.array(to_go))
                switch_s = min(switch_s, now_s if committed else math.inf)

            if committed or pursuer == "norm":
                chase = settings.pursuer_accel * norm.direction(now_s, relative)
            elif isinstance(pursuer, Switch):
                chase = compensated(self._pursuer_gains["lq"][left], relative, estimate)
            else:
                chase = self._pursuer_gains[pursuer][left] @ relative
            if evader == "norm":
                flee = settings.evader_accel * norm.direction(now_s, relative)
            elif evader == "random":
                flee = settings.evader_accel * tumbles[k // _TUMBLE_STEPS]
            else:
                flee = self._evader_gains[evader][left] @ relative
            chase = saturate(chase, settings.pursuer_accel)
            flee = saturate(flee, settings.evader_accel)
            rows.append((magnitude(relative[:3]), magnitude(estimate + flee), error))
            thrusts.append((chase, flee))

            observer.expect(memory, relative, chase)
            before, relative = relative, step(relative[None], (chase - flee)[None])[0]
            observer.measure(memory, relative)
            when, gap = _nearest(before[:3], relative[:3])
            if gap < closest:
                closest, closest_s = gap, now_s + when * STEP_S
            if closest <= settings.capture_radius:
                break
        capture_s = closest_s if closest <= settings.capture_radius else math.inf
        ranges, estimate_errors, errors = np.array(rows).T
        applied = np.array(thrusts)
        delta_v = float(magnitude(applied[:, 0]).sum() * STEP_S)
        return Chase(
            capture_s,
            switch_s,
            closest,
            closest_s,
            delta_v,
            ranges,
            applied,
            estimate_errors,
            errors,
        )


class _NormBased:
    """The saddle point, which both craft share, solved only as often as it is needed."""

    def __init__(self, settings: Settings) -> None:
        self._advantage = settings.pursuer_accel - settings.evader_accel
        # As the Lancer does, it steers inside the true radius, or the first root can vanish.
        self._radius = settings.capture_radius / 2
        self._due_s, self._capture_s, self._miss_direction = 0.0, math.inf, np.zeros(3)

    def time_to_go(self, now_s: float, relative: Floats) -> float:
        if now_s >= self._due_s:
            to_go, self._miss_direction = saddle.solve(relative, N, self._advantage, self._radius)
            self._capture_s, self._due_s = now_s + float(to_go), now_s + float(to_go) / _REPLANS
        return self._capture_s - now_s

    def direction(self, now_s: float, relative: Floats) -> Floats:
        to_go = np.array(self.time_to_go(now_s, relative))
        return saddle.thrust_direction(N, to_go, self._miss_direction)


def _informed_evader(pursuer_gains: Floats) -> Floats:
    """P_E of their (37) for each number of steps left, with P_p in the closed loop A_c."""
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


def _nearest(start: Floats, end: Floats) -> tuple[float, float]:
    """`contact.closest`, in the plane that holds the step and the origin."""
    along = unit(end - start)
    ahead = float(start @ along)
    aside = float(magnitude(start - ahead * along))
    return contact.closest(ahead, aside, float(magnitude(end - start)), 0.0)
