"""A replay's frames are appended to its file, so that whatever was written will play."""

import os
import stat
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

import msgspec

from orbital_defense.errors import BadInput
from orbital_defense.game.tally import Summary
from orbital_defense.store.folders import claim, reason
from orbital_defense.store.replay import frames
from orbital_defense.store.replay.header import Closing, Header
from orbital_defense.text import plain


def opening(header: Header, level: msgspec.Struct | dict[str, object]) -> bytes:
    return (
        frames.PREAMBLE
        + frames.framed(frames.HEADER, msgspec.msgpack.encode(header))
        + frames.framed(frames.LEVEL, frames.squeezed(level))
    )


def closing(summary: Summary, speed: float = 1.0) -> bytes:
    return frames.framed(frames.END, msgspec.msgpack.encode(Closing(summary, speed)))


class ReplayFile:
    """A replay being written. It never raises: after a failure it stops, and `trouble` says why.

    It replaces an older replay at `path` once it has a stretch to put there, and never replaces
    another kind of file.
    """

    def __init__(self, path: Path, shown: Path | None = None) -> None:
        """`shown` is the place that `trouble` names, if that is not `path`."""
        self.path, self._shown = path, shown or path
        self.trouble: str | None = None
        self.playable = False
        self._file: BinaryIO | None = None
        self._size = 0
        self._ours = False  # the file is a regular one, and is now empty or holds this replay
        self._opening = b""  # held back while the file still holds an older replay
        self._replacing = False

    def open(self) -> None:
        try:
            if not self.path.parent.exists():
                self.path.parent.mkdir(parents=True, exist_ok=True)
            file = self._file = self.path.open("a+b", buffering=0)
            if stat.S_ISREG(os.fstat(file.fileno()).st_mode):
                self._take_over(file)
        except OSError as error:
            self.fail(reason(error))
        except BadInput as error:
            self.fail(f"{error}, so it was left as it is")

    def _take_over(self, file: BinaryIO) -> None:
        if not claim(file):
            raise BadInput("another copy of the game is writing to the file")
        file.seek(0)
        if preamble := file.read(len(frames.PREAMBLE)):
            frames.check_preamble(preamble, "the file")
        self._replacing, self._ours = bool(preamble), not preamble

    def append(self, content: bytes) -> None:
        if self._file is None:
            return
        if self._size + len(content) > frames.LARGEST_FILE:
            self.fail(f"a replay holds at most {frames.LARGEST_FILE >> 20} MiB")
            return
        if self._replacing and not self._size:
            self._opening, self._size = content, len(content)
            return
        try:
            rest = memoryview(self._opening + content)
            if self._replacing:
                self._file.truncate(0)
                self._opening, self._replacing, self._ours = b"", False, True
            while rest:
                rest = rest[self._file.write(rest) :]
        except OSError as error:
            self.fail(reason(error))
        else:
            self.playable = self._size > 0  # the first write is only the opening
            self._size += len(content)

    def fail(self, why: str) -> None:
        what = "The rest of the replay" if self.playable else "The replay"
        self.trouble = self.trouble or plain(f"{what} could not be saved to {self._shown}: {why}.")
        self.close()

    def close(self) -> None:
        file, self._file = self._file, None
        if file is None:
            return
        with suppress(OSError), file:
            if self._ours:
                os.fsync(file.fileno())
        if self._ours and not self.playable:
            self.discard()

    def discard(self) -> None:
        self.playable = False
        self.close()
        if self._ours:
            self._ours = False
            with suppress(OSError):
                self.path.unlink()
