"""The names by which pilots are asked for."""

from collections.abc import Callable
from functools import partial
from importlib import import_module

from orbital_defense.errors import choose
from orbital_defense.game.command import Command
from orbital_defense.game.tuning import BREEDS, Breed
from orbital_defense.game.view import View
from orbital_defense.pilots.ace.pilot import Ace
from orbital_defense.pilots.attackers.mimics import MimicWarden, MimicWraith
from orbital_defense.pilots.attackers.warden import Warden
from orbital_defense.pilots.hunter import Hunter, Matchup
from orbital_defense.pilots.novice import Novice
from orbital_defense.pilots.pilot import Pilot, choice
from orbital_defense.pilots.runner_pilot import RunnerPilot
from orbital_defense.pilots.runners import Evade, Hold, Idle, LQEvade, Runner, Tumble
from orbital_defense.pilots.solvers import Solver
from orbital_defense.pilots.turret import Turret
from orbital_defense.pilots.veteran import Veteran
from orbital_defense.resources import asset


def _pilot_of(breed: Breed) -> type[Hunter]:
    module = import_module(f"orbital_defense.pilots.attackers.{breed.name.lower()}")
    pilot: type[Hunter] = getattr(module, breed.name)
    return pilot


HUNTERS = {law: _pilot_of(breed) for law, breed in BREEDS.items()}

# Those that fly by another pilot when they carry a burst.
_MIMICS: dict[str, type[Hunter]] = {"hybrid": MimicWraith, "adaptive": MimicWarden}

# Every defender, with a line for menus and help.
DEFENDERS: dict[str, str] = asset("bots")["defenders"]

# Those that only steer, and so can fly many craft at once.
RUNNERS: dict[str, type[Runner]] = {
    "idle": Idle,
    "hold": Hold,
    "random": Tumble,
    "lq": LQEvade,
    "evade": Evade,
}


def hunter_for(law: str, matchup: Matchup) -> Hunter:
    """A Warden's pilot stands in for a law that is not ours."""
    pilots = HUNTERS | _MIMICS if matchup.burst else HUNTERS
    return pilots.get(law, Warden)(matchup)


def defender_named(
    name: str, n: float, seed: int, foes: list[Matchup], solver: Solver | None = None
) -> Pilot:
    """`solver` is for a pilot that plans. With none it solves in line, and a seed repeats."""
    name = choose("defender", name, DEFENDERS)
    if name == "ace":
        return _ForEachOrbit(partial(Ace, solver=solver), n)
    if name == "novice":
        return Novice(seed)
    if name == "veteran":
        return Veteran(seed)
    if name == "turret":
        return Turret()
    return _ForEachOrbit(partial(RunnerPilot, RUNNERS[name], seed, foes), n)


class _ForEachOrbit:
    """Some pilots are built for one mean motion, so a new one takes over in each new orbit."""

    def __init__(self, make: Callable[[float], Pilot], n: float) -> None:
        self._make, self._n, self._pilot = make, n, make(n)

    def command(self, view: View) -> Command:
        if view.conditions.n != self._n:
            self._n = view.conditions.n
            self._pilot = self._make(self._n)
        return self._pilot.command(view)

    def choose(self, view: View, offers: tuple[str, ...]) -> str:
        return choice(self._pilot, view)
