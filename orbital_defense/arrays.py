"""The array types that cross the package's boundaries, and how long arrays are split."""

from functools import cache
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.intp]
Points: TypeAlias = NDArray[np.complex128]  # vectors in a plane
Flags: TypeAlias = NDArray[np.bool_]

_BLOCK = 10_000  # of six-vectors, going in and coming out, this many fit a core's cache


def blocks(count: int, size: int | None = None) -> list[slice]:
    """A long axis in parts, for work that makes several passes over it."""
    size = size or _BLOCK
    return [slice(start, start + size) for start in range(0, count, size)]


@cache
def keep_freed_memory() -> None:
    """Stop glibc handing a tick's temporary arrays back to the system, only to fault them in again.

    It keeps twice as much free memory as the largest block that it has seen freed, up to 32 MB.
    This one is never touched, so it costs nothing.
    """
    np.empty(31 * 2**20, np.uint8)
