"""A tournament's folder, with a journal of the matches that have been played."""

from contextlib import suppress
from pathlib import Path

import msgspec

from orbital_defense.arena.resumable import SUMMARY, ResumableFolder
from orbital_defense.arena.tournament.plan import Identity, Key
from orbital_defense.arena.tournament.result import Result

MATCHES, HEATMAP = "matches.csv", "heatmap.png"
_JOURNAL = "finished.jsonl"


class ResultsFolder(ResumableFolder[Identity]):
    kind = "tournament"
    files = (MATCHES, SUMMARY, HEATMAP, _JOURNAL)

    def __init__(self, identity: Identity, out: Path | None) -> None:
        super().__init__(identity, out)
        with self.writing():
            self.results = self._read()
        # Written afresh, so that a line torn by a crash does not spoil the next one.
        self.write(_JOURNAL, msgspec.json.Encoder().encode_lines(self.results.values()))

    def has_results(self) -> bool:
        return bool(self._read()) or (self.folder / MATCHES).exists()

    def add(self, result: Result) -> None:
        self.results[result.key] = result
        with self.writing():
            self.folder.mkdir(parents=True, exist_ok=True)  # a twin run may have tidied it away
            with (self.folder / _JOURNAL).open("ab") as journal:
                journal.write(msgspec.json.encode(result) + b"\n")

    def _read(self) -> dict[Key, Result]:
        results = {}
        with suppress(FileNotFoundError):
            for line in (self.folder / _JOURNAL).read_bytes().splitlines():
                with suppress(msgspec.DecodeError, UnicodeError):  # that match is played again
                    result = msgspec.json.decode(line, type=Result)
                    results[result.key] = result
        return results
