"""Lone duels: each rote move against each attacker, with the lock key held throughout."""

from collections.abc import Callable
from random import Random

from orbital_defense.game.clock import ticks
from orbital_defense.game.command import Command
from orbital_defense.game.events import Happening
from orbital_defense.game.level import (
    Attacker,
    BurstTable,
    DefenderTable,
    Level,
    Setup,
    ShieldsTable,
)
from orbital_defense.game.view import View
from orbital_defense.match.match import Match
from orbital_defense.pilots import cues
from orbital_defense.pilots.perception import Seen, direction, look

_DUEL = Level(
    format=2,
    name="Lone duel",
    duration_s=25,
    defender=DefenderTable(fuel=10, easy_fuel=20, hull=1),
    attackers=(Attacker(range_m=1000, outbound=1.5),),
    shields=ShieldsTable(),
    burst=BurstTable(),
)
_SIDESTEP_PLAY_S = 1.3  # before impact
_FEINT_RANGE = 650.0  # m
_FEINT_TICKS = ticks(0.25)


class Hands:
    """The moves. Each is told of the attacker on every tick, and answers with its command."""

    def __init__(self, seed: int) -> None:
        self._chance = Random(f"{seed} hands")
        self._across = 0j
        self._feinted_ticks = 0

    def sit(self, view: View, foe: Seen) -> Command:
        return _flying(0j)

    def sidestep(self, view: View, foe: Seen) -> Command:
        """Plain thrust, square to its path, from well before impact until it has passed."""
        if foe.closing <= 0:
            self._across = 0j
        elif not self._across and cues.impact_play_s(view, foe.row) < _SIDESTEP_PLAY_S:
            self._across = self._chance.choice((1j, -1j)) * direction(foe.velocity)
        return _flying(self._across)

    def burst_at_random(self, view: View, foe: Seen) -> Command:
        """Once in two seconds, on average."""
        return _flying(0j, self._chance.random() < 1 / ticks(2))

    def burst_always(self, view: View, foe: Seen) -> Command:
        return _flying(0j, burst=True)

    def burst_on_time(self, view: View, foe: Seen) -> Command:
        return _flying(0j, cues.impact_play_s(view, foe.row) <= cues.BURST_PLAY_S)

    def charge(self, view: View, foe: Seen) -> Command:
        """Thrust straight at it, from just outside the laser's reach."""
        return _flying(direction(foe.position) if foe.distance < cues.CHARGE_RANGE else 0j)

    def feint_and_burst(self, view: View, foe: Seen) -> Command:
        """A tap of thrust while it is out of the laser's reach, and then a burst on time."""
        if foe.distance < _FEINT_RANGE and self._feinted_ticks < _FEINT_TICKS:
            self._feinted_ticks += 1
            return _flying(1j * direction(foe.position))
        return self.burst_on_time(view, foe)


MOVES: dict[str, Callable[[Hands, View, Seen], Command]] = {
    "Sit and lock": Hands.sit,
    "Sidestep on plain thrust": Hands.sidestep,
    "Burst at random": Hands.burst_at_random,
    "Burst whenever it is ready": Hands.burst_always,
    "Burst on time": Hands.burst_on_time,
    "Fly at it": Hands.charge,
    "Feint, then burst on time": Hands.feint_and_burst,
}
# What each page of the field guide teaches.
ANSWERS = {
    "pd": "Sit and lock",
    "nash": "Sidestep on plain thrust",
    "gutman": "Burst on time",
    "hybrid": "Fly at it",
    "adaptive": "Feint, then burst on time",
    "learned": "Burst on time",
}


def unhurt(law: str, move: str, seed: int, difficulty: str = "normal") -> bool:
    """`move` is one of `MOVES`, or a built-in defender."""
    match, hands = Match(Setup("duel", _DUEL, difficulty, law, seed)), Hands(seed)
    pilot, view = None if move in MOVES else match.defender(move), match.view
    while view.roster.attackers and not view.outcome:
        (foe,) = look(view).attackers
        view = match.step(pilot.command(view) if pilot else MOVES[move](hands, view, foe))
    return not match.world.tally.counts[Happening.HIT]


def _flying(thrust: complex, burst: bool = False) -> Command:
    return Command((thrust.real, thrust.imag), lock=True, burst=burst)
