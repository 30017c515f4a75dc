"""What the two versions of `OrbitalDefense` share in turning views to vectors, and back."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from orbital_defense.arena.views import Track
from orbital_defense.errors import BadInput
from orbital_defense.game.command import Command
from orbital_defense.orbit.cw import as_numbers

Vector32: TypeAlias = NDArray[np.float32]

LARGEST = 10.0
KM, SPEED, RADIUS, HULL = 1000.0, 5.0, 50.0, 3.0  # what reads as 1
THIRD = 1 / 3


class Vectors(NamedTuple):
    """How one side observes and acts, in one version of the environment."""

    observations: int
    actions: int
    observation: Callable[[Any, Sequence[str]], Vector32]  # of a view, and any offers
    command: Callable[[ArrayLike], Command]
    pick: Callable[[ArrayLike, Sequence[str]], str] = lambda action, offers: offers[0]


def numbers(action: ArrayLike, size: int) -> list[float]:
    array = as_numbers(action, "an action")
    if array.shape != (size,):
        raise BadInput(f"an action must be {size} numbers, not of shape {array.shape}")
    listed: list[float] = array.tolist()
    return listed


def attacker_command(action: ArrayLike) -> Command:
    up, along = numbers(action, 2)
    return Command((up, along))


def thrust_and_laser(parts: Sequence[float]) -> Command:
    up, along, trigger, aim_up, aim_along = parts
    return Command((up, along), (aim_up, aim_along) if trigger < -THIRD else None, trigger > THIRD)


def seen(me: Track, tracks: Sequence[Track], places: int, tank: float) -> list[float]:
    """Seven numbers for each of the first `places` tracks. `tank` is the fuel that reads as 1."""
    listed = []
    for track in tracks[:places]:
        x, y, _, vx, vy, _ = (
            theirs - own for theirs, own in zip(track.state, me.state, strict=True)
        )
        listed += [1.0, x / KM, y / KM, vx / SPEED, vy / SPEED]
        listed += [track.radius / RADIUS, track.fuel / tank]
    return padded(listed, 7 * places)


def padded(listed: list[float], size: int) -> list[float]:
    return listed + [0.0] * (size - len(listed))


def bounded(*parts: Sequence[float]) -> Vector32:
    return np.concatenate(parts, dtype=np.float32).clip(-LARGEST, LARGEST)
