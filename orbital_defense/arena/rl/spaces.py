"""Views as fixed-length vectors, and vectors as commands. docs/pilots.md gives the layout."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from gymnasium.spaces import Box
from numpy.typing import ArrayLike, NDArray

from orbital_defense.errors import BadInput
from orbital_defense.game.command import Command
from orbital_defense.match.bots.views import AttackerView, DefenderView, Track
from orbital_defense.orbit.cw import as_numbers

Vector32: TypeAlias = NDArray[np.float32]
Vectors: TypeAlias = "Box[np.float32]"

_KM, _SPEED, _TANK, _RADIUS, _HULL = 1000.0, 5.0, 30.0, 50.0, 3.0  # what reads as 1
_LARGEST = 10.0
_TRIGGER = 1 / 3
_ATTACKERS, _ALLIES, _DEBRIS, _SUPPLIES = 4, 2, 6, 2  # the nearest so many are seen
_PER_TRACK = 7
_DEFENDER_SIZE = 5 + _PER_TRACK * (1 + _ATTACKERS + _DEBRIS + _SUPPLIES)
_ATTACKER_SIZE = 2 + _PER_TRACK * (2 + _ALLIES + _DEBRIS)


def defender_spaces() -> tuple[Vectors, Vectors]:
    """What it observes, and what it can do."""
    return Box(-_LARGEST, _LARGEST, (_DEFENDER_SIZE,)), Box(-1.0, 1.0, (5,))


def attacker_spaces() -> tuple[Vectors, Vectors]:
    return Box(-_LARGEST, _LARGEST, (_ATTACKER_SIZE,)), Box(-1.0, 1.0, (2,))


def defender_observation(view: DefenderView) -> Vector32:
    me = view.me
    return _bounded(
        [me.fuel / _TANK, view.hull / _HULL, view.battery, view.sunlit, view.link],
        _seen(me, [view.slot], 1),
        _seen(me, view.attackers, _ATTACKERS),
        _seen(me, view.debris, _DEBRIS),
        _seen(me, view.supplies, _SUPPLIES),
    )


def attacker_observation(view: AttackerView | None) -> Vector32:
    """All zeros for a seat that has no craft."""
    if view is None:
        return _bounded([0.0] * _ATTACKER_SIZE)
    me = view.me
    return _bounded(
        [1.0, me.fuel / _TANK],
        _seen(me, [view.slot, view.defender], 2),
        _seen(me, view.allies, _ALLIES),
        _seen(me, view.debris, _DEBRIS),
    )


def defender_command(action: ArrayLike) -> Command:
    up, along, trigger, aim_up, aim_along = _numbers(action, 5)
    aim = (aim_up, aim_along) if trigger < -_TRIGGER else None
    return Command((up, along), aim, trigger > _TRIGGER)


def attacker_command(action: ArrayLike) -> Command:
    up, along = _numbers(action, 2)
    return Command((up, along))


def _numbers(action: ArrayLike, size: int) -> list[float]:
    array = as_numbers(action, "an action")
    if array.shape != (size,):
        raise BadInput(f"an action must be {size} numbers, not of shape {array.shape}")
    numbers: list[float] = array.tolist()
    return numbers


def _seen(me: Track, tracks: Sequence[Track], places: int) -> list[float]:
    numbers = []
    for track in tracks[:places]:
        x, y, _, vx, vy, _ = (
            theirs - own for theirs, own in zip(track.state, me.state, strict=True)
        )
        numbers += [1.0, x / _KM, y / _KM, vx / _SPEED, vy / _SPEED]
        numbers += [track.radius / _RADIUS, track.fuel / _TANK]
    return numbers + [0.0] * (places * _PER_TRACK - len(numbers))


def _bounded(*parts: list[float]) -> Vector32:
    return np.concatenate(parts, dtype=np.float32).clip(-_LARGEST, _LARGEST)
