"""What a tournament is to play, how to tell it from any other, and the row that each match leaves.

The tournament's folder keeps the rows in a journal.
"""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, suppress
from itertools import product
from pathlib import Path
from typing import NamedTuple

import msgspec
from msgspec import Struct, structs

from orbital_defense.arena.hosting.bot import Bot
from orbital_defense.arena.hosting.program import Forfeit
from orbital_defense.arena.resumable import (
    SUMMARY,
    Flier,
    ResumableFolder,
    as_text,
    code_hash,
    engine_hash,
    sample,
)
from orbital_defense.errors import BadInput
from orbital_defense.game.events import Outcome
from orbital_defense.game.level import Setup
from orbital_defense.match.match import Match
from orbital_defense.match.setup import law_and_rival, most_ticks, name_of
from orbital_defense.store.levels import Listed, editions
from orbital_defense.store.scores import level_key

_FORMAT = 2  # in format 1, a level's hash held only within one version of the game
_FIRST_RELEASE = "e7a2a0a89c56ab6f"  # its engine's hash
_MOST_MATCHES = 1_000_000

FORFEIT = "forfeit"

MATCHES, HEATMAP = "matches.csv", "heatmap.png"
_JOURNAL = "finished.jsonl"


class Key(NamedTuple):
    level: str  # as the user named it, and so as `sim` takes it
    attacker: str
    defender: str
    seed: int


class Fixture(NamedTuple):
    key: Key
    setup: Setup
    rival: Bot | None
    defender: str | Bot
    limit_play_s: float | None


class TournamentIdentity(msgspec.Struct, frozen=True):
    """All that decides the results. Each name comes with a key or hash of what it stood for."""

    format: int
    engine: str
    difficulty: str
    seconds: float | None
    seeds: int
    levels: dict[str, str]
    attackers: dict[str, str]
    defenders: dict[str, str]

    def departures(self, earlier: "TournamentIdentity") -> Iterator[str]:
        """The ways that a tournament is not the earlier one. More seeds, levels or pilots fit."""
        if self.difficulty != earlier.difficulty:
            yield f"its difficulty is {earlier.difficulty}"
        if self.seconds != earlier.seconds:
            yield f"its --seconds is {earlier.seconds or 'unset'}"
        if self.seeds < earlier.seeds:
            yield f"it has {earlier.seeds} seeds"
        for what, now, then in (
            ("level", self.levels, earlier.levels),
            ("attacker", self.attackers, earlier.attackers),
            ("defender", self.defenders, earlier.defenders),
        ):
            if missing := [name for name in then if name not in now]:
                yield f"it also has the {what}{'s' * (len(missing) > 1)} {', '.join(missing)}"
            for name in then:
                comparable = what != "level" or earlier.format > 1
                if comparable and now.get(name, then[name]) != then[name]:
                    yield f"the {what} {name} has changed since"


class TournamentPlan(NamedTuple):
    levels: dict[str, Listed]
    attackers: Sequence[str | Bot]
    defenders: Sequence[str | Bot]
    difficulty: str
    seeds: int
    seconds: float | None

    def fixtures(self) -> list[Fixture]:
        """Matches come seed by seed, so a tournament cut short has treated each pairing alike."""
        size = self.seeds * len(self.levels) * len(self.attackers) * len(self.defenders)
        if size > _MOST_MATCHES:
            raise BadInput(f"that is {size:,} matches, and the most is {_MOST_MATCHES:,}")
        fixtures = []
        for seed, level, attacker in product(range(self.seeds), self.levels, self.attackers):
            listed, (law, rival) = self.levels[level], law_and_rival(attacker)
            setup = Setup(listed.id, listed.level, self.difficulty, law, seed)
            for defender in self.defenders:
                key = Key(level, name_of(attacker), name_of(defender), seed)
                fixtures.append(Fixture(key, setup, rival, defender, self.seconds))
        return fixtures

    def as_played(self, earlier: TournamentIdentity) -> "TournamentPlan":
        """The plan with each shipped level's bare id meaning the edition that it meant then."""
        levels = dict(self.levels)
        for name, listed in self.levels.items():
            if not listed.shipped or "@" in name or name not in earlier.levels:
                continue
            known = editions(listed.id)
            if earlier.format == 1:
                then = known.get(1 if earlier.engine == _FIRST_RELEASE else 2)
            else:
                keyed = {level_key(listed.id, level): level for level in known.values()}
                then = keyed.get(earlier.levels[name])
            levels[name] = listed._replace(level=then or listed.level)
        return self._replace(levels=levels)

    def identity(self) -> TournamentIdentity:
        """The tournament, as the code and the files stand on this machine."""
        return TournamentIdentity(
            _FORMAT,
            engine_hash(),
            self.difficulty,
            self.seconds,
            self.seeds,
            {name: level_key(x.id, x.level) for name, x in self.levels.items()},
            {name_of(pilot): code_hash(pilot) for pilot in self.attackers},
            {name_of(pilot): code_hash(pilot) for pilot in self.defenders},
        )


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
