"""Where bodies will coast under the forces in a view. The screen and the bots both go by this.

A path is the closed-form CW motion plus a bend, which is the CW response to the forces along it.
Those are held for steps of a few ticks. Where they depend on the path, the whole of it is worked
out a few times over (Picard's iteration), which costs far less in NumPy than stepping would.

`ahead` holds ticks from now, up to `HORIZON_TICKS`. A result is time × body × (x, y, vx, vy).
The last bits differ by machine, so the rules never use a forecast.
"""

from functools import lru_cache
from typing import NamedTuple, TypeAlias

import numpy as np

from orbital_defense.arrays import Floats, Ints
from orbital_defense.game.clock import TICK_ORBIT_S, ticks
from orbital_defense.game.forces import Force, forces_in
from orbital_defense.game.view import View
from orbital_defense.orbit import transition
from orbital_defense.orbit.targeting import PLANE

HORIZON_TICKS = ticks(9.0)
_STEP_TICKS = 10
_TICKS = np.arange(HORIZON_TICKS + 1)
_TICKS_A_ROUND = 130  # a path needs another round of the iteration for each so many ticks

Ahead: TypeAlias = slice | Ints | list[int]
Rows: TypeAlias = list[int] | Ints


def foreseen(view: View) -> list[Force]:
    """The forces that a forecast allows for. With none, every path is the closed form."""
    return [force for force in forces_in(view.rules) if force.foreseeable] if view.rules else []


def carriers(view: View) -> list[Force]:
    """The forces that hold some bodies on paths of their own, which `bend` leaves out."""
    return [x for x in view.rules.values() if isinstance(x, Force) and x.carries]


def forecast(view: View, ahead: Ahead, rows: Rows, states: Floats | None = None) -> Floats:
    """Where the bodies in these rows will coast, from their own states or else from `states`."""

    def coast(ticks: Ints, row: int, since: tuple[int, Floats] | None) -> Floats:
        tick, state = since or (view.tick, view.states[row])
        return _unheld(view, np.maximum(ticks - tick, 0), [row], state[None])[:, 0]

    paths = _unheld(view, ahead, rows, states)
    for force in carriers(view) if states is None else ():
        force.carry(paths, np.asarray(rows).tolist(), view.roster, view.tick + _TICKS[ahead], coast)
    return paths


def _unheld(view: View, ahead: Ahead, rows: Rows, states: Floats | None) -> Floats:
    states = view.states.take(rows, axis=0) if states is None else states
    maps = _responses(view.conditions.n).coast[ahead]
    paths: Floats = (maps.reshape(-1, 6) @ states.T).reshape(len(maps), 4, len(states))
    paths = paths.swapaxes(1, 2)
    return paths + bend(view, ahead, rows, states) if foreseen(view) else paths


def bend(view: View, ahead: Ahead, rows: Rows, states: Floats | None = None) -> Floats:
    """What the forces add to the closed form."""
    states = view.states.take(rows, axis=0) if states is None else states
    maps, forces = _responses(view.conditions.n), foreseen(view)
    horizon = int(_TICKS[ahead].max(initial=1))
    steps = -(-horizon // _STEP_TICKS)
    edges = view.tick + _STEP_TICKS * np.arange(steps + 1)
    drag = view.roster.drag.take(rows)
    coasting = maps.coast_to_middles[: 2 * steps] @ states.T
    pushed = maps.push_to_middles[: 2 * steps, : 2 * steps]
    accels = np.zeros((2 * steps, len(states)))
    rounds = 2 + horizon // _TICKS_A_ROUND if any(force.local for force in forces) else 1
    for turn in range(rounds):
        places = (coasting + pushed @ accels if turn else coasting).reshape(steps, 2, -1)
        accels = np.zeros(places.shape)
        for force in forces:
            force.foresee(accels, places, drag, edges)
        accels = accels.reshape(2 * steps, -1)
    push = maps.push[ahead, :, : 2 * steps]
    bends: Floats = (push.reshape(-1, 2 * steps) @ accels).reshape(len(push), 4, len(states))
    return bends.swapaxes(1, 2)


def pushes(view: View, rows: Rows, for_ticks: int, forces: list[Force] | None = None) -> Floats:
    """The mean acceleration (body × (x, y)) over the next ticks, on bodies that stay put."""
    places, edges = view.states[rows, :2].T[None], np.array([view.tick, view.tick + for_ticks])
    accels = np.zeros(places.shape)
    for force in foreseen(view) if forces is None else forces:
        force.foresee(accels, places, view.roster.drag.take(rows), edges)
    means: Floats = accels[0].T
    return means


class _Responses(NamedTuple):
    """Maps from a state, and from the (x, y) of each step's acceleration."""

    coast: Floats  # tick × (x, y, vx, vy) × state
    push: Floats  # tick × (x, y, vx, vy) × accelerations
    coast_to_middles: Floats  # the same, to the (x, y) in the middle of each step
    push_to_middles: Floats


@lru_cache(maxsize=4)
def _responses(n: float) -> _Responses:
    phi, gamma = transition(n, TICK_ORBIT_S * _TICKS)
    held = gamma[:, PLANE, :2][np.maximum(_TICKS[:, None] - _TICKS[::_STEP_TICKS], 0)]
    push = (held[:, :-1] - held[:, 1:]).swapaxes(1, 2).reshape(len(_TICKS), 4, -1)
    coast, middles = phi[:, PLANE], slice(_STEP_TICKS // 2, None, _STEP_TICKS)
    return _Responses(
        coast, push, coast[middles, :2].reshape(-1, 6), push[middles, :2].reshape(-1, push.shape[2])
    )
