"""From a match's ticks to a stretch's frame.

This runs during play, and seldom enough to find the processor's caches cold. So it holds on to
few arrays, and makes few calls of NumPy.
"""

import math
import struct
from collections.abc import Callable, Mapping
from functools import lru_cache, partial
from itertools import chain
from operator import attrgetter
from typing import Any, TypeAlias

import msgspec
import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.game.bodies import Body
from orbital_defense.game.command import COAST, Command, Vector
from orbital_defense.game.events import MARKED
from orbital_defense.game.tally import Summary
from orbital_defense.game.view import RECORDED, DefenderState, View
from orbital_defense.pilots.hunter import Mind
from orbital_defense.store.replay import records
from orbital_defense.store.replay.columns import column, packed
from orbital_defense.store.replay.frames import STRETCH, deflated, encoded, framed
from orbital_defense.store.replay.header import Header
from orbital_defense.store.replay.minds import stored_mind
from orbital_defense.store.replay.records import THRUST_STEPS, Columns, StoredBody, Trigger

Commands: TypeAlias = Mapping[int, Command]  # by id
Thrusts: TypeAlias = Mapping[int, Vector]  # by id
LateFrame: TypeAlias = Callable[[], bytes]  # which any thread may finish, by compressing it

_TRACK_TICKS = 20  # between samples of the first defender's position
_CROWD = 50  # bodies
_KEPT = attrgetter("defenders", "rules", *RECORDED)
_BODY_DEFAULTS = Body._field_defaults


class Packer:
    """Gathers one stretch, from its keyframe on. What the header gives is not stored again."""

    def __init__(self, keyframe: View, header: Header) -> None:
        self.last = self._first = self._before = keyframe
        self.minds: dict[int, Mapping[int, Mind]] = {}  # by tick
        self._header = header
        self._kept = [_KEPT(keyframe)]
        self._commands: list[Commands] = []  # the defenders', and any with a burst
        self._asked: list[list[float]] = []  # each craft's thrust, in the order of their rows
        self._legs: list[records.Leg] = []  # those that are packed so far
        self._keyframe: records.Change | None = None
        self._overruled: dict[int, Thrusts] = {}  # by tick
        self._turns: list[tuple[View, View]] = []  # either side of the last tick of each leg
        self._track: list[float] = [] if keyframe.tick else [*_sample(keyframe)]

    @property
    def ticks(self) -> int:
        return len(self._commands)

    def add(self, view: View, commands: Commands, overruled: Thrusts) -> None:
        """`overruled` holds the thrust of each craft that did not get what it asked for."""
        before = self._before = self.last
        self.last = view
        self._kept.append(_KEPT(view))
        # A swarm's commands, kept whole, would call the garbage collector every few ticks.
        seats, asked = before.roster.seats, before.roster.powered_ids
        self._commands.append({key: x for key, x in commands.items() if key < seats or x.burst})
        self._asked.append([part for key in asked for part in commands.get(key, COAST).thrust])
        if overruled:
            self._overruled[view.tick] = overruled
        if view.events or view.roster is not before.roster:
            self._turns.append((before, view))
        elif len(view.roster.bodies) > _CROWD:  # packed all at once, a crowd would cost a frame
            if self._keyframe:
                self._pack_legs()
            else:
                self._keyframe = _change(None, self._first)
        if not view.tick % _TRACK_TICKS:
            self._track += _sample(view)

    def frame(self, summary: Summary) -> LateFrame:
        first, last = self._first, self.last
        start, turns, track = first.tick, self._turns, self._track
        if self._commands and not (turns and turns[-1][1] is last):
            turns.append((self._before, last))
        self._pack_legs()
        if last.tick % _TRACK_TICKS:
            track = [*track, *_sample(last)]

        eventful = [after for _, after in turns]
        events = [
            records.StoredEvent(
                view.tick - start, x.what, _stored(x.body), x.state, x.points, x.seat
            )
            for view in (eventful if start else (first, *eventful))
            for x in view.events
        ]
        defenders, rules, *world = zip(*self._kept, strict=True)
        stretch = records.Stretch(
            keyframe=self._keyframe or _change(None, first),
            legs=self._legs,
            summary=summary,
            world=packed(zip(RECORDED, world, strict=True), self._header.world_defaults()),
            defenders=[
                self._defender(*seated) for seated in enumerate(zip(*defenders, strict=True))
            ],
            rules={name: column([states[name] for states in rules]) for name in first.rules},
            slot=tuple(first.slot.tolist()) if first.slot.any() else None,
            events=events,
            presses=[
                (row, key)
                for row, given in enumerate(self._commands, 1)
                for key, command in given.items()
                if command.burst
            ],
            minds={
                tick - start: {key: stored_mind(mind) for key, mind in minds.items()}
                for tick, minds in self.minds.items()
            },
        )
        outline = partial(
            records.Outline,
            first_tick=start,
            ticks=last.tick - start,
            marks=[(event.row, event.what) for event in events if event.what in MARKED],
            track=struct.pack(f"<{len(track)}f", *track),
        )
        return partial(_sealed, outline, encoded(stretch))

    def _defender(self, seat: int, states: tuple[DefenderState, ...]) -> Columns:
        fields = dict(zip(DefenderState._fields, zip(*states, strict=True), strict=True))
        commands = [COAST, *[given.get(seat, COAST) for given in self._commands]]
        inputs = dict(zip(Command._fields, zip(*commands, strict=True), strict=True))
        fields |= {name: inputs[name] for name in Trigger._fields}
        return packed(fields.items(), self._header.defender_defaults(seat))

    def _pack_legs(self) -> None:
        for before, after in self._turns[len(self._legs) :]:
            self._legs.append(self._leg(sum(leg.ticks for leg in self._legs), before, after))

    def _leg(self, first: int, before: View, after: View) -> records.Leg:
        """The leg that starts at the row `first`."""
        asked, ids = self._asked[first : after.tick - self._first.tick], before.roster.powered_ids
        parts = np.fromiter(chain.from_iterable(asked), float)
        wanted = np.floor(parts * THRUST_STEPS).astype("<i2").reshape(len(asked), -1, 2)
        applied, start = wanted.copy(), self._first.tick + first
        for tick, got in self._overruled.items():
            for key, thrust in got.items() if start < tick <= after.tick else ():
                applied[tick - start - 1, ids.index(key)] = [
                    math.floor(part * THRUST_STEPS) for part in thrust
                ]
        refused = (wanted - applied).transpose(1, 2, 0).tobytes() if self._overruled else b""
        applied[1:] = applied[1:] - applied[:-1]
        return records.Leg(
            len(asked),
            applied.transpose(1, 2, 0).tobytes(),
            _change(before, after),
            refused if refused.strip(b"\0") else b"",
        )


def _sealed(outline: Callable[..., records.Outline], stretch: bytes) -> bytes:
    return framed(STRETCH, msgspec.msgpack.encode(outline(stretch=deflated(stretch))))


def _sample(view: View) -> tuple[float, ...]:
    own, slot = view.states.item, view.slot.item
    return view.tick, own(0, 0), own(0, 1), slot(0), slot(1), view.fuel[0]


@lru_cache(maxsize=1024)
def _stored(body: Body) -> StoredBody:
    fields: dict[str, Any] = body._asdict()
    return StoredBody(
        **{name: x for name, x in fields.items() if x != _BODY_DEFAULTS.get(name, ...)}
    )


def _change(before: View | None, after: View) -> records.Change:
    """With nothing before, it is a keyframe."""
    change, new = records.Change(dict(after.fuel)), after.roster
    if before and before.roster is new:
        return change
    kept = 0
    if before:
        old = before.roster
        change.gone = sorted(old.row.keys() - new.row.keys())
        kept = len(old.bodies) - len(change.gone)
        rows = [i for i, x in enumerate(new.bodies[:kept]) if x is not old.bodies[old.row[x.id]]]
        change.altered = [_stored(new.bodies[row]) for row in rows]
        change.moved = _float64(after.states[rows]) if rows else b""
    if kept < len(new.bodies):
        change.added = [_stored(body) for body in new.bodies[kept:]]
        change.states = _float64(after.states[kept:])
    return change


def _float64(states: Floats) -> bytes:
    return states.T.astype("<f8", copy=False).tobytes()
