"""A fixture is played and leaves one row, which a tournament's folder keeps in a journal."""

import csv
import io
from collections.abc import Iterable, Iterator
from contextlib import closing, suppress
from pathlib import Path

import msgspec
from msgspec import Struct, structs

from orbital_defense.arena.hosting.program import Forfeit
from orbital_defense.arena.resumable import SUMMARY, Flier, ResumableFolder, as_text, sample
from orbital_defense.arena.tournament.plan import Fixture, Key, TournamentIdentity, TournamentPlan
from orbital_defense.game.events import Outcome
from orbital_defense.match.match import Match
from orbital_defense.match.setup import most_ticks

FORFEIT = "forfeit"

MATCHES, HEATMAP = "matches.csv", "heatmap.png"
_JOURNAL = "finished.jsonl"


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


class ResultsFolder(ResumableFolder[TournamentIdentity, Fixture, MatchResult]):
    kind = "tournament"
    files = (MATCHES, SUMMARY, HEATMAP, _JOURNAL)

    def __init__(self, plan: TournamentPlan, out: Path | None, again: bool) -> None:
        self._asked = plan
        super().__init__(plan.identity(), out, again)
        self.plan = plan.as_played(self._earlier) if self._earlier else plan
        with self.writing():
            self.results = self._read()

    def open(self, fly: Flier[Fixture, MatchResult]) -> None:
        super().open(fly)
        if not self.differences:
            # Written afresh, so that a line torn by a crash does not spoil the next one.
            self.write(_JOURNAL, msgspec.json.Encoder().encode_lines(self.results.values()))

    def has_results(self) -> bool:
        return bool(self._read()) or (self.folder / MATCHES).exists()

    def add(self, result: MatchResult) -> None:
        self.results[result.key] = result
        with self.writing():
            self.folder.mkdir(parents=True, exist_ok=True)  # a twin run may have tidied it away
            with (self.folder / _JOURNAL).open("ab") as journal:
                journal.write(msgspec.json.encode(result) + b"\n")

    def _going_on_from(self, earlier: TournamentIdentity) -> TournamentIdentity:
        return self._asked.as_played(earlier).identity()

    def _differences(self, fly: Flier[Fixture, MatchResult]) -> Iterator[str]:
        """Play again the longest match of each pairing and level, which has most room to differ."""
        kept = {key: x for key, x in self.results.items() if x.outcome != FORFEIT}
        played = (fixture for fixture in self.plan.fixtures() if fixture.key in kept)
        longest = sorted(played, key=lambda fixture: -kept[fixture.key].ticks)
        chosen = sample(longest, lambda x: (x.key.level, (x.key.attacker, x.key.defender)))
        for now in sorted(fly(chosen), key=lambda result: result.key):
            then = kept[now.key]
            pairs = ((x, getattr(then, x), getattr(now, x)) for x in MatchResult.__struct_fields__)
            if changes := [f"{x} was {old} and is {new}" for x, old, new in pairs if old != new]:
                match = f"{now.attacker} against {now.defender}, {now.level}, seed {now.seed}"
                yield f"{match}: {', '.join(changes[:3])}"

    def _read(self) -> dict[Key, MatchResult]:
        results = {}
        with suppress(FileNotFoundError):
            for line in (self.folder / _JOURNAL).read_bytes().splitlines():
                with suppress(msgspec.DecodeError, UnicodeError):  # that match is played again
                    result = msgspec.json.decode(line, type=MatchResult)
                    results[result.key] = result
        return results
