"""A folder of results that keeps each as it comes, so that none is worked out twice.

Stored work is told from other work by hashes of what decides a result.
"""

import hashlib
import shutil
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from itertools import count
from pathlib import Path
from typing import ClassVar, Generic, Protocol, Self, TypeAlias, TypeGuard, TypeVar

import msgspec

import orbital_defense
from orbital_defense.arena.hosting.bot import Bot
from orbital_defense.arena.hosting.program import code_file
from orbital_defense.errors import BadInput
from orbital_defense.store.folders import data_folder, reason, write_atomically
from orbital_defense.text import plain

_ENGINE = ("orbit", "guidance", "game", "pilots", "match", "arena")

SUMMARY = "summary.json"
_DIFFERENCES_SHOWN = 5


def hashed(value: object) -> str:
    return hashlib.sha256(msgspec.json.encode(value)).hexdigest()[:16]


@cache
def engine_hash() -> str:
    """The hash tells one version of the code from another, though both may fly alike."""
    package = Path(orbital_defense.__file__).parent
    sources = (file for part in _ENGINE for file in sorted((package / part).rglob("*.py")))
    # A standalone build has no sources.
    return hashed([orbital_defense.__version__, *(file.read_text("utf-8") for file in sources)])


def code_hash(pilot: str | Bot) -> str:
    file = code_file(pilot) if isinstance(pilot, Bot) else None
    try:
        return hashed(file.read_bytes()) if file else ""
    except OSError:  # it will forfeit, and say why
        return ""


class _Identity(Protocol):
    @property
    def format(self) -> int: ...
    @property
    def engine(self) -> str: ...
    def departures(self, earlier: Self) -> Iterator[str]: ...


_Kind = TypeVar("_Kind", bound=_Identity)
_Job = TypeVar("_Job")
_Flown = TypeVar("_Flown")
Flier: TypeAlias = Callable[[list[_Job]], Iterable[_Flown]]


class ResumableFolder(ABC, Generic[_Kind, _Job, _Flown]):
    """A folder that holds other work is refused, and left as it was.

    Results from another version of the game are extended only if a sample of them comes out the
    same today. Otherwise `differences` says how it came out, and the results are only read.
    """

    kind: ClassVar[str]
    files: ClassVar[tuple[str, ...]]  # all that it writes, but for its identity

    def __init__(self, identity: _Kind, out: Path | None, again: bool) -> None:
        """With no `out`, results wait in the user's folder only until the work is done."""
        self.folder = out or data_folder() / f"unfinished-{self.kind}s" / hashed(identity)
        self.differences: list[str] = []
        self._identity, self._own, self._identity_file = identity, out is None, f"{self.kind}.json"
        with self.writing():
            if self.folder.exists() and not self.folder.is_dir():
                raise BadInput(f"--out must be a folder, and {self.folder} is a file")
            if self._own and not self.folder.exists():
                self._take_up_another_versions()
            self._earlier = self._identity_in(self.folder)
            # Not this version's own results, so that the same command still resumes after Ctrl-C.
            if again and self._is_another_versions(self._earlier):
                self._set_aside()
            if why := self._objections():
                raise BadInput(
                    f"{self.folder} holds a different {self.kind}: {'; '.join(why)}."
                    " Choose another --out, or delete that folder"
                )
            if not self.has_results():
                self._earlier = None

    @abstractmethod
    def has_results(self) -> bool: ...

    def write(self, name: str, content: bytes) -> None:
        with self.writing():
            write_atomically(self.folder / name, content)

    def finish(self, whole: bool, say: Callable[[str], None]) -> None:
        """Close the folder, after its results have been shown. `whole` means none is missing."""
        if not self.differences:
            if self._own:
                shutil.rmtree(self.folder, ignore_errors=True)
            return
        more = len(self.differences) - _DIFFERENCES_SHOWN
        lines = [
            f"These results, in {self.folder}, are from another version of the game."
            f" A sample was flown again and differs{'' if whole else ', so it cannot resume'}:",
            *(f"  {line}" for line in self.differences[:_DIFFERENCES_SHOWN]),
            *[f"  and {more} more"] * (more > 0),
            "To fly them all again, add --again. The old results then move to a folder inside.",
        ]
        if not whole:
            raise BadInput("\n".join(map(plain, lines)))
        for line in lines:
            say(line)

    def open(self, fly: Flier[_Job, _Flown]) -> None:
        """Make the folder ready for more results, unless a sample that `fly` flies differs."""
        if self._is_another_versions(self._earlier):
            self.differences = list(self._differences(fly))
        if not self.differences:
            identity = self._going_on_from(self._earlier) if self._earlier else self._identity
            self.write(self._identity_file, msgspec.json.format(msgspec.json.encode(identity)))

    @abstractmethod
    def _differences(self, fly: Flier[_Job, _Flown]) -> Iterator[str]: ...

    def _going_on_from(self, earlier: _Kind) -> _Kind:
        return self._identity

    def _departures(self, earlier: _Kind) -> Iterator[str]:
        return self._going_on_from(earlier).departures(earlier)

    def _is_another_versions(self, earlier: _Kind | None) -> TypeGuard[_Kind]:
        return earlier is not None and earlier.engine != self._identity.engine

    def _identity_in(self, folder: Path) -> _Kind | None:
        with suppress(FileNotFoundError, NotADirectoryError, msgspec.DecodeError, UnicodeError):
            content = (folder / self._identity_file).read_bytes()
            earlier = msgspec.json.decode(content, type=type(self._identity))
            return earlier if earlier.format <= self._identity.format else None
        return None

    def _objections(self) -> list[str]:
        name, earlier = self._identity_file, self._earlier
        if self._own:  # its name is a hash of what it holds
            return []
        if earlier:
            return list(self._departures(earlier)) if self.has_results() else []
        if (self.folder / name).exists():
            return [f"its {name} is damaged, or from a newer Orbital Defense"]
        found = [file for file in self.files if (self.folder / file).exists()]
        return [f"it has a {found[0]} but no {name}"] if found else []

    def _take_up_another_versions(self) -> None:
        """Find the same work from another version, whose folder has another hash for its name."""
        for folder in sorted(self.folder.parent.glob("*")):
            earlier = self._identity_in(folder)
            if self._is_another_versions(earlier) and not any(self._departures(earlier)):
                folder.rename(self.folder)
                return

    def _set_aside(self) -> None:
        self._earlier = None
        names = (self.folder / f"earlier-{number}" for number in count(1))
        aside = next(name for name in names if not name.exists())
        aside.mkdir()
        for name in (*self.files, self._identity_file):
            with suppress(FileNotFoundError):
                (self.folder / name).rename(aside / name)

    @contextmanager
    def writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            mend = ". Give a folder with --out" if self._own else ""
            raise BadInput(
                f"cannot keep results in {self.folder}: {reason(error)}{mend}"
            ) from error


def sample(items: Iterable[_Job], traits: Callable[[_Job], Iterable[Hashable]]) -> list[_Job]:
    """The first item to have each trait."""
    seen: set[Hashable] = set()
    chosen = []
    for item in items:
        if new := set(traits(item)) - seen:
            seen |= new
            chosen.append(item)
    return chosen


def as_text(value: object) -> object:
    """Text that a spreadsheet would take for a formula gets an apostrophe in front."""
    if not isinstance(value, str):
        return value
    text = plain(value)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
