"""Attackers' minds: stored two to six times a second, and filled in for the ticks between."""

import math
from collections.abc import Mapping, Sequence

from orbital_defense.game.bodies import Body
from orbital_defense.game.clock import TICK_ORBIT_S, TICKS_PER_PLAY_S, ticks
from orbital_defense.game.command import Vector
from orbital_defense.game.view import View
from orbital_defense.pilots.hunter import Mind
from orbital_defense.store.replay.records import StoredMind

_DECI, _MICRO = 10, 1_000_000
_ON_TARGET = 0.5  # m


def stored_mind(mind: Mind) -> StoredMind:
    aim, estimate = mind.aim, mind.estimate
    return StoredMind(
        mind.law,
        bool(mind.striking),
        None if mind.countdown_play_s is None else ticks(mind.countdown_play_s),
        None if mind.ping_play_s is None else ticks(mind.ping_play_s),
        None if aim is None else (round(aim[0] * _DECI), round(aim[1] * _DECI)),
        None if estimate is None else (round(estimate[0] * _MICRO), round(estimate[1] * _MICRO)),
    )


def mind_at(
    row: int, body: Body, samples: Mapping[int, Mapping[int, StoredMind]], views: Sequence[View]
) -> Mind:
    """Clocks run on from the last sample, and points slide towards the next.

    An aim that was on its prey stays on it.
    """
    rows = [sampled for sampled, minds in samples.items() if body.id in minds]
    if not rows:
        return Mind(body.law)
    before = max((sampled for sampled in rows if sampled <= row), default=min(rows))
    after = min((sampled for sampled in rows if sampled > row), default=before)
    last, coming = samples[before][body.id], samples[after][body.id]
    if last.ping_ticks and coming.ping_ticks and row - before >= last.ping_ticks:
        before, last = after, coming  # it has looked again since, and made a new plan

    steady = after > before and (last.law, last.striking) == (coming.law, coming.striking)
    share = (row - before) / (after - before) if steady else 0.0
    aim = _between(last.aim_dm, coming.aim_dm, 0.0, _DECI)
    if aim and last.ping_ticks is None:
        then = _prey_as_seen(views[before], body) if before < len(views) else None
        slid = _between(last.aim_dm, coming.aim_dm, share, _DECI)
        aim = (
            _prey_as_seen(views[row], body) if then and math.dist(aim, then) < _ON_TARGET else slid
        )
    return Mind(
        last.law,
        last.striking,
        _left_play_s(last.countdown_ticks, row - before),
        _left_play_s(last.ping_ticks, row - before),
        aim,
        _between(last.estimate_um, coming.estimate_um, share, _MICRO),
    )


def _prey_as_seen(view: View, hunter: Body) -> Vector:
    """Where a hunter's prey was a tick before, when the attackers last steered."""
    x, y, _, vx, vy, _ = view.states[view.roster.row.get(hunter.prey, 0)].tolist()
    return x - vx * TICK_ORBIT_S, y - vy * TICK_ORBIT_S


def _left_play_s(then_ticks: int | None, passed_ticks: int) -> float | None:
    return None if then_ticks is None else max(0, then_ticks - passed_ticks) / TICKS_PER_PLAY_S


def _between(start: Vector | None, end: Vector | None, share: float, unit: int) -> Vector | None:
    if start is None:
        return None
    (x, y), (x_end, y_end) = start, end or start
    return (x + share * (x_end - x)) / unit, (y + share * (y_end - y)) / unit
