"""A user's pilot in a batch of duels: one instance for it all, or one for each craft of each.

A batch becomes views of craft, and a view a batch, so either kind of pilot flies anywhere.
"""

import math
import sys
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from msgspec import msgpack

from orbital_defense.arena.hosting import wire
from orbital_defense.arena.hosting.host.answers import checked, checked_batch, failure
from orbital_defense.arena.hosting.host.batch_view import BatchView
from orbital_defense.arena.hosting.host.loading import Loaded
from orbital_defense.arena.hosting.program import Program
from orbital_defense.arena.hosting.shared_memory import Shared
from orbital_defense.arena.testbed.terms import Terms
from orbital_defense.arena.views import SLOT_ID, AttackerView, CraftView, DefenderView, Track
from orbital_defense.arrays import Floats, Ints
from orbital_defense.game import tuning
from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.game.command import Command
from orbital_defense.game.level import DefenderTable
from orbital_defense.orbit import transition
from orbital_defense.orbit.earth import EARTH_RADIUS, MU
from orbital_defense.pilots.batch import BatchSight

_DEFENDER, _WARD = 0, 1  # their ids, as in a match with one defender
_AT_REST = (0.0,) * 6
_SLOT = Track(SLOT_ID, "slot", _AT_REST, tuning.RINGS[0])
_NOBODY = Track(0, "attacker", (0.0, tuning.ENTRY_RANGE, 0.0, 0.0, 0.0, 0.0), 0.0)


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


def craft_views(
    terms: Terms, sight: BatchSight, law: str, every: bool
) -> Iterator[list[tuple[int, CraftView]]]:
    """For each encounter, each craft of this side that is flying, or `every` one, with its view."""
    attacking, guarded, n = sight.side == "attacker", terms.task == "guard", terms.n
    own = sight.own
    # Each attacker has its own belief about the defender.
    defenders, attackers = (own - sight.relative, own) if attacking else (own, own + sight.relative)
    fuels = (sight.foe_fuel, sight.fuel) if attacking else (sight.fuel, sight.foe_fuel)
    scale = terms.radius / tuning.HIT_RADIUS  # so that a capture is still a touch
    large, small = scale * tuning.DEFENDER_RADIUS, scale * tuning.ATTACKER_RADIUS
    ward = Track(_WARD, "ward", _AT_REST, large, hull=1, harmless=True) if guarded else None
    prey, first = (_WARD, _WARD + 1) if guarded else (_DEFENDER, 1)
    accels, hull, last_tick = (
        (terms.accel("defender"), terms.accel("attacker")),
        DefenderTable().hull,
        terms.last_tick,
    )
    parts = sight.ages, defenders, attackers, *fuels, sight.flying, sight.debris, sight.sun
    for tick, beliefs, states, (fuel,), tanks, flying, pieces, light in zip(
        *(np.transpose(part).tolist() for part in parts), strict=True
    ):
        targets = [
            Track(_DEFENDER, "defender", tuple(state), large, accels[0], fuel, harmless=True)
            for state in beliefs
        ]
        pack = [
            Track(first + craft, "attacker", tuple(state), small, accels[1], tank, law, prey=prey)
            for craft, (state, tank) in enumerate(zip(states, tanks, strict=True))
        ]
        present = [track for track, there in zip(pack, flying, strict=True) if there or every]
        rocks = [
            Track(first + terms.pack + piece, "debris", tuple(state), tuning.SMALL_DEBRIS_RADIUS)
            for piece, state in enumerate(pieces)
        ]
        sun = tuple(light) if terms.task == "shade" else None
        views: list[tuple[int, CraftView]] = []
        for me in present if attacking else targets:
            common = tick, TICK_ORBIT_S, n, me, _SLOT, _nearest(me, rocks), ()
            others, craft = _nearest(me, [x for x in present if x is not me]), me.id - first
            if attacking:
                views.append((craft, AttackerView(*common, targets[craft], others, ward, sun=sun)))
            else:
                gauges = hull, 1.0, 0.0, True, 1.0, 0, last_tick - tick
                views.append((0, DefenderView(*common, others, (), *gauges, ward=ward, sun=sun)))
        yield views


def _nearest(me: Track, tracks: list[Track]) -> tuple[Track, ...]:
    if len(tracks) > 1:
        tracks = sorted(tracks, key=lambda track: math.dist(track.state[:3], me.state[:3]))
    return tuple(tracks)


class BatchOfOne:
    """A batched pilot in a full match, where it flies one craft."""

    def __init__(self, pilot: Any) -> None:
        self._pilot, self._first_tick = pilot, -1
        self._before: dict[int, Floats] = {}  # the foes' states, by id
        if hasattr(pilot, "choose"):
            self.choose = pilot.choose

    def command(self, view: CraftView) -> Command:
        given = self._pilot.command_batch(self._batch(view))
        up, along = checked_batch(given, np.ones(1, bool))[0, :2].tolist()
        return Command((up, along))

    def finish(self, view: CraftView, outcome: str) -> None:
        self._pilot.finish(self._batch(view), np.array([outcome]))

    def _batch(self, view: CraftView) -> BatchView:
        """States are from the slot, or from the ward for an attacker that hunts it."""
        if self._first_tick < 0:
            self._first_tick = view.tick
        ward = view.ward if view.ward and view.me.prey == view.ward.id else None
        origin = np.array((ward or view.slot).state)[:, None, None]
        if isinstance(view, AttackerView):
            ours = pack = (view.me, *view.allies)
            foes: tuple[Track, ...] = (view.defender,)
            defender, flying = view.defender, True
        else:
            foes = pack = view.attackers or (_NOBODY,)
            ours, defender, flying = (view.me,), view.me, bool(view.attackers)
        sight = BatchSight(
            "attacker" if isinstance(view, AttackerView) else "defender",
            np.array([view.tick - self._first_tick]),
            _states(ours) - origin,
            np.array([[track.fuel] for track in ours]),
            _states(pack) - _states((defender,)),
            np.broadcast_to(self._accels(view.n, foes), (3, len(pack), 1)),
            np.array([[track.fuel] for track in foes]),
            np.full((len(pack), 1), flying),
            _states(view.debris) - origin,
            np.zeros((3, 1)),
        )
        terms = Terms(
            pack[0].max_accel / tuning.DEFENDER_ACCEL,
            pack[0].fuel,
            defender.fuel,
            range_m=tuning.ENTRY_RANGE,
            limit_play_s=math.inf,
            task="guard" if ward else "capture",
            pack=len(pack),
            debris=len(view.debris),
            altitude_km=((MU / view.n**2) ** (1 / 3) - EARTH_RADIUS) / 1000,
        )
        batch = BatchView(terms, sight, np.zeros(1, np.intp), 1, 1)
        batch.flying = np.ones(1, bool)  # even with nobody to run from
        return batch

    def _accels(self, n: float, foes: tuple[Track, ...]) -> Floats:
        """The foes' thrust over the last tick, judged from how they moved."""
        (phi, gamma), accels = transition(n, TICK_ORBIT_S), np.zeros((3, len(foes), 1))
        before, self._before = self._before, {foe.id: np.array(foe.state) for foe in foes}
        for place, foe in enumerate(foes):
            if foe.id in before and foe is not _NOBODY:
                pushed = self._before[foe.id] - phi @ before[foe.id]
                accels[:, place, 0] = np.linalg.solve(gamma[3:], pushed[3:])
        return accels


def _states(tracks: tuple[Track, ...]) -> Floats:
    return np.array([track.state for track in tracks]).reshape(-1, 6).T[..., None]
