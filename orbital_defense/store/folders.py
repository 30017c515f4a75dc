"""Where the player's files go, how to write one without leaving half of it, and what went wrong."""

import os
import re
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from itertools import count
from pathlib import Path
from typing import BinaryIO

import platformdirs

from orbital_defense.text import plain

_APP = "orbital-defense"
_LOCKED_BYTE = 2**31 - 2  # Windows bars reading what is locked, so it is past any file's end
_DRAFT = re.compile(r"\.draft-[0-9a-f]{12}(\.\w+)?")
_CLAIMED_WITHIN_WALL_S = 2.0  # of a file's creation


def data_folder() -> Path:
    return _chosen_home() or platformdirs.user_data_path(_APP, appauthor=False)


def config_folder() -> Path:
    return _chosen_home() or platformdirs.user_config_path(_APP, appauthor=False)


def _chosen_home() -> Path | None:
    home = os.environ.get("ORBITAL_DEFENSE_HOME")
    return expanded(home) if home else None


def expanded(path: str | Path) -> Path:
    """The path with `~` or `~user` filled in. A name that is nobody's stays as it was written."""
    try:
        return Path(path).expanduser()
    except (RuntimeError, ValueError):
        return Path(path)


@contextmanager
def scratch(folder: Path, suffix: str) -> Iterator[tuple[Path, BinaryIO]]:
    """A hidden file that lasts as long as the block. After a kill, `clear_drafts` deletes it."""
    if not folder.exists():
        folder.mkdir(parents=True, exist_ok=True)
    _clear_drafts_once(folder)
    draft = folder / f".draft-{os.urandom(6).hex()}{suffix}"
    try:
        with draft.open("xb") as file:
            claim(file)
            yield draft, file
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def drafted(path: Path, *, replace: bool = True) -> Iterator[Path]:
    """A name to write to, with `path`'s suffix. It becomes `path` only if the block succeeds.

    Without `replace`, a file that has appeared at `path` meanwhile is the one that stays.
    """
    with scratch(path.parent, path.suffix) as (draft, file):
        yield draft
        os.fsync(file.fileno())
        if sys.platform == "win32":  # it cannot rename an open file
            file.close()
        if not replace:
            with suppress(OSError):  # a link never replaces, but not every file system has them
                path.hardlink_to(draft)
        if replace or not path.exists():
            draft.replace(path)


def clear_drafts(folder: Path) -> None:
    """Delete the drafts that killed games have left in a folder."""
    with suppress(OSError):
        for path in folder.iterdir():
            if _DRAFT.fullmatch(path.name):
                delete_if_abandoned(path)


_clear_drafts_once = cache(clear_drafts)  # a sweep writes thousands of files into one folder


def delete_if_abandoned(path: Path) -> None:
    """Delete a file, unless a running game is writing it or has only just created it."""
    with suppress(OSError):
        status = path.stat()
        new = not status.st_size and abs(time.time() - status.st_mtime) < _CLAIMED_WITHIN_WALL_S
        if not (new or claimed(path)):
            path.unlink()


def write_atomically(path: Path, content: bytes) -> None:
    """Afterwards `path` holds all of the old content or all of the new, whatever happens."""
    with drafted(path) as draft:
        draft.write_bytes(content)


def set_aside(path: Path, label: str) -> Path:
    """Rename a file to the first free `NAME.LABEL-N.SUFFIX`, and return that."""
    names = (path.with_suffix(f".{label}-{number}{path.suffix}") for number in count(1))
    return path.rename(next(name for name in names if not name.exists()))


def claim(file: BinaryIO) -> bool:
    """Mark an open file as being written until it closes. Return False if another has done so."""
    # Whoever is only asking `claimed` lets go at once, so a second try tells the two apart.
    for wait_s in (0.05, 0):
        if _lock(file, exclusive=True):
            return True
        time.sleep(wait_s)
    return False


def claimed(path: Path) -> bool:
    """Whether a running game is writing this file. A game that was killed is not."""
    try:
        if not path.is_file():
            return False
        with path.open("rb") as file:
            return not _lock(file, exclusive=False)
    except OSError:
        return False


def _lock(file: BinaryIO, exclusive: bool) -> bool:
    """Lock a file. The answer is False only if another holds the lock, since a file system with
    no locks is still worth writing to."""
    if sys.platform == "win32":
        import msvcrt

        place = file.tell()
        os.lseek(file.fileno(), _LOCKED_BYTE, os.SEEK_SET)
        try:
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
            if not exclusive:  # it has no shared locks
                msvcrt.locking(file.fileno(), msvcrt.LK_UNLCK, 1)
        except OSError as error:
            return not isinstance(error, PermissionError)
        finally:
            os.lseek(file.fileno(), place, os.SEEK_SET)
    else:
        import fcntl

        try:
            fcntl.flock(file, (fcntl.LOCK_EX if exclusive else fcntl.LOCK_SH) | fcntl.LOCK_NB)
        except OSError as error:
            return not isinstance(error, BlockingIOError)
    return True


def reason(error: OSError) -> str:
    if isinstance(error, FileNotFoundError):  # Windows has several wordings
        return "no such file or directory"
    return (error.strerror or str(error)).lower()


class Troubles:
    """Each notice is shown once. The disk's thread adds them, and the window's takes them."""

    def __init__(self) -> None:
        self._shown: dict[str, bool] = {}

    def say(self, notice: str) -> None:
        self._shown.setdefault(plain(notice), False)

    def take(self) -> str | None:
        notice = next((x for x, shown in list(self._shown.items()) if not shown), None)
        if notice:
            self._shown[notice] = True
        return notice
