"""The folder of recorded runs: listing, keeping, naming and pruning.

A replay is never written to after its run. That it is kept or named is in its file's name,
`STAMP[+kept][=NAME].odr`, so there is no index to lose or to disagree with a second copy of the
game. A file that the player has renamed by hand counts as named.
"""

import os
import re
from contextlib import suppress
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from orbital_defense.errors import BadInput
from orbital_defense.game.tally import Summary
from orbital_defense.store.folders import claimed, data_folder, delete_if_abandoned, reason
from orbital_defense.store.replay import frames
from orbital_defense.store.replay.frames import SUFFIX, NewerReplay
from orbital_defense.store.replay.header import Header, ending_in, header_in
from orbital_defense.store.replay.reader import Replay
from orbital_defense.text import plain, slug

RECENT_RUNS = 50
RECENT_TRIVIAL_RUNS = 5
LONGEST_NAME = 40

_FILE_NAME = re.compile(r"(\d{8}-\d{6}-[a-z0-9_-]*-[0-9a-f]{6})(\+kept)?(?:=(.+))?")
_UNSAFE = re.compile(r'[<>:"/\\|?*%]')
_OPENING = frames.HEADER, frames.LEVEL


class Filed(NamedTuple):
    """A file in the library. With no header and summary it cannot be played."""

    path: Path
    unix_s: float  # when the run started, or failing that when the file was written
    header: Header | None
    summary: Summary | None
    name: str  # the player's, or ""
    kept: bool
    best: bool = False
    problem: str | None = None  # a sentence, if it is damaged or newer
    newer: bool = False
    in_progress: bool = False  # a running game is still writing it

    @property
    def damaged(self) -> bool:
        """Damage in the middle of a finished file shows only when it is opened."""
        return self.problem is not None and not self.newer


class Library:
    def __init__(self, folder: Path | None = None) -> None:
        self.folder = folder or data_folder() / "replays"

    def entries(self) -> list[Filed]:
        """The replays, newest first. Only the two ends of each finished file are read."""
        found = sorted(filter(None, map(_look_at, self._paths())), key=lambda x: (x.unix_s, x.path))
        mark = self._mark()
        bests: dict[tuple[str, str], tuple[int, Path]] = {}
        for path, _, header, summary, *_ in (x for x in found if not x.in_progress):
            if header and summary and header.library == mark and header.counts(summary):
                contest = header.level_key, header.difficulty
                if contest not in bests or summary.score > bests[contest][0]:
                    bests[contest] = summary.score, path
        winners = {path for _, path in bests.values()}
        return [filed._replace(best=filed.path in winners) for filed in reversed(found)]

    def best(self, level_key: str, difficulty: str) -> Filed | None:
        for filed in self.entries():
            header = filed.header if filed.best else None
            if header and (header.level_key, header.difficulty) == (level_key, difficulty):
                return filed
        return None

    def keep(self, filed: Filed, kept: bool = True) -> Filed:
        """Keeping and renaming move the file, and return its new entry."""
        return self._relabel(filed, kept, filed.name)

    def rename(self, filed: Filed, name: str) -> Filed:
        """An empty name removes the replay's name."""
        return self._relabel(filed, filed.kept, name)

    def delete(self, filed: Filed) -> None:
        _check_ours_to_change(filed)
        try:
            filed.path.unlink(missing_ok=True)
        except OSError as error:
            raise BadInput(f"The replay could not be deleted: {reason(error)}.") from error

    def prune(self) -> None:
        """Delete old runs. What was not recorded here, or cannot be read, is never touched."""
        mark = self._mark()
        room = {False: RECENT_RUNS, True: RECENT_TRIVIAL_RUNS}
        for filed in self.entries():
            header, summary = filed.header, filed.summary
            if not (header and summary) or header.library != mark or filed.in_progress:
                continue
            trivial = header.trivial(summary)
            room[trivial] -= 1
            if room[trivial] < 0 and not (filed.name or filed.kept or filed.best):
                with suppress(OSError):
                    filed.path.unlink()

    def clear_empty(self) -> None:
        """Delete the files of runs that were killed before their first stretch."""
        for path in filter(_never_began, self._paths()):
            delete_if_abandoned(path)

    def own_mark(self) -> str:
        """A random word tells the runs recorded here from a friend's. It is "" if unwritable."""
        if not self._mark():
            with suppress(OSError):
                self.folder.mkdir(parents=True, exist_ok=True)
                with (self.folder / ".library").open("ab") as file:
                    file.write(f"\n{os.urandom(8).hex()}\n".encode())
        return self._mark() or ""

    def new_path(self, header: Header) -> Path:
        return self.folder / f"{_stamp(header)}{SUFFIX}"

    def _paths(self) -> list[Path]:
        try:
            return [path for path in self.folder.iterdir() if path.suffix.casefold() == SUFFIX]
        except OSError:
            return []

    def _mark(self) -> str | None:
        # Two games that start together both append a mark, and then agree on the first.
        try:
            with (self.folder / ".library").open("rb") as file:
                found = re.search(rb"\b[0-9a-f]{16}\b", file.read(4096))
        except OSError:
            return None
        return found[0].decode() if found else None

    def _relabel(self, filed: Filed, kept: bool, name: str) -> Filed:
        _check_ours_to_change(filed)
        if filed.header is None:
            raise BadInput(filed.problem)
        name = plain(name).strip()[:LONGEST_NAME].strip()
        ours = _FILE_NAME.fullmatch(filed.path.stem)
        stem = (ours[1] if ours else _stamp(filed.header)) + ("+kept" if kept else "")
        if name:
            stem += "=" + _UNSAFE.sub(lambda found: f"%{ord(found[0]):02X}", name)
        path = filed.path.with_name(stem + SUFFIX)
        try:
            if path.exists() and not path.samefile(filed.path):
                raise BadInput("Another copy of this replay already has that name.")
            filed.path.rename(path)
        except OSError as error:
            raise BadInput(f"The replay could not be changed: {reason(error)}.") from error
        except UnicodeError as error:
            raise BadInput("This system cannot put those letters in a file's name.") from error
        return filed._replace(path=path, kept=kept, name=name)


def _check_ours_to_change(filed: Filed) -> None:
    if filed.newer:
        raise BadInput(filed.problem)
    if claimed(filed.path):
        raise BadInput("That replay is still being recorded.")


def _stamp(header: Header) -> str:
    level = slug(header.level_id).encode("ascii", "ignore").decode()[:24]
    return f"{header.when:%Y%m%d-%H%M%S}-{level}-{os.urandom(3).hex()}"


def _look_at(path: Path) -> Filed | None:
    try:
        written_unix_s = path.stat().st_mtime
    except OSError:  # another copy of the game has just pruned it
        return None
    ours = _FILE_NAME.fullmatch(path.stem)
    name = plain(unquote(ours[3] or "") if ours else path.stem)
    filed = Filed(path, written_unix_s, None, None, name, kept=bool(ours and ours[2]))
    try:
        header, summary, problem = ends_of(path)
    except NewerReplay as error:
        return filed._replace(problem=str(error), newer=True)
    except BadInput as error:
        problem = str(error)
    else:
        filed = filed._replace(unix_s=header.started_unix_s, header=header, summary=summary)
    if problem and claimed(path):
        return filed._replace(in_progress=True)
    return None if problem and _never_began(path) else filed._replace(problem=problem)


def _never_began(path: Path) -> bool:
    """Whether a file has the name that the game gave it, and holds nothing beyond its opening."""
    ours = _FILE_NAME.fullmatch(path.stem)
    if not ours or ours[2] or ours[3]:
        return False
    with suppress(BadInput, OSError):
        if not (size := path.stat().st_size):
            return True
        with frames.opened(path) as file:
            opening = takewhile(lambda frame: frame.tag in _OPENING, frames.frames(file))
            return any(file.tell() == size for _ in opening)
    return False


def ends_of(path: Path) -> tuple[Header, Summary, str | None]:
    """A replay's header, its summary and any damage found on the way. It raises `BadInput`."""
    with frames.opened(path) as file:
        header = header_in(next(frames.frames(file)))
        if final := frames.final_frame(file):
            with suppress(frames.Damage):
                return *ending_in(final, header), None
    replay = Replay(path)
    return replay.header, replay.summary, replay.damage
