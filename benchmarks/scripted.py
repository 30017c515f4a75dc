"""Cheap tricks that a level must not reward, as pilots: running away, and sitting on the lock."""

import math

import numpy as np

from orbital_defense.arena.match import Match
from orbital_defense.game.command import Command
from orbital_defense.game.view import View
from orbital_defense.pilots.defender import Defender
from orbital_defense.pilots.guide import guide_thrust

_HEADINGS_DEG = range(0, 360, 45)  # 0 is up and 90 is along-track
_HIDEOUT_M = 2000.0  # as far as it can go along the orbit and safely keep its link


class Bolt:
    """Full thrust one way, for as long as the tank lasts."""

    def __init__(self, heading_deg: float) -> None:
        angle = math.radians(heading_deg)
        self._command = Command((math.cos(angle), math.sin(angle)), lock=True)

    def command(self, view: View) -> Command:
        return self._command


class Park:
    """Waits this far along the orbit from the slot, and holds the lock key."""

    def __init__(self, along_m: float) -> None:
        self._place = np.array([0, along_m, 0, 0, 0, 0])

    def command(self, view: View) -> Command:
        up, along, _ = guide_thrust(view.conditions.n, view.from_slot - self._place).tolist()
        return Command((up, along), lock=True)


_SCRIPTS: dict[str, Defender] = {
    **{f"bolt-{heading}": Bolt(heading) for heading in _HEADINGS_DEG},
    "hide-ahead": Park(_HIDEOUT_M),
    "hide-behind": Park(-_HIDEOUT_M),
    "turret": Park(0.0),
}
FLEERS = (*(name for name in _SCRIPTS if name != "turret"), "evade")


def pilot_for(match: Match, name: str) -> Defender:
    """One of these, or a built-in pilot."""
    return _SCRIPTS.get(name) or match.defender(name)
