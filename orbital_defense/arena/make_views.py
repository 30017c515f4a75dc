"""The game's own view is copied here into the views that users' pilots and learners get."""

from orbital_defense.arena.views import (
    SLOT_ID,
    AirView,
    AsteroidView,
    AttackerView,
    CraftView,
    DefenderView,
    GoalView,
    Track,
)
from orbital_defense.game.bodies import HOSTILE, ORDNANCE, SUPPLY, Kind
from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.game.goals.goal import GoalState
from orbital_defense.game.rules.air import AirState
from orbital_defense.game.rules.asteroid import AsteroidState
from orbital_defense.game.rules.run import RunState
from orbital_defense.game.view import View

_HARMFUL = (*HOSTILE, Kind.SOLID)


def craft_view(view: View, craft: int) -> CraftView:
    """What the pilot of the craft with this id is shown."""
    row = view.roster.row[craft]
    if view.roster.bodies[row].kind is Kind.DEFENDER:
        return defender_view(view.seen_from(craft))
    return attacker_view(view, row)


def defender_view(view: View) -> DefenderView:
    me, others = _tracks(view, view.seat)
    own, run, asteroid = view.defender, RunState.of(view), AsteroidState.of(view)
    conditions, end = view.conditions, view.conditions.duration_ticks
    return DefenderView(
        view.tick,
        TICK_ORBIT_S,
        conditions.n,
        me,
        _slot(view),
        debris=_of(others, Kind.DEBRIS),
        supplies=_of(others, *SUPPLY),
        attackers=_of(others, Kind.ATTACKER),
        inbound=tuple(warning.position for warning in view.inbound),
        hull=own.hull,
        battery=own.battery,
        laser_range=own.craft.laser_range,
        sunlit=conditions.sunlit(view.tick),
        link=own.link,
        score=view.score,
        ticks_left=None if end is None else end - view.tick,
        burst_ready=view.burst_ready,
        chain=own.chain,
        ward=next(iter(_of(others, Kind.WARD)), None),
        ordnance=_of(others, *ORDNANCE),
        wave=run.wave if run else 0,
        build=own.build,
        craft=own.craft.id,
        allies=tuple([x for x in _of(others, Kind.DEFENDER) if not view.defenders[x.id].wrecked]),
        goal=_goal(view),
        asteroid=AsteroidView(asteroid.id, asteroid.radius, asteroid.gm) if asteroid else None,
        air=_air(view),
        solids=_of(others, Kind.SOLID) if view.roster.solid else (),
        gates=tuple(sorted(_of(others, Kind.GATE), key=lambda gate: gate.id)),
        cargo=_of(others, Kind.CARGO),
        weak_points=_of(others, Kind.WEAK_POINT) if view.roster.solid else (),
    )


def _goal(view: View) -> GoalView | None:
    if not (goal := GoalState.of(view)):
        return None
    left = goal.due_tick - view.tick if goal.due_tick else None
    towing = goal.line.cargo if goal.line and goal.line.seat == view.seat else None
    return GoalView(goal.kind, goal.done, goal.needed, left, goal.ring, towing, goal.failure)


def _air(view: View) -> AirView | None:
    if not (air := AirState.of(view)):
        return None
    until_calm = air.calm_tick - view.tick
    gust = (max(air.gust_tick - view.tick, 0), until_calm) if until_calm > 0 else None
    return AirView(air.density_at(view.tick), air.speed, air.density, air.gust_density, gust)


def attacker_view(view: View, row: int) -> AttackerView:
    """Of several defenders, an attacker is shown the one that it hunts, or else the first."""
    prey = view.roster.prey_of(row)
    view = view.seen_from(prey if prey < len(view.defenders) else 0)
    me, others = _tracks(view, row)
    return AttackerView(
        view.tick,
        TICK_ORBIT_S,
        view.conditions.n,
        me,
        _slot(view),
        debris=_of(others, Kind.DEBRIS),
        supplies=_of(others, *SUPPLY),
        defender=next(track for track in others if track.id == view.seat),
        allies=_of(others, Kind.ATTACKER),
        ward=next(iter(_of(others, Kind.WARD)), None),
        ordnance=_of(others, *ORDNANCE),
    )


def _tracks(view: View, own_row: int) -> tuple[Track, list[Track]]:
    """The craft in this row, and everything else, nearest first."""
    fuel, shielded = view.fuel, view.defender.shielded
    tracks = [
        Track(
            b.id,
            b.kind,
            tuple(state),
            b.radius,
            b.max_accel,
            fuel.get(b.id, b.ration),
            b.law,
            b.id in shielded,
            b.prey,
            b.hull,
            b.boss,
            view.tick < b.armed_tick or b.kind not in _HARMFUL,
            b.drag,
        )
        for b, state in zip(view.roster.bodies, view.states.tolist(), strict=True)
    ]
    x, y = (view.states[:, :2] - view.states[own_row, :2]).T
    order = (x * x + y * y).argsort(kind="stable").tolist()
    return tracks[own_row], [tracks[row] for row in order if row != own_row]


def _of(tracks: list[Track], *kinds: Kind) -> tuple[Track, ...]:
    return tuple([track for track in tracks if track.kind in kinds])


def _slot(view: View) -> Track:
    return Track(SLOT_ID, "slot", tuple(view.slot.tolist()), view.conditions.rings[0])
