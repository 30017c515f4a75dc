"""A match of Versus: rounds with the sides swapped."""

from typing import NamedTuple

from msgspec.structs import replace

from orbital_defense.game.events import Outcome
from orbital_defense.game.level import Setup
from orbital_defense.game.tally import Summary

WINS = 3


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
