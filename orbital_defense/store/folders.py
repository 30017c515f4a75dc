"""Where the player's files go, and how to write one without ever leaving half of it."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import BinaryIO

import platformdirs

_APP = "orbital-defense"
_LOCKED_BYTE = 2**31 - 2  # Windows bars reading what is locked, so it is past any file's end


def data_folder() -> Path:
    return _chosen_home() or platformdirs.user_data_path(_APP, appauthor=False)


def config_folder() -> Path:
    return _chosen_home() or platformdirs.user_config_path(_APP, appauthor=False)


def _chosen_home() -> Path | None:
    home = os.environ.get("ORBITAL_DEFENSE_HOME")
    return expanded(home) if home else None


def expanded(path: str | Path) -> Path:
    """With `~` or `~user` filled in. One that names nobody stays as it was written."""
    try:
        return Path(path).expanduser()
    except (RuntimeError, ValueError):
        return Path(path)


@contextmanager
def drafted(path: Path) -> Iterator[Path]:
    """A name to write to, with `path`'s suffix. It becomes `path` only if the block succeeds."""
    if not path.parent.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".draft-{os.urandom(6).hex()}{path.suffix}")
    draft.touch(exist_ok=False)
    try:
        yield draft
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def write_atomically(path: Path, content: bytes) -> None:
    """Afterwards `path` holds all of the old content or all of the new, whatever happens."""
    with drafted(path) as draft:
        draft.write_bytes(content)


def set_aside(path: Path, label: str) -> Path:
    """Rename a file to the first free `NAME.LABEL-N.SUFFIX`, and return that."""
    names = (path.with_suffix(f".{label}-{number}{path.suffix}") for number in count(1))
    return path.rename(next(name for name in names if not name.exists()))


def claim(file: BinaryIO) -> bool:
    """Mark an open file as being written until it is closed. False if it already is."""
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
    """False only if another holds it: a file system with no locks is still worth writing to."""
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
