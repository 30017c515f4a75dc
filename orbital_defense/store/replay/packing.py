"""From a match's ticks to a stretch's frame.

This runs during play, and seldom enough to find the processor's caches cold. So it holds on to
few arrays, and uses plain Python where a handful of NumPy calls would cost more.
"""

import math
import struct
from collections.abc import Mapping
from operator import sub
from typing import Any, TypeAlias, TypeVar

import msgspec

from orbital_defense.game.bodies import DEFENDER_ID, Body
from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.game.command import COAST, Command, Vector, in_steps
from orbital_defense.game.events import MARKED
from orbital_defense.game.tally import Summary
from orbital_defense.game.view import View
from orbital_defense.pilots.hunter import Mind
from orbital_defense.store.replay import records
from orbital_defense.store.replay.frames import STRETCH, framed, squeezed
from orbital_defense.store.replay.minds import stored_mind
from orbital_defense.store.replay.records import THRUST_STEPS, StoredBody

T = TypeVar("T")
Commands: TypeAlias = Mapping[int, Command]  # by id

_TRACK_TICKS = 20  # between samples of the defender's position

# One slice a tick is the cheapest way to take these fields of a view.
_FROM, _UNTIL = View._fields.index("heat"), len(View._fields)


class Packer:
    """Gathers one stretch, from its keyframe on."""

    def __init__(self, keyframe: View) -> None:
        self.last = self._first = self._before = keyframe
        self.minds: dict[int, Mapping[int, Mind]] = {}  # by tick
        self._gauges = list[Any](keyframe[_FROM:_UNTIL])
        self._commands: list[Commands] = []
        self._turns: list[tuple[View, View]] = []  # either side of the last tick of each leg
        self._track: list[float] = [] if keyframe.tick else [*_sample(keyframe)]

    @property
    def ticks(self) -> int:
        return len(self._commands)

    def add(self, view: View, commands: Commands) -> None:
        before = self._before = self.last
        self.last = view
        self._gauges += view[_FROM:_UNTIL]
        self._commands.append(commands)
        if view.events or view.roster is not before.roster:
            self._turns.append((before, view))
        if not view.tick % _TRACK_TICKS:
            self._track += _sample(view)

    def frame(self, summary: Summary) -> bytes:
        first, last = self._first, self.last
        start, turns, track = first.tick, self._turns, self._track
        if self._commands and not (turns and turns[-1][1] is last):
            turns = [*turns, (self._before, last)]
        if last.tick % _TRACK_TICKS:
            track = [*track, *_sample(last)]

        legs, row = [], 0
        for before, after in turns:
            legs.append(_leg(before, after, self._commands[row : after.tick - start]))
            row = after.tick - start
        eventful = [after for _, after in turns]
        events = [
            records.StoredEvent(view.tick - start, x.what, StoredBody(*x.body), x.state, x.points)
            for view in (eventful if start else (first, *eventful))
            for x in view.events
        ]
        width = _UNTIL - _FROM
        columns = [tuple(self._gauges[column::width]) for column in range(width)]
        heat, hull, grace, battery, link, score, beams, inbound = columns[:8]
        shielded, bursts, recharge, chain, chain_ticks, rescue_ticks = columns[8:14]
        offers, picks, forks, run, rounds = columns[16:]
        conditions = {first.tick: first.conditions} if first.run else {}
        conditions |= {b.tick: b.conditions for a, b in turns if b.conditions is not a.conditions}
        stretch = records.Stretch(
            keyframe=_arrivals(first, 0, [], []),
            slot=tuple(first.slot.tolist()),
            legs=legs,
            hull=hull,
            grace_ticks=grace,
            battery=battery,
            link=link,
            score=score,
            heat=heat,
            beams=[
                records.StoredBeam(row, beam.reach, beam.target, beam.locked)
                for row, beam in enumerate(beams)
                if beam
            ],
            triggers=[
                records.StoredTrigger(row, command.aim, command.lock)
                for row, given in enumerate(self._commands, 1)
                if (command := given[DEFENDER_ID]).aim or command.lock
            ],
            events=events,
            inbound={
                row: [records.StoredInbound(*one) for one in warned]
                for row, warned in enumerate(inbound)
                if not row or warned is not inbound[row - 1]
            },
            minds={
                tick - start: {key: stored_mind(mind) for key, mind in minds.items()}
                for tick, minds in self.minds.items()
            },
            summary=summary,
            presses=tuple(
                (row, key)
                for row, given in enumerate(self._commands, 1)
                for key, command in given.items()
                if command.burst
            ),
            bursts=tuple(
                records.StoredBurst(row, key, delta_v)
                for row, fired in enumerate(bursts)
                if row and fired
                for key, delta_v in fired.items()
            ),
            shielded={
                row: sorted(ids)
                for row, ids in enumerate(shielded)
                if not row or ids != shielded[row - 1]
            },
            recharge_ticks=recharge if any(recharge) else (),
            chain=chain if any(chain) else (),
            chain_ticks=chain_ticks if any(chain_ticks) else (),
            rescue_ticks=rescue_ticks if any(rescue_ticks) else (),
            forks=tuple(
                records.StoredFork(row, *fork) for row, some in enumerate(forks) for fork in some
            ),
            conditions={tick - start: given for tick, given in conditions.items()},
            offers=_changes(offers),
            picks=_changes(picks),
            run=_changes(run),
            round=_changes(rounds),
        )
        outline = records.Outline(
            first_tick=start,
            ticks=last.tick - start,
            marks=[(event.row, event.what) for event in events if event.what in MARKED],
            track=struct.pack(f"<{len(track)}f", *track),
            stretch=squeezed(stretch),
        )
        return framed(STRETCH, msgspec.msgpack.encode(outline))


def _changes(column: tuple[T, ...]) -> dict[int, T]:
    if not any(column):
        return {}
    return {row: x for row, x in enumerate(column) if not row or x is not column[row - 1]}


def _sample(view: View) -> tuple[float, ...]:
    own, slot = view.states.item, view.slot.item
    return view.tick, own(0, 0), own(0, 1), slot(0), slot(1), view.fuel[DEFENDER_ID]


def _arrivals(view: View, row: int, gone: list[int], altered: list[StoredBody]) -> records.Change:
    """The change that adds the bodies from this row on."""
    added = [StoredBody(*body) for body in view.roster.bodies[row:]]
    states = view.states[row:].T.astype("<f8", copy=False).tobytes() if added else b""
    return records.Change(gone, altered, added, states, dict(view.fuel))


def _change(before: View, after: View) -> records.Change:
    old, new = before.roster, after.roster
    if new is old:
        return _arrivals(after, len(new.bodies), [], [])
    gone = sorted(old.row.keys() - new.row.keys())
    kept = len(old.bodies) - len(gone)
    altered = [StoredBody(*x) for x in new.bodies[:kept] if x is not old.bodies[old.row[x.id]]]
    return _arrivals(after, kept, gone, altered)


def _leg(before: View, after: View, commands: list[Commands]) -> records.Leg:
    """A craft gets the thrust that it asks for until it bursts or runs dry. Either ends a leg."""
    thrust: list[int] = []
    refused: list[int] = []
    for row in before.roster.powered:
        body = before.roster.bodies[row]
        key, fuelled = body.id, before.fuel[body.id] > 0
        asked = [given.get(key, COAST).thrust for given in commands]
        final = _final_thrust(body, asked[-1], before, after)
        for parts, last in zip(zip(*asked, strict=True), final, strict=True):
            wanted = [math.floor(part * THRUST_STEPS) for part in parts]
            applied = wanted[:-1] if fuelled else [0] * (len(wanted) - 1)
            applied.append(round(last * THRUST_STEPS))
            if applied != wanted:
                refused += [0] * (len(thrust) - len(refused))
                refused += map(sub, wanted, applied)
            thrust += map(sub, applied, [0, *applied])
    return records.Leg(
        len(commands),
        _int16(thrust),
        _int16(refused).ljust(2 * len(thrust), b"\0") if refused else b"",
        _change(before, after),
    )


def _int16(numbers: list[int]) -> bytes:
    return struct.pack(f"<{len(numbers)}h", *numbers)


def _final_thrust(body: Body, asked: Vector, before: View, after: View) -> Vector:
    """What a craft got in a leg's last tick. No view shows it for one that the tick destroyed."""
    if body.id in after.bursts:
        return 0.0, 0.0
    if (row := after.roster.row.get(body.id)) is not None:
        up, along = after.accels.item(row, 0), after.accels.item(row, 1)
        return up / body.max_accel, along / body.max_accel
    fuel, burn = before.fuel[body.id], math.hypot(*asked) * body.max_accel * TICK_ORBIT_S
    return in_steps(asked[0] * fuel / burn, asked[1] * fuel / burn) if burn > fuel else asked
