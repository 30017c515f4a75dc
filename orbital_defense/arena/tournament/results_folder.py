"""A tournament's folder. Each result is written as it comes, so that none is played twice."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import msgspec

from orbital_defense.arena.tournament.plan import Identity, Key, hashed
from orbital_defense.arena.tournament.result import Result
from orbital_defense.errors import BadInput
from orbital_defense.store.folders import data_folder, reason, write_atomically

MATCHES, SUMMARY, HEATMAP = "matches.csv", "summary.json", "heatmap.png"
_IDENTITY, _JOURNAL = "tournament.json", "finished.jsonl"


class ResultsFolder:
    def __init__(self, identity: Identity, out: Path | None) -> None:
        """With no `out`, results wait in the user's folder only until the tournament is done."""
        self.folder = out or data_folder() / "unfinished-tournaments" / hashed(identity)
        self.results: dict[Key, Result] = {}
        self._own = out is None
        with self._writing():
            if self.folder.exists() and not self.folder.is_dir():
                raise BadInput(f"--out must be a folder, and {self.folder} is a file")
            self._read()
            if not self._own and (why := self._objections(identity)):
                raise BadInput(
                    f"{self.folder} holds a different tournament: {'; '.join(why)}."
                    " Choose another --out, or delete that folder"
                )
        self.write(_IDENTITY, msgspec.json.format(msgspec.json.encode(identity)))
        # Written afresh, so that a line torn by a crash does not spoil the next one.
        self.write(_JOURNAL, msgspec.json.Encoder().encode_lines(self.results.values()))

    def add(self, result: Result) -> None:
        self.results[result.key] = result
        with self._writing():
            self.folder.mkdir(parents=True, exist_ok=True)  # a twin run may have tidied it away
            with (self.folder / _JOURNAL).open("ab") as journal:
                journal.write(msgspec.json.encode(result) + b"\n")

    def write(self, name: str, content: bytes) -> None:
        with self._writing():
            write_atomically(self.folder / name, content)

    def finish(self) -> None:
        if self._own:
            shutil.rmtree(self.folder, ignore_errors=True)

    def _read(self) -> None:
        with suppress(FileNotFoundError):
            for line in (self.folder / _JOURNAL).read_bytes().splitlines():
                with suppress(msgspec.DecodeError, UnicodeError):  # that match is played again
                    result = msgspec.json.decode(line, type=Result)
                    self.results[result.key] = result

    def _objections(self, identity: Identity) -> list[str]:
        try:
            earlier = msgspec.json.decode((self.folder / _IDENTITY).read_bytes(), type=Identity)
        except FileNotFoundError:
            files = (MATCHES, SUMMARY, HEATMAP, _JOURNAL)
            found = [name for name in files if (self.folder / name).exists()]
            return [f"it has a {found[0]} but no {_IDENTITY}"] if found else []
        except (msgspec.DecodeError, UnicodeError):
            return [f"this version cannot read its {_IDENTITY}"]
        played = self.results or (self.folder / MATCHES).exists()
        return list(identity.departures(earlier)) if played else []

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            mend = ". Give a folder with --out" if self._own else ""
            raise BadInput(
                f"cannot keep results in {self.folder}: {reason(error)}{mend}"
            ) from error
