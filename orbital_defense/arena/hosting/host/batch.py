"""A user's pilot in a batch of duels: one instance for it all, or one for each craft of each."""

import sys
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from msgspec import msgpack

from orbital_defense.arena.hosting import wire
from orbital_defense.arena.hosting.host.answers import checked, checked_batch, failure
from orbital_defense.arena.hosting.host.batch_view import BatchView
from orbital_defense.arena.hosting.host.conversions import craft_views
from orbital_defense.arena.hosting.host.loading import Loaded
from orbital_defense.arena.hosting.program import Program
from orbital_defense.arena.hosting.shared_memory import Shared
from orbital_defense.arena.testbed.terms import Terms
from orbital_defense.arena.views import CraftView
from orbital_defense.arrays import Floats, Ints
from orbital_defense.pilots.batch import BatchSight


class _Run(NamedTuple):
    loaded: Loaded
    pilots: list[Any]  # by craft


class BatchCrew:
    def __init__(
        self, bot: Program, loaded: Loaded, order: wire.OpenBatch, progress: Callable[[], object]
    ) -> None:
        self._bot, self._order, self._progress = bot, order, progress
        self._terms = msgpack.decode(order.terms, type=Terms)
        self._shared = Shared(self._terms, bot.side, order.size, order.memory)
        self._whole = loaded.make() if loaded.batched else None
        self._runs: dict[int, _Run] = {}
        self._warned = False

    def obey(self, order: wire.BatchOrder) -> None:
        count = len(order.endings) if isinstance(order, wire.Ended) else order.count
        ids, seeds, sight = self._shared.take(count)
        if isinstance(order, wire.Begin):
            for place in np.flatnonzero(np.equal(sight.ages, 0)).tolist():
                self._begin(int(ids[place]), int(seeds[place]))
        elif isinstance(order, wire.Ended):
            self._finish(ids, sight, order.endings)
        elif self._whole is None:
            self._steer_each(ids, sight, self._shared.thrust(count))
        else:
            view, thrust = self._view(ids, sight), self._shared.thrust(count)
            flying = view.flying.copy()
            rows = checked_batch(self._whole.command_batch(view), flying)[:, : len(thrust)]
            thrust[: rows.shape[1]] = rows.T.reshape(-1, *thrust.shape[1:])
            thrust[rows.shape[1] :] = 0

    def _view(self, ids: Ints, sight: BatchSight) -> BatchView:
        return BatchView(self._terms, sight, ids, self._order.size, len(sight.fuel))

    def _begin(self, run: int, seed: int) -> None:
        loaded = Loaded(self._bot, seed)
        with loaded:
            pilots = [loaded.make() for _ in range(self._terms.craft(self._bot.side))]
        self._runs[run] = _Run(loaded, pilots)
        self._progress()

    def _steer_each(self, ids: Ints, sight: BatchSight, thrust: Floats) -> None:
        thrust[...], axes = 0, self._terms.axes
        live = np.flatnonzero(sight.flying.any(axis=0))
        for place, craft, pilot, view in self._seats(ids, sight, live, every=False):
            for axis, part in enumerate(checked(pilot.command(view), axes).thrust):
                thrust[axis, craft, place] = part
        if not np.abs(thrust).max() < 1e30:  # its square would overflow
            thrust /= np.maximum(np.abs(thrust).max(axis=0), 1)

    def _finish(self, ids: Ints, sight: BatchSight, endings: list[str]) -> None:
        if self._whole is None:
            for place, _, pilot, view in self._seats(ids, sight, np.arange(len(ids)), every=True):
                self._tell(pilot, view, endings[place])
        else:
            self._tell(self._whole, self._view(ids, sight), np.tile(endings, len(sight.fuel)))

    def _tell(self, pilot: Any, view: object, outcome: object) -> None:
        """The result is settled, so an error now is no forfeit."""
        try:
            pilot.finish(view, outcome)
        except Exception as error:
            if not self._warned:
                self._warned, reply = True, failure(error, self._bot.folder)
                print(f"{reply.trace}warning: finish was cut short: {reply.fault}", file=sys.stderr)

    def _seats(
        self, ids: Ints, sight: BatchSight, places: Ints, every: bool
    ) -> Iterator[tuple[int, int, Any, CraftView]]:
        """Each pilot in these encounters, during its run's turn: those flying, or `every` one."""
        views = craft_views(self._terms, sight.take(places), self._order.law, every)
        for place, seen in zip(places.tolist(), views, strict=True):
            run = self._runs[int(ids[place])]
            with run.loaded:
                for craft, view in seen:
                    yield place, craft, run.pilots[craft], view
                    self._progress()
