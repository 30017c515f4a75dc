"""The Lancer's own law flying a round of Versus, to set a time for a person to compare with."""

import math
import time

from msgspec.structs import replace

from orbital_defense.game.bodies import Kind
from orbital_defense.game.events import Happening
from orbital_defense.game.level import Setup
from orbital_defense.match.match import Match
from orbital_defense.match.modes.versus.series import attacker_won


class LancerRun:
    """The Lancer's round against a built-in defender, flown in slices so that no frame waits."""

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
