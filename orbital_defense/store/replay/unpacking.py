"""From a stretch's frame back to its views, by the CW step and nothing else."""

from collections import defaultdict
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple, TypeVar

import msgspec
import numpy as np
from msgspec.structs import astuple

from orbital_defense.arrays import Floats
from orbital_defense.game.bodies import DEFENDER_ID, Body, Kind, Roster
from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.game.command import Command, Vector
from orbital_defense.game.events import Event, Happening, Outcome
from orbital_defense.game.laser import Beam, Fork
from orbital_defense.game.tally import Summary
from orbital_defense.game.view import Conditions, Inbound, View
from orbital_defense.game.world import digest
from orbital_defense.orbit.cw import Step
from orbital_defense.store.replay import records
from orbital_defense.store.replay.frames import Damage, decoded, inflated
from orbital_defense.store.replay.header import checked, possible

T = TypeVar("T")

KINDS = {kind.value: kind for kind in Kind}
HAPPENINGS = {what.value: what for what in Happening}


class _Sky(NamedTuple):
    roster: Roster
    states: Floats
    accels: Floats
    fuel: dict[int, float]


class Unpacked:
    """Each list is indexed by ticks since the keyframe."""

    def __init__(self, outline: records.Outline, conditions: Conditions) -> None:
        self.first_tick = outline.first_tick
        self.stretch = stretch = decoded(inflated(outline.stretch), records.Stretch)
        gauges = (stretch.hull, stretch.grace_ticks, stretch.battery, stretch.link, stretch.score)
        lengths = {len(gauge) - 1 for gauge in (*gauges, stretch.heat)}
        lengths |= {len(gauge) - 1 for gauge in _sparse_gauges(stretch) if gauge}
        lengths.add(sum(leg.ticks for leg in stretch.legs))
        lengths.add(checked(stretch.summary).ticks - self.first_tick)
        if lengths != {outline.ticks}:
            raise Damage("a stretch disagrees about its length")

        self.onward_accels: list[Floats] = []  # applied from each tick to the next
        self._commanded: list[Floats] = []
        self._triggers = {trigger.row: trigger for trigger in stretch.triggers}
        self._presses = set(stretch.presses)
        self._bursts: dict[int, dict[int, Vector]] = {}  # by row, then by id
        for burst in stretch.bursts:
            self._bursts.setdefault(burst.row, {})[burst.id] = burst.delta_v
        if not all(map(possible, stretch.conditions.values())):
            raise Damage("a stretch has an impossible orbit")
        each_conditions = _held(stretch.conditions, conditions, outline.ticks)
        nothing = _Sky(Roster(()), np.zeros((0, 6)), np.zeros((0, 3)), {})
        skies = [_changed(nothing, stretch.keyframe)]
        for leg in stretch.legs:
            self._advance = _step(each_conditions[len(skies) - 1].n)
            skies += self._fly(skies[-1], leg, self._bursts.get(len(skies) + leg.ticks - 1, {}))
        self.views = self._look(skies, each_conditions)

    def summary(self) -> Summary:
        """Of a run that ends with this stretch."""
        return msgspec.structs.replace(self.stretch.summary, digest=digest(self.views[-1]))

    def commands(self, row: int) -> dict[int, Command]:
        """What each craft was told to do from this tick to the next."""
        roster = self.views[row].roster
        ids = (roster.bodies[craft].id for craft in roster.powered)
        commands = {
            key: Command((up, along), burst=(row + 1, key) in self._presses)
            for key, (up, along) in zip(ids, self._commanded[row].tolist(), strict=True)
        }
        if trigger := self._triggers.get(row + 1):
            commands[DEFENDER_ID] = commands[DEFENDER_ID]._replace(
                aim=trigger.aim, lock=trigger.lock
            )
        return commands

    def _fly(self, sky: _Sky, leg: records.Leg, bursts: dict[int, Vector]) -> list[_Sky]:
        """`bursts` are those of its last tick."""
        roster, states = sky.roster, sky.states
        craft = [roster.bodies[row] for row in roster.powered]
        ids, limits = [body.id for body in craft], np.array([body.max_accel for body in craft])
        shares = _shares(leg.thrust, len(craft), leg.ticks).cumsum(axis=0)
        refused = _shares(leg.refused, len(craft), leg.ticks) if leg.refused else 0.0
        accels = np.zeros((leg.ticks, len(states), 3))
        accels[:, roster.powered, :2] = shares * limits[:, None]
        for key, (up, along) in bursts.items():
            if key not in ids:
                raise Damage("a burst has no craft")
            accels[-1, roster.row[key], :2] = up / TICK_ORBIT_S, along / TICK_ORBIT_S
        burns = np.sqrt((shares * shares).sum(axis=2)) * limits * TICK_ORBIT_S
        tanks = np.subtract.accumulate(np.vstack(([sky.fuel[key] for key in ids], burns)))

        skies = []
        for accel, fuel in zip(accels, np.maximum(tanks[1:], 0).tolist(), strict=True):
            states = self._advance(states, accel)
            skies.append(_Sky(roster, states, accel, dict(zip(ids, fuel, strict=True))))
        skies[-1] = _changed(skies[-1], leg.change)
        self.onward_accels.extend(accels)
        self._commanded.extend(shares + refused)
        return skies

    def _look(self, skies: list[_Sky], conditions: list[Conditions]) -> list[View]:
        stretch = self.stretch
        beams = {beam.row: Beam(beam.reach, beam.target, beam.locked) for beam in stretch.beams}
        events = defaultdict(list)
        for event in stretch.events:
            if what := HAPPENINGS.get(event.what):
                events[event.row].append(Event(what, _body(event.body), event.state, event.points))

        forks = defaultdict(list)
        for fork in stretch.forks:
            forks[fork.row].append(Fork(fork.upgrade, fork.start, fork.end, fork.target))
        ticks = len(skies) - 1
        offers, picks = _held(stretch.offers, (), ticks), _held(stretch.picks, (), ticks)
        run, rounds = _held(stretch.run, None, ticks), _held(stretch.round, None, ticks)

        views: list[View] = []
        slot, inbound = np.array(stretch.slot), tuple[Inbound, ...]()
        moving, shielded = slot.any(), frozenset[int]()
        recharge_ticks, chain, chain_ticks, rescue_ticks = (
            gauge or (0,) * len(skies) for gauge in _sparse_gauges(stretch)
        )
        for row, sky in enumerate(skies):
            if row and moving:
                slot = self._advance(slot[None], np.zeros((1, 3)))[0]
            if row in stretch.inbound:
                inbound = tuple(Inbound(*astuple(x)) for x in stretch.inbound[row])
            if row in stretch.shielded:
                shielded = frozenset(stretch.shielded[row])
            views.append(
                View(
                    conditions=conditions[row],
                    tick=self.first_tick + row,
                    roster=sky.roster,
                    states=sky.states,
                    accels=sky.accels,
                    slot=slot,
                    fuel=sky.fuel,
                    heat=stretch.heat[row],
                    hull=stretch.hull[row],
                    grace_ticks=stretch.grace_ticks[row],
                    battery=stretch.battery[row],
                    link=stretch.link[row],
                    score=stretch.score[row],
                    beam=beams.get(row),
                    inbound=inbound,
                    shielded=shielded,
                    bursts=self._bursts.get(row, {}),
                    recharge_ticks=recharge_ticks[row],
                    chain=chain[row],
                    chain_ticks=chain_ticks[row],
                    rescue_ticks=rescue_ticks[row],
                    events=tuple(events.get(row, ())),
                    outcome=None,
                    offers=offers[row],
                    picks=picks[row],
                    forks=tuple(forks.get(row, ())),
                    run=run[row],
                    round=rounds[row],
                )
            )
        if stretch.summary.outcome is not Outcome.STOPPED:
            views[-1] = views[-1]._replace(outcome=stretch.summary.outcome)
        return views


@lru_cache(maxsize=8)
def _step(n: float) -> Step:
    return Step(n, TICK_ORBIT_S)


def _held(changes: Mapping[int, T], value: T, ticks: int) -> list[T]:
    """The value at each row, from the rows at which it changes and what it is until the first."""
    return [value := changes.get(row, value) for row in range(ticks + 1)]


def _sparse_gauges(stretch: records.Stretch) -> tuple[tuple[int, ...], ...]:
    return stretch.recharge_ticks, stretch.chain, stretch.chain_ticks, stretch.rescue_ticks


def _shares(content: bytes, craft: int, ticks: int) -> Floats:
    """ticks × craft × 2, as shares of each craft's limit."""
    if len(content) != 4 * craft * ticks:
        raise Damage("a stretch has the wrong amount of thrust")
    steps = np.frombuffer(content, "<i2").reshape(craft, 2, ticks).transpose(2, 0, 1)
    shares: Floats = steps / records.THRUST_STEPS
    return shares


def _body(stored: records.StoredBody) -> Body:
    return Body(
        id=stored.id,
        kind=KINDS.get(stored.kind, Kind.DEBRIS),
        radius=stored.radius,
        born_tick=stored.born_tick,
        armed_tick=stored.armed_tick,
        max_accel=stored.max_accel,
        tank=stored.tank,
        law=stored.law,
        burst=stored.burst,
        ration=stored.ration,
        charge=stored.charge,
        gone_tick=stored.gone_tick,
        prey=stored.prey,
        hull=stored.hull,
        boss=stored.boss,
        station=stored.station,
    )


def _changed(sky: _Sky, change: records.Change) -> _Sky:
    roster, states, accels, _ = sky
    if len(change.states) != 48 * len(change.added):
        raise Damage("a keyframe has the wrong number of states")
    if change.gone or change.altered or change.added:
        gone, altered = set(change.gone), {body.id: _body(body) for body in change.altered}
        rows = [row for row, body in enumerate(roster.bodies) if body.id not in gone]
        kept = [altered.get(body.id, body) for body in roster.bodies if body.id not in gone]
        roster = Roster((*kept, *map(_body, change.added)))
        added = np.frombuffer(change.states, "<f8").reshape(6, -1).T
        if not (np.abs(added) <= records.FARTHEST).all():
            raise Damage("a keyframe has an impossible state")
        states = np.vstack((states[rows], added))
        accels = np.vstack((accels[rows], np.zeros((len(added), 3))))

    bodies = roster.bodies
    if not (
        len(roster.row) == len(bodies) <= records.MOST_BODIES
        and roster.row.get(DEFENDER_ID) == 0
        and bodies[0].kind is Kind.DEFENDER
        and {0, *roster.attackers} <= set(roster.powered)
        and {bodies[row].id for row in roster.powered} == change.fuel.keys()
    ):
        raise Damage("a keyframe has an impossible set of objects")
    return _Sky(roster, states, accels, change.fuel)
