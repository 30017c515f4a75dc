"""The container: a signature and a version, then frames that each carry their own checksum."""

import stat
import struct
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, NamedTuple, TypeVar

import msgspec

from orbital_defense.errors import BadInput
from orbital_defense.store.folders import reason
from orbital_defense.text import plain

T = TypeVar("T")

SUFFIX = ".odr"
REPLAY_FORMAT = 3
SIGNATURE = b"\x89ODREPLAY\r\n\x1a\n"
PREAMBLE = SIGNATURE + REPLAY_FORMAT.to_bytes(2, "little")

HEADER, LEVEL, STRETCH, END = b"H", b"L", b"S", b"E"

LARGEST_FILE = 512 << 20
LARGEST_FRAME = 4 << 20  # as stored, and again once decompressed
MOST_FRAMES = 60_000  # a day of play has 51,840

_HEAD = struct.Struct("<IIc")  # the CRC-32 of the rest of the frame, the payload's length, the tag
_FOOT = 4  # the last frame ends with its own length, so that it can be found from the file's end


class NewerReplay(BadInput):
    """The file is in a format that this version does not know."""


class Damage(Exception):
    """Part of a file cannot be used. The message is a clause that says why."""


class Frame(NamedTuple):
    tag: bytes
    payload: bytes


def framed(tag: bytes, payload: bytes) -> bytes:
    if tag == END:
        payload += (_HEAD.size + len(payload) + _FOOT).to_bytes(_FOOT, "little")
    return _HEAD.pack(_checksum(tag, payload), len(payload), tag) + payload


def _checksum(tag: bytes, payload: bytes) -> int:
    return zlib.crc32(payload, zlib.crc32(len(payload).to_bytes(4, "little") + tag))


@contextmanager
def opened(path: Path) -> Iterator[BinaryIO]:
    """The file, at its first frame. Any fault that escapes the block becomes a `BadInput`."""
    name = plain(str(path))
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):  # reading a pipe could wait for ever
            raise BadInput(f"{name}: is not a file")
        with path.open("rb") as file:
            check_preamble(file.read(len(PREAMBLE)), f"{name}:")
            if status.st_size > LARGEST_FILE:
                raise BadInput(f"{name}: is larger than a replay can be ({LARGEST_FILE >> 20} MiB)")
            yield file
    except OSError as error:
        raise BadInput(f"{name}: cannot be read: {reason(error)}") from error
    except Damage as damage:
        raise BadInput(f"{name}: is damaged, with nothing left to play: {damage}") from damage


def check_preamble(preamble: bytes, subject: str) -> None:
    """`subject` opens the sentence of a refusal."""
    version = int.from_bytes(preamble[len(SIGNATURE) :], "little")
    if not preamble:
        raise BadInput(f"{subject} is empty")
    if len(preamble) < len(PREAMBLE) or not preamble.startswith(SIGNATURE) or not version:
        raise BadInput(f"{subject} is not an Orbital Defense replay")
    if version > REPLAY_FORMAT:
        raise NewerReplay(
            f"{subject} is in replay format {version}, from a newer Orbital Defense; "
            f"this one reads up to format {REPLAY_FORMAT}"
        )


def frames(file: BinaryIO) -> Iterator[Frame]:
    """Each frame from the file's position, up to the one that ends the replay."""
    for _ in range(MOST_FRAMES):
        frame = _next_frame(file)
        yield frame
        if frame.tag == END:
            return
    raise Damage(f"it has more than {MOST_FRAMES} frames")


def final_frame(file: BinaryIO) -> Frame | None:
    """The frame that ends the replay, if the file ends with one."""
    size = file.seek(-_FOOT, 2) + _FOOT
    file.seek(max(0, size - int.from_bytes(file.read(_FOOT), "little")))
    try:
        frame = _next_frame(file)
    except Damage:
        return None
    return frame if frame.tag == END else None


def _next_frame(file: BinaryIO) -> Frame:
    head = file.read(_HEAD.size)
    if len(head) < _HEAD.size:
        raise Damage("the file is cut short")
    checksum, length, tag = _HEAD.unpack(head)
    if length > LARGEST_FRAME:
        raise Damage(f"a frame claims more than {LARGEST_FRAME >> 20} MiB")
    payload = file.read(length)
    if len(payload) < length:
        raise Damage("the file is cut short")
    if _checksum(tag, payload) != checksum:
        raise Damage("a checksum is wrong")
    return Frame(tag, payload[:-_FOOT] if tag == END else payload)


def squeezed(record: object) -> bytes:
    return deflated(encoded(record))


def encoded(record: object) -> bytes:
    packed = msgspec.msgpack.encode(record)
    if len(packed) > LARGEST_FRAME:
        raise Damage(f"a frame would hold more than {LARGEST_FRAME >> 20} MiB")
    return packed


def deflated(packed: bytes) -> bytes:
    return zlib.compress(packed, 1)


def inflated(payload: bytes) -> bytes:
    stream = zlib.decompressobj()
    try:
        content = stream.decompress(payload, LARGEST_FRAME + 1)
    except zlib.error as error:
        raise Damage("a frame does not decompress") from error
    if len(content) > LARGEST_FRAME:
        raise Damage(f"a frame decompresses to more than {LARGEST_FRAME >> 20} MiB")
    return content


def decoded(content: bytes | msgspec.Raw, kind: type[T]) -> T:
    try:
        return msgspec.msgpack.decode(content, type=kind)
    except (msgspec.DecodeError, ValueError, OverflowError, RecursionError) as error:
        raise Damage(f"a record is not valid ({plain(str(error))[:120]})") from error
