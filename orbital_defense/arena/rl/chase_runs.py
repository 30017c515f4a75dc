"""Which of `duel`'s runs each episode of `OrbitalChase-v0` is."""

from collections.abc import Sequence

import numpy as np

from orbital_defense.arena.testbed.options import whole
from orbital_defense.arena.testbed.starts import Runs, Starts, starts_from
from orbital_defense.arena.testbed.terms import Terms
from orbital_defense.arrays import Ints
from orbital_defense.errors import BadInput

_AHEAD = 256  # starts made at once, since making one costs nearly as much


class RunQueue:
    def __init__(
        self,
        terms: Terms,
        count: int,
        seed: int | Sequence[int | None] | None,
        chance: np.random.Generator,
    ) -> None:
        """One seed is shared by `count` environments. `chance` draws those that are None."""
        listed = isinstance(seed, list | tuple | np.ndarray)
        seeds: list[object] = list(seed) if listed else [seed]  # type: ignore[arg-type]
        if listed and len(seeds) != count:
            raise BadInput(f"a list of seeds needs one for each of {count}, not {len(seeds)}")
        seeds = [chance.integers(2**63) if each is None else each for each in seeds]
        self._runs = [Runs(whole(0, 2**64 - 1, "seed", each)) for each in seeds]
        self._terms, self._taken = terms, np.zeros(len(seeds), np.intp)
        self._ready: Starts | None = None
        self._ahead = min(_AHEAD, 4 * count)

    def take(self, which: Ints) -> tuple[Starts, Ints]:
        """The next starts for these environments, and their runs' numbers."""
        count = len(which)
        if len(self._runs) > 1:
            draws = np.vstack([self._runs[index].draw(1) for index in which.tolist()])
            self._taken[which] += 1
            return starts_from(self._terms, draws), self._taken[which] - 1
        if self._ready is None or len(self._ready.seeds) < count:
            more = starts_from(self._terms, self._runs[0].draw(count + self._ahead))
            if self._ready is not None:
                pairs = zip(self._ready, more, strict=True)
                more = Starts._make(np.concatenate(pair, axis=-1) for pair in pairs)
            self._ready = more
        starts, self._ready = self._ready.take(slice(count)), self._ready.take(slice(count, None))
        self._taken += count
        return starts, self._taken[0] - count + np.arange(count)
