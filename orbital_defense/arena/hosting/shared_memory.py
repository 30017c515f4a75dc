"""The memory through which a batch's sight goes to a user's pilot, and its thrust comes back.

A pipe would take longer over a large batch than the whole of its tick does.
"""

import math
import mmap
import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from uuid import uuid4

import numpy as np
from numpy.typing import NDArray

from orbital_defense.arena.testbed.starts import Seeds
from orbital_defense.arena.testbed.terms import Terms, other
from orbital_defense.arrays import Floats, Ints
from orbital_defense.pilots.batch import BatchSight, Side


class Shared:
    def __init__(self, terms: Terms, side: Side, size: int, name: str) -> None:
        """Both ends give the same `name`, which is from `new_name`."""
        own, foes, pack = terms.craft(side), terms.craft(other(side)), terms.pack
        self._side = side
        # Each has the encounter as one more axis, and takes eight bytes a number or less.
        self._parts: list[tuple[tuple[int, ...], type]] = [
            ((terms.axes, own), float),  # thrust
            ((), np.intp),  # ids
            ((), np.uint64),  # seeds
            ((), np.intp),  # ages, and the rest of a `BatchSight`
            *((shape, float) for shape in ((6, own), (own,), (6, pack), (3, pack), (foes,))),
            ((pack,), bool),
            *((shape, float) for shape in ((6, terms.debris), (3,))),
        ]
        length = 8 * size * sum(math.prod(shape) for shape, _ in self._parts)
        if sys.platform == "win32":
            self._memory = mmap.mmap(-1, length, name)
        else:
            with Path(name).open("r+b") as file:
                file.truncate(length)
                self._memory = mmap.mmap(file.fileno(), length)
        self._count = 0

    def thrust(self, count: int) -> Floats:
        """The thrust (axis × craft × encounter), in the memory itself."""
        return self._arrays(count)[0]

    def put(self, ids: Ints, seeds: Seeds, sight: BatchSight) -> None:
        for array, part in zip(self._arrays(len(ids))[1:], (ids, seeds, *sight[1:]), strict=True):
            array[...] = part

    def take(self, count: int) -> tuple[Ints, Seeds, BatchSight]:
        """The ids, the seeds and the sight, as copies that a pilot may keep."""
        ids, seeds, *parts = (array.copy() for array in self._arrays(count)[1:])
        return ids, seeds, BatchSight._make((self._side, *parts))

    def _arrays(self, count: int) -> list[NDArray[Any]]:
        if count != self._count:
            self._count, self._laid_out, offset = count, [], 0
            for shape, kind in self._parts:
                array: NDArray[Any] = np.ndarray((*shape, count), kind, self._memory, offset)
                self._laid_out.append(array)
                offset += 8 * array.size
        return self._laid_out


@contextmanager
def new_name() -> Iterator[str]:
    """Both ends must open the memory inside this block, which then removes its file."""
    if sys.platform == "win32":
        yield f"orbital-defense-{uuid4().hex}"
        return
    handle, name = tempfile.mkstemp(prefix="orbital-defense-")
    try:
        yield name
    finally:
        os.close(handle)
        Path(name).unlink()
