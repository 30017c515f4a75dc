"""Hill's problem: the CW equations with a mass at the origin, and the loops that circle it.

Only arithmetic and square roots are used, so a loop has the same bits on every machine.
"""

import math
from functools import lru_cache
from typing import NamedTuple, TypeAlias

G = 6.6743e-11  # m³/(kg s²)

Planar: TypeAlias = tuple[float, float, float, float]  # x, y, vx, vy

_STEPS = 96  # about this many to a quarter of a loop
_SHOTS = 8


class Loop(NamedTuple):
    """A periodic orbit against the way of the reference orbit. With no mass, it is CW's ellipse."""

    states: tuple[Planar, ...]  # once round, from the end that is ahead of the mass
    nearest: float  # m from the origin


def sphere_gm(radius: float, density: float) -> float:
    """G times the mass of a uniform sphere, in m³/s²."""
    return G * density * 4 / 3 * math.pi * radius * radius * radius


@lru_cache(maxsize=256)
def loop(n: float, gm: float, half_length: float) -> Loop:
    """The loop that reaches this far along the orbit, found by shooting for a square crossing."""
    rate = math.sqrt(n * n + gm / (half_length * half_length * half_length))
    step_s = math.pi / 2 / rate / _STEPS
    speed = math.sqrt(n * n * half_length * half_length / 4 + gm / half_length)
    last_speed, last_miss = 0.9 * speed, _quarter(n, gm, half_length, 0.9 * speed, step_s)[1]
    for _ in range(_SHOTS):
        quarter, miss = _quarter(n, gm, half_length, speed, step_s)
        if abs(miss) < 1e-9 or miss == last_miss:
            break
        change = miss * (speed - last_speed) / (miss - last_miss)
        last_speed, last_miss, speed = speed, miss, speed - change
    half = [*quarter, *((x, -y, -vx, vy) for x, y, vx, vy in reversed(quarter))]
    whole = (*half, *((-x, -y, -vx, -vy) for x, y, vx, vy in half))
    return Loop(whole, math.sqrt(min(x * x + y * y for x, y, _, _ in quarter)))


def _quarter(n: float, gm: float, y: float, vx: float, step_s: float) -> tuple[list[Planar], float]:
    """The states up to the radial axis, and the radial speed there, which is 0 on a loop."""
    states, after = list[Planar](), (0.0, y, vx, 0.0)
    while after[1] > 0 and len(states) < 4 * _STEPS:
        states.append(after)
        after = _runge_kutta(n, gm, after, step_s)
    before = states[-1]
    return states, before[2] + (after[2] - before[2]) * before[1] / (before[1] - after[1])


def _runge_kutta(n: float, gm: float, state: Planar, step_s: float) -> Planar:
    def rates(slope: Planar, ahead_s: float) -> Planar:
        x, y, vx, vy = _moved(state, slope, ahead_s)
        square = x * x + y * y
        pull = gm / (square * math.sqrt(square))
        return vx, vy, 3 * n * n * x + 2 * n * vy - pull * x, -2 * n * vx - pull * y

    first = rates(state, 0.0)
    second = rates(first, step_s / 2)
    third = rates(second, step_s / 2)
    slopes = _moved(_moved(_moved(first, second, 2), third, 2), rates(third, step_s), 1)
    return _moved(state, slopes, step_s / 6)


def _moved(a: Planar, b: Planar, times: float) -> Planar:
    return a[0] + times * b[0], a[1] + times * b[1], a[2] + times * b[2], a[3] + times * b[3]
