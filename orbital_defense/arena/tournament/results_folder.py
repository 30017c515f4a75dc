"""A tournament's folder, with a journal of the matches that have been played."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import msgspec

from orbital_defense.arena.resumable import SUMMARY, Flier, ResumableFolder, sample
from orbital_defense.arena.tournament.plan import Fixture, Key, TournamentIdentity, TournamentPlan
from orbital_defense.arena.tournament.result import FORFEIT, MatchResult

MATCHES, HEATMAP = "matches.csv", "heatmap.png"
_JOURNAL = "finished.jsonl"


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
