"""One fixture is played, and leaves one row."""

import csv
import io
from collections.abc import Iterable
from contextlib import closing

from msgspec import Struct, structs

from orbital_defense.arena.hosting.program import Forfeit
from orbital_defense.arena.resumable import as_text
from orbital_defense.arena.tournament.plan import Fixture, Key
from orbital_defense.game.events import Outcome
from orbital_defense.match.match import Match
from orbital_defense.match.setup import most_ticks

FORFEIT = "forfeit"


class MatchResult(Struct, frozen=True):
    """One row of matches.csv. The first six fields are the arguments of `sim`."""

    level: str
    attacker: str
    defender: str
    difficulty: str
    seed: int
    seconds: float | None
    winner: str  # attacker or defender
    outcome: str  # as in `sim`, or forfeit
    ticks: int
    score: int
    hits: int
    kills: int
    depots: int
    delta_v: float
    digest: str
    reason: str  # for a forfeit

    @property
    def key(self) -> Key:
        return Key(self.level, self.attacker, self.defender, self.seed)


def play(fixture: Fixture) -> MatchResult:
    with closing(Match(fixture.setup, fixture.rival)) as match:
        try:
            defender = match.defender(fixture.defender)
            summary = match.play(defender, most_ticks(fixture.setup.level, fixture.limit_play_s))
            outcome, reason = summary.outcome.value, ""
            lasted = summary.outcome is Outcome.STOPPED and not fixture.setup.level.steps
            survived = lasted or summary.outcome is Outcome.WON
        except Forfeit as forfeit:
            summary, outcome, reason = match.world.summary(), FORFEIT, forfeit.reason
            survived = forfeit.bot.side == "attacker"
    level, attacker, pilot, seed = fixture.key
    return MatchResult(
        level,
        attacker,
        pilot,
        fixture.setup.difficulty,
        seed,
        fixture.limit_play_s,
        "defender" if survived else "attacker",
        outcome,
        summary.ticks,
        summary.score,
        summary.hits,
        summary.kills,
        summary.depots,
        round(summary.delta_v, 4),
        summary.digest,
        reason,
    )


def as_csv(results: Iterable[MatchResult]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(MatchResult.__struct_fields__)
    writer.writerows(map(as_text, structs.astuple(result)) for result in results)
    return text.getvalue().encode()
