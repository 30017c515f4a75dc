"""From a stretch of views to its frame. It runs during play, so it works on whole columns."""

import math
from collections.abc import Mapping, Sequence
from typing import TypeAlias

import msgspec
import numpy as np

from orbital_defense.game.bodies import DEFENDER_ID, Body
from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.game.command import COAST, Command, Vector, in_steps
from orbital_defense.game.events import Happening
from orbital_defense.game.tally import Summary
from orbital_defense.game.view import View
from orbital_defense.pilots.hunter import Mind
from orbital_defense.store.replay import records
from orbital_defense.store.replay.frames import STRETCH, framed, squeezed
from orbital_defense.store.replay.minds import stored_mind
from orbital_defense.store.replay.records import SAMPLE_TICKS, THRUST_STEPS

Commands: TypeAlias = Mapping[int, Command]  # by id

MARKED = frozenset(
    (Happening.HIT, Happening.KILL, Happening.LURE, Happening.REFUEL, Happening.DOCK)
)


def packed(
    views: Sequence[View],
    commands: Sequence[Commands],
    minds: Mapping[int, Mapping[int, Mind]],
    summary: Summary,
) -> bytes:
    """`commands[i]` led from `views[i]` to the next view, and `minds` is by index in `views`."""
    first = views[0]
    column = dict(zip(View._fields, zip(*views, strict=True), strict=True))
    rosters, happenings, inbound = column["roster"], column["events"], column["inbound"]
    last = len(commands)
    ends = [
        row
        for row in range(1, last + 1)
        if happenings[row] or rosters[row] is not rosters[row - 1] or row == last
    ]
    events = [
        records.StoredEvent(row, event.what, _stored(event.body), event.state, event.points)
        for row in (ends if first.tick else (0, *ends))
        for event in happenings[row]
    ]
    stretch = records.Stretch(
        keyframe=_keyframe(first),
        slot=tuple(first.slot.tolist()),
        legs=[
            _leg(views[start : end + 1], commands[start:end])
            for start, end in zip((0, *ends), ends, strict=False)
        ],
        hull=column["hull"],
        grace_ticks=column["grace_ticks"],
        battery=column["battery"],
        link=column["link"],
        score=column["score"],
        heat=column["heat"],
        beams=[
            records.StoredBeam(row, beam.reach, beam.target, beam.locked)
            for row, beam in enumerate(column["beam"])
            if beam
        ],
        triggers=[
            records.StoredTrigger(row, command.aim, command.lock)
            for row, given in enumerate(commands, 1)
            if (command := given[DEFENDER_ID]).aim or command.lock
        ],
        events=events,
        inbound={
            row: [records.StoredInbound(one.law, one.position, one.tick) for one in warned]
            for row, warned in enumerate(inbound)
            if not row or warned is not inbound[row - 1]
        },
        minds={
            row: {key: stored_mind(mind) for key, mind in sample.items()}
            for row, sample in minds.items()
        },
        summary=summary,
    )
    marks = [(event.row, event.what) for event in events if event.what in MARKED]
    outline = records.Outline(first.tick, last, marks, _track(views), squeezed(stretch))
    return framed(STRETCH, msgspec.msgpack.encode(outline))


def _stored(body: Body) -> records.StoredBody:
    return records.StoredBody(*body)


def _keyframe(view: View) -> records.Change:
    bodies = [records.StoredBody(*body) for body in view.roster.bodies]
    return records.Change([], [], bodies, view.states.T.astype("<f8").tobytes(), dict(view.fuel))


def _change(before: View, after: View) -> records.Change:
    old, new = before.roster, after.roster
    if new is old:
        return records.Change([], [], [], b"", dict(after.fuel))
    gone = sorted(old.row.keys() - new.row.keys())
    kept = len(old.bodies) - len(gone)
    return records.Change(
        gone,
        [_stored(body) for body in new.bodies[:kept] if body is not old.bodies[old.row[body.id]]],
        [_stored(body) for body in new.bodies[kept:]],
        after.states[kept:].T.astype("<f8").tobytes(),
        dict(after.fuel),
    )


def _leg(views: Sequence[View], commands: Sequence[Commands]) -> records.Leg:
    before, after = views[-2], views[-1]
    roster, ticks = before.roster, len(commands)
    craft = [roster.bodies[row] for row in roster.powered]
    asked: list[float] = []
    for body in craft:
        key = body.id
        for given in commands:
            asked += given.get(key, COAST).thrust
    commanded = np.array(asked).reshape(len(craft), ticks, 2)

    # The last tick's accelerations are in the rows of the roster that followed it.
    final = np.zeros(before.accels.shape)
    for row, body in zip(roster.powered, craft, strict=True):
        if body.id in after.roster.row:
            final[row] = after.accels[after.roster.row[body.id]]
        else:
            final[row, :2] = _last_gasp(body, commands[-1].get(body.id, COAST), before)
    accels = np.concatenate([*(view.accels for view in views[1:-1]), final]).reshape(ticks, -1, 3)
    limits = np.array([body.max_accel / THRUST_STEPS for body in craft])[:, None, None]
    applied = np.rint(accels.take(roster.powered, axis=1)[..., :2].transpose(1, 2, 0) / limits)

    refused = commanded.transpose(0, 2, 1) * THRUST_STEPS - applied
    steps = applied.astype("<i2")
    steps[..., 1:] -= steps[..., :-1].copy()
    return records.Leg(
        ticks,
        steps.tobytes(),
        refused.astype("<i2").tobytes() if refused.any() else b"",
        _change(before, after),
    )


def _last_gasp(body: Body, command: Command, before: View) -> Vector:
    """A craft's acceleration in the tick that destroyed it, which no view shows."""
    up, along = command.thrust
    fuel, burn = before.fuel[body.id], math.hypot(up, along) * body.max_accel * TICK_ORBIT_S
    if burn > fuel:
        up, along = in_steps(up * fuel / burn, along * fuel / burn)
    return up * body.max_accel, along * body.max_accel


def _track(views: Sequence[View]) -> bytes:
    samples = [*views[SAMPLE_TICKS:-1:SAMPLE_TICKS], views[-1]]
    if not views[0].tick and len(views) > 1:
        samples.insert(0, views[0])
    numbers: list[float] = []
    for view in samples:
        numbers += view.tick, view.states.item(0, 0), view.states.item(0, 1)
        numbers += view.slot.item(0), view.slot.item(1), view.fuel[DEFENDER_ID]
    return np.array(numbers, "<f4").tobytes()
