"""A folder of results that keeps each as it comes, so that none is worked out twice."""

import shutil
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import ClassVar, Generic, Protocol, Self, TypeVar

import msgspec

from orbital_defense.arena.hashes import hashed
from orbital_defense.errors import BadInput
from orbital_defense.store.folders import data_folder, reason, write_atomically
from orbital_defense.text import plain

SUMMARY = "summary.json"


class _Identity(Protocol):
    def departures(self, earlier: Self) -> Iterator[str]: ...


_Kind = TypeVar("_Kind", bound=_Identity)


class ResumableFolder(ABC, Generic[_Kind]):
    """It refuses a folder that holds other work, and leaves that as it was."""

    kind: ClassVar[str]
    files: ClassVar[tuple[str, ...]]  # all that it writes, but for its identity

    def __init__(self, identity: _Kind, out: Path | None) -> None:
        """With no `out`, results wait in the user's folder only until the work is done."""
        self.folder = out or data_folder() / f"unfinished-{self.kind}s" / hashed(identity)
        self._own, self._identity_file = out is None, f"{self.kind}.json"
        with self.writing():
            if self.folder.exists() and not self.folder.is_dir():
                raise BadInput(f"--out must be a folder, and {self.folder} is a file")
            if not self._own and (why := self._objections(identity)):
                raise BadInput(
                    f"{self.folder} holds a different {self.kind}: {'; '.join(why)}."
                    " Choose another --out, or delete that folder"
                )
        self.write(self._identity_file, msgspec.json.format(msgspec.json.encode(identity)))

    @abstractmethod
    def has_results(self) -> bool: ...

    def write(self, name: str, content: bytes) -> None:
        with self.writing():
            write_atomically(self.folder / name, content)

    def finish(self) -> None:
        if self._own:
            shutil.rmtree(self.folder, ignore_errors=True)

    def _objections(self, identity: _Kind) -> list[str]:
        name = self._identity_file
        try:
            earlier = msgspec.json.decode((self.folder / name).read_bytes(), type=type(identity))
        except FileNotFoundError:
            found = [file for file in self.files if (self.folder / file).exists()]
            return [f"it has a {found[0]} but no {name}"] if found else []
        except (msgspec.DecodeError, UnicodeError):
            return [f"this version cannot read its {name}"]
        return list(identity.departures(earlier)) if self.has_results() else []

    @contextmanager
    def writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            mend = ". Give a folder with --out" if self._own else ""
            raise BadInput(
                f"cannot keep results in {self.folder}: {reason(error)}{mend}"
            ) from error


def as_text(value: object) -> object:
    """Text that a spreadsheet would take for a formula gets an apostrophe in front."""
    if not isinstance(value, str):
        return value
    text = plain(value)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
