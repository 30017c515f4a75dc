"""Swarms: how one arrival becomes many craft, and how their stings add up to a hit."""

import math
from random import Random

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.game import tuning
from orbital_defense.game.bodies import Body
from orbital_defense.game.clock import ticks

_LENGTH = 4.5  # times its width
_PITCH = 1.35 * tuning.SWARM_SPACING  # it starts loose, and closes up as it comes
_BEND = 1.1  # the steepest that it curves away from its head
_JITTER = 0.3  # of the pitch
_DRAG_SPREAD = 0.7  # no two have the same drag, so a gust pulls the swarm apart
_FADE_TICKS = ticks(tuning.STING_PLAY_S)


def followers(head: Body, state: Floats, slot: Floats, seed: int) -> list[tuple[Body, Floats]]:
    """The rest of a swarm, in a column that trails from its head's state, away from the slot."""
    x, y = (state - slot)[:2].tolist()
    chance = Random(f"{seed} swarm {head.born_tick} {round(x)} {round(y)}")
    distance = math.sqrt(x * x + y * y)
    up, along = (x / distance, y / distance) if distance else (0.0, 1.0)
    abreast = max(2, round(math.sqrt(head.swarm / _LENGTH)))
    bend = chance.choice((-_BEND, _BEND)) * chance.uniform(0.5, 1)
    states = np.tile(state, (head.swarm, 1))
    bodies = []
    for number in range(1, head.swarm):
        rank, file = divmod(number + abreast - 1, abreast)
        share = number / head.swarm
        back = rank + chance.uniform(-_JITTER, _JITTER)
        aside = file + (rank % 2 - abreast + 0.5) / 2 + chance.uniform(-_JITTER, _JITTER)
        aside += bend * rank * (1 - 1.5 * share)
        states[number, 0] += _PITCH * (back * up + aside * along)
        states[number, 1] += _PITCH * (back * along - aside * up)
        drag = head.drag * chance.uniform(1 - _DRAG_SPREAD, 1 + _DRAG_SPREAD)
        bodies.append(head._replace(drag=min(max(drag, -1.0), 1.0), burst=0.0))
    return list(zip(bodies, states[1:], strict=True))


def counts_as_one(attacker: Body) -> bool:
    """Whether an attacker's loss sets off upgrades. Of a swarm, one craft in each brood does."""
    return not attacker.swarm or attacker.id % (tuning.breed(attacker.law).brood or 1) == 0


class Stings:
    """The stings that a craft has taken towards its next hit. They wear off one by one."""

    def __init__(self, count: int = 0, tick: int = 0) -> None:
        self._count, self._tick = count, tick

    def at(self, tick: int) -> int:
        return self._count and max(0, self._count - (tick - self._tick) // _FADE_TICKS)

    def spare(self, tick: int) -> bool:
        """Whether one more would still not make a hit."""
        return self.at(tick) + 1 < tuning.STINGS

    def add(self, tick: int) -> bool:
        """Take a sting. Returns whether it makes a hit, after which the count starts again."""
        self._count, self._tick = (self.at(tick) + 1) % tuning.STINGS, tick
        return not self._count
