"""The game's own view is copied here into the views that users' pilots and learners get."""

from orbital_defense.arena.views import SLOT_ID, AttackerView, CraftView, DefenderView, Track
from orbital_defense.game.bodies import HOSTILE, ORDNANCE, SUPPLY, Kind
from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.game.rules.run import RunState
from orbital_defense.game.view import View


def craft_view(view: View, craft: int) -> CraftView:
    """What the pilot of the craft with this id is shown."""
    row = view.roster.row[craft]
    if view.roster.bodies[row].kind is Kind.DEFENDER:
        return defender_view(view.seen_from(craft))
    return attacker_view(view, row)


def defender_view(view: View) -> DefenderView:
    me, others = _tracks(view, view.seat)
    own, run = view.defender, RunState.of(view)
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
    )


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
            view.tick < b.armed_tick or b.kind not in HOSTILE,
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
