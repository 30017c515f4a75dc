"""The Versus mode is a series of rounds, in each of which a person flies the attacker."""

import math
import time
from collections.abc import Callable, Mapping
from typing import ClassVar, NamedTuple

from msgspec.structs import replace

from orbital_defense.game.bodies import Kind
from orbital_defense.game.events import Happening, Outcome
from orbital_defense.game.level import Setup
from orbital_defense.game.tally import Summary
from orbital_defense.match.match import Match
from orbital_defense.match.modes.mode import Mode
from orbital_defense.pilots.challenger import Challenger
from orbital_defense.pilots.pilot import Pilot

WINS = 3


class Versus(Mode):
    """A round is one fight, whose attacker a stand-in for a person can fly."""

    opponents: ClassVar[Mapping[str, Callable[[int], Pilot]]] = {"challenger": Challenger}


class Round(NamedTuple):
    attacker: int  # the player, 0 or 1
    winner: int
    ticks: int


class Series:
    """Rounds come in pairs on one seed, so each player attacks once from the same start. After a
    pair, a player who leads with at least `WINS` has won.

    With no `swap`, player 0 always attacks, each round has a new seed, and `WINS` are enough.
    """

    def __init__(self, first: Setup, swap: bool = True) -> None:
        self.rounds: list[Round] = []
        self._first, self._turns = first, 2 if swap else 1

    @property
    def attacker(self) -> int:
        """The player who attacks in the next round."""
        return len(self.rounds) % self._turns

    @property
    def setup(self) -> Setup:
        """The next round's setup."""
        seed = (self._first.seed + len(self.rounds) // self._turns) % 2**63
        return replace(self._first, seed=seed)

    @property
    def wins(self) -> tuple[int, int]:
        second = sum(one.winner for one in self.rounds)
        return len(self.rounds) - second, second

    @property
    def winner(self) -> int | None:
        first, second = self.wins
        if self.attacker or first == second or max(first, second) < WINS:
            return None
        return int(second > first)

    def add(self, summary: Summary) -> Round | None:
        """Count a round. A round that was stopped does not count, and is played again."""
        if summary.outcome is Outcome.STOPPED:
            return None
        winner = self.attacker if attacker_won(summary) else 1 - self.attacker
        self.rounds.append(Round(self.attacker, winner, summary.ticks))
        return self.rounds[-1]


def attacker_won(summary: Summary) -> bool:
    return summary.outcome in (Outcome.DESTROYED, Outcome.STRANDED)


class LancerRun:
    """The Lancer's own law sets a time for a person to beat, in slices so that no frame waits."""

    def __init__(self, setup: Setup, defender: str) -> None:
        self.defender = defender
        # At each tick: the defender's place and any attacker's, as radial + along-track × i.
        self.places: list[tuple[complex, complex | None]] = []
        self._match = Match(replace(setup, attacker=None))
        self._pilot = self._match.defender(defender)
        self._note()

    @property
    def done(self) -> bool:
        return self._match.view.outcome is not None

    @property
    def ticks(self) -> int | None:
        """The tick at which the Lancer won. It is None if the Lancer lost, or is still flying."""
        won = self.done and attacker_won(self._match.world.summary())
        return self._match.view.tick if won else None

    @property
    def by_debris(self) -> bool:
        """Whether a rock, and not the Lancer, landed the winning hit."""
        hits = (x for x in self._match.view.events if x.what is Happening.HIT)
        return any(hit.body.kind is Kind.DEBRIS for hit in hits)

    def advance(self, wall_s: float = math.inf) -> None:
        """Fly the round on for about this many seconds of real time."""
        match, stop = self._match, time.perf_counter() + wall_s
        while not self.done and time.perf_counter() < stop:
            match.step(self._pilot.command(match.view))
            self._note()

    def _note(self) -> None:
        view = self._match.view
        own, *attackers = (
            complex(*view.states[row, :2].tolist()) for row in (view.seat, *view.roster.attackers)
        )
        self.places.append((own, attackers[0] if attackers else None))
