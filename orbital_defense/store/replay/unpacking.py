"""From a stretch's frame back to its views, by the CW step under its thrust and forces."""

from collections import defaultdict
from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from msgspec.structs import asdict, replace

from orbital_defense.arrays import Floats
from orbital_defense.game.bodies import Body, Kind, Roster
from orbital_defense.game.bounds import FARTHEST, MOST_STORED_BODIES
from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.game.command import Command
from orbital_defense.game.events import Event, Happening, Outcome
from orbital_defense.game.forces import forces_in, with_forces
from orbital_defense.game.rulebook import RULES
from orbital_defense.game.tally import Summary, digest, full_digest
from orbital_defense.game.view import RECORDED, DefenderState, View
from orbital_defense.orbit.cw import Step
from orbital_defense.store.replay import records
from orbital_defense.store.replay.columns import spread, unpacked
from orbital_defense.store.replay.frames import Damage
from orbital_defense.store.replay.header import Header, checked
from orbital_defense.store.replay.records import Trigger

KINDS = {kind.value: kind for kind in Kind}
HAPPENINGS = {what.value: what for what in Happening}


class _Bodies(NamedTuple):
    """The fields of a view that are worked out by flying."""

    roster: Roster
    states: Floats
    accels: Floats
    fuel: Mapping[int, float]


class Unpacked:
    """One stretch. Each list is indexed by ticks since the keyframe."""

    def __init__(self, outline: records.Outline, stretch: records.Stretch, header: Header) -> None:
        self.first_tick, self.stretch, rows = outline.first_tick, stretch, outline.ticks + 1
        flown = sum(leg.ticks for leg in stretch.legs)
        if not outline.ticks == flown == checked(stretch.summary).ticks - self.first_tick:
            raise Damage("a stretch disagrees about its length")
        if len(stretch.defenders) != len(header.craft):
            raise Damage("a stretch has the wrong number of defenders")

        fields = unpacked(stretch.world, View, RECORDED, header.world_defaults(), rows)
        states, self._triggers = [], []
        for seat, stored in enumerate(stretch.defenders):
            defaults = header.defender_defaults(seat)
            own = unpacked(stored, DefenderState, DefenderState._fields, defaults, rows)
            states.append(map(DefenderState, *own.values()))
            self._triggers.append(unpacked(stored, Trigger, Trigger._fields, defaults, rows))
        fields["defenders"] = list(zip(*states, strict=True))
        rules = {  # one from a later version is passed over
            name: spread(stored, RULES[name].state_type | None, rows)
            for name, stored in stretch.rules.items()
            if name in RULES
        }
        fields["rules"] = [{name: x[row] for name, x in rules.items()} for row in range(rows)]

        self.onward_accels: list[Floats] = []  # thrust and forces, from each tick to the next
        self._commanded: list[Floats] = []
        self._presses = set(stretch.presses)
        nothing = _Bodies(Roster(()), np.zeros((0, 6)), np.zeros((0, 3)), {})
        skies = [_changed(nothing, stretch.keyframe, len(states))]
        for leg in stretch.legs:
            skies += self._fly(skies[-1], leg, len(skies) - 1, fields)
        self.views = self._look(skies, fields)

    def summary(self) -> Summary:
        """The summary of a run that ends with this stretch."""
        last = self.views[-1]
        return replace(self.stretch.summary, digest=digest(last), full_digest=full_digest(last))

    def commands(self, row: int) -> dict[int, Command]:
        """What each craft was told to do from this tick to the next."""
        roster = self.views[row].roster
        ids = (roster.bodies[craft].id for craft in roster.powered)
        commands = {
            key: Command((up, along), burst=(row + 1, key) in self._presses)
            for key, (up, along) in zip(ids, self._commanded[row].tolist(), strict=True)
        }
        for seat, trigger in enumerate(self._triggers):
            commands[seat] = commands[seat]._replace(**{k: x[row + 1] for k, x in trigger.items()})
        return commands

    def _fly(
        self, sky: _Bodies, leg: records.Leg, first: int, fields: dict[str, list[Any]]
    ) -> list[_Bodies]:
        """Fly a leg from the row `first`. Only its last tick can have bursts."""
        n, bursts = fields["conditions"][first].n, fields["bursts"][first + leg.ticks]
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
        each = zip(accels, np.maximum(tanks[1:], 0).tolist(), strict=True)
        for row, (accel, fuel) in enumerate(each, first):
            forces = forces_in(fields["rules"][row])
            whole = with_forces(accel, forces, states, roster, self.first_tick + row, n)
            self.onward_accels.append(whole)
            states = _step(n)(states, whole)
            skies.append(_Bodies(roster, states, accel, dict(zip(ids, fuel, strict=True))))
        skies[-1] = _changed(skies[-1], leg.change, roster.seats)
        self._commanded.extend(shares + refused)
        return skies

    def _look(self, skies: list[_Bodies], fields: dict[str, list[Any]]) -> list[View]:
        stretch, events = self.stretch, defaultdict(list)
        for x in stretch.events:
            if x.seat >= len(stretch.defenders):
                raise Damage("an event has no defender")
            if what := HAPPENINGS.get(x.what):
                events[x.row].append(Event(what, _body(x.body), x.state, x.points, x.seat))
        slots = [np.array(stretch.slot or (0.0,) * 6)] * len(skies)
        for row in range(1, len(skies)) if slots[0].any() else ():
            advance = _step(fields["conditions"][row - 1].n)
            slots[row] = advance(slots[row - 1][None], np.zeros((1, 3)))[0]
        rows = range(len(skies))
        fields |= zip(_Bodies._fields, map(list, zip(*skies, strict=True)), strict=True)
        fields["tick"], fields["slot"] = [self.first_tick + row for row in rows], slots
        fields["events"] = [tuple(events.get(row, ())) for row in rows]
        each = (fields.get(x) or [View._field_defaults[x]] * len(rows) for x in View._fields)
        views = list(map(View, *each))
        if stretch.summary.outcome is not Outcome.STOPPED:
            views[-1] = views[-1]._replace(outcome=stretch.summary.outcome)
        return views


@lru_cache(maxsize=8)
def _step(n: float) -> Step:
    return Step(n, TICK_ORBIT_S)


def _shares(content: bytes, craft: int, ticks: int) -> Floats:
    """ticks × craft × 2, as shares of each craft's limit."""
    if len(content) != 4 * craft * ticks:
        raise Damage("a stretch has the wrong amount of thrust")
    steps = np.frombuffer(content, "<i2").reshape(craft, 2, ticks).transpose(2, 0, 1)
    shares: Floats = steps / records.THRUST_STEPS
    return shares


def _body(stored: records.StoredBody) -> Body:
    fields: dict[str, Any] = asdict(stored) | {"kind": KINDS.get(stored.kind, Kind.DEBRIS)}
    return Body(**fields)


def _states(content: bytes, bodies: int) -> Floats:
    if len(content) != 48 * bodies:
        raise Damage("a keyframe has the wrong number of states")
    states = np.frombuffer(content, "<f8").reshape(6, -1).T
    if not (np.abs(states) <= FARTHEST).all():
        raise Damage("a keyframe has an impossible state")
    return states


def _changed(sky: _Bodies, change: records.Change, seats: int) -> _Bodies:
    roster, states, accels, _ = sky
    if change.gone or change.altered or change.added or change.states:
        gone, altered = set(change.gone), {body.id: _body(body) for body in change.altered}
        rows = [row for row, body in enumerate(roster.bodies) if body.id not in gone]
        kept = [altered.get(body.id, body) for body in roster.bodies if body.id not in gone]
        roster = Roster((*kept, *map(_body, change.added)))
        states = np.vstack((states[rows], _states(change.states, len(change.added))))
        accels = np.vstack((accels[rows], np.zeros((len(change.added), 3))))
        if change.moved and altered.keys() <= roster.row.keys():
            states[[roster.row[key] for key in altered]] = _states(change.moved, len(altered))

    bodies = roster.bodies
    if not (
        len(roster.row) == len(bodies) <= MOST_STORED_BODIES
        and roster.rows_of(Kind.DEFENDER) == tuple(range(seats))
        and all(bodies[seat].id == seat for seat in range(seats))
        and {*range(seats), *roster.attackers} <= set(roster.powered)
        and {bodies[row].id for row in roster.powered} == change.fuel.keys()
    ):
        raise Damage("a keyframe has an impossible set of objects")
    return _Bodies(roster, states, accels, change.fuel)
