"""The Versus mode. A round is one fight, whose attacker a stand-in for a person can fly."""

from collections.abc import Callable, Mapping
from typing import ClassVar

from orbital_defense.match.modes.mode import Mode
from orbital_defense.pilots.challenger import Challenger
from orbital_defense.pilots.pilot import Pilot


class Versus(Mode):
    opponents: ClassVar[Mapping[str, Callable[[int], Pilot]]] = {"challenger": Challenger}
